package org.fliess.simulation.internal.step;

import java.util.Arrays;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Rounding;
import org.fliess.simulation.internal.program.StepKernel;
import org.fliess.simulation.internal.program.Variables;

/** A program with an array to run in, at times counted from that of a run's state. */
public final class ProgramArray {
  /** The calls after which the kernel is asked whether there is a better one. */
  private static final int BATCH = 64;

  public final FlatProgram program;
  public final double[] w;

  /** Choosing, checking and taking a step cost as much as so many operations. */
  public static final int OVERHEAD = 200;

  /** The operations of a step, with its overhead. */
  public final int work;

  private final State state;
  private final int[] stateRows;
  private StepKernel kernel;
  private int calls;
  private double[] errors = {};

  public ProgramArray(FlatProgram program, State state, Variables variables) {
    this.program = program;
    this.state = state;
    w = program.workspace(variables);
    stateRows = new int[program.states];
    Arrays.setAll(stateRows, program::row);
    kernel = program.kernels().after(1);
    work = program.kernels().work + OVERHEAD;
  }

  /** Works out the values at these states, so much later than the run's time. */
  public void at(double[] z, double later) {
    load(z, later);
    evaluate();
  }

  /** Works out the values at the run's own point. */
  public void atStart() {
    loadStart();
    evaluate();
  }

  /** Sets the states, the time and the inputs. */
  public void load(double[] z, double later) {
    for (int i = 0; i < stateRows.length; i++) {
      w[stateRows[i]] = z[i];
    }
    loadTime(later);
  }

  /** The same at the run's own point. */
  public void loadStart() {
    for (int i = 0; i < stateRows.length; i++) {
      w[stateRows[i]] = state.z(i);
    }
    loadTime(0);
  }

  /** Sets all but the states. */
  public void loadTime(double later) {
    w[program.time] = state.after(later);
    for (int[] input : program.inputs) {
      state.drive().write(input, 0, offset(state.drive()) + later, 0, w);
    }
    for (int[] value : program.delayed) {
      state.delayed().write(value, 0, offset(state.delayed()) + later, 0, w);
    }
  }

  public void evaluate() {
    if (++calls == BATCH) {
      calls = 0;
      kernel = program.kernels().after(BATCH);
    }
    kernel.values(w);
  }

  /** See {@link StepKernel#repeat}. */
  public int repeat(double[] table, int rows) {
    kernel = program.kernels().after(rows);
    return kernel.repeat(w, table, rows);
  }

  /** Works out the values again with bounds on their errors, given those of the states. */
  public double[] evaluateErrors(double[] stateErrors) {
    setErrors(stateErrors, Math.ulp(w[program.time]));
    for (int[] input : program.inputs) {
      errors[input[1]] = state.drive().error(input);
    }
    for (int[] value : program.delayed) {
      errors[value[1]] = state.delayed().error(value);
    }
    Rounding.evaluate(program, w, errors, true);
    return errors;
  }

  /**
   * The same where the time and the inputs are off by a share of their sizes, and each switch keeps
   * its side.
   */
  public double[] evaluateSmoothErrors(double[] stateErrors, double share) {
    setErrors(stateErrors, share * Math.abs(w[program.time]));
    for (int[] input : program.inputs) {
      errors[input[1]] = share * Math.abs(w[input[1]]);
    }
    for (int[] value : program.delayed) {
      errors[value[1]] = share * Math.abs(w[value[1]]);
    }
    Rounding.evaluate(program, w, errors, false);
    return errors;
  }

  private void setErrors(double[] stateErrors, double timeError) {
    errors = errors.length == 0 ? new double[w.length] : errors;
    for (int i = 0; i < stateRows.length; i++) {
      errors[stateRows[i]] = stateErrors[i];
    }
    errors[program.time] = timeError;
  }

  /** The value that a state has here. */
  public double state(int i) {
    return w[stateRows[i]];
  }

  public double result(int i) {
    return w[program.results[i]];
  }

  /** After the values at the run's own point, the series in this unit of time up to an order. */
  public void expand(double unit, int order) {
    w[program.time + 1] = unit;
    for (int k = 0; k < program.order; k++) {
      w[program.units + k] = unit * StepSize.reciprocal(k + 1);
    }
    for (int[] input : program.inputs) {
      state.drive().write(input, input[2], offset(state.drive()), unit, w);
    }
    for (int[] value : program.delayed) {
      state.delayed().write(value, value[2], offset(state.delayed()), unit, w);
    }
    kernel.stages(w, 0, order);
  }

  /** Carries the series on to a higher order. */
  public void extend(int from, int to) {
    kernel.stages(w, from, to);
  }

  /**
   * After the values, in an array that is never expanded: the derivatives of the rates by a state.
   */
  public void differentiate(int by, double[] into) {
    w[program.units + 1] = 1;
    w[stateRows[by] + 1] = 1;
    kernel.stages(w, 1, 2);
    w[stateRows[by] + 1] = 0;
    for (int i = 0; i < into.length; i++) {
      into[i] = w[stateRows[i] + 2];
    }
  }

  private double offset(Channels channels) {
    return -state.remaining(channels.from);
  }
}
