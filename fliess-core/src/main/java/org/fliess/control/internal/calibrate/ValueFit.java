package org.fliess.control.internal.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.control.internal.calibrate.LocalFit.Point;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.evaluation.internal.Facades;
import org.fliess.internal.Decimals;
import org.fliess.internal.Lazy;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Equations;
import org.fliess.simulation.internal.sensitivity.ParameterSensitivity;

/** A model's free params and initial values, fitted to recordings. */
public final class ValueFit implements FittedModel {
  /** Of a step of the simulator. Tighter than its default, since differences of runs are used. */
  private static final double TOLERANCE = 1e-9;

  private final Request request;
  private final Equations equations;
  private final Residuals residuals;
  private final double[] position;
  private final Lazy<Uncertainty> uncertainty;
  private final Lazy<Integer> digits = new Lazy<>(this::digits);

  /**
   * What is asked for.
   *
   * @param free with the recording 0 for an initial value
   * @param outputNames the model's outputs that were measured
   * @param progress is told the samples of each run, on any thread, and throws to cancel
   */
  public record Request(
      Model model, List<Unknown> free, List<String> outputNames, LongConsumer progress) {}

  /** Searches from the model's own values. */
  public static ValueFit of(Request request, List<MeasuredRun> runs) {
    Equations equations = Models.MODEL.open(request.model);
    List<String> names = request.free.stream().map(Unknown::name).toList();
    ParameterSensitivity sensitivity = new ParameterSensitivity(equations, names, TOLERANCE);
    Residuals residuals =
        residuals(request, sensitivity.limitedTo(mostSteps(request, sensitivity, runs)), runs);
    double[] guess =
        residuals.unknowns().stream().mapToDouble(u -> u.position(u.guess())).toArray();
    return new ValueFit(request, residuals, checked(residuals, GlobalFit.of(residuals, guess)));
  }

  /** Trial values can make a model chatter or ring so fast that its run would never end. */
  private static long mostSteps(
      Request request, ParameterSensitivity sensitivity, List<MeasuredRun> runs) {
    double[] guess = request.free.stream().mapToDouble(Unknown::guess).toArray();
    long most = 0;
    for (MeasuredRun run : runs) {
      most = Math.max(most, run.signal().samples());
      try {
        most = Math.max(most, sensitivity.steps(Facades.SIGNAL.open(run.signal()), guess));
      } catch (InputException | ArithmeticException cannotStart) {
        // Other values may do.
      }
    }
    return 50 * most + 20_000;
  }

  /** The fit to more of the same recordings, and perhaps to more recordings, starting from this. */
  public ValueFit extendedTo(List<MeasuredRun> runs) {
    Residuals all = residuals(request, residuals.sensitivity(), runs);
    List<Unknown> known = residuals.unknowns();
    double[] start = new double[all.unknowns().size()];
    Map<Integer, double[]> openings = new HashMap<>();
    for (int j = 0; j < start.length; j++) {
      Unknown unknown = all.unknowns().get(j);
      start[j] =
          known.contains(unknown)
              ? position[known.indexOf(unknown)]
              : openings
                  .computeIfAbsent(unknown.recording(), r -> startOf(runs.get(r)))[index(unknown)];
    }
    // The last part may hold something that the rest did not, such as an overflow.
    double before = residuals(request, residuals.sensitivity(), residuals.runs()).cost(position);
    Point point = new Point(start, all.cost(start));
    if (!(point.cost() < 1.5 * before)) {
      Point near = LocalFit.rough(all, start);
      Point afresh =
          GlobalFit.of(
              all, all.unknowns().stream().mapToDouble(u -> u.position(u.guess())).toArray());
      point = afresh.cost() < near.cost() ? afresh : near;
    }
    return new ValueFit(request, all, checked(all, point));
  }

  private ValueFit(Request request, Residuals start, double[] rough) {
    this.request = request;
    equations = Models.MODEL.open(request.model);
    Residuals weighted = start;
    double[] here = LocalFit.exact(start, rough).position();
    for (int round = 0; round < 2 && request.outputNames.size() > 1; round++) {
      weighted = start.reweighted(here);
      here = LocalFit.exact(weighted, here).position();
    }
    residuals = weighted;
    position = here;
    uncertainty = new Lazy<>(() -> new Uncertainty(residuals, position));
  }

  private static double[] checked(Residuals residuals, Point point) {
    if (!Double.isFinite(point.cost())) {
      String cause = "its outputs are too large.";
      try {
        var unused = residuals.at(point.position());
      } catch (InputException | ArithmeticException e) {
        cause = String.valueOf(e.getMessage());
      }
      throw new InputException(
          "the model cannot be run over the data, from its own values or from others near them. Start"
              + " from better ones. The cause: "
              + cause);
    }
    return point.position();
  }

  private static Residuals residuals(
      Request request, ParameterSensitivity sensitivity, List<MeasuredRun> runs) {
    List<Unknown> unknowns = new ArrayList<>();
    for (Unknown free : request.free) {
      for (int r = free.recording(); r < (free.recording() < 0 ? 0 : runs.size()); r++) {
        unknowns.add(new Unknown(free.name(), r, free.guess(), free.low(), free.high()));
      }
    }
    int[] outputs =
        request.outputNames.stream().mapToInt(request.model.outputNames()::indexOf).toArray();
    double[] sizes = Prediction.spreads(runs);
    for (int i = 0; i < sizes.length; i++) {
      double level = Math.abs(runs.get(0).outputs()[i][0]);
      sizes[i] = sizes[i] > 1e-12 * level ? sizes[i] : level > 0 ? level : 1;
    }
    Residuals residuals =
        new Residuals(sensitivity, unknowns, outputs, runs, sizes, request.progress);
    Limit.UNKNOWNS.check(unknowns.size(), "this fit", "Free fewer initial values.");
    Limit.VALUES.check(4.0 * residuals.size() * unknowns.size(), "this fit", "Use fewer rows.");
    if (residuals.size() <= unknowns.size()) {
      throw new InputException(
          "%s measured value(s) cannot determine %s unknown(s). Record more, or free fewer."
              .formatted(residuals.size(), unknowns.size()));
    }
    return residuals;
  }

  private int index(Unknown unknown) {
    return request.free.stream().map(Unknown::name).toList().indexOf(unknown.name());
  }

  /** The position of each free name for a new recording: only the initial values are fitted. */
  private double[] startOf(MeasuredRun run) {
    List<Unknown> held = new ArrayList<>();
    double[] start = new double[request.free.size()];
    for (int j = 0; j < start.length; j++) {
      Unknown free = request.free.get(j);
      start[j] = position[residuals.unknowns().indexOf(free)];
      double value = free.value(start[j]);
      held.add(free.recording() < 0 ? free.heldAt(value) : free);
      start[j] = held.get(j).bounded(start[j]);
    }
    List<MeasuredRun> opening = List.of(FittedModel.opening(run));
    Residuals own =
        new Residuals(
            residuals.sensitivity(),
            held,
            residuals.outputs(),
            opening,
            residuals.noise(),
            request.progress);
    return held.stream().allMatch(free -> free.recording() < 0)
        ? start
        : LocalFit.exact(own, start).position();
  }

  /** The outputs that were measured. */
  public List<String> outputNames() {
    return request.outputNames;
  }

  public List<Unknown> unknowns() {
    return residuals.unknowns();
  }

  /** The values as they are written. */
  public double[] values() {
    return values(digits.get());
  }

  private double[] values(int kept) {
    double[] values = new double[position.length];
    for (int j = 0; j < values.length; j++) {
      Unknown unknown = unknowns().get(j);
      double rounded = Decimals.round(unknown.value(position[j]), kept).doubleValue();
      values[j] = Math.max(unknown.low(), Math.min(unknown.high(), rounded));
    }
    return values;
  }

  public double[] standardErrors() {
    return uncertainty.get().standardErrors.clone();
  }

  public double[][] covariance() {
    return uncertainty.get().covariance;
  }

  /** Six digits, or more where rounding would raise the error by a hundredth of a percent. */
  private int digits() {
    double least = residuals.cost(position);
    for (int kept = 6; ; kept += 3) {
      double[] rounded = values(kept);
      Arrays.setAll(rounded, j -> unknowns().get(j).position(rounded[j]));
      if (kept == 15 || residuals.cost(rounded) <= (1 + 1e-4) * least + 1e-14) {
        return kept;
      }
    }
  }

  private Model model(Map<String, Double> values) {
    Map<String, String> numbers = new HashMap<>();
    values.forEach(
        (name, value) -> numbers.put(name, new Decimals(15, -4, 5, "e%d").format(value)));
    return Models.MODEL.wrap(equations.with(numbers));
  }

  private Map<String, Double> valuesIn(int recording) {
    double[] values = values();
    Map<String, Double> named = new HashMap<>();
    for (int j = 0; j < values.length; j++) {
      if (unknowns().get(j).actsIn(recording)) {
        named.put(unknowns().get(j).name(), values[j]);
      }
    }
    return named;
  }

  @Override
  public Model model() {
    return model(valuesIn(0));
  }

  @Override
  public Prediction predict(int recording, MeasuredRun run) {
    return predict(valuesIn(recording), run);
  }

  @Override
  public Prediction predictNew(MeasuredRun run) {
    Map<String, Double> values = valuesIn(0);
    double[] start = startOf(run);
    for (Unknown free : request.free) {
      if (free.recording() == 0) {
        values.put(free.name(), free.value(start[index(free)]));
      }
    }
    return predict(values, run);
  }

  private Prediction predict(Map<String, Double> values, MeasuredRun run) {
    return Prediction.of(model(values), request.outputNames, run);
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(uncertainty.get().warnings);
  }
}
