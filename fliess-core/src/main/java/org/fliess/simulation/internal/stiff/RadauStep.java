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
  /** Up to this many states fresh factors cost less than the rounds that they save. */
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

  /** Large factors are kept while the iteration contracts this well. */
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

  /** The share of its coming change that is a floor for a state of a large model. */
  private static final double COMING = 0.01;

  private static final int STEPS_BETWEEN_FLOORS = 8;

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

  /** Whether the rows hold the step just before this one, and whether the factors may be kept. */
  private boolean continues;

  private boolean keepsFactors;

  /** Whether the states stand still in the step. */
  private boolean atRest;

  private int untilFloors;

  RadauStep(State state, Step step) {
    this.state = state;
    this.step = step;
    tolerance = Math.max(state.tolerance(), TIGHTEST);
    jacobian = new Jacobian(state.ownStates(), state.size());
    collocation = new Collocation(state, jacobian, tolerance);
    defect = new double[state.size()];
    modes =
        state.ownStates() <= Jacobian.MOST_DENSE
            ? new AllModes(state, jacobian)
            : new SoughtModes(state, jacobian);
  }

  /** The next step does not continue the last, because of a jump or a change of method. */
  void interrupt(boolean sameEquations) {
    continues = false;
    keepsFactors &= sameEquations;
    if (!sameEquations) {
      modes.forget();
      untilFloors = 0;
    }
  }

  /** After the values at the start, makes a step. False if a Taylor step would be as long. */
  boolean take(PieceArrays space, double remaining) {
    if (space.piece != piece) {
      prepare(space);
    }
    // A step of a large model that goes on from the last has the Jacobian from that one's end.
    boolean known =
        continues
            && state.ownStates() > Jacobian.MOST_DENSE
            && step.length() == 1
            && untilFloors > 1;
    if (!known) {
      collocation.setErrors(space.piece.program, space.errorsAtStart(false));
    }
    if (!(known ? Double.isFinite(jacobian.radius) : jacobian.update(space.probe))) {
      return false;
    }
    boolean fresh = !keepsFactors || state.ownStates() <= SMALL;
    if (fresh) {
      jacobian.renew();
    }
    proposal = Math.min(proposal, modes.longestStep(proposal));
    if (state.ownStates() > Jacobian.MOST_DENSE && --untilFloors <= 0) {
      setFloors(space.start());
    }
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
      boolean converged = settled || collocation.solve(space.rates(), h);
      double error = converged ? error(space, h, settled) : Double.NaN;
      double ratio =
          Math.max(MOST_SHRINKING, Math.min(growth, SAFETY * Math.pow(error, -1.0 / (STAGES + 1))));
      if (error <= 1 && !modesAllow(space, h, settled)) {
        space.probe.atStart();
        jacobian.update(space.probe);
        error = Double.NaN;
      }
      if (error <= 1) {
        keepsFactors = collocation.contraction < GOOD_CONTRACTION;
        boolean keepsLength =
            state.ownStates() > SMALL && keepsFactors && ratio > KEPT_FROM && ratio < KEPT_UNTIL;
        proposal =
            keepsLength ? h : Math.max(h * ratio, h == remaining && ratio >= 1 ? proposal : 0);
        atRest = settled;
        step.set(Step.Kind.RADAU, rows, STAGES, STAGES, h, 1);
        continues = true;
        return true;
      }
      continues = false;
      if (fresh || converged) {
        proposal = h * (Double.isNaN(error) ? AFTER_FAILURE : Math.min(AFTER_ERROR, ratio));
      } else {
        fresh = true;
        jacobian.renew();
      }
    }
  }

  /**
   * Heat that enters a cold rod reaches each cell at once, as a tail of minute numbers. To follow
   * each of those to its own size would take steps in proportion to the cells. So a state's error
   * is also measured against a share of the change that is coming to it. One implicit Euler step
   * foretells that, over a time in which no mode grows much.
   */
  private void setFloors(ProgramArray start) {
    untilFloors = STEPS_BETWEEN_FLOORS;
    double[] floors = collocation.floors;
    Arrays.setAll(floors, start::result);
    jacobian.shift(Math.max(1 / state.horizon(), 2 * modes.mostGrowth()));
    jacobian.filter(floors);
    Arrays.setAll(floors, i -> Double.isFinite(floors[i]) ? COMING * Math.abs(floors[i]) : 0);
  }

  /** Sets the states at the end, and tells whether no growing mode was passed over on the way. */
  private boolean modesAllow(PieceArrays space, double h, boolean settled) {
    for (int i = 0; i < step.end.length; i++) {
      step.end[i] = state.z(i) + collocation.stages[STAGES - 1][i];
    }
    boolean allowed = modes.allow(space.probe, step.end, h);
    if (allowed && !settled) {
      // A search for modes uses the factors up, and the checks of the step need them.
      jacobian.factor(h);
    }
    return allowed;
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
        : defectAt(space.piece.program, space.probe, x, step.unit()) <= ELSEWHERE;
  }

  @Override
  public void shortened() {
    proposal = Math.min(proposal, 2 * step.duration());
  }

  private void prepare(PieceArrays space) {
    Piece next = space.piece;
    piece = next;
    jacobian.prepare(next.program);

    List<Piece.Row> followed =
        Stream.of(
                Arrays.stream(next.guards).map(g -> new Piece.Row(g.slot(), g.degree())),
                Arrays.stream(next.bases),
                Arrays.stream(next.exponents))
            .flatMap(some -> some)
            .toList();
    rowSlots = followed.stream().mapToInt(Piece.Row::slot).toArray();
    rowDegrees = followed.stream().mapToInt(Piece.Row::degree).toArray();
    int lastRow = Arrays.stream(rowSlots).reduce(next.program.row(state.size()), Math::max);
    rows = new double[lastRow + STAGES + 1];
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
    ProgramArray middle = rowSlots.length == 0 ? space.rates() : space.probe;
    middle.at(step.end, Tableau.MIDDLE * h);
    // At the start the defect is about ten times as great for the same error.
    double error =
        settled
            ? 0
            : Math.max(
                defectAt(program, space.start(), 0, h) / 10,
                defectAt(program, middle, Tableau.MIDDLE, h));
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

  private double defectAt(FlatProgram layout, ProgramArray rates, double x, double h) {
    for (int i = 0; i < defect.length; i++) {
      defect[i] = rates.result(i) - Polynomials.slope(rows, layout.row(i), STAGES, x) / h;
    }
    jacobian.filter(defect);
    return collocation.greatestShare(defect);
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
