package org.fliess.evaluation.internal.run;

import static org.fliess.internal.Decimals.brief;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.fliess.evaluation.internal.program.Channels;
import org.fliess.evaluation.internal.value.ErrorData;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the errors along one trajectory, and finds the time at which trust ends. The truncation
 * error is the distance from a {@link ReferenceRun} where there is one, and else a {@link
 * TailEstimate}. It is measured against the output's scale, which is how far it has moved.
 */
public final class ErrorTracker {
  /** The share of the scale at which truncation or rounding ends trust. */
  public static final double TRUST = 0.05;

  /** The whole tail is taken as this many times its first term. */
  private static final double TAIL_MARGIN = 4;

  /** An output that moves by less than this share of its lowest degree is being held still. */
  private static final double HELD = 1e-3;

  /** The share of the scale at which the time steps are called too long. */
  private static final double COARSE = 1e-3;

  /** The share of the scale from which rounding is worth a word. */
  private static final double NOTICEABLE = 1e-6;

  /** An output that cancels to zero has no scale, so rounding below this is never reported. */
  private static final double NEGLIGIBLE = 1e-12;

  private final int parts;
  private final List<String> names;
  private final Output[] outputs;
  private final double[] fitErrors;
  private final SwitchWatch switches;
  private @Nullable ReferenceRun reference;
  private double firstTime = Double.NaN;
  private long stepsBefore;
  private boolean underWay;
  private boolean extrapolated;
  private double untrustedFrom = Double.POSITIVE_INFINITY;
  private String reason = "";

  // For the present response, by output and slot.
  private double[][] truncation = {};
  private double[][] rounding = {};
  private double[][] integration = {};
  private double[][] lowest = {};

  /** What is known of one output so far. The last three cover the trusted times only. */
  private static final class Output {
    final TailEstimate tail;
    double start;
    double moved;
    double greatest;
    double terms;
    double otherErrors;
    double scale;
    double worstRounding;
    double worstIntegration;

    Output(int parts) {
      tail = new TailEstimate(parts);
    }

    void moveTo(double value) {
      moved = Math.max(moved, Math.abs(value - start));
    }

    /** Takes the errors other than truncation at one time, and gives their greatest so far. */
    double noteErrors(double errors) {
      otherErrors = Math.max(otherErrors, errors);
      return otherErrors;
    }
  }

  public ErrorTracker(
      Channels channels,
      List<String> names,
      double[] fitErrors,
      @Nullable ReferenceRun reference,
      SwitchWatch switches) {
    this.switches = switches;
    this.fitErrors = fitErrors;
    this.parts = channels.parts();
    this.names = names;
    this.reference = reference;
    outputs = new Output[channels.outputs()];
    Arrays.setAll(outputs, i -> new Output(parts));
  }

  /** Makes room for the estimates of a response with this many slots. */
  public void begin(int slots) {
    truncation = new double[outputs.length][slots];
    rounding = new double[outputs.length][slots];
    integration = new double[outputs.length][slots];
    lowest = new double[outputs.length][slots];
  }

  /** Notes that time has passed, so that an output could have moved. */
  void setUnderWay() {
    underWay = true;
  }

  /** Takes one output's channels at one sample; see {@link OutputSink#accept}. */
  void observe(int index, int slot, int sample, double[] source, int at, int stride) {
    Output output = outputs[index];
    output.terms = Math.max(output.terms, source[at + parts * stride]);
    // The running sums' own roundings add up like a random walk.
    rounding[index][slot] =
        Math.ulp(1.0) * output.terms * (1 + 0.25 * Math.sqrt((double) stepsBefore + sample));
    if (parts > 1) {
      output.start = source[at];
      output.tail.observe(
          source, at, stride, Math.ulp(1.0) * (output.terms - Math.abs(source[at])));
      truncation[index][slot] = output.tail.value();
      lowest[index][slot] = output.tail.lowest();
    }
  }

  /** Takes the integration error of one output at one sample. */
  public void integrationError(int index, int slot, double error) {
    integration[index][slot] = error;
  }

  /**
   * Judges the values of a request once all its errors are in.
   *
   * @param whole whether the request is all of the trajectory, and not a piece of a stream
   */
  public void judge(OutputRequest request, double[][] values, boolean whole) {
    double[] times = request.times();
    firstTime = Double.isNaN(firstTime) ? request.signal().times()[0] : firstTime;
    int[] wanted = request.wanted();
    int samples = request.lastSample() + 1;
    ReferenceRun.Rows truth =
        reference == null
            ? ReferenceRun.Rows.NONE
            : reference.advance(request.signal(), Arrays.copyOf(request.signal().times(), samples));
    double switched =
        untrustedFrom < Double.POSITIVE_INFINITY
            ? untrustedFrom
            : switches.advance(request.signal());
    for (int slot = 0, seen = 0; slot < times.length; slot++) {
      if (times[slot] >= switched && switched < untrustedFrom) {
        untrustedFrom = switched;
        reason =
            "do not trust the result from about t = %s on: the model behind this series switches there, and the series does not. Simulate the model itself."
                .formatted(brief(switched, Math.abs(switched) < 100 ? 3 : 10));
      }
      int sample = wanted == null ? slot : wanted[slot];
      for (; seen <= sample && seen < truth.count(); seen++) {
        for (int i = 0; i < outputs.length; i++) {
          outputs[i].moveTo(truth.values()[i][seen]);
        }
      }
      for (int i = 0; i < outputs.length; i++) {
        double doubt =
            sample < truth.count()
                ? measured(i, slot, values[i][slot], truth, sample)
                : extrapolated(i, slot, values[i][slot]);
        // At chosen times alone, a series does not show how far it has moved between them.
        boolean held =
            sample >= truth.count()
                && ((whole && wanted != null)
                    || outputs[i].moved <= 2 * (doubt + outputs[i].otherErrors));
        outputs[i].greatest = Math.max(outputs[i].greatest, Math.abs(values[i][slot]));
        weigh(i, slot, times[slot], doubt, held);
      }
      if (times[slot] >= truth.end() && times[slot] < untrustedFrom) {
        untrustedFrom = times[slot];
        reason =
            "do not trust the result from about t = %s on: the model cannot be solved that far. Simulate it without a depth or method to see why."
                .formatted(brief(times[slot]));
      }
    }
    // The first steps are always coarse beside the motion so far, so this waits for the last scale.
    for (int slot = 0; whole && slot < times.length && times[slot] < untrustedFrom; slot++) {
      int sample = wanted == null ? slot : wanted[slot];
      for (int i = 0; sample < truth.count() && i < outputs.length; i++) {
        double error = Math.abs(values[i][slot] - truth.values()[i][sample]);
        double allowed = Math.max(2 * TRUST * outputs[i].scale, 10 * truth.errors()[i][sample]);
        if (error > allowed + rounding[i][slot] && integration[i][slot] > error / 4) {
          distrust(times[slot], i, "integration", error, "Use more steps, or set a tolerance.");
        }
      }
    }
    if (truth.count() < samples || untrustedFrom < Double.POSITIVE_INFINITY) {
      reference = null;
    }
    stepsBefore += request.lastSample();
  }

  /** The truncation error by the truth; 0 if the other errors explain the distance from it. */
  private double measured(int index, int slot, double value, ReferenceRun.Rows truth, int sample) {
    double others =
        outputs[index].noteErrors(
            2 * integration[index][slot]
                + rounding[index][slot]
                + 10 * truth.errors()[index][sample]);
    double distance = Math.abs(value - truth.values()[index][sample]);
    truncation[index][slot] =
        distance > others ? distance : Math.min(truncation[index][slot], distance);
    return distance > others ? distance : 0;
  }

  private double extrapolated(int index, int slot, double value) {
    extrapolated = true;
    outputs[index].moveTo(value);
    outputs[index].noteErrors(2 * integration[index][slot] + rounding[index][slot]);
    return TAIL_MARGIN * truncation[index][slot];
  }

  private void weigh(int index, int slot, double time, double doubt, boolean held) {
    Output output = outputs[index];
    double noise = rounding[index][slot];
    held |= output.moved <= HELD * lowest[index][slot];
    double scale = held ? Math.max(output.moved, lowest[index][slot]) : output.moved;
    if (fitErrors.length > 0) {
      // It is there from the start, before any motion, so poorFit judges the rest of it.
      truncation[index][slot] += fitErrors[index];
      doubt += Math.min(fitErrors[index], TRUST * scale / 2);
    }
    if (time >= untrustedFrom) {
      return;
    }
    if (doubt > TRUST * scale) {
      String remedy =
          reference != null
              ? "Simulate the model without a depth or method."
              : "Use a deeper series or a shorter time.";
      distrust(time, index, "truncation", doubt, remedy);
    } else if (noise > Math.max(TRUST * Math.max(scale, output.greatest), NEGLIGIBLE)) {
      distrust(time, index, "rounding", noise, "Shorten the time, or try the method words.");
    } else {
      output.scale = scale;
      output.worstRounding = noise;
      output.worstIntegration = Math.max(output.worstIntegration, integration[index][slot]);
    }
  }

  /** The worst rounding error while trusted, measured as a tolerance is. */
  public double relativeRounding() {
    double worst = 0;
    for (Output output : outputs) {
      worst = Math.max(worst, output.worstRounding / Math.max(1, output.greatest));
    }
    return worst;
  }

  public ErrorData estimate() {
    double end = poorFit() >= 0 ? firstTime : untrustedFrom;
    return new ErrorData(
        truncation,
        rounding,
        integration,
        Double.isFinite(end) ? OptionalDouble.of(end) : OptionalDouble.empty());
  }

  /** An output whose fit errs by too much of all its trusted motion; -1 if there is none. */
  private int poorFit() {
    for (int i = 0; i < fitErrors.length; i++) {
      if (underWay && outputs[i].scale > 0 && fitErrors[i] > TRUST * outputs[i].scale) {
        return i;
      }
    }
    return -1;
  }

  /** The warnings so far; {@code steps} is whether the length of the steps is the user's choice. */
  public List<String> warnings(boolean steps) {
    List<String> warnings = new ArrayList<>();
    int poor = poorFit();
    if (poor >= 0) {
      warnings.add(
          "do not trust the result: the error of the fit of %s, %s, is over 5%% of its scale. Fit more data, with inputs like this one."
              .formatted(names.get(poor), brief(fitErrors[poor], 2)));
    } else if (!reason.isEmpty()) {
      warnings.add(reason);
    }
    for (int i = 0; i < outputs.length && warnings.size() < 4; i++) {
      Output output = outputs[i];
      if (underWay && extrapolated && parts > 1 && output.tail.value() == 0) {
        warnings.add(
            (output.tail.lowest() == 0
                    ? "%s stays constant: at this depth no term moves it, so its truncation error is unknown. If it should move, raise the depth."
                    : "the highest degrees of %s vanish, so its truncation error is unknown. Unless its series ends there, raise the depth.")
                .formatted(names.get(i)));
      }
      double size = Math.max(output.scale, output.greatest);
      if (output.worstRounding > Math.max(NOTICEABLE * size, NEGLIGIBLE)) {
        warnings.add(
            "large terms cancel in %s: its rounding error is about %s."
                .formatted(names.get(i), brief(output.worstRounding, 1)));
      }
      double noise = Math.max(NEGLIGIBLE, 10 * output.worstRounding);
      if (steps && output.worstIntegration > Math.max(COARSE * output.scale, noise)) {
        warnings.add(
            "the time steps are long for this input: they put an error of about %s into %s. Use more steps, or set a tolerance."
                .formatted(brief(output.worstIntegration, 1), names.get(i)));
      }
    }
    return warnings;
  }

  private void distrust(double time, int index, String kind, double error, String remedy) {
    untrustedFrom = time;
    int digits = Math.abs(time) < 100 ? 3 : 10;
    reason =
        "do not trust the result from about t = %s on: there the estimated %s error of %s reaches %s, over 5%% of its scale. %s"
            .formatted(brief(time, digits), kind, names.get(index), brief(error, 1), remedy);
  }
}
