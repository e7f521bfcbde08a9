package org.fliess.internal.numeric;

import java.util.Arrays;

/**
 * Solves (s I − J) x = r for a complex s, by LU factors with row pivoting. It works in place, and
 * passes over zeros, so that a chain of a thousand states costs little more than its length.
 */
public final class ShiftedSystem {
  private final int n;
  private final double[][] real;
  private final double[][] imaginary;

  /** The row that was exchanged with each, and the span of each row's entries that are not zero. */
  private final int[] pivots;

  private final int[] first;
  private final int[] last;

  public ShiftedSystem(int n) {
    this.n = n;
    real = new double[n][n];
    imaginary = new double[n][n];
    pivots = new int[n];
    first = new int[n];
    last = new int[n];
  }

  /**
   * {@code columns[j][i]} is entry i, j of J. A singular matrix gives solutions that are not
   * finite.
   */
  public void factor(double[][] columns, double shiftReal, double shiftImaginary) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        real[i][j] = -columns[j][i];
      }
      Arrays.fill(imaginary[i], 0);
      real[i][i] += shiftReal;
      imaginary[i][i] = shiftImaginary;
    }
    for (int k = 0; k < n; k++) {
      pivot(k);
      double[] topReal = real[k];
      double[] topImaginary = imaginary[k];
      first[k] = 0;
      while (first[k] < k && size(k, first[k]) == 0) {
        first[k]++;
      }
      last[k] = n - 1;
      while (last[k] > k && size(k, last[k]) == 0) {
        last[k]--;
      }
      // The diagonal keeps the pivot's reciprocal.
      double scale = 1 / size(k, k);
      double a = topReal[k] * scale;
      double b = topImaginary[k] * scale;
      topReal[k] = a * scale / (a * a + b * b);
      topImaginary[k] = -b * scale / (a * a + b * b);
      for (int i = k + 1; i < n; i++) {
        if (size(i, k) != 0) {
          eliminate(real[i], imaginary[i], topReal, topImaginary, k);
        }
      }
    }
  }

  /** Replaces the right-hand side, from an offset on, by the solution. */
  public void solve(double[] x, double[] y, int offset) {
    for (int k = 0; k < n; k++) {
      exchange(x, offset + k, offset + pivots[k]);
      exchange(y, offset + k, offset + pivots[k]);
    }
    for (int i = 0; i < n; i++) {
      subtract(i, first[i], i, x, y, offset);
    }
    for (int i = n - 1; i >= 0; i--) {
      subtract(i, i + 1, last[i] + 1, x, y, offset);
      double a = x[offset + i];
      x[offset + i] = a * real[i][i] - y[offset + i] * imaginary[i][i];
      y[offset + i] = a * imaginary[i][i] + y[offset + i] * real[i][i];
    }
  }

  private void subtract(int row, int from, int to, double[] x, double[] y, int offset) {
    double[] a = real[row];
    double[] b = imaginary[row];
    double sumX = 0;
    double sumY = 0;
    for (int j = from; j < to; j++) {
      sumX += a[j] * x[offset + j] - b[j] * y[offset + j];
      sumY += a[j] * y[offset + j] + b[j] * x[offset + j];
    }
    x[offset + row] -= sumX;
    y[offset + row] -= sumY;
  }

  private void eliminate(double[] a, double[] b, double[] topReal, double[] topImaginary, int k) {
    double x = a[k] * topReal[k] - b[k] * topImaginary[k];
    double y = a[k] * topImaginary[k] + b[k] * topReal[k];
    a[k] = x;
    b[k] = y;
    for (int j = k + 1; j <= last[k]; j++) {
      a[j] -= x * topReal[j] - y * topImaginary[j];
      b[j] -= x * topImaginary[j] + y * topReal[j];
    }
  }

  private void pivot(int k) {
    int best = k;
    for (int i = k + 1; i < n; i++) {
      best = size(i, k) > size(best, k) ? i : best;
    }
    pivots[k] = best;
    double[] row = real[k];
    real[k] = real[best];
    real[best] = row;
    row = imaginary[k];
    imaginary[k] = imaginary[best];
    imaginary[best] = row;
  }

  private double size(int i, int j) {
    return Math.abs(real[i][j]) + Math.abs(imaginary[i][j]);
  }

  private static void exchange(double[] x, int i, int j) {
    double first = x[i];
    x[i] = x[j];
    x[j] = first;
  }
}
