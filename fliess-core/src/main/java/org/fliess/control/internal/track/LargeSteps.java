package org.fliess.control.internal.track;

import java.util.Arrays;
import org.fliess.control.internal.track.SmoothFormulas.Term;
import org.fliess.internal.Cancellation;

/**
 * The steps of a model with many states. A run that carried all their derivatives would have the
 * square of that many. So a plain run gives the states, and S' = J S is solved along it by the
 * classical Runge–Kutta method, with J sparse and whole rows of S at a time. The derivatives are
 * then right to about four digits, which moves the optimum's cost by the square of that.
 */
final class LargeSteps {
  /** The time constants of the fastest mode in a substep: for accuracy, and at most. */
  private static final double ACCURATE = 0.3;

  private static final double STABLE = 2;

  /** The fewest substeps, and those past which the fastest modes are taken to have died away. */
  private static final int FEWEST = 4;

  private static final int PLENTY = 64;

  /** Past these, the run's own stiff method is quicker. */
  private static final int MOST = 2000;

  /** The rounds of the power method, which finds the fastest mode whatever the units. */
  private static final int ROUNDS = 16;

  private static final double[] NODES = {0, 0.5, 0.5, 1};
  private static final double[] WEIGHTS = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};

  private final Shooting problem;
  private final int states;
  private final int width;
  private final double[] rates;
  private final double[] rate;
  private final double[][] before;
  private double[][] stage;
  private double[][] nextStage;

  LargeSteps(Shooting problem) {
    this.problem = problem;
    states = problem.ownStates;
    width = problem.width;
    rates = new double[problem.rates.end];
    rate = new double[width];
    before = new double[states][width];
    stage = new double[states][width];
    nextStage = new double[states][width];
  }

  /** Writes the end of a step and its derivatives. False if the model is too stiff for that. */
  boolean step(double from, double until, double[] point, double[] end, double[][] slopes) {
    Cancellation.check();
    problem.rates.evaluate(from, point, rates);
    double speed = fastestMode() * (until - from);
    if (!(speed / STABLE <= MOST)) {
      return false;
    }
    double wanted = Math.min(speed / ACCURATE, Math.max(PLENTY, speed / STABLE));
    int count = Math.max(FEWEST, (int) Math.ceil(wanted));
    double[] times = new double[2 * count + 1];
    Arrays.setAll(times, i -> Math.min(until, from + (until - from) * i / (2 * count)));
    times[2 * count] = until;
    double[][] run = problem.runs.states(times, point);
    for (int i = 0; i < states; i++) {
      end[i] = run[i][2 * count];
      Arrays.fill(slopes[i], 0);
      slopes[i][i] = 1;
    }
    double[] at = point.clone();
    for (int sub = 0; sub < count; sub++) {
      for (int i = 0; i < states; i++) {
        System.arraycopy(slopes[i], 0, before[i], 0, width);
      }
      for (int s = 0; s < NODES.length; s++) {
        if (s % 2 == 1) {
          int look = 2 * sub + (s + 1) / 2;
          for (int i = 0; i < states; i++) {
            at[i] = run[i][look];
          }
          problem.rates.evaluate(times[look], at, rates);
        }
        addStage(s, (until - from) / count, slopes);
      }
    }
    return Arrays.stream(slopes).allMatch(row -> Double.isFinite(Riccati.dot(row, row, width)));
  }

  private void addStage(int s, double length, double[][] slopes) {
    double[][] present = s == 0 ? before : stage;
    double share = length * WEIGHTS[s];
    double ahead = length * NODES[(s + 1) % NODES.length];
    for (Term term : problem.rates.terms) {
      Arrays.fill(rate, 0);
      int[] columns = term.columns();
      for (int c = 0; c < columns.length; c++) {
        double entry = rates[term.at() + 1 + c];
        if (columns[c] < states) {
          Riccati.add(entry, present[columns[c]], rate, width);
        } else {
          rate[columns[c]] += entry;
        }
      }
      int i = term.index();
      Riccati.add(share, rate, slopes[i], width);
      if (ahead > 0) {
        System.arraycopy(before[i], 0, nextStage[i], 0, width);
        Riccati.add(ahead, rate, nextStage[i], width);
      }
    }
    double[][] old = stage;
    stage = nextStage;
    nextStage = old;
  }

  /** About the spectral radius of |J|, which is no less than that of J. */
  private double fastestMode() {
    double[] x = Task.filled(width, 1);
    double logarithm = 0;
    for (int round = 0; round < 2 * ROUNDS; round++) {
      double[] next = new double[width];
      double largest = Double.MIN_NORMAL;
      for (Term term : problem.rates.terms) {
        next[term.index()] = Sizes.change(term, rates, x);
        largest = Math.max(largest, next[term.index()]);
      }
      for (int i = 0; i < width; i++) {
        x[i] = next[i] / largest;
      }
      logarithm += round < ROUNDS ? 0 : Math.log(largest) / ROUNDS;
    }
    return Math.exp(logarithm);
  }
}
