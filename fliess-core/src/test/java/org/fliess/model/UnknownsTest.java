package org.fliess.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.fliess.InputException;
import org.fliess.control.Linearisation;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.StateEquations;
import org.fliess.simulation.Sensitivities;
import org.fliess.simulation.Simulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Implicit equations, against the same models solved by hand. */
class UnknownsTest {
  private static final String TANK =
      "input u; param k = 1; state x = 4; x' = u - k*q; output x, q; ";
  private static final Model IMPLICIT = Model.parse(TANK + "unknown q = 1; equation q^2 = x");
  private static final Model SOLVED = Model.parse(TANK + "let q = sqrt(x)");

  @Test
  void aMassMatrixHasAnExactSeries() {
    String body = "input u; state x = 0, v = 1; x' = v + b; v' = a; output x; ";
    Model implicit =
        Model.parse(
            body + "unknown a, b; equation 0.1*a + x*b\n + b = u; equation a*x + 3*b =\n v*(-1)");
    Model solved =
        Model.parse(
            body + "let d = 0.3 - x*(x + 1), a = (3*u + (x + 1)*v)/d, b = (-0.1*v - x*u)/d");
    assertThat(implicit.series(4)).isEqualTo(solved.series(4));
  }

  /** A chain of equal resistors divides its voltage evenly. */
  @ParameterizedTest
  @ValueSource(ints = {1, 5, 6, 60})
  void aBlockOfAnySizeIsSolved(int n) {
    Model ladder =
        Model.parse(
            """
            param n = %s
            unknown v[i] for i in 1:n
            let v[0] = 0, v[n+1] = t
            equation v[i+1] - v[i] = v[i] - v[i-1] for i in 1:n
            output y = v[1]
            """
                .formatted(n));
    assertThat(Runs.outputs(ladder, 1)[0][20]).isCloseTo(1.0 / (n + 1), within(1e-12));
  }

  @Test
  void aNonlinearEquationHasTheSeriesOfItsRoot() {
    assertThat(IMPLICIT.series(5)).isEqualTo(SOLVED.series(5));
    assertThat(IMPLICIT.with("q", "-1").series(3))
        .isEqualTo(Model.parse(TANK + "let q = -sqrt(x)").series(3));
    assertThat(StateEquations.solve(IMPLICIT, Runs.signal(3, "2 + sin(t)")).output(1))
        .containsExactly(Runs.outputs(SOLVED, 3, "2 + sin(t)")[1], within(1e-8));
  }

  /** At rest q = u = 3, and q² = x gives dq = dx/6. */
  @Test
  void theLinearisationFollowsTheRoot() {
    Linearisation linear = Linearisation.atEquilibrium(IMPLICIT, 3);
    assertThat(linear.state()).containsExactly(new double[] {9}, within(1e-9));
    assertThat(linear.a()[0][0]).isCloseTo(-1.0 / 6, within(1e-10));
    assertThat(linear.c()[1][0]).isCloseTo(1.0 / 6, within(1e-10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          q^2 = x                               | sqrt(x)
          exp(q) = x + u^2                      | log(x + u^2)
          q^3 = x + 5*step(t - 1.01)            | cbrt(x + 5*step(t - 1.01))
          q + abs(q)/2 = u - 2                  | if(u > 2, (u - 2)/1.5, 2*(u - 2))
          interp(q, [0, 1, 2], [0, 1, 9]) = u   | interp(u, [0, 1, 9], [0, 1, 2])
          q^3 = x(t - 0.5)                      | cbrt(x(t - 0.5))
          q^3 = h                               | cbrt(h)
          """)
  void aRunFollowsTheRootThroughJumpsAndKinks(String equation, String root) {
    String tank = TANK + "state h = 1; every 0.7: h = h + q; ";
    Model implicit = Model.parse(tank + "unknown q = 1; equation " + equation);
    Model solved = Model.parse(tank + "let q = " + root);
    double[] times = {0, 0.4, 1.3, 1.3, 2, 3};
    Signal samples = Signal.sampled(times, new double[] {0.5, 3, 0.2, 7, 1, 2});
    for (Signal u : List.of(Runs.signal(3, "2 + 1.5*sin(3t) + 4*step(t - 2)"), samples)) {
      Sensitivities found = Simulator.of(implicit).sensitivities(u, List.of("k", "x"));
      Sensitivities expected = Simulator.of(solved).sensitivities(u, List.of("k", "x"));
      for (int y = 0; y < 2; y++) {
        assertThat(Simulator.of(implicit).simulate(u).response().output(y))
            .containsExactly(expected.response().output(y), within(1e-7));
        assertThat(found.derivative(y, "k"))
            .containsExactly(expected.derivative(y, "k"), within(1e-6));
        assertThat(found.derivative(y, "x"))
            .containsExactly(expected.derivative(y, "x"), within(1e-6));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"r^2 = x", "abs(r) = x", "r^3 - 3*r = 4*x - 2"})
  void aRootThatVanishesIsRefusedWithItsTime(String equation) {
    Model fold = Model.parse("state x = 1; x' = -1; unknown r = 2; output r; equation " + equation);
    assertThatThrownBy(() -> Runs.outputs(fold, 2))
        .hasMessageContaining("no value of r")
        .hasMessageContaining("t = 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          unknown a; equation x = 1                                  | index is higher than 1
          unknown a, b; equation a = b                               | no equation is left
          unknown a; equation a = 1; equation a = x                  | no unknown is left
          unknown a, b; equation a/3 + b = 1; equation a + 3*b = x   | no single solution
          unknown a = x; equation a = 1                              | first guess
          unknown a; equation a = 1 - a(t - 1)                       | have a past
          unknown a = 1; equation a^2 = -x                           | no value of a
          unknown a = 1; equation a^3 = x; every 1: x = 2, x = a     | two statements
          unknown a = 1; input u; equation a^3 = u                   | not affine
          """)
  void faultsAreNamed(String text, String message) {
    assertThatThrownBy(() -> Model.parse("state x = 1; x' = a; output x; " + text).series(2))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
