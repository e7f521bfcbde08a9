package org.fliess.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.control.internal.invert.InverseRun;
import org.fliess.control.internal.invert.Targets;
import org.fliess.control.internal.track.Search;
import org.fliess.control.internal.track.TrackingProblem;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.internal.Decimals;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Feature;
import org.fliess.simulation.Simulator;

/**
 * An input that makes a model follow a target over a whole run, and the outputs that it gives. The
 * run starts at t = 0, or at the model's {@link Model#startTime}. Immutable.
 *
 * <p>{@link #invert} follows the target exactly, whatever input that takes. {@link #track} keeps
 * the input within bounds, and comes as near as it can. If their thread is interrupted, they throw
 * {@link java.util.concurrent.CancellationException}.
 */
public final class Tracking {
  /** How far, as a share of its range, a replayed output may be from the one that was found. */
  private static final double REPLAYED = 1e-4;

  private final Signal input;
  private final Response output;
  private final double[][] targets;
  private final double cost;

  private Tracking(Signal input, Response output, double[][] targets, double cost) {
    this.input = input;
    this.output = output;
    this.targets = targets;
    this.cost = cost;
  }

  /**
   * The input under which the outputs equal the targets, sampled on equal steps. The model needs as
   * many inputs as outputs, and must be affine in them. A target may be made of pieces. A warning
   * names unstable zero dynamics.
   *
   * @param targets one for each output; a single 0 stands for all
   * @throws InputException with the time, if the decoupling matrix becomes singular, or if a
   *     derivative of a target below the relative degree jumps or starts unlike the output's
   */
  public static Tracking invert(Model model, List<Formula> targets, double until, int steps) {
    Models.MODEL
        .open(model)
        .require(
            "the model cannot be inverted. Give the plant alone, without updates and delays.",
            Feature.DIRECT_TERM);
    Targets.requireSquare(model.inputNames(), model.outputNames());
    List<Formula> each = Targets.forEachOutput(model.outputNames(), targets);
    Signal grid = Signal.of(model.startTime().orElse(0), until, steps);
    double[] times = grid.times();
    double[][] wanted = Targets.sampled(each, times);
    InverseRun run = new InverseRun(model, each, grid, wanted);
    Response output = Response.of(times, run.outputs, model.outputNames(), run.warnings);
    return new Tracking(Signal.sampled(times, run.inputs), output, wanted, 0);
  }

  /** As the other {@code track}, without a listener. */
  public static Tracking track(
      Model model,
      List<Formula> targets,
      double[] low,
      double[] high,
      double until,
      int steps,
      double effort) {
    return track(model, targets, low, high, until, steps, effort, iterations -> {});
  }

  /**
   * The input, constant over each of the equal steps and within its bounds, that minimises Σ
   * |y(t_k+1) − r(t_k+1)|² + effort Σ |u_k|². For a nonlinear model it is the best of a few local
   * minima. The work is proportional to the number of steps.
   *
   * @param targets one for each output; a single 0 stands for all
   * @param low the least value of each input, which may be −∞
   * @param high the greatest value of each input, which may be ∞
   * @param progress is told of each further number of iterations that are done
   */
  public static Tracking track(
      Model model,
      List<Formula> targets,
      double[] low,
      double[] high,
      double until,
      int steps,
      double effort,
      LongConsumer progress) {
    Models.MODEL
        .open(model)
        .require(
            "no best input can be found for this model. Give the plant alone, without updates and delays.",
            Feature.DIRECT_TERM);
    checkBounds(model.inputNames(), low, high);
    if (!(effort >= 0 && Double.isFinite(effort))) {
      throw new InputException("the effort cannot be weighted by " + effort + ". Use 0 or more.");
    }
    double width = model.stateNames().size() + model.inputs() + model.outputs() + 8.0;
    Limit.VALUES.check(
        6 * width * width * steps, "tracking over " + steps + " steps", "Use fewer.");
    double[] times = Signal.of(model.startTime().orElse(0), until, steps).times();
    double[][] wanted = Targets.sampled(Targets.forEachOutput(model.outputNames(), targets), times);
    var problem =
        new TrackingProblem(
            Models.MODEL.open(model), times, wanted, low.clone(), high.clone(), effort);
    Search found = new Search(problem, progress);
    Signal input = Signal.sampled(times, found.inputs).withHold(Hold.ZERO);
    List<String> warnings = new ArrayList<>(found.warnings);
    replay(model, input, found.outputs).ifPresent(warnings::add);
    Response output = Response.of(times, found.outputs, model.outputNames(), warnings);
    return new Tracking(input, output, wanted, found.cost);
  }

  /** The input, ready to be simulated. That of {@link #track} has the zero hold. */
  public Signal input() {
    return input;
  }

  /** The model's outputs at the same times. */
  public Response output() {
    return output;
  }

  /** The target of one output, counted from 0, at the same times. */
  public double[] target(int index) {
    return targets[Experiment.checkedOutput(index, targets.length)].clone();
  }

  /** The sum that {@link #track} minimised; 0 for {@link #invert}. */
  public double cost() {
    return cost;
  }

  /** Sentences for users on how far to rely on the input. */
  public List<String> warnings() {
    return output.warnings();
  }

  /** A warning if the input alone, without the search's feedback, does not give the outputs. */
  private static Optional<String> replay(Model model, Signal input, double[][] found) {
    Options options = Options.defaults().withTolerance(TrackingProblem.TOLERANCE);
    Response again = Simulator.of(model, options).simulate(List.of(input)).get(0).response();
    int agreeing = again.samples();
    for (int i = 0; i < found.length; i++) {
      DoubleSummaryStatistics y = Arrays.stream(found[i]).summaryStatistics();
      double allowed = REPLAYED * (y.getMax() - y.getMin()) + 1e-8 * Math.abs(y.getMax());
      for (int k = 0; k < agreeing; k++) {
        agreeing = Math.abs(again.value(i, k) - found[i][k]) > allowed ? k : agreeing;
      }
    }
    return agreeing == input.samples()
        ? Optional.empty()
        : Optional.of(
            ("this motion is unstable: under the input alone, rounding errors grow until the outputs"
                    + " leave it at about t = %s. Apply the input together with feedback.")
                .formatted(Decimals.brief(input.times()[agreeing], 3)));
  }

  private static void checkBounds(List<String> names, double[] low, double[] high) {
    if (names.isEmpty()) {
      throw new InputException("the model has no input to choose. Declare one.");
    }
    if (low.length != names.size() || high.length != names.size()) {
      throw new InputException(
          "the model has %s input(s) %s, and there are bounds for %s. Give bounds for each input."
              .formatted(
                  names.size(), names, low.length != names.size() ? low.length : high.length));
    }
    for (int i = 0; i < low.length; i++) {
      if (!(low[i] <= high[i] && low[i] < Double.MAX_VALUE && high[i] > -Double.MAX_VALUE)) {
        throw new InputException(
            "%s cannot run from %s to %s. Give the lower bound first."
                .formatted(names.get(i), low[i], high[i]));
      }
    }
  }
}
