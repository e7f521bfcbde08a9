package org.fliess.control.internal.track;

import java.util.Arrays;
import java.util.List;
import org.fliess.InputException;
import org.fliess.control.internal.track.InteriorPoint.Status;
import org.jspecify.annotations.Nullable;

/** The plans of a receding horizon, each of which starts from the last. For one thread. */
public final class Replanning {
  private final Task task;
  private final Shooting problem;
  private final Planner planner;
  private final List<String> states;
  private @Nullable InteriorPoint last;

  public Replanning(Task task) {
    this.task = task;
    planner = new Planner(task, task.horizon > 0 ? task.horizon : task.steps);
    problem = planner.exact;
    states = task.model.stateNames();
  }

  /** The first input of the plan from a state, perhaps with constants for the targets. */
  public double[] move(double time, double[] state, double @Nullable [] setPoint) {
    double length = (task.until - task.start) / task.steps;
    if (!(time + length > time)) {
      throw new InputException(
          "a step cannot start at t = %s. Count the time from a nearer start.".formatted(time));
    }
    require(state, "state", states);
    if (setPoint != null) {
      if (!task.hasTarget()) {
        throw new InputException("a set point replaces a target. Give the problem one, such as 0.");
      }
      require(setPoint, "set point", task.model.outputNames());
    }
    double[] times = new double[problem.steps + 1];
    Arrays.setAll(times, k -> time + k * length);
    return move(times, state, setPoint);
  }

  double[] move(double[] times, double[] state, double @Nullable [] setPoint) {
    double[][] targets =
        setPoint == null
            ? task.wanted(times)
            : Arrays.stream(setPoint)
                .mapToObj(value -> Task.filled(times.length, value))
                .toArray(double[][]::new);
    boolean later = times[0] > (problem.times[0] + problem.times[1]) / 2;
    problem.aim(times, state.clone(), targets);
    InteriorPoint plan = last != null && last.resume(later) ? last : null;
    last = null;
    int patience = problem.switches ? Planner.FEW : Search.ITERATIONS;
    if (plan == null || plan.improve(patience, 0, iterations -> {}).status != Status.CONVERGED) {
      plan = Search.better(plan, planner.plan(iterations -> {}));
    }
    last = plan;
    return Arrays.copyOfRange(plan.plan()[0], problem.states, problem.width);
  }

  public boolean converged() {
    return last != null && last.status == Status.CONVERGED;
  }

  /** In the units of the constraint. */
  public double violation() {
    return last == null || last.isFeasible() ? 0 : last.violation(false);
  }

  private static void require(double[] values, String what, List<String> names) {
    if (values.length != names.size() || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new InputException(
          "the %s is %s. Give a finite value for each of %s."
              .formatted(what, Arrays.toString(values), names));
    }
  }
}
