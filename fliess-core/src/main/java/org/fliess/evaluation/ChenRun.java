package org.fliess.evaluation;

/** A run by Chen's identity on the paper's increments, a block of steps at a time. */
final class ChenRun implements Run {
  /** Up to this many steps, plain loops beat a whole block on the vector kernel. */
  private static final int FEW = 4;

  private final RowKernel wide;
  private final Stepper stepper;
  private final int split;
  private final Block block;
  private final double[] state;

  /**
   * A run that cuts each step into {@code split} pieces. If it does, it gives the outputs alone.
   */
  ChenRun(Programs programs, int split) {
    this.split = split;
    wide = programs.kernel;
    stepper = split == 1 ? programs.stepper() : programs.plainStepper();
    block = new Block(stepper.rows, wide, stepper.layout.letters(), split);
    state = new double[stepper.states];
  }

  @Override
  public void record(Recorder recorder) {
    for (int i = 0; i < stepper.wanted.length; i++) {
      block.rows[block.start(stepper.layout.firstKept() + i, 1)] = state[stepper.wanted[i]];
    }
    ScalarKernel.INSTANCE.combine(stepper.outputs, block.rows, block.base, 1, state);
    recorder.accept(block.rows, block.start(stepper.layout.firstChannel(), 1), 1);
  }

  @Override
  public void advance(Signal signal, int first, int last, Recorder recorder) {
    int size = wide.block();
    block.align(wide, (double) state.length * (last - first) * split);
    for (int piece = first * split; piece < last * split; piece += size) {
      int count = Math.min(size, last * split - piece);
      take(count <= FEW ? ScalarKernel.INSTANCE : wide, signal, piece, count, recorder);
    }
  }

  private void take(RowKernel kernel, Signal signal, int piece, int count, Recorder recorder) {
    int width = kernel.width(count);
    block.load(kernel, signal, piece, count, width);
    boolean wanted = recorder.next() * split <= piece + count;
    stepper.integrate(kernel, block, width, state, wanted);
    if (wanted) {
      kernel.combine(stepper.outputs, block.rows, block.base, width, state);
      int channels = block.start(stepper.layout.firstChannel(), width);
      for (int at; (at = recorder.next() * split - piece - 1) < count; ) {
        recorder.accept(block.rows, channels + kernel.position(at), width);
      }
    }
  }
}
