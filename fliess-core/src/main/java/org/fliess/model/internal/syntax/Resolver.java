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
import org.fliess.InputException;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/** Looks up the names of a model, declared in any order, and puts its formulas on a tape. */
public final class Resolver {
  private record Pending(Declaration declaration, Iterator<Expression.Step> needs) {}

  private final Tape tape;
  private final Map<String, Declaration> declared = new LinkedHashMap<>();
  private final Map<String, Declaration> equations = new HashMap<>();
  private final Map<String, Integer> scope = new HashMap<>();
  private final Translator translator;

  public Resolver(Tape tape, List<Declaration> declarations) {
    this.tape = tape;
    Map<String, Declaration> outputs = new LinkedHashMap<>();
    int inputs = 0;
    int states = 0;
    for (Declaration d : declarations) {
      declare(
          d.role() == Role.EQUATION ? equations : d.role() == Role.OUTPUT ? outputs : declared, d);
      if (d.role() == Role.INPUT) {
        scope.put(d.name(), tape.leaf(Op.INPUT, inputs++, d.span()));
      } else if (d.role() == Role.STATE) {
        scope.put(d.name(), tape.leaf(Op.STATE, states++, d.span()));
      }
    }
    // An output may have the name of what it shows. Any other output can be used like a let.
    for (Declaration output : outputs.values()) {
      if (!output.formula().is(output.name())) {
        declared.putIfAbsent(output.name(), output);
      }
    }
    translator = new Translator(tape, scope, List.copyOf(declared.keySet()));
    for (Declaration d : declarations) {
      if (d.role() == Role.EQUATION) {
        requireState(d);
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

  /** The node of a param. */
  public int param(Declaration param) {
    return Objects.requireNonNull(scope.get(param.name()));
  }

  /** The equation of a state. */
  public Declaration equation(Declaration state) {
    Declaration equation = equations.get(state.name());
    if (equation == null) {
      throw state
          .span()
          .error(
              "the state '%s' has no equation. Add %s' = ..., or make it a param."
                  .formatted(state.name(), state.name()));
    }
    return equation;
  }

  private static void declare(Map<String, Declaration> into, Declaration d) {
    Declaration earlier = into.putIfAbsent(d.name(), d);
    if (earlier != null) {
      String fault = d.role() == Role.EQUATION ? "has two equations" : "is declared twice";
      throw d.span()
          .error(
              "'%s' %s, here and on line %s. Remove or rename one."
                  .formatted(d.name(), fault, earlier.span().line()));
    }
    if (d.name().equals("t") && d.role() != Role.STATE && d.role() != Role.EQUATION) {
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

  /** Depth first with a stack of our own, so that a chain of definitions may be of any length. */
  private void define(Declaration first) {
    if (scope.containsKey(first.name())) {
      return;
    }
    Deque<Pending> path = new ArrayDeque<>();
    Set<String> open = new HashSet<>(Set.of(first.name()));
    path.addLast(new Pending(first, first.formula().names().iterator()));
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
        path.addLast(new Pending(needed, needed.formula().names().iterator()));
      }
    }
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
    boolean constant = d.role() == Role.PARAM || d.role() == Role.STATE;
    if (constant && !tape.get(node).isConstant()) {
      String remedy = d.role() == Role.PARAM ? "Use let for a formula." : "Use numbers and params.";
      throw d.formula()
          .span()
          .error(
              "the %s '%s' cannot depend on a state, an input or t. %s"
                  .formatted(
                      d.role() == Role.PARAM ? "param" : "initial value of", d.name(), remedy));
    }
    return constant ? tape.param(node, d.span()) : node;
  }

  /** The first name through which an output depends directly on an input. */
  public Optional<Span> directTerm(Declaration output) {
    return output.formula().names().stream()
        .filter(
            name ->
                scope.containsKey(name.text()) && tape.get(scope.get(name.text())).uses(Op.INPUT))
        .map(Expression.Step::span)
        .findFirst();
  }
}
