package org.fliess.control.internal.polynomial;

import java.util.Arrays;
import java.util.List;

/**
 * A model of one output's errors, which may be coloured or drift. Each error is predicted from
 * running means of those before it, with short and long memories. What is left is about white, and
 * least squares on that is maximum likelihood.
 */
public final class Noise {
  /** The share of each new error in the running means. */
  private static final double[] UPTAKES = {1, 0.5, 0.15, 0.04};

  /** The first errors of a stretch have too short a past to be predicted. */
  private static final int UNPREDICTED = 2;

  /** Smaller variances come from the search's own integration. */
  private static final double LEAST_VARIANCE = 1e-8;

  /** The fewest errors from which the weights are estimated. Fewer count as white. */
  private static final int FEWEST = 30;

  /**
   * The weights suit errors with white noise of this share of their variance added. Smooth errors
   * mostly come from the model, and a fit that forgave them all would simulate badly.
   */
  private static final double FLOOR = 0.002;

  private final double[] weights;
  private final double deviation;
  private final double unpredictable;

  /** For the outputs of some stretches, which are errors. */
  Noise(List<Stretch> errors, int output) {
    int size = UPTAKES.length;
    Gram gram = new Gram(size + 1, size + 1);
    int count = 0;
    int predicted = 0;
    double squares = 0;
    double[] means = new double[size + 1];
    for (Stretch stretch : errors) {
      double[] e = stretch.outputs()[output];
      for (int k = stretch.skipped(); k < e.length; k++, count++) {
        squares += e[k] * e[k];
        means[size] = e[k];
        if (k >= stretch.skipped() + UNPREDICTED) {
          System.arraycopy(means, 0, gram.next(), 0, size + 1);
          predicted++;
        }
        for (int m = 0; m < size; m++) {
          means[m] += (k == stretch.skipped() ? 1 : UPTAKES[m]) * (e[k] - means[m]);
        }
      }
    }
    deviation = Math.sqrt(squares / count + LEAST_VARIANCE);
    if (predicted < FEWEST) {
      weights = new double[size];
      unpredictable = deviation;
    } else {
      double[][] sums = gram.products();
      double[][] floored = NormalEquations.triangle(size);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j <= i; j++) {
          double white = UPTAKES[i] * UPTAKES[j] / (1 - (1 - UPTAKES[i]) * (1 - UPTAKES[j]));
          floored[i][j] = sums[i][j] + FLOOR * sums[size][size] * white;
        }
      }
      weights = RidgeFactor.of(floored, size, 1e-9).solve(sums[size]);
      double[] all = Arrays.copyOf(weights, size + 1);
      all[size] = -1;
      double left = Math.max(0, HeldOutBlocks.quadratic(sums, all));
      unpredictable = Math.sqrt(left / predicted + LEAST_VARIANCE);
    }
  }

  /** The standard deviation of the part of an error that those before it do not foretell. */
  public double unpredictable() {
    return unpredictable;
  }

  /** The variance that whitened errors have at least, as far as the search can tell. */
  public double resolution() {
    return LEAST_VARIANCE / (unpredictable * unpredictable);
  }

  /** Whitens the rows of one stretch in turn: errors, and their derivatives. */
  final class Filter {
    private final double[][] means;
    private int seen;

    Filter(int width) {
      means = new double[UPTAKES.length][width];
    }

    /** Leaves a variance of 1. */
    void whiten(double[] row) {
      if (seen == 0) {
        for (double[] mean : means) {
          System.arraycopy(row, 0, mean, 0, row.length);
        }
      }
      boolean predicted = seen++ >= UNPREDICTED;
      double scale = 1 / (predicted ? unpredictable : deviation);
      double[] w = predicted ? weights : new double[weights.length];
      double[] a = means[0];
      double[] b = means[1];
      double[] c = means[2];
      double[] d = means[3];
      for (int j = 0; j < row.length; j++) {
        double e = row[j];
        row[j] = scale * (e - w[0] * a[j] - w[1] * b[j] - w[2] * c[j] - w[3] * d[j]);
        a[j] = e;
        b[j] += UPTAKES[1] * (e - b[j]);
        c[j] += UPTAKES[2] * (e - c[j]);
        d[j] += UPTAKES[3] * (e - d[j]);
      }
    }
  }
}
