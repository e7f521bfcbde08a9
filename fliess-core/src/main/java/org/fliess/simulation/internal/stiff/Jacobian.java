package org.fliess.simulation.internal.stiff;

import java.util.Arrays;
import org.fliess.internal.numeric.ShiftedSystem;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;

/**
 * The derivatives of the rates by the states, from the first order of the Taylor program, and the
 * linear systems of a Radau step. The states' own derivatives obey equations with this same matrix.
 */
final class Jacobian {
  /** The factors for one length of step serve any other within this share of it. */
  private static final double SAME_LENGTH = 1e-4;

  private final int n;
  final double[][] columns;
  private final ShiftedSystem[] systems = new ShiftedSystem[Tableau.INSTANCE.modes.size()];
  private final double[] vector;
  private final double[] product;
  private final double[] zeros;
  private double factoredFor = Double.NaN;

  /** About the size of the greatest eigenvalue. */
  double radius;

  Jacobian(int n, int withTangents) {
    this.n = n;
    columns = new double[n][n];
    Arrays.setAll(systems, m -> new ShiftedSystem(n));
    vector = new double[n];
    product = new double[n];
    zeros = new double[withTangents];
  }

  /** At the point whose values an evaluator holds. False if it is not finite there. */
  boolean update(ProgramArray values) {
    factoredFor = Double.NaN;
    for (int j = 0; j < n; j++) {
      values.differentiate(j, columns[j]);
      vector[j] = 1 + Math.sqrt(j) % 1 - 2 * (j % 2);
    }
    // The power method. The first rounds are dropped, since they measure the states' units too.
    radius = 1;
    for (int round = 0; round < 8; round++) {
      Arrays.fill(product, 0);
      for (int j = 0; j < n; j++) {
        for (int i = 0; i < n; i++) {
          product[i] += columns[j][i] * vector[j];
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
    return Double.isFinite(radius);
  }

  double diagonal(int state) {
    return Math.abs(columns[state % n][state % n]);
  }

  /** Makes ready for a step of this length. */
  void factor(double h) {
    if (!(Math.abs(h - factoredFor) <= SAME_LENGTH * h)) {
      factoredFor = h;
      for (int m = 0; m < systems.length; m++) {
        Tableau.Mode mode = Tableau.INSTANCE.modes.get(m);
        systems[m].factor(columns, mode.real() / h, mode.imaginary() / h);
      }
    }
  }

  /** Solves (λ/h − J) x = r in place, for one eigenvalue λ of the method. */
  void solve(int mode, double[] real, double[] imaginary) {
    for (int offset = 0; offset < real.length; offset += n) {
      systems[mode].solve(real, imaginary, offset);
    }
  }

  /** Turns an error in the rates into the error that it leaves in the states after a step. */
  void filter(double[] rates) {
    Arrays.fill(zeros, 0);
    solve(0, rates, zeros);
  }
}
