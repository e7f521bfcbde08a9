package org.fliess.bench.equations;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.fliess.control.Experiment;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.model.Model;
import org.fliess.simulation.Simulator;

/** A random plant, with inputs for twice the length of its recording. The step is 1. */
final class SeededPlant {
  enum Kind {
    HEATER_WITH_ONE_STEP,
    HEATER_WITH_A_FEW_STEPS,
    INTEGRATOR,
    FREE_DECAY,
    TWO_SPECIES,
    SATURATING_SENSOR,
    SENSOR_WITHOUT_SIGN,
    BUILDING,
    DEAD_TIME,
    DRAINING_TANK
  }

  final Kind kind;
  final int recorded;
  final Model model;

  /** By input and sample. */
  double[][] inputs = new double[0][];

  private final Random random;

  SeededPlant(long seed) {
    kind = Kind.values()[(int) (seed % Kind.values().length)];
    random = new Random(new Random(seed).nextLong());
    recorded = random.nextInt(250, 400) / (kind == Kind.TWO_SPECIES ? 3 : 1);
    model = Model.parse(draw());
  }

  /** Draws the inputs, and returns the equations. */
  private String draw() {
    return switch (kind) {
      case HEATER_WITH_ONE_STEP -> {
        double[] u = levels(recorded / 2, 20, 100);
        Arrays.fill(u, 0, recorded, between(40, 80));
        Arrays.fill(u, 0, random.nextInt(2, 15), 0);
        yield heater(u);
      }
      case HEATER_WITH_A_FEW_STEPS -> {
        double[] u = levels(recorded / 3, 0, 100);
        Arrays.fill(u, 0, 10, 0);
        yield heater(u);
      }
      case INTEGRATOR -> {
        inputs = new double[][] {levels(12, -1, 1)};
        yield "input u; state x = 0, v = 0; x' = v; v' = (u - v)/%s; output y = x"
            .formatted(between(2, 10));
      }
      case FREE_DECAY ->
          "state x = 1, v = 0; x' = %1$s*v; v' = -%1$s*(x + %2$s*v + %3$s*x^3); output y = x"
              .formatted(between(0.08, 0.25), between(0.03, 0.1), random.nextBoolean() ? 0 : 0.5);
      case TWO_SPECIES ->
          ("state a = %s, b = 10; a' = %s*a*(1 - b/10); b' = %s*b*(a/40 - 1);"
                  + " output prey = a; output hunters = b")
              .formatted(between(70, 120), between(0.1, 0.25), between(0.1, 0.25));
      case SATURATING_SENSOR -> {
        double limit = between(0.3, 0.7);
        String hard = "min(%1$s, max(-%1$s, x))";
        yield drive((random.nextBoolean() ? hard : "%1$s*tanh(x/%1$s)").formatted(limit));
      }
      case SENSOR_WITHOUT_SIGN -> drive("abs(x + %s)".formatted(between(0, 0.3)));
      case BUILDING -> building();
      case DEAD_TIME -> {
        inputs = new double[][] {levels(25, 2, 8)};
        yield ("input u; history u = %s; state a = 5, b = 5; a' = (u(t - %s) - a)/%s;"
                + " b' = (a - b)/%s; output y = 3*b")
            .formatted(inputs[0][0], between(3, 25), between(6, 25), between(0.5, 4));
      }
      case DRAINING_TANK -> {
        inputs = new double[][] {levels(25, 0.4, 1.6)};
        yield "input u; state q = 1, h = 1; q' = (u - q)/%s; h' = (q - sqrt(h))/%s; output y = h"
            .formatted(between(2, 6), between(5, 12));
      }
    };
  }

  private String heater(double[] power) {
    inputs = new double[][] {power};
    return "input u; state a = 0, b = 0; a' = (%s*u - a)/%s; b' = (a - b)/%s; output y = 21 + b"
        .formatted(between(0.3, 0.8), recorded * between(0.15, 0.4), between(4, 20));
  }

  /** A lag and a resonance, read by a sensor. */
  private String drive(String sensor) {
    inputs = new double[][] {levels(6, -1, 1)};
    return ("input u; state f = 0, x = 0, v = 0; f' = (u - f)/%s; x' = %2$s*v;"
            + " v' = %2$s*(f - x - %3$s*v); output y = %4$s")
        .formatted(between(1, 4), between(0.15, 0.5), between(0.3, 1.2), sensor);
  }

  /** Half-hourly, in degrees, watts, and watts for each square metre. */
  private String building() {
    double[] weather = coloured(2 * recorded, 0.99);
    double[] clouds = levels(48, 0.2, 1);
    double[] heater = levels(30, -3000, 5000);
    inputs = new double[3][2 * recorded];
    for (int k = 0; k < 2 * recorded; k++) {
      double day = Math.sin(2 * Math.PI * k / 48);
      inputs[0][k] = 8 + 3 * weather[k] + 3 * Math.sin(2 * Math.PI * (k - 5) / 48);
      inputs[1][k] = Math.max(0, heater[k]);
      inputs[2][k] = 600 * clouds[k] * Math.max(0, day);
    }
    return ("input outside, heater, sun; state air = 18, wall = 16;"
            + " air' = (wall - air + heater/1000 + %s*sun)/%s;"
            + " wall' = (outside - wall + 4*(air - wall))/%s; output y = air")
        .formatted(between(0.002, 0.006), between(2, 6), between(60, 200));
  }

  private double between(double low, double high) {
    return random.nextDouble(low, high);
  }

  /** Random levels, each kept for about so many samples. */
  private double[] levels(int dwell, double low, double high) {
    double[] u = new double[2 * recorded];
    for (int k = 0, next; k < u.length; k = next) {
      next = Math.min(u.length, k + random.nextInt(dwell / 2, 3 * dwell / 2));
      Arrays.fill(u, k, next, between(low, high));
    }
    return u;
  }

  /** Noise of variance 1 with this correlation between neighbours. */
  private double[] coloured(int samples, double correlation) {
    double[] noise = new double[samples];
    noise[0] = random.nextGaussian();
    for (int k = 1; k < samples; k++) {
      double fresh = Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
      noise[k] = correlation * noise[k - 1] + fresh;
    }
    return noise;
  }

  /** The first samples of the inputs. */
  Signal signal(int samples) {
    double[][] head = new double[inputs.length][];
    Arrays.setAll(head, i -> Arrays.copyOf(inputs[i], samples));
    return Signal.sampled(Signal.of(0, samples - 1, samples - 1).times(), head);
  }

  /**
   * The recording. Its noise is 0.5% to 2% white, and 2% to 6% with a memory of 5 to 200 samples,
   * of each output's standard deviation.
   */
  Experiment recording() {
    double[][] y = outputs(model, signal(recorded));
    for (double[] output : y) {
      double size = spread(output);
      double white = size * between(0.005, 0.02);
      double slow = size * between(0.02, 0.06);
      double[] drift = coloured(recorded, 1 - 0.2 / Math.pow(40, random.nextDouble()));
      Arrays.setAll(output, k -> output[k] + white * random.nextGaussian() + slow * drift[k]);
    }
    return Experiment.of(signal(recorded), y);
  }

  /** By output and sample; infinite from where the run failed. */
  static double[][] outputs(Model model, Signal inputs) {
    Options options = Options.defaults().withErrorEstimate(false).withTolerance(1e-6);
    Response run = Simulator.of(model, options).simulate(List.of(inputs)).get(0).response();
    double[][] y = new double[run.outputs()][];
    for (int i = 0; i < y.length; i++) {
      y[i] = Arrays.copyOf(run.output(i), inputs.samples());
      Arrays.fill(y[i], run.output(i).length, y[i].length, Double.POSITIVE_INFINITY);
    }
    return y;
  }

  static double spread(double[] values) {
    double mean = Arrays.stream(values).sum() / values.length;
    return Math.sqrt(Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / values.length);
  }
}
