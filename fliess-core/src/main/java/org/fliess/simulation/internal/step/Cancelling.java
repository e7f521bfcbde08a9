package org.fliess.simulation.internal.step;

import org.fliess.simulation.internal.program.Rounding;

/**
 * Tells which values of a program are lost to rounding within their own formulas, as 1 − cos(x) is
 * for a tiny x. A difference such as a − b is small for another reason: it is as exact as the
 * states are, and nothing is lost.
 */
public final class Cancelling {
  /** A loss is more than any error of this share of the states, inputs and time could cause. */
  private static final double SHARE = 1e-6;

  private double[] stateErrors = {};
  private double[] losses = {};

  /** By slot, the errors that the last digits of the states and the rounding leave in an array. */
  public double[] errors(ProgramArray values) {
    return errors(values, Rounding.UNIT);
  }

  /** By result, a bound on what is lost at the point that an array holds; otherwise 0. */
  public double[] losses(ProgramArray values) {
    int[] results = values.program.results;
    losses = losses.length == results.length ? losses : new double[results.length];
    double[] own = errors(values, 0);
    for (int i = 0; i < results.length; i++) {
      losses[i] = own[results[i]];
    }
    double[] caused = errors(values, SHARE);
    for (int i = 0; i < results.length; i++) {
      losses[i] = caused[results[i]] < 2 * losses[i] ? losses[i] : 0;
    }
    return losses;
  }

  private double[] errors(ProgramArray values, double share) {
    int states = values.program.states;
    stateErrors = stateErrors.length == states ? stateErrors : new double[states];
    for (int i : values.program.usedStates) {
      stateErrors[i] = share * Math.abs(values.state(i));
    }
    return values.evaluateSmoothErrors(stateErrors, share);
  }
}
