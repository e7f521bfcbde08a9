package org.fliess.control;

import java.util.List;
import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.control.internal.invert.InverseRun;
import org.fliess.control.internal.invert.Targets;
import org.fliess.control.internal.track.Outcome;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Feature;

/**
 * An input that makes a model follow a target over a whole run, and the outputs that it gives. The
 * run starts at t = 0, or at the model's {@link Model#startTime}. Immutable.
 *
 * <p>{@link #invert} follows the target exactly, whatever input that takes. {@link #track} solves a
 * {@link TrackingProblem}, which may have bounds, goals and limits. If their thread is interrupted,
 * they throw {@link java.util.concurrent.CancellationException}.
 */
public final class Tracking {
  private final Signal input;
  private final Outcome found;

  private Tracking(Outcome found, Hold hold) {
    this.found = found;
    input = Signal.sampled(found.output().times(), found.inputs()).withHold(hold);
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
    double[] times = Signal.of(model.startTime().orElse(0), until, steps).times();
    double[][] wanted = Targets.sampled(each, times);
    InverseRun run = new InverseRun(model, each, times, wanted);
    Response output = Response.of(times, run.outputs, model.outputNames(), run.warnings);
    Response states = Response.of(times, run.states, model.stateNames(), List.of());
    return new Tracking(Outcome.exact(run.inputs, output, states, wanted), Hold.LINEAR);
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
    TrackingProblem problem = TrackingProblem.of(model, until, steps).withTargets(targets);
    return track(problem.withBounds(low, high).withEffort(effort), progress);
  }

  /** As the other {@code track} of a problem, without a listener. */
  public static Tracking track(TrackingProblem problem) {
    return track(problem, iterations -> {});
  }

  /**
   * Solves a problem, and checks the inputs by simulating them afresh. For a nonlinear model the
   * result is the best of a few local minima. With a horizon it is the plant's run under a {@link
   * RecedingHorizon}. The work is proportional to the number of steps.
   *
   * @param progress is told of each further number of iterations, or of moves, that are done
   * @throws InputException with the constraint that fails and by how much, if no input is found
   *     that meets them all. A receding horizon goes on, and warns.
   */
  public static Tracking track(TrackingProblem problem, LongConsumer progress) {
    return new Tracking(problem.solve(progress), Hold.ZERO);
  }

  /** The input, ready to be simulated. That of {@link #track} has the zero hold. */
  public Signal input() {
    return input;
  }

  /** The model's outputs at the same times, or the plant's. */
  public Response output() {
    return found.output();
  }

  /** The states at the same times. */
  public Response states() {
    return found.states();
  }

  /** The target of one output, counted from 0, at the same times; NaN if it has none. */
  public double[] target(int index) {
    return found.targets()[Experiment.checkedOutput(index, found.targets().length)].clone();
  }

  /**
   * The left and then the right side of each limit that was to be kept, named by their formulas.
   */
  public Response limits() {
    return found.limits();
  }

  /** The sum that {@link #track} minimised; 0 for {@link #invert}. */
  public double cost() {
    return found.cost();
  }

  /**
   * The most by which a goal or a limit is missed, in its own units; 0 if none is. Limits are
   * looked at between the steps too, where they are not enforced.
   */
  public double violation() {
    return found.violation();
  }

  /** Whether the search ended at a minimum; for a receding horizon, whether each did. */
  public boolean converged() {
    return found.converged();
  }

  /** The seconds that each move of a receding horizon took; otherwise none. */
  public double[] moveTimes() {
    return found.moveTimes().clone();
  }

  /** Sentences for users on how far to rely on the input. */
  public List<String> warnings() {
    return found.output().warnings();
  }

  /** The cost, the worst violation, whether the search converged, and the times of the moves. */
  @Override
  public String toString() {
    return found.summary();
  }
}
