package org.fliess.bench.trust;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A model that is hard to run, with its solution by small fixed steps. Euler's steps chatter about
 * a switch, and so approach Filippov's sliding. Stiff models get Runge-Kutta steps that resolve
 * every mode.
 *
 * @param shown the states that are outputs
 * @param lag that of every delayed state. It and the periods are multiples of the step.
 * @param steps the fixed steps between two rows
 */
record HardCase(
    List<Double> start,
    List<Term> rates,
    List<Integer> shown,
    double until,
    boolean smooth,
    int steps,
    double lag,
    List<Update> updates) {
  /**
   * An update of one state, at each period if it has one, or else when its condition turns true.
   */
  record Update(double period, Term condition, int state, Term value) {
    String text() {
      return (period > 0 ? "every " + period : "when " + condition.text())
          + ": z"
          + state
          + " = "
          + value.text()
          + "; ";
    }
  }

  static final int ROWS = 100;

  String text() {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < rates.size(); i++) {
      text.append("state z%s = %s; z%s' = %s; ".formatted(i, start.get(i), i, rates.get(i).text()));
    }
    updates.forEach(update -> text.append(update.text()));
    return text + "output " + shown.stream().map(i -> "z" + i).collect(Collectors.joining(", "));
  }

  /**
   * By output and row, with the steps divided by a factor, and the start moved by about so much.
   */
  double[][] solve(int finer, double moved) {
    int count = steps * finer;
    double h = until / ROWS / count;
    int n = start.size();
    double[] z = new double[1 + 2 * n];
    for (int i = 1; i <= n; i++) {
      z[i] = start.get(i - 1) + moved * Math.sqrt(i);
    }
    double[][] past = new double[1 + (int) Math.round(lag / h)][];
    Arrays.setAll(past, k -> Arrays.copyOfRange(z, 1, 1 + n));
    boolean[] held = new boolean[updates.size()];
    double[][] slopes = new double[4][1 + n];
    double[] before = new double[1 + n];
    double[] point = z.clone();
    double[][] rows = new double[shown.size()][ROWS + 1];
    for (int k = 0; k <= ROWS * count; k++) {
      z[0] = h * k;
      System.arraycopy(past[(k + 1) % past.length], 0, z, 1 + n, n);
      update(z, k, h, held);
      System.arraycopy(z, 1, past[k % past.length], 0, n);
      for (int c = 0; k % count == 0 && c < rows.length; c++) {
        rows[c][k / count] = z[1 + shown.get(c)];
      }
      System.arraycopy(slopes[0], 0, before, 0, 1 + n);
      slope(z, slopes[0]);
      for (int i = 1; moved > 0 && i <= n; i++) {
        // A state that has just overshot zero and stopped is exactly there, where sign(0) may
        // count.
        boolean stopped = Math.abs(slopes[0][i]) < 0.01 * Math.abs(before[i]);
        z[i] = stopped && Math.abs(z[i]) <= h * Math.abs(before[i]) ? 0 : z[i];
      }
      for (int stage = 1; smooth && stage < 4; stage++) {
        for (int i = 0; i <= n; i++) {
          point[i] = z[i] + (stage < 3 ? h / 2 : h) * slopes[stage - 1][i];
        }
        slope(point, slopes[stage]);
      }
      for (int i = 1; i <= n; i++) {
        z[i] +=
            h
                * (smooth
                    ? (slopes[0][i] + 2 * (slopes[1][i] + slopes[2][i]) + slopes[3][i]) / 6
                    : slopes[0][i]);
      }
    }
    return rows;
  }

  private void update(double[] z, int k, double h, boolean[] held) {
    for (int u = 0; u < held.length; u++) {
      Update update = updates.get(u);
      boolean holds = update.condition.at(z) > 0;
      if (update.period > 0 ? k % Math.round(update.period / h) == 0 : holds && !held[u] && k > 0) {
        z[1 + update.state] = update.value.at(z);
      }
      held[u] = holds;
    }
  }

  private void slope(double[] z, double[] into) {
    into[0] = 1;
    for (int i = 1; i < into.length; i++) {
      into[i] = rates.get(i - 1).at(z);
    }
  }
}
