package org.fliess.simulation.internal.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.model.internal.tape.Op;
import org.fliess.simulation.internal.events.CurrentPiece;
import org.fliess.simulation.internal.piece.LoopPrograms;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.step.Failures;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.jspecify.annotations.Nullable;

/** The delays of one run: their past, their polynomials for the next step, and their kinks. */
public final class Delays {
  /** The halvings that find when a lag became negative, to twelve digits of a step. */
  private static final int HALVINGS = 40;

  private final State state;
  private final Step step;
  private final CurrentPiece current;
  private final List<Past> pasts = new ArrayList<>();

  /** For each delay. Those of a lag that moves stay empty: its kinks are found by the fit. */
  private final List<Kinks> kinks = new ArrayList<>();

  private final DelayFit fit;
  private final double[] timing;
  private final double[] fixed;
  private final double[] oldRates;
  private @Nullable ProgramArray written;

  public Delays(State state, Step step, CurrentPiece current) {
    this.state = state;
    this.step = step;
    this.current = current;
    Setup setup = current.problem().setup;
    for (LoopPrograms.Lag lag : current.problem().loop.lags) {
      Past past = new Past(lag, setup, state, step, current);
      pasts.add(past);
      kinks.add(new Kinks(state, past, setup.directions()));
    }
    fit = new DelayFit(state, pasts, setup.directions());
    timing = new double[setup.directions()];
    fixed = new double[timing.length];
    oldRates = new double[state.ownStates()];
    kink(0, fixed);
  }

  /** The states' derivatives of an order jump now, at a time with these derivatives. */
  public void kink(int order, double[] when) {
    add(Op.STATE, order, when);
  }

  /** The same where only the rates jump. */
  public void kink() {
    kink(1, fixed);
  }

  /** The inputs have entered a new stretch. */
  public void newStretch() {
    for (int k = 0; k < pasts.size(); k++) {
      if (!pasts.get(k).lag.isFormula()) {
        pasts.get(k).keepStretch();
      }
    }
    add(Op.INPUT, 0, fixed);
    kink();
  }

  /** The time of the next kink. */
  public double next() {
    double next = Double.POSITIVE_INFINITY;
    for (int k = 0; k < kinks.size(); k++) {
      next = Math.min(next, kinks.get(k).next());
    }
    return next;
  }

  /**
   * Passes the kinks that are due. Where a value jumps at a time that a param moves, the
   * derivatives of the states jump too. Tells whether any did, and then writes the states after
   * that.
   */
  public boolean passKinks(double[] states) {
    int lowest = Kinks.SMOOTH;
    boolean jumped = false;
    for (int k = 0; k < kinks.size(); k++) {
      int order = kinks.get(k).takeDue(timing);
      lowest = Math.min(lowest, order);
      if (order == 0 && timing.length > 0) {
        if (!jumped) {
          state.copyTo(states);
          fit.setInstant(-2 * state.timeRounding());
        }
        jumpDerivatives(k, states);
        jumped = true;
      }
    }
    kink(lowest + 1, fixed);
    return jumped;
  }

  /** Gives the delayed values at the run's point, after any jump there. */
  public void setInstant() {
    fit.setInstant(2 * state.timeRounding());
  }

  /** See {@link DelayFit#begin}. */
  public double begin(double remaining) {
    return fit.begin(remaining);
  }

  /** See {@link DelayFit#review}. */
  public double review() {
    return fit.review(step, current.space().piece.program);
  }

  /**
   * Keeps the step that is about to be taken.
   *
   * @throws InputException if a lag becomes negative in it
   */
  public void keep() {
    FlatProgram layout = current.space().piece.program;
    for (int k = 0; k < pasts.size(); k++) {
      Past past = pasts.get(k);
      past.lookAheadBy(layout);
      for (int quarter = 1; !past.lag.isConstant() && quarter <= 4; quarter++) {
        refuseFuture(past, step.duration() * quarter / 4);
      }
      past.keepStep(layout);
    }
  }

  private void refuseFuture(Past past, double later) {
    double least = -state.tolerance() * (state.elapsed() + later) - state.timeRounding();
    if (!(past.lagAt(later) >= least)) {
      double good = 0;
      double bad = later;
      for (int round = 0; round < HALVINGS; round++) {
        double middle = (good + bad) / 2;
        good = past.lagAt(middle) >= 0 ? middle : good;
        bad = good == middle ? bad : middle;
      }
      throw Failures.future(past.lag.span(), state.after(good));
    }
  }

  private void add(Op kind, int order, double[] when) {
    for (int k = 0; k < pasts.size(); k++) {
      LoopPrograms.Lag lag = pasts.get(k).lag;
      if (lag.kind() == kind && lag.isConstant() && !lag.isFormula()) {
        kinks.get(k).add(order, when);
      }
    }
  }

  /** The old rates act for as much longer as the jump of one delayed value is late. */
  private void jumpDerivatives(int k, double[] states) {
    PieceArrays space = current.space();
    written =
        written == null ? new ProgramArray(current.problem().asWritten, state, current) : written;
    ProgramArray rates = space.piece.correction == null ? written : space.probe;
    evaluate(rates);
    Arrays.setAll(oldRates, rates::result);
    fit.setInstant(k, 2 * state.timeRounding());
    evaluate(rates);
    for (int d = 0; d < timing.length; d++) {
      for (int i = 0; i < oldRates.length; i++) {
        states[oldRates.length * (1 + d) + i] += (oldRates[i] - rates.result(i)) * timing[d];
      }
    }
  }

  private void evaluate(ProgramArray rates) {
    rates.loadStart();
    rates.evaluateErrors(current.space().stateErrors(rates, false));
  }
}
