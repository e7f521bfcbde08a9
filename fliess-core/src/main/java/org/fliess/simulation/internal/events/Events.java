package org.fliess.simulation.internal.events;

import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.fliess.simulation.internal.step.TaylorStep;

/**
 * The switches of one run: it finds the event that ends a step, and the piece that holds after it.
 * It says what is to happen to the states, and leaves that to the integrator.
 */
public final class Events {
  /** The changes of side at one instant after which the search is given up, and more by guard. */
  private static final int CHANGES = 20;

  private static final int CHANGES_BY_GUARD = 12;

  /** While steps are of ordinary length, roots are looked at once in so many. */
  private static final int STEPS_BETWEEN_LOOKS = 32;

  public final Triggers triggers;

  private final CurrentPiece current;
  private final Crossings crossings;
  private final EmptyRoots roots;
  private final PileUps pileUps;
  private final SideChoice sides;
  private long steps;

  /**
   * The switches of a run that starts here.
   *
   * @param backwards whether each free choice is made the other way: the order of simultaneous
   *     events, and the side of a surface that repels. If that gives another motion, the equations
   *     have more than one solution.
   */
  public Events(State state, CurrentPiece current, TaylorStep taylor, boolean backwards) {
    this.current = current;
    Bands bands = new Bands(state, current, taylor);
    triggers = new Triggers(state, current, bands);
    crossings = new Crossings(state, current, bands, backwards);
    roots = new EmptyRoots(state, current);
    pileUps = new PileUps(state, current);
    sides = new SideChoice(state, current, bands, roots, pileUps, backwards);
  }

  /** Writes the states moved onto the surfaces that hold them. False if they cannot be. */
  public static boolean correct(PieceArrays space, double[] states) {
    ProgramArray correction = space.correction;
    if (correction == null) {
      return false;
    }
    correction.atStart();
    boolean finite = true;
    for (int i = 0; i < states.length; i++) {
      states[i] = correction.result(i);
      finite &= Double.isFinite(states[i]);
    }
    return finite;
  }

  public int mostChanges() {
    return CHANGES + CHANGES_BY_GUARD * current.guards().length;
  }

  /** See {@link SideChoice#newInstant}. */
  public void newInstant() {
    sides.newInstant();
  }

  /** See {@link PileUps#settle}. */
  public boolean endSwings(double[] states) {
    return pileUps.settle(states);
  }

  /** See {@link SideChoice#judgeValues}. */
  public SideChoice.Verdict judgeValues() {
    return sides.judgeValues();
  }

  /** See {@link SideChoice#tryOnSurface}. */
  public boolean tryOnSurface(Step step) {
    return sides.tryOnSurface(step);
  }

  /** See {@link SideChoice#follow}. */
  public boolean follow(Guard guard) {
    return sides.follow(guard);
  }

  /** Ends a step at its first event, if it has one. That may be at once. */
  public void endAtFirst(Step step, boolean tooShort) {
    boolean look =
        tooShort || step.kind() == Step.Kind.RADAU || (steps + 1) % STEPS_BETWEEN_LOOKS == 0;
    Guard empty = look ? roots.nearlyEmpty(step, tooShort) : null;
    if (empty != null) {
      step.endAt(empty, 0);
    } else {
      crossings.endAtFirst(step);
    }
  }

  /** After a step of a piece with guards has been taken. */
  public void taken(Step step) {
    steps++;
    crossings.taken(step);
    sides.newInstant();
  }
}
