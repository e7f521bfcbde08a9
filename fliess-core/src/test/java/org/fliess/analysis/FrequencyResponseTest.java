package org.fliess.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fliess.analysis.OperatingPointTest.model;

import java.util.Arrays;
import java.util.Random;
import org.fliess.control.Stability;
import org.fliess.control.Systems;
import org.fliess.model.Model;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrequencyResponseTest {
  private static FrequencyResponse tf(String formula) {
    return FrequencyResponse.of(OperatingPoint.of(Systems.transferFunction(formula)));
  }

  private static FrequencyResponse opened(Model loop, String signal) {
    return FrequencyResponse.ofLoop(OperatingPoint.of(loop), signal);
  }

  @Test
  void fortyEqualLagsKeepTheirDigitsAndTheirTurns() {
    for (double w : new double[] {0, 0.01, 1, 100, 1e6}) {
      Bode row = tf("1/(s + 1)^40").bode(w);
      assertThat(row.column("gain")[0]).isCloseTo(Math.pow(1 + w * w, -20), withinPercentage(1e-9));
      assertThat(row.column("phase")[0])
          .isCloseTo(-40 * Math.toDegrees(Math.atan(w)), within(1e-9));
    }
    assertThat(tf("1/(s + 1)^40").bode(1e9).warnings())
        .singleElement()
        .asString()
        .contains("w = 1e9");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [1e15], [1 3e5 3e10 1e15] | 1e5 | -135
          1/s^5 | 3 | -450
          s^3/(s + 1)^3 | 1 | 135
          -1/(s + 1) | 1 | -225
          1/(s - 1) | 1 | -135
          (1 - s)^3/(1 + s)^3 | 1 | -270
          1/(s^2 + 1)^2 | 2 | -360
          1/(s^2 + 1e-7*s + 1)^3 | 1 | -270
          (s^2 + 1)/s^2 | 2 | 0
          exp(-3.141592653589793*s) | 1000 | -180000
          1/z^7, 1 | 1.5707963267948966 | -630
          """)
  void thePhaseIsContinuousFromZero(String formula, double w, double phase) {
    assertThat(tf(formula).bode(w).column("phase")[0]).isCloseTo(phase, within(1e-5));
  }

  @Test
  void theDefaultFrequenciesFindANarrowPeakBesideItsZero() {
    Bode bode = tf("(s^2 + 2e-4*s + 49)/(s^2 + 2e-7*s + 49)/(s + 1)").bode();
    assertThat(Arrays.stream(bode.column("gain")).max().orElseThrow())
        .isCloseTo(1000 / Math.sqrt(50), withinPercentage(1e-3));
    assertThat(bode.column("w")).isSorted().startsWith(0.1).hasSizeLessThan(400);
    assertThat(tf("1/(s + 1)").inHertz().bode(0.5 / Math.PI).column("phase")[0])
        .isCloseTo(-45, within(1e-12));
  }

  @Test
  void aRodOfManyCellsHasTheResponseOfItsRecurrence() {
    int n = 1500;
    Model rod =
        model(
            "input u; param n = 1500; state T[i] = 0 for i in 1:n; T[1]' = n^2*(u - 2*T[1] + T[2]);"
                + " T[i]' = n^2*(T[i-1] - 2*T[i] + T[i+1]) for i in 2:n-1;"
                + " T[n]' = n^2*(T[n-1] - T[n]); output y = T[n]");
    Complex angle = new Complex(0, 500).sqrt().divide(2 * n).asinh().multiply(2);
    Complex expected = angle.divide(2).cosh().divide(angle.multiply(n + 0.5).cosh());
    Bode row = FrequencyResponse.of(OperatingPoint.of(rod)).bode(500);
    assertThat(row.column("gain")[0]).isCloseTo(expected.norm(), withinPercentage(1e-6));
    assertThat(Math.toRadians(row.column("phase")[0]))
        .isCloseTo(-angle.getImaginary() * (n + 0.5), within(1e-4));
  }

  @Test
  void anIntegratorWithDeadTimeHasItsTextbookMargins() {
    Margins margins = tf("0.5*exp(-2*s)/s").margins();
    assertThat(margins.gainMargin()).isCloseTo(Math.PI / 2, within(1e-12));
    assertThat(margins.phaseCrossover()).isCloseTo(Math.PI / 4, within(1e-12));
    assertThat(margins.phaseMargin()).isCloseTo(90 - Math.toDegrees(1), within(1e-10));
    assertThat(margins.gainCrossover()).isCloseTo(0.5, within(1e-12));
    assertThat(margins.delayMargin()).isCloseTo(Math.PI - 2, within(1e-12));
    double least = 1;
    for (double w = 0.5; w < 1; w += 1e-5) {
      least = Math.min(least, Math.hypot(1 - 0.5 * Math.sin(2 * w) / w, 0.5 * Math.cos(2 * w) / w));
    }
    assertThat(margins.peakSensitivity()).isCloseTo(1 / least, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2/(s - 1) | 0.5 | 0 | true
          0.5/(s - 1) | 2 | 0 | false
          1/(s + 1)^2 | Infinity | NaN | true
          (s + 1)/s^2 | Infinity | NaN | true
          1/s^2 | 1 | 1 | false
          0.5*(1 - s)/(1 + s) | 2 | Infinity | true
          0.5*exp(-s) | 2 | 3.141592653589793 | true
          0.5*exp(-1e6*s)/(s + 1) | 2 | 0.0000031415895 | true
          2*exp(-s) | 0.5 | 3.141592653589793 | false
          [4e15], [1 3e5 3e10 1e15] | 2 | 173205.08075688773 | true
          0.5/(z - 0.5), 1 | 3 | 3.141592653589793 | true
          2/(z - 1), 1 | 1 | 3.141592653589793 | false
          """)
  void crossingsAtTheEndsAndPolesOnTheBorder(String loop, double margin, double w, boolean stable) {
    Margins found = tf(loop).margins();
    assertThat(found.gainMargin()).isCloseTo(margin, within(1e-9));
    assertThat(found.phaseCrossover()).isCloseTo(w, within(1e-7));
    assertThat(found.isStable()).isEqualTo(stable);
  }

  @Test
  void aLoopIsStableJustWithinItsDelayMargin() {
    for (String loop :
        new String[] {
          "2/(s - 1)", "4*(s + 1)^2/s^3", "0.2/s/(s^2 + 0.3*s + 1)", "(s + 1)/(s^2 + 1)"
        }) {
      double margin = tf(loop).margins().delayMargin();
      assertThat(tf(loop + "*exp(-" + 0.999 * margin + "*s)").margins().isStable()).isTrue();
      assertThat(tf(loop + "*exp(-" + 1.001 * margin + "*s)").margins().isStable()).isFalse();
    }
  }

  @Test
  void stabilityAgreesWithThePolesOfRandomDelayedAndSampledLoops() {
    Random random = new Random(3);
    int stable = 0;
    for (int k = 0; k < 40; k++) {
      String control =
          k % 2 == 0
              ? "let u = %s*x + %s*v(t - 0.3)"
              : "state u = 0; every 0.2: u = %s*x + %s*v(t - 0.3)";
      String plant = "state x = 0, v = 0; x' = v; v' = (%s - 0.7)*x - %s*v - u(t - %s); output x; ";
      Model loop = model((plant + control).formatted(random.doubles(5, 0.05, 1).boxed().toArray()));
      boolean expected = Stability.of(loop).isStable();
      assertThat(opened(loop, "u").margins().isStable()).as(loop.toString()).isEqualTo(expected);
      stable += expected ? 1 : 0;
    }
    assertThat(stable).isBetween(5, 35);
  }

  @Test
  void aDigitalLoopHasOneGainWhereverItIsOpened() {
    String plant = "state x = 0, u = 0; x' = u(t - 0.25) - x; output x;";
    Model closed = model(plant + "let seen = x; let e = -2*seen; every 0.1: u = e");
    Model open = model(plant + "input e; every 0.1: u = 2*e");
    // The delay is two ticks and a half, so the input acts through two halves of a period.
    double half = Math.exp(-0.05);
    Complex z = new Complex(0, 0.7).exp();
    Complex expected =
        z.add(half).multiply(2 * (1 - half)).divide(z.subtract(half * half)).divide(z.pow(3));
    for (FrequencyResponse loop :
        new FrequencyResponse[] {
          opened(closed, "u"),
          opened(closed, "seen"),
          opened(closed, "e"),
          FrequencyResponse.of(OperatingPoint.of(open))
        }) {
      Bode row = loop.bode(7);
      assertThat(row.column("gain")[0]).isCloseTo(expected.norm(), within(1e-10));
      assertThat(Math.toRadians(row.column("phase")[0]) + 2 * Math.PI)
          .isCloseTo(expected.getArgument(), within(1e-9));
    }
  }

  @Test
  void aHeldStatesOwnUpdateStillReadsIt() {
    Model velocityForm =
        model(
            "state y = 0, u = 0; let last = u; every 1: y = u; every 1: u = last - y/2; output y");
    assertThat(opened(velocityForm, "u").margins().gainMargin()).isCloseTo(4, within(1e-9));
    Model oneUpdate = model("state y = 0, u = 0; every 1: y = u, u = u - y/2; output y");
    assertThat(opened(oneUpdate, "u").margins().gainMargin()).isCloseTo(4, within(1e-9));
  }

  @Test
  void mistakes() {
    Model loop =
        model(
            "state x = 0, u = 0, k = 0; x' = u - x; every 0.1: u = k - x; every 0.3: k = -x; output x");
    assertThatThrownBy(() -> opened(loop, "u").margins()).hasMessageContaining("more than once");
    assertThat(opened(loop, "k").margins().isStable()).isTrue();
    assertThatThrownBy(() -> opened(loop, "x")).hasMessageContaining("has an equation");
    assertThatThrownBy(() -> opened(loop, "w")).hasMessageContaining("Choose among");
    assertThatThrownBy(() -> tf("1/s").bode(-1)).hasMessageContaining("0 or more");
    assertThat(
            opened(model("state x = 1; let a = 0*x; x' = a - x; output x"), "a")
                .margins()
                .warnings())
        .singleElement()
        .asString()
        .contains("no signal");
  }
}
