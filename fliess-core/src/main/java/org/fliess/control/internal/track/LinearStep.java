package org.fliess.control.internal.track;

import org.fliess.control.internal.track.SmoothFormulas.Term;
import org.fliess.internal.Cancellation;

/** The one step of a linear model that does not use the time, as a matrix exponential. */
final class LinearStep {
  /** The time is halved until the matrix has this norm, at which so many terms reach rounding. */
  private static final double SMALL = 1.0 / 16;

  private static final int TERMS = 10;

  /** By state, its derivatives by the point, and then where it goes from the point 0. */
  private final double[][] map;

  private final int width;

  LinearStep(SmoothFormulas rates, int width, double length) {
    this.width = width;
    double[] values = new double[rates.end];
    rates.evaluate(0, new double[width], values);
    double[][] matrix = new double[rates.terms.size()][width + 1];
    double norm = 0;
    for (Term rate : rates.terms) {
      matrix[rate.index()][width] = values[rate.at()];
      for (int c = 0; c < rate.columns().length; c++) {
        matrix[rate.index()][rate.columns()[c]] = values[rate.at() + 1 + c];
      }
      norm = Math.max(norm, length * Sizes.change(rate, values, Task.filled(width, 1)));
    }
    int halvings = Math.max(0, Math.getExponent(norm / SMALL) + 1);
    double moment = Math.scalb(length, -halvings);
    // The exponential less 1 keeps its digits, however often the time is halved.
    double[][] less = new double[matrix.length][width + 1];
    for (int k = TERMS; k > 0; k--) {
      less = product(matrix, less, 1, moment / k);
    }
    for (int k = 0; k < halvings; k++) {
      less = product(less, less, 2, 1);
    }
    map = less;
    for (int i = 0; i < map.length; i++) {
      map[i][i] += 1;
    }
  }

  /** factor · a (diagonal + b), where b has further rows of zeros. */
  private double[][] product(double[][] a, double[][] b, double diagonal, double factor) {
    double[][] result = new double[a.length][width + 1];
    for (int i = 0; i < a.length; i++) {
      Cancellation.check();
      double[] row = new double[width + 1];
      Riccati.add(diagonal, a[i], row, row.length);
      Riccati.combine(a[i], b, row, row.length);
      Riccati.add(factor, row, result[i], row.length);
    }
    return result;
  }

  /** Writes the end of a step, and lends its own rows as the derivatives. */
  void step(double[] point, double[] end, double[][] slopes) {
    for (int i = 0; i < map.length; i++) {
      slopes[i] = map[i];
      end[i] = map[i][width] + Riccati.dot(map[i], point, width);
      if (!Double.isFinite(end[i])) {
        throw new ArithmeticException("the states overflow within a step. Use more steps.");
      }
    }
  }
}
