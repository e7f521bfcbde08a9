package org.fliess.simulation.internal.step;

import java.util.stream.IntStream;

/** Polynomials whose coefficients lie in an array from some slot on, lowest power first. */
public final class Polynomials {
  /** Reading a number is faster than converting it. */
  private static final double[] WHOLE = IntStream.range(0, 40).asDoubleStream().toArray();

  private Polynomials() {}

  /** Horner's rule on the even and the odd powers apart, so that the two run side by side. */
  public static double value(double[] w, int slot, int degree, double x) {
    if (degree == 0) {
      return w[slot];
    }
    double square = x * x;
    double high = w[slot + degree];
    double low = w[slot + degree - 1];
    int k = degree - 2;
    for (; k >= 1; k -= 2) {
      high = high * square + w[slot + k];
      low = low * square + w[slot + k - 1];
    }
    return k == 0 ? w[slot] + x * (low + x * high) : low + x * high;
  }

  /**
   * Both at once, to the same bits, for a degree of 2 or more. They go to one place in two arrays.
   */
  static void valueAndSlope(
      double[] w, int slot, int degree, double x, double[] values, double[] slopes, int i) {
    double square = x * x;
    double high = w[slot + degree];
    double low = w[slot + degree - 1];
    double highSlope = WHOLE[degree] * high;
    double lowSlope = WHOLE[degree - 1] * low;
    int k = degree - 2;
    for (; k >= 2; k -= 2) {
      double upper = w[slot + k];
      double lower = w[slot + k - 1];
      high = high * square + upper;
      low = low * square + lower;
      highSlope = highSlope * square + WHOLE[k] * upper;
      lowSlope = lowSlope * square + WHOLE[k - 1] * lower;
    }
    double inner = lowSlope + x * highSlope;
    values[i] =
        k == 0
            ? w[slot] + x * (low + x * high)
            : low * square + w[slot] + x * (high * square + w[slot + 1]);
    slopes[i] = k == 0 ? inner : w[slot + 1] + x * inner;
  }

  /** The derivative, in the same way. */
  public static double slope(double[] w, int slot, int degree, double x) {
    double square = x * x;
    double high = 0;
    double low = 0;
    int k = degree;
    for (; k >= 2; k -= 2) {
      high = high * square + WHOLE[k] * w[slot + k];
      low = low * square + WHOLE[k - 1] * w[slot + k - 1];
    }
    return k == 1 ? w[slot + 1] + x * (low + x * high) : low + x * high;
  }
}
