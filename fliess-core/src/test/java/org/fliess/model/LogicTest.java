package org.fliess.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.algebra.Real;
import org.fliess.control.Linearisation;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.StateEquations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Conditions and choices, in each kind of arithmetic. */
class LogicTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t > 0 and t < 2              | 0 1 0 0
          t < 1 or t >= 3              | 1 0 0 1
          not t == 1 and t             | 0 0 1 1
          t != 2                       | 1 1 0 1
          t == 0 or t == 1 and t == 2  | 1 0 0 0
          (t - 3) and -t               | 0 1 1 0
          if(t, 6/t, 7)                | 7 6 3 2
          if(t < 2, 5, sqrt(t - 2))    | 5 5 0 1
          if(1 > 2, log(-1), t)        | 0 1 2 3
          """)
  void valuesAtZeroToThree(String text, String values) {
    Formula formula = Formula.parse(text);
    assertThat(IntStream.range(0, 4).mapToObj(t -> formula.applyAsDouble(t) + 0.0))
        .isEqualTo(Stream.of(values.split(" ")).map(Double::valueOf).toList());
  }

  @Test
  void aNarrowPulseInsideAChoiceIsFound() {
    assertThat(Formula.parse("abs(if(t < 1, 1, 1e6*(t - 3)^2 - 1))").breakpoints(0, 9))
        .containsExactly(new double[] {1, 2.999, 3.001}, within(1e-12));
  }

  @Test
  void aSeriesFollowsTheBranchAtTheStart() {
    String text = "input u; param k = 0; state z = 1; output z; z' = ";
    Model model =
        Model.parse(
            text
                + "if(z > 2, sqrt(z - 2), u*z) + if(k != 0, 1/k, -z^2) + if(0.1 + 0.2 == 0.3, 0, t)");
    assertThat(model.series(4).polynomial())
        .isEqualTo(Model.parse(text + "u*z - z^2").series(4).polynomial());
    assertThat(model.warnings()).singleElement().asString().contains("'z > 2'");
    assertThatThrownBy(() -> model.with("z", "2").series(2)).hasMessageContaining("not analytic");
    assertThatThrownBy(() -> Model.parse(text + "if(u > 0, 1, 2)").series(2))
        .hasMessageContaining("not affine");
    assertThat(Formula.parse("if(t > 1, t^2, log(-t))").derivatives(Real.of(3), 2))
        .containsExactly(Real.of(9), Real.of(6), Real.of(2));
  }

  @Test
  void theOtherBranchNeedHaveNoValue() {
    Model model =
        Model.parse("param k = 0; state z = 0; z' = if(z > 1, 1/z, if(z < -1, 1/k, 1)); output z");
    double[] z = StateEquations.solve(model, Signal.of(0, 5, 5)).output(0);
    assertThat(z[5]).isCloseTo(3, within(1e-8));
    assertThat(Linearisation.of(model.with("z", "2")).a()[0][0]).isEqualTo(-0.25);
    assertThat(Linearisation.of(model).a()[0][0]).isZero();
  }
}
