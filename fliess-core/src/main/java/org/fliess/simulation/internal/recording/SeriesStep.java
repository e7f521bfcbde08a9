package org.fliess.simulation.internal.recording;

import org.fliess.simulation.internal.program.Variables;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.RowWriter;
import org.fliess.simulation.internal.step.SampledDrive;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;

/** The arrays in which one run takes the steps of one plan. A step allocates nothing. */
final class SeriesStep {
  /** The samples in a step, so that its integrals stay in the processor's cache. */
  static final int LONGEST = 600;

  final StepPlan plan;

  /** The factor by which the tolerance alone would let the step be longer. */
  double spare;

  private final State state;
  private final Variables variables;
  private final SampleLoops loops;
  private final double allowed;
  private ProgramArray start;
  private ProgramArray end;
  private final double[][] table;
  private final double[] areas;
  private final double[] integralBounds;

  /** The states at the end of the step. */
  private final double[] reached;

  /** The time at which the last step ended, if it was taken. */
  private double finished = Double.NaN;

  /** The size of each state at the start of the last step, if this one follows it. */
  private final double[] earlier;

  /** The states that the outputs use, at each row of the step; made when first needed. */
  private double[][] rows = {};

  /** For a row between two samples: a signal that ends there, and its table. */
  private final double[] shortTimes = new double[2];

  private final double[][] shortInputs;
  private final double[][] shortTable;

  SeriesStep(StepPlan plan, State state, Variables variables) {
    this.plan = plan;
    this.state = state;
    this.variables = variables;
    loops = plan.loops.get();
    allowed = allowed(state.tolerance(), plan.depth);
    start = new ProgramArray(plan.program, state, variables);
    end = new ProgramArray(plan.program, state, variables);
    reached = new double[state.size()];
    earlier = new double[state.size()];
    table = new double[plan.columns][LONGEST + 1];
    areas = new double[plan.inputs.length + 1];
    integralBounds = new double[plan.remainder.products()];
    shortInputs = new double[state.drive().channels()][2];
    shortTable = new double[plan.columns][2];
  }

  /**
   * The relative error of one step. As in a Taylor step, it is what follows a last term of about
   * the tolerance, so that the errors of many short steps do not add up to much more.
   */
  static double allowed(double tolerance, int depth) {
    return Math.pow(tolerance, 1 + 1.0 / (depth + 1));
  }

  /**
   * Works out the coefficients at the run's point, unless the last step ended there, and the
   * integrals over so many samples. They also serve any shorter step.
   */
  void begin(SampledDrive drive, int first, int count) {
    boolean follows = state.time() == finished;
    finished = Double.NaN;
    for (int i = 0; i < earlier.length; i++) {
      earlier[i] = follows ? Math.abs(start.w[plan.program.row(i)]) : 0;
    }
    if (follows) {
      ProgramArray old = start;
      start = end;
      end = old;
    } else {
      // The level of a staircase may have changed.
      plan.program.setVariables(start.w, variables);
      plan.program.setVariables(end.w, variables);
      start.atStart();
    }
    loops.integrate(drive.times, drive.values, first, count, table);
  }

  /**
   * Ends the step after so many samples, and gives the factor by which it could be longer. That is
   * under 1 if it is too long, and 0 if something has no value.
   */
  double endAfter(SampledDrive drive, int first, int count) {
    double length = drive.times[first + count] - drive.times[first];
    for (int i = 0; i < reached.length; i++) {
      loops.evaluate(i, start.w, table, count, 1, reached, i);
    }
    end.at(reached, length);
    areas[0] = length;
    for (int i = 0; i < plan.inputs.length; i++) {
      double[] u = drive.values[plan.inputs[i]];
      areas[i + 1] = length * peak(u, first, first + count + (drive.linear ? 1 : 0));
    }
    plan.remainder.boundIntegrals(areas, integralBounds);
    double error = 0;
    for (int i = 0; i < reached.length; i++) {
      double size =
          Math.max(
              Math.max(Math.abs(state.z(i)), Math.abs(reached[i])),
              Math.max(earlier[i], state.floor(i)));
      double bound = plan.remainder.bound(i, start.w, end.w, integralBounds);
      error = Math.max(error, Double.isFinite(size) ? bound / size : Double.NaN);
    }
    spare = Double.isNaN(error) ? 0 : Math.pow(allowed / error, 1.0 / (plan.depth + 1));
    double factor = spare;
    for (int j = 0; j < plan.arguments.length; j++) {
      double motion = plan.remainder.bound(reached.length + j, start.w, end.w, integralBounds);
      factor = Math.min(factor, plan.margins[j].from(start.w[plan.arguments[j]]) / motion);
    }
    return factor > 0 ? factor : 0;
  }

  /** Hands the step over to the run. It ends at this time. */
  void finish(double time, Step step) {
    step.set(Step.Kind.SERIES, start.w, 0, 0, state.remaining(time), 1);
    System.arraycopy(reached, 0, step.end, 0, reached.length);
    finished = time;
  }

  /** The greatest size of some samples. Sizes are in the order of their bits. */
  private static double peak(double[] u, int from, int to) {
    long peak = 0;
    for (int k = from; k < to; k++) {
      long size = Double.doubleToRawLongBits(u[k]) & Long.MAX_VALUE;
      peak = size > peak ? size : peak;
    }
    return Double.longBitsToDouble(peak);
  }

  /** Writes the rows that lie in the step, without its end. False if one has no finite value. */
  boolean writeRows(PieceArrays space, SampledDrive drive, int first, int count, RowWriter result) {
    if (drive.firstRow < 0) {
      return writeBetween(space, drive, first, count, result);
    }
    int from = result.written();
    int offset = drive.firstRow + from - first;
    int wanted = Math.max(0, count - offset);
    int[] shown = space.piece.outputs.shownStates;
    if (shown.length > 0) {
      for (int c = 0; c < shown.length; c++) {
        loops.evaluate(shown[c], start.w, table, offset, wanted, result.values[c], from);
      }
      result.setWritten(from + wanted);
      return true;
    }
    int[] used = space.piece.outputs.usedStates;
    rows = rows.length == used.length ? rows : new double[used.length][LONGEST];
    for (int i = 0; i < used.length; i++) {
      loops.evaluate(used[i], start.w, table, offset, wanted, rows[i], 0);
    }
    ProgramArray outputs = space.outputs;
    for (int k = 0; k < wanted; k++) {
      for (int i = 0; i < used.length; i++) {
        outputs.w[outputs.program.row(used[i])] = rows[i][k];
      }
      if (!result.write(space, state)) {
        return false;
      }
    }
    return true;
  }

  private boolean writeBetween(
      PieceArrays space, SampledDrive drive, int first, int count, RowWriter result) {
    ProgramArray outputs = space.outputs;
    double[] times = result.times;
    int row = result.written();
    for (int k = first; row < times.length && times[row] < drive.times[first + count]; row++) {
      while (drive.times[k + 1] <= times[row]) {
        k++;
      }
      shortTimes[0] = drive.times[k];
      shortTimes[1] = times[row];
      double share = (times[row] - drive.times[k]) / (drive.times[k + 1] - drive.times[k]);
      for (int input : plan.inputs) {
        double[] u = drive.values[input];
        shortInputs[input][0] = u[k];
        shortInputs[input][1] = u[k] + share * (u[k + 1] - u[k]);
      }
      for (int j = 0; j < table.length; j++) {
        shortTable[j][0] = table[j][k - first];
      }
      loops.integrate(shortTimes, shortInputs, 0, 1, shortTable);
      for (int i : space.piece.outputs.usedStates) {
        loops.evaluate(i, start.w, shortTable, 1, 1, outputs.w, outputs.program.row(i));
      }
      if (!result.write(space, state)) {
        return false;
      }
    }
    return true;
  }
}
