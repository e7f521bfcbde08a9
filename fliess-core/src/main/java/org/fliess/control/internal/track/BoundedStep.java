package org.fliess.control.internal.track;

import static org.fliess.control.internal.track.Matrices.addMultiple;
import static org.fliess.control.internal.track.Matrices.addProduct;
import static org.fliess.control.internal.track.Matrices.set;

import java.util.Arrays;
import org.fliess.internal.Cancellation;
import org.fliess.internal.numeric.PivotedQr;

/**
 * One Gauss–Newton step: the best change of the inputs, within their bounds, for the linearised
 * stages. It is found by a primal-dual interior-point method, in which the bounds only add to the
 * weights of a {@link Riccati} problem.
 */
final class BoundedStep {
  private static final int ITERATIONS = 80;

  /** The change of the inputs and of the states, by stage. */
  final double[][] moves;

  final double[][] states;

  /** Feedback that keeps a trial near this step. It is about zero for an input at its bound. */
  final double[][][] gains;

  private final Iterate from;
  private final TrackingProblem problem;
  private final double[][] damping;
  private final int steps;
  private final int inputs;

  /** By side (low, high), stage and input: the distance to the bound, and its multiplier. */
  private final double[][][] slacks;

  private final double[][][] forces;

  /** The change of the multipliers in a Newton step. */
  private final double[][][] pushes;

  /** The problem of a Newton step, by stage. */
  private final Riccati newton;

  private final double[][] errors;
  private final double[][] gaps;
  private final double[][] weights;
  private final double[][] slopes;

  /** {@code damping} is the extra weight on a change, by stage and input. */
  BoundedStep(TrackingProblem problem, Iterate from, double[][] damping) {
    this.problem = problem;
    this.from = from;
    this.damping = damping;
    steps = from.stages.length;
    inputs = problem.low.length;
    moves = new double[steps][inputs];
    states = new double[steps + 1][from.z[0].length];
    slacks = new double[2][steps][inputs];
    forces = new double[2][steps][inputs];
    pushes = new double[2][steps][inputs];
    newton = new Riccati(from.stages, inputs);
    gains = newton.gains;
    errors = new double[steps][];
    Arrays.setAll(errors, k -> new double[from.stages[k].errors().length]);
    gaps = new double[steps][from.z[0].length];
    weights = new double[steps][inputs];
    slopes = new double[steps][inputs];
    double scale = Math.max(from.cost, 1e-200);
    int bounds = startInside(scale / steps);
    double infeasible = 1;
    double centring = 0.1;
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      Cancellation.check();
      double share = advance(bounds == 0 ? 0 : centring * dualityGap() / bounds);
      infeasible *= 1 - share;
      centring = Math.max(0.01, Math.min(0.5, 2 * (1 - share)));
      double cost = predictedCost(1);
      double enough = 1e-13 * cost + 1e-5 * Math.min(cost, Math.abs(cost - from.cost));
      if (!(infeasible > 1e-12 || dualityGap() > enough + 1e-24 * scale)) {
        break;
      }
    }
  }

  /** The cost by the linearised stages, after a share of the step. */
  double predictedCost(double share) {
    double cost = 0;
    for (int k = 0; k < steps; k++) {
      for (int i = 0; i < errors[k].length; i++) {
        double error = error(k, i, share);
        cost += error * error;
      }
      for (int j = 0; j < inputs; j++) {
        double u = from.u[k][j] + share * moves[k][j];
        cost += problem.effort * u * u;
      }
    }
    return cost;
  }

  /** Error i of stage k, after a share of the step. */
  private double error(int k, int i, double share) {
    LinearStep s = from.stages[k];
    return s.errors()[i]
        + share * (PivotedQr.dot(s.c()[i], states[k], 0) + PivotedQr.dot(s.d()[i], moves[k], 0));
  }

  /** Moves off the bounds, and counts the finite ones. */
  private int startInside(double product) {
    int count = 0;
    for (int j = 0; j < inputs; j++) {
      double low = problem.low[j];
      double high = problem.high[j];
      double margin = 0.1 * Math.min(high - low, problem.size(j, from.u));
      for (int k = 0; k < steps; k++) {
        double u = from.u[k][j];
        double inside = Math.max(low + margin, Math.min(high - margin, u));
        moves[k][j] = inside - u;
        for (int side = 0; side < 2; side++) {
          double slack = side == 0 ? inside - low : high - inside;
          boolean bound = slack > 0 && Double.isFinite(slack);
          slacks[side][k][j] = bound ? slack : 1;
          forces[side][k][j] = bound ? product / slack : 0;
          count += bound ? 1 : 0;
        }
      }
    }
    return count;
  }

  /** A Newton step towards slack × force = target, and the share of it that stays inside. */
  private double advance(double target) {
    for (int k = 0; k < steps; k++) {
      LinearStep s = from.stages[k];
      for (int i = 0; i < errors[k].length; i++) {
        errors[k][i] = error(k, i, 1);
      }
      addMultiple(-1, from.z[k + 1], set(gaps[k], s.end()));
      addProduct(s.b(), moves[k], addProduct(s.a(), states[k], gaps[k]));
      addMultiple(-1, states[k + 1], gaps[k]);
      for (int j = 0; j < inputs; j++) {
        boolean fixed = problem.low[j] == problem.high[j];
        weights[k][j] = fixed ? Double.POSITIVE_INFINITY : problem.effort + damping[k][j];
        slopes[k][j] = problem.effort * (from.u[k][j] + moves[k][j]) + damping[k][j] * moves[k][j];
        for (int side = 0; side < 2; side++) {
          if (forces[side][k][j] > 0) {
            weights[k][j] += forces[side][k][j] / slacks[side][k][j];
            slopes[k][j] += (2 * side - 1) * target / slacks[side][k][j];
          }
        }
      }
    }
    newton.solve(errors, gaps, weights, slopes);
    double worst = 0;
    for (int side = 0; side < 2; side++) {
      for (int k = 0; k < steps; k++) {
        for (int j = 0; j < inputs; j++) {
          double force = forces[side][k][j];
          if (force > 0) {
            double closing = (2 * side - 1) * newton.moves[k][j] / slacks[side][k][j];
            pushes[side][k][j] = target / slacks[side][k][j] - force * (1 - closing);
            worst = Math.max(worst, Math.max(closing, -pushes[side][k][j] / force));
          }
        }
      }
    }
    double share = Math.min(1, 0.995 / worst);
    for (int k = 0; k < steps; k++) {
      addMultiple(share, newton.moves[k], moves[k]);
      addMultiple(share, newton.states[k + 1], states[k + 1]);
      for (int side = 0; side < 2; side++) {
        addMultiple(share * (1 - 2 * side), newton.moves[k], slacks[side][k]);
        addMultiple(share, pushes[side][k], forces[side][k]);
      }
    }
    return share;
  }

  private double dualityGap() {
    double sum = 0;
    for (int side = 0; side < 2; side++) {
      for (int k = 0; k < steps; k++) {
        sum += PivotedQr.dot(slacks[side][k], forces[side][k], 0);
      }
    }
    return sum;
  }
}
