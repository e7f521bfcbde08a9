package org.fliess.model.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.internal.numeric.SparseLu;
import org.fliess.internal.numeric.SparseRow;

/**
 * Solves (shift I − J) d = f for a sparse J, by the shortest least-squares d if that is singular.
 */
final class NewtonStep {
  /** A pivot of which cancellation leaves less than this is zero. */
  private static final double SINGULAR = 1e-13;

  /** The square of the singular value, for rows of length 1, below which least squares give up. */
  private static final double RIDGE = 1e-10;

  private record Entry(int row, int column, double value) {}

  final boolean singular;

  private final int n;
  private final double[] units;
  private final SparseLu factors;

  NewtonStep(List<SparseRow> jacobian, double shift) {
    n = jacobian.size();
    units = new double[n];
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      SparseRow row = jacobian.get(i);
      double length = Math.hypot(shift, RootSearch.length(row.values()));
      units[i] = length == 0 ? 1 : length;
      entries.add(new Entry(i, i, shift / units[i]));
      for (int k = 0; k < row.size(); k++) {
        entries.add(new Entry(i, row.columns()[k], -row.values()[k] / units[i]));
      }
    }
    SparseLu plain = factored(n, entries);
    singular = !(plain.leastShare() > SINGULAR);
    factors = singular ? factored(2 * n, augmented(entries)) : plain;
  }

  double[] solve(double[] f) {
    double[] right = new double[singular ? 4 * n : 2 * n];
    for (int i = 0; i < n; i++) {
      right[2 * (singular ? n + i : i)] = f[i] / units[i];
    }
    double[] solution = factors.solve(right);
    double[] d = new double[n];
    Arrays.setAll(d, i -> solution[2 * i]);
    return d;
  }

  /** [I Mᵀ; M −ridge I], whose solution for [0; f] starts with that of ridge regression. */
  private List<Entry> augmented(List<Entry> entries) {
    List<Entry> all = new ArrayList<>();
    for (Entry entry : entries) {
      all.add(new Entry(n + entry.row, entry.column, entry.value));
      all.add(new Entry(entry.column, n + entry.row, entry.value));
    }
    for (int i = 0; i < 2 * n; i++) {
      all.add(new Entry(i, i, i < n ? 1 : -RIDGE));
    }
    return all;
  }

  private static SparseLu factored(int size, List<Entry> entries) {
    SparseLu lu =
        new SparseLu(
            size,
            entries.stream().mapToInt(Entry::row).toArray(),
            entries.stream().mapToInt(Entry::column).toArray());
    double[] values = new double[2 * entries.size()];
    Arrays.setAll(values, k -> k % 2 == 0 ? entries.get(k / 2).value : 0);
    lu.factor(values);
    return lu;
  }
}
