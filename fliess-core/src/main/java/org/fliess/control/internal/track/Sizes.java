package org.fliess.control.internal.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.InputException;
import org.fliess.control.internal.track.Shooting.Kind;
import org.fliess.control.internal.track.Shooting.Row;
import org.fliess.control.internal.track.Shooting.Square;
import org.fliess.control.internal.track.SmoothFormulas.Term;

/**
 * By how much each state and input typically changes, and what such a change costs. The search
 * measures everything against these, so the model's units do not matter. They are first guessed
 * from the linearisation at the start, and then follow the trajectories.
 */
final class Sizes {
  /** The start is moved by this share, so that no slope is just the rounding of a zero. */
  private static final double BESIDE = 1e-3;

  /** A response is followed until it grows by so much as the time doubles: then it is unstable. */
  private static final double UNSTABLE = 10;

  /** Sizes are kept until a trajectory exceeds one so many times. */
  private static final double OUTGROWN = 3;

  /** Bounds or sizes that are so many times more than is needed say nothing of it. */
  private static final double LOOSE = 100;

  /** No state's size is below this share of the greatest, or of its own value. */
  private static final double LEAST = 1e-12;

  private static final double LEAST_OF_OWN = 1e-4;

  /** By entry of a point. */
  final double[] of;

  /** The cost of a step whose outputs and inputs are off by their sizes. */
  double cost;

  private final Shooting problem;
  private final double[] guessed;

  Sizes(Shooting problem) {
    this.problem = problem;
    of = Task.filled(problem.width, 1);
    for (int j = 0; j < problem.inputs; j++) {
      double range = (problem.task.high[j] - problem.task.low[j]) / 2;
      of[problem.states + j] = range > 0 && Double.isFinite(range) ? range : 1;
    }
    problem.measureBy(of, true);
    try {
      guess(centre());
    } catch (InputException | ArithmeticException e) {
      // The search may find another input under which the model lasts.
    }
    settle();
    guessed = of.clone();
  }

  Sizes(Shooting problem, Sizes other) {
    this.problem = problem;
    of = other.of.clone();
    guessed = other.guessed;
  }

  /** The first state, with the inputs from which searches start. */
  double[] centre() {
    double[] point = Arrays.copyOf(problem.start, problem.width);
    for (int i = problem.ownStates; i < point.length; i++) {
      point[i] = centre(inputOf(i), 0);
    }
    return point;
  }

  /** The input from which searches start: 0 if it may be, and else this far within its bounds. */
  double centre(int input, double margin) {
    double low = problem.task.low[input];
    double high = problem.task.high[input];
    if (low < 0 && high > 0) {
      return 0;
    }
    double inside = margin > 0 ? Math.min(margin, (high - low) / 2) : (high - low) / 2;
    return problem.clamp(input, 0) + (Double.isFinite(inside) ? (low >= 0 ? inside : -inside) : 0);
  }

  private void guess(double[] point) {
    int n = problem.states;
    double[] values = new double[problem.places];
    problem.look(problem.steps, point, values);
    List<Term> terms = new ArrayList<>();
    List<Double> needs = new ArrayList<>();
    for (Square square : problem.squares) {
      if (square.output() >= 0) {
        double need = 0;
        for (int k = square.first(); k <= square.last(); k++) {
          need = Math.max(need, Math.abs(problem.error(square, k, values)));
        }
        terms.add(square.term());
        needs.add(need);
      }
    }
    for (Row row : problem.rows) {
      terms.add(row.term());
      needs.add(
          row.kind() == Kind.GOAL ? Math.abs(row.value(values)) : Math.max(0, row.value(values)));
    }
    double[] end = new double[n];
    double[][] slopes = new double[n][problem.width];
    double[] beside = point.clone();
    Arrays.setAll(beside, i -> i < problem.ownStates ? point[i] * (1 + BESIDE) : point[i]);
    problem.step(0, beside, end, slopes);
    problem.look(problem.steps, beside, values);
    Arrays.setAll(end, i -> end[i] - beside[i]);
    double[] drift = response(slopes, end);
    double[] reach = drift.clone();
    for (int j = n; j < problem.width; j++) {
      int column = j;
      double[] response =
          response(slopes, Arrays.stream(slopes).mapToDouble(row -> row[column]).toArray());
      response[j] = 1;
      double squares = 0;
      double products = 0;
      for (int i = 0; i < terms.size(); i++) {
        double effect = change(terms.get(i), values, response);
        double need = Math.max(needs.get(i), change(terms.get(i), values, drift));
        squares += effect > 0 ? need * need : 0;
        products += need * effect;
      }
      double needed = squares / products;
      if (needed > 0 && Double.isFinite(needed)) {
        boolean bounded = Double.isFinite(problem.task.high[j - n] - problem.task.low[j - n]);
        of[j] = bounded ? Math.min(of[j], LOOSE * needed) : needed;
      }
      for (int i = 0; i < n; i++) {
        reach[i] = Math.max(reach[i], response[i] * (needed > 0 ? Math.min(needed, of[j]) : of[j]));
      }
    }
    for (int i = 0; i < n; i++) {
      of[i] =
          reach[i] > 0 && Double.isFinite(reach[i])
              ? reach[i]
              : point[i] == 0 ? 1 : Math.abs(point[i]);
    }
  }

  /** The greatest change of each state, if this is added to the states at each step. */
  private double[] response(double[][] slopes, double[] push) {
    double[] largest = new double[problem.width];
    double[] norms = new double[problem.steps + 1];
    double[] x = new double[push.length];
    for (int k = 1; k <= problem.steps; k++) {
      double[] before = x.clone();
      for (int i = 0; i < x.length; i++) {
        x[i] = push[i] + Riccati.dot(slopes[i], before, x.length);
        largest[i] = Math.max(largest[i], Math.abs(x[i]));
        norms[k] = Math.max(Math.max(norms[k], norms[k - 1]), Math.abs(x[i] - before[i]));
      }
      if (norms[k] > UNSTABLE * norms[(k + 1) / 2]) {
        break;
      }
    }
    return largest;
  }

  private double floor(int state, double least) {
    return Math.max(least, LEAST_OF_OWN * Math.abs(problem.start[state]));
  }

  private void settle() {
    double greatest = Arrays.stream(of, 0, problem.ownStates).max().orElse(0);
    for (int i = 0; i < problem.ownStates; i++) {
      of[i] = Math.max(of[i], floor(i, LEAST * greatest));
    }
    System.arraycopy(of, problem.states, of, problem.ownStates, problem.states - problem.ownStates);
    problem.measureBy(of, problem.rough);
  }

  /** Takes in a trajectory. Tells whether the sizes have changed. */
  boolean follow(Trajectory path) {
    boolean changed = cost == 0;
    double least = LEAST * Arrays.stream(of, 0, problem.ownStates).max().orElse(0);
    for (int i = 0; i < of.length; i++) {
      if (i >= problem.ownStates && i < problem.states) {
        continue;
      }
      double from = i < problem.ownStates ? path.points[0][i] : centre(inputOf(i), 0);
      double range = 0;
      for (int k = 0; k < problem.steps; k++) {
        double change = Math.abs(path.points[i < problem.states ? k + 1 : k][i] - from);
        range = change > range ? change : range;
      }
      range = Math.max(range, Math.max(guessed[i], i < problem.ownStates ? floor(i, least) : 0));
      if (range > OUTGROWN * of[i] || LOOSE * range < of[i]) {
        changed = true;
        of[i] = range;
      }
    }
    if (changed) {
      settle();
      double sum = 0;
      for (Square square : problem.squares) {
        double size = of(square.term(), path, square.first(), square.last());
        sum += square.weight() * size * size * (square.last() + 1 - square.first());
      }
      cost = Math.max(sum, path.cost) / problem.steps;
      cost = cost > 0 ? cost : 1;
    }
    return changed;
  }

  private int inputOf(int entry) {
    return (entry - problem.ownStates) % problem.inputs;
  }

  /** By how much a term typically changes, between two times. */
  double of(Term term, Trajectory path, int first, int last) {
    double size = 0;
    for (int k = first; k <= last; k++) {
      size = Math.max(size, change(term, path.values[k], of));
    }
    return size > 0 ? size : 1;
  }

  /** The most that a term changes, to first order, under changes of these sizes. */
  static double change(Term term, double[] values, double[] changes) {
    double sum = 0;
    for (int c = 0; c < term.columns().length; c++) {
      sum += Math.abs(values[term.at() + 1 + c]) * changes[term.columns()[c]];
    }
    return sum;
  }
}
