package org.fliess.control.internal.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.system.Equations;

/**
 * A simulated run, looked at several times in each step, and what it costs and breaks. It shares no
 * formula with the search. A step has a look at each of its ends, under its own input.
 */
final class Recording {
  /** These find a bulge between the ends of a step to within half a percent. */
  static final int LOOKS = 17;

  /** A limit that is broken by this share of its range between the steps is worth a warning. */
  private static final double NOTABLE = 1e-2;

  /** The worst that one constraint is missed, and its share of the constraint's range. */
  record Miss(String constraint, double by, double share, double time) {
    static final Miss NONE = new Miss("", 0, 0, 0);

    @Override
    public String toString() {
      return "%s is missed by %s at t = %s"
          .formatted(constraint, Decimals.brief(by, 3), Decimals.brief(time, 4));
    }
  }

  private final Task task;
  private final double[] times;

  /** By column and look: the model's outputs and then {@link Condition#formulas}. */
  final double[][] signals;

  /** The outputs and then the states of what was run. */
  final double[][] own;

  /** By input and time. The last value is repeated. */
  final double[][] inputs;

  Recording(Task task, Equations run) {
    this.task = task;
    times = task.times(0, task.steps);
    signals = new double[task.weights.length + Condition.formulas(task).size()][LOOKS * task.steps];
    own = new double[run.outputs().size() + run.rates().size()][LOOKS * task.steps];
    inputs = new double[task.low.length][task.steps + 1];
  }

  void setInput(int step, double[] point) {
    for (int j = 0; j < inputs.length; j++) {
      inputs[j][step] = point[point.length - inputs.length + j];
      inputs[j][step + 1] = inputs[j][step];
    }
  }

  /** The inputs at the looks of some steps. */
  SignalData signal(int first, int count) {
    double[] at = new double[LOOKS * count];
    double[][] held = new double[inputs.length][at.length];
    for (int i = 0; i < at.length; i++) {
      at[i] = time(LOOKS * first + i);
      for (int j = 0; j < held.length; j++) {
        held[j][i] = inputs[j][first + i / LOOKS];
      }
    }
    return new SignalData(at, held, Hold.ZERO);
  }

  private double time(int look) {
    int k = look / LOOKS;
    double share = look % LOOKS / (LOOKS - 1.0);
    return share == 1 ? times[k + 1] : times[k] + share * (times[k + 1] - times[k]);
  }

  /** A column at the times of the steps. */
  double[] rows(double[] column) {
    double[] rows = new double[times.length];
    Arrays.setAll(rows, k -> column[Math.min(LOOKS * k, column.length - 1)]);
    return rows;
  }

  double cost() {
    double cost = 0;
    double[][] wanted = task.wanted(times);
    for (int i = 0; i < wanted.length; i++) {
      double[] y = rows(signals[i]);
      double weight = task.weight(i);
      for (int k = 1; k < y.length && weight > 0; k++) {
        cost += weight * (y[k] - wanted[i][k]) * (y[k] - wanted[i][k]);
      }
    }
    for (double[] u : inputs) {
      cost += task.effort() * Riccati.dot(u, u, task.steps);
    }
    return cost;
  }

  /** One for each constraint, at the ends of the steps or else at every look. */
  List<Miss> misses(boolean between) {
    List<Miss> misses = new ArrayList<>();
    int column = task.weights.length;
    for (Map.Entry<String, Double> goal : task.finals.entrySet()) {
      double[] values = signals[column++];
      double by = Math.abs(values[values.length - 1] - goal.getValue());
      String text = goal.getKey() + " = " + Decimals.brief(goal.getValue());
      if (task.horizon == 0) {
        misses.add(new Miss(text, by, by / (by + range(values)), task.until));
      }
    }
    for (Condition keep : task.keeps) {
      double[] left = signals[column++];
      double[] right = signals[column++];
      int worst = LOOKS - 1;
      for (int i = worst % (between ? 1 : LOOKS); i < left.length; i += between ? 1 : LOOKS) {
        worst = keep.excess(left[i], right[i]) > keep.excess(left[worst], right[worst]) ? i : worst;
      }
      double by = keep.excess(left[worst], right[worst]);
      misses.add(
          new Miss(keep.toString(), by, by / (by + range(left) + range(right)), time(worst)));
    }
    misses.removeIf(miss -> miss.by <= 0);
    return misses;
  }

  static double range(double[] values) {
    double low = values[0];
    double high = low;
    for (double value : values) {
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    return high - low;
  }

  /**
   * What a user is shown.
   *
   * @param misses those that are reported
   */
  Outcome outcome(
      Equations run,
      List<Miss> misses,
      boolean converged,
      double[] seconds,
      List<String> cautions) {
    List<String> warnings = new ArrayList<>(cautions);
    Miss worst = Miss.NONE;
    for (Miss miss : misses) {
      worst = miss.by > worst.by ? miss : worst;
      if (miss.share > NOTABLE) {
        warnings.add(
            task.horizon > 0
                ? miss + " by the plant. Leave a margin, or use shorter steps."
                : miss + ". Limits are enforced only at the ends of the steps, so use more steps.");
      }
    }
    if (task.data != null) {
      double[] known = task.data.times();
      if (known[0] > times[1] || known[known.length - 1] < task.until - (times[1] - times[0]) / 2) {
        warnings.add(
            "the target's samples run from t = %s to %s only, so their ends are held."
                .formatted(Decimals.brief(known[0]), Decimals.brief(known[known.length - 1])));
      }
    }
    List<String> outputs = run.outputNames();
    List<String> formulas = Condition.formulas(task);
    List<String> sides = formulas.subList(task.finals.size(), formulas.size());
    double[][] wanted = task.wanted(times);
    double[][] targets =
        outputs.stream()
            .map(task.model.outputNames()::indexOf)
            .map(i -> i < 0 ? Task.filled(times.length, Double.NaN) : wanted[i])
            .toArray(double[][]::new);
    double cost = cost();
    return new Outcome(
        inputs,
        table(own, 0, outputs, warnings),
        table(own, outputs.size(), run.stateNames(), List.of()),
        table(signals, signals.length - sides.size(), sides, List.of()),
        targets,
        cost,
        worst.by,
        converged,
        seconds,
        summary(cost, worst, converged, seconds));
  }

  private Response table(double[][] columns, int first, List<String> names, List<String> warnings) {
    double[][] values =
        IntStream.range(0, names.size())
            .mapToObj(i -> rows(columns[first + i]))
            .toArray(double[][]::new);
    return Response.of(times, values, names, warnings);
  }

  private String summary(double cost, Miss worst, boolean converged, double[] seconds) {
    String text =
        "the cost is "
            + Decimals.brief(cost, 7)
            + (converged ? ", at a minimum." : ", short of a minimum.");
    if (worst.by > 0) {
      text += " The worst violation, between the steps too: " + worst + ".";
    } else if (!task.finals.isEmpty() || !task.keeps.isEmpty()) {
      text += " The worst violation, between the steps too, is 0.";
    }
    double[] sorted = Arrays.stream(seconds).map(time -> 1000 * time).sorted().toArray();
    return sorted.length == 0
        ? text
        : "%s A move took %s ms in the median, and %s ms at worst."
            .formatted(
                text,
                Decimals.brief(sorted[sorted.length / 2], 3),
                Decimals.brief(sorted[sorted.length - 1], 3));
  }
}
