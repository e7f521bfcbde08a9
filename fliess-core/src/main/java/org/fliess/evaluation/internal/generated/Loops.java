package org.fliess.evaluation.internal.generated;

/**
 * The passes between generated methods, which are the same for every plan. A running sum has nine
 * vectors: its value before the block's first step, and after each of eight. Their offsets are in
 * {@code sums}, each followed by its place in the state.
 */
interface Loops {
  /** Starts sums whose lanes are trajectories. */
  void begin(int[] sums, double[] rows, int base, double[] state);

  /** Ends sums whose lanes are trajectories. */
  void save(int[] sums, double[] rows, int base, double[] state);

  /** Makes sums of consecutive steps from what each step adds, which is in its vector. */
  void scan(int[] sums, double[] rows, int base, double[] state);
}
