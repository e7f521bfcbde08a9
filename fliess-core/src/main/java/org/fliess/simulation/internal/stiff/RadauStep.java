package org.fliess.simulation.internal.stiff;

import static org.fliess.simulation.internal.stiff.Tableau.STAGES;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.Polynomials;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.fliess.simulation.internal.step.StepMethod;
import org.jspecify.annotations.Nullable;

/**
 * An implicit step, which a decayed fast mode does not limit. Its error is judged by the defect of
 * its polynomial at the start and in the middle, since outputs and events come from that
 * polynomial.
 */
final class RadauStep implements StepMethod {
  /** Up to this many states a fresh Jacobian costs less than the rounds that it saves. */
  private static final int SMALL = 20;

  /** The iteration cannot be solved to a tighter tolerance than this. */
  private static final double TIGHTEST = 1e-13;

  /** A step changes by at most these factors, and aims at this share of what its error allows. */
  private static final double MOST_GROWTH = 4;

  private static final double MOST_SHRINKING = 0.1;
  private static final double SAFETY = 0.8;

  /** After a step whose error is too great, and after an iteration that failed. */
  private static final double AFTER_ERROR = 0.7;

  private static final double AFTER_FAILURE = 0.3;

  /** A step that would leave less than a tenth of the time is stretched to its end. */
  private static final double NEARLY_ALL = 0.9;

  /** A large Jacobian is kept while the iteration contracts this well, and so are its factors. */
  private static final double GOOD_CONTRACTION = 0.01;

  private static final double KEPT_FROM = 0.9;
  private static final double KEPT_UNTIL = 1.4;

  /** So many of the fastest time constants, in one step, leave 1/h lost beside the Jacobian. */
  private static final double SETTLED = 1e12;

  /** A guard that moves by less than this share of its size need not be followed closely. */
  private static final double FAR = 0.3;

  /** The share of its size by which the polynomial of a high power's base may miss it. */
  private static final double BASE_ERROR = 1e-3;

  /** The error that a point of a step may show, over that at the points which chose its length. */
  private static final double ELSEWHERE = 30;

  /** The length of the next attempt. */
  double proposal;

  final Jacobian jacobian;

  private final Tableau tableau = Tableau.INSTANCE;
  private final State state;
  private final Step step;
  private final double tolerance;
  private final Collocation collocation;
  private final GrowingModes modes;
  private final double[] defect;
  private double[] rows = {};

  /** The slot and the degree of each guard, base and exponent, and its changes at the stages. */
  private int[] rowSlots = {};

  private int[] rowDegrees = {};
  private double[][] rowChanges = {};
  private @Nullable Piece piece;

  /** Whether the rows hold the step just before this one, and whether the Jacobian may be kept. */
  private boolean continues;

  private boolean keepsJacobian;

  /** Whether the states stand still in the step. */
  private boolean atRest;

  RadauStep(State state, Step step) {
    this.state = state;
    this.step = step;
    tolerance = Math.max(state.tolerance(), TIGHTEST);
    jacobian = new Jacobian(state.ownStates(), state.size());
    collocation = new Collocation(state, jacobian, tolerance);
    defect = new double[state.size()];
    modes = new GrowingModes(state, jacobian);
  }

  /** The next step does not continue the last, because of a jump or a change of method. */
  void interrupt(boolean sameEquations) {
    continues = false;
    keepsJacobian &= sameEquations;
    if (!sameEquations) {
      modes.forget();
    }
  }

  /** After the values at the start, makes a step. False if a Taylor step would be as long. */
  boolean take(PieceArrays space, double remaining) {
    if (space.piece != piece) {
      prepare(space);
    }
    collocation.setErrors(space.piece.program, space.errorsAtStart(false));
    boolean fresh = !keepsJacobian || state.ownStates() <= SMALL;
    if (fresh && !jacobian.update(space.probe)) {
      return false;
    }
    proposal = Math.min(proposal, modes.longestStep(proposal, fresh));
    for (double growth = MOST_GROWTH; ; growth = 1) {
      double h = proposal > NEARLY_ALL * remaining ? remaining : proposal;
      if (!(h * jacobian.radius > 2) || h < State.SMALLEST) {
        return false;
      }
      boolean settled = h * jacobian.radius > SETTLED && collocation.staysAtRest(space.probe, h);
      if (!settled) {
        guess(space.piece.program, h);
        jacobian.factor(h);
      }
      boolean converged = settled || collocation.solve(space.probe, h);
      double error = converged ? error(space, h, settled) : Double.NaN;
      double ratio =
          Math.max(MOST_SHRINKING, Math.min(growth, SAFETY * Math.pow(error, -1.0 / (STAGES + 1))));
      if (error <= 1) {
        keepsJacobian = collocation.contraction < GOOD_CONTRACTION;
        boolean keepsLength =
            state.ownStates() > SMALL && keepsJacobian && ratio > KEPT_FROM && ratio < KEPT_UNTIL;
        proposal =
            keepsLength ? h : Math.max(h * ratio, h == remaining && ratio >= 1 ? proposal : 0);
        atRest = settled;
        step.set(Step.Kind.RADAU, rows, STAGES, STAGES, h, 1);
        for (int i = 0; i < step.end.length; i++) {
          step.end[i] = state.z(i) + collocation.stages[STAGES - 1][i];
        }
        continues = true;
        return true;
      }
      continues = false;
      if (fresh || converged) {
        proposal = h * (Double.isNaN(error) ? AFTER_FAILURE : Math.min(AFTER_ERROR, ratio));
      } else {
        fresh = true;
        space.probe.atStart();
        if (!jacobian.update(space.probe)) {
          return false;
        }
      }
    }
  }

  /** Its own error covers the end of a whole step. */
  @Override
  public boolean holdsAtEnd(PieceArrays space) {
    if (step.length() < 1) {
      step.evaluate(space.piece.program, step.length(), step.end);
    }
    return true;
  }

  @Override
  public boolean holdsInside(PieceArrays space, double[] states, double x) {
    return atRest
        ? collocation.isAtRest(space.probe)
        : defectAt(space.probe, x, step.unit()) <= ELSEWHERE;
  }

  @Override
  public void shortened() {
    proposal = Math.min(proposal, 2 * step.duration());
  }

  private void prepare(PieceArrays space) {
    Piece next = space.piece;
    piece = next;
    rows = new double[space.start().w.length];
    List<Piece.Row> followed =
        Stream.of(
                Arrays.stream(next.guards).map(g -> new Piece.Row(g.slot(), g.degree())),
                Arrays.stream(next.bases),
                Arrays.stream(next.exponents))
            .flatMap(some -> some)
            .toList();
    rowSlots = followed.stream().mapToInt(Piece.Row::slot).toArray();
    rowDegrees = followed.stream().mapToInt(Piece.Row::degree).toArray();
    rowChanges = new double[STAGES][rowSlots.length];
    interrupt(false);
  }

  /** The last step's polynomial, carried on. */
  private void guess(FlatProgram program, double h) {
    for (int s = 0; s < STAGES; s++) {
      double x = step.length() + tableau.nodes[s] * h / step.unit();
      for (int i = 0; i < defect.length; i++) {
        collocation.stages[s][i] =
            continues && x < 3
                ? Polynomials.value(rows, program.row(i), STAGES, x) - state.z(i)
                : 0;
      }
    }
  }

  /** Writes the polynomials, and gives their error over what is allowed. */
  private double error(PieceArrays space, double h, boolean settled) {
    FlatProgram program = space.piece.program;
    double[] start = space.start().w;
    for (int s = 0; s < STAGES && rowSlots.length > 0; s++) {
      collocation.evaluate(space.probe, s, h);
      for (int r = 0; r < rowSlots.length; r++) {
        rowChanges[s][r] = space.probe.w[rowSlots[r]] - start[rowSlots[r]];
      }
    }
    for (int r = 0; r < rowSlots.length; r++) {
      interpolate(rowSlots[r], Math.min(STAGES, rowDegrees[r]), start[rowSlots[r]], rowChanges, r);
    }
    for (int i = 0; i < defect.length; i++) {
      interpolate(program.row(i), STAGES, state.z(i), collocation.stages, i);
      step.end[i] = Polynomials.value(rows, program.row(i), STAGES, Tableau.MIDDLE);
    }
    space.probe.at(step.end, Tableau.MIDDLE * h);
    // At the start the defect is about ten times as great for the same error.
    double error =
        settled
            ? 0
            : Math.max(
                defectAt(space.start(), 0, h) / 10, defectAt(space.probe, Tableau.MIDDLE, h));
    return Math.max(error, guardError(space, h));
  }

  private void interpolate(int slot, int degree, double start, double[][] changes, int column) {
    rows[slot] = start;
    for (int k = 1; k <= degree; k++) {
      double sum = 0;
      for (int s = 0; s < STAGES; s++) {
        sum += tableau.powers[k - 1][s] * changes[s][column];
      }
      rows[slot + k] = degree == 1 ? changes[STAGES - 1][column] : sum;
    }
  }

  private double defectAt(ProgramArray rates, double x, double h) {
    for (int i = 0; i < defect.length; i++) {
      defect[i] = rates.result(i) - Polynomials.slope(rows, rates.program.row(i), STAGES, x) / h;
    }
    jacobian.filter(defect);
    double error = 0;
    for (int i = 0; i < defect.length; i++) {
      error = Math.max(error, Math.abs(defect[i]) / collocation.allowed[i]);
    }
    return error;
  }

  /** The guards' polynomials must follow the guards too, to locate events. */
  private double guardError(PieceArrays space, double h) {
    double error = 0;
    double[] noise = null;
    Guard[] guards = space.piece.guards;
    for (int r = 0; r < guards.length + space.piece.bases.length; r++) {
      int slot = rowSlots[r];
      double value = space.probe.w[slot];
      double miss =
          Math.abs(
              value
                  - Polynomials.value(rows, slot, Math.min(STAGES, rowDegrees[r]), Tableau.MIDDLE));
      double size = Math.abs(value) + Math.abs(rows[slot]) + Math.abs(rowChanges[STAGES - 1][r]);
      // A guard that stays far from zero need not be followed closely.
      boolean far =
          Math.abs(value - rows[slot]) + Math.abs(rowChanges[STAGES - 1][r])
              < FAR * Math.abs(rows[slot]);
      double allowed =
          (r >= guards.length ? BASE_ERROR : far ? Math.sqrt(tolerance) : tolerance) * size
              + State.SMALLEST;
      if (r >= guards.length || guards[r].rule() != Guard.Rule.DRIFT) {
        noise =
            noise == null && miss > allowed
                ? space.errors(step.end, Tableau.MIDDLE * h, false)
                : noise;
        error = Math.max(error, miss / (allowed + (noise == null ? 0 : 8 * noise[slot])));
      }
    }
    return error;
  }
}
