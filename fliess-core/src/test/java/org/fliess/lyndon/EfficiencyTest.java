package org.fliess.lyndon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.InputException;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.junit.jupiter.api.Test;

class EfficiencyTest {
  private static List<Integer> sequence(int last, Function<Efficiency, BigInteger> count) {
    return IntStream.rangeClosed(1, last)
        .mapToObj(n -> count.apply(Efficiency.of(2, n)).intValueExact())
        .toList();
  }

  @Test
  void givesThePrintedSequences() {
    assertThat(sequence(10, Efficiency::lyndonWords))
        .containsExactly(2, 1, 2, 3, 6, 9, 18, 30, 56, 99);
    assertThat(sequence(10, Efficiency::lyndonWordsUpTo))
        .containsExactly(2, 3, 5, 8, 14, 23, 41, 71, 127, 226);
    assertThat(sequence(20, Efficiency::lyndonIntegrals))
        .containsExactly(
            2, 3, 6, 10, 20, 33, 66, 116, 222, 406, 778, 1442, 2762, 5203, 9952, 18941, 36348,
            69575, 133930, 257646);
    // Beyond the paper. A listing of all 74 million Lyndon words gives the same.
    assertThat(Efficiency.of(2, 30).lyndonIntegrals()).isEqualTo(194_639_488);
    assertThat(Efficiency.of(2, 9).printedUpperEstimate()).isEqualTo(Real.of(8, 9));
  }

  @Test
  void theFormulaCountsTheSuffixesThatAListingFinds() {
    for (int[] size : new int[][] {{1, 5}, {2, 14}, {3, 9}, {4, 7}, {7, 4}}) {
      for (int n = 1; n <= size[1]; n++) {
        Set<Word> suffixes = new HashSet<>();
        List<LyndonWord> all = LyndonWord.all(size[0], n);
        for (LyndonWord lyndon : all) {
          Word word = lyndon.word();
          IntStream.range(0, word.length())
              .forEach(i -> suffixes.add(word.subword(i, word.length())));
        }
        assertThat(Efficiency.of(size[0], n).lyndonIntegrals()).isEqualTo(suffixes.size());
        assertThat(Efficiency.of(size[0], n).lyndonWordsUpTo()).isEqualTo(all.size());
      }
    }
  }

  @Test
  void boundsHoldAndEstimatesAreApproachedFarBeyondALong() {
    for (int letters : new int[] {2, 3, 4, 100}) {
      for (int n : new int[] {1, 2, 3, 9, 30, 200}) {
        Efficiency e = Efficiency.of(letters, n);
        assertThat(e.value()).isBetween(e.lowerBound(), e.upperBound());
      }
      Efficiency far = Efficiency.of(letters, 200);
      assertThat(far.lowerBound().doubleValue())
          .isCloseTo(far.lowerEstimate().doubleValue(), within(1e-9));
      assertThat(far.upperBound().doubleValue())
          .isCloseTo(far.upperEstimate().doubleValue(), within(1e-4));
      assertThat(far.lyndonWordsEstimate().divide(Real.of(far.lyndonWords())).doubleValue())
          .isCloseTo(1, within(1e-9));
      assertThat(far.lyndonWordsUpToEstimate().divide(Real.of(far.lyndonWordsUpTo())).doubleValue())
          .isCloseTo(1, within(0.01));
    }
  }

  @Test
  void thePrintedEstimatesFailForFourLetters() {
    Efficiency e = Efficiency.of(4, 9);
    assertThat(e.lyndonWordsUpTo()).isEqualTo(40584);
    assertThat(e.printedLyndonWordsUpToEstimate().doubleValue()).isCloseTo(116508, within(0.5));
    assertThat(e.lyndonWordsUpToEstimate().doubleValue()).isCloseTo(38836, within(0.5));
    assertThat(e.value().doubleValue()).isCloseTo(0.796, within(5e-4));
    assertThat(e.printedUpperEstimate()).isEqualTo(Real.of(2, 3)).isLessThan(e.value());
    assertThat(e.upperEstimate()).isGreaterThan(e.value());
  }

  @Test
  void theEstimateIsWithinATenthOnlyFromDepthTen() {
    assertThat(
            IntStream.rangeClosed(1, 60)
                .mapToObj(n -> Efficiency.of(2, n))
                .filter(e -> e.upperEstimate().subtract(e.value()).compareTo(Real.of(1, 10)) > 0)
                .map(Efficiency::depth))
        .containsExactly(5, 7, 8, 9);
  }

  @Test
  void eachLyndonWordAddsTheIntegralsOfThePapersTable() {
    StringBuilder sum = new StringBuilder("0");
    assertThat(
            IntStream.range(0, 14)
                .map(
                    i ->
                        Efficiency.integrals(
                            LyndonSeries.parse(sum.append(" + l" + i).toString()))))
        .containsExactly(1, 2, 3, 4, 6, 7, 8, 10, 11, 12, 15, 16, 18, 20);
  }

  @Test
  void countsTheIntegralsOfThePapersExamples() {
    assertThat(counts(Series.parse("x1 x0 + x0 x1"))).containsExactly(4, 2);
    assertThat(counts(Series.parse("x1 x0"))).containsExactly(2, 3);
    assertThat(counts(Series.parse("x1^2"))).containsExactly(2, 1);
    assertThat(counts(Series.parse("x1 + x1^2"))).containsExactly(2, 1);
    assertThat(counts(Series.characteristic(2, 3))).containsExactly(14, 2);
    assertThat(Efficiency.of(2, 3).wordIntegrals()).isEqualTo(14);
  }

  @Property(seed = "1", tries = 50)
  void aPolynomialNeedsFromItsDegreeToTheWorstCase(@ForAll long seed) {
    Random random = new Random(seed);
    int letters = 2 + random.nextInt(2);
    Series p = RandomSeries.sparse(random, letters, 6, 1 + random.nextInt(20));
    Assume.that(p.degree() > 0);
    Efficiency worst = Efficiency.of(letters, p.degree());
    assertThat(counts(p).get(0)).isBetween(p.degree(), worst.wordIntegrals().intValueExact());
    assertThat(counts(p).get(1)).isBetween(1, worst.lyndonIntegrals().intValueExact());
  }

  @Test
  void theStandardFactorizationWouldNeedAThirdIntegral() {
    Word word = Word.parse("x0 x1^3");
    // The shorter Lyndon words give x1 x1, which is no Lyndon word, on the way to x0 x1 x1.
    assertThat(LyndonWord.isLyndon(Word.of(1, 1))).isFalse();
    assertThat(Efficiency.integrals(Series.parse("x0 x1^2 + " + word)))
        .isEqualTo(Efficiency.integrals(Series.parse("x0 x1^2")) + 2);
    assertThat(LyndonWord.of(word).standardFactorization())
        .map(LyndonWord::toString)
        .containsExactly("x0 x1 x1", "x1");
  }

  @Test
  void oneLetterNeedsOneIntegral() {
    assertThat(Efficiency.of(1, 7).value()).isEqualTo(Real.of(6, 7));
    assertThatThrownBy(() -> Efficiency.of(1, 7).lowerEstimate()).hasMessageContaining("two");
    assertThatThrownBy(() -> Efficiency.of(2, 0)).isInstanceOf(InputException.class);
  }

  private static List<Integer> counts(Series c) {
    return List.of(Efficiency.integrals(c), Efficiency.integrals(LyndonSeries.of(c)));
  }
}
