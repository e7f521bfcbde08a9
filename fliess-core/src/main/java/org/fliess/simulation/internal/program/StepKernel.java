package org.fliess.simulation.internal.program;

/**
 * Runs the {@link Code} of one program. Every kernel gives the same bits, and allocates nothing.
 */
public interface StepKernel {
  void values(double[] w);

  /** The stages from one up to, but without, another. */
  void stages(double[] w, int from, int to);

  /** Runs the {@link Recurrence} over so many rows of a table, and tells how many rounds held. */
  int repeat(double[] w, double[] table, int count);
}
