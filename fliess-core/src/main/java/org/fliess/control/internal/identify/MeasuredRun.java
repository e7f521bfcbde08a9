package org.fliess.control.internal.identify;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fliess.evaluation.Signal;

/**
 * One experiment, with outputs by output and sample. Skipped samples are not fitted or scored. Only
 * for a user's own model may an output be NaN, where it was not measured.
 */
@SuppressWarnings("ArrayRecordComponent") // never changed or compared
public record MeasuredRun(Signal signal, double[][] outputs, int skipped) {
  /** The samples that are fitted or scored. */
  public int counted() {
    return signal.samples() - skipped;
  }

  /** The samples of an output that are measured, and not skipped. */
  public int[] measured(int output) {
    return IntStream.range(skipped, signal.samples())
        .filter(k -> !Double.isNaN(outputs[output][k]))
        .toArray();
  }

  /** The recording up to, but without, a sample beyond the skipped ones. */
  public MeasuredRun head(int samples) {
    if (samples >= signal.samples()) {
      return this;
    }
    double[][] inputs = new double[signal.inputs()][];
    Arrays.setAll(inputs, i -> Arrays.copyOf(signal.values(i), samples));
    double[][] kept = new double[outputs.length][];
    Arrays.setAll(kept, i -> Arrays.copyOf(outputs[i], samples));
    Signal start = Signal.sampled(Arrays.copyOf(signal.times(), samples), inputs);
    return new MeasuredRun(start.withHold(signal.hold()), kept, skipped);
  }

  /** The outputs at one sample. */
  public double[] outputsAt(int sample) {
    return column(outputs, sample);
  }

  public static double[] column(double[][] rows, int index) {
    double[] column = new double[rows.length];
    Arrays.setAll(column, i -> rows[i][index]);
    return column;
  }

  /** A signal's values by input and sample. */
  public static double[][] values(Signal signal) {
    double[][] values = new double[signal.inputs()][];
    Arrays.setAll(values, signal::values);
    return values;
  }
}
