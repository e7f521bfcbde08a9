package org.fliess.internal.numeric;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.lu.LuUpLooking_DSCC;

/**
 * Solves (s I − J) x = r for a sparse J: for a real s, or side by side for that and two complex
 * ones of about its size. EJML finds the pivots and the pattern for the real one. It has no complex
 * factors, so the three are made here on that pattern, for as long as its pivots stay good. A
 * singular matrix gives solutions that are not finite. For one thread.
 */
public class SparseShiftedSystem {
  /** Old pivots are kept while no multiplier of the real factors is greater than this. */
  private static final double MOST_MULTIPLIER = 4;

  /** The numbers for each entry: the real one, and the two parts of each complex one. */
  private static final int WIDTH = 5;

  private final int n;
  private final int[] order;

  /** In the order of elimination, with each row divided by its size. */
  private final DMatrixSparseCSC matrix;

  private final double[] scales;
  private final LuUpLooking_DSCC lu = new LuUpLooking_DSCC(null);
  private final double[] reciprocals;

  /** The step at which each row of J is the pivot's. */
  private final int[] steps;

  /** In the shapes of EJML's factors. The diagonal of U keeps the pivots' reciprocals. */
  private double[] lower = {};

  private double[] upper = {};

  /** One real vector, or all three with their entries in turn. */
  private final double[] work;

  private final int[] original;

  /** So it is until there are factors. */
  private boolean singular = true;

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
    work = new double[WIDTH * n];
  }

  /** {@code columns} has the entries of J, in the shape of the pattern. */
  public void factor(double[][] columns, double shift) {
    scale(columns, shift);
    decompose();
  }

  /** The same for a real shift, which comes first, and two complex ones. */
  public void factor(double[][] columns, double[] real, double[] imaginary) {
    scale(columns, real[0]);
    if (singular || !(eliminate(real, imaginary) <= MOST_MULTIPLIER)) {
      decompose();
      if (!singular) {
        eliminate(real, imaginary);
      }
    }
  }

  private void scale(double[][] columns, double shift) {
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
  }

  private void decompose() {
    singular = !lu.decompose(matrix);
    DMatrixSparseCSC u = lu.getU();
    for (int k = 0; k < n && !singular; k++) {
      steps[order[k]] = lu.getPinv()[k];
      reciprocals[k] = 1 / u.nz_values[u.col_idx[k + 1] - 1];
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

  /** Replaces the three right-hand sides, from an offset on, by the solutions. */
  public void solve(double[][] x, double[][] y, int offset) {
    double[] w = work;
    for (int i = 0; i < n; i++) {
      int at = WIDTH * steps[i];
      w[at] = x[0][offset + i] * scales[i];
      w[at + 1] = x[1][offset + i] * scales[i];
      w[at + 2] = y[1][offset + i] * scales[i];
      w[at + 3] = x[2][offset + i] * scales[i];
      w[at + 4] = y[2][offset + i] * scales[i];
    }
    if (singular) {
      Arrays.fill(w, Double.NaN);
    } else {
      substitute();
    }
    for (int k = 0; k < n; k++) {
      int i = offset + order[k];
      x[0][i] = w[WIDTH * k];
      x[1][i] = w[WIDTH * k + 1];
      y[1][i] = w[WIDTH * k + 2];
      x[2][i] = w[WIDTH * k + 3];
      y[2][i] = w[WIDTH * k + 4];
    }
  }

  private void substitute() {
    int[] starts = lu.getL().col_idx;
    for (int k = 0; k < n; k++) {
      subtract(lu.getL().nz_rows, lower, starts[k] + 1, starts[k + 1], WIDTH * k);
    }
    starts = lu.getU().col_idx;
    for (int k = n - 1; k >= 0; k--) {
      int last = starts[k + 1] - 1;
      multiply(WIDTH * k, WIDTH * last, work, WIDTH * k);
      subtract(lu.getU().nz_rows, upper, starts[k], last, WIDTH * k);
    }
  }

  /** Makes all three factors on the last pattern, and gives the real one's greatest multiplier. */
  private double eliminate(double[] real, double[] imaginary) {
    DMatrixSparseCSC l = lu.getL();
    DMatrixSparseCSC u = lu.getU();
    lower = lower.length < WIDTH * l.nz_length ? new double[WIDTH * l.nz_length] : lower;
    upper = upper.length < WIDTH * u.nz_length ? new double[WIDTH * u.nz_length] : upper;
    Arrays.fill(work, 0);
    double most = 0;
    for (int k = 0; k < n; k++) {
      scatter(k, real, imaginary);
      // EJML lists the entries of U's column in an order in which they can be eliminated.
      int last = u.col_idx[k + 1] - 1;
      for (int p = u.col_idx[k]; p < last; p++) {
        int earlier = u.nz_rows[p];
        subtract(l.nz_rows, lower, l.col_idx[earlier] + 1, l.col_idx[earlier + 1], WIDTH * earlier);
        for (int j = 0; j < WIDTH; j++) {
          upper[WIDTH * p + j] = work[WIDTH * earlier + j];
          work[WIDTH * earlier + j] = 0;
        }
        u.nz_values[p] = upper[WIDTH * p];
      }
      invertPivot(k, WIDTH * last);
      for (int p = l.col_idx[k]; p < l.col_idx[k + 1]; p++) {
        int at = WIDTH * l.nz_rows[p];
        multiply(at, WIDTH * last, lower, WIDTH * p);
        for (int j = 0; j < WIDTH; j++) {
          work[at + j] = 0;
        }
        l.nz_values[p] = lower[WIDTH * p];
        most = Math.abs(l.nz_values[p]) <= most ? most : Math.max(most, Math.abs(l.nz_values[p]));
      }
    }
    return most;
  }

  /** Puts one column of the three matrices into the work. */
  private void scatter(int k, double[] real, double[] imaginary) {
    for (int p = matrix.col_idx[k]; p < matrix.col_idx[k + 1]; p++) {
      int at = WIDTH * steps[original[p]];
      work[at] = matrix.nz_values[p];
      work[at + 1] = matrix.nz_values[p];
      work[at + 3] = matrix.nz_values[p];
    }
    int diagonal = WIDTH * steps[order[k]];
    for (int m = 1; m <= 2; m++) {
      work[diagonal + 2 * m - 1] += (real[m] - real[0]) * scales[order[k]];
      work[diagonal + 2 * m] = imaginary[m] * scales[order[k]];
    }
  }

  private void invertPivot(int k, int to) {
    reciprocals[k] = 1 / work[WIDTH * k];
    upper[to] = reciprocals[k];
    for (int j = 1; j < WIDTH; j += 2) {
      double scale = 1 / (Math.abs(work[WIDTH * k + j]) + Math.abs(work[WIDTH * k + j + 1]));
      double a = work[WIDTH * k + j] * scale;
      double b = work[WIDTH * k + j + 1] * scale;
      scale /= a * a + b * b;
      upper[to + j] = a * scale;
      upper[to + j + 1] = -b * scale;
    }
  }

  /** Writes an entry of the work times one of U. */
  private void multiply(int at, int by, double[] into, int to) {
    double a = work[at + 1];
    double b = work[at + 2];
    double c = work[at + 3];
    double d = work[at + 4];
    into[to] = work[at] * upper[by];
    into[to + 1] = a * upper[by + 1] - b * upper[by + 2];
    into[to + 2] = a * upper[by + 2] + b * upper[by + 1];
    into[to + 3] = c * upper[by + 3] - d * upper[by + 4];
    into[to + 4] = c * upper[by + 4] + d * upper[by + 3];
  }

  /** Takes some entries of a factor, times one entry of the work, from the others. */
  private void subtract(int[] rows, double[] factor, int from, int to, int known) {
    double[] w = work;
    double r = flushed(w[known]);
    double a = flushed(w[known + 1]);
    double b = flushed(w[known + 2]);
    double c = flushed(w[known + 3]);
    double d = flushed(w[known + 4]);
    for (int p = from; p < to; p++) {
      int at = WIDTH * rows[p];
      int q = WIDTH * p;
      w[at] -= factor[q] * r;
      w[at + 1] -= factor[q + 1] * a - factor[q + 2] * b;
      w[at + 2] -= factor[q + 1] * b + factor[q + 2] * a;
      w[at + 3] -= factor[q + 3] * c - factor[q + 4] * d;
      w[at + 4] -= factor[q + 3] * d + factor[q + 4] * c;
    }
  }
}
