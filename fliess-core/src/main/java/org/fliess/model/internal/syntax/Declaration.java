package org.fliess.model.internal.syntax;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.fliess.model.internal.tape.Span;

/**
 * One line of a model. An input's formula is its own name.
 *
 * @param name a pattern of {@link Names}, if there are indices
 * @param parameters those of a function
 */
public record Declaration(
    Role role,
    String name,
    Span span,
    Expression formula,
    List<Expression> indices,
    List<String> parameters) {
  public enum Role {
    INPUT,
    PARAM,
    STATE,
    LET,
    OUTPUT,
    /** {@code start t = 2}: the time at which the initial state holds. */
    START,
    EQUATION,
    /** A state's or an input's value before the start. */
    HISTORY,
    /** Opens an update. Its formula is the period. */
    EVERY,
    /** The first time of the update that was just opened. */
    FROM,
    /** Opens an update. Its formula is the condition. */
    WHEN,
    /** The next assignment of the last update. */
    ASSIGNMENT,
    /** Its formula is the first guess. */
    UNKNOWN,
    /** An implicit equation. It has no name, and its formula ends in the operator =. */
    CONSTRAINT,
    /** This and the next two are gone after the {@link Unrolling}. */
    FUNCTION,
    /** Gives the input of a part its formula. */
    WIRE,
    /** Gives a param, a state or an unknown another value than its declaration does. */
    WITH,
    /** A comment above what follows. Its text is the name. */
    HEADING,
    /** A comment at the end of the statement before it. */
    NOTE;

    public String keyword() {
      return this == CONSTRAINT
          ? "equation"
          : this == FUNCTION ? "let" : name().toLowerCase(Locale.ROOT);
    }

    /** Whether such a line brings in a name. */
    boolean declares() {
      return switch (this) {
        case INPUT, PARAM, STATE, LET, OUTPUT, UNKNOWN, FUNCTION -> true;
        default -> false;
      };
    }

    /** Whether such a line belongs to an update. */
    public boolean updates() {
      return this == EVERY || this == FROM || this == WHEN || this == ASSIGNMENT;
    }
  }

  public Declaration(Role role, String name, Span span, Expression formula) {
    this(role, name, span, formula, List.of(), List.of());
  }

  Declaration with(Expression other) {
    return new Declaration(role, name, span, other, indices, parameters);
  }

  /** Whether its formula is just its own name. */
  boolean isBare() {
    return formula.is(name)
        && Printer.texts(formula.steps().get(0).inner()).equals(Printer.texts(indices));
  }

  /** For a list, a line for each entry. A list of rows gives two indices. */
  List<Declaration> entries() {
    List<Declaration> all = new ArrayList<>();
    addEntries(name.endsWith("]") ? name.replaceAll("]$", ",") : name + "[", formula, all);
    return all;
  }

  private void addEntries(String start, Expression list, List<Declaration> into) {
    int index = 1;
    for (Expression entry : list.arguments()) {
      if (entry.isList()) {
        addEntries(start + index++ + ",", entry, into);
      } else {
        into.add(new Declaration(role, start + index++ + "]", span, entry));
      }
    }
  }

  /** The lets, and the outputs that a formula can use like one, by name. */
  static Map<String, Declaration> formulas(List<Declaration> lines) {
    Map<String, Declaration> all = new LinkedHashMap<>();
    lines.stream()
        .filter(d -> d.role == Role.OUTPUT && !d.isBare())
        .forEach(d -> all.put(d.name, d));
    for (Declaration d : lines) {
      if (d.role == Role.LET) {
        all.put(d.name, d);
      } else if (d.role.declares() && d.role != Role.OUTPUT) {
        all.remove(d.name);
      }
    }
    return all;
  }

  /** The statements of each update, in order. */
  public static List<List<Declaration>> updates(List<Declaration> statements) {
    List<List<Declaration>> updates = new ArrayList<>();
    for (Declaration d : statements) {
      if (d.role == Role.EVERY || d.role == Role.WHEN) {
        updates.add(new ArrayList<>(List.of(d)));
      } else if (d.role == Role.FROM || d.role == Role.ASSIGNMENT) {
        updates.get(updates.size() - 1).add(d);
      }
    }
    return updates;
  }
}
