package org.fliess.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Random;
import org.fliess.InputException;
import org.fliess.control.Linearisation;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

class OperatingPointTest {
  private static final Model MAGNET =
      model(
          "input v; state x = 0.006, speed = 0, i = 1; let force = 4.8e-4*i^2/x^2; x' = speed;"
              + " speed' = 9.81 - force; i' = (v - 11*i)/0.4; output gap = x");
  private static final double GAP_PER_CURRENT = Math.sqrt(4.8e-4 / 9.81);

  static Model model(String statements) {
    return Model.parse(statements.replace(";", "\n"));
  }

  @Test
  void aPendulumRestsAtTheNearestOfItsEquilibria() {
    Model pendulum = model("input u; state a = 0, v = 0; a' = v; v' = u - sin(a) - v/10; output a");
    Random random = new Random(1);
    for (int k = 0; k < 40; k++) {
      double start = k < 3 ? new double[] {1.3, 1.55, 1.5707}[k] : 20 * random.nextDouble() - 10;
      double u = k < 3 ? 0 : 1.8 * random.nextDouble() - 0.9;
      double down = start + Math.IEEEremainder(Math.asin(u) - start, 2 * Math.PI);
      double up = start + Math.IEEEremainder(Math.PI - Math.asin(u) - start, 2 * Math.PI);
      assertThat(OperatingPoint.of(pendulum.with("a", "" + start), u).state()[0])
          .isCloseTo(Math.abs(down - start) < Math.abs(up - start) ? down : up, within(1e-10));
    }
  }

  @Test
  void aChemostatIsNotWashedOut() {
    Model chemostat =
        model(
            "input D; state X = 4, S = 2; let mu = 0.5*S/(0.2 + S); X' = (mu - D)*X;"
                + " S' = D*(10 - S) - 2*mu*X; output X");
    assertThat(OperatingPoint.of(chemostat, 0.2).state())
        .containsExactly(new double[] {74.0 / 15, 2.0 / 15}, within(1e-12));
  }

  @Test
  void theSearchCrossesNoPointWithoutAValue() {
    assertThat(OperatingPoint.of(MAGNET, 1).state()[0])
        .isCloseTo(GAP_PER_CURRENT / 11, within(1e-15));
    // The root at -0.1 is nearer, but beyond the pole at 0.
    assertThat(
            OperatingPoint.of(model("state x = 0.1; x' = (x + 0.1)*(3 - x)/x^2; output x")).state())
        .containsExactly(new double[] {3}, within(1e-12));
    assertThatThrownBy(() -> OperatingPoint.of(model("state x = 1; x' = 1 + 1/x; output x")))
        .hasMessageContaining("no equilibrium");
  }

  @Test
  void conservedTotalsAreKept() {
    assertRestsAt("state a = 1, b = 0; a' = b - 2*a; b' = 2*a - b; output a", 1.0 / 3, 2.0 / 3);
    double root = Math.sqrt(2);
    assertRestsAt(
        "state a = 1, b = 2, c = 0; a' = c - a*b; b' = c - a*b; c' = a*b - c; output c",
        root - 1,
        root,
        2 - root);
    assertRestsAt(
        "state x = 1, v = 0, y = 0, w = 0; let f = 0.21*(y - x) + 0.03*(w - v); x' = v;"
            + " v' = f/0.3; y' = w; w' = -f/0.7; output x",
        0.3,
        0,
        0.3,
        0);
    assertRestsAt(
        "state a = 3, b = 0; every 1: a = a - (a - b)/4, b = b + pre(a - b)/8; output a", 1, 1);
  }

  @Test
  void aLongInsulatedRodKeepsItsHeat() {
    Model rod =
        model(
            "param n = 500; state T[i] = i for i in 1:n; T[1]' = T[2] - T[1]; T[n]' = T[n-1] - T[n];"
                + " T[i]' = T[i-1] - 2*T[i] + T[i+1] for i in 2:n-1; output y = T[1]");
    assertThat(OperatingPoint.of(rod).state()[0]).isCloseTo(250.5, within(1e-8));
  }

  @Test
  void aChoiceThatWasFreeIsCalledSo() {
    Model epidemic =
        model("state S = 0.9, I = 0.1, R = 0; S' = -S*I; I' = S*I - I/5; R' = I/5; output I");
    OperatingPoint point = OperatingPoint.of(epidemic);
    assertThat(point.state()[0] + point.state()[2]).isCloseTo(1, within(1e-12));
    assertThat(point.warnings()).singleElement().asString().contains("free");
    assertThat(OperatingPoint.of(model("state x = 1; x' = -x^3; output x")).warnings()).isEmpty();
  }

  @Test
  void aPoleAtZeroIsExactlyZero() {
    Model cycle =
        model(
            "state a = 1, b = 0, c = 0; a' = 0.3*b - 0.7*a + 0.1*c; b' = 0.7*a - 1.4*b;"
                + " c' = 1.1*b - 0.1*c; output a");
    assertThat(Linearisation.of(cycle).poles().get(0)).isEqualTo(new Linearisation.Root(0, 0));
    Model masses =
        model(
            "state x = 0, v = 0, y = 0, w = 0; let f = 0.21*(y - x) + 0.03*(w - v); x' = v;"
                + " v' = f/0.3; y' = w; w' = -f/0.7; output x");
    assertThat(Linearisation.of(masses).poles().subList(0, 2))
        .containsOnly(new Linearisation.Root(0, 0));
  }

  @Test
  void aTermThatVanishesFastHasNoSlopeAndOneThatDoesNotIsRefused() {
    String plane = "state v = 0, w = 0; w' = -w; output v; v' = -v - ";
    for (String drag :
        new String[] {"v*sqrt(v^2 + w^2)", "(v^2 + w^2)^0.75", "w*abs(v)^0.5", "sin(v)*cbrt(w)"}) {
      assertThat(Linearisation.atEquilibrium(model(plane + drag)).a())
          .isDeepEqualTo(new double[][] {{-1, 0}, {0, -1}});
    }
    for (String kink : new String[] {"sqrt(v^2 + w^2)", "sqrt(v)*sqrt(w)", "cbrt(v)^3"}) {
      assertThatThrownBy(() -> Linearisation.of(model(plane + kink)))
          .hasMessageContaining("no finite derivative");
    }
  }

  @Test
  void aTrimFindsTheInputsForAnOutputAStateALetOrAnInput() {
    OperatingPoint point = OperatingPoint.trimmed(MAGNET, Map.of("gap", 0.009));
    assertThat(point.input()[0]).isCloseTo(11 * 0.009 / GAP_PER_CURRENT, within(1e-11));
    assertThat(Linearisation.of(point.model(), point.input()).isEquilibrium()).isTrue();
    assertThat(OperatingPoint.trimmed(MAGNET, Map.of("i", 2.0)).input()[0])
        .isCloseTo(22, within(1e-11));
    Model mixer = model("input a, b; state x = 1; let out = 2*sqrt(x); x' = a + b - out; output x");
    assertThat(OperatingPoint.trimmed(mixer, Map.of("out", 6.0, "b", 1.0)).input())
        .containsExactly(new double[] {5, 1}, within(1e-12));
  }

  @Test
  void mistakenTrims() {
    assertThatThrownBy(() -> OperatingPoint.trimmed(MAGNET, Map.of("gapp", 1.0)))
        .hasMessageContaining("'gap'");
    assertThatThrownBy(() -> OperatingPoint.trimmed(MAGNET, Map.of("gap", 1.0, "i", 1.0)))
        .hasMessageContaining("one for each");
    assertThatThrownBy(() -> OperatingPoint.trimmed(MAGNET, Map.of("speed", 1.0)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("speed = 1");
  }

  private static void assertRestsAt(String statements, double... state) {
    OperatingPoint point = OperatingPoint.of(model(statements));
    assertThat(point.state()).containsExactly(state, within(1e-12));
    assertThat(point.warnings()).isEmpty();
  }
}
