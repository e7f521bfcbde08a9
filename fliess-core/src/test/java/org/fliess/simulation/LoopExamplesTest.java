package org.fliess.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fliess.simulation.Trajectories.assertFollows;
import static org.fliess.simulation.Trajectories.formulas;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.fliess.evaluation.Response;
import org.fliess.model.Examples;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

/** The examples with updates and delays do what their comments say. */
class LoopExamplesTest {
  private static Solution run(Model model, double until, String... inputs) {
    return Simulator.of(model).simulate(formulas(until, inputs));
  }

  @Test
  void theDigitalPidKeepsItsLimitsAndHardlyOvershoots() {
    Response response = run(Examples.model("digital-pid"), 100, "1").response();
    assertThat(Arrays.stream(response.output(1)))
        .allMatch(power -> power >= 0 && power <= 2)
        .contains(2.0);
    assertThat(Arrays.stream(response.output(0)).max().orElseThrow()).isBetween(1.0, 1.03);
  }

  /** With a true copy the loop is a lag of 2.5, with the dead time outside it. */
  @Test
  void theSmithPredictorTakesTheDeadTimeOutOfTheLoop() {
    assertFollows(
        run(Examples.model("smith").with("gain", "1"), 60, "1"),
        t -> -Math.expm1(-Math.max(0, t - 8) / 2.5),
        1e-8);
  }

  @Test
  void theThermostatHoldsItsBand() {
    double[] room = run(Examples.model("thermostat"), 20, "5").response().output(0);
    assertThat(Arrays.stream(room).skip(30))
        .allMatch(degrees -> degrees > 19 - 1e-9 && degrees < 21 + 1e-9);
  }

  @Test
  void theDosesAddUpAsBatemansCurves() {
    double k = Math.log(2) / 6;
    DoubleUnaryOperator one =
        t -> t < 0 ? 0 : 250.0 / 40 * 1.1 / (1.1 - k) * (Math.exp(-k * t) - Math.exp(-1.1 * t));
    assertFollows(
        run(Examples.model("dosing"), 96),
        t -> IntStream.range(0, 9).mapToDouble(i -> one.applyAsDouble(t - 8 * i)).sum(),
        1e-9);
  }
}
