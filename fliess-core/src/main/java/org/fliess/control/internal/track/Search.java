package org.fliess.control.internal.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.control.internal.track.InteriorPoint.Status;
import org.fliess.evaluation.Response;
import org.jspecify.annotations.Nullable;

/**
 * Chooses where searches start. A nonlinear model can have several minima, and at the input 0 it
 * may show no way down, as a vehicle at rest does not respond to steering. So the inputs start as
 * small waves, a few starts are each improved for a while, and the best is finished.
 */
final class Search {
  static final int ITERATIONS = 300;

  /** Searches are compared once their barriers are this share of the cost. */
  private static final double ROUGH = InteriorPoint.ROUGH;

  /**
   * The height of the inputs' waves over their sizes, their half periods in the whole time, and
   * whether the states follow them. Otherwise the states go straight to their goals.
   */
  private record Start(double height, double halfPeriods, boolean simulated) {}

  private static final List<Start> STARTS =
      List.of(
          new Start(0.3, 2, true),
          new Start(0.1, 1, false),
          new Start(-0.3, 0, true),
          new Start(-0.5, 4, false),
          new Start(0.5, 5, true),
          new Start(0.9, 0, true),
          new Start(-0.9, 0, true));

  /** Starts are tried until two agree on the least cost, to this share, or so many have been. */
  private static final double AGREED = 1e-2;

  private static final int USUAL_STARTS = 5;

  /** Past so many operations in a Newton step, one start that succeeds is enough. */
  private static final double COSTLY = 1e6;

  /** The share of an input's size by which a start keeps off its bounds. */
  private static final double MARGIN = 1e-2;

  /** A simulated start that runs away by so many sizes goes back to the first state. */
  private static final double ASTRAY = 1000;

  private final Shooting problem;

  Search(Shooting problem) {
    this.problem = problem;
  }

  /** The best search from the task's guess, or else from no guess. */
  InteriorPoint fromAfar(Sizes first, LongConsumer progress) {
    InteriorPoint best = null;
    Response guess = problem.task.guess;
    if (guess != null) {
      best = begun(first, guessed(guess, first), ROUGH);
      if (best != null && best.improve(ITERATIONS, 0, progress).isSolved()) {
        return best;
      }
    }
    boolean few = problem.convex || Math.pow(problem.width, 3) * problem.steps > COSTLY;
    List<InteriorPoint> open = new ArrayList<>();
    for (int i = 0; i < STARTS.size(); i++) {
      InteriorPoint search = begun(first, points(STARTS.get(i), first), InteriorPoint.COLD);
      if (search != null) {
        open.add(search.improve(ITERATIONS, ROUGH, progress));
      }
      open.sort(
          Comparator.comparing((InteriorPoint other) -> other.violation() > AGREED)
              .thenComparingDouble(other -> other.path.cost));
      boolean agreed =
          open.size() > 1
              && open.get(1).path.cost
                  <= (1 + AGREED) * open.get(0).path.cost + open.get(0).negligibleCost();
      while ((few || agreed || i + 1 >= USUAL_STARTS) && !open.isEmpty()) {
        best = better(best, open.remove(0).improve(ITERATIONS, 0, progress));
        if (best.isSolved() || (problem.convex && best.status == Status.CONVERGED)) {
          return best;
        }
      }
      if (best != null && best.isFeasible()) {
        break;
      }
    }
    if (best == null) {
      throw problem.noRun();
    }
    return best;
  }

  static InteriorPoint better(@Nullable InteriorPoint first, InteriorPoint second) {
    if (first == null || !first.isFeasible() || !second.isFeasible()) {
      return first == null || second.violation() < first.violation() ? second : first;
    }
    return second.path.cost < first.path.cost * (second.isSolved() ? 1 + ROUGH : 1)
        ? second
        : first;
  }

  private @Nullable InteriorPoint begun(Sizes first, double[][] points, double barrier) {
    InteriorPoint search = new InteriorPoint(problem, first, points);
    return search.begin(barrier, true) ? search : null;
  }

  private double[][] points(Start start, Sizes first) {
    problem.measureBy(first.of, true);
    double[][] points = new double[problem.steps + 1][];
    List<String> names = problem.task.model.stateNames();
    for (int k = 0; k <= problem.steps; k++) {
      double share = (double) k / problem.steps;
      points[k] = Arrays.copyOf(problem.start, problem.width);
      for (int i = 0; i < problem.ownStates; i++) {
        double goal = problem.task.finals.getOrDefault(names.get(i), problem.start[i]);
        points[k][i] += share * (goal - problem.start[i]);
      }
      for (int j = 0; j < problem.inputs; j++) {
        // Each input has another phase, so that a symmetric model is not started on its axis.
        double wave =
            problem.convex ? 0 : start.height * Math.cos(Math.PI * start.halfPeriods * share + j);
        double size = first.of[problem.states + j];
        points[k][problem.states + j] = inside(j, first.centre(j, size) + wave * size, size);
      }
    }
    boolean simulated = start.simulated && !problem.convex;
    join(points, first, k -> simulated ? Task.filled(problem.ownStates, Double.NaN) : points[k]);
    return points;
  }

  private double[][] guessed(Response guess, Sizes first) {
    double[][] points = points(STARTS.get(0), first);
    double[] middles = new double[problem.steps];
    Arrays.setAll(middles, k -> (problem.times[k] + problem.times[k + 1]) / 2);
    boolean driven = false;
    for (int j = 0; j < problem.inputs; j++) {
      double[] u = Task.column(guess, problem.task.model.inputNames().get(j), middles, true);
      for (int k = 0; k < u.length && !Double.isNaN(u[k]); k++) {
        points[k][problem.states + j] = inside(j, u[k], MARGIN * first.of[problem.states + j]);
        driven = true;
      }
    }
    double[][] known = new double[points.length][problem.ownStates];
    List<String> names = problem.task.model.stateNames();
    for (int i = 0; i < problem.ownStates; i++) {
      double[] x = Task.column(guess, names.get(i), problem.times, false);
      for (int k = 0; k < x.length; k++) {
        known[k][i] = Double.isNaN(x[k]) && !driven ? points[k][i] : x[k];
      }
    }
    join(points, first, k -> known[k]);
    return points;
  }

  private double inside(int input, double value, double size) {
    double low = problem.task.low[input];
    double high = problem.task.high[input];
    double margin = MARGIN * Math.min(size, high - low);
    return Math.max(low + margin, Math.min(high - margin, value));
  }

  /**
   * Gives the points their known states. Those that are NaN are simulated, while that can be done.
   */
  private void join(double[][] points, Sizes sizes, IntFunction<double[]> known) {
    double[] end = new double[problem.states];
    double[][] slopes = new double[problem.states][problem.width];
    for (int k = 0; k < problem.steps; k++) {
      double[] next = known.apply(k + 1);
      System.arraycopy(points[k], 0, end, 0, end.length);
      boolean lost = false;
      try {
        if (Arrays.stream(next).anyMatch(Double::isNaN)) {
          problem.step(k, points[k], end, slopes);
          for (int i = 0; i < problem.ownStates; i++) {
            lost |=
                Double.isNaN(next[i]) && Math.abs(end[i] - problem.start[i]) > ASTRAY * sizes.of[i];
          }
        }
      } catch (InputException | ArithmeticException e) {
        System.arraycopy(problem.start, 0, points[k], 0, problem.ownStates);
        lost = true;
      }
      if (lost) {
        System.arraycopy(problem.start, 0, end, 0, problem.ownStates);
      }
      for (int i = 0; i < problem.states; i++) {
        boolean carried = i >= problem.ownStates;
        points[k + 1][i] =
            carried ? points[k][i + problem.inputs] : Double.isNaN(next[i]) ? end[i] : next[i];
      }
    }
  }
}
