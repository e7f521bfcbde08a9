package org.fliess.simulation.internal.run;

import java.util.Arrays;
import java.util.List;
import org.fliess.model.internal.tape.Span;
import org.fliess.simulation.internal.step.Failures;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;
import org.jspecify.annotations.Nullable;

/**
 * Watches for a run that cannot go on, because its steps or the times between its events vanish.
 */
final class Stalls {
  /** A step shorter than this share of the time so far is a sign of trouble, or of a fast event. */
  private static final double SHORT = 1e-13;

  /**
   * No event is this fast, unless its steps grow again, as after a jump into a diode's steep part.
   */
  private static final double HOPELESS = 1e-26;

  /**
   * The short steps in a row from which they may count as stalling, as hopeless, and as too many.
   */
  private static final int FEW_SHORT_STEPS = 10;

  private static final int MANY_SHORT_STEPS = 100;
  private static final int MOST_SHORT_STEPS = 20_000;

  /** Steps are stalling once they are this share of the first short one. */
  private static final double SHRUNK = 0.1;

  /** From so many events on their pace is measured, and from so many it is judged. */
  private static final int FIRST_EVENTS = 1 << 11;

  private static final int JUDGED_EVENTS = 1 << 17;

  /** That pace must not promise more than so many. */
  private static final double MOST_EVENTS = 1e9;

  /** Events pile up if their count doubles so often in a row in about the same time, or less. */
  private static final int STEADY_DOUBLINGS = 3;

  private static final double SAME_TIME = 1.1;

  /** Short steps are put down to events if at least one in so many has one. */
  private static final int STEPS_PER_EVENT = 20;

  /** They are put down to a state whose peak has meanwhile grown by this factor. */
  private static final double GROWING = 1.05;

  private final State state;
  private final List<String> names;

  /** The short steps in a row, the events among them, the first one's length and its peaks. */
  private int shortSteps;

  private int shortEvents;
  private double firstLength;
  private final double[] firstPeaks;

  private boolean stalling;

  private long events;

  /** When the count of events last doubled, how long that took, and how often it has not slowed. */
  private double doubledAt;

  private double doublingTime;
  private int steadyDoublings;
  private @Nullable Span lastTerm;

  Stalls(State state, List<String> names) {
    this.state = state;
    this.names = names;
    firstPeaks = new double[state.ownStates()];
    doubledAt = state.time();
  }

  boolean isShort(double length) {
    return length < SHORT * state.elapsed();
  }

  /** Takes note of a step. Tells whether the run must give up. */
  boolean stepped(double length) {
    if (!isShort(length)) {
      clear();
      return false;
    } else if (shortSteps++ == 0) {
      firstLength = length;
      Arrays.setAll(firstPeaks, state::peak);
    }
    stalling = shortSteps > FEW_SHORT_STEPS && length < SHRUNK * firstLength;
    return shortSteps > MOST_SHORT_STEPS
        || (shortSteps > MANY_SHORT_STEPS
            && length < HOPELESS * state.elapsed()
            && length <= firstLength);
  }

  boolean isStalling() {
    return stalling;
  }

  void clear() {
    shortSteps = 0;
    shortEvents = 0;
    stalling = false;
  }

  /** Takes note of an event at a term, or of a point without a series. */
  void event(@Nullable Span term) {
    lastTerm = term == null ? lastTerm : term;
    shortEvents++;
    if (++events >= FIRST_EVENTS && Long.bitCount(events) == 1) {
      double taken = state.time() - doubledAt;
      steadyDoublings = taken <= SAME_TIME * doublingTime ? steadyDoublings + 1 : 0;
      doubledAt = state.time();
      doublingTime = taken;
      // At a constant pace each doubling takes twice as long as the last.
      double ahead = (state.span() - state.elapsed()) / taken;
      double expected =
          events * (steadyDoublings >= STEADY_DOUBLINGS ? Math.pow(2, ahead) : ahead / 2);
      if (events >= JUDGED_EVENTS && expected > MOST_EVENTS) {
        throw lastTerm == null
            ? Failures.tooFast(state.time(), 2 * taken / events)
            : Failures.chatter(lastTerm, state.time());
      }
    }
  }

  /** Whether it is events that keep the steps short. */
  boolean areEvents() {
    return shortEvents > shortSteps / STEPS_PER_EVENT + 2;
  }

  /** Why the steps have vanished, given the last series. */
  RuntimeException cause(ProgramArray series, double length) {
    if (lastTerm != null && areEvents()) {
      return Failures.chatter(lastTerm, state.time());
    }
    int fastest = 0;
    for (int i = 0; i < firstPeaks.length; i++) {
      fastest = growth(i) > growth(fastest) ? i : fastest;
    }
    if (firstPeaks.length > 0 && growth(fastest) > GROWING) {
      return Failures.blowUp(names.get(fastest), state.time());
    }
    Span term = series.program.steepestTerm(series.w);
    return term == null
        ? Failures.tooFast(state.time(), length)
        : Failures.singular(term, state.time());
  }

  /** Why not even the shortest step can be taken, given the values at the point last tried. */
  RuntimeException causeOfNoStep(ProgramArray values) {
    Span term = values.program.undefinedTerm(values.w);
    if (term != null && !values.program.hasOverflowed(values.w)) {
      return Failures.domain(term, state.time());
    }
    int greatest = 0;
    for (int i = 0; i < firstPeaks.length; i++) {
      greatest = Math.abs(values.result(i)) <= Math.abs(values.result(greatest)) ? greatest : i;
    }
    return Failures.blowUp(firstPeaks.length == 0 ? "a term" : names.get(greatest), state.time());
  }

  private double growth(int i) {
    boolean overflowing = state.peak(i) > 1e300;
    return overflowing ? state.peak(i) : state.peak(i) / (firstPeaks[i] + State.SMALLEST);
  }
}
