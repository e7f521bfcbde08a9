package org.fliess.simulation.internal.rewrite;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/**
 * A formula as a number plus multiples of nodes that are not themselves sums or multiples. In this
 * form equal terms cancel, however they were bracketed.
 *
 * @param terms the factor of each node, which is never zero
 */
public record Sum(SortedMap<Integer, Double> terms, double number) {
  /** Two numbers that differ by this share of their size differ by rounding alone. */
  private static final double ROUNDING = 0x1p-50;

  public static Sum of(Folding folding, int root) {
    // A node comes after its arguments, so the last that is open has all of its factor.
    TreeMap<Integer, Double> open = new TreeMap<>(Map.of(root, 1.0));
    SortedMap<Integer, Double> terms = new TreeMap<>();
    double number = 0;
    for (Map.Entry<Integer, Double> last; (last = open.pollLastEntry()) != null; ) {
      Tape.Node node = folding.tape.get(last.getKey());
      double factor = last.getValue();
      Op op = node.op();
      if (op == Op.NUMBER) {
        number += factor * folding.value(last.getKey());
      } else if (op == Op.ADD || op == Op.SUBTRACT) {
        add(open, node.a(), factor);
        add(open, node.b(), op == Op.ADD ? factor : -factor);
      } else if (op == Op.NEGATE) {
        add(open, node.a(), -factor);
      } else if (op == Op.MULTIPLY && folding.isNumber(node.a())) {
        add(open, node.b(), factor * folding.value(node.a()));
      } else if (op == Op.MULTIPLY && folding.isNumber(node.b())) {
        add(open, node.a(), factor * folding.value(node.b()));
      } else if (op == Op.DIVIDE && Math.abs(folding.value(node.b())) > 0) {
        add(open, node.a(), factor / folding.value(node.b()));
      } else {
        terms.put(last.getKey(), factor);
      }
    }
    return new Sum(terms, number);
  }

  /** The node of a − b, without the terms that they share. */
  public static int difference(Folding folding, int a, int b, Span span) {
    int plain = folding.apply(Op.SUBTRACT, a, b, span);
    if (folding.isNumber(plain)) {
      return plain;
    }
    Sum sum = of(folding, plain);
    return sum.isFinite() ? sum.write(folding, span) : plain;
  }

  /** a + b, which is zero if only rounding is left. */
  static double cancelling(double a, double b) {
    return Math.abs(a + b) < ROUNDING * Math.abs(a) ? 0 : a + b;
  }

  /** Whether no factor has overflowed. */
  public boolean isFinite() {
    return Double.isFinite(number) && terms.values().stream().allMatch(Double::isFinite);
  }

  /** This plus a multiple of another. */
  Sum plus(double factor, Sum other) {
    SortedMap<Integer, Double> all = new TreeMap<>(terms);
    other.terms.forEach((node, own) -> all.merge(node, factor * own, Sum::cancelling));
    all.values().removeIf(own -> own == 0);
    return new Sum(all, cancelling(number, factor * other.number));
  }

  /** The multiple of another sum that has the same last moving term as this; NaN if none has. */
  double ratioTo(Sum other, Tape tape) {
    List<Integer> moving = other.moving(tape);
    int last = moving.isEmpty() ? -1 : moving.get(moving.size() - 1);
    return terms.getOrDefault(last, Double.NaN) / other.terms.getOrDefault(last, Double.NaN);
  }

  /** The terms that are not constant. */
  public List<Integer> moving(Tape tape) {
    return terms.keySet().stream().filter(node -> !tape.get(node).isConstant()).toList();
  }

  public int write(Folding folding, Span span) {
    int sum = folding.number(number, span);
    for (Map.Entry<Integer, Double> term : terms.entrySet()) {
      int factor = folding.number(Math.abs(term.getValue()), span);
      int product = folding.apply(Op.MULTIPLY, factor, term.getKey(), span);
      sum = folding.apply(term.getValue() < 0 ? Op.SUBTRACT : Op.ADD, sum, product, span);
    }
    return sum;
  }

  private static void add(Map<Integer, Double> terms, int node, double factor) {
    terms.merge(node, factor, Double::sum);
    terms.remove(node, 0.0);
    terms.remove(node, -0.0);
  }
}
