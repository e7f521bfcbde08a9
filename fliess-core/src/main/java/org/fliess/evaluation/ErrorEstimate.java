package org.fliess.evaluation;

import java.util.OptionalDouble;

/**
 * The likely size of each kind of error in a {@link Response}, at each of its times. These are
 * estimates, not bounds. Immutable.
 */
public final class ErrorEstimate {
  private final double[][] truncation;
  private final double[][] rounding;
  private final double[][] integration;
  private final OptionalDouble trustedUntil;

  ErrorEstimate(
      double[][] truncation,
      double[][] rounding,
      double[][] integration,
      OptionalDouble trustedUntil) {
    this.truncation = truncation;
    this.rounding = rounding;
    this.integration = integration;
    this.trustedUntil = trustedUntil;
  }

  /** The terms beyond the depth, extrapolated from the highest degrees; 0 for a polynomial. */
  public double[] truncation(int output) {
    return Response.select(truncation, output).clone();
  }

  /** Floating-point rounding, from the sum of the terms' absolute values. */
  public double[] rounding(int output) {
    return Response.select(rounding, output).clone();
  }

  /** The error of the time steps, from a second run with steps of half the length. */
  public double[] integration(int output) {
    return Response.select(integration, output).clone();
  }

  /**
   * The time from which truncation or rounding spoils some output; empty if that does not happen.
   * In a stream it covers all that has come so far.
   */
  public OptionalDouble trustedUntil() {
    return trustedUntil;
  }
}
