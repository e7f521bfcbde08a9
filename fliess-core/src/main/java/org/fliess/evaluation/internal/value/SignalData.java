package org.fliess.evaluation.internal.value;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.fliess.InputException;
import org.fliess.evaluation.Hold;
import org.fliess.internal.Lazy;

/**
 * The arrays of a signal, unchecked and not copied.
 *
 * @param values by input and sample; empty if there are formulas
 * @param lazyBreaks see {@link #breaks}
 */
@SuppressWarnings("ArrayRecordComponent") // Shared on purpose, and never compared.
public record SignalData(
    double[] times,
    double[][] values,
    DoubleUnaryOperator[] formulas,
    Lazy<double[]> lazyBreaks,
    Hold hold) {
  private static final DoubleUnaryOperator[] NO_FORMULAS = {};
  private static final Lazy<double[]> NO_BREAKS = new Lazy<>(() -> new double[0]);

  public SignalData(double[] times, double[][] values, Hold hold) {
    this(times, values, NO_FORMULAS, NO_BREAKS, hold);
  }

  /** The times at which a formula is known to jump or to have a kink, found when first wanted. */
  public double[] breaks() {
    return lazyBreaks.get();
  }

  /** The same formulas on another grid, which lies within this one. */
  public SignalData onGrid(double[] grid) {
    return new SignalData(grid, values, formulas, lazyBreaks, hold);
  }

  public int inputs() {
    return values.length + formulas.length;
  }

  public int samples() {
    return times.length;
  }

  public boolean isSampled() {
    return formulas.length == 0;
  }

  /** Whether every input is constant over each step, so that its mean loses nothing. */
  public boolean isPiecewiseConstant() {
    return isSampled() && (hold == Hold.ZERO || values.length == 0);
  }

  /** An input at a time within a step. */
  public double value(int input, int step, double time) {
    if (!isSampled()) {
      double value = formulas[input].applyAsDouble(time);
      if (!Double.isFinite(value)) {
        throw new InputException(
            "input %s is %s at t = %s. Change its formula, or keep the times away from there."
                .formatted(input + 1, Double.isNaN(value) ? "undefined" : "infinite", time));
      }
      return value;
    }
    double length = times[step + 1] - times[step];
    return between(input, step, length == 0 ? 0 : (time - times[step]) / length);
  }

  /** A sampled input at a fraction of the way through a step. */
  public double between(int input, int step, double fraction) {
    double[] u = values[input];
    return hold == Hold.ZERO ? u[step] : u[step] + fraction * (u[step + 1] - u[step]);
  }

  /** The signal up to one of its samples. */
  public SignalData upTo(int last) {
    return part(0, last);
  }

  /** The signal from one of its samples on. */
  public SignalData from(int first) {
    return part(first, times.length - 1);
  }

  /** The signal between two of its samples, with both. */
  public SignalData part(int first, int last) {
    double[][] kept = new double[values.length][];
    Arrays.setAll(kept, i -> Arrays.copyOfRange(values[i], first, last + 1));
    return new SignalData(
        Arrays.copyOfRange(times, first, last + 1), kept, formulas, lazyBreaks, hold);
  }

  /** The same input on a grid that also holds these times, which are in order and within it. */
  public SignalData refinedAt(double[] added) {
    double[] grid = new double[times.length + added.length];
    double[][] merged = new double[values.length][grid.length];
    for (int k = 0, old = 0, next = 0; k < grid.length; k++) {
      boolean adding = next < added.length && added[next] < times[old];
      grid[k] = adding ? added[next++] : times[old];
      for (int i = 0; i < values.length; i++) {
        merged[i][k] = adding ? value(i, old - 1, grid[k]) : values[i][old];
      }
      old += adding ? 0 : 1;
    }
    return new SignalData(grid, merged, formulas, lazyBreaks, hold);
  }
}
