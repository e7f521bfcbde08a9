package org.fliess.model.internal.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.model.internal.syntax.Expression.Step;
import org.fliess.model.internal.tape.Delays;
import org.fliess.model.internal.tape.Formulas;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tables;
import org.fliess.model.internal.tape.Tape;

/** Puts formulas on a tape. */
public final class Translator {
  private static final Set<String> WORDS =
      Set.of("t", "pi", "π", "Pi", "PI", "e", "E", "if", "pre");

  public final Tables tables;
  final Delays delays;
  private final Tape tape;
  private final Map<String, Integer> scope;
  private final List<String> declared;

  private final Map<String, Real> numbers = new HashMap<>();

  /** The nodes that are known to be 0 or 1. */
  private final Set<Integer> truths = new HashSet<>();

  /**
   * @param scope the node of each declared name that a formula uses
   * @param declared every declared name, to suggest from
   */
  public Translator(Tape tape, Map<String, Integer> scope, List<String> declared) {
    this.tape = tape;
    this.scope = scope;
    this.declared = declared;
    delays = new Delays(tape);
    tables = new Tables(tape);
  }

  /** Whether a word has a meaning of its own in a model that does not declare it. */
  static boolean isBuiltIn(String word) {
    return WORDS.contains(word) || Tables.FUNCTIONS.contains(word);
  }

  /** A node that is 0 where this one is, and otherwise 1. */
  int truth(int node, Span span) {
    Formulas w = new Formulas(tape, span);
    return truths.contains(node) ? node : w.op(Op.POWER, w.op(Op.SIGN, node), w.number(2));
  }

  public int node(Expression formula) {
    int[] stack = new int[formula.steps().size()];
    int size = 0;
    for (Step step : formula.steps()) {
      size -= step.arguments();
      int[] arguments = Arrays.copyOfRange(stack, size, size + step.arguments());
      boolean table =
          step.kind() == Expression.Kind.CALL
              && Tables.FUNCTIONS.contains(step.text())
              && !scope.containsKey(step.text());
      for (int argument : arguments) {
        if (argument < 0 && !table && step.kind() != Expression.Kind.LIST) {
          throw misplacedList(step.span());
        }
      }
      stack[size++] =
          switch (step.kind()) {
            case NUMBER -> number(step);
            case NAME -> name(step);
            case OPERATOR -> operator(step, arguments);
            case CALL ->
                table ? tables.call(step.text(), arguments, step.span()) : call(step, arguments);
            case LIST -> tables.list(Arrays.stream(arguments).boxed().toList());
            case REDUCTION ->
                throw step.span().error("only a model can use for. Write out the terms.");
          };
      if (tape.size() > Limit.EXPANSION.maximum()) {
        Limit.EXPANSION.check(
            tape.size(), step.span().place() + ": the model", "Use fewer or shorter tables.");
      }
    }
    if (stack[0] < 0) {
      throw misplacedList(formula.span());
    }
    return stack[0];
  }

  private static InputException misplacedList(Span span) {
    return span.error(
        "a list stands where a number is needed. Name one entry, as in m[1], and write decimals with a point.");
  }

  private int number(Step step) {
    try {
      return tape.number(numbers.computeIfAbsent(step.text(), Real::parse), step.span());
    } catch (InputException e) {
      throw step.span().error(String.valueOf(e.getMessage()));
    }
  }

  private int operator(Step step, int[] arguments) {
    Formulas w = new Formulas(tape, step.span());
    int a = arguments[0];
    int b = arguments[arguments.length - 1];
    return switch (step.text()) {
      case "+" -> w.op(Op.ADD, a, b);
      case "-", "=" -> w.op(arguments.length == 1 ? Op.NEGATE : Op.SUBTRACT, a, b);
      case "*" -> w.op(Op.MULTIPLY, a, b);
      case "/" -> w.op(Op.DIVIDE, a, b);
      case "^" -> w.op(Op.POWER, a, b);
      case "√" -> w.op(Op.SQRT, a);
      default -> {
        int result = condition(w, step.text(), a, b);
        truths.add(result);
        yield result;
      }
    };
  }

  private int condition(Formulas w, String operator, int a, int b) {
    IntUnaryOperator yes = node -> truth(node, w.span());
    IntUnaryOperator not = node -> w.op(Op.SUBTRACT, w.number(1), node);
    IntUnaryOperator no = yes.andThen(not);
    return switch (operator) {
      case "not" -> no.applyAsInt(a);
      case "and" -> w.op(Op.MULTIPLY, yes.applyAsInt(a), yes.applyAsInt(b));
      case "or" -> not.applyAsInt(w.op(Op.MULTIPLY, no.applyAsInt(a), no.applyAsInt(b)));
      case "==" -> no.applyAsInt(w.op(Op.SUBTRACT, a, b));
      case "!=" -> yes.applyAsInt(w.op(Op.SUBTRACT, a, b));
      default -> {
        int lead = w.op(Op.SUBTRACT, a, b);
        lead = operator.startsWith("<") ? w.op(Op.NEGATE, lead) : lead;
        yield w.op(Op.STEP, lead, w.number(operator.endsWith("=") ? 1 : 0));
      }
    };
  }

  private int choice(int[] arguments, Span span) {
    if (arguments.length != 3) {
      throw span.error(
          "if takes 3 arguments, not %s. Write if(condition, a, b).".formatted(arguments.length));
    }
    return tape.apply(Op.IF, truth(arguments[0], span), arguments[1], arguments[2], span);
  }

  private int before(int[] arguments, Span span) {
    int root = arguments[0];
    if (arguments.length != 1) {
      throw span.error("pre takes one argument. Write pre(x) for a state x.");
    }
    Tape.Rewriter earlier =
        (node, a, b, c) ->
            node.op() == Op.STATE
                ? tape.leaf(Op.PRE, node.a(), span)
                : tape.copy(delays.fixed(node, span), a, b, c);
    return tape.rewrite(root, earlier);
  }

  private int call(Step call, int[] arguments) {
    String name = call.text();
    Span span = call.span();
    if (Functions.exists(name)) {
      return Functions.call(tape, name, arguments, span);
    }
    Integer node = scope.get(name);
    if (node == null && (name.equals("if") || name.equals("pre"))) {
      return name.equals("if") ? choice(arguments, span) : before(arguments, span);
    } else if (node != null && !tape.get(node).isConstant() && arguments.length == 1) {
      boolean now = tape.get(arguments[0]).op() == Op.TIME;
      OptionalInt value = now ? OptionalInt.of(node) : delays.at(node, arguments[0], span);
      if (value.isPresent()) {
        return value.getAsInt();
      }
    }
    if (node == null && name.endsWith("]")) {
      throw span.error(unknown(call));
    } else if (node == null && (name.equals("sum") || name.equals("product"))) {
      throw span.error("%1$s needs a range. Write %1$s(x[i] for i in 1:n).".formatted(name));
    }
    Span head =
        new Span(span.source(), span.start(), Math.min(span.end(), span.start() + name.length()));
    if (node != null || List.of("t", "pi", "π").contains(name)) {
      throw span.error(
          "'%1$s' is not a function. To multiply, write %1$s*(...).".formatted(head.excerpt()));
    }
    String hint = Span.suggestion(name, Functions.names());
    throw head.error(
        "there is no function '%s'.%s"
            .formatted(
                head.excerpt(),
                name.length() == 1 || hint.isEmpty()
                    ? " Use one such as exp, log, sqrt, sin, abs, min or step."
                    : hint));
  }

  private int name(Step name) {
    Span span = name.span();
    if (scope.containsKey(name.text())) {
      return scope.get(name.text());
    }
    return switch (name.text()) {
      case "t" -> tape.leaf(Op.TIME, 0, span);
      case "pi", "π", "Pi", "PI" -> tape.leaf(Op.PI, 0, span);
      case "e", "E" -> tape.apply(Op.EXP, tape.number(Real.ONE, span), 0, span);
      default -> throw span.error(unknown(name));
    };
  }

  private String unknown(Step name) {
    String shown = name.span().excerpt();
    if (name.text().contains("[")) {
      String stem = Names.stem(name.text());
      List<String> entries =
          declared.stream()
              .filter(other -> other.contains("[") && Names.stem(other).equals(stem))
              .toList();
      return entries.isEmpty()
          ? "unknown name '%s'. Declare it, or write %s*(...) to multiply."
              .formatted(name.text(), Names.list(name.text()))
          : "'%s' is not declared. Its list goes from %s to %s, so change the range or declare this entry."
              .formatted(name.text(), entries.get(0), entries.get(entries.size() - 1));
    } else if (Functions.exists(name.text()) || isBuiltIn(name.text())) {
      return "'%s' is a function. Put its argument in brackets: %s(...).".formatted(shown, shown);
    }
    List<String> known = new ArrayList<>(declared);
    known.addAll(List.of("t", "pi"));
    String hint = Span.suggestion(name.text(), known);
    String remedy =
        name.span().source().hasLines()
            ? " Declare it with input, param, state or let, or use one of: "
            : " The names known here are ";
    return "unknown name '%s'.%s"
        .formatted(shown, hint.isEmpty() ? remedy + Span.list(known) + "." : hint);
  }
}
