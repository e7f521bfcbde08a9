package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.StateEquations;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrackingTest {
  private static final String PENDULUM =
      "input u; state a = 0, w = 0; a' = w; w' = -sin(a) - w/10 + u; output y = a";

  /** The cost comes from another solver, and no small change of one input may lower it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        PENDULUM + "| 2*step(t - 1) | 0.8 | 0.01",
        "input u; state z = 0; z' = u - z; output y = z + u/2 + u^2/8 | abs(t - 2) | 1 | 0.1",
        "input u; state z = 1; z' = sin(t)*z + u; output y = z*t | 0 | 1 | 0",
        "input u; state v = 0; v' = clamp(u, -0.5, 2) - v*abs(v); output v | sin(2*t) | 1 | 0.05",
        "input u, v; state x = 0, y = 0, h = 0; x' = u*cos(h); y' = u*sin(h); h' = v; output x, y"
            + "| 0; 1 | 1 | 0.01"
      })
  void theInputIsAMinimum(String text, String targets, double bound, double effort) {
    Model model = Model.parse(text);
    Tracking best = track(model, targets, bound, 4, 10, effort);
    double[][] u = new double[model.inputs()][];
    Arrays.setAll(u, best.input()::values);
    double cost = cost(model, best, u, effort);
    assertThat(best.cost()).isCloseTo(cost, within(1e-7 * cost));
    assertThat(cost).isLessThan(0.8 * cost(model, best, new double[u.length][11], effort));
    for (double[] input : u) {
      for (int k = 0; k < 10; k++) {
        double kept = input[k];
        assertThat(kept).isBetween(-bound, bound);
        for (double change : new double[] {-2e-3, 2e-3}) {
          input[k] = Math.max(-bound, Math.min(bound, kept + change));
          assertThat(cost(model, best, u, effort)).isGreaterThan(cost * (1 - 1e-8));
        }
        input[k] = kept;
      }
    }
  }

  @Test
  void anIntegratorRunsAtItsBoundUntilItArrives() {
    Tracking best = track(Systems.transferFunction("1/s"), "2.5", 1, 5, 5, 0);
    assertThat(best.input().values(0))
        .containsExactly(new double[] {1, 1, 0.5, 0, 0, 0}, within(1e-5));
    assertThat(best.input().values(0)[0]).isEqualTo(1);
    assertThat(best.cost()).isCloseTo(1.5 * 1.5 + 0.5 * 0.5, within(1e-8));
    assertThat(best.warnings()).isEmpty();
  }

  @Test
  void withoutBoundsOrEffortTheTargetIsMet() {
    Tracking best = track(Model.parse(PENDULUM), "1 - cos(t)", Double.POSITIVE_INFINITY, 6, 30, 0);
    assertThat(best.output().output(0)).containsExactly(best.target(0), within(1e-6));
    assertThat(best.warnings()).isEmpty();
  }

  /** Left alone, the first grows by e^50, and the second blows up at t = 1. */
  @ParameterizedTest
  @ValueSource(strings = {"2*z + u", "z^2 + u"})
  void anUnstablePlantIsHeld(String rate) {
    Model model = Model.parse("input u; state z = 1; output z; z' = " + rate);
    Tracking best = track(model, "0.5 + sin(t)/4", 3, 25, 100, 1e-6);
    assertThat(Arrays.copyOfRange(best.output().output(0), 10, 101))
        .containsExactly(Arrays.copyOfRange(best.target(0), 10, 101), within(1e-4));
    assertThat(best.warnings()).singleElement().asString().contains("unstable", "feedback");
  }

  @Test
  void anInputCanBeFixed() {
    Model model = Model.parse("input u, v; state z = 0; z' = u + v; output z");
    double[] low = {0.25, -9};
    double[] high = {0.25, 9};
    Signal u = Tracking.track(model, List.of(Formula.parse("t")), low, high, 1, 4, 0).input();
    assertThat(u.values(0)).containsOnly(0.25);
    assertThat(u.values(1)).containsOnly(new double[] {0.75}, within(1e-6));
  }

  @Test
  void refusals() {
    Model pendulum = Model.parse(PENDULUM);
    assertThatThrownBy(() -> track(pendulum, "1", -1, 1, 5, 0)).hasMessageContaining("lower bound");
    assertThatThrownBy(() -> track(pendulum, "1", 1, 1, 5, -1)).hasMessageContaining("effort");
    assertThatThrownBy(() -> track(pendulum, "1; 2", 1, 1, 5, 0)).hasMessageContaining("2 targets");
    Model runaway = Model.parse("input u; state z = 2; z' = z^2 + u; output z");
    assertThatThrownBy(() -> track(runaway, "0", 1, 2, 5, 0))
        .hasMessageContaining("lasts to the end");
  }

  private static Tracking track(
      Model model, String targets, double bound, double until, int steps, double effort) {
    double[] high = new double[model.inputs()];
    Arrays.fill(high, bound);
    double[] low = Arrays.stream(high).map(value -> -value).toArray();
    List<Formula> formulas = Stream.of(targets.split(";")).map(Formula::parse).toList();
    return Tracking.track(model, formulas, low, high, until, steps, effort);
  }

  private static double cost(Model model, Tracking best, double[][] u, double effort) {
    double[] times = best.input().times();
    double cost = 0;
    for (double[] input : u) {
      input[times.length - 1] = input[times.length - 2];
      cost += effort * Arrays.stream(input, 0, times.length - 1).map(x -> x * x).sum();
    }
    Response y = StateEquations.solve(model, Signal.sampled(times, u).withHold(Hold.ZERO));
    for (int i = 0; i < y.outputs(); i++) {
      for (int k = 1; k < times.length; k++) {
        cost += Math.pow(y.value(i, k) - best.target(i)[k], 2);
      }
    }
    return cost;
  }
}
