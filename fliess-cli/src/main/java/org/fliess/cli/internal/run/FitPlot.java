package org.fliess.cli.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.cli.internal.chart.Chart;
import org.fliess.cli.internal.chart.Trace;
import org.fliess.control.Experiment;
import org.fliess.control.internal.calibrate.Prediction;
import org.fliess.control.internal.calibrate.ResidualCheck;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.evaluation.Signal;

/** Draws recordings with a model's fit to them, for {@code identify} and for the Python package. */
public record FitPlot(
    List<Experiment> training,
    List<Experiment> validation,
    List<String> inputNames,
    List<String> outputNames) {
  /** With more outputs, a panel for each one's error would crowd the chart. */
  private static final int MOST_WITH_ERRORS = 3;

  /** The training experiments, and then those for validation. */
  public List<Experiment> all() {
    return Stream.concat(training.stream(), validation.stream()).toList();
  }

  /** For state equations, the user's own or those found, with the checks of their residuals. */
  public Chart chart(boolean own, List<double[][]> simulated) {
    return chart(own ? "Fit of the model" : "Fit of state equations", simulated::get)
        .beside(correlations(simulated));
  }

  private Chart correlations(List<double[][]> simulated) {
    List<Prediction> predictions = new ArrayList<>();
    for (Experiment experiment : training) {
      double[][] measured = new double[outputNames.size()][];
      Arrays.setAll(measured, experiment::output);
      MeasuredRun run = new MeasuredRun(experiment.inputs(), measured, experiment.skip());
      predictions.add(new Prediction(run, simulated.get(predictions.size())));
    }
    List<ResidualCheck> checks = ResidualCheck.of(predictions);
    Chart chart = new Chart("Correlation of the residuals", "lag in samples");
    for (int i = 0; i < Math.min(MOST_WITH_ERRORS, checks.size()); i++) {
      String name = outputNames.get(i);
      draw(chart.panel(name + " with itself"), "", checks.get(i).own());
      if (!inputNames.isEmpty()) {
        Chart.Panel panel = chart.panel(name + " with the input, whitened");
        for (int j = 0; j < inputNames.size(); j++) {
          draw(
              panel,
              inputNames.size() == 1 ? "" : inputNames.get(j),
              checks.get(i).inputs().get(j));
        }
      }
    }
    return chart;
  }

  private static void draw(Chart.Panel panel, String name, ResidualCheck.Correlation correlation) {
    double[] lags =
        IntStream.rangeClosed(1, correlation.values().length).asDoubleStream().toArray();
    double[] ends = {0, lags.length + 1};
    double limit = correlation.limit();
    panel.band(
        "noise stays within", ends, new double[] {-limit, -limit}, new double[] {limit, limit});
    panel.marked(name, lags, correlation.values());
  }

  /**
   * Each output with its fit and its error, and then the inputs; experiments lie end to end.
   *
   * @param simulated for each of {@link #all}, the model's values by output and sample
   */
  public Chart chart(String title, IntFunction<double[][]> simulated) {
    List<Experiment> all = all();
    List<Trace> measured = traces(outputNames);
    List<Trace> fitted = traces(outputNames);
    List<Trace> predicted = traces(outputNames);
    List<Trace> errors = traces(outputNames);
    List<Trace> inputs = traces(inputNames);
    double end = all.get(0).inputs().times()[0];
    for (int n = 0; n < all.size(); n++) {
      Signal signal = all.get(n).inputs();
      double[] times = signal.times();
      double shift = end - times[0];
      for (int k = 0; k < times.length; k++) {
        times[k] += shift;
      }
      end = times[times.length - 1];
      double[][] model = simulated.apply(n);
      for (int i = 0; i < outputNames.size(); i++) {
        double[] y = all.get(n).output(i);
        measured.get(i).add(times, y).add(end, Double.NaN);
        (n < training.size() ? fitted : predicted).get(i).add(times, model[i]).add(end, Double.NaN);
        for (int k = 0; k < y.length; k++) {
          y[k] = model[i][k] - y[k];
        }
        errors.get(i).add(times, y).add(end, Double.NaN);
      }
      for (int i = 0; i < inputNames.size(); i++) {
        inputs.get(i).add(times, signal.values(i)).add(end, Double.NaN);
      }
    }
    Chart chart = new Chart(title, all.size() == 1 ? "time t" : "time t, experiments end to end");
    for (int i = 0; i < outputNames.size(); i++) {
      Chart.Panel panel = chart.panel("output " + outputNames.get(i));
      int output = i;
      boolean gaps =
          all.stream().anyMatch(e -> Arrays.stream(e.output(output)).anyMatch(Double::isNaN));
      Chart.Style style = gaps ? Chart.Style.POINTS : Chart.Style.LINE;
      panel.curve("measured", style, measured.get(i));
      panel.curve("fitted", Chart.Style.DASHED, fitted.get(i));
      if (!validation.isEmpty()) {
        panel.curve("predicted", Chart.Style.DASHED, predicted.get(i));
      }
      if (outputNames.size() <= MOST_WITH_ERRORS) {
        String name = outputNames.size() == 1 ? "error" : "error of " + outputNames.get(i);
        chart.panel(name).curve("model - measured", style, errors.get(i));
      }
    }
    if (inputs.isEmpty()) {
      return chart;
    }
    Chart.Panel panel = chart.panel(inputs.size() == 1 ? "input " + inputNames.get(0) : "inputs");
    for (int i = 0; i < inputs.size(); i++) {
      panel.curve("input " + inputNames.get(i), Chart.Style.LINE, inputs.get(i));
    }
    return chart;
  }

  private static List<Trace> traces(List<String> names) {
    return Stream.generate(Trace::new).limit(names.size()).toList();
  }
}
