package org.fliess.model.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.fliess.algebra.Real;

/** The functions that a formula may call, and how each is put on a tape. */
final class Functions {
  private static final Map<String, String> ALIASES =
      Map.of(
          "ln",
          "log",
          "sgn",
          "sign",
          "heaviside",
          "step",
          "ceiling",
          "ceil",
          "fabs",
          "abs",
          "power",
          "pow",
          "clip",
          "clamp",
          "minimum",
          "min",
          "maximum",
          "max");
  private static final int MANY = Integer.MAX_VALUE;

  private record Arity(int least, int most) {}

  private static final Map<String, Arity> ARITY = new HashMap<>();

  static {
    define(
        1, 1, "exp expm1 log1p log2 log10 sqrt cbrt sin cos tan cot sec csc asin acos atan acot");
    define(1, 1, "sinh cosh tanh coth sech csch asinh acosh atanh erf erfc");
    define(1, 1, "abs sign floor ceil round frac ramp square sawtooth");
    define(1, 2, "log step");
    define(2, 2, "pow atan2 hypot mod");
    define(2, MANY, "min max");
    define(3, 3, "clamp");
  }

  private Functions() {}

  private static void define(int least, int most, String names) {
    for (String name : names.split(" ", -1)) {
      ARITY.put(name, new Arity(least, most));
    }
  }

  static boolean exists(String name) {
    return ARITY.containsKey(canonical(name));
  }

  static List<String> names() {
    List<String> names = new ArrayList<>(ARITY.keySet());
    names.addAll(ALIASES.keySet());
    names.sort(null);
    return names;
  }

  /** The node for a call of a function that exists. */
  static int call(Tape tape, String spelling, int[] arguments, Span span) {
    String name = canonical(spelling);
    Arity arity = ARITY.getOrDefault(name, new Arity(0, 0));
    if (arguments.length < arity.least || arguments.length > arity.most) {
      String wanted =
          arity.least + (arity.most == MANY ? " or more" : arity.most > arity.least ? " or 2" : "");
      throw span.error(
          "%s takes %s argument%s, not %s. Commas separate arguments; write decimals as 0.5."
              .formatted(spelling, wanted, arity.most == 1 ? "" : "s", arguments.length));
    }
    return new Call(tape, span).of(name, arguments);
  }

  private static String canonical(String spelling) {
    String name = spelling.toLowerCase(Locale.ROOT);
    return name.startsWith("arc") ? "a" + name.substring(3) : ALIASES.getOrDefault(name, name);
  }

  /** No definition uses an argument twice, so a formula is no larger as a tree than as text. */
  private record Call(Tape tape, Span span) {
    int of(String name, int[] arguments) {
      int a = arguments[0];
      int b = arguments[arguments.length - 1];
      boolean two = arguments.length == 2;
      return switch (name) {
        case "log" -> two ? op(Op.DIVIDE, op(Op.LOG, a), op(Op.LOG, b)) : op(Op.LOG, a);
        case "step" -> op(Op.STEP, a, two ? b : number(1));
        case "pow" -> op(Op.POWER, a, b);
        case "sec" -> reciprocal(op(Op.COS, a));
        case "csc" -> reciprocal(op(Op.SIN, a));
        case "coth" -> reciprocal(op(Op.TANH, a));
        case "sech" -> reciprocal(op(Op.COSH, a));
        case "csch" -> reciprocal(op(Op.SINH, a));
        case "acot" -> op(Op.ATAN, reciprocal(a));
        case "hypot" ->
            op(Op.SQRT, op(Op.ADD, op(Op.POWER, a, number(2)), op(Op.POWER, b, number(2))));
        case "round" -> op(Op.FLOOR, op(Op.ADD, a, tape.number(Real.of(1, 2), span)));
        case "frac" -> op(Op.MOD, a, number(1));
        case "ramp" -> op(Op.MAX, a, number(0));
        case "clamp" -> op(Op.MIN, op(Op.MAX, a, arguments[1]), b);
        case "square" -> op(Op.SUBTRACT, number(1), twice(op(Op.FLOOR, halfTurns(a))));
        case "sawtooth" -> op(Op.SUBTRACT, halfTurns(a), number(1));
        case "min", "max" -> {
          int result = a;
          for (int i = 1; i < arguments.length; i++) {
            result = op(name.equals("min") ? Op.MIN : Op.MAX, result, arguments[i]);
          }
          yield result;
        }
        default -> op(Op.valueOf(name.toUpperCase(Locale.ROOT)), a, b);
      };
    }

    /** An angle in units of π, from 0 up to 2. */
    private int halfTurns(int angle) {
      return op(Op.MOD, op(Op.DIVIDE, angle, tape.leaf(Op.PI, 0, span)), number(2));
    }

    private int twice(int a) {
      return op(Op.MULTIPLY, a, number(2));
    }

    private int reciprocal(int a) {
      return op(Op.DIVIDE, number(1), a);
    }

    private int number(int value) {
      return tape.number(Real.of(value), span);
    }

    private int op(Op op, int a) {
      return op(op, a, a);
    }

    private int op(Op op, int a, int b) {
      return tape.apply(op, a, b, span);
    }
  }
}
