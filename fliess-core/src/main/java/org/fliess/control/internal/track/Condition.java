package org.fliess.control.internal.track;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fliess.InputException;
import org.fliess.model.internal.syntax.Declaration;
import org.fliess.model.internal.syntax.ExpressionParser;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.syntax.Names;
import org.fliess.model.internal.system.Equations;

/** An inequality between two formulas in a model's names. */
public record Condition(String left, boolean atMost, String right) {
  private static final Pattern MARK = Pattern.compile("[<>]=?|[≤≥()\\[\\]]");

  /** Reads one inequality, or a chain such as {@code 0 <= x <= 1}. */
  public static List<Condition> parse(String text) {
    List<String> sides = new ArrayList<>();
    List<Boolean> senses = new ArrayList<>();
    int from = 0;
    int depth = 0;
    for (Matcher mark = MARK.matcher(text); mark.find(); ) {
      char first = text.charAt(mark.start());
      if ("([)]".indexOf(first) >= 0) {
        depth += first == '(' || first == '[' ? 1 : -1;
      } else if (depth == 0) {
        sides.add(text.substring(from, mark.start()).strip());
        senses.add(first == '<' || first == '≤');
        from = mark.end();
      }
    }
    sides.add(text.substring(from).strip());
    if (senses.isEmpty() || sides.contains("") || text.matches("(?s).*\\b(and|or)\\b.*[<>].*")) {
      throw new InputException(
          "'%s' is not one limit to keep. Write two formulas with <= or >= between them, as in x <= 1."
              .formatted(text));
    }
    List<Condition> all = new ArrayList<>();
    for (int i = 0; i < senses.size(); i++) {
      all.add(new Condition(sides.get(i), senses.get(i), sides.get(i + 1)));
    }
    return all;
  }

  /** What a task looks at beyond the outputs: its finals, and then both sides of each limit. */
  static List<String> formulas(Task task) {
    List<String> formulas = new ArrayList<>(task.finals.keySet());
    task.keeps.forEach(keep -> formulas.addAll(List.of(keep.left, keep.right)));
    return formulas;
  }

  /** A model with these formulas as further outputs. It refuses a name that it does not have. */
  public static Equations showing(Equations model, List<String> formulas) {
    if (formulas.isEmpty()) {
      return model;
    }
    Set<String> names = new HashSet<>();
    model.declarations.forEach(d -> names.addAll(List.of(d.name(), Names.stem(d.name()))));
    Set<String> taken = new HashSet<>(names);
    ModelBuilder builder = model.builder();
    for (String formula : formulas) {
      builder.add(
          Declaration.Role.OUTPUT,
          ModelBuilder.freshName("constraint", taken),
          ExpressionParser.parse("the constraint", formula, names));
    }
    return Equations.of(builder);
  }

  /** How far values of the two sides break this; negative if they keep it. */
  double excess(double leftValue, double rightValue) {
    return atMost ? leftValue - rightValue : rightValue - leftValue;
  }

  @Override
  public String toString() {
    return left + (atMost ? " <= " : " >= ") + right;
  }
}
