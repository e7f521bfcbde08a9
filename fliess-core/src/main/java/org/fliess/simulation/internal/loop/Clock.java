package org.fliess.simulation.internal.loop;

import org.fliess.internal.Decimals;
import org.fliess.model.internal.system.Update;
import org.fliess.simulation.internal.piece.LoopPrograms;
import org.fliess.simulation.internal.program.Variables;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;

/** The ticks of one update, at first + k·period. */
public final class Clock {
  /** More ticks than this would take days. */
  private static final double MOST_TICKS = 1e12;

  /** Whole numbers up to this are exact in a double, with room for rounding. */
  private static final double EXACT = 1e15;

  private final State state;
  private final Update update;
  private final ProgramArray timing;

  /**
   * The first time and the period, times a power of ten that makes both whole if there is one. Then
   * the third tick of 0.1 is the very number 0.3.
   */
  private double first;

  private double period;
  private double scale = 1;
  private double count;

  Clock(LoopPrograms.Assignments assignments, State state, Variables variables) {
    this.state = state;
    update = assignments.update();
    timing = new ProgramArray(assignments.timing(), state, variables);
    period = timing.result(0);
    first = update.first() == Update.NONE ? state.origin() : timing.result(1);
    if (!(period > 0 && Double.isFinite(period + first))) {
      throw update
          .span()
          .error(
              "the period is %s, and the first time %s. Make both finite, and the period more than 0."
                  .formatted(Decimals.brief(period), Decimals.brief(first)));
    }
    for (double power = 1; (period + Math.abs(first)) * power < EXACT; power *= 10) {
      if (Math.rint(period * power) / power == period
          && Math.rint(first * power) / power == first) {
        period = Math.rint(period * power);
        first = Math.rint(first * power);
        scale = power;
        break;
      }
    }
    count = Math.max(0, Math.floor((state.time() * scale - first) / period));
    count += state.remaining(next()) < -state.timeRounding() ? 1 : 0;
  }

  public double next() {
    return later(0);
  }

  /** The time of the tick that comes so many after the next. */
  public double later(int ticks) {
    return (first + (count + ticks) * period) / scale;
  }

  /** Passes so many ticks, which have been dealt with. */
  public void skip(double ticks) {
    count += ticks;
  }

  boolean isDue() {
    return state.remaining(next()) <= state.timeRounding();
  }

  /** The derivative of the next tick's time in a direction. */
  double tangent(int direction) {
    return count * timing.result(2 * (1 + direction)) + timing.result(2 * (1 + direction) + 1);
  }

  void advance() {
    count++;
    if (isDue() || state.span() * scale > MOST_TICKS * period) {
      throw update
          .span()
          .error(
              "the period %s is too short for the times of this run. Lengthen it, or use smaller times."
                  .formatted(Decimals.brief(period / scale)));
    }
  }
}
