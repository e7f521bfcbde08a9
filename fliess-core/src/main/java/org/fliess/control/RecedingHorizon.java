package org.fliess.control;

import org.fliess.InputException;
import org.fliess.control.internal.track.Replanning;

/**
 * A model predictive controller. For each measured state it solves a {@link TrackingProblem} over
 * the horizon, starting from its last plan, and gives the first input. For one thread.
 *
 * <p>If the goals and limits cannot all be met, the move is the one that misses them least, and
 * {@link #violation} says so.
 */
public final class RecedingHorizon {
  private final Replanning plans;

  private RecedingHorizon(Replanning plans) {
    this.plans = plans;
  }

  /** Its steps are as long as the problem's. If that has no horizon, a plan has all its steps. */
  public static RecedingHorizon of(TrackingProblem problem) {
    return new RecedingHorizon(new Replanning(problem.task));
  }

  /**
   * The inputs to hold for one step from this time on.
   *
   * @param state a value for each of the model's states, in order
   * @throws InputException if the model does not last over the horizon under any input tried
   */
  public double[] move(double time, double[] state) {
    return plans.move(time, state, null);
  }

  /** The same with a constant for each output in place of its target, for this move alone. */
  public double[] move(double time, double[] state, double[] setPoint) {
    return plans.move(time, state, setPoint);
  }

  /** Whether the search for the last plan ended at a minimum. */
  public boolean converged() {
    return plans.converged();
  }

  /** The most by which the last plan misses a goal or a limit, in its own units; 0 if by none. */
  public double violation() {
    return plans.violation();
  }
}
