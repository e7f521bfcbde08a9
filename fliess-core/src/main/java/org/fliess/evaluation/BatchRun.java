package org.fliess.evaluation;

import java.util.Arrays;
import java.util.List;

/** Chen's identity for several trajectories side by side, one in each lane. For one thread. */
final class BatchRun {
  private final Programs programs;
  private final RowKernel kernel;
  private final Block block;
  private final double[] state;

  BatchRun(Programs programs) {
    this.programs = programs;
    kernel = programs.kernel;
    block = new Block(programs.rows(), kernel, programs.layout.letters(), 1);
    state = new double[programs.expansion.integrals.size() * kernel.lanes()];
  }

  /** Runs signals from zero to sample {@code last}. Their recorders all want the same samples. */
  void run(List<Signal> signals, int last, List<Recorder> recorders) {
    Arrays.fill(state, 0);
    block.align(kernel, (double) state.length * last);
    int size = kernel.block() / kernel.lanes();
    if (recorders.get(0).next() == 0) {
      block.clear(kernel.block());
      take(-1, 1, recorders);
    }
    for (int step = 0; step < last; step += size) {
      int count = Math.min(size, last - step);
      if (step == 0 || count < size) {
        block.clear(kernel.block());
      }
      for (int lane = 0; lane < signals.size(); lane++) {
        block.loadLane(kernel, lane, signals.get(lane), step, count);
      }
      take(step, count, recorders);
    }
  }

  private void take(int step, int count, List<Recorder> recorders) {
    boolean wanted = recorders.get(0).next() <= step + count;
    kernel.integrateAcross(programs.steps(), block.rows, block.base, state, wanted);
    if (wanted) {
      int width = kernel.block();
      kernel.combine(programs.outputs, block.rows, block.base, width, state);
      int channels = block.start(programs.layout.firstChannel(), width);
      for (int lane = 0; lane < recorders.size(); lane++) {
        Recorder recorder = recorders.get(lane);
        for (int at; (at = recorder.next() - step - 1) < count; ) {
          recorder.accept(block.rows, channels + at * kernel.lanes() + lane, width);
        }
      }
    }
  }
}
