package org.fliess.simulation.internal.step;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Decimals;
import org.fliess.model.Formula;

/**
 * Inputs that can only be called. Each is interpolated at Chebyshev points, on stretches that are
 * halved until the interpolant is good, and so close in on any jump. It must also fit at the times
 * of the grid, so a pulse is seen if the grid shows it. Formulas are part of the problem instead.
 */
public final class FunctionDrive extends Drive {
  private static final int DEGREE = Chebyshev.DEGREE;

  /** A stretch is at most this share of the signal. */
  private static final double LONGEST = 1.0 / 64;

  /** So many stretches in a row that are no better for being short mean that there is noise. */
  private static final int MOST_ROUGH = 1000;

  private final SignalData signal;
  private final double[] times;
  private final double tolerance;
  private final int[] called;
  private final double[] peaks;
  private final double[] samples = new double[Chebyshev.POINTS];
  private double length = Double.POSITIVE_INFINITY;
  private int nextTime;
  private int rough;
  private double roughSince;

  public FunctionDrive(SignalData signal, double tolerance) {
    super(signal.inputs(), DEGREE);
    this.signal = signal;
    this.tolerance = Math.max(1e-14, tolerance);
    times = signal.times();
    called =
        IntStream.range(0, signal.inputs())
            .filter(i -> !(signal.formulas()[i] instanceof Formula))
            .toArray();
    peaks = new double[signal.inputs()];
  }

  @Override
  public void enter(double time) {
    double end = times[times.length - 1];
    from = time;
    until = end;
    if (called.length == 0) {
      return;
    }
    while (times[nextTime] <= time) {
      nextTime++;
    }
    double span = end - Math.min(time, times[0]);
    double shortest =
        Math.max(1e-15 * span, 32 * Math.ulp(Math.max(Math.abs(time), Math.abs(end))));
    length = Math.max(shortest, Math.min(2 * length, LONGEST * span));
    while (true) {
      until = time + 1.01 * length >= end ? end : time + length;
      centre = (until - from) / 2;
      rate = 1 / centre;
      int misfit = -1;
      for (int input : called) {
        misfit = misfit >= 0 || !fit(input) ? Math.max(misfit, input) : -1;
      }
      if (misfit < 0) {
        return;
      } else if (length <= shortest) {
        stepOver(misfit, span);
        return;
      }
      length /= 2;
    }
  }

  @Override
  public double atRow(int input, double time, int row) {
    return signal.value(input, 0, time);
  }

  @Override
  public double justAfter(int input, double time) {
    return signal.value(input, 0, time + 4 * Math.ulp(time));
  }

  /** A jump lies in this stretch, which is too short to matter: hold the value at its middle. */
  private void stepOver(int misfit, double span) {
    roughSince = rough++ == 0 ? from : roughSince;
    if (rough == MOST_ROUGH && from - roughSince < 1e-6 * span) {
      throw new InputException(
          "input %s is not smooth anywhere near t = %s, as if it were noise. Give it as samples."
              .formatted(misfit + 1, Decimals.brief(from)));
    }
    rough %= MOST_ROUGH;
    for (int input : called) {
      Arrays.fill(polynomials[input], 0);
      polynomials[input][0] = signal.value(input, 0, from + centre);
      errors[input] = 0;
    }
  }

  private boolean fit(int input) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < samples.length; j++) {
      samples[j] = signal.value(input, 0, from + centre * (1 + Chebyshev.point(j)));
      low = Math.min(low, samples[j]);
      high = Math.max(high, samples[j]);
    }
    double size = Math.max(high, -low);
    peaks[input] = Math.max(peaks[input], size);
    // The time is rounded before the function sees it. A jump must not pass for that rounding.
    double jitter = Math.min(1e-6, 16 * Math.ulp(until) * rate) * (high - low);
    double allowed = tolerance * Math.max(size, 1e-3 * peaks[input]) + jitter;
    if (Chebyshev.fit(samples, 0, polynomials[input]) > allowed) {
      return false;
    }
    errors[input] = high > low ? allowed : 0;
    // Just inside the ends, which the points do not reach, and at the times of the grid between.
    double margin = 4 * Math.ulp(Math.max(Math.abs(from), Math.abs(until)));
    boolean fits =
        matches(input, from + margin, allowed) && matches(input, until - margin, allowed);
    for (int k = nextTime; fits && k < times.length && times[k] < until - margin; k++) {
      fits = times[k] < from + margin || matches(input, times[k], allowed);
    }
    return fits;
  }

  private boolean matches(int input, double time, double allowed) {
    double fitted = Polynomials.value(polynomials[input], 0, DEGREE, (time - from - centre) * rate);
    return Math.abs(fitted - signal.value(input, 0, time)) <= 8 * allowed;
  }
}
