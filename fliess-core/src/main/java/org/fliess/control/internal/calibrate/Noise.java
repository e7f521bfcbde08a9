package org.fliess.control.internal.calibrate;

import java.util.Arrays;

/**
 * Stationary noise, as an autoregression of the samples. Levinson's recursion gives it from the
 * autocovariance, and Hannan and Quinn's criterion gives its order.
 */
final class Noise {
  private static final int MOST_ORDER = 20;

  /** Each coefficient needs so many samples. */
  private static final int SAMPLES_BY_ORDER = 10;

  /** The first must gain this much more, so that white noise is taken for it 99 times in 100. */
  private static final double DOUBT = 4;

  /** A colour that leaves this share unforetold is too faint to narrow the error bars by. */
  private static final double FAINT = 0.8;

  final double variance;

  /** The weights of the earlier samples, and the variance of what they do not foretell. */
  private final double[] weights;

  private final double innovation;

  private Noise(double variance, double[] weights, double innovation) {
    this.variance = variance;
    this.weights = weights;
    this.innovation = innovation;
  }

  static int mostOrder(int samples) {
    return Math.min(MOST_ORDER, samples / SAMPLES_BY_ORDER);
  }

  /**
   * The noise that some samples show.
   *
   * @param sums their {@link #lagged} products with themselves, by lag
   * @param kept the share of the variance that is in those
   */
  static Noise of(double[] sums, int samples, double kept) {
    double variance = sums[0] / (kept * Math.max(1, samples));
    Noise white = new Noise(variance, new double[0], variance);
    Noise best = white;
    double price = 2 * Math.log(Math.log(samples)) / samples;
    double[] weights = {};
    double left = 1;
    for (int order = 1; order <= mostOrder(samples) && variance > 0; order++) {
      double unexplained = sums[order];
      for (int i = 0; i < weights.length; i++) {
        unexplained -= weights[i] * sums[order - 1 - i];
      }
      // A memory longer than the samples cannot be told from them.
      double most = 1 - 1.0 / samples;
      double reflection = Math.max(-most, Math.min(most, unexplained / (left * sums[0])));
      double[] before = weights;
      weights = Arrays.copyOf(before, order);
      for (int i = 0; i < before.length; i++) {
        weights[i] -= reflection * before[before.length - 1 - i];
      }
      weights[order - 1] = reflection;
      left *= 1 - reflection * reflection;
      double due =
          price * (order - best.weights.length) + (best.weights.length == 0 ? DOUBT / samples : 0);
      if (Math.log(best.innovation / (left * variance)) > due) {
        best = new Noise(variance, weights, left * variance);
      }
      if (Math.abs(reflection) == most) {
        break;
      }
    }
    boolean chance = best.innovation > FAINT * variance && Arrays.stream(best.weights).sum() < 0;
    return chance ? white : best;
  }

  /** The sum of a[k]·b[k − lag]. */
  static double lagged(double[] a, double[] b, int lag) {
    double sum = 0;
    for (int k = lag; k < a.length; k++) {
      sum += a[k] * b[k - lag];
    }
    return sum;
  }

  /** What the earlier samples do not foretell of each; 0 until there are enough of them. */
  double[] whitened(double[] x) {
    double[] rest = new double[x.length];
    for (int k = weights.length; k < x.length; k++) {
      rest[k] = x[k];
      for (int i = 0; i < weights.length; i++) {
        rest[k] -= weights[i] * x[k - 1 - i];
      }
    }
    return rest;
  }

  /** Its covariance matrix times a vector: a pass of the filter backwards, and one forwards. */
  double[] times(double[] vector) {
    // The noise began as long before the samples as they last.
    int lead = weights.length == 0 ? 0 : vector.length;
    double[] x = new double[lead + vector.length];
    for (int k = x.length - 1; k >= 0; k--) {
      x[k] = k < lead ? 0 : innovation * vector[k - lead];
      for (int i = 0; i < weights.length && k + 1 + i < x.length; i++) {
        x[k] += weights[i] * x[k + 1 + i];
      }
    }
    for (int k = 0; k < x.length; k++) {
      for (int i = 0; i < weights.length && i < k; i++) {
        x[k] += weights[i] * x[k - 1 - i];
      }
    }
    return Arrays.copyOfRange(x, lead, x.length);
  }
}
