package org.fliess.simulation.internal.step;

import java.util.Arrays;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Variables;

/**
 * Steps that need no derivatives, on the equations as written, for a point at which there is no
 * series: sqrt(z) as z leaves 0. One Euler step, too short for its error to matter, usually gets
 * clear. If not, the steps grow, and are then those of Bogacki and Shampine with error control.
 */
public final class ExplicitStep {
  /** The first step, and the longest whose error does not matter, as shares of the run. */
  private static final double FIRST = 1e-18;

  private static final double HARMLESS = 1e-13;

  /** A step of so many units in the time's last place can be told from none. */
  private static final double TELLING_DIGITS = 1e4;

  /** Another method's step that is so much longer shows that the bad point is behind. */
  private static final double CLEAR = 1e3;

  /** The share of an Euler step at which the first rate is taken. */
  private static final double SOON = 1.0 / 1024;

  /** A rate is singular if it is 1/t to within this factor, or falls so much within the step. */
  private static final double LIKE_A_POLE = 0.2;

  private static final double COLLAPSE = 1e-3;

  /** Holds the values at the last point that was tried. */
  public final ProgramArray equations;

  private final State state;
  private final Step step;
  private final int n;
  private final double[][] k;
  private final double[] trial;
  private final double[] errors;
  private double[] rows = {};
  private double length;

  /** A rate that jumps can look singular, but it moves a state by less than this. */
  private final double chatter;

  public ExplicitStep(FlatProgram asWritten, State state, Step step, Variables variables) {
    this.state = state;
    this.step = step;
    equations = new ProgramArray(asWritten, state, variables);
    chatter = asWritten.hasJumps() ? state.tolerance() / 1000 : 0;
    n = state.ownStates();
    k = new double[4][n];
    trial = new double[n];
    errors = new double[n];
  }

  /** Takes note of a step by another method. */
  public void passed(double otherLength) {
    length = otherLength > CLEAR * length ? 0 : length;
  }

  /** Whether the last step was so short that derivatives of the states may stand still over it. */
  public boolean isHarmless() {
    return step.unit() <= harmless();
  }

  /** Makes a step in the layout of a program. False if the equations have no solution from here. */
  public boolean take(FlatProgram layout, double remaining) {
    rows = rows.length < layout.row(state.size()) ? new double[layout.row(state.size())] : rows;
    for (int i = 0; i < state.size(); i++) {
      Arrays.fill(rows, layout.row(i), layout.row(i) + 4, 0);
      rows[layout.row(i)] = state.z(i);
    }
    length = Math.max(4 * length, FIRST * state.horizon());
    for (; length > harmless(); length /= 3) {
      if (controlled(layout, Math.min(length, remaining))) {
        step.evaluate(layout, 1, step.end);
        return true;
      }
    }
    while (!euler(layout, Math.min(length, remaining))) {
      if (length >= harmless()) {
        return false;
      }
      length = Math.min(StepSize.GROWTH * length, harmless());
    }
    step.evaluate(layout, 1, step.end);
    return true;
  }

  private double harmless() {
    return Math.max(HARMLESS * state.horizon(), TELLING_DIGITS * Math.ulp(state.time()));
  }

  /** The rates are taken at the end of the step, so that they need no value at its start. */
  private boolean euler(FlatProgram layout, double h) {

    if (!(rates(0, k[0], SOON * h, k[0]) && rates(0, k[0], h, k[1]) && rates(h, k[1], h, k[2]))) {
      return false;
    }
    for (int i = 0; i < n; i++) {
      double rate = Math.abs(k[1][i]);
      // A rate such as 1/t has no integral, and one such as 1/z would throw the state anywhere.
      boolean singular =
          SOON * Math.abs(k[0][i]) > LIKE_A_POLE * rate || Math.abs(k[2][i]) < COLLAPSE * rate;
      if (singular
          && h * Math.max(rate, SOON * Math.abs(k[0][i])) > state.uncertainty(i, true) + chatter) {
        return false;
      }
      rows[layout.row(i) + 1] = h * k[1][i];
    }
    step.set(Step.Kind.EXPLICIT, rows, 1, 0, h, 1);
    return true;
  }

  private boolean controlled(FlatProgram layout, double h) {
    if (!(rates(0, k[0], 0, k[0])
        && rates(h / 2, k[0], h / 2, k[1])
        && rates(0.75 * h, k[1], 0.75 * h, k[2]))) {
      return false;
    }
    double[] mean = k[1];
    double[] difference = k[2];
    for (int i = 0; i < n; i++) {
      double lower = k[1][i] / 12 + k[2][i] / 9 - 5 * k[0][i] / 72;
      mean[i] = (2 * k[0][i] + 3 * k[1][i] + 4 * k[2][i]) / 9;
      difference[i] = lower;
    }
    if (!rates(h, mean, h, k[3])) {
      return false;
    }
    for (int i = 0; i < n; i++) {
      double size = Math.max(state.floor(i), state.peak(i) + Math.abs(h * mean[i]));
      if (h * Math.abs(difference[i] - k[3][i] / 8) > state.tolerance() * size) {
        return false;
      }
    }
    for (int i = 0; i < n; i++) {
      int row = layout.row(i);
      rows[row + 1] = h * k[0][i];
      rows[row + 2] = h * (3 * mean[i] - 2 * k[0][i] - k[3][i]);
      rows[row + 3] = h * (k[0][i] + k[3][i] - 2 * mean[i]);
    }
    step.set(Step.Kind.EXPLICIT, rows, 3, 0, h, 1);
    return true;
  }

  /**
   * The rates at z + move·direction. A point that the move has put past an edge counts as on it.
   */
  private boolean rates(double move, double[] direction, double later, double[] into) {
    for (int i = 0; i < n; i++) {
      double change = move == 0 ? 0 : move * direction[i];
      trial[i] = state.z(i) + change;
      errors[i] = state.uncertainty(i, true) + Math.abs(change);
    }
    equations.load(trial, later);
    equations.evaluateErrors(errors);
    boolean finite = true;
    for (int i = 0; i < n; i++) {
      into[i] = equations.result(i);
      finite &= Double.isFinite(into[i]) && Double.isFinite(trial[i]);
    }
    return finite;
  }
}
