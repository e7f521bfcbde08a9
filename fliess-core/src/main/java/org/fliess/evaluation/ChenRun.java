package org.fliess.evaluation;

/** A run by Chen's identity on the paper's increments, a block of steps at a time. */
final class ChenRun implements Run {
  /** Up to this many steps, plain loops beat a whole block on the vector kernel. */
  private static final int FEW = 4;

  private final Programs programs;
  private final StepProgram steps;
  private final int split;
  private final Block block;
  private final double[] state;

  /** A run that cuts each step into {@code split} pieces. */
  ChenRun(Programs programs, int split) {
    this.programs = programs;
    this.split = split;
    steps = programs.steps();
    block = new Block(programs.rows(), programs.kernel, programs.layout.letters(), split);
    state = new double[programs.expansion.integrals.size()];
  }

  @Override
  public void record(Recorder recorder) {
    int[] wanted = programs.expansion.integrals.wanted;
    for (int i = 0; i < wanted.length; i++) {
      block.rows[block.start(programs.layout.firstKept() + i, 1)] = state[wanted[i]];
    }
    ScalarKernel.INSTANCE.combine(programs.outputs, block.rows, block.base, 1, state);
    recorder.accept(block.rows, block.start(programs.layout.firstChannel(), 1), 1);
  }

  @Override
  public void advance(Signal signal, int first, int last, Recorder recorder) {
    int size = programs.kernel.block();
    block.align(programs.kernel, (double) state.length * (last - first) * split);
    for (int piece = first * split; piece < last * split; piece += size) {
      int count = Math.min(size, last * split - piece);
      take(count <= FEW ? ScalarKernel.INSTANCE : programs.kernel, signal, piece, count, recorder);
    }
  }

  private void take(RowKernel kernel, Signal signal, int piece, int count, Recorder recorder) {
    int width = kernel.width(count);
    block.load(kernel, signal, piece, count, width);
    boolean wanted = recorder.next() * split <= piece + count;
    kernel.integrate(steps, block.rows, block.base, width, state, wanted);
    if (wanted) {
      kernel.combine(programs.outputs, block.rows, block.base, width, state);
      int channels = block.start(programs.layout.firstChannel(), width);
      for (int at; (at = recorder.next() * split - piece - 1) < count; ) {
        recorder.accept(block.rows, channels + kernel.position(at), width);
      }
    }
  }
}
