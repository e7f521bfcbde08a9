package org.fliess.simulation.internal.events;

import java.util.ArrayList;
import java.util.List;
import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.piece.Side;
import org.fliess.simulation.internal.piece.Surface;
import org.fliess.simulation.internal.step.Polynomials;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.jspecify.annotations.Nullable;

/**
 * Tells when the condition of an update turns from false to true. Each piece knows which conditions
 * hold in it, so that is a matter of following the sides of their switches.
 */
public final class Triggers {
  /** A guard that ends a step at this share of where it began may have arrived at its surface. */
  private static final double NEARLY_THERE = 1e-9;

  /** After an update, a motion this much slower than before it is rounding, and no rebound. */
  private static final double NO_REBOUND = 1e-9;

  private final State state;
  private final CurrentPiece current;
  private final Bands bands;
  private final boolean[] truth;
  private final boolean[] turned;
  private boolean any;
  private boolean started;

  /** The values of the guards before a jump. */
  private double[] before = {};

  /** The surface at which the last step ended, and the speed with which it was reached. */
  private @Nullable Surface reached;

  private double speed;

  /** The surfaces that it has reached, and of which only the motion can tell the next side. */
  private final List<Surface> undecided = new ArrayList<>();

  Triggers(State state, CurrentPiece current, Bands bands) {
    this.state = state;
    this.current = current;
    this.bands = bands;
    truth = new boolean[current.problem().loop.updates.size()];
    turned = new boolean[truth.length];
  }

  /** Reads the conditions in the present piece. One that is true at the start has not turned. */
  public void observe() {
    boolean[] now = current.space().piece.truth;
    for (int u = 0; u < truth.length; u++) {
      turned[u] |= started && now[u] && !truth[u];
      any |= turned[u];
      truth[u] = now[u];
    }
    started = true;
  }

  public boolean haveTurned() {
    return any;
  }

  /** Whether an update is due. After this it is not. */
  public boolean take(int update) {
    boolean due = turned[update];
    turned[update] = false;
    any = false;
    return due;
  }

  /**
   * After a step, reads the conditions on the very surfaces that it has reached, where t == 5
   * holds. A step that has reached one without passing it gets that as its event.
   */
  public void arrive(Step step) {
    Mode mode = current.mode();
    Mode on = mode;
    Guard event = step.event();
    reached = null;
    for (Guard guard : current.guards()) {
      boolean isEvent = event != null && event.index() == guard.index();
      if (guard.isTested()
          && guard.rule() == Guard.Rule.JUMP
          && (isEvent || hasArrived(guard, step))) {
        on = on.with(guard.surface(), Side.ON);
        Mark mark = current.mark(guard);
        mark.slack =
            Math.max(
                mark.slack,
                2
                    * Math.abs(
                        guard.sign() * step.value(guard.slot(), guard.degree(), step.length())));
        if (guard.maySlide() || !(step.event() == null || isEvent)) {
          undecided.add(guard.surface());
        }
        if (step.event() == null || isEvent) {
          step.endAt(guard, step.length());
          reached = guard.surface();
          speed =
              Math.abs(
                  Polynomials.slope(
                          step.rows(), guard.slot(), step.degree(guard.degree()), step.length())
                      / step.unit());
        }
      }
    }
    if (!on.equals(mode)) {
      current.enter(on);
      observe();
      current.enter(mode);
    }
  }

  /** Once the step's event has been followed, reads the conditions beyond it. */
  public void cross() {
    Mode mode = current.mode();
    for (Surface surface : undecided) {
      mode = surface.kind() == Surface.Kind.SIGN ? mode.with(surface, Side.ON) : mode;
    }
    undecided.clear();
    current.enter(mode);
    observe();
  }

  /** With the values at the run's point, before its states jump. */
  public void beforeJump() {
    Guard[] guards = current.guards();
    before = before.length < guards.length ? new double[guards.length] : before;
    for (Guard guard : guards) {
      before[guard.index()] = guard.value(current.space().start().w);
    }
  }

  /**
   * With the values after it: a function that has jumped to exactly zero stands on its surface.
   * Tells whether that has changed the piece.
   */
  public boolean afterJump() {
    Mode on = null;
    for (Guard guard : current.guards()) {
      double value = guard.value(current.space().start().w);
      if (guard.rule().crosses() && value != before[guard.index()]) {
        current.mark(guard).slack = 0;
        reached = reached != null && reached.key() == guard.surface().key() ? null : reached;
        if (value == 0
            && guard.rule() == Guard.Rule.JUMP
            && guard.surface().kind() == Surface.Kind.SIGN) {
          on = (on == null ? current.mode() : on).with(guard.surface(), Side.ON);
        }
      }
    }
    if (on != null) {
      current.enter(on);
    }
    return on != null;
  }

  /**
   * Whether the first step after an update heads back across the surface that set it off, but by
   * less than rounding. A ball's last bounces do, and it would then fall through the floor.
   */
  public boolean hasLostRebound(Step step) {
    Surface surface = reached;
    reached = null;
    for (Guard guard : current.guards()) {
      if (surface != null
          && guard.surface().key() == surface.key()
          && guard.rule() == Guard.Rule.JUMP
          && step.degree(guard.degree()) > 0) {
        return guard.sign() * step.rows()[guard.slot() + 1] / step.unit() < -NO_REBOUND * speed;
      }
    }
    return false;
  }

  private boolean hasArrived(Guard guard, Step step) {
    double start = guard.value(step.rows());
    double end = guard.sign() * step.value(guard.slot(), guard.degree(), step.length());
    double slope =
        guard.sign()
            * Polynomials.slope(
                step.rows(), guard.slot(), step.degree(guard.degree()), step.length())
            / step.unit();
    // What only creeps towards a surface never arrives, even when rounding says so.
    return start > 0
        && end <= NEARLY_THERE * start
        && -slope * step.duration() > NEARLY_THERE * start
        && end <= bands.atStart(guard) - slope * state.timeRounding();
  }
}
