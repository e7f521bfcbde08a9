package org.fliess.control.internal.track;

import java.util.Arrays;
import org.fliess.internal.Cancellation;

/**
 * Newton's step for a trajectory: it minimises Σ (½ δᵀ Q δ + qᵀ δ) over changes δ of the points
 * that close the gaps of the linearised steps. The inputs are eliminated from the last step back to
 * the first, so the work is proportional to the steps. Only lower triangles are filled.
 */
final class Riccati {
  /** A pivot below this share of what it was before the elimination is only rounding. */
  private static final double ROUNDING = 1e-14;

  /** The pivot of an input that must not move. */
  private static final double RIGID = 1e200;

  /** Q and q, by time. */
  final double[][][] hessians;

  final double[][] gradients;

  /** By time, the step, and the multipliers of the gap before that time. */
  final double[][] changes;

  final double[][] costates;

  private final Shooting problem;
  private final int states;
  private final int width;

  /** By time, the cost to go in the states' rows, and the feedback in those of the inputs. */
  private final double[][][] factors;

  private final double[][] linear;
  private final double[][] product;
  private final double[] gaps;
  private final double[] pull;

  Riccati(Shooting problem) {
    this.problem = problem;
    states = problem.states;
    width = problem.width;
    int count = problem.steps + 1;
    hessians = new double[count][width][width];
    factors = new double[count][width][width];
    gradients = new double[count][width];
    linear = new double[count][width];
    changes = new double[count][width];
    costates = new double[count][states];
    product = new double[states][width];
    gaps = new double[states];
    pull = new double[width];
  }

  /** Finds the step, with a diagonal added to each Q. False if there is no minimum. */
  boolean solve(Trajectory path, double[] damping) {
    for (int k = problem.steps; k >= 0; k--) {
      Cancellation.check();
      double[][] m = factors[k];
      for (int i = 0; i < width; i++) {
        System.arraycopy(hessians[k][i], 0, m[i], 0, i + 1);
        m[i][i] += damping[i];
      }
      System.arraycopy(gradients[k], 0, linear[k], 0, width);
      if (k < problem.steps) {
        addCostToGo(path, k);
        if (!eliminateInputs(m, linear[k])) {
          return false;
        }
      }
      for (int i = 0; i < states; i++) {
        for (int j = 0; j < i; j++) {
          m[j][i] = m[i][j];
        }
      }
    }
    for (int k = 0; k < problem.steps; k++) {
      double[] change = changes[k];
      for (int j = states; j < width; j++) {
        change[j] = -(linear[k][j] + dot(factors[k][j], change, j)) / factors[k][j][j];
      }
      for (int i = 0; i < states; i++) {
        changes[k + 1][i] = path.gap(k, i) + dot(path.slopes[k][i], change, width);
      }
      for (int i = 0; i < states; i++) {
        costates[k + 1][i] = linear[k + 1][i] + dot(factors[k + 1][i], changes[k + 1], states);
      }
    }
    return true;
  }

  private void addCostToGo(Trajectory path, int k) {
    double[][] next = factors[k + 1];
    double[][] slopes = path.slopes[k];
    for (int i = 0; i < states; i++) {
      gaps[i] = path.gap(k, i);
    }
    for (int i = 0; i < states; i++) {
      add(linear[k + 1][i] + dot(next[i], gaps, states), slopes[i], linear[k], width);
      Arrays.fill(product[i], 0);
      combine(next[i], slopes, product[i], width);
    }
    for (int j = 0; j < width; j++) {
      for (int i = 0; i < states; i++) {
        pull[i] = slopes[i][j];
      }
      combine(pull, product, factors[k][j], j + 1);
    }
  }

  private boolean eliminateInputs(double[][] m, double[] v) {
    for (int j = states; j < width; j++) {
      m[j][j] += problem.isFixed(j - states) ? RIGID : ROUNDING * Math.abs(m[j][j]);
    }
    for (int j = width - 1; j >= states; j--) {
      double[] row = m[j];
      if (!(row[j] > 0 && row[j] < Double.POSITIVE_INFINITY)) {
        return false;
      }
      double inverse = -1 / row[j];
      for (int i = 0; i < j; i++) {
        add(row[i] * inverse, row, m[i], i + 1);
        v[i] += row[i] * inverse * v[j];
      }
    }
    return true;
  }

  /** Adds the first entries of some rows, each times its factor, to a sum. Four go at a time. */
  static void combine(double[] factors, double[][] rows, double[] sum, int count) {
    int i = 0;
    for (; i + 4 <= rows.length; i += 4) {
      double[] a = rows[i];
      double[] b = rows[i + 1];
      double[] c = rows[i + 2];
      double[] d = rows[i + 3];
      double fa = factors[i];
      double fb = factors[i + 1];
      double fc = factors[i + 2];
      double fd = factors[i + 3];
      for (int j = 0; j < count; j++) {
        sum[j] += (fa * a[j] + fb * b[j]) + (fc * c[j] + fd * d[j]);
      }
    }
    for (; i < rows.length; i++) {
      add(factors[i], rows[i], sum, count);
    }
  }

  static void add(double factor, double[] row, double[] sum, int count) {
    for (int j = 0; j < count; j++) {
      sum[j] += factor * row[j];
    }
  }

  static double dot(double[] a, double[] b, int count) {
    double sum = 0;
    for (int j = 0; j < count; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }
}
