package org.fliess.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.fliess.InputException;
import org.fliess.evaluation.StateEquations;
import org.fliess.simulation.Simulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TablesTest {
  /** The cubics follow by hand from their slopes: 3/2, 0, 0, 0 and then 0, 3/2, 4. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          interp(t, [0, 1, 3], [5, 7, 1])                       | -1  | 5
          interp(t, [0, 1, 3], [5, 7, 1])                       | 1   | 7
          interp(t, [0, 1, 3], [5, 7, 1])                       | 2.5 | 2.5
          interp(t, [0, 1, 3], [5, 7, 1])                       | 9   | 1
          spline(t, [0, 2], [1, 5])                             | 0.5 | 2
          spline(t, [0, 1, 2, 3], [0, 1, 1, 1])                 | 1.5 | 1
          spline(t, [0, 1, 2, 3], [0, 1, 1, 1])                 | 0.5 | 0.6875
          spline(t, [0, 1, 2], [0, 1, 4])                       | 1.5 | 2.1875
          interp2(t, 1, [0, 2], [0, 4], [[0, 4], [2, 14]])      | 1   | 3
          interp2(t, 5*t, [0, 2], [0, 4], [[0, 4], [2, 14]])    | 1   | 9
          interp2(t, -t, [0, 2], [0, 4], [[0, 4], [2, 14]])     | 3   | 2
          """)
  void valuesLieOnTheCurve(String formula, double t, double value) {
    assertThat(Formula.parse(formula).applyAsDouble(t)).isCloseTo(value, within(1e-14));
  }

  @Test
  void aRunCrossesKnotsInBothDirections() {
    String spring = "input u; state x = 0, v = 3; x' = v; v' = u - %s; output x, f = %1$s";
    Model table = Model.parse(spring.formatted("interp(x, [-2, -1, 0, 1, 2], [-4, -1, 0, 1, 4])"));
    Model kinks = Model.parse(spring.formatted("clamp(x + 2*ramp(x - 1) - 2*ramp(-1 - x), -4, 4)"));
    double[][] expected = Runs.outputs(kinks, 15, "sin(t)");
    double[][] found = Runs.outputs(table, 15, "sin(t)");
    assertThat(found[0]).containsExactly(expected[0], within(1e-7));
    assertThat(found[1]).containsExactly(expected[1], within(1e-7));
    assertThat(StateEquations.solve(table, Runs.signal(15, "sin(t)")).output(0))
        .containsExactly(expected[0], within(1e-6));
  }

  /** The table is x² at its knots, and 1/(1 - t) solves x' = x². */
  @Test
  void aLongTableIsSearched() {
    Model model =
        Model.parse(
            """
            param at[i] = i/100, f[i] = (i/100)^2 for i in 0:1000
            state x = 1; x' = spline(x, at, f); output x, y = interp(x, at, f)
            """);
    double[][] y = Runs.outputs(model, 0.8);
    assertThat(y[0][20]).isCloseTo(5, within(1e-5));
    assertThat(y[1][20]).isCloseTo(25, within(1e-4));
  }

  @Test
  void aSeriesFollowsTheIntervalOfTheStart() {
    String text = "input u; state x = 2; x' = u*%s; output x";
    Model table = Model.parse(text.formatted("interp(x, [0, 1, 3], [5, 7, 1])"));
    assertThat(table.series(3).toString())
        .isEqualTo(Model.parse(text.formatted("(10 - 3*x)")).series(3).toString());
    assertThat(table.warnings()).hasSize(1);
  }

  @Test
  void theValuesOfATableCanBeFitted() {
    Model model =
        Model.parse(
            "param at = [0, 1, 3], f = [1, 2, 4]; state x = 0; x' = spline(x, at, f); output x");
    double slope =
        Simulator.of(model)
            .sensitivities(Runs.signal(2), List.of("f[2]"))
            .derivative(0, "f[2]")[20];
    double above = Runs.outputs(model.with("f[2]", "2.0001"), 2)[0][20];
    double below = Runs.outputs(model.with("f[2]", "1.9999"), 2)[0][20];
    assertThat(slope).isCloseTo((above - below) / 2e-4, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          interp(t, [0, 2, 2], [1, 2, 3])                | must rise, but 2 follows 2 at entry 3
          interp(t, [0, 1], [1, 2, 3])                   | 2 points but 3 values
          interp(t, [0,], [1,])                          | at least two
          spline(t, [0, 1], [t, 1])                      | Use numbers and params
          interp(t, 1, [0, 1])                           | takes a value and two lists
          interp2(t, t, [0, 1], [0, 1], [1, 2])          | needs 2 rows
          interp2(t, t, [0, 1], [0, 1], [[1, 2], [3,]])  | 2 points but 1 values
          """)
  void faultsAreNamed(String formula, String message) {
    assertThatThrownBy(() -> Model.parse("output y = " + formula))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
