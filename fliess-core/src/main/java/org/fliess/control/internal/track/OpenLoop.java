package org.fliess.control.internal.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.control.internal.track.Recording.Miss;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.sensitivity.SampleSensitivity;

/** Makes one plan for the whole time, and checks it by a fresh simulation. For one thread. */
public final class OpenLoop {
  /** Beyond this share of its range, a replayed state has left the plan. */
  private static final double LEFT = 1e-4;

  /** Within this share, the replay gives the rows. */
  private static final double SAME = 1e-8;

  private static final double TOLERANCE = 1e-12;

  private final Task task;
  private final Shooting problem;
  private final Planner planner;
  private final SampleSensitivity simulator;

  public OpenLoop(Task task) {
    this.task = task;
    planner = new Planner(task, task.steps);
    problem = planner.exact;
    simulator = new SampleSensitivity(problem.shown, TOLERANCE);
  }

  /** Tells a listener of each iteration. */
  public Outcome solve(LongConsumer progress) {
    InteriorPoint best = planner.plan(progress);
    double[][] plan = best.plan();
    List<String> warnings = new ArrayList<>();
    Recording replay = new Recording(task, task.model);
    for (int k = 0; k < task.steps; k++) {
      replay.setInput(k, plan[k]);
    }
    int lasted = simulate(replay, 0, task.steps, plan[0]) ? task.steps : 0;
    Recording shown = replay;
    if (best.isJoined() && Math.min(lasted, agreeing(replay, best, SAME)) < task.steps) {
      // The motion magnifies rounding, so each step is simulated from the plan's own state.
      shown = new Recording(task, task.model);
      for (int k = 0; k < task.steps; k++) {
        shown.setInput(k, plan[k]);
        lasted = simulate(shown, k, 1, plan[k]) ? k + 1 : 0;
      }
      int agreeing = agreeing(replay, best, LEFT);
      if (agreeing < task.steps) {
        warnings.add(unstable(agreeing));
        replay = shown;
      }
    }
    if (lasted < task.steps) {
      throw problem.noRun();
    }
    boolean converged = best.status == InteriorPoint.Status.CONVERGED;
    if (!best.isFeasible()) {
      refuse(shown.misses(false), converged);
    }
    if (!converged) {
      warnings.add(
          "the search did not converge: it %s, so a better input may exist. A guess, a greater effort weight or a model without jumps makes it easier."
              .formatted(
                  best.status == InteriorPoint.Status.STALLED
                      ? "stopped where no step lowers the cost, but not at a smooth minimum"
                      : "ended after " + best.iterations + " iterations"));
    }
    warnings.addAll(staircases());
    return shown.outcome(task.model, replay.misses(true), converged, new double[0], warnings);
  }

  /** A warning if an input passes through a staircase, whose slope is 0 wherever it has one. */
  private List<String> staircases() {
    Tape tape = task.model.tape;
    return IntStream.of(tape.under(task.model.roots(), node -> node.uses(Op.INPUT)))
        .mapToObj(tape::get)
        .filter(node -> node.op() == Op.FLOOR || node.op() == Op.CEIL)
        .limit(1)
        .map(
            node ->
                "%s: the search does not see the steps of '%s', so a better input may exist. Plan without it, and give this model as the plant."
                    .formatted(node.span().place(), node.span().excerpt()))
        .toList();
  }

  /** Records some steps from a state. False if the model does not last. */
  private boolean simulate(Recording into, int first, int count, double[] point) {
    double[][] columns;
    try {
      columns =
          simulator.simulate(into.signal(first, count), Arrays.copyOf(point, problem.ownStates));
    } catch (InputException | ArithmeticException e) {
      problem.failure = e;
      return false;
    }
    int outputs = task.weights.length;
    int at = Recording.LOOKS * first;
    for (int c = 0; c < columns.length; c++) {
      int state = c - into.signals.length;
      double[] column = state < 0 ? into.signals[c] : into.own[outputs + state];
      System.arraycopy(columns[c], 0, column, at, columns[c].length);
    }
    System.arraycopy(into.signals, 0, into.own, 0, outputs);
    return true;
  }

  /** The steps for which a run stays within a share of the plan's ranges. */
  private int agreeing(Recording run, InteriorPoint best, double share) {
    double[][] plan = best.path.points;
    int agreeing = task.steps;
    double[] planned = new double[plan.length];
    for (int i = 0; i < problem.ownStates; i++) {
      int state = i;
      Arrays.setAll(planned, k -> plan[k][state]);
      double allowed = share * Math.max(Recording.range(planned), best.sizes.of[i]);
      double[] replayed = run.rows(run.own[task.weights.length + i]);
      for (int k = 1; k <= agreeing; k++) {
        if (Math.abs(replayed[k] - planned[k]) > allowed + SAME * Math.abs(planned[k])) {
          agreeing = k - 1;
        }
      }
    }
    return agreeing;
  }

  private String unstable(int steps) {
    return "this motion is unstable: under the input alone, rounding errors grow until the states leave it%s. Apply the input together with feedback."
        .formatted(
            steps == 0 ? "" : " at about t = " + Decimals.brief(problem.times[steps + 1], 3));
  }

  private void refuse(List<Miss> misses, boolean converged) {
    List<String> notable =
        misses.stream()
            .filter(miss -> miss.share() > InteriorPoint.FEASIBLE)
            .sorted(Comparator.comparingDouble(Miss::share).reversed())
            .map(Miss::toString)
            .toList();
    if (!notable.isEmpty()) {
      throw new InputException(
          "%s: at best, %s. Widen the bounds, relax the constraints or allow more time%s."
              .formatted(
                  problem.convex && converged
                      ? "the goals and limits cannot all be met"
                      : "the search cannot find an input that meets all the goals and limits",
                  String.join(", and ", notable),
                  problem.convex ? "" : "; or give a guess"));
    }
  }
}
