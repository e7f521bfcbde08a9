package org.fliess.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fliess.simulation.Trajectories.assertClose;
import static org.fliess.simulation.Trajectories.formulas;

import org.fliess.evaluation.Signal;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A model with a new number runs as one that was written with it, on the old programs if it can.
 */
class NewValuesTest {
  private static final String MODEL =
      "input u; param k = %s, twice = 2*k; state x = k/2, v = 0; x' = v; output x; v' = %s";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          u - sin(x) - twice*v | 0.3 | true
          clamp(k*(u - x), -0.5, 0.5) - v | 4 | true
          u - x/(k + x^2) | 1 | true
          sin(k*t)/t - x | 2 | true
          h - v; state h = 0; every 0.1: h = floor(k*(u - x)) | 3 | true
          u - x - sign(k*v)/9 | 2 | false
          u - x^k | 3 | false
          u - x(t - k) | 0.2 | false
          u - x + k*sqrt(-1 - x^2) | 0 | false
          u - x + (k - 1)*sqrt(-1 - x^2) | 1 | true
          """)
  void itRunsAsIfWritten(String rate, String value, boolean shared) {
    Model changed = Model.parse(MODEL.formatted("0.5", rate)).with("k", "0.7").with("k", value);
    Model written = Model.parse(MODEL.formatted(value, rate));
    Signal signal = formulas(10, "cos(t)");
    Solution solution = Simulator.of(changed).simulate(signal);
    assertClose(
        Simulator.of(written).simulate(signal).response().output(0),
        solution.response().output(0),
        1e-12);
    assertThat(Models.VARIANT.open(changed).names().isEmpty()).isEqualTo(!shared);
    assertThat(solution.summary().get(0).finalValue())
        .isCloseTo(solution.response().value(0, 200), within(1e-9));
    assertThat(changed.toString()).isEqualTo(written.toString());
  }

  @Test
  void aNumberThatDecidesASizeBuildsTheModelAnew() {
    Model model =
        Model.parse(
            "param m = 1, n = 2*m; state x[i] = i for i in 1:n; x[i]' = 0 for i in 1:n; output y = x[n]");
    assertThat(model.with("m", "2").stateNames()).hasSize(4);
  }

  @Test
  void aBadValueIsRefusedAtOnce() {
    Model model = Model.parse(MODEL.formatted("0.5", "h; state h = 0; every twice: h = u"));
    assertThatThrownBy(() -> model.with("k", "-1")).hasMessageContaining("the period is -2");
    assertThatThrownBy(() -> model.with("kk", "1")).hasMessageContaining("no param or state 'kk'");
  }
}
