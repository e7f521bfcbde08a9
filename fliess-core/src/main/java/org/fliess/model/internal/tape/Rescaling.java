package org.fliess.model.internal.tape;

import java.util.Arrays;

/**
 * Rewrites formulas so that a huge exponential does not overflow on its way to a moderate result,
 * as in 1/(1 + exp(800)) or log(1 + exp(800)). Each value is carried as m·exp(s). The scale s is
 * made of {@link Op#EXCESS} nodes, so it is a constant to Taylor arithmetic.
 */
public final class Rescaling {
  private static final int NONE = -1;

  private record Scaled(int mantissa, int scale) {}

  /** The rewritten formulas. */
  public final Tape tape = new Tape();

  private final Scaled[] nodes;
  private final Tape source;

  public Rescaling(Tape source) {
    this.source = source;
    nodes = new Scaled[source.size()];
    for (int i = 0; i < nodes.length; i++) {
      Tape.Node node = source.get(i);
      nodes[i] =
          node.op().isLeaf()
              ? new Scaled(tape.copy(node, 0, 0, 0), NONE)
              : apply(node, nodes[node.a()], nodes[node.b()], nodes[node.c()]);
    }
  }

  /** The value of a constant node in which an exponential may overflow. */
  public static double value(Tape source, int node) {
    Rescaling safe = new Rescaling(source);
    int root = safe.of(node)[0];
    return safe.tape.constants()[root];
  }

  /** The new node for each of these in the source. A negative one stays as it is. */
  public int[] of(int... roots) {
    return Arrays.stream(roots)
        .map(i -> i < 0 ? i : plain(new Formulas(tape, source.get(i).span()), nodes[i]))
        .toArray();
  }

  private Scaled apply(Tape.Node node, Scaled a, Scaled b, Scaled c) {
    Formulas w = new Formulas(tape, node.span());
    Op op = node.op();
    Tape.Node base = source.get(node.a());
    boolean fixedPower = op == Op.POWER && source.get(node.b()).isConstant();
    if (op == Op.EXP || op == Op.EXPM1 || op == Op.COSH || op == Op.SINH) {
      int x = plain(w, a);
      Scaled rising = exp(w, x);
      if (op == Op.EXP || op == Op.EXPM1) {
        return op == Op.EXP ? rising : sum(w, Op.SUBTRACT, rising, new Scaled(w.number(1), NONE));
      }
      Scaled twice =
          sum(w, op == Op.COSH ? Op.ADD : Op.SUBTRACT, rising, exp(w, w.op(Op.NEGATE, x)));
      return new Scaled(w.op(Op.DIVIDE, twice.mantissa, w.number(2)), twice.scale);
    } else if (op == Op.POWER && !fixedPower && base.number().signum() > 0 && base.op().isLeaf()) {
      return exp(w, w.op(Op.MULTIPLY, plain(w, b), w.op(Op.LOG, a.mantissa)));
    } else if (a.scale == NONE && b.scale == NONE && c.scale == NONE) {
      return new Scaled(tape.copy(node, a.mantissa, b.mantissa, c.mantissa), NONE);
    } else if (fixedPower || op == Op.SQRT) {
      int exponent = fixedPower ? plain(w, b) : w.reciprocal(w.number(2));
      return new Scaled(w.op(op, a.mantissa, exponent), w.op(Op.MULTIPLY, scale(w, a), exponent));
    }
    return switch (op) {
      case ADD, SUBTRACT -> sum(w, op, a, b);
      case NEGATE -> new Scaled(w.op(op, a.mantissa), a.scale);
      case MULTIPLY, DIVIDE ->
          new Scaled(
              w.op(op, a.mantissa, b.mantissa),
              w.op(op == Op.MULTIPLY ? Op.ADD : Op.SUBTRACT, scale(w, a), scale(w, b)));
      case LOG, LOG1P -> {
        Scaled x = op == Op.LOG ? a : sum(w, Op.ADD, a, new Scaled(w.number(1), NONE));
        yield new Scaled(w.op(Op.ADD, w.op(Op.LOG, x.mantissa), x.scale), NONE);
      }
      default -> new Scaled(tape.copy(node, plain(w, a), plain(w, b), plain(w, c)), NONE);
    };
  }

  private static Scaled exp(Formulas w, int x) {
    int scale = w.op(Op.EXCESS, x);
    return new Scaled(w.op(Op.EXP, w.op(Op.SUBTRACT, x, scale)), scale);
  }

  /** The sum takes the scale of b, unless that of a is far greater. */
  private static Scaled sum(Formulas w, Op op, Scaled a, Scaled b) {
    int lead = w.op(Op.SUBTRACT, scale(w, a), scale(w, b));
    int excess = w.op(Op.EXCESS, lead);
    int first = plain(w, new Scaled(a.mantissa, w.op(Op.SUBTRACT, lead, excess)));
    int second = plain(w, new Scaled(b.mantissa, w.op(Op.NEGATE, excess)));
    return new Scaled(w.op(op, first, second), w.op(Op.ADD, scale(w, b), excess));
  }

  private static int scale(Formulas w, Scaled x) {
    return x.scale == NONE ? w.number(0) : x.scale;
  }

  private static int plain(Formulas w, Scaled x) {
    return x.scale == NONE ? x.mantissa : w.op(Op.MULTIPLY, x.mantissa, w.op(Op.EXP, x.scale));
  }
}
