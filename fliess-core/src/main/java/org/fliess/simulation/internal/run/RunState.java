package org.fliess.simulation.internal.run;

import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.program.Rounding;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.step.Channels;
import org.fliess.simulation.internal.step.Drive;
import org.fliess.simulation.internal.step.State;

/** The one changeable {@link State} of a run. Only its {@link Integrator} holds it as this type. */
final class RunState implements State {
  /** A derivative need only be right to this share of the greatest that it has been. */
  private static final double TANGENT_SHARE = 0.1;

  /**
   * A state's last step and the rounding of its sum leave about so many units in the last place.
   */
  private static final double ROUNDINGS = 4;

  /** The errors of the steps add up to about so many times the tolerance. */
  private static final double ACCUMULATION = 10;

  /** A state that has been large keeps the errors of when it was this share of its peak. */
  private static final double REMEMBERED_SHARE = 1e-5;

  /** The horizon is at most so many times the time so far, or so many units of time. */
  private static final double FARTHEST = 1e3;

  private final double origin;
  private final int ownStates;
  private final double tolerance;
  private final double[] z;
  private final double[] peaks;

  /** The size of each state before the last step, which decides how it was rounded. */
  private final double[] before;

  /** What stands for a state that has decayed beyond what doubles can follow. */
  private final double underflow;

  /** The time is the sum of these, so that a step may be far shorter than its last digit. */
  private double time;

  private double timeLow;
  private double span;
  private double negligible = SMALLEST;
  private boolean ordinary = true;
  private boolean stalling;
  private double[] least = {};
  private Drive drive;
  private final Channels delayed;

  /**
   * A state that underflows becomes zero, unless this is the shadow of another run. The shadow
   * keeps it just below the tolerance, so that the two part if it should ever grow again.
   */
  RunState(Problem problem, Integrator.Start start, boolean shadow) {
    origin = start.time();
    ownStates = problem.states;
    tolerance = start.tolerance();
    drive = start.drive();
    delayed = new Channels(problem.setup.delayedChannels(), Setup.FITTED_DEGREE);
    time = origin;
    z = start.states().clone();
    peaks = new double[z.length];
    before = new double[z.length];
    underflow = shadow ? SMALLEST * tolerance / 100 : 0;
    advance(0, z);
  }

  /** Goes on under these inputs, at least as far as this time. */
  void resume(Drive inputs, double end) {
    drive = inputs;
    span = Math.max(span, end - origin);
  }

  /** Takes a step of this length to these states. */
  void advance(double length, double[] end) {
    double change = timeLow + length;
    double later = time + change;
    timeLow = change - (later - time);
    time = later;
    ordinary = true;
    for (int i = 0; i < z.length; i++) {
      before[i] = z[i];
      set(i, end[i]);
      double size = Math.abs(end[i]);
      if (size < negligible && size > 0) {
        ordinary = false;
        boolean lost = size < SMALLEST * tolerance && size < Math.abs(before[i]);
        z[i] = lost ? Math.copySign(underflow, end[i]) + 0.0 : end[i];
      }
    }
  }

  /** Drops the rounding of the time, after a step that was meant to end at this one. */
  void arrive(double exactly) {
    time = exactly;
    timeLow = 0;
  }

  void set(int i, double value) {
    z[i] = value;
    double size = Math.abs(value);
    if (size > peaks[i]) {
      peaks[i] = size;
      negligible = i < ownStates && NEGLIGIBLE * size > negligible ? NEGLIGIBLE * size : negligible;
    }
  }

  void setLeast(double[] sizes) {
    least = sizes;
  }

  void setStalling(boolean stalling) {
    this.stalling = stalling;
  }

  /** Whether each state is zero or above its floor, so that the floors play no part in a step. */
  boolean isOrdinary() {
    return ordinary && !stalling;
  }

  @Override
  public double time() {
    return time;
  }

  @Override
  public double after(double later) {
    return later == 0 ? time : time + (timeLow + later);
  }

  @Override
  public double remaining(double until) {
    return (until - time) - timeLow;
  }

  @Override
  public double elapsed() {
    return time - origin;
  }

  @Override
  public double span() {
    return span;
  }

  @Override
  public double horizon() {
    return Math.min(span, FARTHEST * Math.max(1, elapsed()));
  }

  @Override
  public int size() {
    return z.length;
  }

  @Override
  public int ownStates() {
    return ownStates;
  }

  @Override
  public double z(int i) {
    return z[i];
  }

  @Override
  public double tolerance() {
    return tolerance;
  }

  @Override
  public double peak(int i) {
    return peaks[i];
  }

  /** A state that has once mattered is followed to its own size, however far it decays. */
  @Override
  public double floor(int i) {
    if (i < least.length) {
      return least[i];
    } else if (i >= ownStates) {
      return Math.max(negligible, TANGENT_SHARE * peaks[i]);
    }
    double size = Math.abs(z[i]);
    return size >= negligible || size == 0 || peaks[i] <= negligible
        ? negligible
        : Math.max(SMALLEST, size);
  }

  @Override
  public double uncertainty(int i, boolean loosely) {
    double rounding = ROUNDINGS * Rounding.UNIT * Math.max(Math.abs(z[i]), Math.abs(before[i]));
    return loosely
        ? rounding
            + ACCUMULATION * tolerance * Math.max(Math.abs(z[i]), REMEMBERED_SHARE * peaks[i])
        : rounding;
  }

  @Override
  public Drive drive() {
    return drive;
  }

  @Override
  public Channels delayed() {
    return delayed;
  }

  @Override
  public double origin() {
    return origin;
  }

  @Override
  public boolean isStalling() {
    return stalling;
  }
}
