package org.fliess.control.internal.calibrate;

import static org.fliess.internal.numeric.PivotedQr.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.fliess.internal.Decimals;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.util.MathArrays;

/**
 * How well the data determine the unknowns at a minimum, to first order, under the {@link Noise}
 * that the errors show.
 */
final class Uncertainty {
  /** An eigenvalue of the scaled normal equations below this is 0. */
  private static final double SINGULAR = 1e-12;

  /** An unknown has no effect if a factor of e in it moves the errors by this share of one. */
  private static final double LOST_IN_NOISE = 0.01;

  /** Or by this share of the outputs, which is the error of a simulation. */
  private static final double LOST_IN_RUN = 1e-7;

  /** The noise is estimated so often, each time with what the fit would absorb of the last. */
  private static final int ROUNDS = 6;

  /** The degrees of freedom of an estimate of the noise lie between these. */
  private static final double LEAST_FREEDOM = 3;

  private static final double MOST_FREEDOM = 1e4;

  /** Infinite for an unknown that the data do not determine. */
  final double[] standardErrors;

  /** Not a number beside an infinite variance. */
  final double[][] covariance;

  final List<String> warnings = new ArrayList<>();
  private final Residuals residuals;
  private final List<Unknown> unknowns;

  /** The length of each unknown's column; 0 if it has no effect. */
  private final double[] norms;

  /** Orthonormal vectors that span the columns: the errors that the fit has absorbed. */
  private final List<double[]> basis = new ArrayList<>();

  /** That of each output. */
  private List<Noise> noises = List.of();

  Uncertainty(Residuals residuals, double[] position) {
    this.residuals = residuals;
    unknowns = residuals.unknowns;
    int size = position.length;
    double[] errors = residuals.at(position);
    double[][] columns = residuals.columns(position);
    double least =
        Math.max(
            LOST_IN_NOISE * Math.sqrt(Residuals.meanSquare(errors)),
            LOST_IN_RUN * Math.sqrt(residuals.signalSquares()));
    norms = new double[size];
    for (int j = 0; j < size; j++) {
      double[] column = columns[j];
      double norm = Math.sqrt(dot(column, column, 0));
      norms[j] = norm > least ? norm : 0;
      Arrays.setAll(column, k -> norm > least ? column[k] / norm : 0);
    }
    var svd =
        new SingularValueDecomposition(MatrixUtils.createRealMatrix(products(columns, columns)));
    // By unknown, how it follows an error along each vector of the basis, and each lost direction.
    double[][] gains = new double[size][size];
    double[][] lost = new double[size][size];
    for (int v = 0; v < size; v++) {
      double value = svd.getSingularValues()[v];
      double[] weights = svd.getV().getColumn(v);
      for (int j = 0; j < size; j++) {
        weights[j] /= value > SINGULAR ? Math.sqrt(value) : 1;
        (value > SINGULAR ? gains : lost)[j][v] = weights[j];
      }
      if (value > SINGULAR) {
        basis.add(combined(weights, List.of(columns)));
      }
    }
    double[][] inverse = products(gains, gains);
    double[][] free = products(lost, lost);
    estimateNoise(errors);
    double[][] influences = new double[size][];
    Arrays.setAll(influences, j -> combined(gains[j], basis));
    covariance =
        products(
            influences, Arrays.stream(influences).map(this::coloured).toArray(double[][]::new));
    standardErrors = new double[size];
    double[] scales = new double[size];
    boolean[] vague = new boolean[size];
    for (int j = 0; j < size; j++) {
      scales[j] =
          free[j][j] > 1e-9
              ? Double.NaN
              : widening(influences[j]) * unknowns.get(j).slope(position[j]) / norms[j];
      standardErrors[j] =
          Double.isNaN(scales[j])
              ? Double.POSITIVE_INFINITY
              : scales[j] * Math.sqrt(covariance[j][j]);
      boolean large = standardErrors[j] > Math.abs(unknowns.get(j).value(position[j])) / 2;
      vague[j] = large && inverse[j][j] > 100 && Double.isFinite(standardErrors[j]);
    }
    for (int i = 0; i < size; i++) {
      covariance[i][i] = standardErrors[i] * standardErrors[i];
      for (int j = 0; j < i; j++) {
        covariance[i][j] *= scales[i] * scales[j];
        covariance[j][i] = covariance[i][j];
      }
    }
    warnOfGroups(
        (i, j) -> Math.min(free[i][i], free[j][j]) > 1e-9 && Math.abs(free[i][j]) > 1e-9,
        "%s has no effect on the outputs in these data. Do not free it.",
        "the data cannot tell %s apart: only a combination of them acts, so their values mean"
            + " nothing alone. Free fewer of them.");
    warnOfGroups(
        (i, j) -> vague[i] && inverse[i][j] * inverse[i][j] > 0.9 * inverse[i][i] * inverse[j][j],
        "the data barely determine %s. Do not free it, or record more varied inputs.",
        "the data can barely tell %s apart. Free fewer of them, or record more varied inputs.");
    for (int j = 0; j < size; j++) {
      Unknown unknown = unknowns.get(j);
      double value = unknown.value(position[j]);
      if (unknown.isAtBound(position[j])) {
        warnings.add(
            "%s is at its bound, %s, where a standard error means little. Widen the bounds if it may pass them."
                .formatted(unknown.label(), Decimals.brief(value)));
      }
    }
  }

  boolean hasEffect(int unknown) {
    return norms[unknown] > 0;
  }

  /**
   * The variance of the noise along a vector like the errors, over that vector's squared length.
   */
  double varianceAlong(double[] vector) {
    return dot(vector, coloured(vector), 0) / (dot(vector, vector, 0) + Double.MIN_NORMAL);
  }

  /**
   * The errors are the noise less its part along the basis, so they look smaller and whiter than it
   * is. With the covariance S and the basis Q, theirs lacks Q (SQ)' + (SQ - Q Q'SQ) Q'.
   */
  private void estimateNoise(double[] errors) {
    int outputs = residuals.noise.length;
    double[][] q = basis.toArray(double[][]::new);
    double[][] seen = new double[outputs][];
    int[] counts = new int[outputs];
    for (int i = 0; i < outputs; i++) {
      counts[i] = residuals.of(i, errors).stream().mapToInt(own -> own.length).sum();
      seen[i] = new double[1 + Noise.mostOrder(counts[i])];
      addLagged(i, errors, errors, seen[i]);
    }
    // The states of the pieces have absorbed their share too.
    double kept = Math.max(0.1, 1 - (double) residuals.fittedStates() / errors.length);
    double[][] sums = Arrays.stream(seen).map(double[]::clone).toArray(double[][]::new);
    for (int round = 0; ; round++) {
      noises =
          IntStream.range(0, outputs).mapToObj(i -> Noise.of(sums[i], counts[i], kept)).toList();
      if (round == ROUNDS) {
        return;
      }
      Arrays.setAll(sums, i -> seen[i].clone());
      for (double[] vector : q) {
        double[] coloured = coloured(vector);
        double[] inside = combined(products(new double[][] {coloured}, q)[0], basis);
        double[] outside = MathArrays.ebeSubtract(coloured, inside);
        for (int i = 0; i < outputs; i++) {
          addLagged(i, vector, coloured, sums[i]);
          addLagged(i, outside, vector, sums[i]);
        }
      }
    }
  }

  private void addLagged(int output, double[] a, double[] b, double[] byLag) {
    List<double[]> first = residuals.of(output, a);
    List<double[]> second = residuals.of(output, b);
    for (int r = 0; r < first.size(); r++) {
      for (int lag = 0; lag < byLag.length; lag++) {
        byLag[lag] += Noise.lagged(first.get(r), second.get(r), lag);
      }
    }
  }

  /** The covariance of the noise, times a vector like the errors. */
  private double[] coloured(double[] vector) {
    double[] product = new double[vector.length];
    for (Residuals.Block block : residuals.blocks) {
      double[] own = Arrays.copyOfRange(vector, block.from(), block.to());
      System.arraycopy(noises.get(block.output()).times(own), 0, product, block.from(), own.length);
    }
    return product;
  }

  /**
   * Correlated noise is known only from its few independent stretches. So a standard error is
   * widened as Student's t is, and two of them still make a 95% interval.
   */
  private double widening(double[] influence) {
    double white = 0;
    for (Residuals.Block block : residuals.blocks) {
      double[] own = Arrays.copyOfRange(influence, block.from(), block.to());
      white += noises.get(block.output()).variance * dot(own, own, 0);
    }
    double inflation = dot(influence, coloured(influence), 0) / (white + Double.MIN_NORMAL);
    if (inflation <= 1) {
      // Pieces absorb all slow noise, which must not pass for a lack of it.
      return residuals.fittedStates() > 0 && inflation > 0 ? 1 / Math.sqrt(inflation) : 1;
    }
    double freedom = Math.min(MOST_FREEDOM, influence.length / (2 * (inflation - 1)));
    return new TDistribution(Math.max(LEAST_FREEDOM, freedom)).inverseCumulativeProbability(0.975)
        / 1.96;
  }

  private double[] combined(double[] weights, List<double[]> vectors) {
    double[] sum = new double[residuals.size];
    for (int v = 0; v < vectors.size(); v++) {
      double[] vector = vectors.get(v);
      for (int k = 0; k < sum.length; k++) {
        sum[k] += weights[v] * vector[k];
      }
    }
    return sum;
  }

  private static double[][] products(double[][] some, double[][] others) {
    return Arrays.stream(some)
        .map(one -> Arrays.stream(others).mapToDouble(other -> dot(one, other, 0)).toArray())
        .toArray(double[][]::new);
  }

  /** Warns of each group that a relation ties together, starting from those tied to themselves. */
  private void warnOfGroups(BiPredicate<Integer, Integer> tied, String ofOne, String ofSeveral) {
    TreeSet<Integer> seen = new TreeSet<>();
    for (int first = 0; first < unknowns.size(); first++) {
      if (!tied.test(first, first) || !seen.add(first)) {
        continue;
      }
      List<Integer> group = new ArrayList<>(List.of(first));
      for (int i = 0; i < group.size(); i++) {
        for (int j = 0; j < unknowns.size(); j++) {
          if (tied.test(group.get(i), j) && seen.add(j)) {
            group.add(j);
          }
        }
      }
      List<String> names = group.stream().sorted().map(j -> unknowns.get(j).label()).toList();
      String last = names.get(names.size() - 1);
      String others = String.join(", ", names.subList(0, names.size() - 1));
      warnings.add(
          others.isEmpty() ? ofOne.formatted(last) : ofSeveral.formatted(others + " and " + last));
    }
  }
}
