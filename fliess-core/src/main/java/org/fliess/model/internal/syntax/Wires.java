package org.fliess.model.internal.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.fliess.internal.numeric.StrongComponents;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.tape.Span;

/** Gives the inputs of parts their formulas, and turns a loop through no state into an equation. */
public final class Wires {
  /** So many times each loop is cut at one wire. What is left then is cut at all of them. */
  private static final int SINGLE_CUTS = 8;

  private Wires() {}

  /** The input of each part becomes a let, and the updates follow the signals. */
  static List<Declaration> connect(List<Declaration> lines) {
    Map<String, Declaration> open = new LinkedHashMap<>();
    lines.stream().filter(Wires::isPort).forEach(d -> open.put(d.name(), d));
    Map<String, Declaration> wired = new HashMap<>();
    List<Declaration> joined = new ArrayList<>();
    for (Declaration d : lines) {
      if (d.role() == Role.WIRE) {
        Declaration earlier = wired.put(d.name(), d);
        if (earlier != null) {
          throw d.span()
              .error(
                  "'%s' is wired twice, here and at %s. Remove one."
                      .formatted(d.name(), earlier.span().place()));
        } else if (open.remove(d.name()) == null) {
          throw d.span()
              .error(
                  "'%s' is not the input of a part.%s Give a part's param its value after with."
                      .formatted(d.name(), Span.suggestion(d.name(), open.keySet())));
        }
        joined.add(new Declaration(Role.LET, d.name(), d.span(), d.formula()));
      } else if (!isPort(d)) {
        joined.add(d);
      }
    }
    for (Declaration port : open.values()) {
      throw port.span()
          .error("the input '%1$s' is not wired. Add a line %1$s = ...".formatted(port.name()));
    }
    return wired.isEmpty() ? joined : cutLoops(UpdateOrder.ofParts(joined), wired.keySet());
  }

  private static boolean isPort(Declaration d) {
    return d.role() == Role.INPUT && !Names.part(d.name()).isEmpty();
  }

  /** Where lets define each other through one of the wires, that wire shows a new unknown. */
  public static List<Declaration> cutLoops(List<Declaration> lines, Set<String> wires) {
    Set<String> cut = cuts(List.copyOf(Declaration.formulas(lines).values()), wires);
    Set<String> taken = new HashSet<>();
    lines.forEach(d -> taken.add(d.name()));
    List<Declaration> result = new ArrayList<>();
    for (Declaration d : lines) {
      if (d.role() == Role.LET && cut.contains(d.name())) {
        Span span = d.span();
        String name = ModelBuilder.freshName(d.name() + "_loop", taken);
        Expression unknown = Expression.name(name);
        result.add(new Declaration(Role.UNKNOWN, name, span, Expression.number("0").at(span)));
        result.add(d.with(unknown.at(span)));
        result.add(
            new Declaration(
                Role.CONSTRAINT, "", span, unknown.at(span).equalTo(d.formula(), span)));
      } else {
        result.add(d);
      }
    }
    return result;
  }

  private static Set<String> cuts(List<Declaration> lets, Set<String> wires) {
    Map<String, Integer> numbers = new HashMap<>();
    lets.forEach(d -> numbers.put(d.name(), numbers.size()));
    int[][] needs = new int[lets.size()][];
    for (int i = 0; i < needs.length; i++) {
      needs[i] =
          lets.get(i).formula().names().stream()
              .mapToInt(name -> numbers.getOrDefault(name.text(), -1))
              .filter(other -> other >= 0)
              .toArray();
    }
    Set<String> cut = new HashSet<>();
    for (int round = 0, before = -1; cut.size() > before; round++) {
      before = cut.size();
      for (int[] loop : StrongComponents.of(needs)) {
        if (loop.length > 1 || IntStream.of(needs[loop[0]]).anyMatch(i -> i == loop[0])) {
          IntStream.of(loop)
              .filter(i -> wires.contains(lets.get(i).name()))
              .sorted()
              .limit(round < SINGLE_CUTS ? 1 : loop.length)
              .forEach(
                  i -> {
                    cut.add(lets.get(i).name());
                    needs[i] = new int[0];
                  });
        }
      }
    }
    return cut;
  }
}
