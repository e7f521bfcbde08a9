package org.fliess.model.internal.syntax;

import java.util.List;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression.Range;

/**
 * A statement as it was written, before its indices have values. It has several lines only if it is
 * an update, or if they share a {@code for}.
 */
public record Statement(List<Declaration> lines, List<Range> ranges) {
  static Statement of(Declaration line) {
    return new Statement(List.of(line), List.of());
  }

  Declaration first() {
    return lines.get(0);
  }

  boolean isUpdate() {
    return first().role() == Role.EVERY || first().role() == Role.WHEN;
  }
}
