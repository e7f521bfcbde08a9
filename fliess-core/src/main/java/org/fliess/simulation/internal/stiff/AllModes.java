package org.fliess.simulation.internal.stiff;

import java.util.Arrays;
import java.util.List;
import org.fliess.internal.numeric.Eigenvalues;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;
import org.hipparchus.complex.Complex;

/** The growing modes of a small model, from all the eigenvalues of its Jacobian. */
final class AllModes implements GrowingModes {
  /** The eigenvalues are found once in so many steps, and whenever the steps have grown much. */
  private static final int STEPS_BETWEEN_LOOKS = 8;

  private final State state;
  private final Jacobian jacobian;

  /**
   * The Jacobian of the last look, its eigenvalues from the right, and its time since the start.
   */
  private final double[][] seen;

  private List<Complex> values = List.of();
  private double seenAt;

  /** The longest step that those allow, and when they must be found again. */
  private double longest = Double.POSITIVE_INFINITY;

  private double nextLook;
  private int steps;

  AllModes(State state, Jacobian jacobian) {
    this.state = state;
    this.jacobian = jacobian;
    seen = new double[state.ownStates()][state.ownStates()];
  }

  @Override
  public void forget() {
    nextLook = 0;
    seenAt = Double.NaN;
  }

  @Override
  public double mostGrowth() {
    return values.isEmpty() ? 0 : values.get(0).getReal();
  }

  /** The limit at its start has seen to that. */
  @Override
  public boolean allow(ProgramArray probe, double[] end, double h) {
    return true;
  }

  @Override
  public double longestStep(double wanted) {
    if (++steps >= STEPS_BETWEEN_LOOKS || state.elapsed() + wanted > nextLook) {
      steps = 0;
      look(wanted);
    }
    return longest;
  }

  private void look(double wanted) {
    double now = state.elapsed();
    double passed = now - seenAt;
    seenAt = now;
    nextLook = now + (passed > 0 ? 2 * passed : wanted);
    List<Complex> before = values;
    if (!Arrays.deepEquals(seen, jacobian.columns)) {
      for (int j = 0; j < seen.length; j++) {
        System.arraycopy(jacobian.columns[j], 0, seen[j], 0, seen.length);
      }
      values = Eigenvalues.of(seen);
    }
    longest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < values.size(); k++) {
      Complex value = values.get(k);
      double real = value.getReal();
      double noise = ROUNDING * jacobian.radius;
      double change =
          passed > 0 && before.size() == values.size()
              ? Math.abs(real - before.get(k).getReal())
              : 0;
      if (real > noise && real * state.span() > NO_GROWTH) {
        longest = Math.min(longest, RESOLVED / value.norm());
      } else if (change > noise) {
        // No step may pass far beyond the time at which, at its present pace, the mode could grow.
        double pace = change / passed;
        double safe =
            Math.max(Math.max(-real / pace, 1 / Math.sqrt(pace)), RESOLVED / value.norm());
        longest = Math.min(longest, safe);
        nextLook = Math.min(nextLook, now + safe);
      }
    }
  }
}
