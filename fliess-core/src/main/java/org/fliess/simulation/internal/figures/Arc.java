package org.fliess.simulation.internal.figures;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** An output over a stretch of time, as a Chebyshev series in a place that goes from 0 to 1. */
public final class Arc {
  static final int DEGREE = 16;

  /** The places at which the slope's sign is looked at. */
  private static final int LOOKS = 3 * DEGREE;

  private static final int HALVINGS = 52;
  private static final double[] COSINES = new double[2 * DEGREE];

  static {
    Arrays.setAll(COSINES, k -> Math.cos(Math.PI * k / DEGREE));
  }

  public final double start;
  public final double length;

  private final double first;
  private final double last;
  private final double[] series = new double[DEGREE + 1];

  /** From the values at each {@link #node}. */
  Arc(double start, double length, double[] values) {
    this.start = start;
    this.length = length;
    first = values[0];
    last = values[DEGREE];
    for (int k = 0; k <= DEGREE; k++) {
      // Less the first value, so that a constant is exact.
      for (int j = 1; j <= DEGREE; j++) {
        series[k] +=
            (j == DEGREE ? 0.5 : 1) * (values[j] - first) * COSINES[j * k % COSINES.length];
      }
      series[k] *= (k % DEGREE == 0 ? 1.0 : 2.0) / DEGREE;
    }
    series[0] += first;
  }

  static double node(int j) {
    return (1 - COSINES[j]) / 2;
  }

  public double at(double place) {
    return place == 0 ? first : place == 1 ? last : sum(series, place);
  }

  /** The size of the last terms, which tells how well the series fits. */
  double tail() {
    return Math.abs(series[DEGREE]) + Math.abs(series[DEGREE - 1]);
  }

  /** The line between its ends, which does not ring at a jump. */
  Arc straightened() {
    double[] values = new double[DEGREE + 1];
    Arrays.setAll(values, j -> first * (1 - node(j)) + last * node(j));
    return new Arc(start, length, values);
  }

  /** The integral of the square over time. */
  double squares() {
    double sum = 0;
    for (int i = 0; i <= DEGREE; i++) {
      for (int j = i % 2; j <= DEGREE; j += 2) {
        sum +=
            series[i] * series[j] * (1.0 / (1 - (i + j) * (i + j)) + 1.0 / (1 - (i - j) * (i - j)));
      }
    }
    return sum * length / 2;
  }

  /** The places after 0 between which the output only rises or only falls, up to 1. */
  double[] turns() {
    double[] slope = new double[DEGREE + 2];
    double rest = 0;
    for (int k = DEGREE; k >= 1; k--) {
      slope[k - 1] = slope[k + 1] + 2 * k * series[k];
      rest += Math.abs(slope[k]);
    }
    slope[0] /= 2;
    DoubleStream.Builder turns = DoubleStream.builder();
    for (int k = 0; k < LOOKS && Math.abs(slope[0]) < rest; k++) {
      double from = (double) k / LOOKS;
      double to = (k + 1.0) / LOOKS;
      if (sum(slope, from) > 0 != sum(slope, to) > 0) {
        turns.add(root(place -> sum(slope, place), from, to));
      }
    }
    return turns.add(1).build().toArray();
  }

  /** The time at which the output passes a level, between two places. */
  double timeOf(double level, double from, double to) {
    return start + length * root(place -> at(place) - level, from, to);
  }

  private static double root(DoubleUnaryOperator f, double from, double to) {
    double sign = Math.signum(f.applyAsDouble(from));
    double low = from;
    double high = to;
    for (int k = 0; k < HALVINGS; k++) {
      double middle = (low + high) / 2;
      boolean before = sign * f.applyAsDouble(middle) > 0;
      low = before ? middle : low;
      high = before ? high : middle;
    }
    return low;
  }

  /** Clenshaw's recurrence. */
  private static double sum(double[] series, double place) {
    double x = 1 - 2 * place;
    double next = 0;
    double after = 0;
    for (int k = series.length - 1; k >= 1; k--) {
      double now = series[k] + 2 * x * next - after;
      after = next;
      next = now;
    }
    return series[0] + x * next - after;
  }
}
