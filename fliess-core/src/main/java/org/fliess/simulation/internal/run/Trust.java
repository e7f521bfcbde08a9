package org.fliess.simulation.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.fliess.internal.Decimals;
import org.fliess.simulation.internal.program.Rounding;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.RowRounding;
import org.fliess.simulation.internal.step.RowWriter;
import org.fliess.simulation.internal.step.State;

/**
 * Judges a run. Trust ends where it differs from its shadow, which has a tighter tolerance and a
 * start that differs in the last bits. It also ends where rounding spoils an output or a rate,
 * which the two runs have in common. A {@link CarriedError} stands in for the shadow while it is
 * far too small to matter.
 */
final class Trust {
  /**
   * The share of an output's motion that its error may be. It is lower than for a truncated series,
   * since a chaotic error can grow much between two rows.
   */
  private static final double SHARE = 0.01;

  /** An error that is carried along is taken on its own word up to this share. */
  private static final double SAFE = SHARE / 1000;

  /**
   * Rounding may swamp an output that is near zero, while it is this share of the states' sizes.
   */
  private static final double HARMLESS_ROUNDING = 1e-4;

  /** Below this tolerance a tighter one no longer helps. */
  private static final double TIGHTEST = 1e-14;

  private final List<String> names;
  private final double[] lows;
  private final double[] highs;
  private final boolean[] doubted;
  private double lastTime;
  private OptionalDouble trustedUntil = OptionalDouble.empty();
  private List<String> warnings = List.of();

  /** {@code first} has the outputs at the start, in its first row if there is one. */
  Trust(List<String> names, RowWriter first, double start) {
    this.names = names;
    lows = new double[names.size()];
    Arrays.setAll(lows, c -> first.values[c][0]);
    highs = lows.clone();
    doubted = new boolean[lows.length];
    lastTime = start;
  }

  OptionalDouble trustedUntil() {
    return trustedUntil;
  }

  List<String> warnings() {
    return warnings;
  }

  /**
   * Whether rough errors are so far from ending trust that no closer estimate could.
   *
   * @param corrected the outputs with those errors taken out
   */
  boolean isSafe(RowWriter main, RowWriter corrected) {
    for (int c = 0; c < lows.length; c++) {
      double low = lows[c];
      double high = highs[c];
      for (int row = 0; row < main.written(); row++) {
        double value = main.values[c][row];
        low = value < low ? value : low;
        high = value > high ? value : high;
        double rounding = 2 * Rounding.UNIT * Math.abs(value);
        if (!(Math.abs(value - corrected.values[c][row]) <= SAFE * (high - low) + rounding)) {
          return false;
        }
      }
    }
    return corrected.written() == main.written();
  }

  /** Turns the shadow's values into the errors of the run's, and judges those and its rounding. */
  RunResult.Errors judge(RowWriter main, RowWriter shadow, Integrator run) {
    double start = lastTime;
    RowRounding rounding = Objects.requireNonNull(main.rounding);
    compare(main, shadow, run);
    judgeOutputs(main, rounding, run.state(), start);
    judgeRates(main, rounding.errors, run);
    return new RunResult.Errors(shadow.values, rounding.errors);
  }

  private void compare(RowWriter main, RowWriter shadow, Integrator run) {
    double[] resolution = null;
    double scale = Resolution.scale(run.state());
    for (int row = 0; row < main.written(); row++) {
      for (int c = 0; c < lows.length; c++) {
        double value = main.values[c][row];
        lows[c] = value < lows[c] ? value : lows[c];
        highs[c] = value > highs[c] ? value : highs[c];
        double range = highs[c] - lows[c];
        // Where the shadow has failed, nothing is known.
        double error =
            row < shadow.written()
                ? Math.abs(value - shadow.values[c][row])
                : range + Math.abs(value);
        shadow.values[c][row] = error;
        // However far an output has moved, an error beyond the states' own sizes must not swamp it.
        boolean large =
            trustedUntil.isEmpty()
                && (error > SHARE * range || (error > scale && error > SHARE * Math.abs(value)));
        resolution = large && resolution == null ? Resolution.ofOutputs(run) : resolution;
        large = large && resolution != null && error > resolution[c];
        if (large && (doubted[c] || !run.space().piece.outputs.hasJumps())) {
          distrust(
              lastTime,
              "small errors grow, as in chaos or near an unstable state, and that of %s reaches %s. %s"
                  .formatted(
                      names.get(c),
                      Decimals.brief(error, 1),
                      run.state().tolerance() > TIGHTEST
                          ? "Tighten the tolerance or shorten the time."
                          : "Shorten the time."));
        }
        // One row alone may have caught the two runs on either side of a jump in the output.
        doubted[c] = large;
      }
      lastTime = main.times[row];
    }
  }

  /**
   * An output is spoilt if its own formula loses its motion, or magnifies the states' last digits.
   */
  private void judgeOutputs(RowWriter main, RowRounding rounding, State state, double start) {
    double harmless = HARMLESS_ROUNDING * Resolution.scale(state);
    for (int c = 0; c < lows.length; c++) {
      double[] errors = rounding.errors[c];
      for (int row = 0; row < main.written(); row++) {
        double size = Math.abs(main.values[c][row]);
        errors[row] = errors[row] > Rounding.UNIT * size ? errors[row] : Rounding.UNIT * size;
        if (errors[row] > SHARE * size
            && (errors[row] > harmless
                || (rounding.isLost(c, row) && errors[row] > SHARE * (highs[c] - lows[c])))) {
          distrust(
              row == 0 ? start : main.times[row - 1],
              "the terms of %s cancel, and rounding leaves an error of up to %s in it. Rewrite its formula without that difference."
                  .formatted(names.get(c), Decimals.brief(errors[row], 1)));
        }
      }
    }
  }

  /** What the rates have lost is taken to have grown evenly, and is added to the rows' rounding. */
  private void judgeRates(RowWriter main, double[][] rounding, Integrator run) {
    RateLosses lost = Objects.requireNonNull(run.losses());
    State state = run.state();
    double since = state.time();
    for (int i = 0; i < state.ownStates(); i++) {
      since = lost.losses[i] > 0 ? Math.min(since, lost.since[i]) : since;
      if (lost.losses[i] > SHARE * state.peak(i) + Resolution.creep(run)) {
        distrust(
            lost.since[i] + (state.time() - lost.since[i]) * SHARE * state.peak(i) / lost.losses[i],
            "the terms of %s' cancel, and rounding leaves an error of up to %s in that state. Rewrite its equation without that difference."
                .formatted(run.stateName(i), Decimals.brief(lost.losses[i], 1)));
      }
    }
    if (since < state.time()) {
      ProgramArray outputs = run.space().outputs;
      outputs.loadStart();
      double[] bySlot = outputs.evaluateSmoothErrors(lost.losses, 0);
      for (int c = 0; c < lows.length; c++) {
        double error = bySlot[outputs.program.results[c]];
        for (int row = 0; Double.isFinite(error) && row < main.written(); row++) {
          rounding[c][row] += error * Math.max(0, main.times[row] - since) / (state.time() - since);
        }
      }
    }
  }

  private void distrust(double time, String cause) {
    if (time < trustedUntil.orElse(Double.POSITIVE_INFINITY)) {
      trustedUntil = OptionalDouble.of(time);
      warnings =
          List.of(
              "do not trust the result from about t = %s on: %s"
                  .formatted(Decimals.brief(time, Math.abs(time) < 100 ? 3 : 10), cause));
    }
  }
}
