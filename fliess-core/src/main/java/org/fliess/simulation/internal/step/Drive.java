package org.fliess.simulation.internal.step;

import org.fliess.simulation.internal.program.Rounding;

/**
 * The inputs that a run supplies, as one polynomial for each on one stretch of time after another.
 * No step crosses the end of a stretch. For one thread.
 */
public abstract class Drive {
  /** The present stretch. */
  double from;

  double until;

  /** By channel, the coefficients of the powers of (t − from − centre)·rate. */
  final double[][] polynomials;

  /** By channel, how far the polynomial may be from the input. */
  final double[] errors;

  double centre;
  double rate;

  private final double[] shifted;

  Drive(int channels, int degree) {
    polynomials = new double[channels][degree + 1];
    errors = new double[channels];
    shifted = new double[degree + 1];
  }

  public final double from() {
    return from;
  }

  public final double until() {
    return until;
  }

  public final int channels() {
    return polynomials.length;
  }

  /** Moves on to the stretch that holds this time, which is before the end of the signal. */
  public abstract void enter(double time);

  /**
   * An input at the time of a row of the result, where it may differ from its limit on one side.
   */
  public abstract double atRow(int input, double time, int row);

  /**
   * Writes the Taylor coefficients of one of a program's inputs.
   *
   * @param input its number on the tape, and its slot
   * @param offset the time since the start of the stretch
   */
  final void write(int[] input, int degree, double offset, double unit, double[] w) {
    int derivative = input[0] / polynomials.length;
    double[] c = polynomials[input[0] % polynomials.length];
    double x = (offset - centre) * rate;
    if (derivative == 0 && c.length <= 2) {
      w[input[1]] = c.length == 1 ? c[0] : c[0] + c[1] * x;
      if (degree > 0) {
        w[input[1] + 1] = c[1] * rate * unit;
      }
      return;
    }
    int top = c.length - 1;
    System.arraycopy(c, 0, shifted, 0, c.length);
    for (int d = 0; d < derivative; d++) {
      for (int k = 0; k < top; k++) {
        shifted[k] = (k + 1) * shifted[k + 1] * rate;
      }
      shifted[top] = 0;
    }
    double power = 1;
    for (int k = 0; k <= degree; k++, power *= rate * unit) {
      for (int j = top - 1; j >= k; j--) {
        shifted[j] += x * shifted[j + 1];
      }
      w[input[1] + k] = shifted[k] * power;
    }
  }

  /** A bound on the error of that input's value. */
  final double error(int[] input) {
    int channel = input[0] % polynomials.length;
    double error = errors[channel];
    for (double c : polynomials[channel]) {
      error += 2 * Rounding.UNIT * Math.abs(c);
    }
    for (int d = input[0] / polynomials.length; d > 0; d--) {
      error *= rate * polynomials[channel].length;
    }
    return error;
  }
}
