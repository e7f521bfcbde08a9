package org.fliess.bench.trust;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * A model that is hard to run, with its solution by small fixed steps. Euler's steps chatter about
 * a switch, and so approach Filippov's sliding. Stiff models get Runge-Kutta steps that resolve
 * every mode.
 *
 * @param shown the states that are outputs
 * @param steps the fixed steps between two rows
 */
record HardCase(
    List<Double> start,
    List<Term> rates,
    List<Integer> shown,
    double until,
    boolean smooth,
    int steps) {
  static final int ROWS = 100;

  String text() {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < rates.size(); i++) {
      text.append("state z%s = %s; z%s' = %s; ".formatted(i, start.get(i), i, rates.get(i).text()));
    }
    return text + "output " + shown.stream().map(i -> "z" + i).collect(Collectors.joining(", "));
  }

  /**
   * By output and row, with the steps divided by a factor, and the start moved by about so much.
   */
  double[][] solve(int finer, double moved) {
    int count = steps * finer;
    double h = until / ROWS / count;
    double[] z =
        DoubleStream.concat(DoubleStream.of(0), start.stream().mapToDouble(x -> x)).toArray();
    for (int i = 1; i < z.length; i++) {
      z[i] += moved * Math.sqrt(i);
    }
    double[][] slopes = new double[4][z.length];
    double[] point = z.clone();
    double[] before = z.clone();
    double[][] rows = new double[shown.size()][ROWS + 1];
    for (int row = 0; row <= ROWS; row++) {
      for (int c = 0; c < rows.length; c++) {
        rows[c][row] = z[1 + shown.get(c)];
      }
      for (int k = 0; k < count; k++) {
        z[0] = h * ((double) row * count + k);
        System.arraycopy(slopes[0], 0, before, 0, z.length);
        slope(z, slopes[0]);
        for (int i = 1; moved > 0 && i < z.length; i++) {
          // A state that has just overshot zero and stopped is exactly there, where sign(0) may
          // count.
          boolean stopped = Math.abs(slopes[0][i]) < 0.01 * Math.abs(before[i]);
          z[i] = stopped && Math.abs(z[i]) <= h * Math.abs(before[i]) ? 0 : z[i];
        }
        for (int stage = 1; smooth && stage < 4; stage++) {
          for (int i = 0; i < z.length; i++) {
            point[i] = z[i] + (stage < 3 ? h / 2 : h) * slopes[stage - 1][i];
          }
          slope(point, slopes[stage]);
        }
        for (int i = 1; i < z.length; i++) {
          z[i] +=
              h
                  * (smooth
                      ? (slopes[0][i] + 2 * (slopes[1][i] + slopes[2][i]) + slopes[3][i]) / 6
                      : slopes[0][i]);
        }
      }
    }
    return rows;
  }

  private void slope(double[] z, double[] into) {
    into[0] = 1;
    for (int i = 1; i < z.length; i++) {
      into[i] = rates.get(i - 1).at(z);
    }
  }
}
