package org.fliess.model.internal.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.tape.Delays;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tables;
import org.fliess.model.internal.tape.Tape;

/** Looks up the names of a model, declared in any order, and puts its formulas on a tape. */
public final class Resolver {
  private record Pending(Declaration declaration, Iterator<Expression.Step> needs) {}

  private final Tape tape;
  private final Map<String, Declaration> declared = new LinkedHashMap<>();
  private final Map<String, Declaration> equations = new HashMap<>();
  private final Map<String, Declaration> histories = new HashMap<>();
  private final Set<String> assigned = new HashSet<>();
  private final Map<String, Integer> scope = new HashMap<>();
  private final Translator translator;

  /** Whether some formula asks for an earlier value. */
  private final boolean delayed;

  public Resolver(Tape tape, List<Declaration> declarations) {
    this.tape = tape;
    Map<String, Declaration> outputs = new LinkedHashMap<>();
    int inputs = 0;
    int states = 0;
    int unknowns = 0;
    for (Declaration d : declarations) {
      switch (d.role()) {
        case INPUT, PARAM, STATE, LET, UNKNOWN -> declare(declared, d);
        case EQUATION -> declare(equations, d);
        case OUTPUT -> declare(outputs, d);
        case HISTORY -> declare(histories, d);
        case ASSIGNMENT -> assigned.add(d.name());
        default -> {}
      }
      if (d.role() == Role.INPUT) {
        scope.put(d.name(), tape.leaf(Op.INPUT, inputs++, d.span()));
      } else if (d.role() == Role.STATE) {
        scope.put(d.name(), tape.leaf(Op.STATE, states++, d.span()));
      } else if (d.role() == Role.UNKNOWN) {
        scope.put(d.name(), tape.leaf(Op.UNKNOWN, unknowns++, d.span()));
      }
    }
    // An output may have the name of what it shows. Any other output can be used like a let.
    for (Declaration output : outputs.values()) {
      if (!output.formula().is(output.name())) {
        declared.putIfAbsent(output.name(), output);
      }
    }
    delayed =
        !histories.isEmpty()
            && declarations.stream()
                .map(Declaration::formula)
                .anyMatch(formula -> formula.looksBack(declared.keySet()));
    translator = new Translator(tape, scope, List.copyOf(declared.keySet()));
  }

  /** Gives the unknowns their formulas. What was made of their leaves will be made again. */
  public void solved(List<Declaration> unknowns, int[] formulas) {
    scope.values().removeIf(node -> tape.get(node).uses(Op.UNKNOWN));
    for (int k = 0; k < formulas.length; k++) {
      scope.put(unknowns.get(k).name(), formulas[k]);
    }
  }

  /** Puts every param and let on the tape, and checks what the other statements name. */
  public void defineAll(List<Declaration> declarations) {
    for (Declaration d : declarations) {
      if (d.role() == Role.EQUATION) {
        requireState(d);
      } else if (d.role() == Role.ASSIGNMENT || d.role() == Role.HISTORY) {
        requireSignal(d);
      } else if (d.role() == Role.PARAM || d.role() == Role.LET) {
        define(d);
      }
    }
  }

  /** The node of a declaration's formula. */
  public int node(Declaration declaration) {
    for (Expression.Step name : declaration.formula().names()) {
      Declaration needed = declared.get(name.text());
      if (needed != null) {
        define(needed);
      }
    }
    return compile(declaration);
  }

  /** The node of the param, state or input that a statement names. */
  public int named(Declaration statement) {
    return Objects.requireNonNull(scope.get(statement.name()));
  }

  /** The earlier values in the formulas so far. */
  public Delays delays() {
    return translator.delays;
  }

  /** The tables in the formulas so far. */
  public Tables tables() {
    return translator.tables;
  }

  /** The equation of a state; empty if only updates change it. */
  public Optional<Declaration> equation(Declaration state) {
    Declaration equation = equations.get(state.name());
    if (equation == null && !assigned.contains(state.name())) {
      throw state
          .span()
          .error(
              "the state '%s' has no equation. Add %s' = ..., or make it a param."
                  .formatted(state.name(), state.name()));
    }
    return Optional.ofNullable(equation);
  }

  private static void declare(Map<String, Declaration> into, Declaration d) {
    Declaration earlier = into.putIfAbsent(d.name(), d);
    if (earlier != null) {
      String fault =
          d.role() == Role.EQUATION
              ? "has two equations"
              : d.role() == Role.HISTORY ? "has two histories" : "is declared twice";
      throw d.span()
          .error(
              "'%s' %s, here and on line %s. Remove or rename one."
                  .formatted(d.name(), fault, earlier.span().line()));
    }
    if (d.name().equals("t")
        && !List.of(Role.STATE, Role.EQUATION, Role.HISTORY).contains(d.role())) {
      throw d.span().error("t is the time. Choose another name.");
    }
  }

  private void requireState(Declaration equation) {
    Declaration state = declared.get(equation.name());
    if (state == null || state.role() != Role.STATE) {
      List<String> states =
          declared.values().stream()
              .filter(d -> d.role() == Role.STATE && !equations.containsKey(d.name()))
              .map(Declaration::name)
              .toList();
      throw equation
          .span()
          .error(
              "'%s' has an equation but is not a state.%s Declare a state with its initial value:"
                      .formatted(equation.name(), Span.suggestion(equation.name(), states))
                  + " state %s = 0.".formatted(equation.name()));
    }
  }

  private void requireSignal(Declaration d) {
    Declaration target = declared.get(d.name());
    Role role = target == null ? null : target.role();
    boolean history = d.role() == Role.HISTORY;
    if (role != Role.STATE && !(history && (role == Role.INPUT || role == Role.LET))) {
      String found =
          role == null
              ? "is not declared." + Span.suggestion(d.name(), declared.keySet())
              : "is declared with %s.".formatted(role.keyword());
      throw d.span()
          .error(
              history
                  ? "only a state, an input or a let has a history, and '%s' %s Give the history of what it is made from."
                      .formatted(d.name(), found)
                  : "only a state can jump, and '%1$s' %2$s Declare it as one: state %1$s = 0."
                      .formatted(d.name(), found));
    }
  }

  /** Depth first with a stack of our own, so that a chain of definitions may be of any length. */
  private void define(Declaration first) {
    if (scope.containsKey(first.name())) {
      return;
    }
    Deque<Pending> path = new ArrayDeque<>();
    Set<String> open = new HashSet<>(Set.of(first.name()));
    path.addLast(new Pending(first, needs(first)));
    while (!path.isEmpty()) {
      Pending top = path.getLast();
      if (!top.needs.hasNext()) {
        scope.put(top.declaration.name(), compile(top.declaration));
        path.removeLast();
        continue;
      }
      Expression.Step name = top.needs.next();
      Declaration needed = declared.get(name.text());
      if (needed != null && !scope.containsKey(name.text())) {
        if (!open.add(name.text())) {
          throw cycle(path, name);
        }
        path.addLast(new Pending(needed, needs(needed)));
      }
    }
  }

  private Iterator<Expression.Step> needs(Declaration d) {
    Declaration history = histories.getOrDefault(d.name(), d);
    return (history.equals(d) ? Stream.of(d) : Stream.of(d, history))
        .flatMap(line -> line.formula().names().stream())
        .iterator();
  }

  /** A let with a history is that before the start, which shows only once it is delayed. */
  private int withHistory(Declaration let, int node) {
    Declaration history = histories.get(let.name());
    if (history == null || !delayed) {
      return node;
    }
    Span span = history.span();
    int begun = tape.apply(Op.BEGUN, tape.leaf(Op.TIME, 0, span), 0, span);
    return tape.apply(Op.IF, begun, node, compile(history), span);
  }

  private static InputException cycle(Deque<Pending> path, Expression.Step name) {
    List<String> cycle = new ArrayList<>();
    path.forEach(pending -> cycle.add(pending.declaration.name()));
    cycle.subList(0, cycle.indexOf(name.text())).clear();
    if (cycle.size() > 12) {
      cycle.subList(11, cycle.size()).clear();
      cycle.add("...");
    }
    return name.span()
        .error(
            "cyclic definition: %s -> %s. Define one of these without the others."
                .formatted(String.join(" -> ", cycle), name.text()));
  }

  /** With a param named step, step(1 - z) might be a call or a product. */
  private void requireClearCalls(Expression formula) {
    for (Expression.Step step : formula.steps()) {
      if (step.kind() == Expression.Kind.CALL && step.arguments() == 1) {
        String name = step.text();
        Declaration d = declared.get(name);
        if (d != null
            && d.role() != Role.LET
            && d.role() != Role.OUTPUT
            && Functions.exists(name)) {
          throw step.span()
              .error(
                  "'%s' is both a function and your %s. Write %s*(...) to multiply, or rename it."
                      .formatted(name, d.role().keyword(), name));
        }
      }
    }
  }

  private int compile(Declaration d) {
    requireClearCalls(d.formula());
    int node = translator.node(d.formula());
    Tape.Node top = tape.get(node);
    Span place = d.formula().span();

    if (top.uses(Op.PRE) && d.role() != Role.ASSIGNMENT) {
      throw place.error(
          "pre has a meaning only in the assignments of every and when. Move it there.");
    } else if (d.role() == Role.HISTORY
        && Stream.of(Op.STATE, Op.INPUT, Op.DELAYED, Op.UNKNOWN).anyMatch(top::uses)) {
      throw place.error("a history cannot depend on a state or an input. Use t and params.");
    }
    String subject =
        switch (top.isConstant() ? Role.LET : d.role()) {
          case PARAM -> "the param '%s'".formatted(d.name());
          case STATE -> "the initial value of '%s'".formatted(d.name());
          case UNKNOWN -> "the first guess of '%s'".formatted(d.name());
          case EVERY -> "a period";
          case FROM -> "the first time of an update";
          default -> "";
        };
    if (!subject.isEmpty()) {
      throw place.error(
          subject
              + " cannot depend on a state, an input or t. "
              + (d.role() == Role.PARAM ? "Use let for a formula." : "Use numbers and params."));
    }
    return switch (d.role()) {
      case PARAM, STATE -> tape.param(node, d.span());
      case WHEN -> translator.truth(node, place);
      case LET -> withHistory(d, node);
      default -> node;
    };
  }

  /** The first name through which an output depends directly on an input. */
  public Optional<Span> directTerm(Declaration output, IntPredicate usesInput) {
    return output.formula().names().stream()
        .filter(name -> scope.containsKey(name.text()) && usesInput.test(scope.get(name.text())))
        .map(Expression.Step::span)
        .findFirst();
  }
}
