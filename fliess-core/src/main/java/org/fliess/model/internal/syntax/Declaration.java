package org.fliess.model.internal.syntax;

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
    /** A comment above what follows. Its text is the name. */
    HEADING,
    /** A comment at the end of the statement before it. */
    NOTE;

    String keyword() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
