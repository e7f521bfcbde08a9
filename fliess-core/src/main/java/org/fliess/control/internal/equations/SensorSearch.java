package org.fliess.control.internal.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.fliess.control.internal.polynomial.DataSet;
import org.fliess.control.internal.polynomial.Minimiser;
import org.fliess.control.internal.polynomial.PolynomialModel;
import org.fliess.control.internal.polynomial.Sensor;
import org.fliess.control.internal.polynomial.Sensor.Kind;
import org.fliess.control.internal.polynomial.Stretch;
import org.fliess.control.internal.polynomial.TrialRun;

/** Looks for sensors that saturate or drop the sign, behind linear dynamics. */
final class SensorSearch {
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** A level starts this share of the range inside the data, so that some samples pull at it. */
  private static final double INSIDE = 0.05;

  /** A soft sensor's levels start this share of the range outside. */
  private static final double OUTSIDE = 0.15;

  /** A linear model that leaves less of the variance has the signs about right. */
  private static final double SIGNS_KNOWN = 0.03;

  /** The order of the first model behind a sensor that drops the sign. */
  private static final int UNFOLDED_ORDER = 3;

  private SensorSearch() {}

  /** The model with each sensor that makes it a better choice; if smooth, only soft ones. */
  static Candidate addTo(Candidate linear, DataSet data, boolean smooth) {
    Candidate best = linear;
    for (int output = 0; output < data.outputs; output++) {
      List<Candidate> tried = new ArrayList<>(List.of(best));
      tried.addAll(
          Parallel.tryEach(
              starts(best, data, output, smooth),
              model ->
                  Minimiser.likeliest(TrialRun.of(model, data), data, 10, 3e-3)
                      .filter(fit -> Evidence.of(fit).lead(linear.evidence()) > 0)
                      .flatMap(fit -> Candidate.of(fit, data))));
      best = Candidate.best(tried).orElseThrow();
    }
    return best;
  }

  private static List<PolynomialModel> starts(
      Candidate known, DataSet data, int output, boolean smooth) {
    DoubleSummaryStatistics y =
        data.stretches.stream()
            .flatMapToDouble(s -> Arrays.stream(s.outputs()[output]).skip(s.skipped()))
            .summaryStatistics();
    double range = y.getMax() - y.getMin();
    double low = y.getMin() + INSIDE * range;
    double high = y.getMax() - INSIDE * range;
    Sensor folded = new Sensor(output, Kind.FOLDED, y.getMin(), NONE);
    List<PolynomialModel> starts = new ArrayList<>();
    for (Sensor sensor :
        List.of(
            new Sensor(output, Kind.CLIPPED, low, NONE),
            new Sensor(output, Kind.CLIPPED, -NONE, high),
            new Sensor(output, Kind.CLIPPED, low, high),
            new Sensor(
                output, Kind.SOFT, y.getMin() - OUTSIDE * range, y.getMax() + OUTSIDE * range),
            folded)) {
      if (!smooth || sensor.kind() == Kind.SOFT) {
        starts.add(with(known.model(), sensor));
      }
    }
    if (!smooth
        && data.inputs > 0
        && known.training() > SIGNS_KNOWN
        && known.model().sensors().isEmpty()) {
      LostSigns.restore(data, output, y.getMin(), known.training())
          .map(signed -> new LinearSearch(signed, new double[0], false))
          .stream()
          .flatMap(search -> search.extend(UNFOLDED_ORDER, UNFOLDED_ORDER).found.stream())
          .min(Comparator.comparingDouble(Candidate::training))
          .ifPresent(behind -> starts.add(with(behind.model(), folded)));
    }
    return starts;
  }

  private static PolynomialModel with(PolynomialModel model, Sensor sensor) {
    List<Sensor> all = new ArrayList<>(model.sensors());
    all.add(sensor);
    return model.withSensors(all);
  }

  /** The data as they would be without a model's sensors. It fills in what those have hidden. */
  static DataSet undone(PolynomialModel model, DataSet data) {
    TrialRun behind = TrialRun.of(model.withSensors(List.of()), data);
    List<Stretch> stretches = new ArrayList<>();
    double[] slopes = new double[3];
    for (Stretch stretch : data.stretches) {
      double[] simulated = behind.outputs()[stretches.size()];
      double[][] y = stretch.outputs().clone();
      for (Sensor sensor : model.sensors()) {
        double[] own = y[sensor.output()].clone();
        for (int k = 0; k < own.length && !behind.failed(); k++) {
          double v = simulated[k * y.length + sensor.output()];
          own[k] = v + (own[k] - sensor.read(v, slopes)) * slopes[0];
        }
        y[sensor.output()] = own;
      }
      stretches.add(stretch.withOutputs(y));
    }
    return data.with(stretches);
  }
}
