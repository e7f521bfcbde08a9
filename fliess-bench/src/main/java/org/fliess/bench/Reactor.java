package org.fliess.bench;

import org.fliess.evaluation.Method;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.StateEquations;
import org.fliess.model.Model;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** The reactor: its depth-9 value to 1e-10 in two ways, and the series against the equations. */
@SuppressWarnings("NullAway.Init") // JMH calls prepare.
public class Reactor extends Warm {
  private static final double TOLERANCE = 1e-10;

  private Model model;
  private Plan plain;
  private Plan adaptive;
  private Signal recording;
  private int steps;

  /** Finds the fewest steps that are enough, to 2%, which a user could not know beforehand. */
  @Setup
  public void prepare() {
    model = Workloads.example("cstr");
    Options options = Workloads.ONE_THREAD;
    plain = Plan.of(model, 9, options);
    adaptive = Plan.of(model, 9, options.withTolerance(TOLERANCE));
    recording = Workloads.noise(10_000);
    double exact = last(Plan.of(model, 9, options.withMethod(Method.JETS).withTolerance(1e-14)), 4);
    if (Math.abs(toTolerance() - exact) > TOLERANCE) {
      throw new IllegalStateException("the tolerance was missed");
    }
    steps = 1000;
    while (Math.abs(byFewestSteps() - exact) > TOLERANCE) {
      steps += steps / 50;
    }
  }

  @Benchmark
  public double toTolerance() {
    return last(adaptive, 1);
  }

  @Benchmark
  public double byFewestSteps() {
    return last(plain, steps);
  }

  /** Doubles the steps until a third of the change, their error, is within the tolerance. */
  @Benchmark
  public double byDoublingSteps() {
    double coarse = last(plain, 100);
    for (int count = 200; ; count *= 2) {
      double fine = last(plain, count);
      if (Math.abs(fine - coarse) / 3 <= TOLERANCE) {
        return fine;
      }
      coarse = fine;
    }
  }

  @Benchmark
  public Response equationsOnFormula() {
    return StateEquations.solve(model, Signal.of(0, 1, 1, Workloads.ATTACK));
  }

  @Benchmark
  public Response equationsOnSamples() {
    return StateEquations.solve(model, recording);
  }

  @Benchmark
  public Response seriesOnSamples() {
    return plain.evaluate(recording);
  }

  /** The cheapest honest rival: the equations written out, one midpoint step for each sample. */
  @Benchmark
  public double[] midpointOnSamples() {
    double[] t = recording.times();
    double[] u = recording.values(0);
    double[] y = new double[t.length];
    double z1 = 0;
    for (int k = 1; k < t.length; k++) {
      double h = t[k] - t[k - 1];
      double mean = (u[k] + u[k - 1]) / 2;
      double z2 = y[k - 1];
      double rate = (1 - z1) * Math.exp(z2 / (1 + z2));
      double half1 = z1 + h / 2 * (rate - z1);
      double half2 = z2 + h / 2 * (rate - 2 * z2 + mean);
      rate = (1 - half1) * Math.exp(half2 / (1 + half2));
      z1 += h * (rate - half1);
      y[k] = z2 + h * (rate - 2 * half2 + mean);
    }
    return y;
  }

  private static double last(Plan plan, int steps) {
    return plan.evaluateAt(Signal.of(0, 1, steps, Workloads.ATTACK), 1).value(0, 0);
  }
}
