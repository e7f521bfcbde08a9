package org.fliess.control.internal.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.control.internal.calibrate.LocalFit.Point;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.evaluation.Signal;
import org.fliess.internal.Decimals;
import org.fliess.internal.Lazy;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.hipparchus.util.MathArrays;

/** A model's free params and initial values, fitted to recordings. */
public final class ValueFit implements FittedModel {
  /** The mean square of a fit that leaves a fifth of the outputs' spread. */
  private static final double GOOD = 0.04;

  private final Request request;
  private final Residuals residuals;
  private final Minima minima;
  private final double[] position;
  private final List<String> warnings = new ArrayList<>();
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

  /**
   * Searches from the model's own values.
   *
   * @param seeksRivals whether other minima are looked for even if the first is good
   */
  public ValueFit(Request request, List<MeasuredRun> recordings, boolean seeksRivals) {
    this.request = request;
    List<MeasuredRun> runs = recordings.stream().map(this::fromStart).toList();
    Residuals data = residuals(request, runs);
    double[] guess = data.unknowns.stream().mapToDouble(u -> u.position(u.guess())).toArray();
    List<Point> found = GlobalFit.of(data, guess);
    Divergence.Outcome outcome = Divergence.of(data, guess, found, warnings::add);
    Point first = outcome.minima().get(0);
    requireRun(outcome.data(), first);
    boolean further = seeksRivals || first.cost() > GOOD;
    minima = new Minima(outcome.data(), guess, outcome.minima(), further);
    residuals = minima.residuals;
    position = minima.best.position();
    if (request.model.inputs() > 0 && !runs.equals(recordings)) {
      warnings.add(
          "the model starts before the first sample, so until then its inputs were taken to have"
              + " their first values. If they did not, add rows for them and leave the outputs empty.");
    }
  }

  /** With a sample before the others, at which nothing is measured, if the model starts earlier. */
  private MeasuredRun fromStart(MeasuredRun run) {
    Real written = Models.MODEL.open(request.model).writtenStart;
    double[] times = run.signal().times();
    if (written == null || Math.abs(written.doubleValue() - times[0]) <= 4 * Math.ulp(times[0])) {
      return run;
    }
    double start = written.doubleValue();
    if (start > times[0]) {
      throw new InputException(
          "the model starts at t = %s, after the first sample at t = %s. Leave out the rows before its start, or change its start line."
              .formatted(Decimals.brief(start), Decimals.brief(times[0])));
    }
    double[][] inputs = MeasuredRun.values(run.signal());
    Arrays.setAll(inputs, i -> after(inputs[i][0], inputs[i]));
    return new MeasuredRun(
        Signal.sampled(after(start, times), inputs).withHold(run.signal().hold()),
        Arrays.stream(run.outputs()).map(y -> after(Double.NaN, y)).toArray(double[][]::new),
        run.skipped() + 1);
  }

  private static double[] after(double first, double[] rest) {
    return MathArrays.concatenate(new double[] {first}, rest);
  }

  private static void requireRun(Residuals residuals, Point point) {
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
  }

  private static Residuals residuals(Request request, List<MeasuredRun> runs) {
    List<Unknown> unknowns = new ArrayList<>();
    for (Unknown free : request.free) {
      for (int r = free.recording(); r < (free.recording() < 0 ? 0 : runs.size()); r++) {
        unknowns.add(new Unknown(free.name(), r, free.guess(), free.low(), free.high()));
      }
    }
    double[] sizes = Prediction.spreads(runs);
    for (int i = 0; i < sizes.length; i++) {
      double[] measured = Prediction.measured(runs, i);
      double level = measured.length == 0 ? 0 : Math.abs(measured[0]);
      sizes[i] = sizes[i] > 1e-12 * level ? sizes[i] : level > 0 ? level : 1;
    }
    Residuals residuals = new Residuals(Shots.of(request, runs), unknowns, runs, sizes);
    Limit.UNKNOWNS.check(unknowns.size(), "this fit", "Free fewer initial values.");
    Limit.VALUES.check(6.0 * residuals.size * unknowns.size(), "this fit", "Use fewer rows.");
    if (residuals.size <= unknowns.size()) {
      throw new InputException(
          "%s measured value(s) cannot determine %s unknown(s). Record more, or free fewer."
              .formatted(residuals.size, unknowns.size()));
    }
    return residuals;
  }

  /** The value of each free name for a new recording: only the initial values are fitted. */
  private double[] valuesFor(MeasuredRun run) {
    double[] values = valuesIn(0);
    List<Unknown> held = new ArrayList<>();
    double[] start = new double[values.length];
    for (int j = 0; j < start.length; j++) {
      Unknown free = request.free.get(j);
      held.add(free.recording() < 0 ? free.heldAt(values[j]) : free);
      start[j] = free.position(values[j]);
    }
    Residuals opening =
        new Residuals(residuals.shots, held, List.of(FittedModel.opening(run)), residuals.noise);
    return opening.size == 0 || held.stream().allMatch(free -> free.recording() < 0)
        ? values
        : opening.values(LocalFit.exact(opening, start).position(), 0);
  }

  /** The outputs that were measured. */
  public List<String> outputNames() {
    return request.outputNames;
  }

  public List<Unknown> unknowns() {
    return residuals.unknowns;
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
    return minima.uncertainty().standardErrors.clone();
  }

  public double[][] covariance() {
    return minima.uncertainty().covariance;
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

  private double[] valuesIn(int recording) {
    double[] values = values();
    return Arrays.stream(residuals.acting(recording)).mapToDouble(j -> values[j]).toArray();
  }

  @Override
  public Model model() {
    return Models.MODEL.wrap(residuals.shots.with(valuesIn(0)));
  }

  @Override
  public Prediction predict(int recording, MeasuredRun run) {
    return predict(valuesIn(recording), run);
  }

  @Override
  public Prediction predictNew(MeasuredRun run) {
    return predict(valuesFor(fromStart(run)), run);
  }

  private Prediction predict(double[] values, MeasuredRun run) {
    double[][] outputs = simulate(values, fromStart(run));
    int samples = run.signal().samples();
    Arrays.setAll(
        outputs,
        i -> Arrays.copyOfRange(outputs[i], outputs[i].length - samples, outputs[i].length));
    return new Prediction(run, outputs);
  }

  private double[][] simulate(double[] values, MeasuredRun run) {
    if (residuals.shots.steps() > 0) {
      try {
        return residuals.shots.outputs(run, values, residuals.noise);
      } catch (InputException | ArithmeticException cannotRun) {
        // One shot shows how far the model gets.
      }
    }
    Model model = Models.MODEL.wrap(residuals.shots.with(values));
    return Prediction.of(model, request.outputNames, run).outputs();
  }

  @Override
  public List<String> warnings() {
    return Stream.of(warnings, minima.uncertainty().warnings, minima.rivals())
        .flatMap(List::stream)
        .toList();
  }
}
