package org.fliess.control.internal.track;

import static org.fliess.control.internal.track.Matrices.addMultiple;
import static org.fliess.control.internal.track.Matrices.addProduct;
import static org.fliess.control.internal.track.Matrices.addTransposed;
import static org.fliess.control.internal.track.Matrices.clear;
import static org.fliess.control.internal.track.Matrices.set;

import java.util.Arrays;
import org.fliess.internal.numeric.PivotedQr;

/**
 * Solves a linear-quadratic problem over stages by the Riccati recursion, at a cost that is linear
 * in their number. It minimises Σ ½|e + C x + D v|² + ½ vᵀ diag(weights) v + slopesᵀ v, where the
 * state x starts at 0 and goes on to A x + B v + gap.
 */
final class Riccati {
  /** The latest solution, by stage: v, x, and the feedback from x to v. */
  final double[][] moves;

  final double[][] states;
  final double[][][] gains;

  private final LinearStep[] stages;

  /** The cost to go is ½ xᵀ P x + pᵀ x, with the curvature P and the slope p. */
  private final double[][] curvature;

  private final double[] slope;

  // Scratch space, since one problem is solved many times over thousands of stages.
  private final double[][] pb;
  private final double[][] uu;
  private final double[][] closed;
  private final double[][] carried;
  private final double[] ahead;
  private final double[] seen;
  private final double[] pivots;

  Riccati(LinearStep[] stages, int m) {
    this.stages = stages;
    int n = stages[0].a().length;
    moves = new double[stages.length][m];
    states = new double[stages.length + 1][n];
    gains = new double[stages.length][m][n];
    curvature = new double[n][n];
    slope = new double[n];
    pb = new double[n][m];
    uu = new double[m][m];
    closed = new double[n][n];
    carried = new double[n][n];
    ahead = new double[n];
    seen = new double[n];
    pivots = new double[m];
  }

  /** The arguments are by stage. An input with an infinite weight does not move. */
  void solve(double[][] errors, double[][] gaps, double[][] weights, double[][] slopes) {
    clear(curvature);
    Arrays.fill(slope, 0);
    for (int k = stages.length - 1; k >= 0; k--) {
      LinearStep s = stages[k];
      addProduct(curvature, s.b(), clear(pb));
      addProduct(curvature, gaps[k], set(ahead, slope));
      addTransposed(s.d(), s.d(), clear(uu));
      addTransposed(s.b(), pb, uu);
      addTransposed(s.d(), s.c(), clear(gains[k]));
      addTransposed(pb, s.a(), gains[k]);
      addTransposed(s.d(), errors[k], set(moves[k], slopes[k]));
      addTransposed(s.b(), ahead, moves[k]);
      solveNegated(uu, weights[k], gains[k], moves[k]);
      stepBack(k, errors[k], weights[k], slopes[k]);
    }
    for (int k = 0; k < stages.length; k++) {
      addProduct(gains[k], states[k], moves[k]);
      addProduct(stages[k].a(), states[k], set(states[k + 1], gaps[k]));
      addProduct(stages[k].b(), moves[k], states[k + 1]);
    }
  }

  /** Adds stage k to the cost to go. Joseph's form keeps P positive, however unstable A is. */
  private void stepBack(int k, double[] errors, double[] weights, double[] slopes) {
    LinearStep s = stages[k];
    double[][] gain = gains[k];
    for (int i = 0; i < closed.length; i++) {
      addTransposed(gain, s.b()[i], set(closed[i], s.a()[i]));
    }
    Arrays.fill(slope, 0);
    addTransposed(closed, addProduct(pb, moves[k], ahead), slope);
    addProduct(curvature, closed, clear(carried));
    addTransposed(closed, carried, clear(curvature));
    for (int i = 0; i < errors.length; i++) {
      addTransposed(gain, s.d()[i], set(seen, s.c()[i]));
      addTerm(seen, 1, errors[i] + PivotedQr.dot(s.d()[i], moves[k], 0));
    }
    for (int j = 0; j < weights.length; j++) {
      if (Double.isFinite(weights[j])) {
        addTerm(gain[j], weights[j], weights[j] * moves[k][j] + slopes[j]);
      }
    }
  }

  /** Adds ½ square (rowᵀ x)² + linear rowᵀ x to the cost to go. */
  private void addTerm(double[] row, double square, double linear) {
    addMultiple(linear, row, slope);
    for (int i = 0; i < row.length; i++) {
      addMultiple(square * row[i], row, curvature[i]);
    }
  }

  /** Overwrites X and v with −(H + diag(weights))⁻¹ times them. H is positive semidefinite. */
  private void solveNegated(double[][] h, double[] weights, double[][] x, double[] v) {
    int m = v.length;
    for (int j = 0; j < m; j++) {
      pivots[j] = 1e-14 * h[j][j];
    }
    for (int j = 0; j < m; j++) {
      pivots[j] = Math.max(pivots[j], h[j][j]) + weights[j];
      for (int i = j + 1; i < m; i++) {
        double factor = -h[i][j] / pivots[j];
        addMultiple(factor, h[j], h[i]);
        addMultiple(factor, x[j], x[i]);
        v[i] += factor * v[j];
      }
    }
    for (int j = m - 1; j >= 0; j--) {
      for (int i = j + 1; i < m; i++) {
        addMultiple(h[j][i], x[i], x[j]);
        v[j] += h[j][i] * v[i];
      }
      v[j] /= -pivots[j];
      for (int i = 0; i < x[j].length; i++) {
        x[j][i] /= -pivots[j];
      }
    }
  }
}
