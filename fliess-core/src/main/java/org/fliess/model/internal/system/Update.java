package org.fliess.model.internal.system;

import java.util.List;
import java.util.stream.Stream;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.tape.Span;

/**
 * An {@code every} or a {@code when} statement, as nodes. What it does not have is {@link #NONE}.
 *
 * @param period a constant
 * @param first a constant; without one, the first tick is at the start of the run
 * @param condition 0 or 1
 */
public record Update(
    int period, int first, int condition, List<Assignment> assignments, Span span) {
  public static final int NONE = -1;

  /** The value reads the states as the assignments before it left them. */
  public record Assignment(int state, int value) {}

  public boolean ticks() {
    return period != NONE;
  }

  /** The nodes of all its formulas. */
  public List<Integer> roots() {
    return Stream.concat(
            Stream.of(period, first, condition), assignments.stream().map(Assignment::value))
        .filter(node -> node != NONE)
        .toList();
  }

  /** Refuses a period that is not positive, and a first time that has no value. */
  void check(double[] constants) {
    if (ticks() && !(constants[period] > 0 && Double.isFinite(constants[period]))) {
      throw span.error(
          "the period is %s. Make it a number more than 0."
              .formatted(Decimals.brief(constants[period])));
    } else if (first != NONE && !Double.isFinite(constants[first])) {
      throw span.error("the first time has no finite value. Change the numbers in it.");
    }
  }
}
