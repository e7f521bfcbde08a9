package org.fliess.control.internal.track;

import static org.fliess.control.internal.track.Matrices.addMultiple;
import static org.fliess.control.internal.track.Matrices.addProduct;
import static org.fliess.control.internal.track.Matrices.squares;

import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.internal.Cancellation;

/**
 * Improves one guess by damped Gauss–Newton steps. Each trial is simulated under the step's own
 * feedback, so an unstable plant stays near the step, and it closes the gaps between the stages by
 * the share of the step that it takes.
 */
final class GaussNewton {
  /** The search ends when a step would gain less than this share of the cost. */
  private static final double CONVERGED = 1e-10;

  /** If no trial gains, a predicted gain below this share is put down to simulation errors. */
  private static final double NOISE = 1e-6;

  private static final double LEAST_DAMPING = 1e-10;
  private static final double MOST_DAMPING = 1e8;
  private static final int HALVINGS = 8;

  Iterate path;
  boolean converged;
  boolean stalled;

  /** The share of the cost that the last step gained, or was predicted to. */
  double lastGain = 1;

  private final TrackingProblem problem;
  private double damping = LEAST_DAMPING;

  /**
   * Further damping, by stage and input. An input whose best value is at a kink, such as the edge
   * of a saturation, is held there by it, and so does not spoil the step of the others.
   */
  private final double[][] kinks;

  /** The cost below which the errors are those of the simulation. */
  private final double floor;

  GaussNewton(TrackingProblem problem, Iterate start, double floor) {
    this.problem = problem;
    this.floor = floor;
    path = start;
    kinks = new double[problem.steps()][problem.low.length];
  }

  void iterate() {
    BoundedStep step = new BoundedStep(problem, path, weights());
    double gain = path.cost - step.predictedCost(1);
    // Damping shortens the step, and so hides a part of what there is to gain.
    lastGain = Math.abs(gain) * Math.max(1, damping) / (path.cost + floor / CONVERGED);
    converged = path.joined && lastGain <= CONVERGED;
    double share = 1;
    boolean crossed = false;
    for (int halving = 0; halving <= (converged ? 0 : HALVINGS); halving++) {
      double predicted = step.predictedCost(share);
      double change = Math.abs(predicted - path.cost);
      // Closing gaps may raise the cost, but not by much more than was predicted.
      double limit =
          path.joined
              ? path.cost - 0.1 * change
              : predicted + 0.5 * Math.max(change, 0.2 * predicted) + floor;
      Iterate trial = new Iterate(problem.steps(), problem.start);
      boolean taken = Double.isFinite(limit) && simulate(step, share, limit, trial);
      if (problem.switches && halving == 0) {
        crossed = noteKinks(trial, taken);
      }
      if (taken) {
        boolean good = halving == 0 && trial.cost - predicted <= 0.5 * change;
        if (good || !crossed) {
          damping = good ? Math.max(LEAST_DAMPING, damping / 5) : raised(halving == 0 ? 1.5 : 4);
        }
        path = trial;
        return;
      }
      share /= 2;
    }
    converged = path.joined && lastGain <= NOISE;
    damping = raised(crossed ? 2 : 100);
    stalled = !converged && damping > MOST_DAMPING;
  }

  private double[][] weights() {
    double[][] weights = Matrices.copy(kinks);
    for (int j = 0; j < problem.low.length; j++) {
      double unit =
          Math.max(path.cost, floor) / problem.steps() / Math.pow(problem.size(j, path.u), 2);
      for (double[] stage : weights) {
        stage[j] = (stage[j] + damping) * unit;
      }
    }
    return weights;
  }

  /** Damps each input whose effect changed abruptly in a trial that failed; tells if any did. */
  private boolean noteKinks(Iterate trial, boolean taken) {
    boolean any = false;
    for (int k = 0; k < kinks.length && trial.stages[k] != null; k++) {
      for (int j = 0; j < kinks[k].length; j++) {
        LinearStep before = path.stages[k];
        LinearStep after = trial.stages[k];
        if (differs(before.b(), after.b(), j) || differs(before.d(), after.d(), j)) {
          kinks[k][j] = Math.min(1e14, taken ? 2 * kinks[k][j] : Math.max(1, 10 * kinks[k][j]));
          any = true;
        } else if (taken) {
          kinks[k][j] /= 2;
        }
      }
    }
    return any;
  }

  private static boolean differs(double[][] before, double[][] after, int column) {
    return IntStream.range(0, before.length)
        .anyMatch(
            i ->
                Math.abs(before[i][column] - after[i][column])
                    > 0.1 * (Math.abs(before[i][column]) + Math.abs(after[i][column])));
  }

  private double raised(double factor) {
    return Math.max(1e-3, factor * damping);
  }

  /** Fills in a trial. False if the cost passes the limit, or the model fails on the way. */
  private boolean simulate(BoundedStep step, double share, double limit, Iterate next) {
    next.joined = path.joined || share == 1;
    for (int k = 0; k < problem.steps(); k++) {
      Cancellation.check();
      double[] off =
          addMultiple(-share, step.states[k], addMultiple(-1, path.z[k], next.z[k].clone()));
      double[] u =
          addProduct(step.gains[k], off, addMultiple(share, step.moves[k], path.u[k].clone()));
      if (!Double.isFinite(squares(u))) {
        return false;
      }
      try {
        problem.extend(next, k, problem.clamp(u));
      } catch (InputException | ArithmeticException failed) {
        return false;
      }
      if (!(next.cost <= limit)) {
        return false;
      }
      addMultiple(share - 1, path.gap(k), next.z[k + 1]);
    }
    return true;
  }
}
