package org.fliess.control;

import org.fliess.InputException;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.evaluation.Signal;

/** One recording: the inputs, and the outputs measured at the same times. Immutable. */
public final class Experiment {
  final MeasuredRun run;

  Experiment(MeasuredRun run) {
    this.run = run;
  }

  /**
   * The inputs, and one array for each output with a value at each of their times. For the fit of
   * your own model, NaN stands for a value that was not measured.
   */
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
        if (Double.isInfinite(copy[i][k])) {
          throw new InputException(
              "output %s is %s at index %s. Fill the gap, or leave the sample out."
                  .formatted(i + 1, copy[i][k], k));
        }
      }
    }
    return new Experiment(new MeasuredRun(inputs, copy, 0));
  }

  /**
   * The same recording, whose first samples drive the model but are neither fitted nor scored. Use
   * it to leave out the transient from an unknown past.
   */
  public Experiment withSkip(int samples) {
    if (samples < 0 || samples >= run.signal().samples()) {
      throw new InputException(
          "%s samples cannot be skipped in a recording of %s. Skip from 0 to %s."
              .formatted(samples, run.signal().samples(), run.signal().samples() - 1));
    }
    return new Experiment(new MeasuredRun(run.signal(), run.outputs(), samples));
  }

  /** The samples that are skipped at its start. */
  public int skip() {
    return run.skipped();
  }

  /** The inputs. */
  public Signal inputs() {
    return run.signal();
  }

  /** One measured output, counted from 0, at each time. */
  public double[] output(int output) {
    return run.outputs()[checkedOutput(output, run.outputs().length)].clone();
  }

  static int checkedOutput(int output, int outputs) {
    if (output < 0 || output >= outputs) {
      throw new InputException(
          "there is no output %s. There are %s, counted from 0.".formatted(output, outputs));
    }
    return output;
  }
}
