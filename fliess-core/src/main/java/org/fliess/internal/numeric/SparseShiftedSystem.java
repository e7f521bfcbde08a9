package org.fliess.internal.numeric;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.lu.LuUpLooking_DSCC;

/**
 * Solves (s I − J) x = r for a sparse J and a real s. EJML has no complex factors, so those for
 * complex shifts of about the same size are made on the pivots and the pattern that it found for
 * the real one. A singular matrix gives solutions that are not finite. For one thread.
 */
public final class SparseShiftedSystem {
  private final int n;
  private final int[] order;

  /** In the order of elimination, with each row divided by its size. */
  private final DMatrixSparseCSC matrix;

  private final double[] scales;
  private final LuUpLooking_DSCC lu = new LuUpLooking_DSCC(null);
  private final double[] reciprocals;

  /** The step at which each row of J is the pivot's. */
  private final int[] steps;

  /** One real vector, or a complex one with its two parts in turn. */
  private final double[] work;

  private final int[] original;
  private double shift;
  private boolean singular;

  /**
   * For matrices with one pattern.
   *
   * @param rows for each column the rows of its entries, the diagonal among them
   * @param order that in which the columns are eliminated
   */
  public SparseShiftedSystem(int[][] rows, int[] order) {
    n = rows.length;
    this.order = order;
    int[] places = new int[n];
    for (int k = 0; k < n; k++) {
      places[order[k]] = k;
    }
    original = Arrays.stream(order).flatMap(j -> Arrays.stream(rows[j])).toArray();
    matrix = new DMatrixSparseCSC(n, n, original.length);
    matrix.nz_length = original.length;
    Arrays.setAll(matrix.nz_rows, p -> places[original[p]]);
    for (int k = 0; k < n; k++) {
      matrix.col_idx[k + 1] = matrix.col_idx[k] + rows[order[k]].length;
    }
    scales = new double[n];
    reciprocals = new double[n];
    steps = new int[n];
    work = new double[2 * n];
  }

  /** {@code columns} has the entries of J, in the shape of the pattern. */
  public void factor(double[][] columns, double shift) {
    this.shift = shift;
    double[] values = matrix.nz_values;
    Arrays.fill(scales, 0);
    for (int k = 0, p = 0; k < n; k++) {
      for (double entry : columns[order[k]]) {
        values[p] = original[p] == order[k] ? shift - entry : -entry;
        scales[original[p]] += Math.abs(values[p++]);
      }
    }
    // The largest entry becomes the pivot. A long row must not win, since it would fill the rest.
    for (int i = 0; i < n; i++) {
      scales[i] = 1 / scales[i];
    }
    for (int p = 0; p < original.length; p++) {
      values[p] *= scales[original[p]];
    }
    singular = !lu.decompose(matrix);
    DMatrixSparseCSC upper = lu.getU();
    for (int k = 0; k < n && !singular; k++) {
      steps[order[k]] = lu.getPinv()[k];
      reciprocals[k] = 1 / upper.nz_values[upper.col_idx[k + 1] - 1];
    }
  }

  /** The entries of the last factors. */
  public int size() {
    return lu.getL().nz_length + lu.getU().nz_length;
  }

  /** Replaces the right-hand side, from an offset on, by the solution. */
  public void solve(double[] x, int offset) {
    if (singular) {
      Arrays.fill(x, offset, offset + n, Double.NaN);
      return;
    }
    for (int i = 0; i < n; i++) {
      work[steps[i]] = x[offset + i] * scales[i];
    }
    // A column of L starts with its diagonal, and one of U ends with it.
    int[] starts = lu.getL().col_idx;
    int[] rows = lu.getL().nz_rows;
    double[] values = lu.getL().nz_values;
    for (int k = 0; k < n; k++) {
      double known = flushed(work[k]);
      for (int p = starts[k] + 1; p < starts[k + 1]; p++) {
        work[rows[p]] -= values[p] * known;
      }
    }
    starts = lu.getU().col_idx;
    rows = lu.getU().nz_rows;
    values = lu.getU().nz_values;
    for (int k = n - 1; k >= 0; k--) {
      double known = flushed(work[k] * reciprocals[k]);
      x[offset + order[k]] = known;
      for (int p = starts[k]; p < starts[k + 1] - 1; p++) {
        work[rows[p]] -= values[p] * known;
      }
    }
  }

  /** A tail that decays along a chain would stick at the least number, on which sums are slow. */
  private static double flushed(double x) {
    return Math.abs(x) < Double.MIN_NORMAL ? 0 : x;
  }

  /** The factors for a complex shift. They hold until the real ones are made again. */
  public final class ComplexShift {
    /** In the shapes of the real factors. The diagonal of U keeps the pivot's reciprocal. */
    private double[] lower = {};

    private double[] upper = {};

    /** For the J of the real factors. */
    public void factor(double real, double imaginary) {
      if (singular) {
        return;
      }
      DMatrixSparseCSC l = lu.getL();
      DMatrixSparseCSC u = lu.getU();
      lower = lower.length < 2 * l.nz_length ? new double[2 * l.nz_length] : lower;
      upper = upper.length < 2 * u.nz_length ? new double[2 * u.nz_length] : upper;
      Arrays.fill(work, 0);
      for (int k = 0; k < n; k++) {
        for (int p = matrix.col_idx[k]; p < matrix.col_idx[k + 1]; p++) {
          work[2 * steps[original[p]]] = matrix.nz_values[p];
        }
        work[2 * steps[order[k]]] += (real - shift) * scales[order[k]];
        work[2 * steps[order[k]] + 1] = imaginary * scales[order[k]];
        // EJML lists the entries of U's column in an order in which they can be eliminated.
        int last = u.col_idx[k + 1] - 1;
        for (int p = u.col_idx[k]; p < last; p++) {
          int earlier = u.nz_rows[p];
          take(earlier, 1, 0, upper, p);
          int from = l.col_idx[earlier] + 1;
          subtract(l.nz_rows, lower, from, l.col_idx[earlier + 1], upper[2 * p], upper[2 * p + 1]);
        }
        double scale = 1 / (Math.abs(work[2 * k]) + Math.abs(work[2 * k + 1]));
        double a = work[2 * k] * scale;
        double b = work[2 * k + 1] * scale;
        scale /= a * a + b * b;
        upper[2 * last] = a * scale;
        upper[2 * last + 1] = -b * scale;
        for (int p = l.col_idx[k]; p < l.col_idx[k + 1]; p++) {
          take(l.nz_rows[p], a * scale, -b * scale, lower, p);
        }
      }
    }

    /** Replaces the two parts of the right-hand side, from an offset on, by the solution. */
    public void solve(double[] x, double[] y, int offset) {
      if (singular) {
        Arrays.fill(x, offset, offset + n, Double.NaN);
        return;
      }
      for (int i = 0; i < n; i++) {
        work[2 * steps[i]] = x[offset + i] * scales[i];
        work[2 * steps[i] + 1] = y[offset + i] * scales[i];
      }
      int[] starts = lu.getL().col_idx;
      int[] rows = lu.getL().nz_rows;
      for (int k = 0; k < n; k++) {
        double a = flushed(work[2 * k]);
        double b = flushed(work[2 * k + 1]);
        subtract(rows, lower, starts[k] + 1, starts[k + 1], a, b);
      }
      starts = lu.getU().col_idx;
      rows = lu.getU().nz_rows;
      for (int k = n - 1; k >= 0; k--) {
        int last = starts[k + 1] - 1;
        double a = flushed(work[2 * k] * upper[2 * last] - work[2 * k + 1] * upper[2 * last + 1]);
        double b = flushed(work[2 * k] * upper[2 * last + 1] + work[2 * k + 1] * upper[2 * last]);
        x[offset + order[k]] = a;
        y[offset + order[k]] = b;
        subtract(rows, upper, starts[k], last, a, b);
      }
    }

    /** Moves an entry of the work, times a + j b, into a factor. */
    private void take(int row, double a, double b, double[] factor, int p) {
      factor[2 * p] = work[2 * row] * a - work[2 * row + 1] * b;
      factor[2 * p + 1] = work[2 * row] * b + work[2 * row + 1] * a;
      work[2 * row] = 0;
      work[2 * row + 1] = 0;
    }

    /** Takes some entries of a factor, times a + j b, from the work. */
    private void subtract(int[] rows, double[] factor, int from, int to, double a, double b) {
      for (int p = from; p < to; p++) {
        double c = factor[2 * p];
        double d = factor[2 * p + 1];
        int row = 2 * rows[p];
        work[row] -= c * a - d * b;
        work[row + 1] -= c * b + d * a;
      }
    }
  }
}
