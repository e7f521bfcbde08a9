package org.fliess.model.internal.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.tape.Span;

/** The values that {@code with} gives in place of the declared ones. The last one counts. */
public final class Overrides {
  private final Map<String, Declaration> values = new LinkedHashMap<>();
  private final Set<String> declared = new HashSet<>();
  private final Map<String, Integer> lengths = new HashMap<>();

  Overrides() {}

  public static boolean canSet(Role role) {
    return role == Role.PARAM || role == Role.STATE || role == Role.UNKNOWN;
  }

  /**
   * The statements with other formulas for some names. Each statement keeps its position. A name
   * that has no statement to itself gets a {@code with} at the end.
   */
  public static List<Statement> changed(
      List<Statement> statements, Map<String, Expression> formulas) {
    List<Statement> all = new ArrayList<>(statements);
    Map<String, Integer> positions = new HashMap<>();
    Map<String, Integer> lastSet = new HashMap<>();
    for (int i = 0; i < all.size(); i++) {
      Declaration d = all.get(i).first();
      if (all.get(i).ranges().isEmpty() && (canSet(d.role()) || d.role() == Role.WITH)) {
        positions.put(d.name(), i);
      }
      if (d.role() == Role.WITH) {
        for (Declaration line : all.get(i).lines()) {
          lastSet.put(Names.stem(line.name()), i);
        }
      }
    }
    formulas.forEach(
        (name, formula) -> {
          int at = positions.getOrDefault(name, -1);
          if (at >= lastSet.getOrDefault(Names.stem(name), 0)
              && all.get(at).first().formula().isList() == formula.isList()) {
            all.set(at, Statement.of(all.get(at).first().with(formula)));
          } else {
            lastSet.put(Names.stem(name), all.size());
            all.add(Statement.of(new Declaration(Role.WITH, name, formula.span(), formula)));
          }
        });
    return all;
  }

  void add(Declaration setting) {
    Declaration earlier = values.put(setting.name(), setting);
    if (earlier != null && earlier.formula().isList()) {
      earlier.entries().forEach(entry -> values.remove(entry.name()));
    }
    if (setting.formula().isList()) {
      setting.entries().forEach(entry -> values.put(entry.name(), entry));
    }
  }

  /** A declaration with the value that it has in the end. */
  Declaration applied(Declaration d) {
    if (!canSet(d.role())) {
      return d;
    }
    declared.add(d.name());
    if (d.name().endsWith("]")) {
      lengths.merge(Names.list(d.name()), 1, Integer::sum);
    }
    Declaration setting = values.get(d.name());
    if (setting != null && setting.formula().isList() != d.formula().isList()) {
      throw setting
          .span()
          .error(
              (d.formula().isList()
                      ? "'%1$s' is a list. Give a list such as [1, 2], or set one entry, such as %1$s[1]."
                      : "'%s' is one number. Give it a number, not a list.")
                  .formatted(d.name()));
    }
    return setting == null ? d : d.with(setting.formula());
  }

  /** Refuses a value for what was not declared. */
  void requireUsed() {
    values.forEach(
        (name, setting) -> {
          if (declared.contains(name)) {
            return;
          }
          int length = lengths.getOrDefault(name, 0);
          if (length == 0) {
            throw setting
                .span()
                .error(
                    "there is no param or state '%s'.%s Give a value only to what is declared."
                        .formatted(name, Span.suggestion(name, declared)));
          } else if (!setting.formula().isList() || setting.entries().size() != length) {
            throw setting
                .span()
                .error("'%s' has %s entries. Give a list of that many.".formatted(name, length));
          }
        });
  }
}
