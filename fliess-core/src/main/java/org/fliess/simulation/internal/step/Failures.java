package org.fliess.simulation.internal.step;

import org.fliess.InputException;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.tape.Span;

/** The ways in which a solution can end before its time, each with its time and its cause. */
public final class Failures {
  private Failures() {}

  public static InputException domain(Span term, double time) {
    return term.error(
        "the solution leaves the domain of '%s' at t = %s. End before then, or change the input or the initial state."
            .formatted(term.excerpt(), when(time)));
  }

  public static InputException singular(Span term, double time) {
    return term.error(
        "the solution reaches the edge of the domain of '%s' at t = %s. End before then, or change the input or the initial state."
            .formatted(term.excerpt(), when(time)));
  }

  public static ArithmeticException blowUp(String name, double time) {
    return new ArithmeticException(
        "the solution blows up at t = %s, where %s grows without bound. End before then, or change the input or the initial state."
            .formatted(when(time), name));
  }

  public static InputException chatter(Span term, double time) {
    return term.error(
        "the solution chatters at t = %s: '%s' switches back and forth without end. End before then, or smooth that term, as tanh(v/0.001) does sign(v)."
            .formatted(when(time), term.excerpt()));
  }

  public static InputException tooFast(double time, double stepLength) {
    return new InputException(
        "the solution changes too fast to follow at t = %s, where its steps are %s long. End before then, or check the model's numbers."
            .formatted(when(time), Decimals.brief(stepLength, 2)));
  }

  public static InputException noDerivatives(double time) {
    return new InputException(
        "the solution has no derivatives at t = %s, where the equations are not smooth. Smooth them there, or start from another point."
            .formatted(when(time)));
  }

  public static InputException pileUp(Span update, double time) {
    return update.error(
        "the updates pile up at t = %s: this one acts again and again, without end. End before then, or add a case in which the motion comes to rest."
            .formatted(when(time)));
  }

  public static InputException future(Span delay, double time) {
    return delay.error(
        "the delay in '%s' is negative at t = %s, which would look into the future. Keep it at 0 or more."
            .formatted(delay.excerpt(), when(time)));
  }

  /** A time, with enough digits to tell it from the start of a recording that counts from 1970. */
  public static String when(double time) {
    return Math.abs(time) < 1e5 ? Decimals.brief(time) : Decimals.brief(time, 13);
  }
}
