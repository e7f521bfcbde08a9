package org.fliess.control.internal.calibrate;

import static org.fliess.internal.numeric.PivotedQr.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import org.fliess.internal.Decimals;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;

/** How well the data determine the unknowns at a minimum, to first order. */
final class Uncertainty {
  /** An eigenvalue of the scaled normal equations below this is 0. */
  private static final double SINGULAR = 1e-12;

  private static final int MOST_LAGS = 300;

  /** Infinite for an unknown that the data do not determine. */
  final double[] standardErrors;

  /** Not a number beside an infinite variance. */
  final double[][] covariance;

  final List<String> warnings = new ArrayList<>();
  private final List<Unknown> unknowns;

  Uncertainty(Residuals residuals, double[] position) {
    unknowns = residuals.unknowns();
    int size = position.length;
    double[] errors = residuals.at(position);
    double[][] columns = residuals.columns(position);
    double[] norms = new double[size];
    for (int j = 0; j < size; j++) {
      double[] column = columns[j];
      double norm = Math.sqrt(dot(column, column, 0));
      norms[j] = norm;
      Arrays.setAll(column, k -> norm > 0 ? column[k] / norm : 0);
    }
    double[][] normal = new double[size][size];
    for (int i = 0; i < size; i++) {
      double[] column = columns[i];
      Arrays.setAll(normal[i], j -> dot(column, columns[j], 0));
    }
    var svd = new SingularValueDecomposition(MatrixUtils.createRealMatrix(normal));
    double[][] inverse = new double[size][size];
    double[][] free = new double[size][size];
    int rank = 0;
    for (int v = 0; v < size; v++) {
      double value = svd.getSingularValues()[v];
      double[] direction = svd.getV().getColumn(v);
      rank += value > SINGULAR ? 1 : 0;
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          double product = direction[i] * direction[j];
          inverse[i][j] += value > SINGULAR ? product / value : 0;
          free[i][j] += value > SINGULAR ? 0 : product;
        }
      }
    }
    double variance = dot(errors, errors, 0) / Math.max(1, errors.length - rank);
    standardErrors = new double[size];
    boolean[] vague = new boolean[size];
    for (int j = 0; j < size; j++) {
      double slope = unknowns.get(j).slope(position[j]);
      double inflation = inflation(residuals, errors, columns, inverse[j]);
      // The fit has absorbed more of errors that are correlated, so they look smaller than they
      // are.
      double left = Math.max(0.5, 1 - rank * (inflation - 1) / errors.length);
      double spread = variance * inverse[j][j] * inflation / left;
      standardErrors[j] =
          free[j][j] > 1e-9 ? Double.POSITIVE_INFINITY : slope * Math.sqrt(spread) / norms[j];
      boolean large = standardErrors[j] > Math.abs(unknowns.get(j).value(position[j])) / 2;
      vague[j] = large && inverse[j][j] > 100 && Double.isFinite(standardErrors[j]);
    }
    covariance = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        double both = standardErrors[i] * standardErrors[j];
        double share = inverse[i][j] / Math.sqrt(inverse[i][i] * inverse[j][j]);
        covariance[i][j] = i == j ? both : Double.isFinite(both) ? both * share : Double.NaN;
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
      if (value == unknown.low() || value == unknown.high()) {
        warnings.add(
            "%s is at its bound, %s, where a standard error means little. Widen the bounds if it may pass them."
                .formatted(unknown.label(), Decimals.brief(value)));
      }
    }
  }

  /** The correlation of each error with the next. */
  static double correlation(double[] errors) {
    return lagged(errors, 0, errors.length, 1) / (dot(errors, errors, 0) + Double.MIN_NORMAL);
  }

  private static double lagged(double[] x, int from, int to, int lag) {
    double sum = 0;
    for (int k = from + lag; k < to; k++) {
      sum += x[k] * x[k - lag];
    }
    return sum;
  }

  /**
   * By how much errors that are correlated in time raise the variance of one estimate. It weighs
   * their autocorrelation, under a triangular window, with that of their influence on the estimate.
   */
  private static double inflation(
      Residuals residuals, double[] errors, double[][] columns, double[] weights) {
    if (Math.abs(correlation(errors)) < 3 / Math.sqrt(errors.length)) {
      return 1;
    }
    double[] influence = new double[errors.length];
    for (int j = 0; j < columns.length; j++) {
      for (int k = 0; k < influence.length; k++) {
        influence[k] += weights[j] * columns[j][k];
      }
    }
    double extra = 0;
    for (int r = 0; r < residuals.runs().size(); r++) {
      int length = residuals.runs().get(r).counted();
      int lags = Math.min(MOST_LAGS, length / 6);
      for (int from = residuals.offset(r); from < residuals.offset(r + 1); from += length) {
        double squares = lagged(errors, from, from + length, 0) + Double.MIN_NORMAL;
        for (int lag = 1; lag < lags; lag++) {
          double own = lagged(errors, from, from + length, lag) / squares;
          extra +=
              2 * (1 - (double) lag / lags) * own * lagged(influence, from, from + length, lag);
        }
      }
    }
    return Math.max(1, 1 + extra / (dot(influence, influence, 0) + Double.MIN_NORMAL));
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
