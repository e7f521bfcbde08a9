package org.fliess.internal.numeric;

import java.util.Arrays;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;

/**
 * Newton's method for g(x) = 0. A step is halved until the next correction, with the same matrix,
 * is shorter than this one (Deuflhard), so the units of the equations do not matter.
 */
public final class Newton {
  /** Writes g and its derivatives, by equation and unknown. */
  public interface Residuals {
    void at(double[] x, double[] values, double[][] slopes);
  }

  /** From far up an exponential, each step gains only a factor e, and a double spans e^1400. */
  private static final int MOST_STEPS = 1500;

  private static final int MOST_HALVINGS = 100;

  /** A correction this small, relative to x, leaves an error of rounding. */
  private static final double CONVERGED = 1e-13;

  /** A correction this small that cannot be shortened is taken for rounding in g. */
  private static final double NOISE = 1e-9;

  private Newton() {}

  /** Moves x from a guess to a root, and tells whether it found one. */
  public static boolean solve(Residuals g, double[] x) {
    int n = x.length;
    double[] values = new double[n];
    double[][] slopes = new double[n][n];
    double[] trial = new double[n];
    double reach = length(x);
    g.at(x, values, slopes);
    for (int count = 0; count < MOST_STEPS; count++) {
      if (length(values) == 0) {
        return true;
      }
      DecompositionSolver solver =
          new LUDecomposition(MatrixUtils.createRealMatrix(slopes), Double.MIN_NORMAL).getSolver();
      if (!solver.isNonSingular()
          || !Arrays.stream(slopes).allMatch(row -> Double.isFinite(length(row)))) {
        return false;
      }
      double[] step = solver.solve(new ArrayRealVector(values)).toArray();
      double size = length(step);
      boolean last = size <= CONVERGED * length(x);
      double share = 1;
      for (int halvings = 0; ; halvings++, share /= 2) {
        for (int i = 0; i < n; i++) {
          trial[i] = x[i] - share * step[i];
        }
        g.at(trial, values, slopes);
        double next = length(solver.solve(new ArrayRealVector(values)).toArray());
        if (next < (1 - share / 4) * size || (last && Double.isFinite(next))) {
          break;
        } else if (size <= NOISE * reach || halvings == MOST_HALVINGS) {
          return size <= NOISE * reach;
        }
      }
      System.arraycopy(trial, 0, x, 0, n);
      reach = Math.max(reach, length(x));
      if (last) {
        return true;
      }
    }
    return false;
  }

  private static double length(double[] x) {
    return Arrays.stream(x).map(Math::abs).max().orElse(0);
  }
}
