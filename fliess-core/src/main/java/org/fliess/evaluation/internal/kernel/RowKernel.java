package org.fliess.evaluation.internal.kernel;

import org.fliess.evaluation.internal.expansion.Integrals;
import org.fliess.evaluation.internal.program.ChenProgram;
import org.fliess.evaluation.internal.program.ChenStep;
import org.fliess.evaluation.internal.program.RowProgram;

/**
 * The inner loops. They run programs over the rows of one array, and allocate nothing. A row holds
 * one quantity at each of a block of consecutive steps; row r starts at {@code base + r * width}.
 */
public interface RowKernel {
  /** The doubles in a vector; 1 for plain loops. */
  int lanes();

  /** The most steps in a block. */
  int block();

  /** The width of a row for a block of this many steps. Unused places must hold zero steps. */
  int width(int steps);

  /** Where in a row a step of the block is kept. */
  int position(int step);

  /**
   * Takes a block of steps by Chen's identity.
   *
   * @param state each integral's value, before and after
   * @param across whether the lanes are trajectories side by side. Then the last index of a row and
   *     of the state is the trajectory, and a block has only {@code block() / lanes()} steps.
   * @param keep whether to fill the integrals' rows with their values after each step
   */
  void integrate(
      ChenProgram program,
      double[] rows,
      int base,
      int width,
      double[] state,
      boolean across,
      boolean keep);

  /** Takes a block of steps and, if {@code outputs}, fills the channels. */
  default void step(
      ChenStep step,
      double[] rows,
      int base,
      int width,
      double[] state,
      boolean across,
      boolean outputs) {
    integrate(step.steps, rows, base, width, state, across, outputs);
    combine(step.mixing, rows, base, width, state);
    integrate(step.mixSteps, rows, base, width, state, across, outputs);
    if (outputs) {
      combine(step.outputs, rows, base, width, state);
    }
  }

  /**
   * Runs a program of sums and products. Only its backward sums use {@code state}. A vector kernel
   * always works on a whole block, so with a width of 1 a program of sums can name any offsets.
   */
  void combine(RowProgram program, double[] rows, int base, int width, double[] state);

  /**
   * Takes one collocation panel. Here a row holds an integral at the panel's nodes, whose number is
   * a multiple of 8 and whose last is the panel's end.
   *
   * @param matrices for each letter, the input times the integration matrix, by source node and
   *     then target node
   */
  void collocate(Integrals integrals, double[] rows, int nodes, double[] matrices);
}
