package org.fliess.model.internal.tape;

import org.fliess.algebra.Real;

/** Writes formulas on a tape, and works out at once what plain numbers decide. */
public final class Folding {
  public final Tape tape;

  private final boolean rounds;
  private boolean overflowed;

  public Folding() {
    this(new Tape(), true);
  }

  private Folding(Tape tape, boolean rounds) {
    this.tape = tape;
    this.rounds = rounds;
  }

  /** Adds to a tape, and works out only what whole numbers decide, so that fractions stay exact. */
  public static Folding exact(Tape tape) {
    return new Folding(tape, false);
  }

  /** Whether some formula of plain numbers had no finite value. It was left as a formula. */
  public boolean overflowed() {
    return overflowed;
  }

  /** Whole numbers are exact, so that they are the nodes that other code writes for them. */
  public int number(double value, Span span) {
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    return tape.number(whole ? Real.of((long) value) : Real.inexact(value), span);
  }

  public boolean isNumber(int node) {
    return tape.get(node).op() == Op.NUMBER;
  }

  /** The value of a plain number; NaN for any other node. */
  public double value(int node) {
    return isNumber(node) ? tape.get(node).number().doubleValue() : Double.NaN;
  }

  /** Does here what a node of any tape does. A param becomes its formula. */
  public int copy(Tape.Node node, int a, int b, int c) {
    return switch (node.op()) {
      case NUMBER, PI -> {
        double value = node.op() == Op.PI ? Math.PI : node.number().doubleValue();
        overflowed |= Double.isInfinite(value);
        yield Double.isFinite(value) ? number(value, node.span()) : tape.copy(node, a, b, c);
      }
      case PARAM -> a;
      case BEGUN -> number(1, node.span());
      case IF -> isNumber(a) || b == c ? (value(a) == 0 ? c : b) : tape.copy(node, a, b, c);
      default ->
          node.op().isLeaf() ? tape.copy(node, a, b, c) : apply(node.op(), a, b, node.span());
    };
  }

  public int apply(Op op, int a, Span span) {
    return apply(op, a, a, span);
  }

  public int apply(Op op, int a, int second, Span span) {
    int b = op.isUnary() ? a : second;
    double x = value(a);
    double y = value(b);
    if (isNumber(a) && isNumber(b) && (rounds || isExact(op, x, y))) {
      double result = op.apply(x, y);
      overflowed |= !Double.isFinite(result);
      return Double.isFinite(result) ? number(result, span) : tape.apply(op, a, b, span);
    }
    boolean product = op == Op.MULTIPLY || op == Op.DIVIDE;
    boolean sum = op == Op.ADD || op == Op.SUBTRACT;
    if ((product && (x == 0 || y == 1)) || (sum && y == 0)) {
      return a;
    } else if ((op == Op.MULTIPLY && (y == 0 || x == 1)) || (op == Op.ADD && x == 0)) {
      return b;
    } else if (op == Op.SUBTRACT && (x == 0 || a == b)) {
      return a == b ? number(0, span) : apply(Op.NEGATE, b, span);
    } else if (op == Op.NEGATE && tape.get(a).op() == Op.NEGATE) {
      return tape.get(a).a();
    } else if (op == Op.POWER && y == 0) {
      return number(1, span);
    }
    return tape.apply(op, a, b, span);
  }

  private static boolean isExact(Op op, double x, double y) {
    boolean ring = op == Op.ADD || op == Op.SUBTRACT || op == Op.MULTIPLY || op == Op.NEGATE;
    return ring && x == (short) x && y == (short) y;
  }
}
