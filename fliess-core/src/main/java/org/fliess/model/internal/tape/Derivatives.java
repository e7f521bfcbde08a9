package org.fliess.model.internal.tape;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.fliess.algebra.Real;

/** Derivatives of formulas, as further nodes of their tape. */
public final class Derivatives {
  /** In place of a node: identically zero. */
  public static final int ZERO = -1;

  private Derivatives() {}

  /**
   * The derivative of each needed node in one direction. A switch is differentiated on the side on
   * which it stands.
   *
   * @param seeds gives the derivative of a leaf or a param, by its node. A param that is given
   *     {@link #ZERO} follows its formula.
   */
  public static int[] along(Tape tape, boolean[] needed, IntUnaryOperator seeds) {
    int[] slopes = new int[needed.length];
    for (int i = 0; i < slopes.length; i++) {
      Tape.Node node = tape.get(i);
      if (!needed[i] || node.op() == Op.NUMBER || node.op() == Op.PI) {
        slopes[i] = ZERO;
      } else if (node.op().isLeaf() || node.op() == Op.PARAM) {
        int seed = seeds.applyAsInt(i);
        slopes[i] = seed == ZERO && node.op() == Op.PARAM ? slopes[node.a()] : seed;
      } else {
        int da = slopes[node.a()];
        int db = slopes[node.b()];
        int dc = slopes[node.c()];
        slopes[i] = da == ZERO && db == ZERO && dc == ZERO ? ZERO : chainRule(tape, i, da, db, dc);
      }
    }
    return slopes;
  }

  /**
   * The same for some moving nodes in order, in a time that does not grow with the tape. Any other
   * node has the derivative {@link #ZERO}.
   */
  public static IntUnaryOperator along(Tape tape, int[] nodes, IntUnaryOperator seeds) {
    Map<Integer, Integer> slopes = new HashMap<>();
    IntUnaryOperator of = node -> slopes.getOrDefault(node, ZERO);
    for (int i : nodes) {
      Tape.Node node = tape.get(i);
      int da = of.applyAsInt(node.a());
      int db = of.applyAsInt(node.b());
      int dc = of.applyAsInt(node.c());
      if (node.op().isLeaf()) {
        slopes.put(i, seeds.applyAsInt(i));
      } else if (da != ZERO || db != ZERO || dc != ZERO) {
        slopes.put(i, chainRule(tape, i, da, db, dc));
      }
    }
    return of;
  }

  private static int chainRule(Tape tape, int f, int da, int db, int dc) {
    Tape.Node node = tape.get(f);
    Formulas w = new Formulas(tape, node.span());
    int a = node.a();
    int b = node.b();
    return switch (node.op()) {
      case ADD, SUBTRACT -> sum(w, node.op(), da, db);
      case NEGATE -> w.op(Op.NEGATE, da);
      case MULTIPLY -> sum(w, Op.ADD, times(w, b, da), times(w, a, db));
      case DIVIDE -> w.op(Op.DIVIDE, sum(w, Op.SUBTRACT, da, times(w, f, db)), b);
      case POWER -> {
        if (isNumber(tape, a, 0) || isNumber(tape, b, 0)) {
          yield ZERO;
        }
        // Not b f / a, which has no value at a = 0.
        int lower = w.op(Op.POWER, a, w.op(Op.SUBTRACT, b, w.number(1)));
        int byExponent = w.op(Op.MULTIPLY, f, w.op(Op.LOG, a));
        yield sum(w, Op.ADD, times(w, w.op(Op.MULTIPLY, b, lower), da), times(w, byExponent, db));
      }
      case ATAN2 -> {
        int top = sum(w, Op.SUBTRACT, times(w, b, da), times(w, a, db));
        yield w.op(Op.DIVIDE, top, w.op(Op.ADD, w.square(a), w.square(b)));
      }
      case MIN, MAX -> {
        int lead = node.op() == Op.MAX ? w.op(Op.SUBTRACT, a, b) : w.op(Op.SUBTRACT, b, a);
        int first = w.op(Op.STEP, lead, w.number(1));
        yield sum(
            w, Op.ADD, times(w, first, da), times(w, w.op(Op.SUBTRACT, w.number(1), first), db));
      }
      case MOD -> sum(w, Op.SUBTRACT, da, times(w, w.op(Op.FLOOR, w.op(Op.DIVIDE, a, b)), db));
      case IF ->
          db == dc
              ? db
              : tape.apply(
                  Op.IF,
                  a,
                  db == ZERO ? w.number(0) : db,
                  dc == ZERO ? w.number(0) : dc,
                  node.span());
      case ABS -> times(w, w.op(Op.SIGN, a), da);
      case STEP, SIGN, FLOOR, CEIL, EXCESS, INTERVAL, BEGUN -> ZERO;
      default -> times(w, ofFunction(tape, f), da);
    };
  }

  private static int sum(Formulas w, Op op, int da, int db) {
    if (da == ZERO && db != ZERO) {
      return op == Op.ADD ? db : w.op(Op.NEGATE, db);
    }
    return db == ZERO ? da : w.op(op, da, db);
  }

  private static int times(Formulas w, int factor, int slope) {
    if (slope == ZERO || isNumber(w.tape(), slope, 1)) {
      return slope == ZERO ? ZERO : factor;
    }
    return w.op(Op.MULTIPLY, factor, slope);
  }

  private static boolean isNumber(Tape tape, int node, double value) {
    return tape.get(node).op() == Op.NUMBER && tape.get(node).number().doubleValue() == value;
  }

  /** φ'(a) for the node f = φ(a). For a power, it is the derivative by the base. */
  public static int ofFunction(Tape tape, int f) {
    Tape.Node node = tape.get(f);
    Formulas w = new Formulas(tape, node.span());
    int a = node.a();
    int one = w.number(1);
    return switch (node.op()) {
      case EXP -> f;
      case EXPM1 -> w.op(Op.EXP, a);
      case LOG -> w.reciprocal(a);
      case LOG1P -> w.reciprocal(w.op(Op.ADD, one, a));
      case LOG2 -> w.reciprocal(w.op(Op.MULTIPLY, a, w.op(Op.LOG, w.number(2))));
      case LOG10 -> w.reciprocal(w.op(Op.MULTIPLY, a, w.op(Op.LOG, w.number(10))));
      case SQRT -> w.reciprocal(w.op(Op.ADD, f, f));
      case CBRT -> w.op(Op.DIVIDE, w.op(Op.DIVIDE, f, a), w.number(3));
      case POWER -> w.op(Op.MULTIPLY, node.b(), w.op(Op.DIVIDE, f, a));
      case SIN -> w.op(Op.COS, a);
      case COS -> w.op(Op.NEGATE, w.op(Op.SIN, a));
      case TAN -> w.op(Op.ADD, one, w.square(f));
      case COT -> w.op(Op.SUBTRACT, w.number(-1), w.square(f));
      case ASIN -> w.reciprocal(w.op(Op.SQRT, w.op(Op.SUBTRACT, one, w.square(a))));
      case ACOS -> w.op(Op.NEGATE, ofFunction(tape, w.op(Op.ASIN, a)));
      case ATAN -> w.reciprocal(w.op(Op.ADD, one, w.square(a)));
      case SINH -> w.op(Op.COSH, a);
      case COSH -> w.op(Op.SINH, a);
      case TANH -> w.op(Op.SUBTRACT, one, w.square(f));
      case ASINH -> w.reciprocal(w.op(Op.SQRT, w.op(Op.ADD, w.square(a), one)));
      case ACOSH -> w.reciprocal(w.op(Op.SQRT, w.op(Op.SUBTRACT, w.square(a), one)));
      case ATANH -> w.reciprocal(w.op(Op.SUBTRACT, one, w.square(a)));
      case ERF, ERFC -> {
        Real factor = Real.inexact((node.op() == Op.ERF ? 2 : -2) / Math.sqrt(Math.PI));
        int bell = w.op(Op.EXP, w.op(Op.NEGATE, w.square(a)));
        yield w.op(Op.MULTIPLY, tape.number(factor, node.span()), bell);
      }
      default -> throw new IllegalStateException(node.op() + " has no derivative");
    };
  }
}
