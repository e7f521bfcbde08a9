package org.fliess.evaluation.internal.generated;

import org.fliess.evaluation.internal.kernel.RowKernel;
import org.fliess.evaluation.internal.kernel.ScalarKernel;
import org.fliess.evaluation.internal.program.ChenStep;

/**
 * Gives runs the code for one plan's steps: a kernel at first, and generated code once the plan has
 * worked long enough to compile it. Thread-safe.
 */
public final class Stepper {
  /** Fewer steps are a single small job, however large the plan. */
  private static final long LEAST_STEPS = 1 << 16;

  /** Multiply-adds that take a kernel some hundredths of a second, once it is compiled itself. */
  private static final double LEAST_WORK = 2e8;

  /** Code with outputs gains a tenth where that without them gains half, so it waits longer. */
  private static final int SLOWER_RETURN = 50;

  private static final long LEAST_SINGLE_STEPS = 1000;

  /**
   * Beyond this many multiply-adds for a step, the code would not stay in the processor's caches.
   */
  private static final int LARGEST = 20_000;

  /** Below this many, a step is mostly reading the input and writing the output. */
  private static final int SMALLEST = 32;

  public final ChenStep step;
  private final Promotion<BlockCode> blocks;
  private final Promotion<BlockCode> sideBySide;
  private final Promotion<BatchCode> batches;
  private final Promotion<BlockCode> singles;

  private record Interpreted(ChenStep step, RowKernel kernel, int width, boolean across)
      implements BlockCode, BatchCode {
    @Override
    public int size() {
      return step.rows * width;
    }

    @Override
    public void take(double[] rows, int base, double[] state, boolean outputs) {
      kernel.step(step, rows, base, width, state, across, outputs);
    }

    @Override
    public void take(
        double[][] increments, int from, int to, double[] rows, int base, double[] state) {
      for (int at = from; at < to; at += width) {
        BatchCode.load(increments, at, rows, base, width);
        take(rows, base, state, false);
      }
    }
  }

  public Stepper(ChenStep step, RowKernel kernel) {
    this.step = step;
    long work = Math.max(1, step.multiplyAdds());
    boolean pays = work >= SMALLEST && work <= LARGEST;
    boolean onVectors = pays && kernel.lanes() > 1;
    long steps = Math.max(LEAST_STEPS, (long) (LEAST_WORK / (double) work));
    Interpreted interpreted = new Interpreted(step, kernel, kernel.block(), true);
    blocks =
        new Promotion<>(
            new Interpreted(step, kernel, kernel.block(), false),
            onVectors ? () -> new GeneratedBlock(step, kernel, false) : null,
            SLOWER_RETURN * steps,
            code -> trial(code, 1));
    sideBySide =
        new Promotion<>(
            interpreted,
            onVectors ? () -> new GeneratedBlock(step, kernel, true) : null,
            SLOWER_RETURN * steps,
            code -> trial(code, kernel.lanes()));
    batches =
        new Promotion<>(
            interpreted,
            onVectors ? () -> new GeneratedBatch(step, kernel) : null,
            steps,
            code -> trial(code, kernel));
    singles =
        new Promotion<>(
            new Interpreted(step, ScalarKernel.INSTANCE, 1, false),
            pays ? () -> new GeneratedStep(step) : null,
            LEAST_SINGLE_STEPS,
            code -> trial(code, 1));
  }

  private Runnable trial(BlockCode code, int trajectories) {
    double[] rows = new double[code.size()];
    double[] state = new double[step.states * trajectories];
    return () -> code.take(rows, 0, state, true);
  }

  private Runnable trial(BatchCode code, RowKernel kernel) {
    double[][] increments = new double[step.layout.letters()][kernel.block()];
    double[] rows = new double[code.size()];
    double[] state = new double[step.states * kernel.lanes()];
    return () -> code.take(increments, 0, kernel.block(), rows, 0, state);
  }

  /** The code for full blocks, of which so many steps are to come. */
  public BlockCode forBlocks(long steps) {
    return blocks.code(steps);
  }

  /** The same where the lanes are trajectories. */
  public BlockCode forBatchOutputs(long steps) {
    return sideBySide.code(steps);
  }

  /** The code for the blocks of a batch that give no output, likewise. */
  public BatchCode forBatch(long steps) {
    return batches.code(steps);
  }

  /** The code for one step that comes alone, in rows of width 1. */
  public BlockCode forSingleStep() {
    return singles.code(1);
  }
}
