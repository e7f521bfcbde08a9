package org.fliess.model.internal.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.algebra.Real;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.tape.Span;

/** A formula in postfix order, with its names not yet looked up. */
public record Expression(List<Step> steps, Span span) {
  enum Kind {
    NUMBER,
    NAME,
    OPERATOR,
    /** A function's value, or that of a variable at a time, as in {@code z(t)}. */
    CALL,
    /** Its arguments are the entries. */
    LIST,
    /** A sum, product, min or max over ranges. */
    REDUCTION
  }

  /** {@code index in first:last}. */
  public record Range(String index, Expression first, Expression last, Span span) {}

  /**
   * @param inner the indices of a name, or the one formula of a reduction
   */
  record Step(
      Kind kind,
      String text,
      int arguments,
      Span span,
      List<Expression> inner,
      List<Range> ranges) {
    Step(Kind kind, String text, int arguments, Span span) {
      this(kind, text, arguments, span, List.of(), List.of());
    }

    Step at(Span place) {
      return new Step(kind, text, arguments, place, inner, ranges);
    }

    boolean isVariable() {
      return kind == Kind.NAME || (kind == Kind.CALL && !Functions.exists(text));
    }
  }

  public static Expression name(String name) {
    return of(Kind.NAME, name);
  }

  /** A fraction such as 1/10 is written 0.1 if that is exact and about as short. */
  public static Expression number(Real value) {
    String fraction = value.toString();
    String decimal = Decimals.brief(value.doubleValue(), 15);
    boolean shorter =
        fraction.contains("/")
            && decimal.length() <= fraction.length() + 2
            && Double.isFinite(value.doubleValue());
    return number(shorter && Real.parse(decimal).equals(value) ? decimal : fraction);
  }

  /** A number that keeps its spelling, such as -1.5e-3 or 2/3. */
  public static Expression number(String spelling) {
    if (spelling.startsWith("-")) {
      return number(spelling.substring(1)).negated();
    }
    String[] parts = spelling.split("/", -1);
    Expression top = of(Kind.NUMBER, parts[0]);
    return parts.length == 1 ? top : top.with("/", number(parts[1]));
  }

  public static Expression call(String function, Expression... arguments) {
    return of(Kind.CALL, function, arguments);
  }

  /** Each number has the shortest decimal that is nearest to it, as in a text file. */
  static Expression list(double[] values) {
    Expression[] entries = new Expression[values.length];
    Arrays.setAll(entries, i -> number(Double.toString(values[i]).replaceFirst("\\.0(?=$|E)", "")));
    return of(Kind.LIST, "", entries);
  }

  /** The implicit equation between this and another formula. */
  Expression equalTo(Expression right, Span place) {
    List<Step> all = new ArrayList<>(steps);
    all.addAll(right.steps);
    all.add(new Step(Kind.OPERATOR, "=", 2, place));
    return new Expression(all, place);
  }

  /** This, an operator such as * and another formula. */
  public Expression with(String operator, Expression right) {
    return of(Kind.OPERATOR, operator, this, right);
  }

  /** The sign of a product goes with its first factor, where it needs no brackets. */
  public Expression negated() {
    int end = 0;
    for (int i = 0, depth = 0; i < steps.size(); i++) {
      depth += 1 - steps.get(i).arguments;
      end = depth == 1 && !List.of("*", "/").contains(steps.get(i).text) ? i + 1 : end;
    }
    List<Step> all = new ArrayList<>(steps);
    all.add(end, new Step(Kind.OPERATOR, "-", 1, span));
    return new Expression(all, span);
  }

  /** A sum that grows by one term at a time. */
  public static final class Sum {
    private final List<Step> steps = new ArrayList<>();

    public void add(boolean minus, Expression term) {
      boolean first = steps.isEmpty();
      steps.addAll((first && minus ? term.negated() : term).steps);
      if (!first) {
        steps.add(new Step(Kind.OPERATOR, minus ? "-" : "+", 2, Span.NOWHERE));
      }
    }

    public Expression total() {
      return steps.isEmpty() ? number("0") : new Expression(List.copyOf(steps), Span.NOWHERE);
    }
  }

  /** The same formula, with one place in the user's text for all its messages. */
  public Expression at(Span place) {
    return new Expression(steps.stream().map(step -> step.at(place)).toList(), place);
  }

  /** The same formula with a new name for each declared one. */
  public Expression renamed(Map<String, String> names) {
    List<Step> all = new ArrayList<>();
    for (Step step : steps) {
      if (step.isVariable() && names.containsKey(step.text)) {
        all.add(new Step(step.kind, names.get(step.text), step.arguments, step.span));
      } else if (step.text.equalsIgnoreCase("e")) {
        // Euler's number must not turn into another model's error signal.
        all.addAll(call("exp", number("1")).at(step.span).steps);
      } else {
        all.add(step);
      }
    }
    return new Expression(all, span);
  }

  /** Whether this is just that name. */
  public boolean is(String name) {
    return steps.size() == 1 && steps.get(0).text.equals(name);
  }

  /** The words in this that are not among some declared names, such as those of functions. */
  public Stream<String> builtIn(Set<String> declared) {
    return steps.stream()
        .filter(step -> !step.isVariable() || !declared.contains(step.text))
        .map(step -> step.text.equalsIgnoreCase("e") ? "exp" : step.text);
  }

  public boolean isList() {
    return steps.get(steps.size() - 1).kind == Kind.LIST;
  }

  /** The formulas on which the last step acts. */
  List<Expression> arguments() {
    List<Step> rest = new ArrayList<>(steps.subList(0, steps.size() - 1));
    List<Expression> all = new ArrayList<>();
    while (!rest.isEmpty()) {
      all.add(takeLast(rest));
    }
    Collections.reverse(all);
    return all;
  }

  /** Removes the last whole formula from some steps. */
  static Expression takeLast(List<Step> steps) {
    int first = steps.size();
    for (int missing = 1; missing > 0; ) {
      missing += steps.get(--first).arguments - 1;
    }
    List<Step> last = steps.subList(first, steps.size());
    Expression formula = new Expression(List.copyOf(last), steps.get(steps.size() - 1).span);
    last.clear();
    return formula;
  }

  /** The steps, with those of indices, reductions and ranges. */
  Stream<Step> allSteps() {
    List<Step> all = new ArrayList<>(steps);
    for (int i = 0; i < all.size(); i++) {
      Step step = all.get(i);
      step.inner.forEach(formula -> all.addAll(formula.steps));
      for (Range range : step.ranges) {
        all.addAll(range.first.steps);
        all.addAll(range.last.steps);
      }
    }
    return all.stream();
  }

  /** The names whose present values this reads, and not just their earlier ones. */
  List<String> present() {
    return IntStream.range(0, steps.size())
        .filter(i -> steps.get(i).isVariable() && !isPast(i))
        .mapToObj(i -> steps.get(i).text)
        .toList();
  }

  /** Whether this reads an earlier value of one of these names. */
  boolean looksBack(Set<String> names) {
    return IntStream.range(0, steps.size())
        .anyMatch(i -> isPast(i) && names.contains(steps.get(i).text));
  }

  private boolean isPast(int step) {
    return steps.get(step).kind == Kind.CALL
        && steps.get(step).isVariable()
        && !steps.get(step - 1).text.equals("t");
  }

  /** The steps that may need the value of a name. */
  List<Step> names() {
    return steps.stream().filter(Step::isVariable).toList();
  }

  private static Expression of(Kind kind, String text, Expression... arguments) {
    List<Step> steps = new ArrayList<>();
    Arrays.stream(arguments).forEach(argument -> steps.addAll(argument.steps));
    steps.add(new Step(kind, text, arguments.length, Span.NOWHERE));
    return new Expression(steps, Span.NOWHERE);
  }
}
