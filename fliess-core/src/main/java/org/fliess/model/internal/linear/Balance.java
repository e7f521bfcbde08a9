package org.fliess.model.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.fliess.internal.numeric.Dependence;
import org.fliess.internal.numeric.SparseRow;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;

/**
 * The formulas that are zero at an equilibrium: a rate for each state, and then any targets. Their
 * unknowns are the states, and with targets the inputs too.
 */
final class Balance {
  /** A rate this far below the terms that make it is zero. */
  private static final double BALANCED = 1e-12;

  /** How far from the start a total is tested, beside each unknown's size. */
  private static final double[] PROBES = {1e-3, -1e-3, 0.3, -0.3, 3, -3};

  final int size;
  final int states;
  final double[] start;

  /** The nodes evaluated so far. */
  double work;

  private final SymbolicModel model;
  private final int[] rows;
  private final double[] input;

  /** The nodes that cannot pass through zero without a formula losing its value. */
  private final int[] divisors;

  private final int[] tangents;

  Balance(SymbolicModel model, int[] rows, double[] input) {
    this.model = model;
    this.rows = rows;
    this.input = input;
    size = rows.length;
    states = model.rates.length;
    start = Arrays.copyOf(model.start(), size);
    System.arraycopy(input, 0, start, states, size - states);
    divisors = divisors();
    tangents =
        IntStream.range(0, model.tape.size())
            .filter(i -> model.tape.get(i).op() == Op.TAN || model.tape.get(i).op() == Op.COT)
            .toArray();
  }

  double[] state(double[] x) {
    return Arrays.copyOf(x, states);
  }

  double[] input(double[] x) {
    return size == states ? input : Arrays.copyOfRange(x, states, size);
  }

  SymbolicModel.Point at(double[] x) {
    work += model.tape.size();
    return model.at(model.startTime, state(x), input(x));
  }

  double[] values(SymbolicModel.Point point) {
    return point.of(rows);
  }

  List<SparseRow> jacobian(double[] x) {
    Slopes slopes = new Slopes(model, state(x), input(x));
    List<SparseRow> jacobian = new ArrayList<>();
    for (int row : rows) {
      jacobian.add(slopes.of(row, leaf -> model.column(leaf) < size ? model.column(leaf) : -1));
    }
    work += 10.0 * (model.tape.size() + jacobian.stream().mapToInt(SparseRow::size).sum());
    return jacobian;
  }

  boolean isAffine() {
    return model.nonlinearTerm(List.of(Op.STATE, Op.INPUT, Op.DELAYED), rows).isEmpty();
  }

  /** Whether every formula is zero, up to rounding. */
  boolean holds(double[] x) {
    SymbolicModel.Point point = at(x);
    List<SparseRow> jacobian = jacobian(x);
    for (int i = 0; i < size; i++) {
      double terms = point.sizes()[rows[i]];
      SparseRow row = jacobian.get(i);
      for (int k = 0; k < row.size(); k++) {
        double term = Math.abs(row.values()[k] * x[row.columns()[k]]);
        terms += Double.isFinite(term) ? term : 0;
      }
      double rate = Math.abs(point.values()[rows[i]]);
      // A rate that has underflowed, as exp(-z) does, is no balance.
      if (!(rate <= BALANCED * terms) || Double.isInfinite(rate) || (rate > 0 && rate < 1e-290)) {
        return false;
      }
    }
    return true;
  }

  /** Whether the formulas have values at the second point, and no divisor has changed its sign. */
  boolean joins(SymbolicModel.Point from, SymbolicModel.Point to) {
    double[] a = from.values();
    double[] b = to.values();
    int[] crossed =
        IntStream.concat(
                Arrays.stream(divisors).filter(i -> Math.signum(a[i]) * b[i] < 0),
                Arrays.stream(tangents).filter(i -> branch(i, a) != branch(i, b)))
            .toArray();
    if (crossed.length > 0) {
      boolean[] before = model.tape.taken(a, rows);
      boolean[] after = model.tape.taken(b, rows);
      if (Arrays.stream(crossed).anyMatch(i -> before[i] && after[i])) {
        return false;
      }
    }
    return Arrays.stream(rows).allMatch(row -> Double.isFinite(b[row]));
  }

  /**
   * The weighted sums of the states that the model conserves, each by a state whose rate follows
   * from the others'. Such a sum of the rates is 0 at the start, and at each of several points its
   * derivative is 0, or that of other totals: bodies without momentum keep their centre of mass.
   */
  Map<Integer, SparseRow> totals() {
    List<List<SparseRow>> jacobians = new ArrayList<>();
    Random random = new Random(1);
    for (double reach : PROBES) {
      double[] x = start.clone();
      Arrays.setAll(
          x, j -> x[j] + reach * (0.5 + random.nextDouble()) * (x[j] == 0 ? 1 : Math.abs(x[j])));
      jacobians.add(jacobian(x).subList(0, states));
    }
    jacobians.removeIf(jacobian -> !jacobian.stream().allMatch(SparseRow::isFinite));
    SymbolicModel.Point point = at(start);
    double[] rates = values(point);
    double[] terms = Arrays.stream(rows).mapToDouble(row -> point.sizes()[row]).toArray();
    Map<Integer, SparseRow> totals = new TreeMap<>();
    for (int before = -1; before < totals.size() && !jacobians.isEmpty(); ) {
      int known = totals.size();
      List<SparseRow> stacked = new ArrayList<>();
      totals
          .values()
          .forEach(
              total -> stacked.add(sideBySide(jacobians.stream().map(unused -> total).toList())));
      IntStream.range(0, states)
          .forEach(
              i ->
                  stacked.add(
                      sideBySide(jacobians.stream().map(jacobian -> jacobian.get(i)).toList())));
      Dependence.of(stacked, BALANCED)
          .tailMap(known)
          .forEach(
              (row, all) -> {
                SparseRow weights = all.moved(k -> k - known);
                if (cancels(weights, rates, terms)) {
                  totals.putIfAbsent(row - known, weights);
                }
              });
      before = known;
    }
    return totals;
  }

  private SparseRow sideBySide(List<SparseRow> parts) {
    return new SparseRow(
        IntStream.range(0, parts.size())
            .flatMap(k -> Arrays.stream(parts.get(k).columns()).map(j -> k * size + j))
            .toArray(),
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.values())).toArray());
  }

  /** Whether a weighted sum of values is zero, beside that of their sizes. */
  static boolean cancels(SparseRow weights, double[] values, double[] sizes) {
    double size = 0;
    for (int k = 0; k < weights.size(); k++) {
      size += Math.abs(weights.values()[k]) * sizes[weights.columns()[k]];
    }
    return Math.abs(weights.dot(values)) <= BALANCED * size;
  }

  /** Between which two of its poles a tangent or a cotangent is. */
  private double branch(int tangent, double[] values) {
    Tape.Node node = model.tape.get(tangent);
    return Math.floor(values[node.a()] / Math.PI + (node.op() == Op.TAN ? 0.5 : 0));
  }

  /** The factors of each divisor, since a square comes back from zero without changing its sign. */
  private int[] divisors() {
    boolean[] needed = model.tape.needed(rows);
    BitSet found = new BitSet();
    for (int i = needed.length - 1; i >= 0; i--) {
      Tape.Node node = model.tape.get(i);
      switch (needed[i] && !node.isConstant() ? node.op() : Op.NUMBER) {
        case DIVIDE -> found.set(node.b());
        case LOG, LOG2, LOG10 -> found.set(node.a());
        case POWER -> found.set(node.a(), found.get(node.a()) || model.folding.value(node.b()) < 0);
        default -> {}
      }
      if (found.get(i)) {
        switch (node.op()) {
          case MULTIPLY, DIVIDE, POWER, NEGATE, ABS, SQRT -> {
            found.set(node.a());
            found.set(node.b());
          }
          default -> {}
        }
      }
    }
    return found.stream().toArray();
  }
}
