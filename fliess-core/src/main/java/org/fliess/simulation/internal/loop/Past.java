package org.fliess.simulation.internal.loop;

import java.util.Arrays;
import org.fliess.model.internal.tape.Op;
import org.fliess.simulation.internal.piece.LoopPrograms;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.program.Variables;
import org.fliess.simulation.internal.step.Drive;
import org.fliess.simulation.internal.step.Failures;
import org.fliess.simulation.internal.step.Polynomials;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.jspecify.annotations.Nullable;

/**
 * One delayed signal: its history, what the run has made of it since, and its lag. Times are
 * counted from the run's own.
 */
final class Past {
  /** A lag that moves may grow. So many times its greatest length is kept, and so many segments. */
  private static final double RESERVE = 4;

  private static final int RESERVED_SEGMENTS = 1 << 14;

  private static final double[] NO_STATES = {};

  final LoopPrograms.Lag lag;

  /** The value that was last read, and then its derivatives by direction. */
  final double[] values;

  private final State state;
  private final Step step;
  private final ProgramArray length;
  private final ProgramArray history;
  private final Segments segments;
  private final double[] point;
  private final int directions;
  private double longest;
  private long segment;

  /** The layout of the step that stands for the future; without one the states stand still. */
  private @Nullable FlatProgram ahead;

  private boolean lookedAhead;

  Past(LoopPrograms.Lag lag, Setup setup, State state, Step step, Variables variables) {
    this.lag = lag;
    this.state = state;
    this.step = step;
    directions = setup.directions();
    values = new double[1 + directions];
    length = new ProgramArray(lag.length(), state, variables);
    history = new ProgramArray(lag.history(), state, variables);
    boolean ofState = lag.kind() == Op.STATE;
    segments =
        new Segments(
            state, ofState ? values.length : 1, ofState ? setup.order() : setup.inputDegree());
    point = new double[state.size()];
    if (lag.isConstant() && !(lagAt(0) >= 0)) {
      throw Failures.future(lag.span(), state.time());
    }
  }

  /** From now on this step, or none, stands for the future. */
  void lookAheadBy(@Nullable FlatProgram layout) {
    ahead = layout;
    lookedAhead = false;
  }

  /** Whether anything that was read since then lay in the future. */
  boolean hasLookedAhead() {
    return lookedAhead;
  }

  /** The lag so much later. */
  double lagAt(double later) {
    if (!lag.isConstant()) {
      for (int i : length.program.usedStates) {
        point[i] = future(i, later);
      }
      length.at(point, later);
    }
    return length.result(0);
  }

  /** The derivative in a direction of the lag that was last worked out. */
  double lagTangent(int direction) {
    return length.result(1 + direction);
  }

  /**
   * Reads the signal at a time, with the lag that was last worked out. Gives its slope if there are
   * tangents.
   */
  double read(double later) {
    double slope = 0;
    if (later < state.remaining(state.origin())) {
      history.at(NO_STATES, later);
      for (int d = 0; d < values.length; d++) {
        values[d] = history.result(d);
      }
      if (!Double.isFinite(values[0])) {
        // A branch that is not chosen need have no value.
        history.evaluateErrors(NO_STATES);
        Arrays.setAll(values, history::result);
      }
      slope = directions == 0 ? 0 : history.result(values.length);
    } else if (lag.kind() == Op.STATE && (later >= 0 || segments.isEmpty())) {
      for (int d = 0; d < values.length; d++) {
        values[d] = future(lag.signal() + d * state.ownStates(), Math.max(0, later));
      }
      slope =
          directions == 0 || ahead == null
              ? 0
              : Polynomials.slope(
                      step.rows(), ahead.row(lag.signal()), step.degree(), later / step.unit())
                  / step.unit();
    } else if (segments.isEmpty()) {
      Arrays.fill(values, 0);
      values[0] = state.drive().justAfter(lag.signal(), state.time());
    } else {
      slope = readSegment(later);
    }
    if (!Double.isFinite(values[0]) && later < 0) {
      throw Failures.domain(lag.span(), state.time());
    }
    for (int d = 0; d < directions; d++) {
      values[1 + d] -= lagTangent(d) == 0 ? 0 : slope * lagTangent(d);
    }
    return slope;
  }

  /** The first start of a segment after a time, or infinity. */
  double nextBoundary(double later) {
    if (segments.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    segment = segments.find(later, segment);
    return segments.start(segment) > later
        ? segments.start(segment)
        : segment < segments.last() ? segments.start(segment + 1) : Double.POSITIVE_INFINITY;
  }

  /** Keeps a step that starts at the run's point, if the signal is a state. */
  void keepStep(FlatProgram layout) {
    if (lag.kind() == Op.STATE) {
      segments.add(state.time(), -state.remaining(state.time()), 0, 1 / step.unit(), step.degree());
      for (int d = 0; d < values.length; d++) {
        segments.set(d, step.rows(), layout.row(lag.signal() + d * state.ownStates()));
      }
      forget();
    }
  }

  /** Keeps the stretch that the inputs have just entered, if the signal is one of them. */
  void keepStretch() {
    if (lag.kind() == Op.INPUT) {
      Drive drive = state.drive();
      double[] polynomial = drive.polynomial(lag.signal());
      segments.add(drive.from(), 0, drive.centre(), drive.rate(), polynomial.length - 1);
      segments.set(0, polynomial, 0);
      forget();
    }
  }

  private double readSegment(double later) {
    if (segments.hasForgotten(later)) {
      throw lag.span()
          .error(
              "at t = %s the delay in '%s' has grown over fourfold at once, beyond the past that was kept. Let it start longer."
                  .formatted(Failures.when(state.time()), lag.span().excerpt()));
    }
    longest = Math.max(longest, -later);
    segment = segments.find(later, segment);
    for (int d = 0; d < values.length; d++) {
      values[d] = d == 0 || lag.kind() == Op.STATE ? segments.value(segment, d, later) : 0;
    }
    return directions == 0 ? 0 : segments.slope(segment, 0, later);
  }

  private void forget() {
    if (lag.isConstant()) {
      segments.forget(length.result(0) + 4 * state.timeRounding(), 1);
    } else {
      longest = Math.max(longest, length.result(0));
      segments.forget(RESERVE * longest, RESERVED_SEGMENTS);
    }
  }

  private double future(int i, double later) {
    lookedAhead |= later > state.timeRounding();
    return ahead == null
        ? state.z(i)
        : Polynomials.value(step.rows(), ahead.row(i), step.degree(), later / step.unit());
  }
}
