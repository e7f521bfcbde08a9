package org.fliess.bench.equations;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.fliess.control.Experiment;
import org.fliess.control.ModelFit;
import org.fliess.control.ModelIdentification;
import org.fliess.evaluation.Signal;
import org.fliess.model.Model;

/**
 * Prints how the equations found for each {@link SeededPlant} do beyond its recording, beside a
 * {@link LinearFit}. Arguments: the number of plants, and the first seed. Each plant's figures go
 * to standard error.
 */
public final class EquationStudy {
  /** The long run lasts so many recordings, with the inputs held at their last recorded values. */
  private static final int FAR = 20;

  /** A bounded model stays within so many of the plant's own ranges of it, in that run. */
  private static final double NEAR = 2;

  /**
   * Errors are root mean squares against the plant without noise, over a second stretch as long as
   * the recording, in standard deviations of the output over both.
   */
  record Trial(long seed, SeededPlant.Kind kind, boolean bounded, double error, double linear) {}

  private EquationStudy() {}

  public static void main(String[] args) {
    int count = args.length > 0 ? Integer.parseInt(args[0]) : 100;
    long first = args.length > 1 ? Long.parseLong(args[1]) : 0;
    List<Trial> trials =
        LongStream.range(first, first + count)
            .mapToObj(EquationStudy::trial)
            .peek(System.err::println)
            .toList();
    System.out.println(
        "| Plants | Count | Bounded | Median error | Of the linear fit | Better than it |");
    System.out.println("|---|---|---|---|---|---|");
    for (SeededPlant.Kind kind : SeededPlant.Kind.values()) {
      String name = kind.name().toLowerCase(Locale.ROOT).replace('_', ' ');
      print(name, trials.stream().filter(trial -> trial.kind == kind).toList());
    }
    print("all", trials);
  }

  private static void print(String name, List<Trial> trials) {
    if (!trials.isEmpty()) {
      System.out.printf(
          Locale.ROOT,
          "| %s | %d | %d | %.3f | %.3f | %d |%n",
          name,
          trials.size(),
          trials.stream().filter(Trial::bounded).count(),
          median(trials, Trial::error),
          median(trials, Trial::linear),
          trials.stream().filter(trial -> trial.error < trial.linear).count());
    }
  }

  private static double median(List<Trial> trials, ToDoubleFunction<Trial> figure) {
    double[] sorted = trials.stream().mapToDouble(figure).sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  static Trial trial(long seed) {
    SeededPlant plant = new SeededPlant(seed);
    Experiment recording = plant.recording();
    return judged(seed, plant, recording, ModelIdentification.defaults().fit(List.of(recording)));
  }

  static Trial judged(long seed, SeededPlant plant, Experiment recording, ModelFit fit) {
    Signal both = plant.signal(2 * plant.recorded);
    double[][] truth = SeededPlant.outputs(plant.model, both);
    double[][] linear = new double[truth.length][];
    Arrays.setAll(linear, i -> LinearFit.predict(recording, i, plant.inputs, both.samples()));
    double error = error(SeededPlant.outputs(fit.model(), both), truth);
    return new Trial(seed, plant.kind, isBounded(fit.model(), plant), error, error(linear, truth));
  }

  private static double error(double[][] predicted, double[][] truth) {
    double sum = 0;
    int half = truth[0].length / 2;
    for (int i = 0; i < truth.length; i++) {
      double spread = SeededPlant.spread(truth[i]);
      for (int k = half; k < 2 * half; k++) {
        sum += Math.pow((predicted[i][k] - truth[i][k]) / spread, 2);
      }
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : Math.sqrt(sum / half / truth.length);
  }

  private static boolean isBounded(Model found, SeededPlant plant) {
    int recorded = plant.recorded;
    double[] times = new double[2 * recorded];
    Arrays.setAll(times, k -> k < recorded ? k : recorded + FAR * (k - recorded));
    double[][] held = new double[plant.inputs.length][times.length];
    for (int i = 0; i < held.length; i++) {
      double[] u = plant.inputs[i];
      Arrays.setAll(held[i], k -> u[Math.min(k, recorded - 1)]);
    }
    double[][] truth = SeededPlant.outputs(plant.model, Signal.sampled(times, held));
    double[][] y = SeededPlant.outputs(found, Signal.sampled(times, held));
    for (int i = 0; i < y.length; i++) {
      double[] sorted = Arrays.stream(truth[i]).sorted().toArray();
      for (int k = 0; k < times.length; k++) {
        if (!(Math.abs(y[i][k] - truth[i][k]) < NEAR * (sorted[times.length - 1] - sorted[0]))) {
          return false;
        }
      }
    }
    return true;
  }
}
