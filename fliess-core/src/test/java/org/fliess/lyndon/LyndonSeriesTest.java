package org.fliess.lyndon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.InputException;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.lyndon.internal.Pbw;
import org.junit.jupiter.api.Test;

class LyndonSeriesTest {
  @Property(seed = "1")
  void turnsShufflesIntoProducts(@ForAll long seed) {
    Random random = new Random(seed);
    Series a = RandomSeries.sparse(random, 3, 4, 4);
    Series b = RandomSeries.sparse(random, 3, 4, 4);
    Map<Word, Real> product = new HashMap<>();
    for (Map.Entry<Word, Real> left : LyndonSeries.of(a).terms(0).entrySet()) {
      for (Map.Entry<Word, Real> right : LyndonSeries.of(b).terms(0).entrySet()) {
        Word monomial =
            Stream.of(left.getKey(), right.getKey())
                .flatMap(word -> LyndonWord.factorize(word).stream().map(LyndonWord::word))
                .sorted(Word.LEXICOGRAPHIC.reversed())
                .reduce(Word.EMPTY, Word::concatenate);
        product.merge(monomial, left.getValue().multiply(right.getValue()), Real::add);
      }
    }
    assertThat(LyndonSeries.of(a.shuffle(b))).isEqualTo(LyndonSeries.of(3, product));
  }

  @Property(seed = "2")
  void bothDirectionsUndoEachOther(@ForAll long seed) {
    Random random = new Random(seed);
    int letters = 1 + random.nextInt(4);
    Series c = RandomSeries.sparse(random, letters, 8, 12);
    assertThat(LyndonSeries.of(c).toSeries()).isEqualTo(c);
    LyndonSeries q = LyndonSeries.of(letters, c.terms(0));
    assertThat(LyndonSeries.of(q.toSeries())).isEqualTo(q);
    assertThat(LyndonSeries.parse(q.toString(), letters)).isEqualTo(q);
  }

  @Property(seed = "3")
  void aMonomialIsTheShuffleOfItsFactors(@ForAll long seed) {
    Word word = RandomSeries.word(new Random(seed), 3, 9);
    Series expected = Series.parse("1", 3);
    for (LyndonWord factor : LyndonWord.factorize(word)) {
      expected = expected.shuffle(Series.of(3, Map.of(factor.word(), Real.ONE)));
    }
    assertThat(LyndonSeries.of(3, Map.of(word, Real.ONE)).toSeries()).isEqualTo(expected);
  }

  @Test
  void denseSeriesComeBackWithTheirNamesAndDepth() {
    Series c =
        RandomSeries.dense(new Random(4), 2, 11)
            .withDepth(11)
            .withInputNames(List.of("flow"))
            .withOutputNames(List.of("level"));
    Series back = LyndonSeries.of(c).toSeries();
    assertThat(back).isEqualTo(c);
    assertThat(back.inputNames()).containsExactly("flow");
    assertThat(back.outputNames()).containsExactly("level");
  }

  @Test
  void longSparseWordsCostLittle() {
    assertThat(LyndonSeries.of(Series.parse("x1 x0^40")).terms(0)).hasSize(41);
    for (String text : List.of("x1 x0^150", "x0^35 x1 x0^34", "x0 x1^3 x0^2 x1^2", "x1^200")) {
      assertThat(LyndonSeries.of(Series.parse(text)).toSeries()).isEqualTo(Series.parse(text));
    }
    Series inVastBlock = Series.parse("x0^9 " + "x0 x1 ".repeat(20) + "x1 x0");
    assertThat(LyndonSeries.of(inVastBlock).toSeries()).isEqualTo(inVastBlock);
  }

  @Test
  void doublesAreRoundedOnce() {
    Random random = new Random(5);
    Map<Word, Real> inexact = new HashMap<>();
    Map<Word, Real> exact = new HashMap<>();
    for (Word word : Word.all(2, 7)) {
      Real value = Real.inexact(Math.scalb(random.nextGaussian(), random.nextInt(160) - 80));
      inexact.put(word, value);
      exact.put(word, Real.of(value.numerator(), value.denominator()));
    }
    Map<Word, Real> expected = new HashMap<>(LyndonSeries.of(Series.of(2, exact)).terms(0));
    expected.replaceAll((word, value) -> Real.inexact(value.doubleValue()));
    assertThat(LyndonSeries.of(Series.of(2, inexact)).terms(0)).isEqualTo(expected);
  }

  @Test
  void readsAndPrints() {
    LyndonSeries q = LyndonSeries.parse("3 + l0 l2 l1 - 1/2 l0^2 + O(6); l4");
    assertThat(q).hasToString("3 - 1/2 l0^2 + l1 l2 l0 + O(6); l4 + O(6)");
    assertThat(LyndonSeries.parse("l1 l2 - 2 l4").toSeries()).hasToString("x1 x0 x1");
    assertThat(LyndonSeries.parse("l1^2/2").toLatex()).isEqualTo("\\frac{1}{2} l_{1}^{2}");
    assertThat(LyndonSeries.monomial(Word.of(1, 0, 1, 0), 3)).isEqualTo("l1 l3 l0");
    assertThat(LyndonSeries.monomial(Word.EMPTY, 2)).isEqualTo("1");
  }

  @Test
  void refusesWhatIsTooLarge() {
    assertThatThrownBy(() -> LyndonSeries.of(Series.parse("x1^20 x0^20")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("matrix entries");
  }

  @Test
  void pbwCoefficientsPairTheSeriesWithProductsOfBrackets() {
    for (int[] size : new int[][] {{2, 9}, {3, 6}, {4, 4}}) {
      Series c = RandomSeries.dense(new Random(6), size[0], size[1]);
      Map<Word, Real> expected = new HashMap<>();
      for (Word word : c.support()) {
        Series product = Series.parse("1");
        for (LyndonWord factor : LyndonWord.factorize(word)) {
          product = product.concatenate(bracket(factor));
        }
        product
            .terms(0)
            .forEach((v, n) -> expected.merge(word, n.multiply(c.coefficient(v)), Real::add));
      }
      expected.values().removeIf(Real::isZero);
      assertThat(Pbw.coefficients(c, 0)).isEqualTo(expected);
    }
    assertThat(Pbw.coefficients(Series.parse("x1 x0^40"), 0))
        .hasSize(41)
        .containsEntry(Word.parse("x0^39 x1 x0"), Real.of(-1));
  }

  private static Series bracket(LyndonWord lyndon) {
    if (lyndon.word().length() == 1) {
      return Series.parse(lyndon.toString());
    }
    Series left = bracket(lyndon.standardFactorization().get(0));
    Series right = bracket(lyndon.standardFactorization().get(1));
    return left.concatenate(right).subtract(right.concatenate(left));
  }
}
