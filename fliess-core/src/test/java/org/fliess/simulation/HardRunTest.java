package org.fliess.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fliess.simulation.Trajectories.formulas;

import java.util.List;
import org.fliess.evaluation.ErrorEstimate;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Response;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs on which a second run by the same method would be just as wrong. Each end value is exact.
 */
class HardRunTest {
  private static Response run(String model, double until) {
    Options options = Options.defaults().withErrorEstimate(true).withThreads(1);
    return Simulator.of(Model.parse(model), options).simulateAt(formulas(until), until).response();
  }

  private static void assertEndsAt(String model, double until, String value) {
    Response response = run(model, until);
    double exact = Formula.parse(value).applyAsDouble(until);
    assertThat(response.value(0, 0)).isCloseTo(exact, within(1e-7 * Math.max(1, Math.abs(exact))));
    assertThat(response.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (mod(t, 24) > 8)*(mod(t, 24) < 9)         | 0   | 240 | 10
          (t < 168)*(mod(t, 24) < 1)                | 0   | 240 | 7
          (sin(t) > 0.5)*(cos(t) > 0.5)             | 0   | 61  | 10*pi/6
          (z > -1)*(sin(t) > 0.99)                  | 0   | 20  | 6*acos(0.99)
          ((t > 1)*(t < 2) > 0.5)*(frac(4*t) < 0.5) | 0   | 5   | 0.5
          if(t > 1, sqrt(t - 1), 0)                 | 0   | 2   | 2/3
          (z > 0)*min(1, 1/z)                       | 0   | 2   | 0
          floor(z) - 0.5                            | 1   | 0.5 | 1.25
          ceil(z) - 2.5                             | 2   | 1   | 1.5
          (z >= 0) - 0.5                            | 0   | 1   | 0.5
          (z > 0) - 0.5                             | 0   | 1   | -0.5
          t - 2 + sign(z)*floor(z)*3                | 0.5 | 3   | 0.5
          0.3*sin(t) - z/abs(z)                     | 1   | 5   | 0
          1 + sin(t)^100                            | 0   | 31.41592653589793 | t*1.07958923738717876
          sin(t)/t                                  | 0   | 10  | 1.6583475942188740
          (1 - cos(t - 1))/(t - 1)^2                | 0   | 2   | 0.9727707524706455
          log(0.5 + t)/(t - 0.5)                    | 0   | 1.5 | pi^2/6 - log(2)^2/2
          (t - 1)/(1 - exp(0.1 - 0.1*t)) - (t - 1)/(exp(0.1*t - 0.1) - 1) | 0 | 3 | 1.5
          2 - z + exp(-t)                           | 0   | 1e300 | 2
          1 - sqrt(z)                               | 0   | 1e300 | 1
          (t > 1e15) - z                            | 0   | 2e15  | 1
          -exp(z/0.026)                             | 5   | 1   | -0.026*log(t/0.026)
          -(t > 1)*exp(z/0.026)                     | 5   | 2   | -0.026*log(1/0.026)
          """)
  void oneState(String rate, double start, double until, String value) {
    assertEndsAt(
        "state z = %s; z' = %s; output z".formatted(start, rate).replace("/t;", "/t ;"),
        until,
        value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          state v = 0, w = 0; v' = t - 0.7*sign(v - w) - 0.3*sign(v); w' = 0.7*sign(v - w) - 0.1*sign(w); output v | 1 | 0.09
          state x = 0, v = 3, w = 4; let s = hypot(v, w); x' = v; v' = -v/s; w' = -w/s; output x | 6 | 7.5
          state v = 0, w = 0; let s = sqrt(v^2 + w^2); v' = 0.6*t - 2*v/s; w' = 0.8*t - w*2/s; output w | 4 | 1.6
          state x = 1, v = 0; x' = v; v' = -4*sign(x) - 2*sign(v) + sin(t); output v | 20 | 0
          state x = 1, v = 0; x' = v; v' = -4*sign(x) - 2*sign(v) + t/2; output v | 20 | 16
          state x = 1, w = 0; x' = -3*sqrt(abs(x))*sign(x) + w + sin(t); w' = -4*sign(x); output w | 10 | -sin(t)
          state x = 1, y = 1; x' = 2*sign(y) - sign(x); y' = -2*sign(x) - sign(y); output x | 5 | 0
          state x = 1, m = 0; x' = -sign(m); m' = 1000*(x - m); output x | 2 | 0
          state a = 1, b = 0; let e = a - sin(t), v = b - 3*sqrt(abs(e))*sign(e); a' = v; b' = -2*sign(b - v); output b | 10 | cos(t)
          state a = 1, b = 0, c = 0; let e = a - sin(t); a' = b - 3*abs(e)^(2/3)*sign(e); b' = c - 4*cbrt(e); c' = -2.2*sign(e); output c | 10 | -sin(t)
          state x = 1, w = 0; x' = -1e6*(x - 1); w' = 1 + sin(t)^100; output w | 31.41592653589793 | t*1.07958923738717876
          state a = 1, b = 0; a' = b - 2*a; b' = 2*a - b; output a | 1e300 | 1/3
          state x = 1, v = 0; x' = v; v' = 1 - sin(x) - x - 0.2*v; output y = x + sin(x) | 1e200 | 1
          state x = 3.5, v = 0; x' = v; v' = -x - sign(v); output x | 1e300 | -0.5
          state x = 1, y = 2; x' = -x; y' = -1.01*y; output z = log(x) + y/x | 600 | 2*exp(-6) - t
          state v = 1; v' = -v; output y = v/(exp(v) - 1) + (sin(v) - v)/v^3 + (2^v - 1)/v | 36 | 5/6 + log(2)
          state x = 1; x' = 0; output y = (x^2 - 1)/(x - 1) + (x - 1)/log(x) | 1 | 3
          """)
  void severalStates(String model, double until, String value) {
    assertEndsAt(model, until, value);
  }

  /** The origin is stable until t = 1. After that the motion circles it at a radius of √(t − 1). */
  @Test
  void aStiffRunLeavesABranchThatHasBecomeUnstable() {
    String hopf =
        "state x = 0, v = 0; let grow = t - 1 - x^2 - v^2; x' = 300*(grow*x - v + 0.01); v' = 300*(grow*v + x); output y = hypot(x, v)";
    assertThat(run(hopf, 4).value(0, 0)).isCloseTo(Math.sqrt(3), within(0.02));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          state x = 1e-9; x' = (1 - cos(x))*1e9; output x | 1 | the terms of x' cancel
          state x = 1e-9; x' = x; output y = 1e9*(1 - cos(x)) | 1 | the terms of y cancel
          state x = 0; x' = 1 - x; output y = 6 + 1e18*(1 - x) | 100 | of y
          state a = 1, b = 1 + 1e-14; a' = sin(t) - a^3; b' = sin(t) - b*b*b; output y = 1e14*(a - b) | 3 | of y
          state x = 1; x' = 1000*((t - 2)*x - x^3); output x | 3.9 | small errors grow
          """)
  void whatDoublesCannotHoldIsNotTrusted(String model, double until, String cause) {
    assertThat(run(model, until).warnings())
        .singleElement()
        .asString()
        .contains("do not trust", cause);
  }

  @Test
  void theRoundingErrorCoversWhatCancellationLeaves() {
    Response response = run("state x = 1e-6; x' = 0; output y = 1 - cos(x), x", 1);
    ErrorEstimate estimate = response.errorEstimate().orElseThrow();
    double error = Math.abs(response.value(0, 0) - 5e-13);
    assertThat(estimate.rounding(0)[0]).isBetween(error, 1e-15);
    assertThat(estimate.rounding(1)[0]).isBetween(1e-22, 1e-21);
  }

  /** Whatever its gain and its load, a twisting controller ends at rest. */
  @Test
  void sensitivitiesFollowSlidingOfTheSecondOrder() {
    Model model =
        Model.parse(
            "param k = 1, gain = 4; state x = 1, v = 0; x' = v; v' = k*sin(t) - gain*sign(x) - 2*sign(v); output y = x + v + k");
    Sensitivities found = Simulator.of(model).sensitivities(formulas(20), List.of("gain", "k"));
    assertThat(found.derivative(0, "gain")[200]).isCloseTo(0, within(1e-8));
    assertThat(found.derivative(0, "k")[200]).isCloseTo(1, within(1e-8));
  }
}
