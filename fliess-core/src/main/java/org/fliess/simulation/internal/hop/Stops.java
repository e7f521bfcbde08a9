package org.fliess.simulation.internal.hop;

import org.fliess.simulation.internal.loop.Clock;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.program.Recurrence;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.RowWriter;
import org.fliess.simulation.internal.step.SampledDrive;
import org.fliess.simulation.internal.step.State;

/**
 * The table of the next hops, one in each row. Its columns are the time, the length, for each input
 * its value and its change over the hop, and for each clock 1 if it ticks at the hop's start. The
 * hops then add a column for each state.
 */
final class Stops {
  static final int TIME = 0;
  static final int LENGTH = 1;
  static final int INPUTS = 2;
  private static final int ROWS = Recurrence.ROWS;

  /** Over so many equal samples, one longer step is cheaper than a hop to each. */
  private static final int STEADY = 16;

  final double[] table;
  private final State state;
  private final Clock[] clocks;
  private final int firstTick;
  private final int firstState;

  /** By hop, and after the last: its start, its sample, and the result's rows that come before. */
  private final double[] starts = new double[ROWS + 1];

  private final int[] samples = new int[ROWS + 1];
  private final int[] rowsBefore = new int[ROWS + 1];

  /** By clock, the ticks that the table holds, and the time of the next. */
  private final int[] ticks;

  private final double[] nextTicks;

  Stops(Problem problem, State state, Clock[] clocks) {
    this.state = state;
    this.clocks = clocks;
    firstState = columns(problem);
    firstTick = firstState - clocks.length;
    table = new double[ROWS * (firstState + state.size())];
    ticks = new int[clocks.length];
    nextTicks = new double[clocks.length];
  }

  static int columns(Problem problem) {
    return INPUTS + 2 * problem.setup.channels() + problem.loop.updates.size();
  }

  /**
   * Lists hops from the run's point, at which all that was due has been done, and tells how many.
   * They stop short of a time, and of any hop with a row of the result inside it.
   */
  int list(int most, double end, double[] rowTimes, int firstRow) {
    SampledDrive drive = state.drive() instanceof SampledDrive sampled ? sampled : null;
    double[] times = drive == null ? null : drive.times;

    for (int u = 0; u < clocks.length; u++) {
      ticks[u] = 0;
      nextTicks[u] = clocks[u].next();
    }
    double time = state.time();
    double least = State.roundingOf(state.origin());
    int sample = drive == null ? 0 : drive.sample();
    if (drive != null && clocks.length == 0 && drive.isSteady(sample + STEADY)) {
      return 0;
    }
    int row = firstRow;
    int count = 0;
    rowsBefore[0] = row;
    for (; count < most && time < end; count++) {
      double until = end;
      if (times != null) {
        while (times[sample + 1] <= time) {
          sample++;
        }
        until = times[sample + 1] < end ? times[sample + 1] : end;
      }
      double own = State.roundingOf(time);
      double rounding = own > least ? own : least;
      until = clocks.length == 0 ? until : tick(count, time, rounding, until);
      while (row < rowTimes.length && rowTimes[row] <= time + rounding) {
        row++;
      }
      if (row < rowTimes.length && rowTimes[row] < until - rounding) {
        break;
      }
      starts[count] = time;
      table[LENGTH * ROWS + count] = until - time;
      samples[count] = sample;
      rowsBefore[count + 1] = row;
      time = until;
    }
    starts[count] = time;
    System.arraycopy(starts, 0, table, TIME * ROWS, count);
    for (int i = 0; drive != null && i < drive.values.length; i++) {
      listInput(drive, drive.values[i], (INPUTS + 2 * i) * ROWS, count);
    }
    return count;
  }

  /** Writes the result's rows of so many hops. False if one has no finite value. */
  boolean writeRows(int count, PieceArrays space, RowWriter rows) {
    int[] shown = space.piece.outputs.shownStates;
    for (int c = 0; c < shown.length; c++) {
      double[] values = rows.values[c];
      int column = (firstState + shown[c]) * ROWS;
      for (int k = 0, row = rowsBefore[0]; k < count; k++) {
        while (row < rowsBefore[k + 1]) {
          values[row++] = table[column + k];
        }
      }
    }
    rows.setWritten(rowsBefore[shown.length > 0 ? count : 0]);
    ProgramArray outputs = space.outputs;
    for (int k = 0; rows.written() < rowsBefore[count]; k++) {
      while (rows.written() < rowsBefore[k + 1]) {
        for (int i : outputs.program.usedStates) {
          outputs.w[outputs.program.row(i)] = state(i, k);
        }
        if (!rows.write(space, state)) {
          rows.setWritten(rowsBefore[0]);
          return false;
        }
      }
    }
    return true;
  }

  /** Moves the clocks and the inputs past so many hops, and gives the time at their end. */
  double pass(int count) {
    for (int u = 0; u < clocks.length; u++) {
      double passed = 0;
      for (int k = 0; k < count; k++) {
        passed += table[(firstTick + u) * ROWS + k];
      }
      clocks[u].skip(passed);
    }
    if (state.drive() instanceof SampledDrive drive) {
      drive.skipTo(samples[count - 1]);
      if (starts[count - 1] >= drive.until()) {
        drive.enter(starts[count - 1]);
      }
    }
    return starts[count];
  }

  /** A state at the start of a hop that has been made. */
  double state(int i, int hop) {
    return table[(firstState + i) * ROWS + hop];
  }

  /** Marks the clocks that are due, and gives the next tick if it is clearly before a stop. */
  private double tick(int hop, double time, double rounding, double stop) {
    double until = stop;
    for (int u = 0; u < clocks.length; u++) {
      boolean now = hop > 0 && nextTicks[u] - time <= rounding;
      table[(firstTick + u) * ROWS + hop] = now ? 1 : 0;
      nextTicks[u] = now ? clocks[u].later(++ticks[u]) : nextTicks[u];
      until = nextTicks[u] < until ? nextTicks[u] : until;
    }
    return State.isBefore(until, stop, rounding) ? until : stop;
  }

  private void listInput(SampledDrive drive, double[] u, int column, int count) {
    for (int k = 0; k < count; k++) {
      table[column + k] = u[samples[k]];
    }
    for (int k = 0; drive.linear && k < count; k++) {
      int s = samples[k];
      double slope = (u[s + 1] - u[s]) / (drive.times[s + 1] - drive.times[s]);
      table[column + k] += slope * (starts[k] - drive.times[s]);
      table[column + ROWS + k] = slope * table[LENGTH * ROWS + k];
    }
  }
}
