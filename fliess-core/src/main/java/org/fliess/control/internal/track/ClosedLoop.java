package org.fliess.control.internal.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;
import org.fliess.simulation.Simulator;
import org.fliess.simulation.SolutionStream;
import org.fliess.simulation.internal.sensitivity.PointMaps;

/** Runs a plant under a receding horizon. For one thread. */
public final class ClosedLoop {
  /**
   * A plant with ticks is stopped this share of a step early, so that a tick reads the new move.
   */
  private static final double EARLY = 1e-9;

  private final Task task;
  private final Equations plant;
  private final Replanning plans;
  private final Recording run;
  private final Simulator simulator;

  /**
   * For each of the model's states, the plant's; and for each of the plant's inputs, the model's.
   */
  private final int[] measured;

  private final int[] driving;

  /** By signal, its column in the plant's run; or −1 if only the model has its names. */
  private final int[] columns;

  private final PointMaps modelled;

  public ClosedLoop(Task task) {
    this.task = task;
    plant = (task.plant == null ? task.model : task.plant).startingAt(Real.inexact(task.start));
    List<String> states = task.model.stateNames();
    measured = states.stream().mapToInt(plant.stateNames()::indexOf).toArray();
    for (int i = 0; i < measured.length; i++) {
      if (measured[i] < 0) {
        throw new InputException(
            "the plant has no state '%s' to measure; it has %s. Give it each of the model's states, under the same name."
                .formatted(states.get(i), plant.stateNames()));
      }
    }
    driving = paired(plant.inputNames(), task.model.inputNames());
    plans = new Replanning(task);
    run = new Recording(task, plant);
    List<String> formulas = Condition.formulas(task);
    List<String> known = formulas.stream().filter(this::isThePlants).toList();
    columns =
        IntStream.concat(
                task.model.outputNames().stream().mapToInt(plant.outputNames()::indexOf),
                formulas.stream()
                    .mapToInt(known::indexOf)
                    .map(i -> i < 0 ? i : plant.outputs().size() + i))
            .toArray();
    simulator = Simulator.of(Models.MODEL.wrap(Condition.showing(plant, known))).withStates();
    modelled = new PointMaps(Condition.showing(task.model, formulas), 0);
  }

  private static int[] paired(List<String> own, List<String> given) {
    if (own.size() != given.size()) {
      throw new InputException(
          "the plant has the input(s) %s, and the model %s. Give them the same."
              .formatted(own, given));
    }
    boolean named = Set.copyOf(own).equals(Set.copyOf(given));
    int[] order = new int[own.size()];
    for (int j = 0; j < order.length; j++) {
      order[j] = named ? given.indexOf(own.get(j)) : j;
      if (given.contains(own.get(j)) && given.indexOf(own.get(j)) != order[j]) {
        throw new InputException(
            "the plant's inputs %s cannot be paired with the model's %s. Give them the same names."
                .formatted(own, given));
      }
    }
    return order;
  }

  private boolean isThePlants(String formula) {
    try {
      Condition.showing(plant, List.of(formula));
      return true;
    } catch (InputException unknownName) {
      return false;
    }
  }

  /** Tells a listener of each move. */
  public Outcome run(LongConsumer progress) {
    SolutionStream stream = simulator.stream(Hold.ZERO);
    double[] seconds = new double[task.steps];
    List<Double> unsettled = new ArrayList<>();
    List<Double> infeasible = new ArrayList<>();
    boolean ticked =
        plant.updates().stream()
            .filter(update -> update.ticks())
            .flatMap(update -> update.assignments().stream())
            .anyMatch(assignment -> IntStream.of(measured).anyMatch(i -> i == assignment.state()));
    for (int k = 0; k < task.steps; k++) {
      double[] times = task.times(k, task.horizon);
      double[] state = k == 0 || ticked ? afterTicks(k) : state(Recording.LOOKS * k - 1);
      long begun = System.nanoTime();
      double[] move = plans.move(times, state, null);
      seconds[k] = (System.nanoTime() - begun) / 1e9;
      if (!plans.converged()) {
        unsettled.add(times[0]);
      }
      if (plans.violation() > 0) {
        infeasible.add(times[0]);
      }
      run.setInput(k, move);
      apply(stream, k, move);
      progress.accept(1);
    }
    List<String> warnings = new ArrayList<>();
    warn(unsettled, "did not converge, so better moves may exist.", warnings);
    warn(
        infeasible,
        "could not meet all the goals and limits, and missed them as little as possible. Widen the bounds, or lengthen the horizon.",
        warnings);
    return run.outcome(plant, run.misses(true), unsettled.isEmpty(), seconds, warnings);
  }

  private void warn(List<Double> times, String fault, List<String> warnings) {
    if (!times.isEmpty()) {
      warnings.add(
          "%s of the %s plans, first that at t = %s, %s"
              .formatted(times.size(), task.steps, Decimals.brief(times.get(0), 4), fault));
    }
  }

  private double[] state(int look) {
    return IntStream.of(measured)
        .mapToDouble(i -> run.own[plant.outputs().size() + i][look])
        .toArray();
  }

  /** The state at the start of a step, once the ticks there have acted: from a run of its own. */
  private double[] afterTicks(int k) {
    double[] times = task.times(0, k + 1);
    double[][] held = new double[driving.length][];
    Arrays.setAll(held, j -> Arrays.copyOf(run.inputs[driving[j]], k + 2));
    Signal sofar = Signal.sampled(times, held).withHold(Hold.ZERO);
    Response now = simulator.simulateAt(sofar, times[k]).response();
    int first = now.outputs() - plant.rates().size();
    return IntStream.of(measured).mapToDouble(i -> now.value(first + i, 0)).toArray();
  }

  private void apply(SolutionStream stream, int k, double[] move) {
    SignalData step = run.signal(k, 1);
    double[] times = step.times();
    int last = times.length - 1;
    if (plant.features().contains(Feature.TICKS) && k + 1 < task.steps) {
      times[last] -= Math.max(EARLY * (times[last] - times[0]), 64 * Math.ulp(times[last]));
    }
    double[][] held = new double[driving.length][];
    Arrays.setAll(held, j -> step.values()[driving[j]]);
    Response part = stream.push(Signal.sampled(times, held)).response();
    for (int i = 0; i <= last; i++) {
      int look = Recording.LOOKS * k + i;
      for (int c = 0; c < run.own.length; c++) {
        int column = c < plant.outputs().size() ? c : c + part.outputs() - run.own.length;
        run.own[c][look] = part.value(column, i);
      }
      for (int c = 0; c < columns.length; c++) {
        run.signals[c][look] =
            columns[c] >= 0
                ? part.value(columns[c], i)
                : modelled.outputs(state(look), move, times[i])[c];
      }
    }
  }
}
