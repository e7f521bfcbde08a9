package org.fliess.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models as people write them, and what they are told when they slip. */
class ModelTextTest {
  private static final String PLAIN =
      "input u\nparam k = 0.5\nstate z = 1\nz' = -k*z^2 + u\noutput y = z\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFFinput u\r\nparam k = 0.5\r\nstate z = 1\r\nz' = -k*z**2 + u\r\noutput y = z",
        "input u\rparam k = 1/2\rstate z = 1\rdz/dt = -k*z^2 + u\routput y = z\r",
        "output y = z; z' = -w + u; let w = k*z^2; state z = 2*k; param k = 5e-1; input u;",
        "input υ\nparam µ = .5\nstate θ₁ = 1\nθ1’ = −μ·θ₁² + υ\noutput y = θ₁",
        "% MATLAB\ninput u;  % the input\nstate z = 1;\nz' = -0.5.*z.^2 + u; // done\noutput y = z;",
        "Inputs u\nStates z = 1\nParameters k = 1,\n m = 2\nd z/dt = -k z^2/m + u\nOutputs z",
        "input u(t)\nstate z = 1\ndz(t)/dt = -z(t)**2/2 + u(t)\noutput y(t) = z(t)",
        "input u\nstate z = 1\nd/dt z = u -   # goes on\n\n  z^2/2\noutput z = z",
        "input u\nstate z = 1\nd(z)/dt = u\n  - 0.5[z*\n z]\noutput y = z",
        "input u\nstate\u00a0z = 1\nż\t= (2u - y^2)/2\u200b\noutput y = z",
        "input u\nstate z = 1\nz' = u - z ... goes on\n z/2\noutput y = z",
        "input step\nparam E = 0.5\nstate e = 1\ne' = step^1 - E*e^2\noutput y = e",
        "input u\nstate z = 1\nz' = (u + 1)*z/z - 1 - np.sqrt(z^4)/2\noutput y = z"
      })
  void formsOfOneModel(String text) {
    Model model = Model.parse(text);
    Series expected = Model.parse(PLAIN).series(4);
    assertThat(model.series(4)).isEqualTo(expected);
    assertThat(Model.parse(model.toString()).series(4)).isEqualTo(expected);
  }

  @Test
  void paramsAndInitialValuesAreListedInOrder() {
    Model model =
        Model.parse(
            "param m = 2*k, k = 3, a = log(1 + exp(800)); state z = m, v = 1; z' = v; v' = a; output z");
    assertThat(model.with("k", "4").parameters())
        .containsExactly(Map.entry("m", 8.0), Map.entry("k", 4.0), Map.entry("a", 800.0));
    assertThat(model.initial()).containsExactly(Map.entry("z", 6.0), Map.entry("v", 1.0));
  }

  @Test
  void anErrorShowsItsPlace() {
    assertThatThrownBy(
            () ->
                Model.parse("param damping = 1\nstate z = 0\nz' = -dampng*z\noutput z", "a.model"))
        .isInstanceOf(InputException.class)
        .hasMessage(
            """
            a.model, line 3, column 7: unknown name 'dampng'. Did you mean 'damping'?
              z' = -dampng*z
                    ^~~~~~\
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          z' = z + u^2                    | 10 | 'u^2' is not affine
          z' = sin(u)                     | 6  | 'sin(u)' is not affine
          z' = 1 + u*v                    | 10 | 'u*v' is not affine
          z' = z/u                        | 6  | 'z/u' is not affine
          z' = w*u; let w = z + v         | 6  | 'w*u' is not affine
          z' = 1; output w = z + v        | 24 | depends directly on an input, through 'v'
          z' = sqrt(z)                    | 6  | 'sqrt(z)' is not analytic
          z' = abs(z)                     | 6  | 'abs(z)' is not analytic
          z' = log(z)                     | 6  | 'log(z)' is not analytic
          z' = u + 1/z                    | 10 | divides by 0
          z' = z^1.5                      | 6  | 0 to the power 3/2
          z' = (z - 1)^0.5                | 6  | -1 to the power 1/2
          z' = asin(z + 1)                | 6  | not analytic
          z' = tan(z + pi/2)              | 6  | not analytic
          z' = max(z, 0)                  | 6  | not analytic
          z' = atan2(z, z - 1)            | 6  | not analytic
          z' = floor(z)                   | 6  | not analytic
          z' = z/sin(pi)                  | 6  | divides by 0
          z' = log(-1)                    | 6  | has no real value
          z' = exp(z + 1000)              | 6  | overflows
          z' = a; let a = b; let b = 2*a  | 30 | a -> b -> a
          z' = 1; state w = 1             | 15 | 'w' has no equation
          z' = 1; w' = 1                  | 9  | 'w' has an equation but is not a state
          z' = 1; z' = 2                  | 9  | two equations
          z' = 1; param z = 2             | 15 | declared twice
          z' = 1; param k = z             | 19 | cannot depend on a state
          z' = 1; param t = 2             | 15 | t is the time
          z' = 1; state w                 | 15 | no initial value
          z' = 1; param k = 0,5           | 20 | decimal comma
          z' = 1; parma k = 1             | 9  | Did you mean 'param'?
          z' = e*z                        | 6  | exp(1)
          z' = t; start z = 1             | 15 | only the time t has a start
          z' = t; start t = z             | 19 | not a number
          z'' = 1                         | 1  | only first derivatives
          z = 1                           | 1  | z' = ...
          z' = sinn(z)                    | 6  | Did you mean 'sin
          z' = sin z                      | 6  | is a function
          z' = z(1 - z)                   | 6  | z*(...)
          z' = step(z); param step = 1    | 6  | both a function and your param
          z' = 1/2 z                      | 10 | a/b*c or a/(b*c)
          z' = (z + 1                     | 6  | never closed
          z' = z + 1)                     | 11 | closes nothing
          z' = z +                        | 9  | found the end
          z' = z % 2                      | 8  | mod(a, b)
          z' = atan2(z)                   | 6  | takes 2 arguments
          """)
  void refusals(String line, int column, String cause) {
    assertThatThrownBy(
            () -> Model.parse("input u, v\nstate z = 0\n" + line + "\noutput y = z").series(2))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("line 3, column " + column + ":")
        .hasMessageContaining(cause);
  }

  @Test
  void aModelNeedsAnOutput() {
    assertThatThrownBy(() -> Model.parse("state z = 0; z' = 1")).hasMessageContaining("y = z");
    assertThatThrownBy(() -> Model.parse("")).hasMessageContaining("no output");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2", "-3/2", "~0.1", "-~1e-5"})
  void theStartTimeIsPartOfTheText(String start) {
    Model model = Model.parse("state z = 1; z' = t; output y = z").startingAt(Real.parse(start));
    Model again = Model.parse(model.toString());
    assertThat(again.startTime()).hasValue(Real.parse(start).doubleValue());
    assertThat(again.stateNames()).containsExactly("z");
    assertThat(again.series(2)).isEqualTo(model.series(2));
  }

  @Test
  void settingValues() {
    Model model = Model.parse(PLAIN);
    Model changed = model.with("k", Real.of(-3, 2)).with("z", "2*k");
    assertThat(changed.series(1)).isEqualTo(Series.parse("-3 + 27/2 x0 + x1 + O(2)"));
    assertThat(Model.parse(changed.toString()).series(3)).isEqualTo(changed.series(3));
    assertThat(model.series(1)).isEqualTo(Series.parse("1 - 1/2 x0 + x1 + O(2)"));
    assertThat(model.with("z", Real.inexact(-1e-5)).series(0).toString()).startsWith("-~1.0E-5");
    assertThatThrownBy(() -> model.with("K", "1")).hasMessageContaining("Did you mean 'k'?");
    assertThatThrownBy(() -> model.with("u", "1")).hasMessageContaining("k, z");
    assertThatThrownBy(() -> model.with("k", "k + 1")).hasMessageContaining("k -> k");
    assertThatThrownBy(() -> model.with("k", "1; input w")).isInstanceOf(InputException.class);
  }

  @Test
  void longAndSharedFormulasCostWhatTheirTextDoes() {
    StringBuilder text = new StringBuilder("input u; state z = 1; output y = z; let a0 = z + u\n");
    for (int i = 20_000; i > 0; i--) {
      text.append("let a%s = (a%s + a%s)/2\n".formatted(i, i - 1, i - 1));
    }
    text.append("z' = a20000").append(" + z".repeat(50_000));
    assertThat(Model.parse(text.toString()).series(1))
        .isEqualTo(Series.parse("1 + 50001 x0 + x1 + O(2)"));
  }
}
