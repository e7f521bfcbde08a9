package org.fliess.simulation.internal.run;

import org.fliess.simulation.internal.step.State;

/** The times at which a step must stop, because something changes there that no guard shows. */
final class Schedule {
  private final State state;

  Schedule(State state) {
    this.state = state;
  }

  /** Moves the inputs on to the stretch that starts at the run's time, and gives the next stop. */
  double nextStop(double end) {
    state.drive().enter(state.time());
    return Math.min(end, state.drive().until());
  }
}
