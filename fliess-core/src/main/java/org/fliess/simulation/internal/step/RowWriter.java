package org.fliess.simulation.internal.step;

import java.util.Arrays;
import java.util.List;
import org.fliess.Limit;
import org.fliess.model.internal.tape.Span;
import org.fliess.simulation.internal.program.FlatProgram;
import org.jspecify.annotations.Nullable;

/** Writes the outputs at the times wanted, from the steps that hold those times. */
public final class RowWriter {
  /** The halvings that find the time from which an output has no value, to twelve digits. */
  private static final int HALVINGS = 40;

  public final double[] times;

  /** By column and row. */
  public final double[][] values;

  /** The rounding errors of those, if they are wanted. */
  public final @Nullable RowRounding rounding;

  private final List<String> names;
  private double[] point = {};
  private int written;
  private @Nullable StepListener listener;

  /** The columns are those that are named, and then a copy of them for each direction. */
  public RowWriter(double[] times, List<String> names, int directions, boolean withRounding) {
    this.times = times;
    this.names = names;
    int columns = names.size() * (1 + directions);
    if ((long) columns * times.length > Limit.VALUES.maximum()) {
      Limit.VALUES.check(
          (double) columns * times.length,
          "the result",
          "Ask for at most " + Limit.VALUES.maximum() / columns + " times at once.");
    }
    values = new double[columns][times.length];
    rounding = withRounding ? new RowRounding(columns, times.length) : null;
  }

  public static RowWriter none() {
    return new RowWriter(new double[0], List.of(), 0, false);
  }

  /** Shows each step to a listener. The run then takes no step that has no polynomials. */
  public void listen(StepListener listener) {
    this.listener = listener;
  }

  public boolean hasListener() {
    return listener != null;
  }

  /** The rows that have been written. */
  public int written() {
    return written;
  }

  /** Counts rows that a fast path has put into the values, or takes back those of a failed step. */
  public void setWritten(int rows) {
    written = rows;
  }

  /** The time from a run's own to that of the next row, which is infinite after the last. */
  public double untilNext(State state) {
    return written < times.length ? state.remaining(times[written]) : Double.POSITIVE_INFINITY;
  }

  /**
   * Writes the rows from the start of a step up to, but without, its end, which is so much later.
   */
  public void writeStep(PieceArrays space, State state, Step step, double length) {
    FlatProgram program = space.piece.program;
    int[] shown = space.piece.outputs.shownStates;
    double perUnit = 1 / step.unit();
    for (double later; (later = untilNext(state)) < length; ) {
      double x = Math.max(0, later) * perUnit;
      if (shown.length > 0) {
        for (int c = 0; c < values.length; c++) {
          values[c][written] =
              Polynomials.value(step.rows(), program.row(shown[c]), step.degree(), x);
        }
        written++;
        continue;
      }
      point = point.length == 0 ? new double[state.size()] : point;
      setPoint(space, step, x);
      space.outputs.load(point, later);
      if (!write(space, state)) {
        throw undefined(space.outputs, firstUndefined(space, state, step, later));
      }
    }
    if (listener != null) {
      point = point.length == 0 ? new double[state.size()] : point;
      listener.step(state.time(), length, later -> columnsAt(space, step, later));
    }
  }

  private double[] columnsAt(PieceArrays space, Step step, double later) {
    setPoint(space, step, later / step.unit());
    space.outputs.at(point, later);
    double[] columns = new double[names.size()];
    Arrays.setAll(columns, space.outputs::result);
    if (!Arrays.stream(columns).allMatch(Double::isFinite)) {
      space.outputs.evaluateErrors(space.stateErrors(space.outputs, true));
      Arrays.setAll(columns, space.outputs::result);
    }
    return columns;
  }

  /** Writes the next row from the run's present state. */
  public void writeNow(PieceArrays space, State state) {
    space.outputs.loadStart();
    if (!write(space, state)) {
      throw undefined(space.outputs, times[written]);
    }
  }

  /**
   * Writes the next row, once the outputs' array has its states. False if a value is not finite.
   */
  public boolean write(PieceArrays space, State state) {
    ProgramArray outputs = space.outputs;
    outputs.w[outputs.program.time] = times[written];
    for (int[] input : outputs.program.inputs) {
      if (input[0] < state.drive().channels()) {
        outputs.w[input[1]] = state.drive().atRow(input[0], times[written], written);
      }
    }
    outputs.evaluate();
    if (copy(outputs) >= 0) {
      // Perhaps rounding has put the state just outside the domain, or a term that is switched off
      // has no value.
      outputs.evaluateErrors(space.stateErrors(outputs, true));
      if (copy(outputs) >= 0) {
        return false;
      }
    }
    if (rounding != null) {
      rounding.note(outputs, written);
    }
    written++;
    return true;
  }

  private void setPoint(PieceArrays space, Step step, double x) {
    for (int i : space.piece.outputs.usedStates) {
      point[i] = Polynomials.value(step.rows(), space.piece.program.row(i), step.degree(), x);
    }
  }

  /**
   * The time in a step from which an output has no value, by bisection. It leaves the values there.
   */
  private double firstUndefined(PieceArrays space, State state, Step step, double undefined) {
    double good = 0;
    double bad = undefined;
    for (int round = HALVINGS; round >= 0; round--) {
      double later = round == 0 ? bad : (good + bad) / 2;
      setPoint(space, step, later / step.unit());
      space.outputs.at(point, later);
      good = copy(space.outputs) < 0 ? later : good;
      bad = copy(space.outputs) < 0 ? bad : later;
    }
    if (good == bad) {
      // It is the input at the row's own time that is at fault.
      write(space, state);
    }
    return state.time() + bad;
  }

  /** Gives a column whose value is not finite, or -1. */
  private int copy(ProgramArray outputs) {
    int undefined = -1;
    for (int c = values.length - 1; c >= 0; c--) {
      values[c][written] = outputs.result(c);
      undefined = Double.isFinite(values[c][written]) ? undefined : c;
    }
    return undefined;
  }

  private RuntimeException undefined(ProgramArray outputs, double time) {
    Span term = outputs.program.undefinedTerm(outputs.w);
    return term == null || outputs.program.hasOverflowed(outputs.w)
        ? Failures.blowUp(names.get(Math.max(0, copy(outputs)) % names.size()), time)
        : Failures.domain(term, time);
  }
}
