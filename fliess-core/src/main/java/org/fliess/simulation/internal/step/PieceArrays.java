package org.fliess.simulation.internal.step;

import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.program.Rounding;
import org.fliess.simulation.internal.program.Variables;
import org.jspecify.annotations.Nullable;

/** The arrays in which one run works on one piece. */
public final class PieceArrays {
  /** An error in one state is followed through so many integrations into the others. */
  private static final int INTEGRATIONS = 3;

  public final Piece piece;

  /** For trial points. */
  public final ProgramArray probe;

  public final ProgramArray outputs;

  /** For {@link Piece#correction}. */
  public final @Nullable ProgramArray correction;

  private final State state;
  private final Variables variables;
  private @Nullable ProgramArray rates;
  private final double[] stateErrors;

  /** At the start of the step and at its end. They change places when the step is taken. */
  private ProgramArray start;

  private ProgramArray end;

  public PieceArrays(Piece piece, State state, Variables variables) {
    this.piece = piece;
    this.state = state;
    this.variables = variables;
    start = new ProgramArray(piece.program, state, variables);
    end = new ProgramArray(piece.program, state, variables);
    probe = new ProgramArray(piece.program, state, variables);
    outputs = new ProgramArray(piece.outputs, state, variables);
    correction =
        piece.correction == null ? null : new ProgramArray(piece.correction, state, variables);
    stateErrors = new double[state.size()];
  }

  public ProgramArray start() {
    return start;
  }

  ProgramArray end() {
    return end;
  }

  /** For trial points at which only the rates matter. */
  public ProgramArray rates() {
    if (rates == null) {
      boolean large = piece.program.kernels().isLarge();
      rates = large ? new ProgramArray(piece.ratesAlone.get(), state, variables) : probe;
    }
    return rates;
  }

  /** Takes the present levels of the staircases. */
  public void setVariables() {
    if (rates != null) {
      rates.program.setVariables(rates.w, variables);
    }
    piece.program.setVariables(start.w, variables);
    piece.program.setVariables(end.w, variables);
    piece.program.setVariables(probe.w, variables);
    piece.outputs.setVariables(outputs.w, variables);
    if (correction != null) {
      correction.program.setVariables(correction.w, variables);
    }
  }

  /** Makes the values at the end of a step those at the start of the next. */
  public void swap() {
    ProgramArray old = start;
    start = end;
    end = old;
  }

  /** Bounds on the error of each slot's value at a point near the run's own. It uses the probe. */
  public double[] errors(double[] z, double later, boolean loosely) {
    probe.load(z, later);
    return probe.evaluateErrors(stateErrors(probe, loosely));
  }

  /** The same at the run's own point. */
  public double[] errorsAtStart(boolean loosely) {
    probe.loadStart();
    return probe.evaluateErrors(stateErrors(probe, loosely));
  }

  /**
   * After either of those, the same with what the rounding of the rates adds to the states.
   *
   * @param duration the time for which it adds up
   * @param timeScale the time in which the motion carries an error from one state to another
   */
  public double[] errorsOver(double duration, double timeScale) {
    double[] errors = probe.evaluateErrors(stateErrors);
    for (int round = 0; round < INTEGRATIONS; round++) {
      double time = round == 0 ? duration : Math.min(duration, timeScale) / 4;
      for (int i = 0; i < stateErrors.length; i++) {
        double forces =
            round == 0 && i < piece.forceSlots.length ? probe.w[piece.forceSlots[i]] : 0;
        double added = time * (errors[piece.program.results[i]] + Piece.SHARE_ERROR * forces);
        stateErrors[i] += Double.isFinite(added) ? added : 0;
      }
      errors = probe.evaluateErrors(stateErrors);
    }
    return errors;
  }

  /** The uncertainty of each state at the point that an array holds. */
  public double[] stateErrors(ProgramArray point, boolean loosely) {
    for (int i = 0; i < point.program.states; i++) {
      stateErrors[i] = state.uncertainty(i, loosely) + Rounding.UNIT * Math.abs(point.state(i));
    }
    return stateErrors;
  }
}
