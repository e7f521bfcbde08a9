package org.fliess.control.internal.calibrate;

import static org.fliess.internal.numeric.PivotedQr.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.control.internal.identify.MeasuredRun;
import org.hipparchus.distribution.continuous.NormalDistribution;

/**
 * Whether one output's errors are like noise: their correlation with their own earlier values, and
 * with those of each input. For the latter both pass the filter that whitens the errors, since slow
 * signals correlate by chance. Errors that are lost in those of the simulation have none.
 */
public record ResidualCheck(Correlation own, List<Correlation> inputs) {
  /** The chance that mere noise fails a check. */
  private static final double LEVEL = 0.01;

  private static final int MOST_LAGS = 50;

  /** Each lag needs so many samples. */
  private static final int SAMPLES_BY_LAG = 5;

  /** The share of an output's spread that a simulation, with its rounded values, may be off by. */
  private static final double NEGLIGIBLE = 1e-5;

  /**
   * Correlations at the lags 1, 2, … samples, and the size that noise stays within at all of them.
   * Lag 0 is left out, since in a loop the noise acts on the input.
   */
  @SuppressWarnings("ArrayRecordComponent") // never changed or compared
  public record Correlation(double[] values, double limit) {
    boolean isWithin() {
      return Arrays.stream(values).allMatch(value -> Math.abs(value) <= limit);
    }
  }

  public boolean isWhite() {
    return own.isWithin();
  }

  public boolean isFreeOfInput() {
    return inputs.stream().allMatch(Correlation::isWithin);
  }

  /** One for each output. Where a run failed, both checks do. */
  public static List<ResidualCheck> of(List<Prediction> predictions) {
    double[] spreads = Prediction.spreads(predictions.stream().map(Prediction::run).toList());
    double[] errors = Prediction.errors(predictions);
    return IntStream.range(0, spreads.length)
        .mapToObj(i -> of(predictions, i, errors[i] <= NEGLIGIBLE * spreads[i]))
        .toList();
  }

  private static ResidualCheck of(List<Prediction> predictions, int output, boolean negligible) {
    List<double[]> errors = new ArrayList<>();
    for (Prediction p : predictions) {
      errors.add(
          Arrays.stream(p.run().measured(output))
              .mapToDouble(
                  k -> negligible ? 0 : p.run().outputs()[output][k] - p.outputs()[output][k])
              .toArray());
    }
    int samples = errors.stream().mapToInt(e -> e.length).sum();
    int lags = Math.max(1, Math.min(MOST_LAGS, samples / SAMPLES_BY_LAG));
    double[] sums = new double[1 + lags];
    Arrays.setAll(sums, lag -> errors.stream().mapToDouble(e -> Noise.lagged(e, e, lag)).sum());
    double[] own = new double[lags];
    Arrays.setAll(own, lag -> sums[1 + lag] / (sums[0] + Double.MIN_NORMAL));
    Noise noise = Noise.of(sums, samples, 1);
    List<double[]> whitened = errors.stream().map(noise::whitened).toList();
    double left = whitened.stream().mapToDouble(e -> dot(e, e, 0)).sum();
    int count = predictions.get(0).run().signal().inputs();
    List<Correlation> inputs = new ArrayList<>();
    for (int input = 0; input < count; input++) {
      double[] products = new double[lags];
      double[] squares = new double[lags];
      for (int r = 0; r < errors.size(); r++) {
        MeasuredRun run = predictions.get(r).run();
        double[] u = centred(run.signal().values(input));
        int[] measured = run.measured(output);
        for (int lag = 0; lag < lags; lag++) {
          double[] seen = noise.whitened(earlier(u, measured, 1 + lag));
          products[lag] += dot(whitened.get(r), seen, 0);
          squares[lag] += dot(seen, seen, 0);
        }
      }
      Arrays.setAll(
          products, lag -> products[lag] / (Math.sqrt(squares[lag] * left) + Double.MIN_NORMAL));
      inputs.add(new Correlation(products, deviations(lags * count) / Math.sqrt(samples)));
    }
    return new ResidualCheck(new Correlation(own, deviations(lags) / Math.sqrt(samples)), inputs);
  }

  /** The standard deviations that so many normal values all stay within, by Bonferroni's bound. */
  private static double deviations(int values) {
    return new NormalDistribution().inverseCumulativeProbability(1 - LEVEL / (2 * values));
  }

  /** A constant input gives exactly 0. */
  private static double[] centred(double[] u) {
    double mean = Arrays.stream(u).map(value -> value - u[0]).average().orElse(0);
    return Arrays.stream(u).map(value -> value - u[0] - mean).toArray();
  }

  private static double[] earlier(double[] u, int[] samples, int lag) {
    double[] values = new double[samples.length];
    Arrays.setAll(values, k -> samples[k] < lag ? 0 : u[samples[k] - lag]);
    return values;
  }
}
