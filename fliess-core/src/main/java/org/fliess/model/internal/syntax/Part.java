package org.fliess.model.internal.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression.Kind;
import org.fliess.model.internal.syntax.Expression.Range;
import org.fliess.model.internal.syntax.Expression.Step;
import org.fliess.model.internal.tape.Span;

/**
 * A model inside another. Its statements become the outer model's, with the part's name in front of
 * each of their own. Its outputs become lets, and its inputs wait for their {@link Wires}.
 */
final class Part {
  final List<Statement> statements = new ArrayList<>();

  private final Step name;
  private final ModelBuilder model;
  private final Set<String> declared = new HashSet<>();

  /** The words of the language that it uses, which the outer model must leave their meaning. */
  private final Set<String> words = new HashSet<>();

  /**
   * @param ranges those of the part's own indices
   */
  Part(Step name, List<Range> ranges, ModelBuilder model) {
    this.name = name;
    this.model = model;
    for (Statement statement : model.statements()) {
      statement.lines().stream()
          .filter(d -> d.role().declares() && !(d.role() == Role.OUTPUT && d.isBare()))
          .forEach(d -> declared.add(Names.stem(d.name())));
    }
    for (Statement statement : model.statements()) {
      Set<String> bound = bind(Set.of(), statement.ranges());
      List<Declaration> lines =
          statement.lines().stream()
              .filter(d -> !(d.role() == Role.OUTPUT && d.isBare()))
              .map(d -> renamed(d, bound))
              .toList();
      if (!lines.isEmpty()) {
        statements.add(
            new Statement(
                lines,
                Stream.concat(ranges.stream(), renamed(statement.ranges(), bound).stream())
                    .toList()));
      }
    }
  }

  /** Refuses an outer model in which this part's statements would mean something else. */
  void requireFit(Set<String> outerNames, ModelBuilder outer) {
    for (String word : words) {
      if (outerNames.contains(word)) {
        throw name.span()
            .error("this part uses '%s', which is declared here. Rename that.".formatted(word));
      }
    }
    if (!model.startTime().isZero() && model.startTime().compareTo(outer.startTime()) != 0) {
      throw name.span()
          .error(
              "this part starts at t = %1$s, and the model does not. Add the line start t = %1$s."
                  .formatted(model.startTime()));
    }
  }

  private Declaration renamed(Declaration d, Set<String> indices) {
    Set<String> bound = new HashSet<>(indices);
    bound.addAll(d.parameters());
    boolean named = !d.name().isEmpty();
    if (Lexer.WORDS.contains(d.role().keyword())) {
      words.add(d.role().keyword());
    }
    return new Declaration(
        d.role() == Role.OUTPUT ? Role.LET : d.role(),
        named ? name.text() + "." + d.name() : "",
        d.role() == Role.INPUT ? name.span() : d.span(),
        renamed(d.formula(), bound),
        named ? indices(d.indices(), bound) : List.of(),
        d.parameters().stream().map(this::local).toList());
  }

  private Expression renamed(Expression formula, Set<String> bound) {
    List<Step> steps = new ArrayList<>();
    for (Step step : formula.steps()) {
      String text = step.text();
      Span span = step.span();
      if (step.kind() == Kind.REDUCTION) {
        Set<String> inner = bind(bound, step.ranges());
        List<Expression> body = List.of(renamed(step.inner().get(0), inner));
        steps.add(new Step(Kind.REDUCTION, text, 0, span, body, renamed(step.ranges(), inner)));
      } else if (!step.isVariable()) {
        if (Lexer.WORDS.contains(text)) {
          words.add(text);
        }
        steps.add(step);
      } else if (bound.contains(text)) {
        steps.add(new Step(step.kind(), local(text), step.arguments(), span));
      } else if (declared.contains(text) || !Translator.isBuiltIn(text)) {
        List<Expression> indices = indices(step.inner(), bound);
        String whole = name.text() + "." + text;
        steps.add(new Step(step.kind(), whole, step.arguments(), span, indices, List.of()));
      } else if (text.equalsIgnoreCase("e")) {
        steps.addAll(Expression.call("exp", Expression.number("1")).at(span).steps());
      } else {
        words.add(text);
        steps.add(step);
      }
    }
    return new Expression(steps, formula.span());
  }

  private List<Range> renamed(List<Range> ranges, Set<String> bound) {
    List<Range> all = new ArrayList<>();
    // An end is worked out before its own index and the later ones have values.
    Set<String> known = new HashSet<>(bound);
    ranges.forEach(range -> known.remove(range.index()));
    for (Range r : ranges) {
      words.add("for");
      all.add(
          new Range(
              local(r.index()), renamed(r.first(), known), renamed(r.last(), known), r.span()));
      known.add(r.index());
    }
    return all;
  }

  private List<Expression> indices(List<Expression> own, Set<String> bound) {
    return Stream.concat(name.inner().stream(), own.stream().map(i -> renamed(i, bound))).toList();
  }

  /** An index or a parameter gets a name that neither model has. */
  private String local(String variable) {
    return Names.stem(name.text()) + "._." + variable;
  }

  private static Set<String> bind(Set<String> bound, List<Range> ranges) {
    Set<String> all = new HashSet<>(bound);
    ranges.forEach(range -> all.add(range.index()));
    return all;
  }
}
