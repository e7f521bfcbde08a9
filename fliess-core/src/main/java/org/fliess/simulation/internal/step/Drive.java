package org.fliess.simulation.internal.step;

/**
 * The inputs that a run supplies, on one stretch of time after another. No step crosses the end of
 * a stretch. For one thread.
 */
public abstract class Drive extends Channels {
  double until = Double.NEGATIVE_INFINITY;

  Drive(int channels, int degree) {
    super(channels, degree);
  }

  public final double until() {
    return until;
  }

  /** Moves on to the stretch that holds this time, which is before the end of the signal. */
  public abstract void enter(double time);

  /**
   * An input at the time of a row of the result, where it may differ from its limit on one side.
   */
  public abstract double atRow(int input, double time, int row);

  /** An input at a time, after any jump that is within rounding of it. */
  public abstract double justAfter(int input, double time);
}
