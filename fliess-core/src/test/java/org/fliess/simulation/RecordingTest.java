package org.fliess.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Signal;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Chen-Fliess steps over many samples, and the cases that are left to Taylor steps. */
class RecordingTest {
  private static final int SAMPLES = 30_000;
  private static final double TOLERANCE = 1e-8;

  /** It changes no digit, and leaves the model to Taylor steps, since it is not affine. */
  private static final String NOT_AFFINE = " + 1e-200*u0^2";

  private static final String PENDULUM =
      """
      input u0
      param damping = 0.1
      state x = 0.3
      state v = 0
      x' = v
      v' = -sin(x) - damping*v + u0%s
      output y = %s
      """;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void randomModelsFollowRungeKutta(int seed) {
    Random random = new Random(7919L * seed);
    DrivenSystem system = new DrivenSystem(random, 1 + seed % 3, 1 + seed / 6);
    double tolerance = Math.pow(10, -10 + 2 * (seed % 4));
    Signal signal = noise(random, system.inputs, 2e-5, seed / 2 % 2 == 0 ? Hold.LINEAR : Hold.ZERO);
    Solution solution = simulator(system.model(""), tolerance).simulate(signal);
    assertSpansSamples(solution);
    double[][] expected = system.solve(signal);
    for (int i = 0; i < expected.length; i++) {
      assertClose(expected[i], solution.response().output(i), 3 * tolerance);
    }
  }

  /** The states are exp(U), tan(U / 2) and U² / 2, where U is the integral of the input. */
  @ParameterizedTest
  @EnumSource(Hold.class)
  void closedFormsHoldAtAndBetweenSamples(Hold hold) {
    Model model =
        Model.parse(
            """
            input unused
            input u
            state a = 1
            state b = 0
            state c = 0
            a' = a*u
            b' = (1 + b^2)*u/2
            c' = log(a)*u
            output ya = a
            output yb = b
            output yc = c + u
            """);
    Random random = new Random(1);
    Signal signal = noise(random, 2, 2e-5, hold);
    double[] t = signal.times();
    double[] u = signal.values(1);
    for (double share : new double[] {0, 0.37}) {
      double[] times = new double[SAMPLES - 1];
      double[][] expected = new double[3][times.length];
      double area = 0;
      for (int k = 0; k < times.length; k++) {
        double h = t[k + 1] - t[k];
        double change = hold == Hold.LINEAR ? u[k + 1] - u[k] : 0;
        double here = area + share * h * (u[k] + share * change / 2);
        // A chosen time that is repeated in the signal has the input after the jump.
        boolean repeats = share > 0 && h == 0;
        times[k] = t[k] + share * h;
        expected[0][k] = Math.exp(here);
        expected[1][k] = Math.tan(here / 2);
        expected[2][k] = here * here / 2 + (repeats ? u[k + 1] : u[k] + share * change);
        area += h * (u[k] + change / 2);
      }
      Simulator simulator = simulator(model, TOLERANCE);
      Solution solution =
          share == 0 ? simulator.simulate(signal) : simulator.simulateAt(signal, times);
      assertSpansSamples(solution);
      for (int i = 0; i < expected.length; i++) {
        double[] y = Arrays.copyOf(solution.response().output(i), times.length);
        assertClose(expected[i], y, TOLERANCE);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "x*v + sin(t)*u0", "abs(x - 0.2) + max(v, u0)", "sqrt(1 + x)"})
  void outputsAreThoseOfTaylorSteps(String output) {
    Signal signal = noise(new Random(2), 1, 1e-4, Hold.ZERO);
    Solution solution = simulator(pendulum("", output), TOLERANCE).simulate(signal);
    Solution taylor = simulator(pendulum(NOT_AFFINE, output), 1e-12).simulate(signal);
    assertSpansSamples(solution);
    assertThat(taylor.method()).isEqualTo("taylor");
    assertClose(taylor.response().output(0), solution.response().output(0), TOLERANCE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        " - 30*max(x - 0.2, 0) + 4*u0*step(v)",
        " - 0.2*sign(v) - 9*x",
        " - 0.9*sign(v)",
        " - v*abs(v) + 0.1*floor(5*x) + sqrt(x^2 + 0.1)",
        " + 50*(abs(t - 2) < 2e-5)"
      })
  void switchesAreLeftToTaylorSteps(String term) {
    Signal signal = noise(new Random(9), 1, 2e-4, 0.05, Hold.LINEAR);
    Solution solution = simulator(pendulum(term, "v"), TOLERANCE).simulate(signal);
    Solution taylor = simulator(pendulum(term + NOT_AFFINE, "v"), 1e-12).simulate(signal);
    assertThat(solution.method()).isEqualTo("chen-fliess and taylor");
    assertThat(solution.events()).isPositive().isEqualTo(taylor.events());
    assertClose(taylor.response().output(0), solution.response().output(0), 10 * TOLERANCE);
  }

  /** Of the words in so many letters, only those that the model has are ever listed. */
  @Test
  void manyInputsMayEnterOneState() {
    List<String> names = IntStream.range(0, 30).mapToObj(i -> "u" + i).toList();
    Model model =
        Model.parse(
            "input %s\nstate z = 1\nz' = %s\noutput y = z"
                .formatted(String.join("\ninput ", names), String.join(" + ", names)));
    Signal signal = noise(new Random(10), names.size(), 1e-4, Hold.ZERO);
    double[] t = signal.times();
    double[] expected = new double[SAMPLES];
    expected[0] = 1;
    for (int input = 0; input < names.size(); input++) {
      double[] u = signal.values(input);
      for (int k = 1; k < SAMPLES; k++) {
        expected[k] += u[k - 1] * (t[k] - t[k - 1]);
      }
    }
    Arrays.parallelPrefix(expected, Double::sum);
    Solution solution = simulator(model, TOLERANCE).simulate(signal);
    assertSpansSamples(solution);
    assertClose(expected, solution.response().output(0), 1e-12);
  }

  @ParameterizedTest
  @EnumSource(Hold.class)
  void aStreamGivesTheWholeRun(Hold hold) {
    Random random = new Random(3);
    Signal signal = noise(random, 1, 1e-4, hold);
    Simulator simulator = simulator(pendulum("", "x + u0"), TOLERANCE);
    SolutionStream stream = simulator.stream(hold);
    double[] t = signal.times();
    double[] u = signal.values(0);
    double[] y = new double[SAMPLES];
    long steps = 0;
    for (int from = 0, to; from < SAMPLES; from = to) {
      to = Math.min(SAMPLES, from + (random.nextBoolean() ? 1 : 1 + random.nextInt(2000)));
      Solution part =
          stream.push(
              Signal.sampled(Arrays.copyOfRange(t, from, to), Arrays.copyOfRange(u, from, to)));
      System.arraycopy(part.response().output(0), 0, y, from, to - from);
      steps = part.steps();
    }
    assertThat(steps).isLessThan(SAMPLES * 3 / 4);
    assertClose(simulator.simulate(signal).response().output(0), y, TOLERANCE);
  }

  @Test
  void theEstimateIsNearTheTrueError() {
    Signal signal = noise(new Random(4), 1, 1e-3, Hold.ZERO);
    Options options = Options.defaults().withTolerance(1e-4).withErrorEstimate(true);
    Solution solution = Simulator.of(pendulum("", "x"), options).simulate(signal);
    assertSpansSamples(solution);
    double[] exact =
        simulator(pendulum(NOT_AFFINE, "x"), 1e-12).simulate(signal).response().output(0);
    double error = distance(exact, solution.response().output(0));
    double[] estimate = solution.response().errorEstimate().orElseThrow().integration(0);
    assertThat(Arrays.stream(estimate).max().orElseThrow()).isCloseTo(error, within(0.3 * error));
  }

  @Test
  void noDigitDependsOnThreadsOrOnEarlierRuns() {
    Signal signal = noise(new Random(5), 1, 2e-5, Hold.LINEAR);
    Model model = pendulum(" + 0.01*cos(v)*u0", "x*v");
    Map<String, double[]> values = Map.of("damping", new double[] {0.1, 0.7, 2});
    List<Solution> first = simulator(model, 1e-11).sweep(signal, values);
    Simulator parallel =
        Simulator.of(model, Options.defaults().withTolerance(1e-11).withThreads(3));
    for (int round = 0; round < 10; round++) {
      List<Solution> again = parallel.sweep(signal, values);
      for (int run = 0; run < 3; run++) {
        assertSpansSamples(again.get(run));
        assertThat(
                distance(first.get(run).response().output(0), again.get(run).response().output(0)))
            .isZero();
      }
    }
    Model fixed = Model.parse(model.toString().replace("damping = 0.1", "damping = 2"));
    assertClose(
        simulator(fixed, 1e-11).simulate(signal).response().output(0),
        first.get(2).response().output(0),
        1e-10);
  }

  @Test
  void coarseSamplesAndStiffModelsAreLeftToOtherSteps() {
    Signal coarse = noise(new Random(6), 1, 0.2, Hold.ZERO);
    assertThat(simulator(pendulum("", "x"), 1e-10).simulate(coarse).method()).isEqualTo("taylor");
    Signal fine = noise(new Random(6), 1, 1e-4, Hold.ZERO);
    Model stiff = pendulum(" - 1e5*v", "x");
    assertThat(simulator(stiff, TOLERANCE).simulate(fine).method()).doesNotContain("chen");
  }

  /** No derivative at a step's ends shows the pulse, whose area is 1. */
  @Test
  void aNarrowPulseIsNotSteppedOver() {
    Model model =
        Model.parse(
            """
            input u
            state z = 1
            state w = 0
            z' = exp(-((t - 2)/1e-3)^2)/(1e-3*sqrt(pi))
            w' = u
            output y = z
            """);
    Solution solution =
        simulator(model, TOLERANCE).simulate(noise(new Random(7), 1, 1e-4, Hold.ZERO));
    assertSpansSamples(solution);
    assertThat(solution.response().value(0, SAMPLES - 1)).isCloseTo(2, within(10 * TOLERANCE));
  }

  @Test
  void faultsAreReportedWithTheirTimes() {
    Signal signal = noise(new Random(8), 1, 1e-4, Hold.ZERO);
    String text = "input u\nstate z = 0.5\nstate w = 0\nw' = u\nz' = %s\noutput y = %s\n";
    Simulator blowsUp = simulator(Model.parse(text.formatted("z^2", "z")), TOLERANCE);
    assertThatThrownBy(() -> blowsUp.simulate(signal))
        .isInstanceOf(ArithmeticException.class)
        .hasMessageContaining("t = 2");
    Simulator leaves = simulator(Model.parse(text.formatted("-0.4", "log(z)")), TOLERANCE);
    assertThatThrownBy(() -> leaves.simulate(signal))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("t = 1.25", "log(z)");
  }

  private static Model pendulum(String extra, String output) {
    return Model.parse(PENDULUM.formatted(extra, output));
  }

  private static Simulator simulator(Model model, double tolerance) {
    return Simulator.of(
        model, Options.defaults().withTolerance(tolerance).withThreads(1).withErrorEstimate(false));
  }

  /** Sines under noise, at uneven times of which some stand twice. */
  private static Signal noise(Random random, int inputs, double spacing, Hold hold) {
    return noise(random, inputs, spacing, 1, hold);
  }

  private static Signal noise(Random random, int inputs, double spacing, double level, Hold hold) {
    double[] times = new double[SAMPLES];
    for (int k = 1; k < SAMPLES; k++) {
      times[k] = times[k - 1] + (k % 53 == 0 ? 0 : spacing * random.nextDouble(0.1, 1.9));
    }
    double[][] values = new double[inputs][SAMPLES];
    for (double[] u : values) {
      Arrays.setAll(u, k -> Math.cos(times[k]) + level * random.nextGaussian());
    }
    return Signal.sampled(times, values).withHold(hold);
  }

  private static void assertSpansSamples(Solution solution) {
    assertThat(solution.method()).startsWith("chen-fliess");
    assertThat(solution.steps()).isLessThan(SAMPLES / 4);
  }

  private static void assertClose(double[] expected, double[] actual, double share) {
    double size = distance(expected, new double[expected.length]);
    assertThat(distance(expected, actual) / size).isLessThan(share);
  }

  private static double distance(double[] a, double[] b) {
    assertThat(a.length).isEqualTo(b.length);
    double distance = 0;
    for (int k = 0; k < a.length; k++) {
      distance = Math.max(distance, Math.abs(a[k] - b[k]));
    }
    return distance;
  }
}
