package org.fliess.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.List;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.junit.jupiter.api.Test;

class ModelSeriesTest {
  @Test
  void theReactorOfThePaper() {
    Series c = Examples.model("cstr").series(12);
    assertThat(c.isExact()).isTrue();
    assertThat(c.depth()).hasValue(12);
    assertThat(c.truncate(3))
        .isEqualTo(
            Series.parse("x0 + x1 - 2 x0^2 - x0 x1 - 2 x0^2 x1 - 2 x0 x1 x0 - x0 x1^2 + O(4)"));
    assertThat(c.coefficient(Word.parse("x0^4"))).isEqualTo(Real.of(22));
    assertThat(c.coefficient(Word.parse("x0^3 x1"))).isEqualTo(Real.of(15));
  }

  @Test
  void theQuadrotorTiltsBeforeItMoves() {
    Model model = Examples.model("quadrotor");
    Series c = model.series(6);
    assertThat(model.stateNames()).hasSize(12);
    assertThat(c.inputNames()).containsExactly("lift", "roll_torque", "pitch_torque", "yaw_torque");
    assertThat(c.outputNames()).containsExactly("x", "y", "z", "heading");
    Real gravityOverInertia = Real.parse("9.81/0.005");
    assertThat(c.coefficient(0, Word.parse("x0^3 x3"))).isEqualTo(gravityOverInertia);
    assertThat(c.coefficient(1, Word.parse("x0^3 x2"))).isEqualTo(gravityOverInertia.negate());
    assertThat(c.coefficient(2, Word.parse("x0 x1"))).isEqualTo(Real.of(2));
  }

  @Test
  void aLinearModelHasItsMarkovParametersToAnyDepth() {
    Series c = Model.parse("input u; state z = 0; z' = -0.1z + 3u; output y = z").series(200);
    assertThat(c.support()).hasSize(200);
    assertThat(c.coefficient(Word.parse("x0^199 x1")))
        .isEqualTo(Real.of(-1, 10).pow(199).multiply(Real.of(3)));
  }

  @Test
  void withoutInputsTheSeriesIsTaylors() {
    Model model = Model.parse("state z = 1; z' = z^2; output y = z");
    Series c = model.series(100);
    assertThat(c.letters()).isEqualTo(1);
    BigInteger factorial = BigInteger.ONE;
    for (int k = 1; k <= 100; k++) {
      factorial = factorial.multiply(BigInteger.valueOf(k));
      assertThat(c.coefficient(Word.of(new int[k]))).isEqualTo(Real.of(factorial));
    }
  }

  @Test
  void manyCoupledStates() {
    // By symmetry every state follows z' = tanh(z) + u.
    StringBuilder text = new StringBuilder("input u; output y = z0; let mean = (0");
    for (int i = 0; i < 100; i++) {
      text.append(" + z").append(i);
    }
    text.append(")/100\n");
    for (int i = 0; i < 100; i++) {
      text.append("state z%s = 0; z%s' = tanh(mean) + u\n".formatted(i, i));
    }
    assertThat(Model.parse(text.toString()).series(9))
        .isEqualTo(Model.parse("input u; state z = 0; z' = tanh(z) + u; output z").series(9));
  }

  @Test
  void timeIsAState() {
    Model model = Model.parse("input u; state z = 0; z' = t*u; output y = z");
    assertThat(model.series(3)).isEqualTo(Series.parse("x1 x0"));
    Model later = model.startingAt(Real.of(-5, 2));
    assertThat(later.series(3)).isEqualTo(Series.parse("-5/2 x1 + x1 x0"));
    assertThat(Model.parse(later.toString()).series(3)).isEqualTo(later.series(3));
  }

  @Test
  void aSeriesIsWholeOnlyWhereThatIsProved() {
    Model chain = Model.parse("input u; state p = 0, v = 0; p' = v; v' = u; output y = p + v^2");
    assertThat(chain.series(2).polynomial()).isEqualTo(Series.parse("x0 x1 + 2 x1^2"));
    Model mass = Model.parse("input u; state p = 0, v = 0; p' = v; v' = u; output y = p");
    assertThat(mass.series(2)).isEqualTo(Series.parse("x0 x1"));
    assertThat(mass.series(1).depth()).hasValue(1);
    assertThat(Model.parse("input u; state z = 0; z' = u; output y = z^9").series(3).depth())
        .hasValue(3);
  }

  @Test
  void aSwitchIsFollowedFromItsSideAndNamed() {
    Model model = Model.parse("input u\nstate z = -2\nz' = u\noutput y = abs(z) + max(z, -3)/2");
    assertThat(model.series(3)).isEqualTo(Series.parse("1 - 1/2 x1 + O(4)"));
    assertThat(model.warnings()).hasSize(2);
    assertThat(model.warnings().get(0)).contains("line 4", "'abs(z)'", "until");
    assertThat(Model.parse("param k = 0; output y = abs(k)*t").warnings()).isEmpty();
  }

  @Test
  void tooDeepIsRefusedWithWhatFits() {
    Model reactor = Examples.model("cstr");
    for (int depth : List.of(21, 60, 201, Integer.MAX_VALUE)) {
      assertThatThrownBy(() -> reactor.series(depth))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("limit")
          .hasMessageContaining("Use depth 20 or less");
    }
    assertThatThrownBy(() -> reactor.series(-1)).isInstanceOf(InputException.class);
    assertThat(reactor.defaultDepth()).isEqualTo(9);
    assertThat(Examples.model("quadrotor").defaultDepth()).isEqualTo(4);
  }
}
