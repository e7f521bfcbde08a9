package org.fliess.control.internal.connect;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Update;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.jspecify.annotations.Nullable;

/**
 * Merges the updates of two connected models, so that each acts after those whose results it reads
 * through the connection. Those of one model keep their order.
 */
final class UpdateOrder {
  /**
   * One of the models.
   *
   * @param wired for an input, the other model's output that drives it
   */
  record Side(Equations model, Map<Integer, Integer> wired) {}

  /** An update or a state, of the first model or of the second. */
  record Item(int side, int index) {}

  final List<Item> order = new ArrayList<>();

  /** A tick that reads, through the connection, a state that is assigned only afterwards. */
  @Nullable Span stale;

  private final List<Side> sides;

  /** By side, its first update that has no place yet. */
  private final int[] next = new int[2];

  UpdateOrder(Side first, Side second) {
    sides = List.of(first, second);
    while (!waiting(0).isEmpty() || !waiting(1).isEmpty()) {
      int side = isReady(0) ? 0 : isReady(1) || waiting(0).isEmpty() ? 1 : 0;
      if (stale == null && !isReady(side) && waiting(side).get(0).ticks()) {
        stale = waiting(side).get(0).span();
      }
      order.add(new Item(side, next[side]++));
    }
  }

  private List<Update> waiting(int side) {
    List<Update> all = sides.get(side).model.updates();
    return all.subList(next[side], all.size());
  }

  private boolean isReady(int side) {
    if (waiting(side).isEmpty()) {
      return false;
    }
    return sources(side, waiting(side).get(0).roots()).stream()
        .noneMatch(
            state ->
                waiting(state.side).stream()
                    .flatMap(update -> update.assignments().stream())
                    .anyMatch(assignment -> assignment.state() == state.index));
  }

  /** The states that reach some formulas through their inputs. No loop is algebraic. */
  private Set<Item> sources(int side, List<Integer> roots) {
    Equations other = sides.get(1 - side).model;
    List<Integer> outputs =
        sides.get(side).model.leaves(Op.INPUT, roots).stream()
            .map(sides.get(side).wired::get)
            .filter(Objects::nonNull)
            .map(other.outputs()::get)
            .toList();
    Set<Item> states = outputs.isEmpty() ? new HashSet<>() : sources(1 - side, outputs);
    other.leaves(Op.STATE, outputs).forEach(state -> states.add(new Item(1 - side, state)));
    return states;
  }
}
