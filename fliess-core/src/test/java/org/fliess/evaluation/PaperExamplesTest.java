package org.fliess.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fliess.algebra.SeriesRuleTest.factorial;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.SeriesRule;
import org.fliess.algebra.Word;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.lyndon.LyndonWord;
import org.fliess.lyndon.PaperIdentitiesTest;
import org.junit.jupiter.api.Test;

/** The paper's examples that have an output, against their closed forms. */
class PaperExamplesTest {
  private static final Signal ATTACK = Signal.of(0, 1, 2000, t -> -(1 + Math.exp(-2 * t)) / 2);

  private static Plan plan(Series series, Method method) {
    return Plan.of(series, Options.defaults().withMethod(method));
  }

  @Test
  void theGeometricSeriesSumsInBothBases() {
    Real m = Real.of(1, 2);
    SeriesRule words =
        SeriesRule.ofDegrees(
            2, k -> Map.of(Word.parse("x1^" + k), m.pow(k).multiply(factorial(k))));
    SeriesRule monomials = SeriesRule.ofDegrees(2, k -> Map.of(Word.parse("x1^" + k), m.pow(k)));
    Signal u = Signal.of(0, 1, 50, Math::cos);
    double expected = 1 / (1 - Math.sin(1) / 2);
    assertThat(plan(words.truncate(50), Method.WORDS).evaluate(u).value(0, 50))
        .isCloseTo(expected, within(1e-11));
    assertThat(Plan.of(LyndonSeries.ofRule(monomials, 50)).evaluate(u).value(0, 50))
        .isCloseTo(expected, within(1e-11));
  }

  @Test
  void theMaximalSeriesSumsToItsClosedFormWithinTheTailBound() {
    Series c = SeriesRule.of(2, w -> Real.of(5).multiply(factorial(w.length()))).truncate(10);
    double y = plan(c, Method.LYNDON).evaluate(Signal.of(0, 0.25, 50, Math::cos)).value(0, 50);
    double bound = Convergence.of(c).tailBound(10, 0.25, 1);
    assertThat(5 / (1 - 0.25 - Math.sin(0.25)) - y).isBetween(0.9 * bound, bound);
  }

  @Test
  void theCharacteristicSeriesIsACubeInBothBases() {
    Signal u = Signal.of(0, 1, 100, t -> 4 * Math.sin(16 * t));
    double[] expected = u.times();
    for (int i = 0; i < expected.length; i++) {
      expected[i] = Math.pow(expected[i] + (1 - Math.cos(16 * expected[i])) / 4, 3) / 6;
    }
    for (Method method : List.of(Method.WORDS, Method.LYNDON)) {
      assertThat(plan(Series.characteristic(2, 3), method).evaluate(u).output(0))
          .containsExactly(expected, within(1e-11));
    }
  }

  @Test
  void theAttackIsHiddenUntilTheTruncationShows() throws IOException {
    for (Method method : List.of(Method.WORDS, Method.LYNDON)) {
      assertThat(
              plan(PaperIdentitiesTest.reactor().series(9), method)
                  .evaluateAt(ATTACK, 0.5, 0.75, 1)
                  .output(0))
          .containsExactly(new double[] {1.08077026e-4, 6.20638779e-3, 0.108170135}, within(1e-7));
    }
  }

  @Test
  void theLyndonBasisCancelsMore() throws IOException {
    assertSizesOfTerms(9, 41, 450);
    assertSizesOfTerms(13, 126, 23600);
  }

  /** The sums of the sizes of the reactor's terms under the attack, at t = 1. */
  private static void assertSizesOfTerms(int depth, double inWords, double inMonomials)
      throws IOException {
    Series c = PaperIdentitiesTest.reactor().series(depth);
    List<Word> words = List.copyOf(SeriesRule.of(2, w -> Real.ONE).truncate(depth).support());
    Response last = Plan.ofIntegrals(2, words, Options.defaults()).evaluateAt(ATTACK, 1);
    Map<Word, Double> integrals = new HashMap<>();
    words.forEach(word -> integrals.put(word, last.value(integrals.size(), 0)));
    assertThat(absoluteSum(c.terms(0), integrals::get)).isCloseTo(inWords, withinPercentage(2));
    Function<Word, Double> monomial =
        word ->
            LyndonWord.factorize(word).stream()
                .map(factor -> integrals.get(factor.word()))
                .reduce(1.0, (a, b) -> a * b);
    assertThat(absoluteSum(LyndonSeries.of(c).terms(0), monomial))
        .isCloseTo(inMonomials, withinPercentage(2));
  }

  private static double absoluteSum(Map<Word, Real> terms, Function<Word, Double> value) {
    return terms.entrySet().stream()
        .mapToDouble(term -> Math.abs(term.getValue().doubleValue() * value.apply(term.getKey())))
        .sum();
  }
}
