package org.fliess.bench.equations;

import java.util.Arrays;
import org.fliess.control.Experiment;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;

/**
 * The baseline: a linear difference equation (ARX) for each output, by least squares. Its order and
 * dead time are those that simulate the recording best, of which the fit saw four fifths.
 */
final class LinearFit {
  private static final int[] ORDERS = {1, 2, 3, 4, 6, 8, 12};
  private static final int[] DEAD_TIMES = {0, 3, 6, 10, 15, 20};

  private LinearFit() {}

  /** One output for inputs that go on past the recording. */
  static double[] predict(Experiment recording, int output, double[][] inputs, int samples) {
    double[] y = recording.output(output);
    double least = Double.POSITIVE_INFINITY;
    int[] best = {1, 0};
    for (int order : ORDERS) {
      for (int dead : DEAD_TIMES) {
        double[] run = run(y, y.length * 4 / 5, inputs, order, dead, y.length);
        double error = 0;
        for (int k = 0; k < y.length; k++) {
          error += (run[k] - y[k]) * (run[k] - y[k]);
        }
        if (error < least) {
          least = error;
          best = new int[] {order, dead};
        }
      }
    }
    return run(y, y.length, inputs, best[0], best[1], samples);
  }

  private static double[] run(
      double[] y, int fitted, double[][] inputs, int order, int dead, int samples) {
    double[][] rows = new double[fitted - order][];
    Arrays.setAll(rows, k -> row(y, inputs, order, dead, k + order));
    // The ridge only settles what a constant input leaves open.
    int size = rows[0].length;
    double[][] all = Arrays.copyOf(rows, rows.length + size);
    for (int j = 0; j < size; j++) {
      all[rows.length + j] = new double[size];
      all[rows.length + j][j] = 1e-6;
    }
    double[] target = Arrays.copyOf(Arrays.copyOfRange(y, order, fitted), all.length);
    double[] weights =
        new QRDecomposition(new Array2DRowRealMatrix(all, false))
            .getSolver()
            .solve(new ArrayRealVector(target, false))
            .toArray();
    double[] run = Arrays.copyOf(Arrays.copyOf(y, order), samples);
    for (int k = order; k < samples; k++) {
      double[] row = row(run, inputs, order, dead, k);
      for (int j = 0; j < size; j++) {
        run[k] += weights[j] * row[j];
      }
    }
    return run;
  }

  private static double[] row(double[] y, double[][] inputs, int order, int dead, int k) {
    double[] row = new double[order + (order + 1) * inputs.length + 1];
    System.arraycopy(y, k - order, row, 0, order);
    int at = order;
    for (double[] u : inputs) {
      for (int j = 0; j <= order; j++) {
        row[at++] = u[Math.max(0, k - dead - j)];
      }
    }
    row[at] = 1;
    return row;
  }
}
