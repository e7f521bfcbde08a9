package org.fliess.model.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.fliess.model.internal.tape.Span;

/** One statement of a model. An input's formula is its own name. */
public record Declaration(Role role, String name, Span span, Expression formula) {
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
    /** A comment above what follows. Its text is the name. */
    HEADING,
    /** A comment at the end of the statement before it. */
    NOTE;

    public String keyword() {
      return name().toLowerCase(Locale.ROOT);
    }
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
