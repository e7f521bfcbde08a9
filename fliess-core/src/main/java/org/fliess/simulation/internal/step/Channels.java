package org.fliess.simulation.internal.step;

import org.fliess.simulation.internal.program.Rounding;

/** Signals that a run supplies to its programs, each as a polynomial on the present stretch. */
public class Channels {
  double from;

  /** By channel, the coefficients of the powers of (t − from − centre)·rate. */
  final double[][] polynomials;

  /** By channel, how far the polynomial may be from the signal. */
  final double[] errors;

  double centre;
  double rate;
  private final double[] shifted;

  public Channels(int channels, int degree) {
    polynomials = new double[channels][degree + 1];
    errors = new double[channels];
    shifted = new double[degree + 1];
  }

  public final int channels() {
    return polynomials.length;
  }

  public final double from() {
    return from;
  }

  public final double centre() {
    return centre;
  }

  public final double rate() {
    return rate;
  }

  /** The array itself. */
  public final double[] polynomial(int channel) {
    return polynomials[channel];
  }

  /** Starts a stretch at a run's point, on which the variable goes from −1 to 1. */
  public final void begin(State state, double length) {
    from = state.time();
    centre = length / 2 - state.remaining(from);
    rate = 2 / length;
  }

  public final void setError(int channel, double error) {
    errors[channel] = error;
  }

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
