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

  /** By how much the last round shrank the correction. */
  double contraction;

  private final Tableau tableau = Tableau.INSTANCE;
  private final State state;
  private final Jacobian jacobian;
  private final double tolerance;
  private final double[][] residuals;
  private final double[][] corrections;
  private final double[] real;
  private final double[] imaginary;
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
    real = new double[size];
    imaginary = new double[size];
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
    System.arraycopy(rateNoise, 0, real, 0, real.length);
    jacobian.filter(real);
    for (int i = 0; i < noise.length; i++) {
      double seen = 0;
      for (double[] correction : corrections) {
        seen = Math.max(seen, Math.abs(correction[i]));
      }
      noise[i] += Math.min(8 * seen, Math.min(4 * Math.abs(real[i]), MOST_NOISE * state.peak(i)));
    }
  }

  private double correctionSize() {
    double size = 0;
    for (int i = 0; i < allowed.length; i++) {
      double own = Math.max(Math.abs(state.z(i)), Math.abs(state.z(i) + stages[STAGES - 1][i]));
      allowed[i] = tolerance * Math.max(own, state.floor(i)) + noise[i];
      for (double[] correction : corrections) {
        size = Math.max(size, Math.abs(correction[i]) / allowed[i]);
      }
    }
    return size;
  }

  /** Evaluates the rates at one stage. */
  void evaluate(ProgramArray rates, int stage, double h) {
    for (int i = 0; i < point.length; i++) {
      point[i] = state.z(i) + stages[stage][i];
    }
    rates.at(point, tableau.nodes[stage] * h);
  }

  private void correct(ProgramArray rates, double h) {
    for (int s = 0; s < STAGES; s++) {
      evaluate(rates, s, h);
      double[] weights = tableau.derivative[s];
      for (int i = 0; i < point.length; i++) {
        double slope = 0;
        for (int j = 0; j < STAGES; j++) {
          slope += weights[j] * stages[j][i];
        }
        residuals[s][i] = rates.result(i) - slope / h;
        corrections[s][i] = 0;
      }
    }
    for (int m = 0; m < tableau.modes.size(); m++) {
      Tableau.Mode mode = tableau.modes.get(m);
      for (int i = 0; i < point.length; i++) {
        real[i] = 0;
        imaginary[i] = 0;
        for (int s = 0; s < STAGES; s++) {
          real[i] += mode.leftReal()[s] * residuals[s][i];
          imaginary[i] += mode.leftImaginary()[s] * residuals[s][i];
        }
      }
      jacobian.solve(m, real, imaginary);
      for (int s = 0; s < STAGES; s++) {
        for (int i = 0; i < point.length; i++) {
          double change = mode.rightReal()[s] * real[i] - mode.rightImaginary()[s] * imaginary[i];
          corrections[s][i] += change;
          stages[s][i] += change;
        }
      }
    }
  }
}
