package org.fliess.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fliess.evaluation.Signal;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

class SummaryTest {
  private static Simulator of(String statements) {
    return Simulator.of(Model.parse(statements.replace(";", "\n")));
  }

  private static Summary first(String statements, double until) {
    return of(statements).simulate(Signal.of(0, until, 1)).summary().get(0);
  }

  @Test
  void aFallingLagFromALaterStart() {
    Summary lag =
        of("state x = 5; x' = 2 - x; output x").simulate(Signal.of(3, 43, 1)).summary().get(0);
    assertThat(
            new double[] {
              lag.finalValue(),
              lag.min(),
              lag.max(),
              lag.overshoot(),
              lag.riseTime(),
              lag.settlingTime(),
              lag.rms()
            })
        .containsExactly(
            new double[] {2, 2, 5, 0, Math.log(9), Math.log(50), Math.sqrt(4 + 16.5 / 40)},
            within(1e-8));
    assertThat(lag.peakTime()).isNaN();
  }

  @Test
  void eachRunOfASweepPeaksWhereItsDampingSays() {
    List<Solution> runs =
        of("param z = 1; state x = 0, v = 0; x' = v; v' = 1 - x - 2*z*v; output x")
            .sweep(Signal.of(0, 300, 2), Map.of("z", new double[] {0.1, 0.4, 0.8}));
    for (Solution run : runs) {
      double z = run.values().get("z");
      double peak = Math.PI / Math.sqrt(1 - z * z);
      assertThat(run.summary().get(0).peakTime()).isCloseTo(peak, within(1e-7));
      assertThat(run.summary().get(0).overshoot())
          .isCloseTo(100 * Math.exp(-z * peak), within(1e-7));
    }
  }

  @Test
  void anOutputMayChangeFasterThanTheStatesOrJump() {
    Summary fast = first("output y = sin(100*t)", Math.PI);
    assertThat(fast.max()).isCloseTo(1, within(1e-10));
    assertThat(fast.rms()).isCloseTo(Math.sqrt(0.5), within(1e-10));
    assertThat(fast.overshoot()).isNaN();
    Summary stairs = first("output y = floor(t)", 4.5);
    assertThat(new double[] {stairs.min(), stairs.max(), stairs.riseTime(), stairs.settlingTime()})
        .containsExactly(new double[] {0, 4, 3, 4}, within(1e-9));
  }

  @Test
  void ticksAndDelays() {
    Summary halving = first("state x = 0; every 1 from 1: x = (1 + x)/2; output x", 60);
    assertThat(halving.riseTime()).isCloseTo(3, within(1e-12));
    assertThat(halving.settlingTime()).isCloseTo(6, within(1e-12));
    Summary late = first("state x = 0; x' = 1 - x; output y = x(t - 2)", 40);
    assertThat(late.settlingTime()).isCloseTo(2 + Math.log(50), within(1e-7));
  }

  @Test
  void aFinelySampledInputIsFollowedThroughEachSample() {
    double[] t = IntStream.rangeClosed(0, 20_000).mapToDouble(k -> k / 1e3).toArray();
    double[] u = IntStream.range(0, t.length).mapToDouble(k -> 1).toArray();
    Summary lag =
        of("input u; state x = 0; x' = 2*(u - x); output x")
            .simulateAt(Signal.sampled(t, u), 20)
            .summary()
            .get(0);
    assertThat(lag.riseTime()).isCloseTo(Math.log(3), within(1e-8));
  }

  @Test
  void aRunThatFailedHasNoFigures() {
    Solution failed =
        of("state x = 0; x' = x^2; output x")
            .sweep(Signal.of(0, 2, 4), Map.of("x", new double[] {1}))
            .get(0);
    Summary none = failed.summary().get(0);
    assertThat(new double[] {none.finalValue(), none.max(), none.rms(), none.settlingTime()})
        .containsOnly(Double.NaN);
  }
}
