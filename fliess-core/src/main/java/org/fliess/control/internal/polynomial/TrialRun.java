package org.fliess.control.internal.polynomial;

import static org.fliess.internal.numeric.PivotedQr.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.control.internal.polynomial.Stretch.Drive;

/**
 * One simulation of a model over all the stretches.
 *
 * @param cost the sum of squared errors, as the data count them; infinite if the run diverged or
 *     was too stiff
 * @param density the steps of integration in a unit of time
 * @param outputs by stretch, and then by sample and output
 * @param ends the last state of each stretch
 */
@SuppressWarnings("ArrayRecordComponent") // never changed or compared
public record TrialRun(
    PolynomialModel model, double cost, double density, double[][] outputs, double[][] ends) {
  /** A mode that is faster than this, for each sample, cannot be seen and only costs steps. */
  private static final double FASTEST = 6;

  /** The rate is measured at about this many samples, and at each new extreme of an output. */
  private static final int PROBES = 12;

  /** Runs a model with as many steps as it needs, and gives up once the cost passes a limit. */
  public static TrialRun of(PolynomialModel model, DataSet data, double limit) {
    RungeKutta integrator = new RungeKutta(model);
    Drive[][] drives = data.drives(model.delays());
    integrator.restart(model.initial()[0]);
    integrator.observe(drives[0], 0, new double[data.outputs]);
    double rate = integrator.fastestRate();
    double[][] outputs = new double[drives.length][];
    double[][] ends = new double[drives.length][];
    double[] y = new double[data.outputs];
    double[] error = new double[1];
    double rest = data.restWeight(model);
    boolean fixed = model.hasLinearDynamics();
    attempts:
    while (rate * data.step <= FASTEST) {
      // Just under a whole number, so that rounding in the times does not add a step.
      double steps = Math.max(1, Math.ceil(rate * data.step / data.fineness));
      double density = (steps - 1e-3) / data.step;
      data.progress.accept(data.counted);
      double cost = 0;
      double extreme = 0;
      for (int s = 0; s < drives.length; s++) {
        Stretch stretch = data.stretches.get(s);
        double[] times = stretch.times();
        outputs[s] = new double[times.length * y.length];
        integrator.restart(model.initial()[s]);
        Noise.Filter[] filters = data.filters(1);
        for (int k = 0, probe = 0; k < times.length; k++) {
          if (k > 0) {
            integrator.advance(drives[s], k, times[k] - times[k - 1], density);
          }
          integrator.observe(drives[s], k, y);
          for (int i = 0; i < y.length; i++) {
            outputs[s][k * y.length + i] = y[i];
            error[0] = y[i] - stretch.outputs()[i][k];
            if (k >= stretch.skipped() && filters.length > 0) {
              filters[i].whiten(error);
            }
            cost += k < stretch.skipped() ? 0 * error[0] : error[0] * error[0];
          }
          for (int i = 0; k == 0 && rest > 0 && i < model.states(); i++) {
            cost += Math.pow(rest * integrator.rate(i, error), 2);
          }
          if (!(cost < limit)) {
            break attempts;
          }
          if (!fixed && (k == probe || Math.abs(y[0]) > 1.1 * extreme + 0.5)) {
            probe += k == probe ? 1 + data.counted / PROBES : 0;
            extreme = Math.max(extreme, Math.abs(y[0]));
            rate = Math.max(rate, integrator.fastestRate());
            if (!(rate <= 1.5 * density * data.fineness)) {
              continue attempts;
            }
          }
        }
        ends[s] = integrator.state.clone();
      }
      return new TrialRun(model, cost, density, outputs, ends);
    }
    return failed(model);
  }

  static TrialRun failed(PolynomialModel model) {
    return new TrialRun(model, Double.POSITIVE_INFINITY, 0, new double[0][], new double[0][]);
  }

  public static TrialRun of(PolynomialModel model, DataSet data) {
    return of(model, data, (data.noise.isEmpty() ? 1e8 : 1e16) * data.counted);
  }

  /** The stretches with this run's errors in place of the outputs. */
  public List<Stretch> errors(DataSet data) {
    List<Stretch> stretches = new ArrayList<>();
    for (Stretch stretch : data.stretches) {
      double[] simulated = outputs[stretches.size()];
      double[][] errors = new double[data.outputs][stretch.samples()];
      for (int i = 0; i < errors.length; i++) {
        int output = i;
        Arrays.setAll(
            errors[i], k -> stretch.outputs()[output][k] - simulated[k * errors.length + output]);
      }
      stretches.add(stretch.withOutputs(errors));
    }
    return stretches;
  }

  /** About how many samples in a row have errors that count as one, judged by their first lags. */
  public double correlationLength(DataSet data) {
    double sum = 1;
    for (int lag = 1, width = 1; lag < data.counted / 8; lag += width, width = 1 + lag / 3) {
      double products = 0;
      for (int s = 0; s < outputs.length; s++) {
        Stretch stretch = data.stretches.get(s);
        for (int i = 0, p = data.outputs; i < p; i++) {
          double[] y = stretch.outputs()[i];
          for (int k = stretch.skipped() + lag; k < y.length; k++) {
            products +=
                (outputs[s][k * p + i] - y[k]) * (outputs[s][(k - lag) * p + i] - y[k - lag]);
          }
        }
      }
      if (!(products > 0.05 * cost)) {
        break;
      }
      sum += 2 * width * products / cost;
    }
    return sum;
  }

  /**
   * The variance of the errors if the model goes on through the same inputs a second time. It stays
   * small if the plant forgets its past, or just integrates, but not if the model has learnt a
   * drift by heart.
   */
  public double secondLap(DataSet data) {
    TrialRun again = of(model.withInitial(ends), data);
    if (again.failed()) {
      return Double.POSITIVE_INFINITY;
    }
    return again.errors(data).stream()
        .flatMap(stretch -> Arrays.stream(stretch.outputs()))
        .mapToDouble(e -> dot(e, e, 0) / e.length - Math.pow(Arrays.stream(e).sum() / e.length, 2))
        .average()
        .orElseThrow();
  }

  /** A measure of the work in one run with derivatives, which is the same on every machine. */
  public double work(DataSet data) {
    double columns = model.states() + model.terms().size();
    return data.counted * Math.ceil(density * data.step) * model.states() * (columns + 30);
  }

  public boolean failed() {
    return cost == Double.POSITIVE_INFINITY;
  }
}
