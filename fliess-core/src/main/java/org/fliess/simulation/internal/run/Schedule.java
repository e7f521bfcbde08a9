package org.fliess.simulation.internal.run;

import org.fliess.simulation.internal.loop.Delays;
import org.fliess.simulation.internal.loop.Updates;
import org.fliess.simulation.internal.step.State;
import org.jspecify.annotations.Nullable;

/**
 * The times at which a step must stop, because something changes there that no guard shows: a new
 * stretch of the inputs, a tick, or a delayed kink.
 */
final class Schedule {
  private final State state;
  private final @Nullable Updates updates;
  private final @Nullable Delays delays;

  Schedule(State state, @Nullable Updates updates, @Nullable Delays delays) {
    this.state = state;
    this.updates = updates;
    this.delays = delays;
  }

  /** Moves the inputs on to a new stretch, if the last has ended and the run has not. */
  void enterStretch(double end) {
    if (state.time() >= state.drive().until() && state.time() < end) {
      state.drive().enter(state.time());
      if (delays != null) {
        delays.newStretch();
      }
    }
  }

  /** A tick or a kink that is within rounding of another stop comes with that one. */
  double nextStop(double end) {
    double fixed = Math.min(end, state.drive().until());
    if (updates == null && delays == null) {
      return fixed;
    }
    double tick = updates == null ? Double.POSITIVE_INFINITY : updates.next();
    double kink = delays == null ? Double.POSITIVE_INFINITY : delays.next();
    double rounding = state.timeRounding();
    double first = State.isBefore(kink, tick, rounding) ? kink : tick;
    return State.isBefore(first, fixed, rounding) ? first : fixed;
  }
}
