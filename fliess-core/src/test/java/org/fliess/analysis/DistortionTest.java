package org.fliess.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fliess.analysis.OperatingPointTest.model;

import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DistortionTest {
  private static final String SPRING =
      "input u; state x = 0, v = 0; x' = v; output x; v' = u - x - ";

  private static FrequencyResponse of(String statements, double... inputs) {
    return FrequencyResponse.of(OperatingPoint.of(model(statements), inputs));
  }

  private static double difference(Bode a, Bode b, double amplitude) {
    double sum = 0;
    for (String name : new String[] {"gain", "mean", "h2", "h3", "h4", "h5"}) {
      sum +=
          Math.abs(a.column(name)[0] - b.column(name)[0]) * (name.equals("gain") ? amplitude : 1);
    }
    return sum;
  }

  @Test
  void theSecondKernelOfAQuadraticSpringIsAProductOfFirstOnes() {
    Complex expected = new Complex(-0.3);
    for (double w : new double[] {0.7, 1.4, 2.1}) {
      expected = expected.divide(new Complex(1 - w * w, 0.4 * w));
    }
    Bode found = of(SPRING + "0.4*v - 0.3*x^2").volterra(new double[] {1, 2}, 0.7);
    assertThat(found.column("real")[0]).isCloseTo(expected.getReal(), within(1e-14));
    assertThat(found.column("imag")[0]).isCloseTo(expected.getImaginary(), within(1e-14));
  }

  @Test
  void theErrorOfTheSeriesFallsWithTheNextPowerOfTheAmplitude() {
    FrequencyResponse cone = of(SPRING + "0.4*v - 0.3*x^2 - 0.5*x^3");
    Bode larger = cone.periodic(0.04, 0.6);
    Bode smaller = cone.periodic(0.02, 0.6);
    for (int order = 1; order <= 5; order++) {
      double ratio =
          difference(cone.series(0.04, order, 0.6), larger, 0.04)
              / difference(cone.series(0.02, order, 0.6), smaller, 0.02);
      assertThat(Math.log(ratio) / Math.log(2)).isCloseTo(order + 1, within(0.2));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "exp(x)*sin(u) + cos(x)/(2 + u) + tan(x/2) + tanh(x*u) + sinh(x) + cosh(u) + erf(x)",
        "log(2 + x) + sqrt(2 + x*u) + (2 + x)^u + atan2(x, 1 + u) + asin(u) + atan(x) + cbrt(3 + x)",
        "abs(x - 5)*max(u, -3) + if(x < 4, x^2, 0) + acos(u) + asinh(x) + atanh(u) + erfc(u)",
        "x(t - 0.7)^2 + sin(u(t - 0.4))*x"
      })
  void theSeriesOfEachFunctionAndOfADelayMeetsTheTrueResponse(String terms) {
    FrequencyResponse response =
        of("input u; state x = 0; output y = x + x*u; x' = u - x + (" + terms + ")/10", 0.2);
    Bode series = response.series(0.05, 9, 1.3);
    Bode truth = response.periodic(0.05, 1.3);
    assertThat(difference(series, truth, 0.05)).isLessThan(1e-8);
    assertThat(series.column("phase")[0]).isCloseTo(truth.column("phase")[0], within(1e-5));
    assertThat(series.warnings()).isEmpty();
    assertThat(truth.warnings()).isEmpty();
  }

  @Test
  void aRelayAndASaturationHaveTheirDescribingFunctions() {
    Bode relay = of("input u; output y = sign(u)").periodic(2, 3);
    assertThat(relay.column("gain")[0]).isCloseTo(2 / Math.PI, within(1e-10));
    assertThat(relay.column("h3")[0]).isCloseTo(4 / Math.PI / 3, within(1e-10));
    assertThat(relay.column("thd")[0])
        .isCloseTo(Math.sqrt(Math.PI * Math.PI / 8 - 1), within(1e-10));
    Bode clipped = of("input u; state x = 0; x' = clamp(u, -1, 1); output x").periodic(2, 1);
    assertThat(clipped.column("gain")[0])
        .isCloseTo(1.0 / 3 + Math.sqrt(3) / 2 / Math.PI, within(1e-10));
    assertThat(clipped.column("phase")[0]).isCloseTo(-90, within(1e-8));
    assertThat(clipped.warnings()).isEmpty();
  }

  @Test
  void aResonanceThatTakesThousandsOfPeriodsToSettleMeetsItsHarmonicBalance() {
    double size = 1e-4 * of(SPRING + "2e-4*v - x^3").periodic(1e-4, 1).column("gain")[0];
    assertThat(size * Math.hypot(0.75 * size * size, 2e-4)).isCloseTo(1e-4, within(1e-7));
  }

  @Test
  void anImplicitEquationGivesWhatItsSolutionDoes() {
    String lag = "input u; state x = 0; x' = u - i; output x; ";
    Bode implicit = of(lag + "unknown i = 0; equation sinh(i) = x").periodic(2, 1);
    assertThat(difference(implicit, of(lag + "let i = asinh(x)").periodic(2, 1), 2))
        .isLessThan(1e-6);
  }

  @Test
  void aConservedTotalIsKept() {
    FrequencyResponse exchange =
        of("input u; state a = 1, b = 0; a' = b - (2 + u)*a; b' = (2 + u)*a - b; output a");
    FrequencyResponse reduced = of("input u; state a = 1; a' = 1 - (3 + u)*a; output a");
    assertThat(difference(exchange.periodic(0.1, 1), reduced.periodic(0.1, 1), 0.1))
        .isLessThan(1e-10);
    assertThat(difference(exchange.series(0.1, 7, 1), reduced.periodic(0.1, 1), 0.1))
        .isLessThan(1e-10);
  }

  @Test
  void warningsNameTheFrequenciesThatCannotBeTrusted() {
    FrequencyResponse duffing = of(SPRING + "0.1*v - x^3");
    assertThat(duffing.periodic(0.5, 1, 1.4, 1.6, 2.6).warnings())
        .satisfiesExactly(
            jump -> assertThat(jump).contains("w = 1.4 the response jumps"),
            other -> assertThat(other).contains("w = 1.6 there is another stable branch"));
    assertThat(duffing.series(0.05, 3, 1, 3).warnings())
        .singleElement()
        .asString()
        .contains("order 3 at w = 1:");
    assertThat(of(SPRING + "v - clamp(u, -1, 1)/2").series(2, 3, 1).warnings())
        .singleElement()
        .asString()
        .contains("clamp");
    FrequencyResponse upright = of("input u; state x = 0; x' = sin(x) + u; output x");
    assertThat(upright.periodic(0.1, 1).warnings()).singleElement().asString().contains("unstable");
    assertThat(upright.series(0.01, 3, 1).warnings())
        .singleElement()
        .asString()
        .contains("unstable");
    FrequencyResponse drift = of("input u; state x = 0; x' = u + u^2; output x");
    assertThat(drift.periodic(1, 1).column("gain")[0]).isNaN();
    assertThat(drift.series(1, 2, 1).warnings())
        .singleElement()
        .asString()
        .contains("grows without end");
  }

  @Test
  void whatHasNoSeriesOrNoPeriodIsRefusedByItsLine() {
    assertThatThrownBy(() -> of(SPRING + "v*abs(v) - v").series(1, 3, 1))
        .hasMessageContainingAll("line 5", "not smooth");
    assertThatThrownBy(() -> of(SPRING + "v*cos(t)").periodic(1, 1)).hasMessageContaining("uses t");
    FrequencyResponse sampled = of("input u; state x = 0; every 1: x = sin(u); output x");
    assertThatThrownBy(() -> sampled.periodic(1, 1)).hasMessageContaining("line 3");
    assertThatThrownBy(() -> sampled.series(1, 3, 1)).hasMessageContaining("line 3");
    assertThatThrownBy(() -> sampled.periodic(0, 1)).hasMessageContaining("more than 0");
  }
}
