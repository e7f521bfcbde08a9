package org.fliess.bench.coverage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.fliess.control.Experiment;
import org.fliess.control.ModelFit;
import org.fliess.control.ModelIdentification;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.StateEquations;
import org.fliess.model.Model;

/**
 * Prints how often a fitted value is within 1.96 standard errors of the truth, and how often the
 * residuals pass their checks. The data come from the independent ODE solver, and each seed has its
 * own input and noise. Arguments: the number of seeds, and the first.
 */
public final class CoverageStudy {
  /** A model with its true values, of which some are free. */
  record Plant(String name, String text, List<String> free, double step) {}

  /** An autoregression with this lag-one correlation, and white noise of a share of its size. */
  record Noise(double correlation, double white) {}

  /** The shares of the seeds. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Shares(double[] covered, double white, double freeOfInput) {}

  static final Plant LAG =
      new Plant(
          "lag",
          "input u\nparam a = 0.5, b = 2\nstate z = 1\nz' = b*u - a*z\noutput z",
          List.of("a", "b", "z"),
          0.2);

  private static final Plant SPRING =
      new Plant(
          "hardening spring",
          "input u\nparam k = 1, c = 0.4, h = 0.4\nstate x = 0, v = 0\nx' = v\nv' = u - k*x - c*v - h*x^3\noutput x",
          List.of("k", "c", "h"),
          0.2);

  private static final Plant HEATER =
      new Plant(
          "heater",
          "input u\nparam tau = 150, gain = 30, room = 20\nstate T = 20\nT' = (room + gain*(1 + u) - T)/tau\noutput T",
          List.of("tau", "gain", "room"),
          3);

  /** The size of the noise, over the output's standard deviation. */
  private static final double LOUDNESS = 0.05;

  /** The input keeps each of its random levels for so many samples. */
  private static final int HELD = 25;

  private CoverageStudy() {}

  public static void main(String[] args) {
    int seeds = args.length > 0 ? Integer.parseInt(args[0]) : 200;
    long first = args.length > 1 ? Long.parseLong(args[1]) : 0;
    System.out.println(
        "| Plant | Samples | Lag-one correlation | White part | Covered, by value | Called white | Called free of the input |");
    System.out.println("|---|---|---|---|---|---|---|");
    for (Plant plant : List.of(LAG, SPRING, HEATER)) {
      row(plant, 200, new Noise(0.9, 0), first, seeds);
      row(plant, 600, new Noise(0.9, 0), first, seeds);
    }
    row(LAG, 200, new Noise(0, 0), first, seeds);
    row(LAG, 600, new Noise(0.95, 1), first, seeds);
  }

  private static void row(Plant plant, int samples, Noise noise, long first, int seeds) {
    Shares shares = run(plant, samples, noise, first, seeds);
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %s | %s | %s | %s | %s |%n",
        plant.name,
        samples,
        noise.correlation,
        noise.white,
        Arrays.stream(shares.covered)
            .mapToObj(CoverageStudy::percent)
            .collect(Collectors.joining(", ")),
        percent(shares.white),
        percent(shares.freeOfInput));
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  static Shares run(Plant plant, int samples, Noise noise, long first, int seeds) {
    Model model = Model.parse(plant.text);
    ModelIdentification settings = ModelIdentification.of(model);
    for (String name : plant.free) {
      settings = settings.withFree(name);
    }
    List<ModelFit> fits = new ArrayList<>();
    for (long seed = first; seed < first + seeds; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      List<Experiment> data = List.of(record(model, plant.step, samples, noise, random));
      // With something to validate on, no second fit is made.
      fits.add(settings.fit(data, data));
    }
    double[] covered = new double[plant.free.size()];
    Arrays.setAll(covered, j -> share(fits, fit -> covers(fit, model, plant.free.get(j))));
    return new Shares(
        covered,
        share(fits, fit -> fit.residualsWhite(0)),
        share(fits, fit -> fit.residualsFreeOfInput(0)));
  }

  private static boolean covers(ModelFit fit, Model truth, String name) {
    Map<String, Double> values =
        truth.parameters().containsKey(name) ? truth.parameters() : truth.initial();
    return Math.abs(
            fit.values().getOrDefault(name, Double.NaN) - values.getOrDefault(name, Double.NaN))
        < 1.96 * fit.standardErrors().getOrDefault(name, Double.NaN);
  }

  private static double share(List<ModelFit> fits, Predicate<ModelFit> test) {
    return fits.stream().filter(test).count() / (double) fits.size();
  }

  private static Experiment record(
      Model model, double step, int samples, Noise noise, Random random) {
    double[] times = new double[samples];
    double[] u = new double[samples];
    for (int k = 0; k < samples; k++) {
      times[k] = k * step;
      u[k] = k % HELD == 0 ? random.nextDouble(-1, 1) : u[k - 1];
    }
    Signal input = Signal.sampled(times, u);
    double[] y = StateEquations.solve(model, input).output(0);
    double mean = Arrays.stream(y).average().orElseThrow();
    double size =
        LOUDNESS * Math.sqrt(Arrays.stream(y).map(v -> (v - mean) * (v - mean)).sum() / samples);
    double slow = random.nextGaussian();
    for (int k = 0; k < samples; k++) {
      double fresh = Math.sqrt(1 - noise.correlation * noise.correlation) * random.nextGaussian();
      slow = noise.correlation * slow + fresh;
      y[k] += size * (slow + noise.white * random.nextGaussian());
    }
    return Experiment.of(input, y);
  }
}
