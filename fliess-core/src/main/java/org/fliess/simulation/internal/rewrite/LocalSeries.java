package org.fliess.simulation.internal.rewrite;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.fliess.model.internal.taylor.TaylorProgram;

/**
 * The power series of formulas in one of their parts, x, with constant formulas as coefficients.
 */
final class LocalSeries {
  /** A formula that is nested more deeply is not looked into. */
  private static final int DEEPEST = 24;

  private final Folding folding;
  private final Tape tape;
  private final Sum variable;
  private final Span span;

  /** By node, the coefficients that are known. A line a + b x has both from the start. */
  private final Map<Integer, List<Integer>> known = new HashMap<>();

  private final Set<Integer> lines = new HashSet<>();
  private final Map<Integer, Boolean> covered = new HashMap<>();
  private boolean singular;

  LocalSeries(Folding folding, int variable) {
    this.folding = folding;
    tape = folding.tape;
    this.variable = Sum.of(folding, variable);
    span = tape.get(variable).span();
  }

  /** Whether some coefficient so far had no finite value, as those of sqrt(x) have not. */
  boolean isSingular() {
    return singular;
  }

  /** Whether a node is a smooth function of x and of constants alone. */
  boolean covers(int node) {
    return covers(node, DEEPEST);
  }

  /** For a node that is covered. */
  boolean isPolynomial(int index) {
    Tape.Node node = tape.get(index);
    return lines.contains(index)
        || switch (node.op()) {
          case ADD, SUBTRACT, NEGATE, MULTIPLY -> isPolynomial(node.a()) && isPolynomial(node.b());
          case DIVIDE -> tape.get(node.b()).isConstant() && isPolynomial(node.a());
          case POWER -> isNatural(node) && isPolynomial(node.a());
          default -> false;
        };
  }

  /** That of x^k in a node that is covered. */
  int coefficient(int node, int k) {
    if (isLine(node) && k > 1) {
      return number(0);
    }
    List<Integer> row = known.computeIfAbsent(node, unused -> new ArrayList<>());
    while (row.size() <= k) {
      row.add(next(node, row.size()));
    }
    return row.get(k);
  }

  private boolean covers(int index, int depth) {
    Boolean answer = covered.get(index);
    if (answer == null) {
      Tape.Node node = tape.get(index);
      answer =
          isLine(index)
              || (depth > 0
                  && !node.op().isLeaf()
                  && !node.op().switches()
                  && covers(node.a(), depth - 1)
                  && covers(node.b(), depth - 1));
      covered.put(index, answer);
    }
    return answer;
  }

  private boolean isLine(int node) {
    if (known.containsKey(node)) {
      return lines.contains(node);
    } else if (tape.get(node).isConstant()) {
      known.put(node, List.of(node, number(0)));
      return lines.add(node);
    }
    Sum sum = Sum.of(folding, node);
    double slope = sum.ratioTo(variable, tape);
    Sum rest = sum.plus(-slope, variable);
    if (rest.isFinite() && rest.moving(tape).isEmpty()) {
      known.put(node, List.of(rest.write(folding, span), number(slope)));
      return lines.add(node);
    }
    return false;
  }

  private int next(int index, int k) {
    Tape.Node node = tape.get(index);
    int a = node.a();
    int b = node.b();
    Op op = node.op();
    if (op == Op.POWER && isNatural(node)) {
      int power =
          TaylorProgram.power(
              a,
              (int) folding.value(b),
              number(1),
              (x, y) -> folding.apply(Op.MULTIPLY, x, y, span));
      return coefficient(power, k);
    } else if (op == Op.POWER && !tape.get(b).isConstant()) {
      return coefficient(apply(Op.EXP, apply(Op.MULTIPLY, b, apply(Op.LOG, a, a)), b), k);
    } else if (k == 0 || op == Op.ADD || op == Op.SUBTRACT || op == Op.NEGATE) {
      return apply(op, coefficient(a, k), coefficient(b, k));
    } else if (op == Op.MULTIPLY) {
      return convolve(a, b, 0, k, false);
    } else if (op == Op.DIVIDE) {
      return apply(
          Op.DIVIDE,
          apply(Op.SUBTRACT, coefficient(a, k), convolve(b, index, 1, k, false)),
          coefficient(b, 0));
    }
    return apply(
        Op.DIVIDE, convolve(a, Derivatives.ofFunction(tape, index), 1, k, true), number(k));
  }

  /** Σ a_j b_(k−j) over j from the first to k, with each term times j if it is weighted. */
  private int convolve(int a, int b, int first, int k, boolean weighted) {
    int sum = number(0);
    for (int j = first; j <= k; j++) {
      int term = apply(Op.MULTIPLY, coefficient(a, j), coefficient(b, k - j));
      sum = apply(Op.ADD, sum, apply(Op.MULTIPLY, number(weighted ? j : 1), term));
    }
    return sum;
  }

  private boolean isNatural(Tape.Node power) {
    return Product.isProduct(folding, power) && folding.value(power.b()) > 0;
  }

  private int apply(Op op, int a, int b) {
    boolean numbers = folding.isNumber(a) && (op.isUnary() || folding.isNumber(b));
    boolean sum = op == Op.ADD || op == Op.SUBTRACT;
    if (sum && Sum.cancelling(folding.value(a), (op == Op.ADD ? 1 : -1) * folding.value(b)) == 0) {
      return number(0);
    }
    int result = folding.apply(op, a, b, span);
    singular |=
        (numbers && !folding.isNumber(result)) || (op == Op.DIVIDE && folding.value(b) == 0);
    return result;
  }

  private int number(double value) {
    return folding.number(value, span);
  }
}
