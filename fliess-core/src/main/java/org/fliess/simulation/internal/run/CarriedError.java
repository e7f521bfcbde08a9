package org.fliess.simulation.internal.run;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.Set;
import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.piece.Trait;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Rounding;
import org.fliess.simulation.internal.program.Variables;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.Polynomials;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.RowWriter;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.fliess.simulation.internal.step.TaylorStep;
import org.jspecify.annotations.Nullable;

/**
 * The error of a run's states, carried along it in place of a shadow run. Each step adds what its
 * defect shows it to have missed. What was there before goes through the step as the difference
 * between the step's first terms and those from the corrected states, which costs a fraction of the
 * step. That holds while the motion is smooth in the states and the error is small. Otherwise the
 * error is lost, and a shadow must be run.
 */
final class CarriedError {
  /** An error is lost at this share of its state's peak, long before it could end trust. */
  private static final double GREATEST = 1e-5;

  /**
   * The last term that carries the error may be this share of what the step adds. What is left out
   * is smaller again, and so cannot cancel those additions.
   */
  private static final double OF_ADDED = 0.5;

  /** It may also be this share of the error, divided by the steps that the whole run will take. */
  private static final double OF_ERROR = 8;

  /** It may never be more than this share of the error. */
  private static final double COARSEST = 0.1;

  private static final int LOWEST_ORDER = 3;

  private static final Set<Trait> SUPPORTED =
      EnumSet.of(Trait.SUPPLIED_INPUTS, Trait.SWITCHES, Trait.TABLES);

  /** The outputs at the corrected states. */
  final RowWriter rows;

  private final State state;
  private final Step step;
  private final TaylorStep taylor;
  private final Variables variables;
  private final Runnable onLoss;
  private final double[] errors;

  /** By state, the polynomial that takes its error through the step, and the degree of those. */
  private final double[][] changes;

  private int degree;
  private final double[] point;
  private final double[] weights;
  private final IdentityHashMap<Piece, ProgramArray> arrays = new IdentityHashMap<>(2);
  private @Nullable ProgramArray array;
  private int order = LOWEST_ORDER;
  private boolean lost;

  /** The action is run once, as soon as the error is lost. */
  CarriedError(
      State state,
      Step step,
      TaylorStep taylor,
      Variables variables,
      RowWriter rows,
      Runnable onLoss) {
    this.state = state;
    this.step = step;
    this.taylor = taylor;
    this.variables = variables;
    this.rows = rows;
    this.onLoss = onLoss;
    changes = new double[state.size()][taylor.order + 1];
    errors = new double[state.size()];
    Arrays.setAll(errors, i -> Leg.nudged(state.z(i)) - state.z(i));
    point = new double[errors.length];
    weights = new double[errors.length];
  }

  boolean isLost() {
    return lost;
  }

  void lose() {
    if (!lost) {
      lost = true;
      onLoss.run();
    }
  }

  /** Follows the step that is about to be taken, once the run has written its rows. */
  void follow(PieceArrays space, RowWriter written, double duration) {
    ProgramArray series = lost || step.kind() != Step.Kind.TAYLOR ? null : arrayOf(space.piece);
    if (series == null) {
      lose();
      return;
    }
    correct();
    series.at(point, 0);
    degree = expand(series);
    for (int i = 0; i < errors.length; i++) {
      int row = series.program.row(i);
      changes[i][0] = errors[i];
      for (int k = 1; k <= degree; k++) {
        changes[i][k] = series.w[row + k] - step.rows()[row + k];
      }
    }
    boolean small = writeRows(space, written, duration);
    for (int i = 0; i < errors.length; i++) {
      errors[i] = within(i, 1, 1);
      small &= Math.abs(errors[i]) * weights[i] <= GREATEST;
    }
    if (!small) {
      lose();
    }
  }

  /** A state's error at a share of the step, by which so much of what it misses has been missed. */
  private double within(int i, double share, double missed) {
    return Polynomials.value(changes[i], 0, degree, share * step.length())
        + missed * taylor.missed[i];
  }

  /** Writes the rows that are left, which are at the run's point. */
  void finish(PieceArrays space) {
    correct();
    while (!lost && rows.written() < rows.times.length) {
      space.outputs.load(point, 0);
      if (!rows.write(space, state)) {
        lose();
      }
    }
  }

  private void correct() {
    for (int i = 0; i < errors.length; i++) {
      point[i] = state.z(i) + errors[i];
    }
  }

  /** Makes as many terms of the series from the corrected states as are needed, and counts them. */
  private int expand(ProgramArray series) {
    double error = 0;
    double added = 0;
    for (int i = 0; i < errors.length; i++) {
      weights[i] = 1 / Math.max(state.peak(i), taylor.sizes[i]);
      error += Math.abs(errors[i]) * weights[i];
      added += Math.abs(taylor.missed[i]) * weights[i];
    }
    double share = OF_ERROR * step.duration() / state.span();
    double allowed =
        Rounding.UNIT + Math.min(COARSEST * error, Math.max(OF_ADDED * added, share * error));
    int terms = Math.min(order, step.degree());
    series.expand(step.unit(), terms);
    for (; !(term(series, terms) <= allowed); terms++) {
      if (terms == step.degree()) {
        // The step is as long as stability allows, so its series does not show how errors decay.
        lose();
        return terms;
      }
      series.extend(terms, terms + 1);
    }
    order = terms > LOWEST_ORDER && term(series, terms - 1) <= allowed ? terms - 1 : terms;
    return terms;
  }

  /** How much one term of the two series differs at the step's end, over the states' sizes. */
  private double term(ProgramArray series, int k) {
    double sum = 0;
    for (int i = 0; i < errors.length; i++) {
      int slot = series.program.row(i) + k;
      sum += Math.abs(series.w[slot] - step.rows()[slot]) * weights[i];
    }
    return sum * power(step.length(), k);
  }

  private static double power(double x, int k) {
    double power = 1;
    double square = x;
    for (int rest = k; rest > 0; rest >>= 1, square *= square) {
      power *= (rest & 1) == 0 ? 1 : square;
    }
    return power;
  }

  /** False if an output has no value at the corrected states. */
  private boolean writeRows(PieceArrays space, RowWriter written, double duration) {
    FlatProgram outputs = space.piece.outputs;
    int[] shown = outputs.shownStates;
    double perDuration = 1 / duration;
    for (int row = rows.written(); row < written.written(); row++) {
      double share = rows.untilNext(state) * perDuration;
      double missed = power(share, step.degree() + 1);
      for (int c = 0; c < shown.length; c++) {
        rows.values[c][row] = written.values[c][row] + within(shown[c], share, missed);
      }
      if (shown.length > 0) {
        rows.setWritten(row + 1);
        continue;
      }
      for (int i : outputs.usedStates) {
        int slot = space.piece.program.row(i);
        double value = Polynomials.value(step.rows(), slot, step.degree(), share * step.length());
        point[i] = value + within(i, share, missed);
      }
      space.outputs.load(point, share * duration);
      if (!rows.write(space, state)) {
        return false;
      }
    }
    return true;
  }

  /** Null for a piece in which a rate can jump as the states move, or that needs more. */
  @SuppressWarnings("ReferenceEquality") // A piece has one program.
  private @Nullable ProgramArray arrayOf(Piece piece) {
    if (array == null || array.program != piece.program) {
      boolean smooth =
          piece.needsOnly(SUPPORTED) && Arrays.stream(piece.guards).noneMatch(Guard::maySlide);
      array =
          smooth
              ? arrays.computeIfAbsent(piece, p -> new ProgramArray(p.program, state, variables))
              : null;
    }
    if (array != null && piece.guards.length > 0) {
      // The level of a staircase may have changed.
      piece.program.setVariables(array.w, variables);
    }
    return array;
  }
}
