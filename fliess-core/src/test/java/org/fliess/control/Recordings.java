package org.fliess.control;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.algebra.Series;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;

/** Seeded inputs, and the experiments that they give. */
final class Recordings {
  private Recordings() {}

  /** Inputs in [−1, 1] that keep each level for about {@code dwell} steps, with the zero hold. */
  static Signal steps(Random random, int inputs, int steps, double until, int dwell) {
    double[][] u = new double[inputs][steps + 1];
    for (double[] row : u) {
      for (int k = 0; k <= steps; k++) {
        row[k] = k == 0 || random.nextInt(dwell) == 0 ? random.nextDouble(-1, 1) : row[k - 1];
      }
    }
    return Signal.sampled(Signal.of(0, until, steps).times(), u).withHold(Hold.ZERO);
  }

  /** Exact experiments on [0, 2]. */
  static List<Experiment> of(Series series, Random random, int count) {
    Plan plan = Plan.of(series);
    return Stream.generate(() -> steps(random, series.inputs(), 40, 2, 5))
        .limit(count)
        .map(input -> experiment(input, plan.evaluate(input)))
        .toList();
  }

  static Experiment experiment(Signal input, Response response) {
    return Experiment.of(
        input,
        IntStream.range(0, response.outputs()).mapToObj(response::output).toArray(double[][]::new));
  }

  static Experiment noisy(Experiment experiment, Random random, double deviation) {
    return Experiment.of(
        experiment.inputs(),
        Arrays.stream(experiment.output(0))
            .map(y -> y + deviation * random.nextGaussian())
            .toArray());
  }

  /** y = z + bend z², where 5 z' = u − z from rest, solved in closed form over unit steps. */
  static Experiment lag(Signal input, double bend) {
    double[] u = input.values(0);
    double[] y = new double[u.length];
    double z = 0;
    for (int k = 1; k < y.length; k++) {
      z = u[k - 1] + (z - u[k - 1]) * Math.exp(-0.2);
      y[k] = z + bend * z * z;
    }
    return Experiment.of(input, y);
  }

  /** The greatest difference between two series' coefficients. */
  static double distance(Series a, Series b) {
    Series difference = a.polynomial().subtract(b.polynomial());
    return IntStream.range(0, a.outputs())
        .boxed()
        .flatMap(i -> difference.terms(i).values().stream())
        .mapToDouble(value -> Math.abs(value.doubleValue()))
        .max()
        .orElse(0);
  }
}
