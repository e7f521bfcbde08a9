package org.fliess.internal.numeric;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.fliess.internal.Cancellation;

/**
 * Finds the rows of a sparse matrix that are combinations of earlier ones. This is Gaussian
 * elimination in which a difference that cancels is zero, so the answer does not depend on units.
 */
public final class Dependence {
  /** A row after elimination, and the multiples of earlier such rows that were taken from it. */
  private record Reduced(Map<Integer, Entry> entries, int pivot, Map<Integer, Double> taken) {}

  /** A value, and what it would be if nothing had cancelled. */
  private record Entry(double value, double size) {
    Entry plus(Entry other) {
      return new Entry(value + other.value, size + other.size);
    }
  }

  private final List<Reduced> reduced = new ArrayList<>();
  private final Map<Integer, Integer> rowOfPivot = new HashMap<>();

  private final double cancelled;

  private Dependence(double cancelled) {
    this.cancelled = cancelled;
  }

  /**
   * By such a row, the weights under which the rows add up to zero. Its own is 1.
   *
   * @param cancelled a sum that is no more than this share of its terms is zero
   */
  public static NavigableMap<Integer, SparseRow> of(List<SparseRow> rows, double cancelled) {
    Dependence elimination = new Dependence(cancelled);
    NavigableMap<Integer, SparseRow> found = new TreeMap<>();
    for (int i = 0; i < rows.size(); i++) {
      Cancellation.check();
      if (!elimination.add(rows.get(i))) {
        found.put(i, elimination.weights(i));
      }
    }
    return found;
  }

  private boolean isRounding(double sum, double size) {
    return Math.abs(sum) <= cancelled * size;
  }

  /** Tells whether anything is left of the row. */
  private boolean add(SparseRow row) {
    Map<Integer, Entry> entries = new HashMap<>();
    TreeMap<Integer, Double> taken = new TreeMap<>();
    for (int k = 0; k < row.size(); k++) {
      put(entries, taken, row.columns()[k], new Entry(row.values()[k], Math.abs(row.values()[k])));
    }
    for (Integer i = taken.ceilingKey(0); i != null; i = taken.higherKey(i)) {
      Reduced earlier = reduced.get(i);
      Entry own = entries.remove(earlier.pivot);
      Entry pivot = earlier.entries.get(earlier.pivot);
      if (own != null && pivot != null && !isRounding(own.value, own.size)) {
        double factor = own.value / pivot.value;
        taken.put(i, factor);
        for (Map.Entry<Integer, Entry> other : earlier.entries.entrySet()) {
          Entry entry = other.getValue();
          if (other.getKey() != earlier.pivot) {
            Entry term = new Entry(-factor * entry.value, Math.abs(factor) * entry.size);
            put(entries, taken, other.getKey(), term);
          }
        }
      }
    }
    entries.values().removeIf(entry -> isRounding(entry.value, entry.size));
    int pivot =
        entries.entrySet().stream()
            .reduce((a, b) -> Math.abs(b.getValue().value) > Math.abs(a.getValue().value) ? b : a)
            .map(Map.Entry::getKey)
            .orElse(-1);
    rowOfPivot.put(pivot, reduced.size());
    reduced.add(new Reduced(entries, pivot, taken));
    return pivot >= 0;
  }

  private void put(
      Map<Integer, Entry> entries, Map<Integer, Double> taken, int column, Entry term) {
    entries.merge(column, term, Entry::plus);
    Integer earlier = rowOfPivot.get(column);
    if (earlier != null) {
      taken.putIfAbsent(earlier, 0.0);
    }
  }

  private SparseRow weights(int row) {
    TreeMap<Integer, Entry> sums = new TreeMap<>(Map.of(row, new Entry(1, 1)));
    TreeMap<Integer, Double> weights = new TreeMap<>();
    while (!sums.isEmpty()) {
      Map.Entry<Integer, Entry> last = sums.pollLastEntry();
      double weight = last.getValue().value;
      if (!isRounding(weight, last.getValue().size)) {
        weights.put(last.getKey(), weight);
        reduced
            .get(last.getKey())
            .taken
            .forEach(
                (j, f) -> sums.merge(j, new Entry(-f * weight, Math.abs(f * weight)), Entry::plus));
      }
    }
    return SparseRow.of(weights);
  }
}
