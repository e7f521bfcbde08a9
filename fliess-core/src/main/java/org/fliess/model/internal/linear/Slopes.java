package org.fliess.model.internal.linear;

import java.util.Collections;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.fliess.internal.numeric.SparseRow;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;

/**
 * The derivatives of formulas at a point, by the chain rule from each formula back to its leaves.
 * The work grows with the formulas, not with the number of states. For one thread.
 *
 * <p>A term that vanishes faster than the distance from the point has the derivative 0, even if a
 * part of it has none, as in v·sqrt(v² + w²) at rest. So each node has an order: the power of that
 * distance which bounds its change.
 */
public final class Slopes {
  /** A sum this far below its terms is zero. */
  private static final double ROUNDING = 1e-15;

  public final SymbolicModel.Point point;

  private final SymbolicModel model;
  private final double[] values;
  private final double[] orders;

  /** By node, the derivative of the formula by it, and what that would be if nothing cancelled. */
  private final double[] weights;

  private final double[] sizes;
  private final boolean[] waiting;
  private final Queue<Integer> queue = new PriorityQueue<>(Collections.reverseOrder());

  /** At the model's starting time, with each delayed value equal to the present one. */
  public Slopes(SymbolicModel model, double[] z, double[] u) {
    this.model = model;
    model.addFunctionSlopes();
    point = model.at(model.startTime, z, u);
    values = point.values();
    orders = new double[values.length];
    weights = new double[values.length];
    sizes = new double[values.length];
    waiting = new boolean[values.length];
    for (int i = 0; i < values.length; i++) {
      orders[i] = order(i);
    }
  }

  /**
   * The derivatives of a formula. A switch is differentiated on the side on which it stands.
   *
   * @param column gives a leaf's column, or −1 to hold it fixed
   */
  public SparseRow of(int root, ToIntFunction<Tape.Node> column) {
    TreeMap<Integer, Double> row = new TreeMap<>();
    add(root, 1, 1);
    while (!queue.isEmpty()) {
      int i = queue.remove();
      Tape.Node node = model.tape.get(i);
      if (!node.op().isLeaf()) {
        passOn(i, node);
      } else if (column.applyAsInt(node) >= 0
          && weights[i] != 0
          && !(Math.abs(weights[i]) < ROUNDING * sizes[i])) {
        row.merge(column.applyAsInt(node), weights[i], Double::sum);
      }
      weights[i] = 0;
      sizes[i] = 0;
      waiting[i] = false;
    }
    return SparseRow.of(row);
  }

  private void passOn(int i, Tape.Node node) {
    double a = values[node.a()];
    double b = values[node.b()];
    switch (node.op()) {
      case ADD -> pass(i, node, 1, 1);
      case SUBTRACT -> pass(i, node, 1, -1);
      case NEGATE -> pass(i, node.a(), -1);
      case MULTIPLY -> {
        boolean slight = orders[node.a()] + orders[node.b()] > 1;
        if (!(slight && b == 0)) {
          passFactor(i, node.a(), node.b());
        }
        if (!(slight && a == 0)) {
          passFactor(i, node.b(), node.a());
        }
      }
      case DIVIDE -> pass(i, node, 1 / b, -values[i] / b);
      case POWER -> pass(i, node, b * Math.pow(a, b - 1), a == 0 ? 0 : values[i] * Math.log(a));
      case ATAN2 -> pass(i, node, b / (a * a + b * b), -a / (a * a + b * b));
      case MIN -> pass(i, a <= b ? node.a() : node.b(), 1);
      case MAX -> pass(i, a >= b ? node.a() : node.b(), 1);
      case MOD -> pass(i, node, 1, -Math.floor(a / b));
      case IF -> pass(i, a == 0 ? node.c() : node.b(), 1);
      case ABS -> pass(i, node.a(), Math.signum(a));
      default -> pass(i, node.a(), slope(i));
    }
  }

  private void pass(int from, Tape.Node node, double byFirst, double bySecond) {
    pass(from, node.a(), byFirst);
    pass(from, node.b(), bySecond);
  }

  private void pass(int from, int to, double slope) {
    add(to, weights[from] * slope, sizes[from] * Math.abs(slope));
  }

  private void passFactor(int from, int to, int factor) {
    add(to, weights[from] * values[factor], sizes[from] * point.sizes()[factor]);
  }

  private void add(int to, double weight, double size) {
    // An infinite slope makes even a slight change count.
    if (orders[to] <= 1 || (!Double.isFinite(weight) && Double.isFinite(orders[to]))) {
      weights[to] += weight;
      sizes[to] += size;
      if (!waiting[to]) {
        waiting[to] = true;
        queue.add(to);
      }
    }
  }

  private double slope(int function) {
    int node = model.functionSlope(function);
    return node == Derivatives.ZERO ? 0 : values[node];
  }

  private double order(int i) {
    Tape.Node node = model.tape.get(i);
    if (node.isConstant() || node.op() == Op.TIME) {
      return Double.POSITIVE_INFINITY;
    } else if (node.op().isLeaf()) {
      return 1;
    }
    double a = values[node.a()];
    double b = values[node.b()];
    double first = orders[node.a()];
    double second = orders[node.b()];
    return switch (node.op()) {
      case MULTIPLY -> Math.min(a == 0 ? first + second : second, b == 0 ? first + second : first);
      case DIVIDE -> a == 0 ? first : Math.min(first, second);
      case POWER -> a == 0 && b > 0 ? first * b : Math.min(first, second);
      case CBRT -> a == 0 ? first / 3 : first;
      case MIN, MAX -> a == b ? Math.min(first, second) : values[i] == a ? first : second;
      case IF -> orders[a == 0 ? node.c() : node.b()];
      case STEP, SIGN, FLOOR, CEIL -> Double.POSITIVE_INFINITY;
      default ->
          node.op().isUnary() && Double.isInfinite(slope(i)) ? first / 2 : Math.min(first, second);
    };
  }
}
