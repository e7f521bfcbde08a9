package org.fliess.simulation.internal.step;

import java.util.Arrays;
import org.fliess.simulation.internal.program.Setup;

/** Interpolation on [−1, 1] at Chebyshev points, which run from right to left. */
public final class Chebyshev {
  public static final int DEGREE = Setup.FITTED_DEGREE;
  public static final int POINTS = DEGREE + 1;

  /** At [k][j]: the Chebyshev polynomial T_k at point j, and its coefficient of x^j. */
  private static final double[][] AT_POINTS = new double[POINTS][POINTS];

  private static final double[][] POWERS = new double[POINTS][POINTS];

  static {
    for (int k = 0; k < POINTS; k++) {
      for (int j = 0; j < POINTS; j++) {
        AT_POINTS[k][j] = Math.cos(k * Math.PI * (j + 0.5) / POINTS);
        POWERS[k][j] =
            k < 2 ? (j == k ? 1 : 0) : (j > 0 ? 2 * POWERS[k - 1][j - 1] : 0) - POWERS[k - 2][j];
      }
    }
  }

  private Chebyshev() {}

  public static double point(int j) {
    return AT_POINTS[1][j];
  }

  /**
   * Writes the coefficients of the powers, and gives the greater of the last two Chebyshev terms,
   * which is about the error. Terms up to the size of the noise are left out, so that a line stays
   * one.
   */
  public static double fit(double[] samples, double noise, double[] powers) {
    Arrays.fill(powers, 0);
    powers[0] = samples[0];
    double last = 0;
    for (int k = 0; k < POINTS; k++) {
      double term = 0;
      for (int j = 0; j < POINTS; j++) {
        term += (samples[j] - samples[0]) * AT_POINTS[k][j];
      }
      term *= (k == 0 ? 1.0 : 2.0) / POINTS;
      last = k >= DEGREE - 1 ? Math.max(last, Math.abs(term)) : 0;
      for (int j = k % 2; j <= k && !(Math.abs(term) <= noise); j += 2) {
        powers[j] += term * POWERS[k][j];
      }
    }
    return last;
  }
}
