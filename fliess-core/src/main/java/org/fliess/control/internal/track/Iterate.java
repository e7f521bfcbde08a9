package org.fliess.control.internal.track;

/**
 * A guess at the best trajectory: the input and the starting state of each stage. Early in a search
 * a stage need not end where the next one starts (multiple shooting), so an unstable plant can be
 * guessed without first being stabilised.
 */
final class Iterate {
  final double[][] u;
  final double[][] z;
  final LinearStep[] stages;
  double cost;

  /** Whether each stage ends where the next starts. */
  boolean joined = true;

  Iterate(int steps, double[] start) {
    u = new double[steps][];
    z = new double[steps + 1][];
    stages = new LinearStep[steps];
    z[0] = start;
  }

  double[] gap(int k) {
    return Matrices.addMultiple(-1, z[k + 1], stages[k].end().clone());
  }
}
