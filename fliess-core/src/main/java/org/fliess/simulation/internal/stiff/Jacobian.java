package org.fliess.simulation.internal.stiff;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives of the rates by the states, from the first order of the Taylor program, and the
 * linear systems of a Radau step. The states' own derivatives obey equations with this same matrix.
 */
final class Jacobian {
  /** Up to this many states no use is made of the zeros. */
  static final int MOST_DENSE = 32;

  /** The factors for one length of step serve any other within this share of it. */
  private static final double SAME_LENGTH = 1e-4;

  /** The radius is found again once the entries have moved by this share of it. */
  private static final double SAME_RADIUS = 0.05;

  /** For each column the rows of its entries, rising, and their values. */
  int[][] rows = {};

  double[][] columns = {};

  /** About the size of the greatest eigenvalue. */
  double radius;

  /** For a large model, the sum over all updates of the greatest change of a column. */
  double travel;

  /** How often the entries have changed. */
  long updates;

  private final int n;
  private final double[] vector;
  private final double[] product;
  private final double[] diagonal;
  private final int withTangents;
  private Factors factors = new Factors.Dense(0, 0);
  private final double[] realShifts = new double[Tableau.INSTANCE.modes.size()];
  private final double[] imaginaryShifts = new double[realShifts.length];
  private double factoredFor = Double.NaN;

  /** The travel at which the radius was found. */
  private double radiusAt;

  /** Whether the entries have changed since the factors were made. */
  private boolean changed;

  private @Nullable Sparsity sparsity;

  /** The weights of its chain rule, and a number for each node of that. */
  private double[] weights = {};

  private double[] byNode = {};

  Jacobian(int n, int withTangents) {
    this.n = n;
    vector = new double[n];
    product = new double[n];
    diagonal = new double[n];
    this.withTangents = withTangents;
    if (n <= MOST_DENSE) {
      rows = new int[n][];
      Arrays.fill(rows, IntStream.range(0, n).toArray());
      columns = new double[n][n];
      factors = new Factors.Dense(n, withTangents);
    }
  }

  /** Makes ready for other equations. */
  void prepare(FlatProgram program) {
    factoredFor = Double.NaN;
    if (n <= MOST_DENSE) {
      return;
    }
    Sparsity next = Sparsity.of(program, n);
    sparsity = next;
    weights = new double[2 * next.chain.nodes];
    Arrays.fill(weights, Double.NaN);
    byNode = new double[next.chain.nodes];
    radius = 0;
    if (!Arrays.deepEquals(rows, next.rows)) {
      rows = next.rows;
      columns = Arrays.stream(rows).map(some -> new double[some.length]).toArray(double[][]::new);
      factors =
          next.isFull()
              ? new Factors.Dense(n, withTangents)
              : new Factors.Sparse(rows, next.order.get());
    }
  }

  /** At the point whose values an evaluator holds. False if it is not finite there. */
  boolean update(ProgramArray values) {
    if (sparsity != null) {
      return update(sparsity, values.w);
    }
    for (int j = 0; j < n; j++) {
      values.differentiate(j, columns[j]);
      diagonal[j] = columns[j][j];
    }
    changed = true;
    findRadius();
    return Double.isFinite(radius);
  }

  /** The same for a large model, at the values in an array of its program. */
  boolean update(Sparsity pattern, double[] values) {
    if (pattern.chain.weigh(values, weights) || radius == 0) {
      differentiate(pattern);
      changed = true;
      updates++;
      if (!(travel - radiusAt < SAME_RADIUS * radius) || Double.isInfinite(radius)) {
        radiusAt = travel;
        findRadius();
      }
    }
    return Double.isFinite(radius);
  }

  private void differentiate(Sparsity pattern) {
    ChainRule chain = pattern.chain;
    double[] moved = product;
    Arrays.fill(moved, 0);
    for (int[] colour : pattern.colours) {
      Arrays.fill(byNode, 0, n + 1, 0);
      for (int j : colour) {
        byNode[j] = 1;
      }
      chain.forward(weights, byNode);
      for (int j : colour) {
        int[] places = rows[j];
        for (int k = 0; k < places.length; k++) {
          if (!pattern.isLong[places[k]]) {
            moved[j] += set(j, k, byNode[chain.rates[places[k]]]);
          }
        }
      }
    }
    for (int i : pattern.longRows) {
      chain.backward(i, weights, byNode);
      for (int j = 0; j < n; j++) {
        int k = pattern.isFull() ? i : Arrays.binarySearch(rows[j], i);
        moved[j] += k < 0 ? 0 : set(j, k, byNode[j]);
      }
    }
    double most = 0;
    for (double change : moved) {
      most = Math.max(most, change);
    }
    travel += Double.isFinite(most) ? most : 0;
    radius = Double.isFinite(most) ? radius : 0;
  }

  /** Gives the size of the change. */
  private double set(int column, int place, double value) {
    double change = Math.abs(value - columns[column][place]);
    columns[column][place] = value;
    if (rows[column][place] == column) {
      diagonal[column] = value;
    }
    return change;
  }

  /** The power method. The first rounds are dropped, since they measure the states' units too. */
  private void findRadius() {
    for (int j = 0; j < n; j++) {
      double root = Math.sqrt(j);
      vector[j] = 1 + (root - (int) root) - 2 * (j % 2);
    }
    radius = 1;
    for (int round = 0; round < 8; round++) {
      Arrays.fill(product, 0);
      for (int j = 0; j < n; j++) {
        int[] places = rows[j];
        double[] column = columns[j];
        for (int k = 0; k < places.length; k++) {
          product[places[k]] += column[k] * vector[j];
        }
      }
      double size = State.SMALLEST;
      for (int i = 0; i < n; i++) {
        size = Math.max(size, Math.abs(product[i]));
      }
      for (int i = 0; i < n; i++) {
        vector[i] = product[i] / size;
      }
      radius *= round < 4 ? 1 : Math.sqrt(Math.sqrt(size));
    }
  }

  double diagonal(int state) {
    return Math.abs(diagonal[state < n ? state : state % n]);
  }

  /** The next factors are to be those of the present entries, even for the same length of step. */
  void renew() {
    factoredFor = changed ? Double.NaN : factoredFor;
  }

  /** Makes ready for a step of this length. */
  void factor(double h) {
    if (!(Math.abs(h - factoredFor) <= SAME_LENGTH * h)) {
      factoredFor = h;
      changed = false;
      for (int m = 0; m < realShifts.length; m++) {
        realShifts[m] = Tableau.INSTANCE.modes.get(m).real() / h;
        imaginaryShifts[m] = Tableau.INSTANCE.modes.get(m).imaginary() / h;
      }
      factors.factor(columns, realShifts, imaginaryShifts);
    }
  }

  /** Makes {@link #filter} solve with this shift, until the factors for a step are made again. */
  void shift(double shift) {
    factoredFor = Double.NaN;
    factors.factor(columns, shift);
  }

  /** Solves (λ/h − J) x = r in place, for each eigenvalue λ of the method. */
  void solve(double[][] real, double[][] imaginary) {
    for (int offset = 0; offset < withTangents; offset += n) {
      factors.solve(real, imaginary, offset);
    }
  }

  /** Turns an error in the rates into the error that it leaves in the states after a step. */
  void filter(double[] rates) {
    for (int offset = 0; offset < rates.length; offset += n) {
      factors.solve(rates, offset);
    }
  }
}
