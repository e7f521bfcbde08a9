package org.fliess.simulation.internal.run;

import java.util.ArrayList;
import java.util.List;
import org.fliess.InputException;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.model.Formula;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.CompiledFormula;
import org.fliess.model.internal.system.Equations;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.step.Drive;
import org.fliess.simulation.internal.step.FunctionDrive;
import org.fliess.simulation.internal.step.SampledDrive;
import org.fliess.simulation.internal.step.StepSize;
import org.jspecify.annotations.Nullable;

/** Makes the problem and the inputs of a run from a model and a signal. */
public final class Runs {
  /** Leaves ample room for errors to add up, and costs little more than a loose one. */
  private static final double DEFAULT_TOLERANCE = 1e-10;

  /** The run that estimates the error has this share of the tolerance. */
  static final double SHADOW = 0.02;

  private Runs() {}

  /** The tolerance for one that a user asked for, where 0 means none. */
  public static double tolerance(double wanted) {
    return wanted == 0 ? DEFAULT_TOLERANCE : Math.max(1e-16, Math.min(1e-2, wanted));
  }

  /**
   * The memory of the states' Taylor coefficients in one step, at a tolerance that a user asked
   * for.
   */
  public static long coefficientBytes(int states, double wanted) {
    return Double.BYTES * (StepSize.order(SHADOW * tolerance(wanted)) + 1L) * states;
  }

  public static Setup setup(
      Equations model,
      SignalData signal,
      boolean withStates,
      List<String> varying,
      Setup.Tangents tangents,
      double tolerance) {
    int inputs = model.inputNames().size();
    if (signal.inputs() != inputs) {
      throw new InputException(
          "the model has %s input(s) %s and the signal has %s. Give one for each."
              .formatted(inputs, model.inputNames(), signal.inputs()));
    }
    List<@Nullable CompiledFormula> formulas = new ArrayList<>();
    for (int i = 0; i < inputs; i++) {
      formulas.add(
          !signal.isSampled() && signal.formulas()[i] instanceof Formula f
              ? Models.FORMULA.open(f)
              : null);
    }
    int degree = signal.isSampled() ? SampledDrive.degree(signal) : Setup.FITTED_DEGREE;
    return new Setup(
        model, formulas, degree, withStates, varying, tangents, StepSize.order(SHADOW * tolerance));
  }

  /** {@code firstRow} is the sample of the first row, or -1 if the rows are at other times. */
  public static Drive drive(SignalData signal, int firstRow, double tolerance) {
    return signal.isSampled() && signal.inputs() > 0
        ? new SampledDrive(signal, firstRow, false)
        : new FunctionDrive(signal, tolerance);
  }
}
