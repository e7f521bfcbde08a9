package org.fliess.analysis.internal.frequency;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.analysis.internal.frequency.Shooting.Orbit;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.model.internal.linear.LinearPart;
import org.fliess.model.internal.linear.Rewiring;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.sensitivity.ParameterSensitivity;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * The true periodic response to a sinusoid. A linear model's is its linear response. Any other is
 * found by {@link Shooting}, or, where a period's run has too many sensitivities or depends on a
 * past, by running until the harmonics settle.
 */
public final class PeriodicResponse {
  private static final int MOST_SHOT_STATES = 40;
  private static final double TOLERANCE = 1e-12;

  /** The steps that one run may take, times the states. */
  private static final long WORK = 4_000_000;

  /** The rows of a period, which give each state's swing. */
  private static final int ROWS = 16;

  /** The change, beside their size, at which harmonics have settled. */
  private static final double SETTLED = 1e-7;

  private static final int MOST_PERIODS = 1 << 13;

  private static final String UNSTABLE =
      "at %s the periodic response is unstable, so the model does not settle into it.";

  private final Equations model;
  private final double[] rest;
  private final double[] u;
  private final int input;
  private final int output;
  private final double amplitude;

  /** For a model that starts at its equilibrium under these inputs. */
  public PeriodicResponse(Equations model, double[] u, int input, int output, double amplitude) {
    this.model = model;
    this.u = u;
    this.input = input;
    this.output = output;
    this.amplitude = amplitude;
    rest = model.values(Role.STATE).values().stream().mapToDouble(x -> x).toArray();
    boolean[] needed =
        model.tape.needed(Stream.concat(model.rates().stream(), model.outputs().stream()).toList());
    for (int i = 0; i < needed.length; i++) {
      Tape.Node node = model.tape.get(i);
      if (needed[i] && node.op() == Op.TIME) {
        throw node.span()
            .error(
                "the model uses t, so its response to a sinusoid is not periodic. Make that term an input, or use simulate.");
      }
    }
  }

  static SignalData periods(double w, int count) {
    return Facades.SIGNAL.open(Signal.of(0, count * 2 * Math.PI / w, ROWS));
  }

  /** The curve is the linear response, if there is one. */
  public void fill(Rows rows, @Nullable Curve curve) {
    if (curve != null && LinearPart.isAffine(model)) {
      fillLinear(rows, curve);
      return;
    }
    model.require(
        "its response to a sinusoid need not be periodic. Use simulate, or leave out the amplitude.",
        Feature.DELAYS,
        Feature.UNKNOWNS,
        Feature.DIRECT_TERM);
    Rewiring.Driven driven = Rewiring.driven(model, u, input);
    boolean shoots =
        model.delays().isEmpty() && model.implicit().isEmpty() && rest.length <= MOST_SHOT_STATES;
    List<String> names = new ArrayList<>(shoots ? model.stateNames() : List.of());
    names.addAll(List.of(driven.amplitude(), driven.frequency()));
    ParameterSensitivity runs =
        new ParameterSensitivity(driven.equations(), names, shoots ? TOLERANCE : 0)
            .limitedTo(Math.max(20_000, WORK / (rest.length + 10)));
    Orbit neighbour = null;
    for (int row = 0; row < rows.size(); row++) {
      rows.setPeriodic(row, amplitude, Harmonics.NONE, curve);
      if (shoots) {
        neighbour = shoot(runs, rows, row, curve, neighbour);
      } else {
        rows.setPeriodic(row, amplitude, settle(runs, rows, row), curve);
      }
    }
  }

  private void fillLinear(Rows rows, Curve curve) {
    double mean = new LinearPart(model, rest, u).output[output];
    boolean grows = Winding.grows(curve.transfer.open());
    for (int row = 0; row < rows.size(); row++) {
      List<Complex> sines = new ArrayList<>(Collections.nCopies(Rows.HARMONICS, Complex.ZERO));
      sines.set(0, Complex.ONE);
      rows.setPeriodic(row, amplitude, new Harmonics(mean, sines, 0), curve);
      if (grows) {
        rows.doubt(row, UNSTABLE);
      }
    }
    rows.setLinear(curve);
  }

  /** Gives the motion that a sweep of the frequency would go on from. */
  private @Nullable Orbit shoot(
      ParameterSensitivity runs,
      Rows rows,
      int row,
      @Nullable Curve curve,
      @Nullable Orbit neighbour) {
    double w = rows.w(row);
    Shooting shooting = new Shooting(runs, rest.length, w);
    Orbit orbit = shooting.rising(rest, amplitude).orElse(null);
    if (orbit == null) {
      rows.doubt(
          row,
          "at %s no periodic response was found: the motion is unstable, drifts, or has another period. Use simulate to see it.");
      rows.explain(shooting.failure());
      return null;
    }
    Fourier fourier = new Fourier(2 * Math.PI / w, 0);
    runs.toFollow(periods(w, 1), shooting.values(orbit.state(), amplitude))
        .follow(0, periods(w, 1).times()[ROWS], arcs -> fourier.add(arcs[output]));
    rows.setPeriodic(row, amplitude, fourier.harmonics(), curve);
    if (orbit.isUnstable()) {
      rows.doubt(row, UNSTABLE);
    }
    if (shooting.hasJumpedTo(orbit)) {
      rows.doubt(row, "at %s the response jumps to another branch as the amplitude rises.");
    }
    Orbit swept =
        neighbour == null || orbit.isNeutral()
            ? null
            : shooting.solve(neighbour.state(), amplitude).orElse(null);
    if (swept == null || swept.isUnstable() || orbit.distance(swept.state()) < 1e-3) {
      return orbit;
    }
    rows.doubt(
        row,
        "at %s there is another stable branch, which a sweep of the frequency follows until it jumps. The rows are those of a slowly rising amplitude.");
    return swept;
  }

  /**
   * Compares the last period of ever longer runs with the one before it, and with the last run's.
   */
  private Harmonics settle(ParameterSensitivity runs, Rows rows, int row) {
    double w = rows.w(row);
    double period = 2 * Math.PI / w;
    Harmonics shorter = Harmonics.NONE;
    for (int count = 2; count <= MOST_PERIODS; count *= 2) {
      Fourier before = new Fourier(period, count - 2);
      Fourier last = new Fourier(period, count - 1);
      SignalData signal = periods(w, count);
      try {
        runs.toFollow(signal, new double[] {amplitude, w})
            .follow(
                (count - 2) * period,
                signal.times()[ROWS],
                arcs -> Stream.of(before, last).forEach(fourier -> fourier.add(arcs[output])));
      } catch (InputException | ArithmeticException e) {
        rows.explain(String.valueOf(e.getMessage()));
        break;
      }
      Harmonics found = last.harmonics();
      double change = found.distance(before.harmonics()) + found.distance(shorter);
      double noise = 1e-9 * Math.abs(found.mean());
      // An output that has not moved yet may still be waiting for a delay.
      boolean moved = found.size() > noise || count == MOST_PERIODS;
      if (moved && change <= SETTLED * found.size() + noise) {
        return found;
      }
      shorter = found;
    }
    rows.doubt(
        row,
        "at %s the response does not settle into the input's period: it is unstable, or too slow. Use simulate to see it.");
    return Harmonics.NONE;
  }
}
