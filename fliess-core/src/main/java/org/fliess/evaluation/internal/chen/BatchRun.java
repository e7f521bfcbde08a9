package org.fliess.evaluation.internal.chen;

import java.util.Arrays;
import java.util.List;
import org.fliess.evaluation.internal.generated.BatchCode;
import org.fliess.evaluation.internal.generated.BlockCode;
import org.fliess.evaluation.internal.generated.Stepper;
import org.fliess.evaluation.internal.kernel.RowKernel;
import org.fliess.evaluation.internal.run.Increments;
import org.fliess.evaluation.internal.run.OutputSink;
import org.fliess.evaluation.internal.value.SignalData;

/** Chen's identity for several trajectories side by side, one in each lane. For one thread. */
public final class BatchRun {
  /** The steps whose increments are worked out together: a multiple of those in a block. */
  private static final int STAGED = 128;

  private final Stepper stepper;
  private final RowKernel kernel;
  private final RowBuffer block;
  private final double[] state;
  private final Increments increments = new Increments(1);

  /** Increments by letter, and then step and lane as in a row. */
  private final double[][] staged;

  public BatchRun(CompiledExpansion programs) {
    stepper = programs.stepper();
    kernel = programs.kernel;
    block = new RowBuffer(stepper.step.rows, kernel, stepper.step.layout.letters(), 1);
    state = new double[stepper.step.states * kernel.lanes()];
    staged = new double[stepper.step.layout.letters()][STAGED * kernel.lanes()];
  }

  /** Runs signals from zero to sample {@code last}. Their recorders all want the same samples. */
  public void run(List<SignalData> signals, int last, List<OutputSink> recorders) {
    int lanes = kernel.lanes();
    int width = kernel.block();
    int size = width / lanes;
    OutputSink leader = recorders.get(0);
    long withOutputs = Math.min(last, (long) leader.remaining() * size);
    BlockCode blocks = stepper.forBatchOutputs(withOutputs * lanes);
    BatchCode silent = stepper.forBatch((last - withOutputs) * lanes);
    Arrays.fill(state, 0);
    block.reserve(Math.max(blocks.size(), silent.size()));
    block.align(kernel, (double) state.length * last);
    block.clear(width);
    if (leader.next() == 0) {
      take(blocks, -1, 1, recorders);
    }
    for (int step = 0; step < last; ) {
      int done = step % STAGED;
      if (done == 0) {
        stage(signals, step, Math.min(STAGED, last - step));
      }
      int unwanted = Math.min(STAGED - done, (leader.next() - step - 1) / size * size);
      if (unwanted > 0) {
        silent.take(staged, done * lanes, (done + unwanted) * lanes, block.rows, block.base, state);
        step += unwanted;
      } else {
        BatchCode.load(staged, done * lanes, block.rows, block.base, width);
        take(blocks, step, Math.min(size, last - step), recorders);
        step += size;
      }
    }
  }

  private void stage(List<SignalData> signals, int first, int count) {
    int lanes = kernel.lanes();
    for (int letter = 0; letter < staged.length; letter++) {
      double[] into = staged[letter];
      if (count < STAGED || signals.size() < lanes) {
        Arrays.fill(into, 0);
      }
      for (int lane = 0; lane < signals.size(); lane++) {
        increments.fill(signals.get(lane), letter, first, count, into, lane, lanes);
      }
    }
  }

  private void take(BlockCode blocks, int step, int count, List<OutputSink> recorders) {
    blocks.take(block.rows, block.base, state, true);
    int width = kernel.block();
    int channels = block.start(stepper.step.layout.firstChannel(), width);
    for (int lane = 0; lane < recorders.size(); lane++) {
      OutputSink recorder = recorders.get(lane);
      for (int at; (at = recorder.next() - step - 1) < count; ) {
        recorder.accept(block.rows, channels + at * kernel.lanes() + lane, width);
      }
    }
  }
}
