package org.fliess.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.fliess.InputException;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

/** The rates and steps of z' = −u z², whose solution is z/(1 + u z t). */
class PointMapsTest {
  private final Simulator simulator =
      Simulator.of(Model.parse("input u; state z = 1; z' = -u*z^2; output y = 5*z"));
  private final double[] x = {2};
  private final double[] u = {3};

  @Test
  void ratesComeWithTheirDerivatives() {
    Jacobian rates = simulator.ratesWithJacobian(x, u, 0);
    assertThat(simulator.rates(x, u, 0)).containsExactly(-12).containsExactly(rates.value());
    assertThat(rates.byState()[0]).containsExactly(-12);
    assertThat(rates.byInput()[0]).containsExactly(-4);
  }

  @Test
  void aStepComesWithItsDerivativesAndLeavesItsArguments() {
    Jacobian next = simulator.stepWithJacobian(x, u, 0.5, 0);
    assertThat(simulator.withStates().step(x, u, 0.5, 0)[0]).isCloseTo(0.5, within(1e-9));
    assertThat(next.value()[0]).isCloseTo(0.5, within(1e-9));
    assertThat(next.byState()[0][0]).isCloseTo(1 / 16.0, within(1e-9));
    assertThat(next.byInput()[0][0]).isCloseTo(-2 / 16.0, within(1e-9));
    assertThat(x).containsExactly(2);
  }

  @Test
  void aStepThatCannotBeTakenIsRefused() {
    assertThatThrownBy(() -> simulator.step(x, new double[] {-1}, 1, 0))
        .isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(() -> simulator.stepWithJacobian(new double[2], u, 1, 0))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("x has 2 value(s)");
  }
}
