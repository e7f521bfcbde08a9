package org.fliess.model.internal.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.model.internal.rank.Arithmetic.Scalar;

/** The span of the rows that were added, in reduced echelon form. For one thread. */
public final class Echelon {
  /** Columns that can change together without changing any row, and their rank. */
  public record Group(List<Integer> columns, int rank) {}

  private final Arithmetic f;
  private final int columns;
  private final List<Scalar[]> rows = new ArrayList<>();
  private final List<Integer> pivots = new ArrayList<>();

  /** The last order at which a filling raised the rank. */
  private int order;

  /** Whether the digits are running out, which ends a filling. */
  boolean coarse;

  public Echelon(Arithmetic arithmetic, int columns) {
    this.f = arithmetic;
    this.columns = columns;
  }

  public int rank() {
    return rows.size();
  }

  public int order() {
    return order;
  }

  List<Integer> pivots() {
    return pivots;
  }

  /** Whether a row is in the span. */
  public boolean contains(Scalar[] row) {
    return Stream.of(reduced(row)).allMatch(f::isZero);
  }

  /** Adds a row, without any entries beyond the columns, and tells whether it raised the rank. */
  public boolean add(Scalar[] given) {
    Scalar[] row = reduced(given);
    int pivot = -1;
    for (int j = 0; j < columns; j++) {
      pivot =
          !f.isZero(row[j]) && (pivot < 0 || f.weight(row[j]) > f.weight(row[pivot])) ? j : pivot;
    }
    if (pivot < 0) {
      return false;
    }
    coarse |= f.isCoarse(row[pivot]);
    Scalar scale = f.inverse(row[pivot]);
    Arrays.setAll(row, j -> f.multiply(scale, row[j]));
    for (Scalar[] other : rows) {
      clear(other, row, pivot);
    }
    rows.add(row);
    pivots.add(pivot);
    return true;
  }

  /**
   * Adds the rows of order 0, 1, … up to the last, until a rank is reached or so many orders in
   * turn have added nothing.
   */
  Echelon fill(IntFunction<List<Scalar[]>> byOrder, int goal, int last, int patience) {
    for (int k = 0, idle = 0; k <= last && idle < patience && rank() < goal && !coarse; k++) {
      int before = rank();
      byOrder.apply(k).forEach(this::add);
      order = rank() > before ? k : order;
      idle = rank() > before ? 0 : idle + 1;
    }
    return this;
  }

  /** The span of the first so many columns, as an object of its own. */
  public Echelon first(int count) {
    Echelon part = new Echelon(f, count);
    rows.forEach(part::add);
    part.order = order;
    return part;
  }

  /** The sum of its basis vectors, each times a factor. */
  Scalar[] combination(IntFunction<Scalar> factor) {
    Scalar[] factors = IntStream.range(0, rank()).mapToObj(factor).toArray(Scalar[]::new);
    return IntStream.range(0, columns)
        .mapToObj(j -> f.dot(factors, rows.stream().map(row -> row[j]).toArray(Scalar[]::new)))
        .toArray(Scalar[]::new);
  }

  /** The rank of these rows as functions on the span of others. */
  public int rankOn(Echelon vectors) {
    Echelon products = new Echelon(f, vectors.rank());
    rows.forEach(
        row -> products.add(vectors.rows.stream().map(v -> f.dot(row, v)).toArray(Scalar[]::new)));
    return products.rank();
  }

  /**
   * The columns that the rows do not fix, in the smallest groups that change independently of each
   * other. A column that is all zero is a group of rank 0.
   */
  public List<Group> groups() {
    int[] label = IntStream.range(0, columns).toArray();
    for (int r = 0; r < rank(); r++) {
      for (int j = 0; j < columns; j++) {
        int kept = label[pivots.get(r)];
        int merged = label[j];
        if (kept != merged && !f.isZero(rows.get(r)[j])) {
          Arrays.setAll(label, i -> label[i] == merged ? kept : label[i]);
        }
      }
    }
    Map<Integer, List<Integer>> members = new LinkedHashMap<>();
    for (int j = 0; j < columns; j++) {
      members.computeIfAbsent(label[j], key -> new ArrayList<>()).add(j);
    }
    return members.values().stream()
        .map(group -> new Group(group, (int) group.stream().filter(pivots::contains).count()))
        .filter(group -> group.rank < group.columns.size())
        .toList();
  }

  private Scalar[] reduced(Scalar[] given) {
    Scalar[] row = Arrays.copyOf(given, columns);
    for (int r = 0; r < rank(); r++) {
      clear(row, rows.get(r), pivots.get(r));
    }
    return row;
  }

  private void clear(Scalar[] row, Scalar[] by, int pivot) {
    Scalar factor = f.negate(row[pivot]);
    for (int j = 0; j < columns && !factor.equals(Arithmetic.ZERO); j++) {
      row[j] = f.add(row[j], f.multiply(factor, by[j]));
    }
    row[pivot] = Arithmetic.ZERO;
  }
}
