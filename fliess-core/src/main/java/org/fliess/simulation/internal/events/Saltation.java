package org.fliess.simulation.internal.events;

import java.util.Arrays;
import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.Polynomials;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;

/**
 * The jump in the derivatives of the states at an event. If a change of a param delays the event by
 * δt = −δg/g', where g is the guard, then the old rates act that much longer in place of the new.
 */
public final class Saltation {
  private final State state;
  private final double[] delays;
  private final double[] oldRates;
  private boolean pending;

  public Saltation(State state, int directions) {
    this.state = state;
    delays = new double[directions];
    oldRates = new double[state.ownStates()];
  }

  /** Takes note of the event that ends a step, once the run stands there. */
  public void note(PieceArrays space, Guard guard, Step step) {
    if (delays.length == 0 || pending || !guard.rule().crosses()) {
      return;
    }
    double rate =
        Polynomials.slope(step.rows(), guard.slot(), step.degree(guard.degree()), step.length())
            / step.unit();
    if (guard.sign() * rate < 0) {
      space.probe.atStart();
      Arrays.setAll(delays, d -> -space.probe.w[guard.slopeSlots()[d]] / rate);
      Arrays.setAll(oldRates, space.probe::result);
      pending = Arrays.stream(delays).allMatch(Double::isFinite);
    }
  }

  /**
   * By direction, how much later the present instant comes; zero if it is fixed. The array itself.
   */
  public double[] timing() {
    if (!pending) {
      Arrays.fill(delays, 0);
    }
    return delays;
  }

  /**
   * Takes note of a tick at the run's point that comes so much later, unless an event is there too.
   */
  public void noteTick(PieceArrays space, double[] timing) {
    if (!pending && !isZero(timing)) {
      System.arraycopy(timing, 0, delays, 0, delays.length);
      space.probe.atStart();
      Arrays.setAll(oldRates, space.probe::result);
      pending = true;
    }
  }

  /**
   * Before an update: lets the old rates act on the derivatives among these states, up to its time.
   */
  public void reachUpdate(double[] states) {
    for (int i = 0; pending && i < oldRates.length; i++) {
      for (int d = 0; d < delays.length; d++) {
        states[oldRates.length * (1 + d) + i] += oldRates[i] * delays[d];
      }
      oldRates[i] = 0;
    }
  }

  private static boolean isZero(double[] timing) {
    for (double delay : timing) {
      if (delay != 0) {
        return false;
      }
    }
    return true;
  }

  /** The states have been given new derivatives, which include any such jump. */
  public void forget() {
    pending = false;
  }

  /**
   * Once the new piece is settled and its values are known: tells whether anything jumps, and then
   * writes the states after the jump.
   */
  public boolean jump(PieceArrays space, double[] states) {
    if (!pending) {
      return false;
    }
    pending = false;
    state.copyTo(states);
    for (int d = 0; d < delays.length; d++) {
      for (int i = 0; i < oldRates.length; i++) {
        states[oldRates.length * (1 + d) + i] +=
            (oldRates[i] - space.start().result(i)) * delays[d];
      }
    }
    return true;
  }
}
