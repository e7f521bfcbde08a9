package org.fliess.simulation.internal.stiff;

import java.util.Arrays;

/**
 * Bounds on the eigenvalues of a Jacobian, from Gershgorin's discs of its rows, of its columns, and
 * of its symmetric and skew parts (Bendixson).
 */
final class Discs {
  /** The right edge of each disc of the symmetric part. */
  final double[] edges;

  /** No eigenvalue has a greater real part than the one, or imaginary part than the other. */
  double right;

  double height;

  private final double[] byRow;
  private final double[] skew;
  private long updates = -1;

  Discs(int n) {
    edges = new double[n];
    byRow = new double[n];
    skew = new double[n];
  }

  void update(Jacobian jacobian) {
    if (updates == jacobian.updates) {
      return;
    }
    updates = jacobian.updates;
    Arrays.fill(edges, 0);
    Arrays.fill(byRow, 0);
    Arrays.fill(skew, 0);
    double byColumns = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < edges.length; j++) {
      int[] rows = jacobian.rows[j];
      double column = 0;
      for (int k = 0; k < rows.length; k++) {
        int i = rows[k];
        double entry = jacobian.columns[j][k];
        column += i == j ? entry : Math.abs(entry);
        byRow[i] += i == j ? entry : Math.abs(entry);
        int mirror = i == j ? k : Arrays.binarySearch(jacobian.rows[i], j);
        if (i == j) {
          edges[j] += entry;
        } else if (i > j || mirror < 0) {
          double other = mirror < 0 ? 0 : jacobian.columns[i][mirror];
          edges[i] += Math.abs(entry + other) / 2;
          edges[j] += Math.abs(entry + other) / 2;
          skew[i] += Math.abs(entry - other) / 2;
          skew[j] += Math.abs(entry - other) / 2;
        }
      }
      byColumns = column > byColumns ? column : byColumns;
    }
    right = Math.min(byColumns, Math.min(greatest(byRow), greatest(edges)));
    height = greatest(skew);
  }

  private static double greatest(double[] values) {
    double most = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      most = value > most ? value : most;
    }
    return most;
  }
}
