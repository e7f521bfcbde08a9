package org.fliess.control;

import java.util.Arrays;
import org.fliess.InputException;
import org.fliess.evaluation.Signal;

/** One recording: the inputs, and the outputs measured at the same times. Immutable. */
public final class Experiment {
  final Signal signal;

  /** By output and sample. */
  final double[][] outputs;

  final int skipped;

  private Experiment(Signal signal, double[][] outputs, int skipped) {
    this.signal = signal;
    this.outputs = outputs;
    this.skipped = skipped;
  }

  /** The inputs, and one array for each output with a value at each of their times. */
  public static Experiment of(Signal inputs, double[]... outputs) {
    if (outputs.length == 0) {
      throw new InputException("the experiment has no outputs. Give at least one.");
    }
    double[][] copy = new double[outputs.length][];
    for (int i = 0; i < outputs.length; i++) {
      copy[i] = outputs[i].clone();
      if (copy[i].length != inputs.samples()) {
        throw new InputException(
            "output %s has %s values for %s times. Give each output one value for each time."
                .formatted(i + 1, copy[i].length, inputs.samples()));
      }
      for (int k = 0; k < copy[i].length; k++) {
        if (!Double.isFinite(copy[i][k])) {
          throw new InputException(
              "output %s is %s at index %s. Fill the gap, or leave the sample out."
                  .formatted(i + 1, copy[i][k], k));
        }
      }
    }
    return new Experiment(inputs, copy, 0);
  }

  /**
   * The same recording, whose first samples drive the model but are neither fitted nor scored. Use
   * it to leave out the transient from an unknown past.
   */
  public Experiment withSkip(int samples) {
    if (samples < 0 || samples >= signal.samples()) {
      throw new InputException(
          "%s samples cannot be skipped in a recording of %s. Skip from 0 to %s."
              .formatted(samples, signal.samples(), signal.samples() - 1));
    }
    return new Experiment(signal, outputs, samples);
  }

  /** The inputs. */
  public Signal inputs() {
    return signal;
  }

  /** One measured output, counted from 0, at each time. */
  public double[] output(int output) {
    return outputs[checkedOutput(output, outputs.length)].clone();
  }

  static int checkedOutput(int output, int outputs) {
    if (output < 0 || output >= outputs) {
      throw new InputException(
          "there is no output %s. There are %s, counted from 0.".formatted(output, outputs));
    }
    return output;
  }

  /** The samples that are fitted or scored. */
  int counted() {
    return signal.samples() - skipped;
  }

  /** The recording up to, but without, a sample beyond the skipped ones. */
  Experiment head(int samples) {
    if (samples >= signal.samples()) {
      return this;
    }
    double[][] inputs = new double[signal.inputs()][];
    Arrays.setAll(inputs, i -> Arrays.copyOf(signal.values(i), samples));
    double[][] kept = new double[outputs.length][];
    Arrays.setAll(kept, i -> Arrays.copyOf(outputs[i], samples));
    Signal start = Signal.sampled(Arrays.copyOf(signal.times(), samples), inputs);
    return new Experiment(start.withHold(signal.hold()), kept, skipped);
  }

  /** The outputs at one sample. */
  double[] outputsAt(int sample) {
    return column(outputs, sample);
  }

  static double[] column(double[][] rows, int index) {
    double[] column = new double[rows.length];
    Arrays.setAll(column, i -> rows[i][index]);
    return column;
  }

  /** A signal's values by input and sample. */
  static double[][] values(Signal signal) {
    double[][] values = new double[signal.inputs()][];
    Arrays.setAll(values, signal::values);
    return values;
  }
}
