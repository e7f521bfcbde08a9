package org.fliess.simulation.internal.events;

import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.piece.Guard.Rule;
import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.piece.Surface;
import org.fliess.simulation.internal.piece.Trait;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.fliess.simulation.internal.step.TaylorStep;

/** How far each guard may be below zero and still hold. */
final class Bands {
  /** A band is so many times the bound on the guard's error. */
  private static final double MARGIN = 2;

  /** Sliding ends only well beyond the error that each step makes and then corrects. */
  private static final double DRIFT_MARGIN = 20;

  /** A body has broken away once rounding moves its speed by less than one part in so many. */
  private static final double CLEAR_SPEED = 1e4;

  private final State state;
  private final CurrentPiece current;
  private final TaylorStep taylor;
  private final double[] point;

  Bands(State state, CurrentPiece current, TaylorStep taylor) {
    this.state = state;
    this.current = current;
    this.taylor = taylor;
    point = new double[state.size()];
  }

  /** For the guard's value at the run's point. */
  double atStart(Guard guard) {
    PieceArrays space = current.space();
    double error = space.errorsAtStart(guard.rule().isLoose())[guard.slot()];
    return band(
        guard,
        isHeld(guard) && state.elapsed() > 0
            ? errorOver(guard, Math.min(taylor.timeScale(), state.elapsed()))
            : error);
  }

  /**
   * For its polynomial in a step. A guard that other surfaces hold at zero, or that starts from
   * zero, moves by the rounding of the rates too, and that must not pass for a crossing.
   */
  double over(Guard guard, Step step, boolean fromZero) {
    PieceArrays space = current.space();
    double error = space.errorsAtStart(guard.rule().isLoose())[guard.slot()];
    if (isHeld(guard) || (fromZero && guard.maySlide())) {
      double duration = Math.min(step.duration(), state.horizon());
      double first = errorOver(guard, duration);
      step.evaluate(space.piece.program, duration / step.unit(), point);
      space.errors(point, duration, false);
      double last = errorOver(guard, duration);
      error = last > first && Double.isFinite(last) ? last : first;
    }
    return band(guard, error);
  }

  private boolean isHeld(Guard guard) {
    Surface.Kind kind = guard.surface().kind();
    return current.space().piece.has(Trait.HELD_ON_A_SWITCH)
        && kind != Surface.Kind.ROOT
        && guard.rule() != Rule.EMPTY;
  }

  private double errorOver(Guard guard, double duration) {
    boolean breaksAway = guard.rule() == Rule.REFILL;
    return current.space()
        .errorsOver(breaksAway ? CLEAR_SPEED * duration : duration, taylor.timeScale())[
        guard.slot()];
  }

  private double band(Guard guard, double error) {
    double least = guard.rule() == Rule.RELEASE ? Piece.SHARE_ERROR : 0;
    double band =
        !Double.isFinite(error) ? 0 : (guard.rule() == Rule.DRIFT ? DRIFT_MARGIN : MARGIN) * error;
    return guard.rule() == Rule.REFILL ? Math.max(band, current.mark(guard).leeway) : band + least;
  }
}
