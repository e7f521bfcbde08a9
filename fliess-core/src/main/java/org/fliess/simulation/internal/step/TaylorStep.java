package org.fliess.simulation.internal.step;

import java.util.Arrays;
import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.program.FlatProgram;
import org.jspecify.annotations.Nullable;

/**
 * A step along the Taylor series of the states, with its order and length chosen by the tolerance.
 */
public final class TaylorStep implements StepMethod {
  /** The defect may be this many times what a last term at the tolerance would leave. */
  private static final double DEFECT = 8;

  /** The order whose coefficient tells whether the motion itself is slow. */
  public static final int TELLING_ORDER = 6;

  /** A step this much shorter than its unit is made again, in a unit so much shorter. */
  private static final double TOO_LONG_A_UNIT = 1e-8;

  private static final double SHORTER_UNIT = 1e-6;

  /** A search for the length ends once the last terms allow this share of the length tried. */
  private static final double NEAR_ENOUGH = 0.8;

  /** At an event the equations may have no value, so a step is checked at this share of it. */
  private static final double BEFORE_EVENT = 0.9;

  /** A mode that has decayed leaves a telling term of at most so many times the tolerance. */
  private static final double DECAYED = 1000;

  /** A value is rounding if it is within so many times the bound on that. */
  private static final double NOISE = 4;

  /** Below this, a step's length over its unit is too rough an estimate. */
  private static final double QUICK_RATIO = 0.25;

  private final State state;
  private final Step step;
  private final StepSize rule;
  public final int order;

  /** The size of each state over the step. */
  public final double[] sizes;

  /** The rounding error of each rate, as it was when last needed. */
  public final double[] rateNoise;

  /** What each state lacks at the end of the step, going by its defect. */
  public final double[] missed;

  /** The slope of each state's polynomial at the point that is being checked. */
  private final double[] slopes;

  /** The order that the last step needed, if the end of a stretch cut it short. */
  private int shortOrder;

  /** By how much the last step on a lane lets the next grow. */
  private double laneRatio;

  /** The length that the last series allowed. */
  private double proposal = Double.POSITIVE_INFINITY;

  public TaylorStep(State state, Step step) {
    this.state = state;
    this.step = step;
    rule = StepSize.of(state.tolerance());
    order = StepSize.order(state.tolerance());
    shortOrder = order;
    sizes = new double[state.size()];
    slopes = new double[state.size()];
    missed = new double[state.size()];
    rateNoise = new double[state.size()];
  }

  /**
   * After the values at the start, makes the step's series. False if there is none at this point.
   */
  public boolean expand(PieceArrays space, double remaining) {
    ProgramArray start = space.start();
    boolean cut = remaining <= proposal;
    double unit = cut ? remaining : proposal;
    int p = cut ? shortOrder : order;
    start.expand(unit, p);
    double length = length(space, p);
    while (!(length >= 1) && p < order) {
      int higher = Math.min(order, p + 2);
      start.extend(p, higher);
      p = higher;
      length = length(space, p);
    }
    // In a unit that is far too long, the coefficients overflow.
    while (!(length > TOO_LONG_A_UNIT)) {
      unit *= SHORTER_UNIT;
      if (unit < State.SMALLEST) {
        return false;
      }
      start.expand(unit, p);
      length = length(space, p);
    }
    if (cut) {
      shortOrder = p > StepSize.LOWEST_ORDER && length > rule.toSpare(p) ? p - 1 : p;
    }
    length = Math.min(length, StepSize.GROWTH);
    proposal = unit == remaining && length >= 1 ? Math.max(proposal, length * unit) : length * unit;
    step.set(Step.Kind.TAYLOR, start.w, p, p - 1, unit, Math.min(length, remaining / unit));
    return true;
  }

  /**
   * Makes the step from the last two terms, over the sizes, of a series of the full order in the
   * proposed unit. False if its length must be searched for, which {@link #expand} does.
   */
  public boolean takeFromLane(PieceArrays space, double last, double earlier, double remaining) {
    double length = ratio(order, last, earlier);
    laneRatio = length < StepSize.GROWTH ? length : StepSize.GROWTH;
    double toEnd = remaining / proposal;
    step.set(
        Step.Kind.TAYLOR,
        space.start().w,
        order,
        order - 1,
        proposal,
        laneRatio < toEnd ? laneRatio : toEnd);
    return length >= QUICK_RATIO;
  }

  /** Once that step has passed its check. */
  public void keepFromLane() {
    proposal *= laneRatio;
  }

  /** The defect that a step of this degree may leave, over a state's size. */
  public static double allowedDefect(int degree, double tolerance) {
    return DEFECT * (degree + 1) * tolerance;
  }

  public double allowedDefect(int degree) {
    return allowedDefect(degree, state.tolerance());
  }

  public double proposal() {
    return proposal;
  }

  /** Starts again from this length, after steps by another method. */
  public void propose(double length) {
    proposal = length;
  }

  /** The length of a step here. */
  public double timeScale() {
    return Math.min(proposal, state.span());
  }

  @Override
  public void shortened() {
    proposal = Math.min(proposal, 2 * step.duration());
  }

  /** The last terms can all be small by chance. The values at the end serve the next step. */
  @Override
  public boolean holdsAtEnd(PieceArrays space) {
    if (step.event() == null) {
      return holdsAt(space, step.length());
    }
    boolean holds = holdsAt(space, BEFORE_EVENT * step.length());
    step.evaluate(space.piece.program, step.length(), step.end);
    return holds;
  }

  @Override
  public boolean holdsInside(PieceArrays space, double[] states, double x) {
    double[] errors = null;
    for (int i = 0; i < sizes.length; i++) {
      slopes[i] = Polynomials.slope(step.rows(), space.piece.program.row(i), step.degree(), x);
      if (!stateHolds(space.probe, i, x, rateNoise[i])) {
        errors = errors == null ? space.errors(states, x * step.unit(), false) : errors;
        if (!stateHolds(space.probe, i, x, NOISE * errors[space.piece.program.results[i]])) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean holdsAt(PieceArrays space, double x) {
    for (int i = 0; i < slopes.length; i++) {
      Polynomials.valueAndSlope(
          step.rows(), space.piece.program.row(i), step.degree(), x, step.end, slopes, i);
    }
    space.end().at(step.end, x * step.unit());
    if (x < QUICK_RATIO) {
      shrinkSizes(space.piece.program, x);
    }
    if (statesHold(space, x, state.isStalling() ? 0 : 1) && guardsHold(space, x, null)) {
      return true;
    } else if (state.isStalling()) {
      return false;
    }
    double[] errors = space.errors(step.end, x * step.unit(), false);
    for (int i = 0; i < rateNoise.length; i++) {
      double error = errors[space.piece.program.results[i]];
      rateNoise[i] =
          Double.isFinite(error) && !stateHolds(space.end(), i, x, 0) ? NOISE * error : 0;
    }
    boolean holds = statesHold(space, x, 1) && guardsHold(space, x, errors);
    if (!holds) {
      // The point may be far from the solution, where the rounding could excuse any later step.
      Arrays.fill(rateNoise, 0);
    }
    return holds;
  }

  /**
   * Whether the step was far shorter than the motion needs. Then it was a fast mode that limited
   * it, long since decayed to the size of the tolerance.
   *
   * @param share each state counts as having at least this share of the greatest one's size
   */
  public boolean isLimitedByStability(PieceArrays space, double share) {
    double least = 0;
    for (int i = 0; i < sizes.length && share > 0; i++) {
      least = Math.max(least, share * sizes[i]);
    }
    FlatProgram program = space.piece.program;
    double cube = step.length() * step.length() * step.length();
    double[] errors = null;
    // A derivative by a very fast rate is rough with rounding, and has no say.
    for (int i = 0; i < state.ownStates() && step.degree() > TELLING_ORDER; i++) {
      double term = Math.abs(step.rows()[program.row(i) + TELLING_ORDER]) * cube * cube;
      if (term > DECAYED * state.tolerance() * Math.max(least, sizes[i])) {
        if (sizes[i] > state.tolerance() * state.peak(i)) {
          return false;
        }
        // What is left of this state may be the rounding of its rate, which never decays.
        errors = errors == null ? space.errorsAtStart(false) : errors;
        if (term > step.duration() * errors[program.results[i]]) {
          return false;
        }
      }
    }
    return step.degree() > TELLING_ORDER;
  }

  /** The sizes may be those of a far longer step, against which any error would look small. */
  private void shrinkSizes(FlatProgram program, double x) {
    double greatest = 0;
    for (double size : sizes) {
      greatest = Math.max(greatest, size);
    }
    for (int i = 0; i < sizes.length; i++) {
      double floor = floor(i, greatest);
      double size = 2 * size(step.rows(), program.row(i), step.degree(), x);
      sizes[i] = Math.min(sizes[i], Math.max(floor, size));
    }
  }

  private boolean statesHold(PieceArrays space, double x, double noiseShare) {
    boolean hold = true;
    // The defect grows with the power of the degree, and what is missed is its integral.
    double share = x * StepSize.reciprocal(step.degree() + 1);
    share *= step.event() == null ? 1 : Math.pow(BEFORE_EVENT, -1 - step.degree());
    for (int i = 0; i < sizes.length; i++) {
      missed[i] = (step.unit() * space.end().result(i) - slopes[i]) * share;
      hold &= stateHolds(space.end(), i, x, noiseShare * rateNoise[i]);
    }
    return hold;
  }

  /** Whether the slope of a state's polynomial agrees with its rate. */
  private boolean stateHolds(ProgramArray values, int i, double x, double noise) {
    double defect = Math.abs(slopes[i] - step.unit() * values.result(i)) - step.unit() * noise;
    return defect * x <= allowedDefect(step.degree()) * (sizes[i] + Math.abs(values.state(i)))
        && Double.isFinite(values.state(i));
  }

  /** A state that starts from zero is measured against the others' sizes within the step too. */
  private double floor(int i, double greatest) {
    return state.peak(i) > state.floor(i) && state.z(i) != 0
        ? state.floor(i)
        : Math.max(state.floor(i), State.NEGLIGIBLE * greatest);
  }

  private boolean guardsHold(PieceArrays space, double x, double @Nullable [] errors) {
    for (Guard guard : space.piece.guards) {
      if (isTruncated(guard, step.degree())) {
        double value = space.end().w[guard.slot()];
        double size =
            Math.abs(value) + size(step.rows(), guard.slot(), step.degree(guard.degree()), x);
        double miss = Math.abs(value - step.value(guard.slot(), guard.degree(), x));
        double noise = errors == null ? 0 : NOISE * errors[guard.slot()];
        // The states' own errors enter too.
        if (!(miss <= Math.sqrt(state.tolerance()) * size + noise)
            && (errors == null
                || !(miss <= space.errors(step.end, x * step.unit(), true)[guard.slot()]))) {
          return false;
        }
      }
    }
    return true;
  }

  /** The length in units that the series of this order allows; NaN if it has overflowed. */
  private double length(PieceArrays space, int p) {
    FlatProgram program = space.piece.program;
    double[] w = space.start().w;
    double length = ratio(program, w, p);
    if (!(length >= QUICK_RATIO)) {
      length = searchLength(program, w, p);
    }
    for (Guard guard : space.piece.guards) {
      if (isTruncated(guard, p) && length > 0) {
        length = rowLength(space, guard.slot(), p - 1, length);
      }
    }
    for (Piece.Row base : space.piece.bases) {
      if (base.degree() >= p - 1 && length > 0) {
        length = rowLength(space, base.slot(), p - 1, length);
      }
    }
    return length;
  }

  /** The same by the last two terms of the states alone, or NaN. It sets their sizes. */
  private double ratio(FlatProgram program, double[] w, int p) {
    double last = 0;
    double earlier = 0;
    for (int i = 0; i < sizes.length; i++) {
      int row = program.row(i);
      double moving = Math.abs(w[row]) + Math.abs(w[row + 1]);
      double floor = state.floor(i);
      double size = moving < floor ? floor : moving;
      double weight = 1 / size;
      sizes[i] = size;
      last += Math.abs(w[row + p]) * weight;
      earlier += Math.abs(w[row + p - 1]) * weight;
    }
    return ratio(p, last, earlier);
  }

  private double ratio(int p, double last, double earlier) {
    return last + earlier < Double.POSITIVE_INFINITY ? rule.ratio(p, last, earlier) : Double.NaN;
  }

  /**
   * For a unit that is much too long, or a state that starts from zero, whose size then grows with
   * the step.
   */
  private double searchLength(FlatProgram program, double[] w, int p) {
    double length = 1;
    while (length > TOO_LONG_A_UNIT) {
      double greatest = 0;
      for (int i = 0; i < sizes.length; i++) {
        sizes[i] = size(w, program.row(i), p - 2, length);
        greatest = Math.max(greatest, sizes[i]);
      }
      double power = Math.pow(length, p - 1);
      double last = 0;
      double earlier = 0;
      for (int i = 0; i < sizes.length; i++) {
        sizes[i] = Math.max(sizes[i], floor(i, greatest));
        last = Math.max(last, Math.abs(w[program.row(i) + p]) * power * length / sizes[i]);
        earlier = Math.max(earlier, Math.abs(w[program.row(i) + p - 1]) * power / sizes[i]);
      }
      if (Double.isNaN(last + earlier) || Double.isInfinite(greatest)) {
        return Double.NaN;
      }
      double ratio = rule.ratio(p, last, earlier);
      if (ratio > NEAR_ENOUGH) {

        return length * Math.min(ratio, length == 1 ? 2 : 1);
      }
      length *= ratio;
    }
    return length;
  }

  /** A guard such as sin(1000 t) must be followed closely, even where the states hardly move. */
  private double rowLength(PieceArrays space, int slot, int degree, double allowed) {
    // Far beyond what a step may grow to, and short of where its powers overflow.
    double longest = Math.min(allowed, 64 * StepSize.GROWTH);
    double[] w = space.start().w;
    double length = longest;
    double floor = State.SMALLEST;
    while (length > TOO_LONG_A_UNIT) {
      double size = Math.max(floor, size(w, slot, degree - 2, length));
      double power = Math.pow(length, degree - 1);
      double last = Math.abs(w[slot + degree]) * power * length / size;
      double earlier = Math.abs(w[slot + degree - 1]) * power / size;
      double ratio = Double.isNaN(last + earlier) ? Double.NaN : rule.ratio(degree, last, earlier);
      if (ratio > NEAR_ENOUGH) {
        return length * Math.min(1, ratio);
      } else if (ratio * length < 0.1 * Math.min(1, longest) && floor == State.SMALLEST) {
        // Perhaps the whole row is rounding.
        double noise = space.errorsAtStart(false)[slot];
        floor = Math.max(2 * State.SMALLEST, noise / state.tolerance());
      } else {
        length *= ratio;
      }
    }
    return length;
  }

  private static boolean isTruncated(Guard guard, int p) {
    return guard.degree() >= p - 1 && guard.rule() != Guard.Rule.DRIFT;
  }

  /** The greatest term of a row, up to a degree. */
  private static double size(double[] w, int slot, int degree, double x) {
    double size = 0;
    double power = 1;
    for (int k = 0; k <= degree; k++, power *= x) {
      size = Math.max(size, Math.abs(w[slot + k]) * power);
    }
    return size;
  }
}
