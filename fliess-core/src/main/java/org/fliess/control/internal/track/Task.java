package org.fliess.control.internal.track;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.fliess.control.internal.invert.Targets;
import org.fliess.evaluation.Response;
import org.fliess.model.Formula;
import org.fliess.model.internal.system.Equations;
import org.jspecify.annotations.Nullable;

/** What a user has asked for. It is changed only just after it has been copied. */
public final class Task {
  public final Equations model;
  public final double start;
  public final double until;
  public final int steps;

  /** One for each output, or none. */
  public List<Formula> targets = List.of();

  public @Nullable Response data;
  public double[] weights;
  public double effort;
  public double[] low;
  public double[] high;
  public Map<String, Double> finals = Map.of();
  public List<Condition> keeps = List.of();
  public @Nullable Response guess;

  /** The steps of each plan of a receding horizon; 0 for one plan of the whole time. */
  public int horizon;

  public @Nullable Equations plant;

  public Task(Equations model, double until, int steps) {
    this.model = model;
    this.until = until;
    this.steps = steps;
    start = model.start().orElse(0);
    weights = filled(model.outputs().size(), 1);
    low = filled(model.inputNames().size(), Double.NEGATIVE_INFINITY);
    high = filled(low.length, Double.POSITIVE_INFINITY);
  }

  public Task copy() {
    Task copy = new Task(model, until, steps);
    copy.targets = targets;
    copy.data = data;
    copy.weights = weights;
    copy.effort = effort;
    copy.low = low;
    copy.high = high;
    copy.finals = finals;
    copy.keeps = keeps;
    copy.guess = guess;
    copy.horizon = horizon;
    copy.plant = plant;
    return copy;
  }

  /** The times of some steps from one on, and that of their end. They may go on past the last. */
  double[] times(int first, int count) {
    double[] times = new double[count + 1];
    Arrays.setAll(
        times, k -> first + k == steps ? until : start + (until - start) * (first + k) / steps);
    return times;
  }

  boolean hasTarget() {
    return !targets.isEmpty() || data != null;
  }

  /** The weight of an output's squared error, which is 0 if it has no target. */
  double weight(int output) {
    boolean wanted =
        data == null ? hasTarget() : data.outputNames().contains(model.outputNames().get(output));
    return wanted ? weights[output] : 0;
  }

  /** The weight of the squared inputs. */
  double effort() {
    return effort == 0 && !hasTarget() ? 1 : effort;
  }

  /** By output and time; NaN for an output without a target. */
  double[][] wanted(double[] times) {
    if (!targets.isEmpty()) {
      return Targets.sampled(targets, times);
    }
    return model.outputNames().stream()
        .map(name -> column(data, name, times, false))
        .toArray(double[][]::new);
  }

  /** A column at other times, linear or held between its rows and held beyond them; or NaN. */
  static double[] column(@Nullable Response table, String name, double[] times, boolean held) {
    double[] values = filled(times.length, Double.NaN);
    int column = table == null ? -1 : table.outputNames().indexOf(name);
    if (table == null || column < 0) {
      return values;
    }
    double[] t = table.times();
    for (int k = 0, row = 0; k < times.length; k++) {
      while (row + 1 < t.length && t[row + 1] <= times[k]) {
        row++;
      }
      values[k] = table.value(column, row);
      if (!held && row + 1 < t.length && times[k] > t[row]) {
        double share = (times[k] - t[row]) / (t[row + 1] - t[row]);
        values[k] += share * (table.value(column, row + 1) - values[k]);
      }
    }
    return values;
  }

  static double[] filled(int count, double value) {
    double[] values = new double[count];
    Arrays.fill(values, value);
    return values;
  }
}
