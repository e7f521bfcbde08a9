package org.fliess.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Lazy;
import org.fliess.model.Formula;

/**
 * The inputs u1 … um over a grid of times, as samples or as formulas. Times never decrease, and a
 * repeated time is a jump. Step k leads from sample k to sample k + 1. Immutable: arrays are copied
 * on the way in and out.
 */
public final class Signal {
  static {
    Facades.SIGNAL.define(signal -> signal.data, Signal::new);
  }

  final SignalData data;

  private Signal(SignalData data) {
    this.data = data;
  }

  /** Samples on any grid, one array for each input, with {@link Hold#LINEAR}. */
  public static Signal sampled(double[] times, double[]... inputs) {
    return new Signal(
        new SignalData(checkedTimes(times), checkedValues(times, inputs, ""), Hold.LINEAR));
  }

  /** Many signals on one grid, from values by trajectory, input and sample. */
  public static List<Signal> batch(double[] times, double[][][] inputs, Hold hold) {
    double[] grid = checkedTimes(times);
    List<Signal> signals = new ArrayList<>();
    for (double[][] trajectory : inputs) {
      String place = "trajectory " + signals.size() + ": ";
      signals.add(new Signal(new SignalData(grid, checkedValues(grid, trajectory, place), hold)));
    }
    return List.copyOf(signals);
  }

  /**
   * Functions of time, one for each input, on a grid of equal steps. They must be safe to call from
   * any thread. A {@link Formula} also tells where it jumps.
   */
  public static Signal of(double from, double until, int steps, DoubleUnaryOperator... inputs) {
    if (!(until > from && Double.isFinite(until - from))) {
      throw new InputException(
          "time would run from %s until %s. Give a finite end after the start."
              .formatted(from, until));
    }
    if (steps < 1) {
      throw new InputException("the number of steps cannot be " + steps + ". Use 1 or more.");
    }
    Limit.VALUES.check(
        2.0 * steps, "this grid", "Use at most " + Limit.VALUES.maximum() / 2 + " steps.");
    double[] times = new double[steps + 1];
    for (int i = 0; i < steps; i++) {
      times[i] = from + (until - from) * i / steps;
    }
    times[steps] = until;
    DoubleUnaryOperator[] formulas = inputs.clone();
    Lazy<double[]> breaks = new Lazy<>(() -> breaks(formulas, from, until));
    return new Signal(new SignalData(times, new double[0][], formulas, breaks, Hold.LINEAR));
  }

  /** The same samples with another hold. It has no effect on formulas. */
  public Signal withHold(Hold choice) {
    return new Signal(
        new SignalData(data.times(), data.values(), data.formulas(), data.lazyBreaks(), choice));
  }

  /** The number of inputs. */
  public int inputs() {
    return data.inputs();
  }

  /** The number of times in the grid. */
  public int samples() {
    return data.samples();
  }

  /** The grid. */
  public double[] times() {
    return data.times().clone();
  }

  /** What happens between samples. */
  public Hold hold() {
    return data.hold();
  }

  /** One input, counted from 0, at each time of the grid. */
  public double[] values(int input) {
    if (input < 0 || input >= inputs()) {
      throw new InputException(
          "there is no input %s. This signal has %s, counted from 0.".formatted(input, inputs()));
    }
    return data.isSampled()
        ? data.values()[input].clone()
        : Arrays.stream(data.times()).map(data.formulas()[input]).toArray();
  }

  private static double[] breaks(DoubleUnaryOperator[] inputs, double from, double until) {
    double[] breaks = {};
    for (DoubleUnaryOperator input : inputs) {
      double[] own =
          input instanceof Formula formula ? formula.breakpoints(from, until) : new double[0];
      if (own.length > 0) {
        breaks =
            DoubleStream.concat(Arrays.stream(breaks), Arrays.stream(own))
                .distinct()
                .sorted()
                .toArray();
      }
    }
    return breaks;
  }

  private static double[] checkedTimes(double[] given) {
    double[] times = given.clone();
    if (times.length == 0) {
      throw new InputException("the signal has no samples. Give at least one.");
    }
    for (int i = 0; i < times.length; i++) {
      if (!Double.isFinite(times[i])) {
        throw new InputException(
            "the time at index %s is %s. Give finite times.".formatted(i, times[i]));
      }
      if (i > 0 && times[i] < times[i - 1]) {
        throw new InputException(
            "time runs backwards at index %s, from %s to %s. Sort the samples by time."
                .formatted(i, times[i - 1], times[i]));
      }
    }
    return times;
  }

  private static double[][] checkedValues(double[] times, double[][] inputs, String place) {
    double[][] values = new double[inputs.length][];
    for (int i = 0; i < inputs.length; i++) {
      double[] u = inputs[i].clone();
      if (u.length != times.length) {
        throw new InputException(
            "%sinput %s has %s values for %s times. Give each input one value for each time."
                .formatted(place, i + 1, u.length, times.length));
      }
      for (int k = 0; k < u.length; k++) {
        if (!Double.isFinite(u[k])) {
          throw new InputException(
              "%sinput %s is %s at index %s (t = %s). Fill the gap, or leave the sample out."
                  .formatted(place, i + 1, u[k], k, times[k]));
        }
      }
      values[i] = u;
    }
    return values;
  }
}
