package org.fliess.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.control.internal.invert.Targets;
import org.fliess.control.internal.track.ClosedLoop;
import org.fliess.control.internal.track.Condition;
import org.fliess.control.internal.track.OpenLoop;
import org.fliess.control.internal.track.Outcome;
import org.fliess.control.internal.track.Task;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.tape.Span;

/**
 * A problem of optimal control, for {@link Tracking#track} or a {@link RecedingHorizon}: find the
 * inputs, constant over each of some equal steps, that minimise
 *
 * <pre>Σ weight·(y(t_k+1) − target(t_k+1))² + effort Σ |u_k|²</pre>
 *
 * <p>within their bounds, the limits to keep and the final values. Without a target it is the sum
 * of the squared inputs that is minimised. Immutable and thread-safe.
 */
public final class TrackingProblem {
  final Task task;

  private TrackingProblem(Task task) {
    this.task = task;
  }

  /**
   * From the model's start until a time, with nothing asked for yet.
   *
   * @throws InputException with the line, if the model has updates or delays
   */
  public static TrackingProblem of(Model model, double until, int steps) {
    Equations equations = Models.MODEL.open(model);
    equations.require(
        "no best input can be found for this model. Plan with a model without updates and delays; with a horizon, this one can be the plant.",
        Feature.DIRECT_TERM,
        Feature.UNKNOWNS);
    if (model.inputs() == 0) {
      throw new InputException("the model has no input to choose. Declare one.");
    }
    Signal grid = Signal.of(model.startTime().orElse(0), until, steps);
    return new TrackingProblem(new Task(equations, until, grid.samples() - 1));
  }

  /** With a formula in t for each output, in place of any other target. A single 0 is for all. */
  public TrackingProblem withTargets(List<Formula> targets) {
    List<Formula> each = Targets.forEachOutput(task.model.outputNames(), targets);
    return with(
        changed -> {
          changed.targets = each;
          changed.data = null;
        });
  }

  /**
   * With samples in place of any other target. Their columns are named as the outputs, and an
   * output without one is free. They are linear between their rows, and held beyond them.
   */
  public TrackingProblem withData(Response samples) {
    requireColumn(samples, task.model.outputNames(), "target", "an output");
    return with(
        changed -> {
          changed.targets = List.of();
          changed.data = samples;
        });
  }

  /** With a factor for each output's squared error. They are 1 by default. */
  public TrackingProblem withWeights(double... weights) {
    if (weights.length != task.weights.length
        || !Arrays.stream(weights).allMatch(TrackingProblem::isWeight)) {
      throw new InputException(
          "the model has the output(s) %s, and the weights are %s. Give one for each, 0 or more."
              .formatted(task.model.outputNames(), Arrays.toString(weights)));
    }
    return with(changed -> changed.weights = weights.clone());
  }

  /** With this weight of the squared inputs. By default it is 0, or 1 without a target. */
  public TrackingProblem withEffort(double effort) {
    if (!isWeight(effort)) {
      throw new InputException("the effort cannot be weighted by " + effort + ". Use 0 or more.");
    }
    return with(changed -> changed.effort = effort);
  }

  /** With the least and the greatest value of each input, which may be infinite. */
  public TrackingProblem withBounds(double[] low, double[] high) {
    List<String> names = task.model.inputNames();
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
    return with(
        changed -> {
          changed.low = low.clone();
          changed.high = high.clone();
        });
  }

  /**
   * With a further goal: a state, an output or a let has this value at the last time. Under a
   * horizon that is the end of each plan.
   */
  public TrackingProblem withFinal(String name, double value) {
    Map<String, Double> finals = new LinkedHashMap<>(task.finals);
    if (!Double.isFinite(value) || finals.put(name.strip(), value) != null) {
      throw new InputException(
          "%s cannot end at %s. Give it one finite final value.".formatted(name, value));
    }
    return with(changed -> changed.finals = Collections.unmodifiableMap(finals));
  }

  /**
   * With a further limit, such as {@code abs(x) <= 1}, in the model's names and t. It holds at the
   * end of each step, under that step's input.
   */
  public TrackingProblem withKeep(String limit) {
    List<Condition> keeps =
        Stream.concat(task.keeps.stream(), Condition.parse(limit).stream()).toList();
    return with(changed -> changed.keeps = keeps);
  }

  /**
   * With the one place from which the search starts. Columns named as inputs are held between their
   * rows, those named as states are linear, and others are passed over.
   */
  public TrackingProblem withGuess(Response samples) {
    List<String> names = new ArrayList<>(task.model.inputNames());
    names.addAll(task.model.stateNames());
    requireColumn(samples, names, "guess", "an input or a state");
    return with(changed -> changed.guess = samples);
  }

  /** The same from an earlier result, whose model has the same inputs. */
  public TrackingProblem withGuess(Tracking earlier) {
    Signal input = earlier.input();
    Response states = earlier.states();
    List<String> names = new ArrayList<>(task.model.inputNames());
    names.addAll(states.outputNames());
    double[][] columns =
        Stream.concat(
                IntStream.range(0, input.inputs()).mapToObj(input::values),
                IntStream.range(0, states.outputs()).mapToObj(states::output))
            .toArray(double[][]::new);
    return withGuess(Response.of(input.times(), columns, names, List.of()));
  }

  /** With a new plan at each step, so many steps long, of which only the first is applied. */
  public TrackingProblem withHorizon(int steps) {
    if (steps < 1) {
      throw new InputException("a horizon cannot have " + steps + " steps. Give 1 or more.");
    }
    return with(changed -> changed.horizon = steps);
  }

  /**
   * With another model, of any kind, to which a horizon's moves are applied. The run starts at its
   * initial state, and each of the model's states is measured from the plant's of that name.
   */
  public TrackingProblem withPlant(Model plant) {
    return with(changed -> changed.plant = Models.MODEL.open(plant));
  }

  Outcome solve(LongConsumer progress) {
    if (task.horizon > 0) {
      return new ClosedLoop(task).run(progress);
    } else if (task.plant != null) {
      throw new InputException("a plant is for a receding horizon. Give the horizon too.");
    }
    return new OpenLoop(task).solve(progress);
  }

  private TrackingProblem with(Consumer<Task> change) {
    Task changed = task.copy();
    change.accept(changed);
    return new TrackingProblem(changed);
  }

  private static boolean isWeight(double weight) {
    return weight >= 0 && Double.isFinite(weight);
  }

  private static void requireColumn(Response table, List<String> names, String what, String kind) {
    if (table.samples() == 0 || Collections.disjoint(table.outputNames(), names)) {
      throw new InputException(
          "the %s has the column(s) %s. Give it rows, and a column named as %s: %s."
              .formatted(what, table.outputNames(), kind, Span.list(names)));
    }
  }
}
