package org.fliess.simulation.internal.stiff;

import java.util.Arrays;
import java.util.List;
import org.fliess.internal.numeric.Eigenvalues;
import org.fliess.simulation.internal.step.State;
import org.hipparchus.complex.Complex;

/**
 * Keeps implicit steps short enough to resolve any mode that grows. A long step damps every fast
 * mode, stable or not, and its error estimate sees nothing of one that is still tiny. So a run
 * would stay on a branch that has become unstable.
 */
final class GrowingModes {
  /** A mode is resolved by a step of this length times its time constant, or less. */
  private static final double RESOLVED = 1.5;

  /** A real part below this share of the greatest eigenvalue may be rounding. */
  private static final double ROUNDING = 1e-13;

  /** A mode that grows by less than e to this power in the whole run is left alone. */
  private static final double NO_GROWTH = 0.1;

  /** The eigenvalues are found once in so many steps, and whenever the steps have grown much. */
  private static final int STEPS_BETWEEN_LOOKS = 8;

  /**
   * They cost about one step for every so many states, so a large model is looked at less often.
   */
  private static final int STATES_PER_STEP = 4;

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

  GrowingModes(State state, Jacobian jacobian) {
    this.state = state;
    this.jacobian = jacobian;
    seen = new double[state.ownStates()][state.ownStates()];
  }

  /** Other equations hold, or other steps have been taken. */
  void forget() {
    nextLook = 0;
    seenAt = Double.NaN;
  }

  /**
   * At the start of a step that is meant to have this length.
   *
   * @param fresh whether the Jacobian is that of this point
   */
  double longestStep(double wanted, boolean fresh) {
    int n = seen.length;
    boolean due = ++steps >= STEPS_BETWEEN_LOOKS || state.elapsed() + wanted > nextLook;
    if (fresh
        && due
        && (n <= STEPS_BETWEEN_LOOKS * STATES_PER_STEP || steps * STATES_PER_STEP >= n)) {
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
      values =
          seen.length > STEPS_BETWEEN_LOOKS * STATES_PER_STEP && isDominant()
              ? List.of()
              : Eigenvalues.of(seen);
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

  /** Whether Gershgorin's circles, by rows or by columns, all lie to the left. */
  private boolean isDominant() {
    boolean byRows = true;
    boolean byColumns = true;
    for (int i = 0; i < seen.length; i++) {
      double row = 0;
      double column = 0;
      for (int j = 0; j < seen.length; j++) {
        row += i == j ? seen[i][i] : Math.abs(seen[j][i]);
        column += i == j ? seen[i][i] : Math.abs(seen[i][j]);
      }
      byRows &= row <= ROUNDING * jacobian.radius;
      byColumns &= column <= ROUNDING * jacobian.radius;
    }
    return byRows || byColumns;
  }
}
