package org.fliess.simulation.internal.events;

import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.piece.Guard.Rule;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.jspecify.annotations.Nullable;

/**
 * Decides when the argument of a root counts as zero. A series cannot reach the zero of a root such
 * as z^(1/4), nor follow a level that a weak inflow holds at the size of rounding.
 */
final class EmptyRoots {
  /** A level that empties within this share of the horizon never was clear of zero. */
  private static final double BRIEF = 1e-10;

  /** If it does so again within this share, it must rise so many times as far the next time. */
  private static final double SOON = 1e-6;

  private static final double GROWTH = 16;

  /** A level has not risen while it is within this factor of where it was refilled to. */
  private static final double NOT_RISEN = 100;

  /** A level is zero below this share of the steps' errors, if also near its own rounding. */
  private static final double BELOW_TOLERANCE = 0.01;

  private static final double NEAR_ROUNDING = 1e4;

  private final State state;
  private final CurrentPiece current;

  EmptyRoots(State state, CurrentPiece current) {
    this.state = state;
    this.current = current;
  }

  /**
   * The guard of a root whose argument counts as zero at the start of a step, if there is one.
   *
   * @param tooShort whether the step is negligibly short
   */
  @Nullable Guard nearlyEmpty(Step step, boolean tooShort) {
    PieceArrays space = current.space();
    for (Guard guard : current.guards()) {
      int slot = guard.slot();
      if (guard.rule() == Rule.EMPTY && slot == guard.offsetSlot()) {
        double value = step.rows()[slot];
        boolean rising = guard.degree() == 0 || step.rows()[slot + 1] > 0;
        double loose = space.errorsAtStart(true)[slot];
        Mark mark = current.mark(guard);
        if ((tooShort
                && !rising
                && (value <= loose || (isBrief(mark) && value <= NOT_RISEN * mark.refilledTo)))
            || (value < BELOW_TOLERANCE * loose
                && value < NEAR_ROUNDING * space.errorsAtStart(false)[slot])) {
          return guard;
        }
      }
    }
    return null;
  }

  /** Takes note of a level at a step's start. From exactly zero, the first step sets the level. */
  void seen(Guard guard, double value) {
    Mark mark = current.mark(guard);
    mark.refilledTo = mark.refilledTo == 0 && value > 0 ? value : mark.refilledTo;
  }

  void refilled(Guard guard, double level) {
    current.mark(guard).refilledAt = state.time();
    current.mark(guard).refilledTo = level;
  }

  /** An inflow too weak to keep up the least level would empty and refill it without end. */
  void emptied(Guard guard) {
    Mark mark = current.mark(guard);
    double growth = state.time() - mark.emptiedAt < SOON * state.horizon() ? GROWTH : 1;
    mark.leeway = isBrief(mark) ? growth * mark.refilledTo : 0;
    mark.emptiedAt = state.time();
  }

  private boolean isBrief(Mark root) {
    return state.time() - root.refilledAt < BRIEF * state.horizon();
  }
}
