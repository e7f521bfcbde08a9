package org.fliess.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.model.Formula;

/**
 * The inputs u1 … um over a grid of times, as samples or as formulas. Times never decrease, and a
 * repeated time is a jump. Step k leads from sample k to sample k + 1. Immutable: arrays are copied
 * on the way in and out.
 */
public final class Signal {
  private static final DoubleUnaryOperator[] NO_FORMULAS = {};
  private static final double[] NO_BREAKS = {};

  final double[] times;

  /** By input and sample. Empty if there are formulas. */
  final double[][] values;

  final DoubleUnaryOperator[] formulas;
  final double[] breaks;
  final Hold hold;

  /** Takes the arrays over, unchecked. */
  Signal(double[] times, double[][] values, Hold hold) {
    this(times, values, NO_FORMULAS, NO_BREAKS, hold);
  }

  private Signal(
      double[] times,
      double[][] values,
      DoubleUnaryOperator[] formulas,
      double[] breaks,
      Hold hold) {
    this.times = times;
    this.values = values;
    this.formulas = formulas;
    this.breaks = breaks;
    this.hold = hold;
  }

  /** Samples on any grid, one array for each input, with {@link Hold#LINEAR}. */
  public static Signal sampled(double[] times, double[]... inputs) {
    return new Signal(checkedTimes(times), checkedValues(times, inputs, ""), Hold.LINEAR);
  }

  /** Many signals on one grid, from values by trajectory, input and sample. */
  public static List<Signal> batch(double[] times, double[][][] inputs, Hold hold) {
    double[] grid = checkedTimes(times);
    List<Signal> signals = new ArrayList<>();
    for (double[][] trajectory : inputs) {
      String place = "trajectory " + signals.size() + ": ";
      signals.add(new Signal(grid, checkedValues(grid, trajectory, place), hold));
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
    double[] breaks = NO_BREAKS;
    for (DoubleUnaryOperator input : inputs) {
      if (input instanceof Formula formula) {
        breaks = union(breaks, formula.breakpoints(from, until));
      }
    }
    return new Signal(times, new double[0][], inputs.clone(), breaks, Hold.LINEAR);
  }

  /** The same samples with another hold. It has no effect on formulas. */
  public Signal withHold(Hold choice) {
    return new Signal(times, values, formulas, breaks, choice);
  }

  /** The number of inputs. */
  public int inputs() {
    return values.length + formulas.length;
  }

  /** The number of times in the grid. */
  public int samples() {
    return times.length;
  }

  /** The grid. */
  public double[] times() {
    return times.clone();
  }

  /** What happens between samples. */
  public Hold hold() {
    return hold;
  }

  /** One input, counted from 0, at each time of the grid. */
  public double[] values(int input) {
    if (input < 0 || input >= inputs()) {
      throw new InputException(
          "there is no input %s. This signal has %s, counted from 0.".formatted(input, inputs()));
    }
    return isSampled()
        ? values[input].clone()
        : Arrays.stream(times).map(formulas[input]).toArray();
  }

  boolean isSampled() {
    return formulas.length == 0;
  }

  /** Whether every input is constant over each step, so that its mean loses nothing. */
  boolean isPiecewiseConstant() {
    return isSampled() && (hold == Hold.ZERO || values.length == 0);
  }

  /** The times at which a formula is known to jump or to have a kink, in order. */
  double[] breakpoints() {
    return breaks.clone();
  }

  /** An input at a time within a step. */
  double value(int input, int step, double time) {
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
  double between(int input, int step, double fraction) {
    double[] u = values[input];
    return hold == Hold.ZERO ? u[step] : u[step] + fraction * (u[step + 1] - u[step]);
  }

  /** The same input on a grid that also holds these times, which are in order and within it. */
  Signal refinedAt(double[] added) {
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
    return new Signal(grid, merged, formulas, breaks, hold);
  }

  private static double[] union(double[] a, double[] b) {
    return b.length == 0
        ? a
        : DoubleStream.concat(Arrays.stream(a), Arrays.stream(b)).distinct().sorted().toArray();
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
