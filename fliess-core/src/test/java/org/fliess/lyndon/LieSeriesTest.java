package org.fliess.lyndon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Method;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.junit.jupiter.api.Test;

class LieSeriesTest {
  private static final Series X = Series.parse("x0");
  private static final Series Y = Series.parse("x1");

  private static Series withoutConstant(Random random) {
    Series c = RandomSeries.sparse(random, 3, 3, 5);
    return c.subtract(c.withDepth(0).polynomial());
  }

  @Property(seed = "1", tries = 20)
  void expAndLogUndoEachOther(@ForAll long seed) {
    Series c = withoutConstant(new Random(seed));
    assertThat(c.exp(5).log(5)).isEqualTo(c.withDepth(5));
    Series one = c.add(Series.parse("1"));
    assertThat(one.log(5).exp(5)).isEqualTo(one.withDepth(5));
  }

  @Property(seed = "2", tries = 20)
  void bracketsObeyJacobi(@ForAll long seed) {
    Random random = new Random(seed);
    Series a = withoutConstant(random);
    Series b = withoutConstant(random);
    Series c = withoutConstant(random);
    Series sum = a.bracket(b.bracket(c)).add(b.bracket(c.bracket(a))).add(c.bracket(a.bracket(b)));
    assertThat(sum.support()).isEmpty();
  }

  @Test
  void bakerCampbellHausdorffHasTheTextbookTerms() {
    Series z = X.exp(5).concatenate(Y.exp(5)).log(5);
    assertThat(z)
        .isEqualTo(
            Series.parse(
                """
                x0 + x1 + [x0,x1]/2 + [x0,[x0,x1]]/12 + [x1,[x1,x0]]/12 - [x1,[x0,[x0,x1]]]/24
                - [x1,[x1,[x1,[x1,x0]]]]/720 - [x0,[x0,[x0,[x0,x1]]]]/720
                + [x0,[x1,[x1,[x1,x0]]]]/360 + [x1,[x0,[x0,[x0,x1]]]]/360
                + [x1,[x0,[x1,[x0,x1]]]]/120 + [x0,[x1,[x0,[x1,x0]]]]/120 + O(6)"""));
    assertThat(z.isLie()).isTrue();
    StringJoiner typed = new StringJoiner("", "0", " + O(6)");
    LieSeries.terms(z, 0)
        .forEach((l, c) -> typed.add((c.signum() < 0 ? "" : "+") + c + LieSeries.bracket(l)));
    assertThat(Series.parse(typed.toString())).isEqualTo(z);
  }

  @Test
  void tellsWhatIsNoLieSeries() {
    for (String text :
        List.of("1 + x0", "x0 x1", "x0 [x0,x1]", "[x0,x1] + 1e-30 x1^2", "~1e-30 x1^2")) {
      assertThat(Series.parse(text).isLie()).as(text).isFalse();
    }
    assertThat(X.scale(Real.inexact(0.3)).exp(5).concatenate(Y.exp(5)).log(5).isLie()).isTrue();
    assertThatThrownBy(() -> LieSeries.terms(Series.parse("x0 x1"), 0))
        .hasMessageContaining("not a Lie");
    assertThatThrownBy(() -> Series.parse("1 + x0").exp(3)).hasMessageContaining("constant term");
    assertThatThrownBy(() -> Series.parse("[x0 x1]")).hasMessageContaining("comma");
  }

  /** Under a staircase, Σ E_w w is a product of exponentials, with the latest step first. */
  @Test
  void thePlanGivesTheLogarithmOfAProductOfExponentials() {
    Series first = Series.parse("x0 + 2 x1 - x2");
    Series second = Series.parse("x0/2 - x1 + 3/2 x2");
    Map<LyndonWord, Real> exact =
        LieSeries.terms(second.exp(5).concatenate(first.exp(5)).log(5), 0);
    Signal u =
        Signal.sampled(new double[] {0, 1, 1.5}, new double[] {2, -2, 0}, new double[] {-1, 3, 0})
            .withHold(Hold.ZERO);
    List<LyndonWord> words = LyndonWord.all(3, 5);
    for (Method method : List.of(Method.AUTO, Method.LYNDON)) {
      Plan plan = Plan.ofLogarithm(3, 5, Options.defaults().withMethod(method));
      assertThat(plan.integrals()).isLessThan(method == Method.AUTO ? words.size() + 1 : 130);
      Response y = plan.evaluate(u);
      for (int i = 0; i < words.size(); i++) {
        assertThat(y.outputNames().get(i)).isEqualTo(LieSeries.bracket(words.get(i)));
        assertThat(y.value(i, 2))
            .isCloseTo(exact.getOrDefault(words.get(i), Real.ZERO).doubleValue(), within(1e-12));
      }
    }
  }

  @Property(seed = "3", tries = 15)
  void arithmeticIsTheSameInBothBases(@ForAll long seed) {
    Random random = new Random(seed);
    Series a = RandomSeries.sparse(random, 2, 3, 4);
    Series b = RandomSeries.sparse(random, 3, 3, 4).withDepth(4);
    assertThat(LyndonSeries.of(a).shuffle(LyndonSeries.of(b)))
        .isEqualTo(LyndonSeries.of(a.shuffle(b)));
    assertThat(LyndonSeries.of(a).subtract(LyndonSeries.of(b).scale(Real.of(2))))
        .isEqualTo(LyndonSeries.of(a.subtract(b.scale(Real.of(2)))));
  }
}
