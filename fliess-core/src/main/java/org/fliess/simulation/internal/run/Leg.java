package org.fliess.simulation.internal.run;

import org.fliess.InputException;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.program.Rounding;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.RowWriter;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.fliess.simulation.internal.step.TaylorStep;
import org.jspecify.annotations.Nullable;

/**
 * A run, or the shadow that estimates its error: an integrator with the rows that it writes, and
 * the fault of the model that ended it. For one thread at a time.
 */
public final class Leg {
  /** Numbers with no more binary places than this, such as 3 and 0.25, were meant exactly. */
  private static final double EXACT = 1024;

  final Integrator integrator;
  private RowWriter rows = RowWriter.none();
  private @Nullable RuntimeException failure;
  private Watch watch = new Watch(count -> {}, 0);
  private final boolean reports;
  private int reported;
  private double end;

  /** A shadow starts from states that are moved by their own rounding, and reports no progress. */
  Leg(
      Problem problem,
      double[] varying,
      SignalData signal,
      double tolerance,
      Integrator.Role role) {
    reports = role != Integrator.Role.SHADOW;
    double[] z = problem.initial(varying);
    for (int i = 0; !reports && i < z.length; i++) {
      z[i] = nudged(z[i]);
    }
    Integrator.Start start =
        new Integrator.Start(signal.times()[0], z, tolerance, Runs.drive(signal, 0, tolerance));
    integrator = new Integrator(problem, varying, start, role, this::monitor);
  }

  /** An initial value, moved by its own rounding. */
  static double nudged(double z) {
    return z * EXACT == Math.rint(z * EXACT) ? z : z * (1 + Rounding.UNIT);
  }

  /** Sets the next signal and its rows. */
  void prepare(SignalData signal, int firstRow, RowWriter rows, Watch watch) {
    this.rows = rows;
    this.watch = watch;
    reported = 0;
    end = Math.min(signal.times()[signal.samples() - 1], rows.times[rows.times.length - 1]);
    integrator.resume(Runs.drive(signal, firstRow, state().tolerance()), end);
  }

  @Nullable RuntimeException failure() {
    return failure;
  }

  private void monitor() {
    report(rows.written());
    watch.check(integrator.counts().steps(), state().time());
  }

  /** Takes the steps that are left, and writes the last rows. */
  void finish() {
    if (failure == null) {
      try {
        integrator.advance(end, rows);
        integrator.finish(rows);
      } catch (InputException | ArithmeticException e) {
        fail(e);
      }
    }
    report(rows.times.length);
  }

  /**
   * Takes steps until the next is a whole Taylor step of a piece without guards or supplied inputs,
   * or the run has ended. Tells which.
   *
   * @param atLeastOne whether the first step is to be taken here in any case
   */
  public boolean stepUntilPlain(Piece piece, boolean atLeastOne) {
    try {
      for (boolean must = atLeastOne; !hasEnded() && (must || !isPlain(piece)); must = false) {
        integrator.stepTowards(end, rows);
      }
    } catch (InputException | ArithmeticException e) {
      fail(e);
    }
    return !hasEnded();
  }

  /** Takes the step that a lane has made and checked. Tells whether the next is plain too. */
  public boolean takeMade(Piece piece) {
    try {
      return !integrator.acceptMade(end, rows) && isPlain(piece);
    } catch (InputException | ArithmeticException e) {
      fail(e);
      return false;
    }
  }

  public RowWriter rows() {
    return rows;
  }

  public double remaining() {
    return state().remaining(end);
  }

  public State state() {
    return integrator.state();
  }

  public Step step() {
    return integrator.step();
  }

  public TaylorStep taylor() {
    return integrator.taylor();
  }

  public boolean looksInside() {
    return integrator.check().alwaysLooksInside();
  }

  public PieceArrays space() {
    return integrator.space();
  }

  @SuppressWarnings("ReferenceEquality") // A problem makes each piece once.
  private boolean isPlain(Piece piece) {
    return space().piece == piece && integrator.isPlain(end);
  }

  private boolean hasEnded() {
    return failure != null || state().time() >= end;
  }

  private void fail(RuntimeException fault) {
    watch.rethrow();
    failure = fault;
  }

  private void report(int written) {
    int more = written - reported;
    reported = written;
    watch.report(reports ? more : 0);
  }
}
