package org.fliess.model.internal.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression.Kind;
import org.fliess.model.internal.syntax.Expression.Range;
import org.fliess.model.internal.syntax.Expression.Step;
import org.fliess.model.internal.tape.Span;
import org.jspecify.annotations.Nullable;

/**
 * Writes statements out in full, without {@code for}, list declarations, functions and {@code
 * with}. An index may use a param of a later line, so those lines are expanded on demand.
 */
public final class Unrolling {
  private record Function(Declaration definition, Scope scope) {}

  private static final String SMALLER = "Use shorter ranges, or name what repeats with let.";

  public final List<Declaration> declarations;

  /** The params that decide an index or a range. */
  public final Set<String> sizes;

  /** The statements that declare or set a param or a function, by the stem of its name. */
  private final Map<String, List<Statement>> definitions = new HashMap<>();

  private final Map<String, List<Statement>> overrides = new HashMap<>();
  private final IdentityHashMap<Statement, List<Declaration>> expanded = new IdentityHashMap<>();
  private final Set<String> listStems = new HashSet<>();
  private final Set<String> plainStems = new HashSet<>();
  private final Set<String> functionStems = new HashSet<>();
  private final Map<String, Expression> params = new HashMap<>();
  private final Map<String, List<String>> entries = new HashMap<>();
  private final Map<String, Function> functions = new HashMap<>();
  private final Overrides settings = new Overrides();
  private final Sizes indices = new Sizes(this::param);
  private long terms;
  private int depth;

  public Unrolling(List<Statement> statements) {
    statements.forEach(statement -> statement.lines().forEach(line -> note(statement, line)));
    List<Declaration> all = new ArrayList<>();
    statements.forEach(statement -> all.addAll(expand(statement)));
    settings.requireUsed();
    declarations = Wires.connect(all);
    sizes = indices.used();
  }

  private void note(Statement statement, Declaration line) {
    String stem = Names.stem(line.name());
    Role role = line.role();
    if (role == Role.PARAM || role == Role.FUNCTION || role == Role.WITH) {
      (role == Role.WITH ? overrides : definitions)
          .computeIfAbsent(stem, key -> new ArrayList<>())
          .add(statement);
    }
    if (role == Role.FUNCTION) {
      functionStems.add(stem);
    } else if (role.declares() && !(role == Role.OUTPUT && line.isBare())) {
      List<Step> steps = line.formula().steps();
      boolean copy = steps.size() == 1 && isList(steps.get(0).text()) && !line.isBare();
      boolean list = line.name().endsWith("]") || line.formula().isList() || copy;
      (list ? listStems : plainStems).add(stem);
    }
  }

  private boolean isList(String name) {
    String stem = Names.stem(name);
    return !name.endsWith("]") && listStems.contains(stem) && !plainStems.contains(stem);
  }

  /** A statement that is being expanded gives what it has so far. */
  private List<Declaration> expand(Statement statement) {
    List<Declaration> known = expanded.get(statement);
    if (known != null) {
      return known;
    }
    List<Declaration> result = new ArrayList<>();
    expanded.put(statement, result);
    enter(statement.first().span());
    for (Declaration line : statement.lines()) {
      if (Overrides.canSet(line.role())) {
        load(overrides, line.name());
      }
    }
    List<Declaration> repeated = new ArrayList<>(statement.lines());
    // One update with all the assignments, so that pre gives the values before any of them.
    boolean shared = statement.isUpdate() && !headUsesIndex(statement);
    while (shared && repeated.get(0).role() != Role.ASSIGNMENT) {
      line(repeated.remove(0), Scope.EMPTY, result);
    }
    each(
        statement.ranges(),
        Scope.EMPTY,
        statement.first().role() == Role.STATE ? Limit.STATES : Limit.EXPANSION,
        scope -> repeated.forEach(line -> line(line, scope, result)));
    if (shared && result.get(result.size() - 1).role() != Role.ASSIGNMENT) {
      result.clear();
    }
    depth--;
    return result;
  }

  private static boolean headUsesIndex(Statement update) {
    return update.lines().stream()
        .filter(line -> line.role() != Role.ASSIGNMENT)
        .flatMap(line -> line.formula().allSteps())
        .anyMatch(step -> update.ranges().stream().anyMatch(r -> r.index().equals(step.text())));
  }

  private void load(Map<String, List<Statement>> byStem, String name) {
    byStem.getOrDefault(Names.stem(name), List.of()).forEach(this::expand);
  }

  private void each(List<Range> ranges, Scope scope, Limit limit, Consumer<Scope> action) {
    if (ranges.isEmpty()) {
      action.accept(scope);
      return;
    }
    Range range = ranges.get(0);
    Span place = scope.place(range.span());
    long first = indices.whole(formula(range.first(), scope));
    long last = indices.whole(formula(range.last(), scope));
    long count = last - first + 1;
    check(limit, scope.repeats * count, place, "Use a shorter range.");
    enter(place);
    for (long i = first; i <= last; i++) {
      spend(1, place);
      each(
          ranges.subList(1, ranges.size()),
          scope.withIndex(range.index(), i, count),
          limit,
          action);
    }
    depth--;
  }

  private void line(Declaration line, Scope scope, List<Declaration> into) {
    String name = name(line.name(), line.indices(), scope);
    Span span = scope.place(line.span());
    if (line.role() == Role.FUNCTION) {
      if (Functions.exists(name)
          || plainStems.contains(name)
          || functions.put(name, new Function(line, scope)) != null) {
        throw span.error("the name '%s' is taken. Give this function another.".formatted(name));
      }
      return;
    }
    Declaration d = new Declaration(line.role(), name, span, formula(line.formula(), scope));
    if (d.role() == Role.WITH) {
      settings.add(d);
    } else if (d.formula().isList() && d.role() != Role.CONSTRAINT && !name.isEmpty()) {
      settings.applied(d).entries().forEach(entry -> declare(entry, into));
    } else {
      declare(d, into);
    }
  }

  private void declare(Declaration written, List<Declaration> into) {
    Declaration d = settings.applied(written);
    into.add(d);
    if (d.role() == Role.PARAM) {
      params.putIfAbsent(d.name(), d.formula());
      if (d.name().endsWith("]")) {
        entries.computeIfAbsent(Names.list(d.name()), key -> new ArrayList<>()).add(d.name());
      }
    }
  }

  private @Nullable Expression param(Step name) {
    if (!params.containsKey(name.text())) {
      load(definitions, name.text());
    }
    return params.get(name.text());
  }

  private String name(String pattern, List<Expression> written, Scope scope) {
    return Names.filled(
        pattern,
        written.stream().map(i -> Long.toString(indices.whole(formula(i, scope)))).toList());
  }

  private Expression formula(Expression written, Scope scope) {
    List<Step> steps = new ArrayList<>(written.steps().size());
    write(written, scope, steps);
    return new Expression(steps, scope.place(written.span()));
  }

  private void write(Expression formula, Scope scope, List<Step> into) {
    spend(formula.steps().size(), formula.span());
    for (Step step : formula.steps()) {
      Span span = scope.place(step.span());
      if (step.kind() == Kind.REDUCTION) {
        reduce(step, scope, into);
      } else if (step.kind() == Kind.NAME || step.kind() == Kind.CALL) {
        enter(span);
        refer(step, span, scope, into);
        depth--;
      } else {
        into.add(step.at(span));
      }
    }
  }

  private void refer(Step step, Span span, Scope scope, List<Step> into) {
    boolean call = step.kind() == Kind.CALL;
    String stem = Names.stem(step.text());
    Expression value = scope.find(step.text());
    if (value != null && !call) {
      spend(value.steps().size(), span);
      boolean index = value.span().equals(Span.NOWHERE);
      into.addAll((index ? value.at(span) : value).steps());
      return;
    } else if (!call && isCallInSquareBrackets(step, stem)) {
      step.inner().forEach(argument -> write(argument, scope, into));
      into.add(new Step(Kind.CALL, stem, step.inner().size(), span));
      return;
    }
    String name = name(step.text(), step.inner(), scope);
    if (value != null && !Functions.exists(name)) {
      if (value.steps().size() > 1 || value.steps().get(0).kind() != Kind.NAME) {
        throw span.error(
            "'%1$s' is not a function. To multiply, write %1$s*(...).".formatted(name));
      }
      into.add(new Step(Kind.CALL, value.steps().get(0).text(), step.arguments(), span));
    } else if (functionStems.contains(stem)) {
      call(name, step.arguments(), span, scope, into);
    } else if (!call && isList(step.text())) {
      list(name, span, into);
    } else {
      into.add(new Step(step.kind(), name, step.arguments(), span));
    }
  }

  /** As in z[t], where z has no indices. */
  private boolean isCallInSquareBrackets(Step step, String stem) {
    return !step.inner().isEmpty()
        && Names.list(step.text()).equals(stem)
        && !listStems.contains(stem)
        && (Functions.exists(stem)
            || step.inner().get(0).allSteps().anyMatch(inner -> inner.text().equals("t")));
  }

  private void call(String name, int count, Span span, Scope caller, List<Step> into) {
    load(definitions, name);
    Function function = functions.get(name);
    if (function == null) {
      throw span.error("there is no function '%s'. Check its indices.".formatted(name));
    }
    List<String> parameters = function.definition.parameters();
    if (count != parameters.size()) {
      throw span.error(
          "the function '%s' takes %s argument(s), not %s. Write %1$s(%s)."
              .formatted(name, parameters.size(), count, String.join(", ", parameters)));
    }
    Scope scope = function.scope.calledFrom(caller);
    for (int k = count - 1; k >= 0; k--) {
      scope = scope.withArgument(parameters.get(k), Expression.takeLast(into));
    }
    write(function.definition.formula(), scope, into);
  }

  /**
   * The entries in the order of their indices, with a row for each first index if there are two.
   */
  private void list(String name, Span span, List<Step> into) {
    load(definitions, name);
    Map<long[], String> sorted = new TreeMap<>((Comparator<long[]>) Arrays::compare);
    for (String entry : entries.getOrDefault(name, List.of())) {
      String[] numbers = entry.substring(name.length() + 1, entry.length() - 1).split(",", -1);
      sorted.put(Arrays.stream(numbers).mapToLong(Long::parseLong).toArray(), entry);
    }
    if (sorted.isEmpty()) {
      throw span.error("'%1$s' is a list. Name one entry, such as %1$s[1].".formatted(name));
    }
    spend(sorted.size(), span);
    Map<List<Long>, List<Step>> rows = new LinkedHashMap<>();
    sorted.forEach(
        (index, entry) ->
            rows.computeIfAbsent(
                    Arrays.stream(index, 0, index.length - 1).boxed().toList(),
                    key -> new ArrayList<>())
                .add(new Step(Kind.NAME, entry, 0, span)));
    for (List<Step> row : rows.values()) {
      into.addAll(row);
      into.add(new Step(Kind.LIST, "", row.size(), span));
    }
    if (!rows.keySet().equals(Collections.singleton(List.<Long>of()))) {
      into.add(new Step(Kind.LIST, "", rows.size(), span));
    }
  }

  private void reduce(Step step, Scope outer, List<Step> into) {
    Span span = outer.place(step.span());
    String operator = step.text().equals("sum") ? "+" : step.text().equals("product") ? "*" : "";
    int[] count = {0};
    each(
        step.ranges(),
        outer,
        Limit.EXPANSION,
        scope -> {
          write(step.inner().get(0), scope, into);
          if (count[0]++ > 0 && !operator.isEmpty()) {
            into.add(new Step(Kind.OPERATOR, operator, 2, span));
          }
        });
    if (count[0] == 0 && operator.isEmpty()) {
      throw span.error("the range is empty, so this has no value. Give it at least one index.");
    } else if (count[0] == 0) {
      into.add(new Step(Kind.NUMBER, operator.equals("+") ? "0" : "1", 0, span));
    } else if (count[0] > 1 && operator.isEmpty()) {
      into.add(new Step(Kind.CALL, step.text(), count[0], span));
    }
  }

  private void spend(int count, Span place) {
    terms += count;
    check(Limit.EXPANSION, (double) terms, place, SMALLER);
  }

  private static void check(Limit limit, double size, Span place, String remedy) {
    try {
      limit.check(size, "written out, the model", remedy);
    } catch (InputException e) {
      throw place.error(String.valueOf(e.getMessage()));
    }
  }

  private void enter(Span place) {
    if (++depth > Limit.NESTING.maximum()) {
      throw place.error(
          "functions, ranges and indices are nested past the limit of %s levels. A function cannot call itself; name parts with let."
              .formatted(Limit.NESTING.maximum()));
    }
  }
}
