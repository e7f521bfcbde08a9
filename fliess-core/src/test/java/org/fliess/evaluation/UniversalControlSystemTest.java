package org.fliess.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Series;
import org.fliess.algebra.Transduction;
import org.fliess.algebra.TransductionTest;
import org.fliess.algebra.Word;
import org.fliess.lyndon.LyndonMatrix;
import org.fliess.lyndon.LyndonSeries;
import org.junit.jupiter.api.Test;

class UniversalControlSystemTest {
  private static final Signal INPUTS = Signal.of(0, 1, 20, t -> Math.sin(5 * t), t -> 1 - 2 * t);

  @Property(seed = "1", tries = 20)
  void anyInvertibleTransductionKeepsTheOutput(@ForAll long seed) {
    Random random = new Random(seed);
    Series c =
        Series.stack(
            List.of(RandomSeries.dense(random, 3, 3), RandomSeries.sparse(random, 3, 2, 4)));
    UniversalControlSystem system =
        UniversalControlSystem.of(c, 3)
            .transform(TransductionTest.invertible(random, 3, 3))
            .transform(TransductionTest.invertible(random, 3, 3));
    assertThat(system.output()).isNotEqualTo(c);
    Response expected = Plan.of(c).evaluate(INPUTS);
    Response actual = system.simulate(INPUTS);
    for (int output = 0; output < 2; output++) {
      assertThat(actual.output(output)).containsExactly(expected.output(output), within(1e-9));
    }
  }

  @Property(seed = "2", tries = 20)
  void theSeriesInTheNewBasisHasTheSameOutput(@ForAll long seed) {
    Random random = new Random(seed);
    Series c = RandomSeries.dense(random, 3, 3);
    UniversalControlSystem system =
        UniversalControlSystem.of(c, 3).transform(TransductionTest.invertible(random, 3, 3));
    List<Word> words = List.copyOf(system.output().support());
    Response basis = Plan.of(system.states(words)).evaluate(INPUTS);
    double sum = 0;
    for (int i = 0; i < words.size(); i++) {
      sum += system.output().coefficient(words.get(i)).doubleValue() * basis.value(i, 20);
    }
    assertThat(sum).isCloseTo(Plan.of(c).evaluate(INPUTS).value(0, 20), within(1e-10));
  }

  @Test
  void theDaggerOfLMakesTheStatesLyndonMonomials() {
    Series c = Series.parse("x1 x0 x1");
    UniversalControlSystem system =
        UniversalControlSystem.of(c, 3).transform(LyndonMatrix.transduction(2, 3).dagger());
    assertThat(system.output().terms(0)).isEqualTo(LyndonSeries.parse("l1 l2 - 2 l4").terms(0));
    assertThat(system.initialState()).hasToString("1");
    assertThat(system.states(List.of(Word.of(1, 0)))).hasToString("x0 x1 + x1 x0");
    // l1 enters (l1 l1)' = 2 u l1 through the input, and l2' = l1 and (l1 l0)' through the drift.
    assertThat(system.vectorField(1).apply(Word.of(1))).hasToString("2 x1^2");
    assertThat(system.vectorField(0).apply(Word.of(1))).hasToString("x0 x1 + x1 x0");
    assertThat(system.simulate(Signal.of(0, 2, 3, t -> 3)).value(0, 3))
        .isCloseTo(9 * 8 / 6.0, within(1e-12));
  }

  @Test
  void refusesWhatDoesNotFit() {
    UniversalControlSystem system = UniversalControlSystem.of(Series.parse("x1^2"), 2);
    assertThatThrownBy(() -> system.simulate(INPUTS)).hasMessageContaining("the signal has 2");
    assertThatThrownBy(() -> system.transform(Transduction.identity(2, 3)))
        .hasMessageContaining("degree");
    assertThatThrownBy(() -> system.transform(system.vectorField(0)))
        .hasMessageContaining("no inverse");
    assertThatThrownBy(() -> system.simulate(Signal.of(0, 1, 2, t -> 1e200)))
        .isInstanceOf(ArithmeticException.class);
  }
}
