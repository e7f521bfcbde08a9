package org.fliess.simulation.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Facades;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Hops, against loops that are written out here, and against a run that can take none. */
class HopsTest {
  private static final int SAMPLES = 5000;
  private static final double TOLERANCE = 1e-10;

  /** Hops take no condition, even one that never turns. */
  private static final String NO_HOPS = "\nstate unused = 0; when t < -1: unused = 1";

  private static RunResult run(String model, Signal signal, double[] rows) {
    return LongRun.partial(
            Models.MODEL.open(Model.parse(model)),
            Facades.SIGNAL.open(signal),
            rows,
            TOLERANCE,
            Long.MAX_VALUE)
        .orThrow();
  }

  /** Uneven times with some repeated, and values that sometimes stand still. */
  private static Signal recording(Random random, Hold hold) {
    double[] t = new double[SAMPLES];
    double[] u = new double[SAMPLES];
    for (int k = 1; k < SAMPLES; k++) {
      t[k] = t[k - 1] + (k % 701 == 0 ? 0 : 0.01 * (1 + random.nextInt(2)));
      u[k] = k % 1000 < 40 ? u[k - 1] : Math.sin(t[k]) + 0.3 * random.nextGaussian();
    }
    return Signal.sampled(t, u).withHold(hold);
  }

  @Test
  void aLagFollowsItsExactSteps() {
    Signal signal = recording(new Random(1), Hold.ZERO);
    double[] t = signal.times();
    double[] u = signal.values(0);
    double[] expected = new double[SAMPLES];
    for (int k = 1; k < SAMPLES; k++) {
      expected[k] = u[k - 1] + (expected[k - 1] - u[k - 1]) * Math.exp(-3 * (t[k] - t[k - 1]));
    }
    RunResult result = run("input u; state x = 0; x' = 3*(u - x); output x", signal, t);
    assertThat(result.counts().hops()).isGreaterThan(SAMPLES * 3 / 4);
    assertThat(result.values()[0]).containsExactly(expected, within(TOLERANCE));
  }

  @Test
  void twoRatesFollowTheirExactSteps() {
    String model =
        """
        state x = 1, u = 0, r = 0
        x' = u - x
        every 0.01: u = clamp(4*(r - x), -2, 2)
        every 0.03 from 0.02: r = sin(t) + 0.1*u
        output x, u
        """;
    double[] rows = IntStream.rangeClosed(0, 500).mapToDouble(k -> 0.1 * k).toArray();
    double[][] expected = new double[2][rows.length];
    double x = 1;
    double r = 0;
    for (int k = 0; k <= SAMPLES; k++) {
      double u = Math.max(-2, Math.min(2, 4 * (r - x)));
      r = k % 3 == 2 ? Math.sin(0.01 * k) + 0.1 * u : r;
      if (k % 10 == 0) {
        expected[0][k / 10] = x;
        expected[1][k / 10] = u;
      }
      x = u + (x - u) * Math.exp(-0.01);
    }
    RunResult result = run(model, Signal.of(0, 50, 1), rows);
    assertThat(result.counts().hops()).isGreaterThan(SAMPLES * 3 / 4);
    assertThat(result.values()[0]).containsExactly(expected[0], within(TOLERANCE));
    assertThat(result.values()[1]).containsExactly(expected[1], within(4 * TOLERANCE));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "u - sin(x) - 0.2*v*abs(v)",
        "clamp(u + x/9, -1.8, 1.8)*cos(t) - x - 0.03*sign(v)",
        "u^2 - interp(x, [-1, 0, 0.5, 2], [-3, 0, 0.2, 4]) - v",
        "u - x - v + floor(2*x)/9 + 30*exp(-1e5*(t - 31.004)^2)",
        "k - x^3 - v; state k = 0; every 0.015: k = u - pre(k)/2 - v",
        "max(k, 0) - x - v; state k = 0; every 0.02: k = floor(2*u), x = 0.999*x",
        "k - tanh(x) - v; state k = 0; every 0.01: k = if(u > 0, sqrt(u), interp(x, [0, 1], [0, -1]))",
        "1 - x - 2*v + 1e-300*u"
      })
  void hopsAgreeWithOrdinarySteps(String rate) {
    String model = "input u; state x = 0.3, v = 0; x' = v; output x, y = v + u; v' = " + rate;
    for (Hold hold : Hold.values()) {
      Signal signal = recording(new Random(rate.length()), hold);
      double[] offGrid = IntStream.range(0, 99).mapToDouble(k -> 0.7013 * k).toArray();
      double[] rows = hold == Hold.ZERO ? signal.times() : offGrid;
      RunResult result = run(model, signal, rows);
      RunResult ordinary = run(model + NO_HOPS, signal, rows);
      assertThat(ordinary.counts().hops()).isZero();
      assertThat(result.counts().hops()).isGreaterThan(SAMPLES / 10);
      for (int c = 0; c < 2; c++) {
        double[] own = result.values()[c];
        double[] other = ordinary.values()[c];
        assertThat(
                IntStream.range(0, rows.length)
                    .filter(k -> !(Math.abs(own[k] - other[k]) < 1e-8))
                    .findFirst())
            .isEmpty();
      }
    }
  }

  @Test
  void anInputThatSettlesIsLeftToLongSteps() {
    double[] t = IntStream.range(0, 10 * SAMPLES).mapToDouble(k -> 0.01 * k).toArray();
    double[] u = Arrays.stream(t).map(time -> Math.sin(Math.min(time, 10))).toArray();
    RunResult result =
        run("input u; state x = 0; x' = u^3 - x/9; output x", Signal.sampled(t, u), t);
    assertThat(result.counts().hops()).isBetween(500L, 1200L);
  }

  /** The first run is interpreted, and the last is on generated code. */
  @Test
  void generatedHopsGiveTheSameBits() {
    String model =
        "input u; state x = 0, k = 0; x' = k - sinh(x)/7 + cos(3*x); every 0.01: k = min(u, 1) - x; output x";
    Signal signal = recording(new Random(2), Hold.LINEAR);
    double[] first = run(model, signal, signal.times()).values()[0];
    for (int round = 0; round < 8; round++) {
      assertThat(run(model, signal, signal.times()).values()[0]).isEqualTo(first);
    }
  }

  @Test
  void anUnstableLoopIsSaidToBlowUp() {
    String model = "state x = 1, u = 0; x' = u; every 0.01: u = 30*x; output x";
    assertThatThrownBy(() -> run(model, Signal.of(0, 60, 1), new double[] {0, 60}))
        .hasMessageContaining("blows up at t = 26.9");
  }

  @Test
  void aFaultAmongHopsIsNamed() {
    RunResult result =
        LongRun.partial(
            Models.MODEL.open(
                Model.parse(
                    "state x = 1, k = 0; x' = -0.02; every 0.01: k = log(x - 0.005); output k")),
            Facades.SIGNAL.open(Signal.of(0, 60, 1)),
            new double[] {0, 60},
            TOLERANCE,
            Long.MAX_VALUE);
    assertThat(result.counts().hops()).isPositive();
    assertThat(result.failure())
        .hasMessageContaining("log(x - 0.005)")
        .hasMessageContaining("49.7");
  }
}
