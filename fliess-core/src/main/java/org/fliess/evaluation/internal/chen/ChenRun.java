package org.fliess.evaluation.internal.chen;

import org.fliess.evaluation.internal.generated.BlockCode;
import org.fliess.evaluation.internal.generated.Stepper;
import org.fliess.evaluation.internal.kernel.RowKernel;
import org.fliess.evaluation.internal.kernel.ScalarKernel;
import org.fliess.evaluation.internal.program.Channels;
import org.fliess.evaluation.internal.program.ChenStep;
import org.fliess.evaluation.internal.run.OutputSink;
import org.fliess.evaluation.internal.run.Run;
import org.fliess.evaluation.internal.value.SignalData;

/** A run by Chen's identity on the paper's increments, a block of steps at a time. */
public final class ChenRun implements Run {
  /** Up to this many steps, plain loops beat a whole block on the vector kernel. */
  private static final int FEW = 4;

  private final RowKernel wide;
  private final Stepper stepper;
  private final ChenStep step;
  private final int split;
  private final RowBuffer block;
  private final double[] state;

  /**
   * A run that cuts each step into {@code split} pieces. If it does, it gives the outputs alone.
   */
  public ChenRun(CompiledExpansion programs, int split) {
    this.split = split;
    wide = programs.kernel;
    stepper = split == 1 ? programs.stepper() : programs.plainStepper();
    step = stepper.step;
    block = new RowBuffer(step.rows, wide, step.layout.letters(), split);
    state = new double[step.states];
  }

  @Override
  public Channels channels() {
    return step.layout.channels();
  }

  @Override
  public void record(OutputSink recorder) {
    for (int i = 0; i < step.wanted.length; i++) {
      block.rows[block.start(step.layout.firstKept() + i, 1)] = state[step.wanted[i]];
    }
    ScalarKernel.INSTANCE.combine(step.outputs, block.rows, block.base, 1, state);
    recorder.accept(block.rows, block.start(step.layout.firstChannel(), 1), 1);
  }

  @Override
  public void advance(SignalData signal, int first, int last, OutputSink recorder) {
    int size = wide.block();
    int pieces = (last - first) * split;
    if (pieces == 1) {
      takeOne(signal, first, recorder);
      return;
    }
    BlockCode blocks = stepper.forBlocks(pieces);
    if (pieces > FEW) {
      block.reserve(blocks.size());
    }
    block.align(wide, (double) state.length * pieces);
    for (int piece = first * split; piece < last * split; piece += size) {
      take(blocks, signal, piece, Math.min(size, last * split - piece), recorder);
    }
  }

  /** The path of a stream of single samples. */
  private void takeOne(SignalData signal, int piece, OutputSink recorder) {
    block.base = 0;
    block.load(ScalarKernel.INSTANCE, signal, piece, 1, 1);
    stepper.forSingleStep().take(block.rows, 0, state, recorder.next() == piece + 1);
    while (recorder.next() == piece + 1) {
      recorder.accept(block.rows, step.layout.firstChannel(), 1);
    }
  }

  private void take(
      BlockCode blocks, SignalData signal, int piece, int count, OutputSink recorder) {
    RowKernel kernel = count <= FEW ? ScalarKernel.INSTANCE : wide;
    int width = kernel.width(count);
    block.load(kernel, signal, piece, count, width);
    boolean wanted = recorder.next() * split <= piece + count;
    if (width == wide.block()) {
      blocks.take(block.rows, block.base, state, wanted);
    } else {
      kernel.step(step, block.rows, block.base, width, state, false, wanted);
    }
    if (wanted) {
      int channels = block.start(step.layout.firstChannel(), width);
      if (split == 1 && kernel == wide) {
        recorder.acceptAll(block.rows, channels, width, block.positions, piece + 1, count);
      }
      for (int at; (at = recorder.next() * split - piece - 1) < count; ) {
        recorder.accept(block.rows, channels + kernel.position(at), width);
      }
    }
  }
}
