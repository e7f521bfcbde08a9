package org.fliess.evaluation.internal.generated;

/** A way to take blocks of one plan's steps. Thread-safe. */
public interface BlockCode {
  /**
   * The doubles that its rows need. The increments and the channels are where the plan's layout
   * says.
   */
  int size();

  /** As {@link org.fliess.evaluation.internal.kernel.RowKernel#step}. */
  void take(double[] rows, int base, double[] state, boolean outputs);
}
