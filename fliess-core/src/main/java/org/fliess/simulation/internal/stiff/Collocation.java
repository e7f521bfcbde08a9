package org.fliess.simulation.internal.stiff;

import static org.fliess.simulation.internal.stiff.Tableau.STAGES;

import java.util.Arrays;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;

/** Solves the equations of one Radau step, by Newton's method with a fixed Jacobian. */
final class Collocation {
  private static final int MOST_ROUNDS = 10;

  /** The iteration may leave this share of the tolerance. */
  private static final double LEFT = 0.03;

  /** A correction of this share of that ends it at once. */
  private static final double TINY = 1e-4;

  /** It has stopped converging if a round leaves this share of the correction. */
  private static final double STUCK = 0.5;

  /** The most that rounding may be taken to move a state, over its peak. */
  private static final double MOST_NOISE = 1e-6;

  /**
   * By stage and state, the states less those at the start. It holds the first guess beforehand.
   */
  final double[][] stages;

  /** The error that is allowed in each state. */
  final double[] allowed;

  /** The least size against which each error is measured, besides the floors of the run. */
  final double[] floors;

  /** By how much the last round shrank the correction. */
  double contraction;

  private final Tableau tableau = Tableau.INSTANCE;
  private final State state;
  private final Jacobian jacobian;
  private final double tolerance;
  private final double[][] residuals;
  private final double[][] corrections;

  /** By mode of the method and state. */
  private final double[][] real;

  private final double[][] imaginary;
  private final double[] point;

  /** The rounding error of each rate, and what that leaves in each state. */
  private final double[] rateNoise;

  private final double[] noise;

  Collocation(State state, Jacobian jacobian, double tolerance) {
    this.state = state;
    this.jacobian = jacobian;
    this.tolerance = tolerance;
    int size = state.size();
    stages = new double[STAGES][size];
    residuals = new double[STAGES][size];
    corrections = new double[STAGES][size];
    allowed = new double[size];
    real = new double[tableau.modes.size()][size];
    imaginary = new double[tableau.modes.size()][size];
    floors = new double[size];
    point = new double[size];
    rateNoise = new double[size];
    noise = new double[size];
  }

  /** Takes the bounds on rounding at the start of a step, by slot. */
  void setErrors(FlatProgram program, double[] errors) {
    for (int i = 0; i < rateNoise.length; i++) {
      rateNoise[i] = errors[program.results[i]];
    }
  }

  /** Tells whether the rates are mere rounding at each stage if the states stay as they are. */
  boolean staysAtRest(ProgramArray rates, double h) {
    state.copyTo(point);
    for (double node : tableau.nodes) {
      rates.at(point, node * h);
      if (!isAtRest(rates)) {
        return false;
      }
    }
    for (double[] stage : stages) {
      Arrays.fill(stage, 0);
    }
    return true;
  }

  boolean isAtRest(ProgramArray rates) {
    for (int i = 0; i < rateNoise.length; i++) {
      if (!(Math.abs(rates.result(i)) <= rateNoise[i] + State.SMALLEST * jacobian.radius)) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether the iteration converged. */
  boolean solve(ProgramArray rates, double h) {
    for (int i = 0; i < noise.length; i++) {
      noise[i] = rateNoise[i] / (jacobian.diagonal(i) + 4 / h);
    }
    boolean widened = false;
    double previous = 0;
    contraction = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      correct(rates, h);
      double size = correctionSize();
      contraction = round == 0 ? 0 : size / previous;
      if (size < TINY * LEFT
          || (round > 0 && contraction < 1 && size * contraction < LEFT * (1 - contraction))) {
        return true;
      } else if (!Double.isFinite(size)) {
        return false;
      } else if (round > 1 && contraction > STUCK) {
        if (!widened) {
          widened = true;
          widenNoise();
        }
        // What is left is rounding, or else the iteration has failed.
        return correctionSize() < 1;
      }
      previous = size;
    }
    return false;
  }

  /** In a fast equilibrium, rounding in the rates also moves the sum that should be conserved. */
  private void widenNoise() {
    double[] left = real[0];
    System.arraycopy(rateNoise, 0, left, 0, left.length);
    jacobian.filter(left);
    for (int i = 0; i < noise.length; i++) {
      double seen = 0;
      for (double[] correction : corrections) {
        seen = Math.max(seen, Math.abs(correction[i]));
      }
      noise[i] += Math.min(8 * seen, Math.min(4 * Math.abs(left[i]), MOST_NOISE * state.peak(i)));
    }
  }

  private double correctionSize() {
    double size = 0;
    for (int i = 0; i < allowed.length; i++) {
      double start = Math.abs(state.z(i));
      double end = Math.abs(state.z(i) + stages[STAGES - 1][i]);
      double own = (start > end ? start : end) + floors[i];
      double floor = state.floor(i);
      allowed[i] = tolerance * (own < floor ? floor : own) + noise[i];
    }
    for (double[] correction : corrections) {
      size = Math.max(size, greatestShare(correction));
    }
    return size;
  }

  /** The greatest of some errors over what is allowed; NaN if one is. */
  double greatestShare(double[] errors) {
    double share = 0;
    for (int i = 0; i < errors.length; i++) {
      if (!(Math.abs(errors[i]) <= share * allowed[i])) {
        share = Math.max(share, Math.abs(errors[i]) / allowed[i]);
      }
    }
    return share;
  }

  /** Evaluates the rates at one stage. */
  void evaluate(ProgramArray rates, int stage, double h) {
    for (int i = 0; i < point.length; i++) {
      point[i] = state.z(i) + stages[stage][i];
    }
    rates.at(point, tableau.nodes[stage] * h);
  }

  /** Puts the rates at each stage into the residuals. */
  private void evaluateAll(ProgramArray rates, double h) {

    for (int s = 0; s < STAGES; s++) {
      evaluate(rates, s, h);
      for (int i = 0; i < point.length; i++) {
        residuals[s][i] = rates.result(i);
      }
    }
  }

  private void correct(ProgramArray rates, double h) {
    evaluateAll(rates, h);
    for (int s = 0; s < STAGES; s++) {
      combine(tableau.derivative[s], stages, point);
      double[] residual = residuals[s];
      for (int i = 0; i < point.length; i++) {
        residual[i] -= point[i] / h;
      }
    }
    for (int m = 0; m < real.length; m++) {
      Tableau.Mode mode = tableau.modes.get(m);
      combine(mode.leftReal(), residuals, real[m]);
      if (m > 0) {
        combine(mode.leftImaginary(), residuals, imaginary[m]);
      }
    }
    jacobian.solve(real, imaginary);
    for (int s = 0; s < STAGES; s++) {
      apply(s);
    }
  }

  /** A sum over the five stages, written out so that each array is passed once. */
  private static void combine(double[] weights, double[][] rows, double[] into) {
    double a = weights[0];
    double b = weights[1];
    double c = weights[2];
    double d = weights[3];
    double e = weights[4];
    double[] v = rows[0];
    double[] w = rows[1];
    double[] x = rows[2];
    double[] y = rows[3];
    double[] z = rows[4];
    for (int i = 0; i < into.length; i++) {
      into[i] = a * v[i] + b * w[i] + c * x[i] + d * y[i] + e * z[i];
    }
  }

  /** Corrects one stage by the solutions for the real mode and the two complex ones. */
  private void apply(int s) {
    double a = tableau.modes.get(0).rightReal()[s];
    double b = tableau.modes.get(1).rightReal()[s];
    double c = tableau.modes.get(1).rightImaginary()[s];
    double d = tableau.modes.get(2).rightReal()[s];
    double e = tableau.modes.get(2).rightImaginary()[s];
    double[] v = real[0];
    double[] w = real[1];
    double[] x = imaginary[1];
    double[] y = real[2];
    double[] z = imaginary[2];
    double[] stage = stages[s];
    double[] correction = corrections[s];
    for (int i = 0; i < stage.length; i++) {
      double first = a * v[i];
      double second = b * w[i] - c * x[i];
      double third = d * y[i] - e * z[i];
      correction[i] = first + second + third;
      stage[i] = stage[i] + first + second + third;
    }
  }
}
