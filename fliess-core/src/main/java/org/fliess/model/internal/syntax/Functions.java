package org.fliess.model.internal.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.fliess.algebra.Real;
import org.fliess.model.internal.tape.Formulas;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/** The functions that a formula may call, and how each is put on a tape. */
public final class Functions {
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

  public static boolean exists(String name) {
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
    return write(new Formulas(tape, span), name, arguments);
  }

  private static String canonical(String spelling) {
    String name = spelling.toLowerCase(Locale.ROOT);
    return name.startsWith("arc") ? "a" + name.substring(3) : ALIASES.getOrDefault(name, name);
  }

  /** No definition uses an argument twice, so a formula is no larger as a tree than as text. */
  private static int write(Formulas w, String name, int[] arguments) {
    int a = arguments[0];
    int b = arguments[arguments.length - 1];
    boolean two = arguments.length == 2;
    return switch (name) {
      case "log" -> two ? w.op(Op.DIVIDE, w.op(Op.LOG, a), w.op(Op.LOG, b)) : w.op(Op.LOG, a);
      case "step" -> w.op(Op.STEP, a, two ? b : w.number(1));
      case "pow" -> w.op(Op.POWER, a, b);
      case "sec" -> w.reciprocal(w.op(Op.COS, a));
      case "csc" -> w.reciprocal(w.op(Op.SIN, a));
      case "coth" -> w.reciprocal(w.op(Op.TANH, a));
      case "sech" -> w.reciprocal(w.op(Op.COSH, a));
      case "csch" -> w.reciprocal(w.op(Op.SINH, a));
      case "acot" -> w.op(Op.ATAN, w.reciprocal(a));
      case "hypot" ->
          w.op(
              Op.SQRT,
              w.op(Op.ADD, w.op(Op.POWER, a, w.number(2)), w.op(Op.POWER, b, w.number(2))));
      case "round" -> w.op(Op.FLOOR, w.op(Op.ADD, a, w.tape().number(Real.of(1, 2), w.span())));
      case "frac" -> w.op(Op.MOD, a, w.number(1));
      case "ramp" -> w.op(Op.MAX, a, w.number(0));
      case "clamp" -> w.op(Op.MIN, w.op(Op.MAX, a, arguments[1]), b);
      case "square" ->
          w.op(
              Op.SUBTRACT,
              w.number(1),
              w.op(Op.MULTIPLY, w.op(Op.FLOOR, halfTurns(w, a)), w.number(2)));
      case "sawtooth" -> w.op(Op.SUBTRACT, halfTurns(w, a), w.number(1));
      case "min", "max" -> {
        int result = a;
        for (int i = 1; i < arguments.length; i++) {
          result = w.op(name.equals("min") ? Op.MIN : Op.MAX, result, arguments[i]);
        }
        yield result;
      }
      default -> w.op(Op.valueOf(name.toUpperCase(Locale.ROOT)), a, b);
    };
  }

  /** An angle in units of π, from 0 up to 2. */
  private static int halfTurns(Formulas w, int angle) {
    return w.op(Op.MOD, w.op(Op.DIVIDE, angle, w.tape().leaf(Op.PI, 0, w.span())), w.number(2));
  }
}
