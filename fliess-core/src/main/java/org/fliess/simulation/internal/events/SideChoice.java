package org.fliess.simulation.internal.events;

import java.util.HashSet;
import java.util.Set;
import org.fliess.model.internal.tape.NumberArray;
import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.piece.Guard.Rule;
import org.fliess.simulation.internal.piece.Side;
import org.fliess.simulation.internal.piece.Surface;
import org.fliess.simulation.internal.step.Failures;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the side of each switch at one instant. A choice is right if the series of its own piece
 * keeps every guard for some time. Until then the first guard that fails is mended, and no choice
 * is made twice. For friction this is the pivoting that solves a complementarity problem, with ties
 * broken by the later Taylor coefficients. A contact that others already hold keeps a side, with a
 * guard that stays at zero, until one of those lets go.
 */
public final class SideChoice {
  /** What the values at a point say of the present piece. */
  public enum Verdict {
    HOLDS,
    CHANGED,
    /** No piece has a series here. */
    SINGULAR
  }

  /** A load that is found to reach the edge of its disc is within this share of it. */
  private static final double MOST_EDGE_ERROR = 1e-6;

  private final State state;
  private final CurrentPiece current;
  private final Bands bands;
  private final EmptyRoots roots;
  private final PileUps pileUps;
  private final boolean backwards;

  /** The choices that have failed at this instant. */
  private final Set<Mode> failed = new HashSet<>();

  private long instant;

  /** The surface that was last set sliding at this instant. */
  private @Nullable Surface lastSliding;

  SideChoice(
      State state,
      CurrentPiece current,
      Bands bands,
      EmptyRoots roots,
      PileUps pileUps,
      boolean backwards) {
    this.backwards = backwards;
    this.state = state;
    this.current = current;
    this.bands = bands;
    this.roots = roots;
    this.pileUps = pileUps;
  }

  /** To be called when the time has moved on, or a state or an input has jumped. */
  void newInstant() {
    instant++;
    failed.clear();
    lastSliding = null;
  }

  /** After the values at the start, moves each surface whose guard is plainly broken. */
  Verdict judgeValues() {
    Mode next = null;
    Guard lesser = null;
    Surface moved = null;
    boolean undefined = false;
    for (Guard guard : current.guards()) {
      double value = guard.value(current.space().start().w);
      undefined |= Double.isNaN(value);
      if (guard.surface().equals(moved) || !isBroken(guard, value)) {
        continue;
      }
      if (guard.rule() == Rule.EMPTY && current.mark(guard).movedAt == instant) {
        undefined = true;
      } else if (guard.rule().releases() || guard.rule() == Rule.DOMAIN) {
        // Either may be mended by another change, and releases must be made one at a time.
        lesser = lesser == null || lesser.rule() == Rule.DOMAIN ? guard : lesser;
      } else {
        next = byValue(next == null ? current.mode() : next, guard, value);
        moved = guard.surface();
      }
    }
    if (next != null || current.space().piece.hasOpenSides) {
      current.enter(next == null ? current.mode() : next);
      return Verdict.CHANGED;
    } else if (lesser != null) {
      return follow(lesser) ? Verdict.CHANGED : Verdict.SINGULAR;
    }
    return !undefined ? Verdict.HOLDS : stopSliding() ? Verdict.CHANGED : Verdict.SINGULAR;
  }

  /**
   * After the values at the start, follows a guard that ends here. False if no choice is left.
   *
   * @throws InputException if a root's argument has become negative
   */
  boolean follow(Guard guard) {
    Surface surface = guard.surface();
    if (guard.rule() == Rule.DOMAIN) {
      throw Failures.domain(surface.term(), state.time());
    }
    Mark mark = current.mark(guard);
    Mode mode = current.mode();
    boolean again = mark.movedAt == instant;
    mark.slack = Math.max(mark.slack, 2 * Math.abs(current.space().start().w[guard.offsetSlot()]));
    if (isEdgeOfDisc(guard) && !again) {
      mark.slack = Math.min(MOST_EDGE_ERROR, 2 * Math.abs(guard.value(current.space().start().w)));
    }
    Mode across = across(mode, guard, 1);
    if (surface.kind() == Surface.Kind.ROOT
        || guard.rule() == Rule.EMPTY
        || guard.rule() == Rule.REFILL) {
      current.enter(across);
      return true;
    } else if (surface.kind() == Surface.Kind.DISC) {
      return enterFirst(surface, across);
    } else if (guard.rule().releases()) {
      Mode other = leave(mode, surface, opposite(guard.target()));
      return (backwards && guard.rule() == Rule.REPEL)
          ? enterFirst(surface, other, across)
          : enterFirst(surface, across, other);
    }
    boolean stairs = surface.kind() == Surface.Kind.STAIRCASE;
    Mode sliding =
        !guard.maySlide()
            ? across
            : stairs
                ? mode.climb(surface, guard.target() == Side.ABOVE ? 1 : 0, Side.SLIDING)
                : mode.with(surface, Side.SLIDING);
    Mode back = stairs ? across : mode.with(surface, opposite(guard.target()));
    mark.triedOn |= mode.side(surface) == Side.ON;
    return again
        ? enterFirst(surface, sliding, across, back)
        : enterFirst(surface, across, sliding);
  }

  /** A term whose switching function stays exactly zero has its value for that case, if it can. */
  boolean tryOnSurface(Step step) {
    for (Guard guard : current.guards()) {
      boolean zero = guard.rule() == Rule.JUMP;
      for (int k = 0; zero && k <= step.degree(guard.degree()); k++) {
        zero = step.rows()[guard.slot() + k] == 0;
      }
      Mark mark = current.mark(guard);
      if (zero && !mark.triedOn) {
        Surface surface = guard.surface();
        Mode mode = current.mode();
        mark.triedOn = true;
        failed.clear();
        current.enter(
            surface.kind() == Surface.Kind.STAIRCASE
                ? mode.climb(surface, 1, Side.ABOVE)
                : mode.with(surface, Side.ON));
        return true;
      } else if (guard.rule() == Rule.JUMP && Math.abs(step.rows()[guard.slot()]) > mark.slack) {
        mark.triedOn = false;
      }
    }
    return false;
  }

  private boolean isBroken(Guard guard, double value) {
    Mark mark = current.mark(guard);
    if (guard.rule() == Rule.EMPTY) {
      roots.seen(guard, value);
      return value <= 0;
    } else if (value == 0
        && guard.rule() == Rule.JUMP
        && guard.surface().kind() == Surface.Kind.STAIRCASE) {
      // Exactly on the edge of a step, the formula gives the level above it.
      return failed.isEmpty();
    }
    double slack = guard.rule().crosses() || isEdgeOfDisc(guard) ? mark.slack : 0;
    return value < -slack && value < -slack - bands.atStart(guard);
  }

  private Mode byValue(Mode mode, Guard guard, double value) {
    boolean manySteps = guard.rule().crosses() && guard.surface().kind() == Surface.Kind.STAIRCASE;
    double steps = guard.target() == Side.ABOVE ? 1 + Math.floor(-value) : Math.ceil(-value);
    if (guard.surface().isTable()) {
      steps = intervalsBeyond(mode, guard, value);
    }
    Mode next = across(mode, guard, manySteps ? steps : 1);
    if (guard.rule() == Rule.DRIFT) {
      failed.add(current.mode());
      Mark mark = current.mark(guard);
      mark.slack =
          guard.derivative() == 0
              ? 0
              : Math.max(mark.slack, 2 * Math.abs(current.space().start().w[guard.offsetSlot()]));
    }
    return next;
  }

  /** How many knots of a table lie between its level and its argument, found by search. */
  private double intervalsBeyond(Mode mode, Guard guard, double value) {
    double[] edges = current.space().piece.tape.get(guard.surface().edges()).array();
    double level = mode.level(guard.surface().key());
    double edge = NumberArray.entry(guard.target() == Side.ABOVE ? level + 1 : level, edges, 0);
    return Math.max(
        1, Math.abs(NumberArray.interval(edge + guard.sign() * value, edges, 0) - level));
  }

  /** The mode on the far side of a guard. It notes the move. */
  private Mode across(Mode mode, Guard guard, double steps) {
    Surface surface = guard.surface();
    Mark mark = current.mark(guard);
    if (guard.rule() == Rule.REFILL) {
      roots.refilled(guard, bands.atStart(guard));
    } else if (guard.rule() == Rule.EMPTY) {
      roots.emptied(guard);
    } else if (guard.maySlide() && guard.rule().crosses() && mark.movedAt != instant) {
      boolean climbs = surface.kind() == Surface.Kind.STAIRCASE && guard.target() == Side.ABOVE;
      pileUps.crossed(surface, mode.level(surface.key()) + (climbs ? 1 : 0));
    }
    // An argument that has just been emptied may be refilled, but not the other way round.
    mark.movedAt = guard.rule() == Rule.EMPTY ? -1 : instant;
    if (surface.kind() != Surface.Kind.STAIRCASE || !guard.rule().crosses()) {
      return leave(mode, surface, guard.target());
    }
    return mode.climb(surface, guard.target() == Side.ABOVE ? steps : -steps, Side.ABOVE);
  }

  /** The mode to one side of a surface on which the motion stands. */
  private static Mode leave(Mode mode, Surface surface, Side side) {
    return surface.kind() == Surface.Kind.STAIRCASE
        ? mode.climb(surface, side == Side.ABOVE ? 0 : -1, Side.ABOVE)
        : mode.with(surface, side);
  }

  /** After a surface was set sliding for which there is no solution. */
  private boolean stopSliding() {
    Surface surface = lastSliding;
    Mode mode = current.mode();
    return surface != null
        && mode.side(surface) == Side.SLIDING
        && surface.kind() != Surface.Kind.DISC
        && enterFirst(surface, leave(mode, surface, Side.ABOVE), leave(mode, surface, Side.BELOW));
  }

  /** Gives up the present mode for the first of these that has not failed. */
  private boolean enterFirst(Surface surface, Mode... choices) {
    Mode before = current.mode();
    failed.add(before);
    for (Mode choice : choices) {
      current.enter(choice);
      if (!failed.contains(current.mode())) {
        lastSliding = choice.side(surface) == Side.SLIDING ? surface : lastSliding;
        return true;
      }
    }
    current.enter(before);
    return false;
  }

  private static boolean isEdgeOfDisc(Guard guard) {
    return guard.rule() == Rule.RELEASE && guard.surface().kind() == Surface.Kind.DISC;
  }

  private static Side opposite(Side side) {
    return side == Side.ABOVE ? Side.BELOW : Side.ABOVE;
  }
}
