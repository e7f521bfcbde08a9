package org.fliess.evaluation;

import java.util.OptionalDouble;
import org.fliess.InputException;

/** The first time that a plan demands of a signal. Only a model that uses t demands one. */
record Start(OptionalDouble time) {
  static final Start ANY = new Start(OptionalDouble.empty());

  void check(double first) {
    if (time.isPresent() && Math.abs(first - time.getAsDouble()) > 4 * Math.ulp(first)) {
      throw new InputException(
          ("the model uses t and was planned to start at t = %s, but the signal starts at %s. Plan"
                  + " the model that startingAt (in Python, starting_at) gives for that time.")
              .formatted(time.getAsDouble(), first));
    }
  }
}
