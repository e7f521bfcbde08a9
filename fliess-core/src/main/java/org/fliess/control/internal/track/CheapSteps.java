package org.fliess.control.internal.track;

import java.util.Arrays;
import org.fliess.control.internal.track.SmoothFormulas.Term;
import org.fliess.internal.Cancellation;

/**
 * Steps for a model with many states, or for a search that is still far from its end. A run that
 * carries all the derivatives costs as much as one for each. Here a plain run gives the states, and
 * S' = J S is solved along it by the classical Runge–Kutta method, with J sparse and whole rows of
 * S at a time. That is right to about four digits, which moves the optimum's cost by their square.
 */
final class CheapSteps {
  /** Past so many states, a run that carries their derivatives is too slow even for the end. */
  private static final int LARGE = 12;

  /** The time constants of the fastest mode in a substep: for the end, before it, and at most. */
  private static final double ACCURATE = 0.3;

  private static final double ROUGH = 0.7;
  private static final double STABLE = 2;

  /**
   * The fewest substeps for the end, and those past which the fastest modes are taken to have died
   * away.
   */
  private static final int FEWEST = 4;

  private static final int PLENTY = 64;

  /** Past these, the run's own stiff method is quicker. */
  private static final int MOST = 2000;

  private static final int MOST_IF_SMALL = 16;

  /** The tolerance of a rough step's run. */
  private static final double ROUGH_TOLERANCE = 1e-7;

  /** The rounds of the power method, which finds the fastest mode whatever the units. */
  private static final int ROUNDS = 4;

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

  CheapSteps(Shooting problem) {
    this.problem = problem;
    states = problem.ownStates;
    width = problem.width;
    rates = new double[problem.rates.end];
    rate = new double[width];
    before = new double[states][width];
    stage = new double[states][width];
    nextStage = new double[states][width];
  }

  /** Writes the end of a step and its derivatives. False if the run is the better way. */
  boolean step(double from, double until, double[] point, double[] end, double[][] slopes) {
    boolean rough = problem.rough;
    if (!rough && states <= LARGE) {
      return false;
    }
    Cancellation.check();
    problem.rates.evaluate(from, point, rates);
    double speed = fastestMode() * (until - from);
    if (!(states > LARGE ? speed / STABLE <= MOST : speed / ROUGH <= MOST_IF_SMALL)) {
      return false;
    }
    double wanted = Math.min(speed / (rough ? ROUGH : ACCURATE), Math.max(PLENTY, speed / STABLE));
    int count = Math.max(rough ? 1 : FEWEST, (int) Math.ceil(wanted));
    double[][] run =
        problem.runs.states(from, until, 2 * count, point, rough ? ROUGH_TOLERANCE : 0);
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
          problem.rates.evaluate(from + (until - from) * look / (2 * count), at, rates);
        }
        addStage(s, (until - from) / count, slopes);
      }
    }
    double sum = 0;
    for (double[] row : slopes) {
      sum += Riccati.dot(row, row, width);
    }
    return Double.isFinite(sum);
  }

  private void addStage(int s, double length, double[][] slopes) {
    double[] rate = this.rate;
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
      double[] sum = slopes[i];
      double[] start = before[i];
      double[] next = nextStage[i];
      for (int j = 0; j < width; j++) {
        sum[j] += share * rate[j];
        next[j] = start[j] + ahead * rate[j];
      }
    }
    double[][] old = stage;
    stage = nextStage;
    nextStage = old;
  }

  /** About the spectral radius of |J|, which is no less than that of J. */
  private double fastestMode() {
    double[] x = Arrays.copyOf(problem.typical, width);
    Arrays.fill(x, states, width, 0);
    double growth = 1;
    for (int round = 0; round < 2 * ROUNDS; round++) {
      double largest = Double.MIN_NORMAL;
      for (Term term : problem.rates.terms) {
        int i = term.index();
        rate[i] = Sizes.change(term, rates, x);
        double relative = rate[i] / problem.typical[i];
        largest = relative > largest ? relative : largest;
      }
      for (int i = 0; i < states; i++) {
        x[i] = rate[i] / largest;
      }
      growth *= round < ROUNDS ? 1 : largest;
    }
    return Math.pow(growth, 1.0 / ROUNDS);
  }
}
