package org.fliess.internal.numeric;

import java.util.Arrays;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.jspecify.annotations.Nullable;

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

  /** A step must gain this share of what its slope promises. Beyond a kink the slope is another. */
  private static final double LEAST_GAIN = 1e-4;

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
    DecompositionSolver solver = factors(slopes);
    for (int count = 0; count < MOST_STEPS; count++) {
      if (solver == null || length(values) == 0) {
        return length(values) == 0;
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
        // Where the slopes vanish, as beyond the end of a table, there would be no way on.
        DecompositionSolver there = factors(slopes);
        boolean nearer = next < (1 - LEAST_GAIN * share) * size && (there != null || next == 0);
        if (nearer || (last && Double.isFinite(next))) {
          solver = there;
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

  private static @Nullable DecompositionSolver factors(double[][] matrix) {
    DecompositionSolver solver =
        new LUDecomposition(MatrixUtils.createRealMatrix(matrix), Double.MIN_NORMAL).getSolver();
    boolean finite = Arrays.stream(matrix).allMatch(row -> Double.isFinite(length(row)));
    return finite && solver.isNonSingular() ? solver : null;
  }

  private static double length(double[] x) {
    double most = 0;
    for (double entry : x) {
      most = Math.max(most, Math.abs(entry));
    }
    return most;
  }
}
