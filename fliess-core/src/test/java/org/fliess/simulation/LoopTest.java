package org.fliess.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fliess.simulation.Trajectories.assertClose;
import static org.fliess.simulation.Trajectories.assertFollows;
import static org.fliess.simulation.Trajectories.formulas;
import static org.fliess.simulation.Trajectories.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ticks, jumps and delays, against closed forms. */
class LoopTest {
  private static final String BALL =
      "param e = 0.8; state h = 1, v = 0; h' = v; v' = -2; when h < 0: v = -e*v; output h";

  @Test
  void feedbackRoundADeadTimeFollowsTheMethodOfSteps() {
    Model loop = Model.parse("input r; state y = 0; let e = r - y; y' = 0.1*e(t - 5); output y");
    for (Signal step :
        List.of(formulas(15, "1"), Signal.sampled(new double[] {0, 15}, new double[] {1, 1}))) {
      assertClose(
          new double[] {0, 0.5, 0.875},
          Simulator.of(loop).simulateAt(step, 5, 10, 15).response().output(0),
          1e-12);
    }
  }

  /** From a history of 1, x' = −x(t − d) has the solution Σ (−1)^k (t − (k − 1) d)^k / k!. */
  @ParameterizedTest
  @ValueSource(doubles = {1.3, 0.2, 0.01, 1e-5, 0})
  void aDelayMayBeOfAnyLength(double lag) {
    Solution solution =
        simulate("param d = %s; state x = 1; x' = -x(t - d); output x".formatted(lag), formulas(6));
    assertFollows(
        solution,
        t -> {
          double sum = 1;
          double factorial = 1;
          for (int k = 1; k < 60 && t > (k - 1) * lag; factorial *= ++k) {
            sum += Math.pow((k - 1) * lag - t, k) / factorial;
          }
          return sum;
        },
        1e-8);
    assertThat(solution.steps()).isLessThan(300);
  }

  @Test
  void aSampledLagIsItsExactDiscretisation() {
    Solution solution =
        simulate(
            "input r; state x = 0, u = 0; x' = u - x; every 0.3: u = 2*(r - x); output x",
            formulas(60, "1"));
    double a = Math.exp(-0.3) - 2 * (1 - Math.exp(-0.3));
    assertFollows(solution, t -> 2.0 / 3 * (1 - Math.pow(a, Math.rint(t / 0.3))), 1e-9);
  }

  @Test
  void aBallBouncesInParabolas() {
    assertFollows(
        simulate(BALL, formulas(8)),
        t -> {
          double since = t + 1;
          double speed = 2;
          for (; since > speed; speed *= 0.8) {
            since -= speed;
          }
          return since * (speed - since);
        },
        1e-12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          state x = 0, n = 0; x' = 1; when t == 5: n = n + 1; when x >= 7: n = n + 10; when t > 0: n = n + 100; when t >= 0: n = n + 1000; output n | | 7 | 111
          state a = 0, b = 0; when t >= 1: a = 1; when a == 1: b = b + 1, a = 0; output b | | 3 | 1
          state x = 0, a = 1, b = 1; x' = 1; when t >= 1: a = a + b; when x >= 1: b = 10*a; output b | | 3 | 20
          state a = 1, b = 2; let sum = a + b; every 5: a = sum, b = sum + pre(sum); output b | | 3 | 8
          state s = 1, n = 0; s' = -s; when s < 0.1: s = 1, n = n + 1; output n | | 100 | 43
          state s = 1, n = 0; s' = -s; when s <= 0: n = 1; output n | | 500 | 0
          state v = 1, n = 0; v' = -sign(v); when v < 0: n = n + 1; when v == 0: n = n + 10; output n | | 3 | 10
          state h = 1, n = 0; h' = -sqrt(h); when h <= 0: h = 1, n = n + 1; output n | | 9 | 4
          state x = 0, n = 0; when t >= 1: x = 1; when x(t - 2.5) == 1: n = t; output n | | 5 | 3.5
          state n = 0; every 0.1 from -0.25: n = n + 1; output n | | 1 | 10
          state n = 0; every 0.1: n = n + 1; output n | | 0.3 | 4
          state n = 0; every 1/3: n = n + 1; output n | | 7 | 22
          input u; state k = 0; every 0.1: k = k + u; output k | t > 0.3 | 1 | 8
          input u; state k = 0; every 0.1: k = u(t - 0.3); output k | t >= 1 | 1.3 | 1
          input u; state k = 0; every 0.1: k = k + u; output k | frac(t/0.3) < 0.3 | 3 | 11
          input u; state k = 0; every 1e8: k = u - sin(t); output k | sin(t) | 1e9 | 0
          input u; history u = 4; state x = 0; x' = u(t - 1); output x | 2*t | 3 | 8
          state x = 0, k = 0; x' = 1e7*(k - x); every 0.1: k = 1 - x/2; output x | | 10 | 2/3
          state x = 1; x' = -sign(x(t - 0.3)); output x | | 9.9 | -0.1
          state x = 0, y = 0; x' = exp(-((t - 30)/0.01)^2) - 100*x; y' = 1e4*x(t - 20); output y | | 100 | sqrt(pi)
          state x = 1; history x = exp(t); x' = x(t - log(x)/2)^2; output y = log(x) | | 3 | 3
          state x = 0, f = 0; f' = 1e6*(1 - x(t - 1) - f); x' = f; output x | | 90 | 1
          """)
  void theEndIsRightAndTrusted(String model, String input, double until, String value) {
    Signal signal = input == null ? formulas(until) : formulas(until, input);
    Response response =
        Simulator.of(Model.parse(model), Options.defaults().withErrorEstimate(true))
            .simulate(signal)
            .response();
    assertThat(response.value(0, 200))
        .isCloseTo(Formula.parse(value).applyAsDouble(0), within(1e-8));
    assertThat(response.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          state h = 1, v = 0; h' = v; v' = -2; when h < 0: v = -0.5*v; output h | pile up at t = 3:
          state h = 1001, v = 0; h' = v; v' = -2; when h <= 1000: v = -v/1000; output h | pile up at t = 1.002
          state x = 1, u = -1; x' = u; when x < 0: u = 1; when x > 0: u = -1; output x | pile up at t = 1:
          state a = 0; when t > 1: a = 1; when a == 1: a = 2; when a == 2: a = 1; output a | pile up at t = 1:
          state x = 1; x' = -x(t - (2 - t)); output x | negative at t = 2,
          state n = 0; every 1e-15: n = n + 1; output n | too short
          state n = 2; every 1: n = log(n - 1); output n | domain of 'log(n - 1)' at t = 1
          """)
  void whatCannotGoOnIsRefusedWithItsTime(String model, String message) {
    assertThatThrownBy(() -> simulate(model, formulas(5)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aSweepNamesThePeriodAndTheDelayThatItCannotTake() {
    Model model =
        Model.parse(
            "param p = 1, d = 1; state x = 1, n = 0; x' = -x(t - d); every p: n = n + 1; output n");
    List<Solution> runs =
        Simulator.of(model)
            .cases(
                formulas(2), Map.of("p", new double[] {0.5, 0, 1}, "d", new double[] {1, 1, -1}));
    assertThat(runs.get(0).response().value(0, 200)).isEqualTo(5);
    assertThat(runs.get(1).failure().orElseThrow()).contains("the period is 0");
    assertThat(runs.get(2).failure().orElseThrow()).contains("future");
  }

  @Test
  void aStreamRemembersThePastOfItsChunks() {
    Simulator simulator =
        Simulator.of(
            Model.parse(
                "input u; state x = 0, k = 0; x' = u(t - 1.05) + k - x(t - 0.4); every 0.2: k = u - x; output x, k"));
    double[] times = IntStream.range(0, 60).mapToDouble(k -> k / 10.0).toArray();
    double[] u = new Random(3).doubles(60).toArray();
    Response whole = simulator.simulate(Signal.sampled(times, u).withHold(Hold.ZERO)).response();
    SolutionStream stream = simulator.stream(Hold.ZERO);
    for (int k = 0; k < 60; k += 5) {
      Response part =
          stream
              .push(
                  Signal.sampled(
                      Arrays.copyOfRange(times, k, k + 5), Arrays.copyOfRange(u, k, k + 5)))
              .response();
      assertClose(Arrays.copyOfRange(whole.output(0), k, k + 5), part.output(0), 1e-9);
      assertClose(Arrays.copyOfRange(whole.output(1), k, k + 5), part.output(1), 1e-9);
    }
    // A tick reads the sample of its own time.
    assertThat(whole.value(1, 6)).isCloseTo(u[6] - whole.value(0, 6), within(1e-14));
  }

  /** Each model has its param p in another place. The reference is a central difference. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "state x = 1, v = 0; x' = v; v' = u - 3; when x < 0: v = -p*v",
        "state x = 0, k = 0; x' = k - x; every p/3: k = 2*(1 - x) + sin(t)",
        "state x = 0; x' = -x; every 0.9 from p: x = x + 1",
        "state x = 0, on = 1; x' = 2*on - x; when x > p: on = 0; when x < 0.3: on = 1",
        "state x = 0; x' = u(t - p) - x",
        "state x = 0; x' = clamp(2*u(t - p), -1, 1) - x",
        "state x = 0.5; x' = x*(1 - x(t - p)) + u/9",
        "state x = 1; history x = p*cos(t); x' = -x(t - p)",
        "state x = 1; x' = -x(t - p/1000)",
        "state x = 1; x' = -x(t - p - x^2/5)",
        "state x = 0, k = 0; x' = k(t - p) - x; every 0.31: k = 1 - x(t - p/2)",
        "state x = 0, k = 1; x' = k(t - 0.4) - x; when x > p/2: k = 0.1"
      })
  void sensitivitiesGoThroughJumpsAndDelays(String equations) {
    Model model = Model.parse("input u; param p = 0.7371; output x; " + equations);
    double[] times = IntStream.rangeClosed(0, 40).mapToDouble(k -> k * 0.1013).toArray();
    Signal samples = Signal.sampled(times, new Random(1).doubles(41, -1, 1).toArray());
    for (Signal signal :
        List.of(
            Signal.of(0, 4.052, 40, Formula.parse("(t > 1) - sin(t)")),
            samples,
            samples.withHold(Hold.ZERO))) {
      double h = 1e-5;
      List<Solution> beside =
          Simulator.of(model, Options.defaults().withTolerance(1e-12))
              .sweep(signal, Map.of("p", new double[] {0.7371 - h, 0.7371 + h}));
      double[] expected = new double[41];
      Arrays.setAll(
          expected,
          k ->
              (beside.get(1).response().value(0, k) - beside.get(0).response().value(0, k))
                  / (2 * h));
      assertClose(
          expected,
          Simulator.of(model).sensitivities(signal, List.of("p")).derivative(0, "p"),
          2e-4);
    }
  }

  @Test
  void derivativesBySamplesNameTheLineThatTheyCannotTake() {
    Simulator simulator =
        Simulator.of(Model.parse("input u\nstate x = 0\nx' = u(t - 1)\noutput x"));
    Signal signal = Signal.sampled(new double[] {0, 1}, new double[] {1, 1});
    assertThatThrownBy(() -> simulator.gradient(signal, new double[][] {{1, 1}}))
        .hasMessageContaining("line 3");
  }
}
