package org.fliess.internal.numeric;

import java.util.Arrays;
import org.fliess.internal.Cancellation;
import org.hipparchus.complex.Complex;

/**
 * LU factors of sparse complex matrices with one pattern, made column by column with row pivoting.
 * A complex vector has its real and imaginary parts in turn. A singular matrix gives solutions that
 * are not finite. For one thread.
 */
public final class SparseLu {
  /** The diagonal stays the pivot while it has this share of the largest candidate. */
  private static final double THRESHOLD = 0.1;

  /** The columns of a triangular factor, without its diagonal. */
  private static final class Factor {
    final int[] start;
    int[] index = new int[16];
    double[] value = new double[32];
    int size;

    Factor(int n) {
      start = new int[n + 1];
    }

    void add(int at, double real, double imaginary) {
      if (size == index.length) {
        index = Arrays.copyOf(index, 2 * size);
        value = Arrays.copyOf(value, 4 * size);
      }
      index[size] = at;
      value[2 * size] = real;
      value[2 * size++ + 1] = imaginary;
    }

    /** x −= column · (real + j imaginary). */
    void subtract(int column, double real, double imaginary, double[] x) {
      for (int k = start[column]; k < start[column + 1]; k++) {
        x[2 * index[k]] -= value[2 * k] * real - value[2 * k + 1] * imaginary;
        x[2 * index[k] + 1] -= value[2 * k] * imaginary + value[2 * k + 1] * real;
      }
    }

    /** x[at] −= column · x. */
    void gather(int column, int at, double[] x) {
      for (int k = start[column]; k < start[column + 1]; k++) {
        x[2 * at] -= value[2 * k] * x[2 * index[k]] - value[2 * k + 1] * x[2 * index[k] + 1];
        x[2 * at + 1] -= value[2 * k] * x[2 * index[k] + 1] + value[2 * k + 1] * x[2 * index[k]];
      }
    }
  }

  private final int n;
  private final int[] rows;
  private final int[] order;

  /** The entries of each column, as a linked list. */
  private final int[] firstEntry;

  private final int[] nextEntry;

  /** Both are indexed by the matrix's rows; a step's row is its pivot's. */
  private final Factor lower;

  private final Factor upper;
  private final int[] rowOfStep;
  private final int[] stepOfRow;
  private final double[] reciprocals;
  private final double[] scales;

  /** The column in the making, what it would be if nothing cancelled, and where it has entries. */
  private final double[] work;

  private final double[] sizes;
  private final int[] candidates;
  private final long[] pendingSteps;
  private final int[] touchedIn;
  private int candidateCount;
  private double leastShare;

  /** For square matrices with entries at these rows and columns. Those at one place add up. */
  public SparseLu(int n, int[] rows, int[] columns) {
    this.n = n;
    this.rows = rows;
    order = EliminationOrder.of(n, rows, columns);
    firstEntry = new int[n];
    Arrays.fill(firstEntry, -1);
    nextEntry = new int[rows.length];
    for (int k = 0; k < rows.length; k++) {
      nextEntry[k] = firstEntry[columns[k]];
      firstEntry[columns[k]] = k;
    }
    lower = new Factor(n);
    upper = new Factor(n);
    rowOfStep = new int[n];
    stepOfRow = new int[n];
    reciprocals = new double[2 * n];
    scales = new double[n];
    work = new double[2 * n];
    sizes = new double[n];
    candidates = new int[n];
    pendingSteps = new long[n / Long.SIZE + 1];
    touchedIn = new int[n];
  }

  /** Factors the matrix with these complex entries. */
  public void factor(double[] entries) {
    Cancellation.check();
    Arrays.fill(scales, 0);
    for (int k = 0; k < rows.length; k++) {
      scales[rows[k]] = Math.max(scales[rows[k]], size(entries, k));
    }
    Arrays.setAll(scales, i -> scales[i] == 0 ? 1 : 1 / scales[i]);
    Arrays.fill(stepOfRow, -1);
    Arrays.fill(touchedIn, -1);
    lower.size = 0;
    upper.size = 0;
    leastShare = 1;
    for (int step = 0; step < n; step++) {
      eliminate(entries, step);
      pivot(step);
      lower.start[step + 1] = lower.size;
      upper.start[step + 1] = upper.size;
    }
  }

  /** The least share that cancellation has left of a pivot. Near 1e-16 the matrix is singular. */
  public double leastShare() {
    return leastShare;
  }

  /** The logarithm of the determinant, whose imaginary part is right up to whole turns. */
  public Complex logDeterminant() {
    double real = 1;
    double imaginary = 0;
    long exponent = 0;
    int[] partner = new int[n];
    for (int step = 0; step < n; step++) {
      partner[order[step]] = rowOfStep[step];
      double a = real * reciprocals[2 * step] - imaginary * reciprocals[2 * step + 1];
      double b = real * reciprocals[2 * step + 1] + imaginary * reciprocals[2 * step];
      int shift = Math.getExponent(Math.abs(a) + Math.abs(b));
      exponent += shift;
      real = Math.scalb(a, -shift);
      imaginary = Math.scalb(b, -shift);
    }
    double sign = 1;
    for (int i = 0; i < n; i++) {
      for (int j = partner[i]; j != i; j = partner[i]) {
        partner[i] = partner[j];
        partner[j] = j;
        sign = -sign;
      }
    }
    return new Complex(sign * real, sign * imaginary).log().add(exponent * Math.log(2)).negate();
  }

  /** The x for which M x = b. */
  public double[] solve(double[] b) {
    double[] y = b.clone();
    for (int step = 0; step < n; step++) {
      lower.subtract(step, y[2 * rowOfStep[step]], y[2 * rowOfStep[step] + 1], y);
    }
    double[] x = new double[2 * n];
    for (int step = n - 1; step >= 0; step--) {
      divide(step, y, rowOfStep[step], x, order[step]);
      upper.subtract(step, x[2 * order[step]], x[2 * order[step] + 1], y);
    }
    return x;
  }

  /** The y for which yᵀ M = cᵀ, without conjugation. */
  public double[] solveTransposed(double[] c) {
    double[] y = new double[2 * n];
    for (int step = 0; step < n; step++) {
      System.arraycopy(c, 2 * order[step], y, 2 * rowOfStep[step], 2);
      upper.gather(step, rowOfStep[step], y);
      divide(step, y, rowOfStep[step], y, rowOfStep[step]);
    }
    for (int step = n - 1; step >= 0; step--) {
      lower.gather(step, rowOfStep[step], y);
    }
    return y;
  }

  /** The sum of the sizes of the two parts of an entry of a complex vector. */
  public static double size(double[] vector, int i) {
    return Math.abs(vector[2 * i]) + Math.abs(vector[2 * i + 1]);
  }

  /** Applies to a step's column the earlier steps that reach it, in their order. */
  private void eliminate(double[] entries, int step) {
    candidateCount = 0;
    int earliest = step;
    for (int k = firstEntry[order[step]]; k >= 0; k = nextEntry[k]) {
      int row = rows[k];
      touch(row, step);
      earliest = stepOfRow[row] < 0 ? earliest : Math.min(earliest, stepOfRow[row]);
      work[2 * row] += entries[2 * k];
      work[2 * row + 1] += entries[2 * k + 1];
      sizes[row] += size(entries, k);
    }
    for (int word = earliest / Long.SIZE; word <= step / Long.SIZE; word++) {
      while (pendingSteps[word] != 0) {
        int earlier = word * Long.SIZE + Long.numberOfTrailingZeros(pendingSteps[word]);
        pendingSteps[word] &= pendingSteps[word] - 1;
        int row = rowOfStep[earlier];
        dropRounding(row);
        for (int k = lower.start[earlier]; k < lower.start[earlier + 1]; k++) {
          touch(lower.index[k], step);
          sizes[lower.index[k]] += size(lower.value, k) * size(work, row);
        }
        upper.add(row, work[2 * row], work[2 * row + 1]);
        lower.subtract(earlier, work[2 * row], work[2 * row + 1], work);
      }
    }
  }

  /** What is left of terms that cancel must not pass for an entry, or for a pivot. */
  private void dropRounding(int row) {
    if (size(work, row) < 2 * Math.ulp(1.0) * sizes[row]) {
      work[2 * row] = 0;
      work[2 * row + 1] = 0;
    }
  }

  private void touch(int row, int step) {
    if (touchedIn[row] != step) {
      touchedIn[row] = step;
      work[2 * row] = 0;
      work[2 * row + 1] = 0;
      sizes[row] = 0;
      if (stepOfRow[row] < 0) {
        candidates[candidateCount++] = row;
      } else {
        pendingSteps[stepOfRow[row] / Long.SIZE] |= 1L << stepOfRow[row];
      }
    }
  }

  private void pivot(int step) {
    // A column that is empty gets a zero in any row that is left.
    for (int row = 0; candidateCount == 0; row++) {
      if (stepOfRow[row] < 0) {
        touch(row, step);
      }
    }
    int best = candidates[0];
    double largest = -1;
    for (int k = 0; k < candidateCount; k++) {
      int row = candidates[k];
      dropRounding(row);
      double size = size(work, row) * scales[row] / (row == order[step] ? THRESHOLD : 1);
      best = size > largest ? row : best;
      largest = Math.max(largest, size);
    }
    rowOfStep[step] = best;
    stepOfRow[best] = step;
    double size = size(work, best);
    leastShare = Math.min(leastShare, size > 0 ? size / sizes[best] : 0);
    double a = work[2 * best] / size;
    double b = work[2 * best + 1] / size;
    reciprocals[2 * step] = a / (a * a + b * b) / size;
    reciprocals[2 * step + 1] = -b / (a * a + b * b) / size;
    for (int k = 0; k < candidateCount; k++) {
      int row = candidates[k];
      if (row != best && size(work, row) != 0) {
        divide(step, work, row, work, row);
        lower.add(row, work[2 * row], work[2 * row + 1]);
      }
    }
  }

  /** to[j] = from[i] over a step's pivot. */
  private void divide(int step, double[] from, int i, double[] to, int j) {
    double real = from[2 * i];
    double imaginary = from[2 * i + 1];
    to[2 * j] = real * reciprocals[2 * step] - imaginary * reciprocals[2 * step + 1];
    to[2 * j + 1] = real * reciprocals[2 * step + 1] + imaginary * reciprocals[2 * step];
  }
}
