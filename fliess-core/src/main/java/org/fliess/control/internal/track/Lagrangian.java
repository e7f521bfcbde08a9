package org.fliess.control.internal.track;

import java.util.Arrays;
import org.fliess.control.internal.track.Shooting.Square;
import org.fliess.control.internal.track.SmoothFormulas.Term;

/**
 * Writes the quadratic model of the cost and the constraints about a trajectory.
 *
 * <p>A step adds the curvature ∫ Sᵀ ∇²(λᵀf) S dt, where f is the rates, S the states' derivatives
 * by the point, and λ the costate. That is taken at the middle of the step. Its error can slow the
 * search, but does not move the solution.
 */
final class Lagrangian {
  private final Shooting problem;
  private final Riccati newton;

  /** By time and term, the factor of its curvature. */
  private final double[][] weights;

  private final double[] middle;
  private final double[] costate;
  private final double[] column;

  /** The rates with their slopes, and by state the place of its slope by itself, or −1. */
  private final double[] rates;

  private final int[] ownSlopes;

  /** By state, the share of its change in a step that it has made on average: ½, or 1 if stiff. */
  private final double[] late;

  /** The entries of a point in which the rates are not linear, with their rows of S and ∇² S. */
  private final int[] bent;

  private final int[] rank;
  private final double[][] halfway;
  private final double[][] product;

  Lagrangian(Shooting problem, Riccati newton) {
    this.problem = problem;
    this.newton = newton;
    weights = new double[problem.steps + 1][problem.terms];
    middle = new double[problem.width];
    costate = new double[problem.width];
    column = new double[problem.width];
    rates = new double[problem.rates.end];
    late = new double[problem.ownStates];
    ownSlopes = new int[problem.ownStates];
    for (Term rate : problem.rates.terms) {
      int place = Arrays.binarySearch(rate.columns(), rate.index());
      ownSlopes[rate.index()] = place < 0 ? -1 : rate.at() + 1 + place;
    }
    bent = Arrays.stream(problem.rates.pairs).flatMapToInt(Arrays::stream).distinct().toArray();
    rank = new int[problem.width];
    for (int i = 0; i < bent.length; i++) {
      rank[bent[i]] = i;
    }
    halfway = new double[bent.length][problem.width];
    product = new double[bent.length][problem.width];
  }

  void clear() {
    for (int k = 0; k <= problem.steps; k++) {
      Arrays.fill(weights[k], 0);
      Arrays.fill(newton.gradients[k], 0);
      for (double[] row : newton.hessians[k]) {
        Arrays.fill(row, 0);
      }
    }
  }

  /** Starts the model with the cost, and with the slope that the present multipliers give. */
  void begin(Trajectory path, Slack[] slacks) {
    clear();
    for (Square square : problem.squares) {
      for (int k = square.first(); k <= square.last(); k++) {
        double slope = 2 * square.weight() * problem.error(square, k, path.values[k]);
        weights[k][square.term().index()] += slope;
        addSquare(k, square.term(), path.values[k], slope, 2 * square.weight());
      }
    }
    for (Slack slack : slacks) {
      double slope = slack.slope();
      weights[slack.time][slack.row.term().index()] += slope;
      addSquare(slack.time, slack.row.term(), path.values[slack.time], slope, 0);
    }
  }

  /**
   * After {@link #begin}: the greatest slope of the Lagrangian, for changes of typical sizes. At a
   * solution it is 0.
   */
  double imbalance(Trajectory path, double[][] costates, double[] sizes) {
    double worst = 0;
    for (int k = 0; k <= problem.steps; k++) {
      System.arraycopy(newton.gradients[k], 0, column, 0, column.length);
      if (k < problem.steps) {
        Riccati.combine(costates[k + 1], path.slopes[k], column, column.length);
      }
      for (int i = k == 0 ? problem.states : 0; i < column.length; i++) {
        boolean state = i < problem.states;
        double slope = Math.abs(state ? column[i] - costates[k][i] : column[i]) * sizes[i];
        worst = slope > worst && (state || !problem.isFixed(i - problem.states)) ? slope : worst;
      }
    }
    return worst;
  }

  /** The slope of the cost along Newton's step. */
  double costSlope(Trajectory path) {
    double sum = 0;
    for (Square square : problem.squares) {
      for (int k = square.first(); k <= square.last(); k++) {
        double rise = along(square.term(), path.values[k], newton.changes[k]);
        sum += 2 * square.weight() * problem.error(square, k, path.values[k]) * rise;
      }
    }
    return sum;
  }

  /** Adds slope·d + ½ stiffness·d², where d is the linearised change of a term. */
  void addSquare(int k, Term term, double[] values, double slope, double stiffness) {
    int[] columns = term.columns();
    int at = term.at() + 1;
    for (int a = 0; a < columns.length; a++) {
      newton.gradients[k][columns[a]] += slope * values[at + a];
      double[] row = newton.hessians[k][columns[a]];
      for (int b = 0; b <= a && stiffness != 0; b++) {
        row[columns[b]] += stiffness * values[at + a] * values[at + b];
      }
    }
  }

  static double along(Term term, double[] values, double[] change) {
    double sum = 0;
    for (int c = 0; c < term.columns().length; c++) {
      sum += values[term.at() + 1 + c] * change[term.columns()[c]];
    }
    return sum;
  }

  /** Adds the second derivatives of the terms and of the steps. */
  void addCurvature(Trajectory path, double[][] costates) {
    for (int k = 0; k <= problem.steps; k++) {
      addTerms(problem.present, k, path.points[k]);
      addTerms(problem.past, k, path.points[k]);
      if (k < problem.steps && bent.length > 0) {
        addStep(path, k, costates[k + 1]);
      }
    }
  }

  private void addTerms(SmoothFormulas formulas, int k, double[] point) {
    double[] entries = formulas.curvatures(problem.times[k], point, weights[k]);
    for (int p = 0; p < entries.length; p++) {
      newton.hessians[k][formulas.pairs[p][0]][formulas.pairs[p][1]] += entries[p];
    }
  }

  private void addStep(Trajectory path, int k, double[] last) {
    int width = problem.width;
    double length = problem.times[k + 1] - problem.times[k];
    Arrays.fill(costate, 0);
    Riccati.combine(last, path.slopes[k], costate, problem.ownStates);
    System.arraycopy(path.points[k], 0, middle, 0, width);
    problem.rates.evaluate(problem.times[k], path.points[k], rates);
    for (int i = 0; i < problem.ownStates; i++) {
      double decay = ownSlopes[i] < 0 ? 0 : -length * rates[ownSlopes[i]];
      late[i] =
          decay > 1 ? 1 / (1 - Math.exp(-decay)) - 1 / decay : 0.5 + (decay > 0 ? decay / 12 : 0);
      middle[i] += late[i] * (path.ends[k][i] - middle[i]);
      costate[i] = length * (last[i] + late[i] * (costate[i] - last[i]));
    }
    for (int r = 0; r < bent.length; r++) {
      int i = bent[r];
      Arrays.fill(product[r], 0);
      Arrays.fill(halfway[r], 0);
      halfway[r][i] = i < problem.ownStates ? 1 - late[i] : 1;
      if (i < problem.ownStates) {
        Riccati.add(late[i], path.slopes[k][i], halfway[r], width);
      }
    }
    double[] entries = problem.rates.curvatures(problem.times[k] + length / 2, middle, costate);
    for (int p = 0; p < entries.length; p++) {
      int a = rank[problem.rates.pairs[p][0]];
      int b = rank[problem.rates.pairs[p][1]];
      Riccati.add(entries[p], halfway[b], product[a], width);
      if (a != b) {
        Riccati.add(entries[p], halfway[a], product[b], width);
      }
    }
    for (int j = 0; j < width; j++) {
      for (int r = 0; r < bent.length; r++) {
        column[r] = halfway[r][j];
      }
      Riccati.combine(column, product, newton.hessians[k][j], j + 1);
    }
  }
}
