package org.fliess.model.internal;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.model.internal.Germ.Kind;

/** Reduces a tape to a {@link Germ}, and refuses a term that is not analytic at the start. */
final class GermBuilder {
  private static final Real MINUS_ONE = Real.of(-1);

  private final List<Germ.Node> nodes = new ArrayList<>();
  private final List<Value> values = new ArrayList<>();
  private final Map<Long, Integer> results = new HashMap<>();
  private final Map<List<Real>, Integer> constants = new HashMap<>();
  private final Tape tape;
  private final int[] reduced;
  private boolean piecewise;

  private GermBuilder(Tape tape) {
    this.tape = tape;
    this.reduced = new int[tape.size()];
  }

  static Germ of(Equations model) {
    return of(model.tape, model.initial, model.fields, model.outputs, model.startTime);
  }

  static Germ of(Tape tape, int[] initial, int[][] fields, int[] outputs, Real startTime) {
    GermBuilder builder = new GermBuilder(tape);
    int[][] roots = Arrays.copyOf(fields, fields.length + 2);
    roots[fields.length] = outputs;
    roots[fields.length + 1] = initial;
    boolean timed = builder.reduce(tape.needed(roots), initial, startTime);
    int[][] local = new int[fields.length][initial.length + (timed ? 1 : 0)];
    for (int letter = 0; letter < local.length; letter++) {
      for (int state = 0; state < initial.length; state++) {
        int node = fields[letter][state];
        local[letter][state] = node == Equations.ZERO ? builder.integer(0) : builder.reduced[node];
      }
      if (timed) {
        local[letter][initial.length] = builder.integer(letter == 0 ? 1 : 0);
      }
    }
    int[] observed = Arrays.stream(outputs).map(node -> builder.reduced[node]).toArray();
    return new Germ(builder.nodes, local, observed, builder.piecewise);
  }

  /** Constants go first, since the states start from them. Tells whether the time is used. */
  private boolean reduce(boolean[] needed, int[] initial, Real startTime) {
    boolean timed = false;
    for (boolean constant : new boolean[] {true, false}) {
      for (int i = 0; i < needed.length; i++) {
        Tape.Node node = tape.get(i);
        if (needed[i] && node.isConstant() == constant) {
          timed |= node.op() == Op.TIME;
          reduced[i] =
              switch (node.op()) {
                case NUMBER -> constant(Value.of(node.number()));
                case PI -> constant(Value.PI);
                case TIME -> emit(Kind.STATE, initial.length, 0, Value.of(startTime));
                case STATE -> emit(Kind.STATE, node.a(), 0, values.get(reduced[initial[node.a()]]));
                default -> operation(node);
              };
        }
      }
    }
    return timed;
  }

  private int operation(Tape.Node node) {
    int a = reduced[node.a()];
    int b = reduced[node.b()];
    try {
      return apply(node.op(), a, b);
    } catch (ArithmeticException e) {
      throw node.span().error(refusal(node, real(a), real(b)));
    } catch (InputException e) {
      throw node.span().error(String.valueOf(e.getMessage()));
    }
  }

  private static String refusal(Tape.Node node, Real a, Real b) {
    Op op = node.op();
    String term = "'" + node.span().excerpt() + "'";
    String cause =
        switch (op) {
          case ADD, SUBTRACT, MULTIPLY, EXP, EXPM1, SINH, COSH -> "it overflows";
          case DIVIDE, MOD -> b.isZero() ? "it divides by 0" : "it overflows or jumps";
          case POWER -> "it is %s to the power %s".formatted(brief(a), brief(b));
          case MIN, MAX, ATAN2 -> "its arguments are %s and %s".formatted(brief(a), brief(b));
          default -> "the argument is " + brief(a);
        };
    if (node.isConstant()) {
      return "%s has no real value: %s. Change the numbers in it.".formatted(term, cause);
    }
    return "%s is not analytic at the start, where %s, so it has no series there."
            .formatted(term, cause)
        + " Start from another point, or use a smooth formula.";
  }

  private static String brief(Real number) {
    String exact = number.toString();
    return number.isExact() && exact.length() < 12
        ? exact
        : number.isZero() ? "0" : Double.toString(number.doubleValue());
  }

  private int apply(Op op, int a, int b) {
    Integer known = results.get(key(op, a, b));
    if (known != null) {
      return known;
    }
    Value value = Value.apply(op, values.get(a), values.get(b));
    int result;
    if (isConstant(a) && isConstant(b)) {
      result = constant(value);
    } else if (op.switches()) {
      piecewise = true;
      result = piece(op, a, b, value);
    } else {
      result = smooth(op, a, b, value);
    }
    results.put(key(op, a, b), result);
    return result;
  }

  private int apply(Op op, int a) {
    return apply(op, a, a);
  }

  private int smooth(Op op, int a, int b, Value value) {
    return switch (op) {
      case ADD -> linear(Real.ONE, a, Real.ONE, b, value);
      case SUBTRACT -> linear(Real.ONE, a, MINUS_ONE, b, value);
      case NEGATE -> scaled(MINUS_ONE, a, value);
      case MULTIPLY -> {
        if (isConstant(a) || isConstant(b)) {
          yield isConstant(a) ? scaled(real(a), b, value) : scaled(real(b), a, value);
        }
        yield emit(Kind.PRODUCT, a, b, value);
      }
      case DIVIDE ->
          isConstant(b)
              ? scaled(Real.ONE.divide(real(b)), a, value)
              : emit(Kind.QUOTIENT, a, b, value);
      case POWER -> power(a, b, value);
      default -> chain(op, a, b, value);
    };
  }

  private int power(int a, int b, Value value) {
    if (isConstant(b) && Value.isInteger(real(b)) && real(b).numerator().bitLength() < 31) {
      BigInteger size = real(b).numerator().abs();
      int result = integer(1);
      for (int bit = size.bitLength() - 1; bit >= 0; bit--) {
        result = apply(Op.MULTIPLY, result, result);
        result = size.testBit(bit) ? apply(Op.MULTIPLY, result, a) : result;
      }
      return real(b).signum() < 0 ? reciprocal(result) : result;
    }
    if (isConstant(b)) {
      return chain(Op.POWER, a, b, value);
    }
    int exponent = apply(Op.MULTIPLY, b, apply(Op.LOG, a));
    return emit(Kind.CHAIN, exponent, nodes.size(), value);
  }

  /** A function is analytic where its derivative has a value, which this works out. */
  private int chain(Op op, int a, int b, Value value) {
    int f = emit(Kind.CHAIN, a, a, value);
    results.put(key(op, a, b), f);
    int one = integer(1);
    int derivative =
        switch (op) {
          case EXP -> f;
          case EXPM1 -> apply(Op.EXP, a);
          case LOG -> reciprocal(a);
          case LOG1P -> reciprocal(apply(Op.ADD, one, a));
          case LOG2, LOG10 ->
              reciprocal(apply(Op.MULTIPLY, a, apply(Op.LOG, integer(op == Op.LOG2 ? 2 : 10))));
          case SQRT -> reciprocal(apply(Op.ADD, f, f));
          case CBRT -> apply(Op.DIVIDE, apply(Op.DIVIDE, f, a), integer(3));
          case POWER -> apply(Op.MULTIPLY, b, apply(Op.DIVIDE, f, a));
          case SIN -> apply(Op.COS, a);
          case COS -> apply(Op.NEGATE, apply(Op.SIN, a));
          case TAN -> apply(Op.ADD, one, square(f));
          case COT -> apply(Op.SUBTRACT, integer(-1), square(f));
          case ASIN -> reciprocalRoot(apply(Op.SUBTRACT, one, square(a)));
          case ACOS -> apply(Op.NEGATE, reciprocalRoot(apply(Op.SUBTRACT, one, square(a))));
          case ATAN -> reciprocal(apply(Op.ADD, one, square(a)));
          case SINH -> apply(Op.COSH, a);
          case COSH -> apply(Op.SINH, a);
          case TANH -> apply(Op.SUBTRACT, one, square(f));
          case ASINH -> reciprocalRoot(apply(Op.ADD, square(a), one));
          case ACOSH -> reciprocalRoot(apply(Op.SUBTRACT, square(a), one));
          case ATANH -> reciprocal(apply(Op.SUBTRACT, one, square(a)));
          case ERF, ERFC -> {
            Real factor = Real.inexact((op == Op.ERF ? 2 : -2) / Math.sqrt(Math.PI));
            int bell = apply(Op.EXP, apply(Op.NEGATE, square(a)));
            yield apply(Op.MULTIPLY, constant(Value.of(factor)), bell);
          }
          default -> throw new IllegalStateException(op + " has no derivative");
        };
    nodes.set(f, new Germ.Node(Kind.CHAIN, a, derivative, Real.ZERO, Real.ZERO, real(f)));
    return f;
  }

  /** The smooth piece that holds on both sides of the start. */
  private int piece(Op op, int a, int b, Value value) {
    Real x = real(a);
    Real y = real(b);
    switch (op) {
      case MIN, MAX -> {
        requireInside(a == b || x.compareTo(y) != 0);
        return (x.compareTo(y) < 0) == (op == Op.MIN) ? a : b;
      }
      case FLOOR, CEIL -> {
        requireInside(!Value.isInteger(x));
        return constant(value);
      }
      case MOD -> {
        Real ratio = Value.apply(Op.DIVIDE, values.get(a), values.get(b)).real();
        requireInside(!Value.isInteger(ratio));
        return linear(Real.ONE, a, Value.floor(ratio).negate(), b, value);
      }
      case ATAN2 -> {
        requireInside(!x.isZero() || y.signum() > 0);
        return x.abs().compareTo(y.abs()) <= 0
            ? scaled(Real.ONE, apply(Op.ATAN, apply(Op.DIVIDE, a, b)), value)
            : scaled(MINUS_ONE, apply(Op.ATAN, apply(Op.DIVIDE, b, a)), value);
      }
      default -> {
        requireInside(!x.isZero());
        return op == Op.ABS ? scaled(Real.of(x.signum()), a, value) : constant(value);
      }
    }
  }

  private static void requireInside(boolean inside) {
    if (!inside) {
      throw new ArithmeticException("on a switch");
    }
  }

  private int square(int a) {
    return apply(Op.MULTIPLY, a, a);
  }

  private int reciprocal(int a) {
    return apply(Op.DIVIDE, integer(1), a);
  }

  private int reciprocalRoot(int a) {
    return reciprocal(apply(Op.SQRT, a));
  }

  private int scaled(Real p, int a, Value value) {
    if (p.isZero() || isConstant(a)) {
      return constant(value);
    }
    Value before = values.get(a);
    if (p.equals(Real.ONE)
        && value.plain().equals(before.plain())
        && value.pis().equals(before.pis())) {
      return a;
    }
    return emit(new Germ.Node(Kind.LINEAR, a, a, p, Real.ZERO, value.real()), value);
  }

  private int linear(Real p, int a, Real q, int b, Value value) {
    if (isConstant(b) || q.isZero()) {
      return scaled(p, a, value);
    } else if (isConstant(a) || a == b) {
      return scaled(a == b ? p.add(q) : q, b, value);
    }
    return emit(new Germ.Node(Kind.LINEAR, a, b, p, q, value.real()), value);
  }

  private int integer(int value) {
    return constant(Value.of(Real.of(value)));
  }

  private int constant(Value value) {
    Integer known = constants.putIfAbsent(List.of(value.plain(), value.pis()), nodes.size());
    return known != null ? known : emit(Kind.CONSTANT, 0, 0, value);
  }

  private int emit(Kind kind, int a, int b, Value value) {
    return emit(new Germ.Node(kind, a, b, Real.ZERO, Real.ZERO, value.real()), value);
  }

  private int emit(Germ.Node node, Value value) {
    nodes.add(node);
    values.add(value);
    return nodes.size() - 1;
  }

  private boolean isConstant(int node) {
    return nodes.get(node).kind() == Kind.CONSTANT;
  }

  private Real real(int node) {
    return nodes.get(node).value();
  }

  /** One to one, since the factor is odd; it spreads the keys over a hash table. */
  @SuppressWarnings("EnumOrdinal") // Any numbering will do.
  private static long key(Op op, int a, int b) {
    return (((long) op.ordinal() << 56) | ((long) a << 28) | b) * 0x9E3779B97F4A7C15L;
  }
}
