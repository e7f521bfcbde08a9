package org.fliess.simulation.internal.step;

import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.piece.Trait;
import org.fliess.simulation.internal.program.Variables;
import org.jspecify.annotations.Nullable;

/**
 * Judges a step by the equations, and halves it until it passes. A method's own estimate sees only
 * the series at the start, and only one piece. So points inside the step are tried too, with the
 * formulas as the user wrote them, in which each switch is decided by its value.
 */
public final class StepCheck {
  /** After so many halvings nothing is left of a step. */
  private static final int MOST_HALVINGS = 60;

  /** The share of a step at which it is tried. No period of the model is likely to fit it. */
  public static final double INSIDE = 0.6180339887498949;

  /** The points at which the base of a high power is looked at for its extremes. */
  private static final int POINTS = 16;

  /** A switch may go either way within so many times the states' errors, since sliding drifts. */
  private static final double UNDECIDED = 100;

  private final State state;
  private final Step step;
  private final Variables variables;
  private final boolean always;
  private final double[] point;
  private @Nullable ProgramArray written;

  /**
   * A check of the steps of one run.
   *
   * @param always whether to look inside the steps of smooth equations without high powers too, in
   *     which nothing is known to hide from the check at the end
   */
  public StepCheck(State state, Step step, Variables variables, boolean always) {
    this.state = state;
    this.step = step;
    this.variables = variables;
    this.always = always;
    point = new double[state.size()];
  }

  public boolean alwaysLooksInside() {
    return always;
  }

  /** False if no part of the step passes. */
  public boolean pass(Problem problem, PieceArrays space, StepMethod method) {
    for (int halvings = 0;
        !(method.holdsAtEnd(space) && holdsInside(problem, space, method));
        halvings++) {
      if (halvings == MOST_HALVINGS) {
        return false;
      }
      step.shorten(0.5);
    }
    if (step.isShortened()) {
      method.shortened();
    }
    return true;
  }

  private boolean holdsInside(Problem problem, PieceArrays space, StepMethod method) {
    Piece piece = space.piece;
    boolean switches = piece.guards.length > 0 && !piece.has(Trait.BREAKING_AWAY);
    // While a run stalls, its rates are lost in rounding.
    if (!(always || switches || piece.has(Trait.HIGH_POWERS)) || state.isStalling()) {
      return true;
    }
    double x = INSIDE * step.length();
    boolean holds =
        holdsAt(space, method, x) && (!switches || agreesWithFormulas(problem, space, x));
    for (Piece.Row base : piece.bases) {
      holds =
          holds
              && holdsAtExtreme(space, method, base, 1)
              && holdsAtExtreme(space, method, base, -1);
    }
    return holds;
  }

  /** A high power makes a pulse where the size of its base is greatest, or with sign −1 least. */
  private boolean holdsAtExtreme(PieceArrays space, StepMethod method, Piece.Row base, int sign) {
    int best = 0;
    double extreme = Double.NEGATIVE_INFINITY;
    for (int k = 0; k <= POINTS; k++) {
      double size =
          sign * Math.abs(step.value(base.slot(), base.degree(), step.length() * k / POINTS));
      best = size > extreme ? k : best;
      extreme = Math.max(extreme, size);
    }
    return best == 0 || best == POINTS || holdsAt(space, method, step.length() * best / POINTS);
  }

  private boolean holdsAt(PieceArrays space, StepMethod method, double x) {
    step.evaluate(space.piece.program, x, point);
    space.probe.at(point, x * step.unit());
    return method.holdsInside(space, point, x);
  }

  /** After {@link #holdsAt}: whether the piece's rates there are those of the user's formulas. */
  @SuppressWarnings("ReferenceEquality") // A problem has one such program.
  private boolean agreesWithFormulas(Problem problem, PieceArrays space, double x) {
    if (written == null || written.program != problem.asWritten) {
      written = new ProgramArray(problem.asWritten, state, variables);
    }
    written.at(point, x * step.unit());
    double[] errors = null;
    for (int i = 0; i < state.ownStates(); i++) {
      double rate = space.probe.result(i);
      double allowed = state.tolerance() * (Math.abs(rate) + Math.abs(point[i]) / step.duration());
      if (!(Math.abs(written.result(i) - rate) <= allowed)) {
        errors = errors == null ? looseErrors(space, written) : errors;
        // Where a formula has no value, as v/|v| has not at rest, it has no say.
        if (Math.abs(written.result(i) - rate) > allowed + 2 * errors[written.program.results[i]]) {
          return false;
        }
      }
    }
    return true;
  }

  private double[] looseErrors(PieceArrays space, ProgramArray formulas) {
    double[] errors = space.stateErrors(space.probe, true);
    space.errorsOver(step.duration(), step.duration());
    for (int i = 0; i < errors.length; i++) {
      errors[i] = UNDECIDED * errors[i] + State.SMALLEST;
    }
    return formulas.evaluateErrors(errors);
  }
}
