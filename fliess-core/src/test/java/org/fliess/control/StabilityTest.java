package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.fliess.control.Linearisation.Root;
import org.fliess.model.Model;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sampled and delayed loops against their characteristic equations. */
class StabilityTest {
  private static Model tf(String formula) {
    return Systems.transferFunction(formula);
  }

  private static Model closed(Model open) {
    return ModelConnection.negativeFeedback(open, tf("1")).model();
  }

  /** Each pole is a root of a polynomial by falling powers, and there are as many as its degree. */
  private static void assertPoles(Stability found, double... polynomial) {
    assertThat(found.poles()).hasSize(polynomial.length - 1);
    for (Root root : found.poles()) {
      Complex value = Complex.ZERO;
      for (double c : polynomial) {
        value = value.multiply(new Complex(root.real(), root.imaginary())).add(c);
      }
      assertThat(value.norm()).isLessThan(1e-11);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, true", "0.2, true", "1.5707, true", "1.5709, false", "40, false"})
  void theDelayedLogisticEquationLosesStabilityAtHalfPi(double delay, boolean stable) {
    Stability found =
        Stability.of(
            Model.parse(
                "param D = %s; state x = 2.5; x' = x*(1 - x(t - D*x/3)/3); output x"
                    .formatted(delay)));
    assertThat(found.state()[0]).isCloseTo(3, within(1e-11));
    assertThat(found.isStable()).isEqualTo(stable);
    assertThat(found.period()).isEmpty();
    assertThat(found.poles()).isNotEmpty();
    for (Root root : found.poles()) {
      Complex s = new Complex(root.real(), root.imaginary());
      assertThat(s.add(s.multiply(-delay).exp()).norm()).isLessThan(1e-7 * s.norm());
    }
  }

  @Test
  void everyPoleOfASmithPredictorSolvesItsEquation() {
    Model smith =
        Model.parse(
            "state y = 0, m = 0, sum = 0; let e = m(t - 4) - m - y, u = 3*e + 0.6*sum"
                + "; y' = (1.2*u(t - 4) - y)/6; m' = (u - m)/5; sum' = e; output y");
    Stability found = Stability.of(smith);
    assertThat(found.isStable()).isTrue();
    assertThat(found.poles()).hasSize(3);
    for (Root root : found.poles()) {
      Complex s = new Complex(root.real(), root.imaginary());
      Complex late = s.multiply(-4).exp();
      Complex model = s.multiply(5).add(1);
      Complex plant = s.multiply(6).add(1);
      Complex seen = late.negate().add(1).multiply(plant).add(late.multiply(1.2).multiply(model));
      Complex open = s.multiply(model).multiply(plant);
      assertThat(open.add(s.multiply(3).add(0.6).multiply(seen)).norm())
          .isLessThan(1e-7 * (1 + open.norm()));
    }
  }

  @Test
  void aResonanceFarAboveTheDelayIsSeen() {
    // The gain is 2 at 100 rad/s, and the phase passes every value across the peak.
    String open = "*exp(-%s*s)*20*s/(s^2 + 10*s + 1e4)";
    assertThat(Stability.of(closed(tf("1" + open.formatted(1)))).isStable()).isFalse();
    assertThat(Stability.of(closed(tf("0.45" + open.formatted(1)))).isStable()).isTrue();
    assertThatThrownBy(() -> Stability.of(closed(tf("1" + open.formatted(100)))))
        .hasMessageContaining("too long");
  }

  @Test
  void aDigitalPiHasThePolesOfTheDiscretisedPlant() {
    Model loop =
        Model.parse(
            "input r; param P = 0.1; state x = 0, u = 0, sum = 0; x' = u - x; output x, u"
                + "; every P: sum = sum + P*(r - x), u = 2*(r - x) + 3*sum");
    Stability found = Stability.of(loop, 2);
    assertThat(found.state()).containsExactly(new double[] {2, 2, 2.0 / 3}, within(1e-11));
    assertThat(found.period()).hasValue(0.1);
    double a = Math.exp(-0.1);
    assertPoles(found, 1, 2.3 * (1 - a) - 1 - a, a - 2 * (1 - a));
    assertThat(found.isStable()).isTrue();
    assertThat(Stability.of(loop.with("P", "1"), 2).isStable()).isFalse();
  }

  @Test
  void theDeadTimeOfAHeldSignalIsExact() {
    // An integrator behind 2.25 periods: x[k+1] = x[k] + 0.75 u[k-2] + 0.25 u[k-3].
    Model open = ModelConnection.cascade(tf("exp(-2.25*s)/s"), tf("0.3*z/z, 1")).model();
    assertPoles(Stability.of(closed(open), 1), 1, -1, 0, 0.3 * 0.75, 0.3 * 0.25);
    Model echo = Model.parse("state x = 0; every 0.1: x = x/2 - x(t - 0.3)/4; output x");
    assertPoles(Stability.of(echo), 1, -0.5, 0, 0.25);
  }

  @Test
  void aDelayedMeasurementActsAsADelayedActuator() {
    String text = "state x = 0, u = 0; x' = %s - x/5; every 0.5: u = -0.4*%s; output x";
    Root exact = Stability.of(Model.parse(text.formatted("u(t - 1.7)", "x"))).poles().get(0);
    Root found = Stability.of(Model.parse(text.formatted("u", "x(t - 1.7)"))).poles().get(0);
    assertThat(found.real()).isCloseTo(exact.real(), within(1e-12));
    assertThat(found.imaginary()).isCloseTo(exact.imaginary(), within(1e-12));
  }

  @Test
  void fastSamplingComesCloseToTheContinuousLoop() {
    String text = "state x = 0, u = 0; output x; x' = %s; every %s: u = -%s";
    Root s = Stability.of(Model.parse("state x = 0; output x; x' = -x(t - 1)")).poles().get(0);
    // Sampling adds half a period to the dead time.
    for (String loop :
        List.of(
            text.formatted("u - x(t - 1)/2", 0.002, "x(t - 0.999)/2"),
            text.formatted("u(t - 0.999)", 0.002, "x"))) {
      Root z = Stability.of(Model.parse(loop)).poles().get(0);
      Complex rate = new Complex(z.real(), z.imaginary()).log().divide(0.002);
      assertThat(rate.subtract(new Complex(s.real(), s.imaginary())).norm()).isLessThan(1e-4);
    }
  }

  @Test
  void severalPeriodsAreTakenOverTheirCommonOne() {
    Stability found =
        Stability.of(
            Model.parse(
                "state x = 0; x' = x; every 0.2: x = x/2; every 0.3 from 0.05: x = -3*x; output x"));
    assertThat(found.period()).hasValue(0.6);
    assertPoles(found, 1, -Math.exp(0.6) * 9 / 8);
  }

  @Test
  void connectedDiscreteSystemsFollowTheAlgebraOfZ() {
    Model plant = tf("0.5/(z - 0.5), 0.1");
    Model pi = tf("[2 -1], [1 -1], 0.1");
    // (z - 0.5)(z - 1) + 0.5 (2z - 1) = z (z - 0.5), and with half the gain (z - 0.5)^2.
    for (ModelConnection loop :
        List.of(
            ModelConnection.negativeFeedback(plant, pi),
            ModelConnection.negativeFeedback(pi, plant),
            ModelConnection.negativeFeedback(
                ModelConnection.cascade(plant, pi).model(), tf("1")))) {
      assertThat(loop.warnings()).isEmpty();
      Stability found = Stability.of(Model.parse(loop.toString()), 1);
      assertThat(found.poles().get(0).real()).isCloseTo(0.5, within(1e-9));
      assertThat(found.poles().stream().skip(1))
          .allMatch(z -> Math.hypot(z.real(), z.imaginary()) < 1e-6);
    }
    assertPoles(
        Stability.of(closed(tf("(z + 0.2)(z - 0.1)/((z - 0.5)(z + 0.7)(z - 0.9)), 2"))),
        1,
        0.3,
        -0.43,
        0.295);
    assertThat(ModelConnection.negativeFeedback(pi, tf("1")).warnings())
        .singleElement()
        .asString()
        .contains("before its own tick");
  }

  @Test
  void anIntegratorIsOnTheBorder() {
    for (String open : List.of("1/(z - 1), 1", "exp(-s)/s")) {
      Stability found = Stability.of(tf(open));
      assertThat(found.isStable()).isFalse();
      assertThat(found.warnings()).singleElement().asString().contains("border");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x' = -x; when x < 0: x = 1|line 2",
        "x' = -x; every 1: x = x + 1|may also be periodic",
        "every 1: x = x/2; every pi: x = x/2|common divisor",
        "x' = -x(t - x + 1)|negative"
      })
  void refusals(String line, String cause) {
    assertThatThrownBy(() -> Stability.of(Model.parse("state x = 0; output x\n" + line)))
        .hasMessageContaining(cause);
  }
}
