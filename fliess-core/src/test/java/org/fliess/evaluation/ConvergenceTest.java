package org.fliess.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.InputException;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.SeriesRule;
import org.fliess.algebra.SeriesRuleTest;
import org.fliess.algebra.Word;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

class ConvergenceTest {
  private static Real extreme(int length) {
    return Real.of(5).multiply(Real.of(3).pow(length)).multiply(SeriesRuleTest.factorial(length));
  }

  @Test
  void theTailBoundIsAttainedWhenEveryCoefficientIsExtreme() {
    Convergence fit = Convergence.of(SeriesRule.of(3, w -> extreme(w.length())).truncate(5));
    assertThat(fit.isProved()).isFalse();
    assertThat(fit.scale()).isCloseTo(5, withinPercentage(1e-9));
    assertThat(fit.rate()).isCloseTo(3, withinPercentage(1e-9));
    // With both inputs 2, y = 5 / (1 - 15 t), which escapes at t = 1/15.
    assertThat(fit.horizon(2)).isCloseTo(1.0 / 15, withinPercentage(1e-9));
    assertThat(fit.amplitude(1.0 / 15)).isCloseTo(2, withinPercentage(1e-9));
    double tail = 5 / (1 - 0.6) - 5 * (1 + 0.6 + 0.36);
    assertThat(fit.tailBound(2, 0.04, 2)).isCloseTo(tail, withinPercentage(1e-9));
    assertThat(Convergence.ofBound(2, 5, 3).tailBound(2, 0.04, 2))
        .isCloseTo(tail, withinPercentage(1e-9));
    assertThat(fit.tailBound(2, 0.07, 2)).isInfinite();
    assertThat(fit.amplitude(0.5)).isZero();
  }

  @Test
  void fitsCoefficientsBeyondTheRangeOfDoubles() {
    Series c =
        SeriesRule.ofDegrees(2, k -> Map.of(Word.parse("x1^" + k), extreme(k))).truncate(200);
    assertThat(Convergence.of(c).rate()).isCloseTo(3, withinPercentage(1e-7));
  }

  @Property(seed = "1")
  void theConstantsHoldForEveryKnownCoefficient(@ForAll long seed) {
    Series c = RandomSeries.sparse(new Random(seed), 3, 7, 6);
    Convergence fit = Convergence.of(c);
    c.terms(0)
        .forEach(
            (word, value) ->
                assertThat(
                        value.abs().divide(SeriesRuleTest.factorial(word.length())).doubleValue())
                    .isLessThan(fit.scale() * Math.pow(fit.rate(), word.length()) * (1 + 1e-12)));
  }

  @Test
  void aPowerOfTheLengthDoesNotPushTheRadiusPastTheSingularity() {
    // With s the integral of u: -log(1 - s), 1 - sqrt(1 - s), 1/(1 - s)^2 and (1 - s)^1.5.
    for (String output : List.of("-log(1 - s)", "1 - sqrt(1 - s)", "1/(1 - s)^2", "(1 - s)^1.5")) {
      Model model = Model.parse("input u; state s = 0; s' = u; output y = " + output);
      assertThat(Convergence.of(model, 9).radius()).as(output).isBetween(0.85, 1.0);
    }
  }

  @Test
  void aBilinearSeriesConvergesForAllTimeWithATailThatHolds() {
    Model growing = Model.parse("input u; state z = 1; z' = 2*z + 2*u*z; output z");
    for (Convergence fit : List.of(Convergence.of(growing, 6), Convergence.of(growing.series(6)))) {
      assertThat(fit.radius()).isInfinite();
      // For u = 1 the output is exp(4 t).
      assertThat(fit.tailBound(2, 3, 1))
          .isCloseTo(Math.exp(12) - 1 - 12 - 72, withinPercentage(1e-7));
    }
    // To this depth its terms are those of a linear model.
    Model swing = Model.parse("input u; state a = 0, w = 0; a' = w; w' = u - sin(a); output a");
    assertThat(Convergence.of(swing, 7).radius()).isFinite();
  }

  @Test
  void aPolynomialConvergesEverywhere() {
    Convergence polynomial = Convergence.of(Series.parse("1 + x0 + 6 x0^3", 1));
    assertThat(polynomial.isProved()).isTrue();
    assertThat(polynomial.horizon(1)).isInfinite();
    assertThat(polynomial.tailBound(3, 10, 1)).isZero();
    assertThat(polynomial.tailBound(1, 10, 1)).isCloseTo(1000, withinPercentage(1e-9));
  }

  @Test
  void aLyndonBoundCoversTheGeometricSeries() {
    // For the sum of (2 l1)^k and u = 1, y = 1 / (1 - 2 t).
    Convergence bound = Convergence.ofLyndonBound(1, 1, 2);
    assertThat(bound.horizon(1)).isCloseTo(Math.log(2) / 4, withinPercentage(1e-9));
    assertThat(bound.tailBound(3, 0.1, 1)).isBetween(Math.pow(0.2, 4) / 0.8, 1.0);
  }

  @Test
  void refusesWhatCannotBeFitted() {
    assertThatThrownBy(() -> Convergence.of(Series.parse("2 + O(4)")))
        .hasMessageContaining("greater depth");
    assertThatThrownBy(() -> Convergence.ofBound(1, 1, 0)).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> Convergence.ofBound(1, 1, 1).horizon(Double.NaN))
        .isInstanceOf(InputException.class);
  }
}
