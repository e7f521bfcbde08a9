package org.fliess.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fliess.InputException;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.value.ResponseData;
import org.jspecify.annotations.Nullable;

/** The outputs of a system over time. Every value is finite. Immutable: arrays are copies. */
public final class Response {
  static {
    Facades.RESPONSE.define(response -> response.data, Response::new);
  }

  private final ResponseData data;
  private final @Nullable ErrorEstimate estimate;

  Response(ResponseData data) {
    this.data = data;
    estimate = data.estimate() == null ? null : new ErrorEstimate(data.estimate());
  }

  /** A response with these values: for each name, an array with a finite value at each time. */
  public static Response of(
      double[] times, double[][] outputs, List<String> outputNames, List<String> warnings) {
    Signal checked = Signal.sampled(times);
    double[][] values = new double[outputs.length][];
    boolean fit = outputs.length == outputNames.size();
    for (int i = 0; i < values.length; i++) {
      values[i] = outputs[i].clone();
      fit &=
          values[i].length == times.length && Arrays.stream(values[i]).allMatch(Double::isFinite);
    }
    if (!fit) {
      throw new InputException(
          "the values do not fit. Give a finite one for each of %s output(s) at each of %s times."
              .formatted(outputNames.size(), times.length));
    }
    return new Response(
        new ResponseData(checked.data.times(), values, List.copyOf(outputNames), null, warnings));
  }

  /** The number of times. */
  public int samples() {
    return data.times().length;
  }

  /** The times. */
  public double[] times() {
    return data.times().clone();
  }

  /** The number of outputs. */
  public int outputs() {
    return data.values().length;
  }

  /** The names of the outputs. */
  public List<String> outputNames() {
    return data.names();
  }

  /** One output, counted from 0, at each time. */
  public double[] output(int output) {
    return ResponseData.select(data.values(), output).clone();
  }

  /** One output at one sample, both counted from 0. */
  public double value(int output, int sample) {
    return ResponseData.select(data.values(), output)[sample];
  }

  /** Present if {@link Options#withErrorEstimate} asked for it. */
  public Optional<ErrorEstimate> errorEstimate() {
    return Optional.ofNullable(estimate);
  }

  /**
   * Sentences for the user: a tolerance that was not reached and, given an error estimate, from
   * when and why the result should not be trusted. In a stream they cover all that has come so far.
   */
  public List<String> warnings() {
    return data.warnings();
  }
}
