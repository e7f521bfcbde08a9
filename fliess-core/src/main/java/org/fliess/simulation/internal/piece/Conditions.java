package org.fliess.simulation.internal.piece;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.simulation.internal.piece.Guard.Rule;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Setup;

/** The guards of a piece, while their rows are still nodes. */
final class Conditions {
  /** As {@link Guard}. The node {@code offset} is zero on the surface. */
  private record Condition(
      Surface surface, Rule rule, Side target, int node, int sign, int derivative, int offset) {}

  private final Switches switches;
  private final Sliding sliding;
  private final Folding folding;
  private final List<Condition> all = new ArrayList<>();

  /** The node of each guard's row, and then their derivatives by direction. */
  private final int[] varied;

  Conditions(Setup setup, Switches switches, Sliding sliding) {
    this.switches = switches;
    this.sliding = sliding;
    folding = switches.folding;
    switches.surfaces.values().forEach(this::add);
    varied = Variations.of(setup, folding, rows());
  }

  int[] rows() {
    return all.stream().mapToInt(Condition::node).toArray();
  }

  /** The further nodes whose values the guards need. */
  int[] values() {
    IntStream.Builder values = IntStream.builder();
    Arrays.stream(varied).forEach(values);
    all.forEach(c -> values.add(c.offset).add(snap(c).value()));
    return values.build().toArray();
  }

  Guard[] guards(FlatProgram program) {
    Guard[] guards = new Guard[all.size()];
    for (int i = 0; i < guards.length; i++) {
      Condition c = all.get(i);
      int index = i;
      int[] slopes =
          IntStream.range(1, varied.length / guards.length)
              .map(d -> program.slot(varied[guards.length * d + index]))
              .toArray();
      boolean maySlide = jumps(c.surface) && folding.tape.get(c.offset).uses(Op.STATE);
      guards[i] =
          new Guard(
              i,
              c.surface,
              c.rule,
              c.target,
              program.slot(c.node),
              program.degree(c.node),
              c.sign,
              c.derivative,
              program.slot(c.offset),
              maySlide,
              switches.tested.contains(c.surface.key()),
              snap(c).state(),
              program.slot(snap(c).value()),
              slopes);
    }
    return guards;
  }

  private boolean jumps(Surface surface) {
    return (surface.kind() == Surface.Kind.STAIRCASE && !surface.isTable())
        || switches.jumping.contains(surface.key());
  }

  /** The state that an event puts exactly on the surface, or -1. */
  private Surfaces.FixedState snap(Condition c) {
    Surfaces.FixedState fixed =
        c.rule.crosses() || c.rule == Rule.EMPTY ? switches.shapes.fixedState(c.offset) : null;
    return fixed == null ? new Surfaces.FixedState(-1, c.node) : fixed;
  }

  private void add(Surface surface) {
    Span span = surface.term();
    Side side = switches.side(surface);
    int g = switches.offset(surface);
    boolean disc = surface.kind() == Surface.Kind.DISC;
    if (!switches.contacts(surface).isEmpty()) {
      addHolding(surface, side, disc);
    } else if (surface.isTable()) {
      int next = switches.beyondEdge(surface, 1);
      add(surface, Rule.CROSSING, Side.BELOW, g, 1);
      all.add(new Condition(surface, Rule.CROSSING, Side.ABOVE, next, -1, 0, next));
    } else if (surface.kind() == Surface.Kind.STAIRCASE) {
      int next = lessOne(g, span);
      add(surface, Rule.CROSSING, Side.BELOW, g, 1);
      all.add(new Condition(surface, Rule.JUMP, Side.ABOVE, next, -1, 0, next));
    } else if (surface.kind() == Surface.Kind.SIGN) {
      Rule rule =
          side != Side.ON && (jumps(surface) || switches.tested.contains(surface.key()))
              ? Rule.JUMP
              : Rule.CROSSING;
      if (side != Side.BELOW) {
        add(surface, rule, Side.BELOW, g, 1);
      }
      if (side != Side.ABOVE) {
        add(surface, rule, Side.ABOVE, g, -1);
      }
    } else if (side == Side.ON) {
      add(surface, Rule.REFILL, Side.ABOVE, g, -1);
      add(surface, Rule.DOMAIN, Side.BELOW, g, 1);
    } else {
      // An argument such as (1 - t)² only touches zero, but the series of its root crosses it.
      add(surface, Rule.EMPTY, disc ? Side.SLIDING : Side.ON, g, 1);
      add(surface, Rule.EMPTY, disc ? Side.SLIDING : Side.ON, folding.apply(Op.SQRT, g, span), 1);
    }
  }

  private void addHolding(Surface surface, Side side, boolean disc) {
    int offset = switches.offset(surface);
    int share = -1;
    for (Switches.Contact contact : switches.contacts(surface)) {
      int j = sliding.contacts.indexOf(contact);
      List<Integer> held = side == Side.SLIDING ? sliding.held.get(j) : List.of();
      for (int k = 0; k < held.size(); k++) {
        all.add(
            new Condition(
                surface, Rule.DRIFT, disc ? Side.ABOVE : Side.BELOW, held.get(k), 1, k, offset));
        all.add(new Condition(surface, Rule.DRIFT, Side.ABOVE, held.get(k), -1, k, offset));
      }
      add(surface, Rule.REPEL, Side.ABOVE, sliding.effects[j], -1);
      share = sliding.shares[j];
    }
    if (!disc) {
      add(surface, Rule.RELEASE, Side.BELOW, share, 1);
      add(surface, Rule.RELEASE, Side.ABOVE, lessOne(share, surface.term()), -1);
    } else if (side == Side.SLIDING) {
      add(surface, Rule.RELEASE, Side.ON, lessOne(sliding.load(surface), surface.term()), -1);
    } else {
      add(surface, Rule.RELEASE, Side.SLIDING, lessOne(sliding.load(surface), surface.term()), 1);
      add(surface, Rule.REFILL, Side.ABOVE, offset, -1);
    }
  }

  private void add(Surface surface, Rule rule, Side target, int node, int sign) {
    all.add(new Condition(surface, rule, target, node, sign, 0, switches.offset(surface)));
  }

  private int lessOne(int node, Span span) {
    return folding.apply(Op.SUBTRACT, node, folding.number(1, span), span);
  }
}
