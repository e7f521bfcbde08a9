package org.fliess.simulation;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fliess.simulation.Trajectories.assertClose;
import static org.fliess.simulation.Trajectories.formulas;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.StateEquations;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Derivatives of a run, against central differences of the independent solver. */
class SensitivitiesTest {
  private static final double CHANGE = 1e-4;

  private static Model model(String force) {
    return Model.parse(
        "input u; param k = 0.7; state x = 0.4, v = 0; x' = v; v' = u - x + %s; output y = k*x + v*u"
            .formatted(force));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-k*sin(x)*exp(-v^2)",
        "-(2 + x^2)^k",
        "-min(k*x, 0.1) - v*abs(v)",
        "-0.3*(x > k - 0.6)",
        "step(t - 3.01*k)",
        "-3000*k*v"
      })
  void byParamsAndInitialValues(String force) {
    Model model = model(force);
    Signal signal = formulas(5, "cos(1.3*t)");
    Sensitivities found = Simulator.of(model).sensitivities(signal, List.of("k", "x"));
    assertClose(StateEquations.solve(model, signal).output(0), found.response().output(0), 1e-7);
    assertClose(difference(model, "k", 0.7, signal), found.derivative(0, "k"), 1e-4);
    assertClose(difference(model, "x", 0.4, signal), found.derivative(0, "x"), 1e-4);
  }

  /** The block stops after sliding 1/(2 mu), and from then on only that distance depends on mu. */
  @Test
  void throughSticking() {
    Model model =
        Model.parse("param mu = 2; state x = 0, v = 1; x' = v; v' = -mu*sign(v); output x");
    Sensitivities found = Simulator.of(model).sensitivities(formulas(1.003), List.of("mu"));
    double[] exact =
        Arrays.stream(found.response().times()).map(t -> -Math.min(t * t, 0.25) / 2).toArray();
    assertClose(exact, found.derivative(0, "mu"), 1e-8);
  }

  /** The root of w³ = u³ is the input, so both models have the same derivatives. */
  @ParameterizedTest
  @EnumSource(Hold.class)
  void bySamplesThroughAnImplicitEquation(Hold hold) {
    String text = "input u; state x = 1; x' = -x*w; output y = x + w; ";
    Signal u = Signal.sampled(new double[] {0, 1, 2}, new double[] {1, 2, 0.5}).withHold(hold);
    double[][] weights = {{1, 2, 3}};
    Model implicit = Model.parse(text + "unknown w = 1; equation w^3 = u^3");
    double[] expected = Simulator.of(Model.parse(text + "let w = u")).gradient(u, weights)[0];
    assertClose(expected, Simulator.of(implicit).gradient(u, weights)[0], 1e-8);
  }

  @ParameterizedTest
  @EnumSource(Hold.class)
  void bySamplesOfTheInput(Hold hold) {
    Model model = model("-k*sin(x) + x*u^2 - max(v, 0)");
    Random random = new Random(1);
    double[] times = random.doubles(12, 0, 4).sorted().toArray();
    double[] u = random.doubles(times.length, -1, 1).toArray();
    double[] weights = random.doubles(times.length, -1, 1).toArray();
    double[] expected = new double[u.length];
    for (int k = 0; k < u.length; k++) {
      for (int side = -1; side <= 1; side += 2) {
        double[] moved = u.clone();
        moved[k] += side * CHANGE;
        double[] y =
            StateEquations.solve(model, Signal.sampled(times, moved).withHold(hold)).output(0);
        double loss = IntStream.range(0, y.length).mapToDouble(i -> weights[i] * y[i]).sum();
        expected[k] += side * loss / (2 * CHANGE);
      }
    }
    Signal signal = Signal.sampled(times, u).withHold(hold);
    assertClose(expected, Simulator.of(model).gradient(signal, new double[][] {weights})[0], 1e-5);
  }

  @Test
  void mistakesAreRefused() {
    Simulator simulator = Simulator.of(model("0"));
    Signal signal = formulas(1, "1");
    assertThatThrownBy(() -> simulator.sensitivities(signal, List.of("kk")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("'kk'");
    assertThatThrownBy(() -> simulator.sensitivities(signal, List.of("k", "k")))
        .hasMessageContaining("twice");
    assertThatThrownBy(() -> simulator.gradient(signal, new double[1][3]))
        .hasMessageContaining("201 samples");
  }

  private static double[] difference(Model model, String name, double value, Signal signal) {
    double[] high = StateEquations.solve(model.with(name, "" + (value + CHANGE)), signal).output(0);
    double[] low = StateEquations.solve(model.with(name, "" + (value - CHANGE)), signal).output(0);
    return IntStream.range(0, low.length)
        .mapToDouble(k -> (high[k] - low[k]) / (2 * CHANGE))
        .toArray();
  }
}
