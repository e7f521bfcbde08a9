package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.evaluation.Signal;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InverseRunTest {
  private static final String PENDULUM =
      "input u; state a = 0, w = 0; a' = w; w' = -sin(a) - w/10 + u; output y = a";

  /** Each input is worked out by hand. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        PENDULUM + "| 1 - cos(t) | cos(t) + sin(t)/10 + sin(1 - cos(t)) | 200",
        PENDULUM
            + "| (1 - cos(min(t, pi)))/2"
            + "| (t < pi)*(cos(t)/2 + sin(t)/20) + sin((1 - cos(min(t, pi)))/2) | 10",
        "input u; state z = 0; z' = u - z; output y = z + u | step(t - 0.505)"
            + "| step(t - 0.505)*(1 + exp(-2*(t - 0.505)))/2 | 5",
        "input u; state z = 0; z' = t + (2 + sin(t))*u; output z | t | (1 - t)/(2 + sin(t)) | 20",
        "input u; state a = 0, b = 0, c = 0, d = 0; a' = b; b' = c; c' = d; d' = u; output a"
            + "| t^4 + t^5 | 24 + 120*t | 3",
        "input u; state a = 0, b = 0; a' = 0.3*u + b; b' = 0.1*3*u; output y = a - b"
            + "| 3*t^2 | 20 | 3",
        "input u; state v = 0; v' = u - v*abs(v); output v | sin(t) | cos(t) + sin(t)*abs(sin(t)) | 9",
        "input u; state x = 1; x' = x*u; output x | exp(-t) | -1 | 200",
        "input u; state x = 1; x' = x*u; output x | exp(-t^2) | -2*t | 15",
        "input u; state x = 0, v = 1; x' = v; v' = v*u; output x | 1 - exp(-t) | -1 | 60",
        "input u; state a = 0, b = 1, c = 0, d = -1, f = 0, g = 1; a' = b; b' = c; c' = d; d' = f"
            + "; f' = g; g' = u - 2*a; output a | sin(t) | sin(t) | 2000",
        "input u; state z = 0; z' = 1e9*u - 1e6*z; output y = 1e-9*z | 1e-9*sin(1e6*t)"
            + "| (cos(1e6*t) + sin(1e6*t))/1000 | 1e-5"
      })
  void theInputHoldsForAllTime(String model, String target, String input, double until) {
    Tracking found = invert(model, until, target);
    double[] expected = Arrays.stream(found.input().times()).map(Formula.parse(input)).toArray();
    double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    assertThat(found.input().values(0)).containsExactly(expected, within(1e-7 * size));
    assertThat(found.warnings()).isEmpty();
  }

  @Test
  void aRotatingDecouplingMatrixNeedsNoPivot() {
    String model =
        "input u, v; state x = 0, y = 0; x' = cos(t)*u - sin(t)*v; y' = sin(t)*u + cos(t)*v"
            + "; output x, y";
    Signal input = invert(model, 10, "t", "0").input();
    assertThat(input.values(1))
        .containsExactly(
            Arrays.stream(input.times()).map(t -> -Math.sin(t)).toArray(), within(1e-9));
  }

  @Test
  void onlyUnstableZeroDynamicsAreWarnedOf() {
    assertThat(invert(Systems.transferFunction("(2 - s)/(s + 1)^2").toString(), 1, "t").warnings())
        .singleElement()
        .asString()
        .contains("zero dynamics", "exp(2 t)");
    for (String harmless : List.of("(s + 2)/(s - 1)^2", "s/(s + 1)^2", "(s^2 + 4)/(s + 1)^3")) {
      assertThat(invert(Systems.transferFunction(harmless).toString(), 9, "t").warnings())
          .isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "input u; state z = 0; z' = u; output y = z + z^2/2 | -t | singular at t = 0.5:",
        "input u; state z = 0; z' = (1.2345 - t)*u; output z | t | singular at t = 1.2345:",
        "input u; state z = 0; z' = (1.2345 - t)^2*u; output z | 0 | singular at t = 1.23",
        "input u; state z = 0; z' = (t < 1.55)*u; output z | t | singular at t = 1.55:",
        "input u; state z = 0; z' = z*u; output z | 0 | singular at t = 0,",
        PENDULUM
            + "| t | at t = 0, derivative 1 of y is 0 whatever the input, but the target's is 1",
        PENDULUM + "| step(t - 1) | at t = 1, the value of the target jumps from 0 to 1",
        PENDULUM + "| ramp(t - 1) | at t = 1, derivative 1 of the target jumps",
        PENDULUM + "| t^2/(1.5 - t) | no finite value at t = 1.5",
        "input u; state z = 0; z' = sin(u); output z | t | 'sin(u)' is not affine",
        "input u; state z = 0, w = 0; z' = -z; w' = u; output z | 0 | no input reaches z",
        "input u; state z = 0, w = 1; z' = u; w' = w^2; output z | t | cannot be followed to the end"
      })
  void refusals(String model, String target, String message) {
    assertThatThrownBy(() -> invert(model, 2, target))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aKinkInTheModelThatLosesTheTargetIsWarnedOf() {
    String model = "input u; state a = 0, w = 0; a' = w + step(t - 1); w' = u; output a";
    assertThat(invert(model, 2, "t^2").warnings())
        .singleElement()
        .asString()
        .contains("do not trust");
  }

  private static Tracking invert(String model, double until, String... targets) {
    return Tracking.invert(
        Model.parse(model), Stream.of(targets).map(Formula::parse).toList(), until, 100);
  }
}
