package org.fliess.model.internal.tape;

import java.util.Arrays;

/** The two operations on an array of numbers, which lies in a larger one behind its length. */
public final class NumberArray {
  private NumberArray() {}

  public static double apply(Op op, double a, double[] w, int at) {
    return op == Op.INTERVAL ? interval(a, w, at) : entry(a, w, at);
  }

  /** The last interval that starts at or before x, between edges that rise. */
  public static double interval(double x, double[] w, int at) {
    int found = Arrays.binarySearch(w, at + 2, at + (int) w[at], x + 0.0);
    return (found >= 0 ? found : -found - 2) - (at + 1);
  }

  public static double entry(double index, double[] w, int at) {
    return w[at + 1 + (int) Math.max(0, Math.min(index, w[at] - 1))];
  }
}
