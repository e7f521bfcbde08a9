package org.fliess.control.internal.calibrate;

import java.util.Arrays;
import java.util.List;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Response;
import org.fliess.model.Model;
import org.fliess.simulation.Simulator;
import org.fliess.simulation.Solution;

/**
 * What the simulator gives for a recording's inputs.
 *
 * @param outputs by measured output and sample; not a number from where the run failed
 */
@SuppressWarnings("ArrayRecordComponent") // never changed or compared
public record Prediction(MeasuredRun run, double[][] outputs) {
  public static Prediction of(Model model, List<String> measured, MeasuredRun run) {
    Options options = Options.defaults().withErrorEstimate(false).withThreads(1);
    Solution solution = Simulator.of(model, options).simulate(List.of(run.signal())).get(0);
    Response response = solution.response();
    double[][] outputs = new double[measured.size()][];
    for (int i = 0; i < outputs.length; i++) {
      double[] done = response.output(model.outputNames().indexOf(measured.get(i)));
      outputs[i] = Arrays.copyOf(done, run.signal().samples());
      Arrays.fill(outputs[i], done.length, outputs[i].length, Double.NaN);
    }
    return new Prediction(run, outputs);
  }

  /** The root of the sum of an output's squared errors; infinite if the run failed. */
  public double norm(int output) {
    double norm = 0;
    for (int k : run.measured(output)) {
      norm = Math.hypot(norm, outputs[output][k] - run.outputs()[output][k]);
    }
    return Double.isNaN(norm) ? Double.POSITIVE_INFINITY : norm;
  }

  /** The root-mean-square error of each output; not a number if none of its samples counts. */
  public static double[] errors(List<Prediction> predictions) {
    double[] errors = new double[predictions.get(0).outputs.length];
    Arrays.setAll(
        errors,
        i ->
            predictions.stream().mapToDouble(p -> p.norm(i)).reduce(0, Math::hypot)
                / Math.sqrt(predictions.stream().mapToInt(p -> p.run.measured(i).length).sum()));
    return errors;
  }

  /** The standard deviation of each measured output. */
  public static double[] spreads(List<MeasuredRun> runs) {
    double[] spreads = new double[runs.get(0).outputs().length];
    for (int i = 0; i < spreads.length; i++) {
      double[] y = measured(runs, i);
      double mean = Arrays.stream(y).sum() / y.length;
      spreads[i] = Arrays.stream(y).map(v -> v - mean).reduce(0, Math::hypot) / Math.sqrt(y.length);
    }
    return spreads;
  }

  /** The values of an output that count, in all recordings. */
  public static double[] measured(List<MeasuredRun> runs, int output) {
    return runs.stream()
        .flatMapToDouble(
            run -> Arrays.stream(run.measured(output)).mapToDouble(k -> run.outputs()[output][k]))
        .toArray();
  }
}
