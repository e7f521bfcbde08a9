package org.fliess.model.internal.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.tape.Span;
import org.jspecify.annotations.Nullable;

/**
 * Merges the updates of connected systems, so that each acts after those of other systems whose
 * results it reads. Those of one system keep their order.
 */
public final class UpdateOrder {
  /** The lines of all the updates, in their new order. */
  public final List<Declaration> ordered = new ArrayList<>();

  private @Nullable Span stale;
  private final List<List<Declaration>> updates;

  /** What each name is made from at the same instant. */
  private final Map<String, List<String>> sources = new HashMap<>();

  /**
   * @param system gives the system to which a state belongs
   */
  public UpdateOrder(List<Declaration> lines, UnaryOperator<String> system) {
    updates = Declaration.updates(lines);
    noteSources(lines);
    List<String> owners = new ArrayList<>();
    Map<String, List<Integer>> writers = new HashMap<>();
    for (List<Declaration> update : updates) {
      for (Declaration d : update) {
        writers.computeIfAbsent(d.name(), key -> new ArrayList<>()).add(owners.size());
      }
      owners.add(system.apply(update.get(update.size() - 1).name()));
    }
    List<Set<Integer>> earlier = new ArrayList<>();
    Map<String, Integer> last = new HashMap<>();
    for (int i = 0; i < updates.size(); i++) {
      String owner = owners.get(i);
      Set<Integer> before = new HashSet<>();
      read(updates.get(i)).forEach(name -> before.addAll(writers.getOrDefault(name, List.of())));
      before.removeIf(other -> owners.get(other).equals(owner));
      Integer previous = last.put(owner, i);
      if (previous != null) {
        before.add(previous);
      }
      earlier.add(before);
    }
    sort(earlier);
  }

  /** The same lines with the updates of their parts in order, at the end. */
  static List<Declaration> ofParts(List<Declaration> lines) {
    List<Declaration> all = new ArrayList<>(lines);
    all.removeIf(d -> d.role().updates());
    all.addAll(new UpdateOrder(lines, Names::part).ordered);
    return all;
  }

  /**
   * A tick that reads, round a loop, a state that is assigned only afterwards. That may be one of
   * its own, which comes back through one of these wires.
   */
  public @Nullable Span stale(Set<String> wires) {
    for (List<Declaration> update : stale == null ? updates : List.<List<Declaration>>of()) {
      Set<String> passed = read(update);
      passed.retainAll(wires);
      Set<String> fedBack = reach(passed);
      if (update.get(0).role() == Role.EVERY
          && update.stream()
              .anyMatch(d -> d.role() == Role.ASSIGNMENT && fedBack.contains(d.name()))) {
        return update.get(0).span();
      }
    }
    return stale;
  }

  /** An unknown is made from all that its equations use. */
  private void noteSources(List<Declaration> lines) {
    Declaration.formulas(lines).forEach((name, d) -> sources.put(name, d.formula().present()));
    Map<String, List<String>> solved = new HashMap<>();
    lines.stream()
        .filter(d -> d.role() == Role.UNKNOWN)
        .forEach(d -> solved.put(d.name(), new ArrayList<>()));
    for (Declaration d : lines) {
      if (d.role() == Role.CONSTRAINT) {
        read(List.of(d)).stream()
            .map(solved::get)
            .filter(Objects::nonNull)
            .forEach(names -> names.addAll(d.formula().present()));
      }
    }
    sources.putAll(solved);
  }

  private Set<String> read(List<Declaration> lines) {
    return reach(lines.stream().flatMap(d -> d.formula().present().stream()).toList());
  }

  private Set<String> reach(Collection<String> names) {
    Set<String> found = new HashSet<>();
    Deque<String> open = new ArrayDeque<>(names);
    while (!open.isEmpty()) {
      String name = open.pop();
      if (found.add(name)) {
        open.addAll(sources.getOrDefault(name, List.of()));
      }
    }
    return found;
  }

  /** Takes the first update that waits for nothing, or in a loop the first of all. */
  private void sort(List<Set<Integer>> earlier) {
    Map<Integer, List<Integer>> later = new HashMap<>();
    TreeSet<Integer> left = new TreeSet<>();
    TreeSet<Integer> ready = new TreeSet<>();
    for (int i = 0; i < earlier.size(); i++) {
      for (int other : earlier.get(i)) {
        later.computeIfAbsent(other, key -> new ArrayList<>()).add(i);
      }
      left.add(i);
      if (earlier.get(i).isEmpty()) {
        ready.add(i);
      }
    }
    while (!left.isEmpty()) {
      int next = (ready.isEmpty() ? left : ready).first();
      Declaration head = updates.get(next).get(0);
      if (!ready.remove(next) && stale == null && head.role() == Role.EVERY) {
        stale = head.span();
      }
      left.remove(next);
      ordered.addAll(updates.get(next));
      for (int other : later.getOrDefault(next, List.of())) {
        if (earlier.get(other).remove(next)
            && earlier.get(other).isEmpty()
            && left.contains(other)) {
          ready.add(other);
        }
      }
    }
  }
}
