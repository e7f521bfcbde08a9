package org.fliess.control.internal.equations;

import static org.fliess.internal.numeric.PivotedQr.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.fliess.control.internal.polynomial.DataSet;
import org.fliess.control.internal.polynomial.Gram;
import org.fliess.control.internal.polynomial.RidgeFactor;
import org.fliess.control.internal.polynomial.Stretch;
import org.hipparchus.complex.Complex;

/**
 * Guesses the signs that a sensor has dropped. A linear fit sees nothing in |v|, so this is phase
 * retrieval: v is sought as a sum of filtered inputs, first as the one that is largest where the
 * readings are, and then by fitting the readings with the signs of the last fit.
 */
final class LostSigns {
  /** The filters' poles have these dampings, at frequencies this factor apart. */
  private static final double[] DAMPINGS = {0.1, 0.5};

  private static final double SPACING = 1.35;

  /** In radians for each sample. */
  private static final double FASTEST = 1.5;

  /** Equal filters in a row. The second makes up for a pole that is somewhat wrong. */
  private static final int SECTIONS = 2;

  private static final int ROUNDS = 12;

  /** By sample of all the stretches: the filtered inputs, and a 1. */
  private final double[][] rows;

  private final RidgeFactor factor;
  private final double[] fitted;
  private final double error;

  private LostSigns(DataSet data, double[] sizes, Complex pole) {
    rows = filtered(data, pole);
    int width = rows[0].length;
    Gram gram = new Gram(width, width);
    Arrays.stream(rows).forEach(row -> System.arraycopy(row, 0, gram.next(), 0, width));
    factor = RidgeFactor.of(gram.products(), width, 1e-9);
    fitted = new double[rows.length];
    Arrays.setAll(fitted, k -> Arrays.stream(rows[k]).sum());
    for (int round = 0; round < ROUNDS; round++) {
      fit(k -> sizes[k] * sizes[k] * fitted[k]);
    }
    for (int round = 0; round < ROUNDS; round++) {
      fit(k -> Math.copySign(sizes[k], fitted[k]));
    }
    double squares = 0;
    for (int k = 0; k < sizes.length; k++) {
      squares += Math.pow(Math.abs(fitted[k]) - sizes[k], 2);
    }
    error = squares / sizes.length;
  }

  /** The data with an output mirrored at its floor where due, if that beats a mean square. */
  static Optional<DataSet> restore(DataSet data, int output, double floor, double toBeat) {
    double[] sizes =
        data.stretches.stream()
            .flatMapToDouble(s -> Arrays.stream(s.outputs()[output]).map(y -> y - floor))
            .toArray();
    LostSigns best = null;
    for (double w = FASTEST / data.step; w * data.span() > 2 * Math.PI; w /= SPACING) {
      for (double damping : DAMPINGS) {
        LostSigns trial = new LostSigns(data, sizes, new Complex(-damping * w, w));
        best = trial.error < (best == null ? toBeat : best.error) ? trial : best;
      }
    }
    if (best == null || Arrays.stream(best.fitted).map(Math::signum).distinct().count() < 2) {
      return Optional.empty();
    }
    // Nothing tells v from −v, so the first input is taken to raise it.
    double[][] rows = best.rows;
    double[] v = best.fitted;
    double along = 0;
    for (int k = 0; k < v.length; k++) {
      along += v[k] * rows[k][1];
    }
    List<Stretch> signed = new ArrayList<>();
    int at = 0;
    for (Stretch stretch : data.stretches) {
      double[][] y = stretch.outputs().clone();
      y[output] = new double[stretch.samples()];
      for (int k = 0; k < stretch.samples(); k++, at++) {
        y[output][k] = floor + Math.copySign(sizes[at], along * v[at]);
      }
      signed.add(stretch.withOutputs(y));
    }
    return Optional.of(data.with(signed));
  }

  private static double[][] filtered(DataSet data, Complex pole) {
    List<double[]> all = new ArrayList<>();
    Complex turn = pole.multiply(data.step).exp();
    for (Stretch stretch : data.stretches) {
      double[][] own = new double[stretch.samples()][2 * SECTIONS * data.inputs + 1];
      for (int i = 0; i < data.inputs; i++) {
        double[] u = stretch.drive(i, 0).mean();
        for (int k = 1; k < own.length; k++) {
          double drive = u[k];
          for (int j = 2 * SECTIONS * i; j < 2 * SECTIONS * (i + 1); j += 2) {
            double[] last = own[k - 1];
            own[k][j] = turn.getReal() * last[j] - turn.getImaginary() * last[j + 1] + drive;
            own[k][j + 1] = turn.getImaginary() * last[j] + turn.getReal() * last[j + 1];
            drive = own[k][j + 1] * (1 - turn.norm());
          }
        }
      }
      Arrays.stream(own).forEach(row -> row[row.length - 1] = 1);
      all.addAll(Arrays.asList(own));
    }
    return all.toArray(double[][]::new);
  }

  /** Least squares on a target for each sample. */
  private void fit(IntToDoubleFunction target) {
    double[] products = new double[rows[0].length];
    for (int k = 0; k < rows.length; k++) {
      double value = target.applyAsDouble(k);
      for (int j = 0; j < products.length; j++) {
        products[j] += value * rows[k][j];
      }
    }
    double[] weights = factor.solve(products);
    Arrays.setAll(fitted, k -> dot(weights, rows[k], 0));
  }
}
