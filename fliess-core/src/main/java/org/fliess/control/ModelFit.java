package org.fliess.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.fliess.InputException;
import org.fliess.control.internal.calibrate.FittedModel;
import org.fliess.control.internal.calibrate.Prediction;
import org.fliess.control.internal.calibrate.ResidualCheck;
import org.fliess.control.internal.calibrate.ValueFit;
import org.fliess.control.internal.equations.EquationSearch;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.internal.Decimals;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;

/**
 * State equations fitted to recordings by a {@link ModelIdentification}, and how far to trust them.
 * Errors are root mean squares of simulations from the inputs alone, in the units of the output,
 * and infinite if a run failed. Immutable.
 */
public final class ModelFit {

  private final Model model;
  private final List<String> outputNames;
  private final Map<String, Double> values = new LinkedHashMap<>();
  private final Map<String, Double> standardErrors = new LinkedHashMap<>();
  private final List<Prediction> predictions = new ArrayList<>();
  private final List<ResidualCheck> checks;
  private final double[][] covariance;
  private final double[] trainingErrors;
  private final double[] heldOutErrors;
  private final double[] linearErrors;
  private final List<String> warnings = new ArrayList<>();

  ModelFit(EquationSearch.Choice found, List<MeasuredRun> training, boolean shown) {
    this(found.model(), training, found.heldOut(), found.linear(), shown);
  }

  ModelFit(
      FittedModel fitted, List<MeasuredRun> training, List<Prediction> heldOut, boolean shown) {
    this(fitted, training, heldOut, List.of(), shown);
  }

  /**
   * Scores a fit.
   *
   * @param heldOut runs on data that had no part in the fit that made them
   * @param linear the same runs of the best linear model, if there was a search
   * @param shown whether those are of validation experiments, and so kept
   */
  private ModelFit(
      FittedModel fitted,
      List<MeasuredRun> training,
      List<Prediction> heldOut,
      List<Prediction> linear,
      boolean shown) {
    linearErrors = linear.isEmpty() ? new double[0] : Prediction.errors(linear);
    model = fitted.model();
    outputNames = fitted instanceof ValueFit own ? own.outputNames() : model.outputNames();
    for (int r = 0; r < training.size(); r++) {
      predictions.add(fitted.predict(r, training.get(r)));
    }
    trainingErrors = Prediction.errors(predictions);
    heldOutErrors = heldOut.isEmpty() ? new double[0] : Prediction.errors(heldOut);
    checks = ResidualCheck.of(predictions);
    if (shown) {
      predictions.addAll(heldOut);
    }
    if (fitted instanceof ValueFit calibration) {
      double[] numbers = calibration.values();
      double[] errors = calibration.standardErrors();
      for (int j = 0; j < numbers.length; j++) {
        values.put(calibration.unknowns().get(j).label(), numbers[j]);
        standardErrors.put(calibration.unknowns().get(j).label(), errors[j]);
      }
    }
    covariance = fitted instanceof ValueFit own ? own.covariance() : new double[0][];
    warnings.addAll(fitted.warnings());
    if (heldOut.isEmpty()) {
      warnings.add(Fit.UNTESTED);
    }
    warnOfPoorOutputs(Prediction.spreads(training));
  }

  private void warnOfPoorOutputs(double[] spreads) {
    String remedy =
        values.isEmpty()
            ? "Record for longer, with inputs like those to be predicted, or leave the number of states open."
            : "Check the equations and the units, free more values, or start from better ones.";
    for (int i = 0; i < spreads.length; i++) {
      boolean fits = trainingErrors[i] <= Fit.POOR * spreads[i] || spreads[i] == 0;
      double error = fits ? heldOutError(i).orElse(0) : trainingErrors[i];
      if (error > Fit.POOR * spreads[i] && spreads[i] > 0) {
        warnings.add(
            "the model predicts %s poorly: on %s %s, and the output's standard deviation is %s. %s"
                .formatted(
                    outputNames.get(i),
                    fits ? "data held out" : "the data fitted",
                    Double.isFinite(error)
                        ? "its error is " + Decimals.brief(error, 3)
                        : "it blows up",
                    Decimals.brief(spreads[i], 3),
                    remedy));
      }
    }
  }

  /** The fitted model, with the initial state of the first experiment. */
  public Model model() {
    return model;
  }

  /** Its file. For a model of your own, that is your text with only the numbers changed. */
  public String text() {
    return Models.MODEL.open(model).text();
  }

  /** The outputs that were measured, in the order of the errors. */
  public List<String> outputNames() {
    return outputNames;
  }

  /**
   * The free params and initial values, in the order given; empty for equations that were found. An
   * initial value of a later experiment has a name such as "level in recording 2".
   */
  public Map<String, Double> values() {
    return Collections.unmodifiableMap(values);
  }

  /** The standard error of each of the {@link #values}; infinite if the data leave it open. */
  public Map<String, Double> standardErrors() {
    return Collections.unmodifiableMap(standardErrors);
  }

  /**
   * The covariance of the {@link #values}, in their order. One that the data leave open has an
   * infinite variance, and NaN in the rest of its row and column.
   */
  public double[][] covariance() {
    return Arrays.stream(covariance).map(double[]::clone).toArray(double[][]::new);
  }

  /** The error on the samples that were fitted. It understates the error on new data. */
  public double trainingError(int output) {
    return trainingErrors[Experiment.checkedOutput(output, outputNames.size())];
  }

  /**
   * The error on samples that had no part in any choice or coefficient of the model that predicted
   * them. Empty if there were too few samples to hold any out.
   */
  public OptionalDouble heldOutError(int output) {
    int index = Experiment.checkedOutput(output, outputNames.size());
    return heldOutErrors.length == 0 || Double.isNaN(heldOutErrors[index])
        ? OptionalDouble.empty()
        : OptionalDouble.of(heldOutErrors[index]);
  }

  /**
   * The {@link #heldOutError} of the best linear model that the search for equations tried. Over
   * all outputs, the model chosen is never worse. Empty for a model of your own.
   */
  public OptionalDouble linearHeldOutError(int output) {
    int index = Experiment.checkedOutput(output, outputNames.size());
    return linearErrors.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(linearErrors[index]);
  }

  /**
   * Whether an output's errors on the training data pass for white noise, at a level of 1%. If not,
   * the noise is coloured or the model misses something.
   */
  public boolean residualsWhite(int output) {
    return checks.get(Experiment.checkedOutput(output, outputNames.size())).isWhite();
  }

  /**
   * Whether they pass for uncorrelated with the earlier inputs, at a level of 1%. If not, the model
   * misses some of the inputs' effect.
   */
  public boolean residualsFreeOfInput(int output) {
    return checks.get(Experiment.checkedOutput(output, outputNames.size())).isFreeOfInput();
  }

  /**
   * The model's output at each time of an experiment, from that experiment's initial state. The
   * training experiments are counted from 0, and those for validation follow. It is not a number
   * from where a run failed.
   */
  public double[] simulated(int experiment, int output) {
    if (experiment < 0 || experiment >= predictions.size()) {
      throw new InputException(
          "there is no experiment %s. There are %s, counted from 0."
              .formatted(experiment, predictions.size()));
    }
    int index = Experiment.checkedOutput(output, outputNames.size());
    return predictions.get(experiment).outputs()[index].clone();
  }

  /** Sentences for the user: values that the data leave open, or poor predictions. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
