package org.fliess.control.internal.invert;

import java.util.ArrayList;
import java.util.List;
import org.fliess.algebra.Real;

/**
 * Gauss–Jordan elimination of a small matrix, exact where its entries are. A floating-point
 * difference that cancels to within the threshold is zero, so the rank does not depend on the units
 * of the rows and columns.
 */
public final class GaussJordan {
  private final int columns;

  /** The matrix with the identity beside it, reduced. */
  private final List<Real[]> rows = new ArrayList<>();

  private int rank;

  public GaussJordan(List<List<Real>> matrix, double threshold) {
    columns = matrix.get(0).size();
    for (int i = 0; i < matrix.size(); i++) {
      Real size = matrix.get(i).stream().map(Real::abs).max(Real::compareTo).orElseThrow();
      Real[] row = new Real[columns + matrix.size()];
      for (int j = 0; j < row.length; j++) {
        Real entry = j < columns ? matrix.get(i).get(j) : j == columns + i ? Real.ONE : Real.ZERO;
        // Scaling by a power of two keeps an exact entry exact.
        row[j] = entry.multiply(Real.of(2).pow(-Math.getExponent(size.doubleValue())));
      }
      rows.add(row);
    }
    for (int column = 0; column < columns && rank < rows.size(); column++) {
      int best = rank;
      for (int i = rank + 1; i < rows.size(); i++) {
        best = rows.get(i)[column].abs().compareTo(rows.get(best)[column].abs()) > 0 ? i : best;
      }
      if (!rows.get(best)[column].isZero()) {
        rows.add(rank, rows.remove(best));
        clear(column, rows.get(rank++), threshold);
      }
    }
  }

  public int rank() {
    return rank;
  }

  /** The x with A x = b, for a square matrix of full rank. */
  public Real[] solve(Real[] b) {
    Real[] x = new Real[columns];
    for (int i = 0; i < columns; i++) {
      Real sum = Real.ZERO;
      for (int j = 0; j < columns; j++) {
        sum = sum.add(rows.get(i)[columns + j].multiply(b[j]));
      }
      x[i] = sum.divide(rows.get(i)[i]);
    }
    return x;
  }

  private void clear(int column, Real[] pivot, double threshold) {
    for (int i = 0; i < rows.size(); i++) {
      Real[] row = rows.get(i);
      if (i == rank - 1 || row[column].isZero()) {
        continue;
      }
      Real factor = row[column].divide(pivot[column]);
      for (int j = column + 1; j < row.length; j++) {
        Real rest = row[j].subtract(factor.multiply(pivot[j]));
        boolean cancelled =
            i >= rank
                && j < columns
                && !rest.isExact()
                && Math.abs(rest.doubleValue()) <= threshold * Math.abs(row[j].doubleValue());
        row[j] = cancelled ? Real.ZERO : rest;
      }
      row[column] = Real.ZERO;
    }
  }
}
