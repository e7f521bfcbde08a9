package org.fliess.model.internal.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.model.internal.rank.Arithmetic.Scalar;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;

/**
 * The motion from a point under a general input, as power series in the time, with their
 * derivatives by some of the free values and initial states. Order k costs k operations for each
 * product and each of those columns, and is worked out when first asked for. For one thread.
 */
final class Flow {
  /** The memory of one number, in doubles, with room for the series to grow. */
  private static final int NUMBER_SIZE = 8;

  final int columns;

  private final Point point;
  private final SmoothModel model;
  private final Arithmetic f;

  /** The first column. They count the free values, and then the states. */
  private final int firstColumn;

  /** The nodes to work out, with the constants first. */
  private final int[] nodes;

  /** Those that need derivatives: all but the inputs' gains and the functions' slopes. */
  private final boolean[] varied;

  /** For a function φ(a), the node φ'(a); none if a is a plain constant. */
  private final Map<Integer, Integer> slopes = new HashMap<>();

  private final Map<Integer, Scalar> divisors = new HashMap<>();

  /** By node, and then 0 for the series itself or 1 + a column. A constant has one term. */
  private final Scalar[][][] series;

  /** By input, state and order: the gains, carried back to the start. */
  private final Scalar[][][] carried;

  private int orders;
  private int carriedOrders;

  Flow(Point point, int firstColumn, int columns) {
    this.point = point;
    this.firstColumn = firstColumn;
    this.columns = columns;
    model = point.model;
    f = point.arithmetic;
    Tape tape = model.tape;
    List<Integer> roots = new ArrayList<>();
    Stream.of(model.states, model.initial, model.rates, model.outputs)
        .flatMapToInt(IntStream::of)
        .forEach(roots::add);
    boolean[] own = tape.needed(roots);
    Stream.of(model.gains).flatMapToInt(IntStream::of).filter(i -> i >= 0).forEach(roots::add);
    int[] all = withSlopes(roots);
    varied = Arrays.copyOf(own, tape.size());
    nodes =
        IntStream.concat(
                IntStream.of(all).filter(this::isConstant),
                IntStream.of(all).filter(i -> !isConstant(i)))
            .toArray();
    Limit.VALUES.check(
        (double) NUMBER_SIZE * nodes.length * columns * columns,
        "the ranks of this model",
        "Use fewer states or free values.");
    series = new Scalar[tape.size()][][];
    for (int i : nodes) {
      series[i] = new Scalar[varied[i] ? 1 + columns : 1][1];
      series[i][0][0] = point.value(i);
    }
    carried = new Scalar[model.gains.length][model.rates.length][0];
  }

  /** Whether only the four operations are used, so that {@link Residues} are exact. */
  boolean isRational() {
    return IntStream.of(nodes).noneMatch(i -> SmoothModel.isFunction(model.tape.get(i).op()));
  }

  /** For each output, the derivatives of its coefficient of t^k. */
  List<Scalar[]> outputs(int k) {
    reach(k);
    List<Scalar[]> rows = new ArrayList<>();
    for (int output : model.outputs) {
      rows.add(
          IntStream.rangeClosed(1, columns)
              .mapToObj(c -> at(series[output][c], k))
              .toArray(Scalar[]::new));
    }
    return rows;
  }

  /**
   * For each input, the coefficient of t^k in Φ(t)⁻¹ ∂f/∂u, where Φ is the state's derivative by
   * its start. It is a sum of brackets of length up to k + 1. The columns must be the states.
   */
  List<Scalar[]> directions(int k) {
    reach(k);
    for (; carriedOrders <= k; carriedOrders++) {
      for (int input = 0; input < carried.length; input++) {
        carry(model.gains[input], carried[input], carriedOrders);
      }
    }
    return Stream.of(carried)
        .map(w -> Stream.of(w).map(state -> state[k]).toArray(Scalar[]::new))
        .toList();
  }

  /** Solves Φ w = g at one order. Φ starts as the identity, and its rate is at hand. */
  private void carry(int[] gain, Scalar[][] w, int k) {
    Scalar[] next = new Scalar[columns];
    for (int i = 0; i < columns; i++) {
      next[i] = gain[i] == Derivatives.ZERO ? Arithmetic.ZERO : at(series[gain[i]][0], k);
      for (int j = 0; j < columns; j++) {
        next[i] = f.subtract(next[i], convolve(series[model.states[i]][1 + j], w[j], 1, k));
      }
    }
    for (int i = 0; i < columns; i++) {
      w[i] = Arrays.copyOf(w[i], k + 1);
      w[i][k] = next[i];
    }
  }

  /** The nodes under the roots and under the slopes of their functions, in order. */
  private int[] withSlopes(List<Integer> roots) {
    Tape tape = model.tape;
    while (true) {
      int known = roots.size();
      int[] all = tape.under(roots, any -> true);
      BitSet varying = new BitSet();
      for (int i : all) {
        Tape.Node node = tape.get(i);
        boolean leaf = node.op().isLeaf();
        varying.set(
            i,
            !node.isConstant()
                || node.op() == Op.VARYING
                || (!leaf && (varying.get(node.a()) || varying.get(node.b()))));
        if (varying.get(i) && SmoothModel.isFunction(node.op()) && !slopes.containsKey(i)) {
          int slope = Derivatives.ofFunction(tape, i);
          slopes.put(i, slope);
          roots.add(slope);
        }
      }
      if (roots.size() == known) {
        return all;
      }
    }
  }

  private boolean isConstant(int node) {
    return model.tape.get(node).isConstant();
  }

  /**
   * A function's slope may stand after it, so all values of an order come before its derivatives.
   */
  private void reach(int order) {
    for (; orders <= order; orders++) {
      int k = orders;
      Scalar integral = f.of(Real.of(1, Math.max(k, 1)));
      for (int c = k == 0 ? 1 : 0; c <= columns; c++) {
        for (int i : nodes) {
          if (c < series[i].length && (k == 0 || !isConstant(i))) {
            if (k == series[i][c].length) {
              series[i][c] = Arrays.copyOf(series[i][c], 2 * k);
            }
            series[i][c][k] = coefficient(i, c, k, integral);
          }
        }
      }
    }
  }

  /** The term of order k in a node's series, for c = 0, or else in its derivative by a column. */
  private Scalar coefficient(int i, int c, int k, Scalar integral) {
    Tape.Node node = model.tape.get(i);
    if (node.op().isLeaf()) {
      return leaf(node, c, k, integral);
    }
    Scalar[][] a = series[node.a()];
    Scalar[][] b = series[node.b()];
    return switch (node.op()) {
      case ADD -> f.add(at(a[c], k), at(b[c], k));
      case SUBTRACT -> f.subtract(at(a[c], k), at(b[c], k));
      case NEGATE -> f.negate(at(a[c], k));
      case MULTIPLY ->
          f.add(convolve(a[c], b[0], 0, k), c == 0 ? Arithmetic.ZERO : convolve(a[0], b[c], 0, k));
      case DIVIDE -> {
        Scalar top = f.subtract(at(a[c], k), convolve(b[0], series[i][c], 1, k));
        top = c == 0 ? top : f.subtract(top, convolve(b[c], series[i][0], 0, k));
        yield f.multiply(top, divisors.computeIfAbsent(node.b(), key -> f.inverse(b[0][0])));
      }
      default -> {
        Integer slope = slopes.get(i);
        if (slope == null || c > 0) {
          yield slope == null ? Arithmetic.ZERO : convolve(a[c], series[slope][0], 0, k);
        }
        Scalar[] rate = new Scalar[k + 1];
        Arrays.setAll(rate, j -> f.multiply(f.of(j), a[0][j]));
        yield f.multiply(integral, convolve(rate, series[slope][0], 1, k));
      }
    };
  }

  private Scalar leaf(Tape.Node node, int c, int k, Scalar integral) {
    int index = node.a();
    int column = firstColumn + c - 1;
    if (node.op() == Op.STATE && k > 0) {
      return f.multiply(integral, at(series[model.rates[index]][c], k - 1));
    } else if (node.op() == Op.STATE) {
      Scalar own = column == model.free.length + index ? f.of(1) : Arithmetic.ZERO;
      return f.add(own, series[model.initial[index]][c][0]);
    } else if (node.op() == Op.INPUT && c == 0) {
      return point.input(index, k);
    }
    return node.op() == Op.VARYING && column == index ? f.of(1) : Arithmetic.ZERO;
  }

  private Scalar convolve(Scalar[] a, Scalar[] b, int first, int k) {
    return f.convolve(a, b, Math.max(first, k - b.length + 1), Math.min(k, a.length - 1), k);
  }

  private static Scalar at(Scalar[] terms, int k) {
    return k < terms.length ? terms[k] : Arithmetic.ZERO;
  }
}
