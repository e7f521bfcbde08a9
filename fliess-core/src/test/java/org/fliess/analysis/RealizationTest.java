package org.fliess.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.SeriesRule;
import org.fliess.algebra.Word;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

class RealizationTest {
  private static final String BILINEAR =
      "input u; param k = 1; state a = 1, b = 0; a' = k*(b - u*a/2); b' = k*(u*b/4 - 2*a - b/2); output y = a";

  private static void assertClose(Series found, Series wanted, double share) {
    double size =
        wanted.terms(0).values().stream()
            .mapToDouble(c -> c.abs().doubleValue())
            .max()
            .orElseThrow();
    assertThat(found.subtract(wanted).terms(0).values())
        .allSatisfy(c -> assertThat(c.doubleValue()).isCloseTo(0, within(share * size)));
  }

  @Property(seed = "5", tries = 15)
  void aRealizationHasTheSeriesThatItCameFromAndItsLongerWords(@ForAll long seed) {
    Random random = new Random(seed);
    Object[] numbers = random.ints(13, -2, 3).boxed().toArray();
    Model model =
        Model.parse(
            "input u; state a = %s, b = %s; a' = %s*a + %s*b + %s*u*b + %s*u; b' = %s*a/3 + %s*b + %s*u*a + %s; output y = %s*a + %s*b, w = %s*b"
                .formatted(numbers));
    Model found = Realization.of(model.series(6)).model();
    assertThat(found.series(8).withDepth(8)).isEqualTo(model.series(8).withDepth(8));
    assertThat(found.stateNames().size()).isLessThanOrEqualTo(3);
    assertThat(found.outputNames()).containsExactly("y", "w");
  }

  @Property(seed = "6", tries = 10)
  void everyPolynomialHasOne(@ForAll long seed) {
    Series c = RandomSeries.sparse(new Random(seed), 2, 3, 4);
    assertThat(Realization.of(c).model().series(5).withDepth(5)).isEqualTo(c.withDepth(5));
  }

  @Test
  void floatingPointCoefficientsGiveTheOrderInAnyUnitOfTime() {
    for (String rate : List.of("sqrt(2)/1e5", "sqrt(2)*1e5")) {
      Model model = Model.parse(BILINEAR).with("k", rate);
      Realization found = Realization.of(model.series(6));
      assertThat(found.model().stateNames()).hasSize(2);
      assertThat(found.warnings()).isEmpty();
      Word last = Word.parse("x0^4 x1 x0^2");
      assertThat(
              Model.parse(found.model().toString())
                  .series(7)
                  .coefficient(last)
                  .divide(model.series(7).coefficient(last))
                  .doubleValue())
          .isCloseTo(1, within(1e-9));
    }
  }

  @Test
  void noiseNeedsAClearGapOrAnOrder() {
    Series exact = Model.parse(BILINEAR).series(6);
    Random random = new Random(1);
    Series noise = SeriesRule.of(2, word -> Real.inexact(random.nextGaussian())).truncate(6);
    Realization clear = Realization.of(exact.add(noise.scale(Real.inexact(1e-5))));
    assertThat(clear.model().stateNames()).hasSize(2);
    assertThat(clear.warnings()).singleElement().asString().contains("approximates");
    assertClose(clear.model().series(6), exact, 1e-4);
    Series vague = exact.add(noise.scale(Real.inexact(0.03)));
    assertThatThrownBy(() -> Realization.of(vague)).hasMessageContaining("singular values");
    assertClose(Realization.of(vague, 2).model().series(6), exact, 0.1);
    assertThatThrownBy(() -> Realization.of(exact, 3)).hasMessageContaining("rank 2");
  }

  @Test
  void aRankThatKeepsRisingIsRefused() {
    Series c = Model.parse("input u; state z = 0; z' = exp(z)*u; output z").series(6);
    assertThatThrownBy(() -> Realization.of(c)).hasMessageContaining("ranks 0, 1, 2, 2, 3, 3, 4");
    for (int depth = 2; depth <= 7; depth++) {
      Random random = new Random(depth);
      Series any = SeriesRule.of(2, word -> Real.of(1 + random.nextInt(1000))).truncate(depth);
      for (Series none :
          List.of(
              any,
              any.scale(Real.inexact(1)),
              Series.parse("x0").concatenate(any),
              c.truncate(depth - 1))) {
        assertThatThrownBy(() -> Realization.of(none), "%s", none)
            .hasMessageContaining("not settled");
      }
    }
  }
}
