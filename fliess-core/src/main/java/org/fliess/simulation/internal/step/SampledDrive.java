package org.fliess.simulation.internal.step;

import java.util.Arrays;
import org.fliess.evaluation.internal.value.SignalData;

/** Samples under their hold. A stretch is one step of the grid, or a run of equal samples. */
public final class SampledDrive extends Drive {
  public final double[] times;
  public final double[][] values;
  public final boolean linear;
  private final boolean withRamp;
  public final int firstRow;

  private int sample;

  /**
   * @param firstRow the sample of the result's first row, or -1 if rows are not at the samples
   * @param withRamp adds a channel that rises from 0 to 1 over each step of the grid
   */
  public SampledDrive(SignalData signal, int firstRow, boolean withRamp) {
    super(signal.inputs() + (withRamp ? 1 : 0), degree(signal));
    times = signal.times();
    values = signal.values();
    linear = degree(signal) == 1;
    this.withRamp = withRamp;
    this.firstRow = firstRow;
    if (withRamp && linear) {
      polynomials[values.length][1] = 1;
    }
  }

  /** The first sample of the stretch. */
  public int sample() {
    return sample;
  }

  /** Spares the search for the next stretch, after a step that has ended at this sample. */
  public void skipTo(int reached) {
    sample = reached;
  }

  /** Whether the stretch reaches a sample, or the last if there are fewer. */
  public boolean isSteady(int upTo) {
    return until >= times[Math.min(upTo, times.length - 1)];
  }

  public static int degree(SignalData signal) {
    return signal.isPiecewiseConstant() ? 0 : 1;
  }

  @Override
  public void enter(double time) {
    while (times[sample + 1] <= time) {
      sample++;
    }
    int last = sample + 1;
    while (!withRamp
        && last + 1 < times.length
        && isUnchanged(last)
        && (!linear || isUnchanged(last + 1))) {
      last++;
    }
    from = times[sample];
    until = times[last];
    rate = 1 / (until - from);
    for (int i = 0; i < values.length; i++) {
      polynomials[i][0] = values[i][sample];
      if (linear) {
        polynomials[i][1] = values[i][last] - values[i][sample];
      }
    }
  }

  @Override
  public double atRow(int input, double time, int row) {
    if (input == values.length) {
      return 0;
    } else if (firstRow >= 0) {
      return values[input][firstRow + row];
    }
    return justAfter(input, time);
  }

  @Override
  public double justAfter(int input, double time) {
    // The last sample that is no later, to within rounding.
    double latest = time + 4 * Math.ulp(time);
    int found = Arrays.binarySearch(times, latest);
    int k = Math.max(0, found >= 0 ? found : -found - 2);
    while (k + 1 < times.length && times[k + 1] <= latest) {
      k++;
    }
    double[] u = values[input];
    return !linear || k + 1 == times.length
        ? u[k]
        : u[k] + (u[k + 1] - u[k]) * Math.max(0, time - times[k]) / (times[k + 1] - times[k]);
  }

  private boolean isUnchanged(int other) {
    for (double[] input : values) {
      if (input[other] != input[sample]) {
        return false;
      }
    }
    return true;
  }
}
