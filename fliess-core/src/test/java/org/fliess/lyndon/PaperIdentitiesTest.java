package org.fliess.lyndon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fliess.algebra.SeriesRuleTest.factorial;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.SeriesRule;
import org.fliess.algebra.Word;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

/** The paper's algebraic examples and lemmas, and the corrections to them. */
public class PaperIdentitiesTest {
  public static Model reactor() throws IOException {
    return Model.parse(
        Files.readString(Path.of(System.getProperty("fliess.root"), "examples", "cstr.model")));
  }

  /** (l0 + l1 + …)^k / k! by the multinomial theorem. */
  private static Map<Word, Real> powerOfTheLetters(int letters, int k) {
    Map<Word, Real> terms = new HashMap<>();
    for (Word word : Word.all(letters, k)) {
      int[] descending =
          IntStream.range(0, k).map(i -> -word.letter(i)).sorted().map(i -> -i).toArray();
      terms.merge(Word.of(descending), Real.ONE.divide(factorial(k)), Real::add);
    }
    return terms;
  }

  @Test
  void integrationByParts() {
    assertThat(LyndonSeries.of(Series.parse("x1 x0 + x0 x1"))).hasToString("l1 l0");
    assertThat(LyndonSeries.of(Series.parse("x1 x0"))).hasToString("-l2 + l1 l0");
  }

  @Test
  void theSquareOfTheLettersIsOverTwoFactorial() {
    assertThat(LyndonSeries.of(Series.characteristic(2, 2)))
        .hasToString("1/2 l0^2 + l1 l0 + 1/2 l1^2");
  }

  @Test
  void lemmaOnTheCharacteristicSeries() {
    for (int[] size : new int[][] {{1, 9}, {2, 9}, {3, 6}, {4, 5}}) {
      for (int k = 0; k <= size[1]; k++) {
        assertThat(LyndonSeries.of(Series.characteristic(size[0], k)).terms(0))
            .isEqualTo(powerOfTheLetters(size[0], k));
      }
    }
  }

  @Test
  void lemmaOnSumsOfShuffles() {
    for (int[] lengths : new int[][] {{0, 0}, {1, 0, 0}, {2, 3}, {1, 2, 2}, {2, 0, 1, 3}}) {
      int total = IntStream.of(lengths).sum();
      Series sum = Series.parse("1", 3);
      Real multinomial = factorial(total);
      for (int length : lengths) {
        sum = sum.shuffle(Series.characteristic(3, length));
        multinomial = multinomial.divide(factorial(length));
      }
      assertThat(sum).isEqualTo(Series.characteristic(3, total).scale(multinomial));
    }
  }

  @Test
  void aHomogeneousPartHasDimensionQToTheK() {
    // Monomials of each degree, counted as multisets of Lyndon words.
    long[] monomials = {1, 0, 0, 0, 0, 0};
    for (LyndonWord lyndon : LyndonWord.all(3, 5)) {
      for (int k = lyndon.word().length(); k <= 5; k++) {
        monomials[k] += monomials[k - lyndon.word().length()];
      }
    }
    assertThat(monomials).containsExactly(1, 3, 9, 27, 81, 243);
    assertThat(LyndonMatrix.of(3, 5).basis()).hasSize(243);
  }

  @Test
  void theFactorialSeriesIsGeometricInTheLyndonBasis() {
    Real m = Real.of(3, 2);
    Series c =
        SeriesRule.ofDegrees(2, k -> Map.of(Word.parse("x1^" + k), m.pow(k).multiply(factorial(k))))
            .truncate(100);
    LyndonSeries geometric =
        LyndonSeries.ofRule(
            SeriesRule.ofDegrees(2, k -> Map.of(Word.parse("x1^" + k), m.pow(k))), 100);
    assertThat(LyndonSeries.of(c)).isEqualTo(geometric);
    assertThat(geometric.toSeries()).isEqualTo(c);
  }

  @Test
  void theMaximalSeriesRunsOverAllWordsAndKeepsItsFactorial() {
    Series c =
        SeriesRule.of(
                2,
                w ->
                    Real.of(5).multiply(Real.of(3).pow(w.length())).multiply(factorial(w.length())))
            .truncate(7);
    Map<Word, Real> expected = new HashMap<>();
    for (int k = 0; k <= 7; k++) {
      Real scale = Real.of(5).multiply(Real.of(3).pow(k)).multiply(factorial(k));
      powerOfTheLetters(2, k).forEach((word, value) -> expected.put(word, value.multiply(scale)));
    }
    assertThat(LyndonSeries.of(c).terms(0)).isEqualTo(expected);
    assertThat(expected).containsEntry(Word.of(1, 0), Real.of(5 * 9 * 2));
  }

  @Test
  void aLocallyConvergentSeriesCanHaveFactorialLyndonCoefficients() throws IOException {
    SeriesRule rule =
        SeriesRule.ofDegrees(
            2, k -> k == 0 ? Map.of() : Map.of(Word.parse("x0^" + (k - 1) + " x1"), factorial(k)));
    // Here K = M = 1, and the paper's proof would put this below 2^20.
    assertThat(largest(LyndonSeries.of(rule.truncate(20)), 20))
        .isEqualTo(factorial(20).doubleValue());
    LyndonSeries reactor = LyndonSeries.of(reactor().series(13));
    assertThat(largest(reactor, 7)).isEqualTo(414);
    assertThat(largest(reactor, 9)).isCloseTo(1.0e5, withinPercentage(5));
    assertThat(largest(reactor, 11)).isCloseTo(3.5e7, withinPercentage(2));
    assertThat(largest(reactor, 13)).isCloseTo(5.7e10, withinPercentage(1));
  }

  @Test
  void theReactorsTwoSeriesWithTheTermsThatThePaperOmits() throws IOException {
    assertThat(reactor().series(4))
        .isEqualTo(
            Series.parse(
                "x0 + x1 - 2 x0^2 - x0 x1 - 2 x0^2 x1 - 2 x0 x1 x0 - x0 x1^2 + 22 x0^4 + 15 x0^3 x1"
                    + " + 11 x0^2 x1 x0 + 4 x0^2 x1^2 + 6 x0 x1 x0^2 + 2 x0 x1 x0 x1"
                    + " + 2 x0 x1^2 x0 + x0 x1^3 + O(5)"));
    List<String> parts =
        List.of(
            "l0 + l1 - l0^2 - l2 - 2 l0 l2 + 2 l3 - l4",
            "11/12 l0^4 + 3 l0^2 l2 - l0 l3 + 2 l0 l4 + l7",
            "-13/15 l0^5 - 7/3 l0^3 l2 + 3/2 l0 l2^2 + 11/2 l0^2 l3 - l2 l3 - 2 l0^2 l4",
            "-10 l0 l5 + 3 l0 l6 + 3 l8 - 2 l9",
            "4 l11 + 2 l12 + l13 + O(6)");
    assertThat(LyndonSeries.of(reactor().series(5)))
        .isEqualTo(LyndonSeries.parse(String.join(" + ", parts)));
  }

  private static double largest(LyndonSeries series, int degree) {
    return series.terms(0).entrySet().stream()
        .filter(term -> term.getKey().length() == degree)
        .mapToDouble(term -> Math.abs(term.getValue().doubleValue()))
        .max()
        .orElseThrow();
  }
}
