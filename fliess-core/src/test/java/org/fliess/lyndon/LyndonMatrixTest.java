package org.fliess.lyndon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.SeriesRuleTest;
import org.fliess.algebra.Transduction;
import org.fliess.algebra.Word;
import org.junit.jupiter.api.Test;

class LyndonMatrixTest {
  private static List<String> rows(LyndonMatrix matrix) {
    return matrix.basis().stream()
        .map(
            row ->
                matrix.basis().stream()
                    .map(column -> matrix.row(row).getOrDefault(column, Real.ZERO).toString())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  @Test
  void givesThePapersTables() {
    assertThat(rows(LyndonMatrix.of(2, 0))).containsExactly("1");
    assertThat(rows(LyndonMatrix.inverseOf(2, 1))).containsExactly("1 0", "0 1");
    assertThat(rows(LyndonMatrix.of(2, 2)))
        .containsExactly("1/2 0 0 0", "0 1 -1 0", "0 0 1 0", "0 0 0 1/2");
    assertThat(rows(LyndonMatrix.inverseOf(2, 2)))
        .containsExactly("2 0 0 0", "0 1 1 0", "0 0 1 0", "0 0 0 2");
    assertThat(rows(LyndonMatrix.of(2, 3)))
        .containsExactly(
            "1/6 0 0 0 0 0 0 0",
            "0 1 -2 0 1 0 0 0",
            "0 0 1 0 -1 0 0 0",
            "0 0 0 1 0 -2 1 0",
            "0 0 0 0 1/2 0 0 0",
            "0 0 0 0 0 1 -1 0",
            "0 0 0 0 0 0 1/2 0",
            "0 0 0 0 0 0 0 1/6");
    assertThat(rows(LyndonMatrix.inverseOf(2, 3)))
        .containsExactly(
            "6 0 0 0 0 0 0 0",
            "0 1 2 0 2 0 0 0",
            "0 0 1 0 2 0 0 0",
            "0 0 0 1 0 2 2 0",
            "0 0 0 0 2 0 0 0",
            "0 0 0 0 0 1 2 0",
            "0 0 0 0 0 0 2 0",
            "0 0 0 0 0 0 0 6");
  }

  @Test
  void givesThePrintedNorms() {
    assertThat(IntStream.rangeClosed(0, 12).mapToObj(k -> LyndonMatrix.of(2, k).norm().toString()))
        .containsExactly(
            "1 1 2 4 8 36 104 1140 9608 80956 1334692 37207684 7919797428".split(" ", -1));
  }

  @Test
  void columnsAreTheImagesOfWordsAndMonomials() {
    for (int[] size : new int[][] {{1, 30}, {2, 8}, {3, 5}, {4, 4}}) {
      LyndonMatrix matrix = LyndonMatrix.of(size[0], size[1]);
      LyndonMatrix inverse = LyndonMatrix.inverseOf(size[0], size[1]);
      for (Word word : matrix.basis()) {
        Map<Word, Real> term = Map.of(word, Real.ONE);
        assertThat(matrix.column(word))
            .isEqualTo(LyndonSeries.of(Series.of(size[0], term)).terms(0));
        assertThat(inverse.column(word))
            .isEqualTo(LyndonSeries.of(size[0], term).toSeries().terms(0));
      }
    }
  }

  @Test
  void growthBoundsHold() {
    for (int[] size : new int[][] {{2, 10}, {3, 7}}) {
      for (int k = 1; k <= size[1]; k++) {
        LyndonMatrix matrix = LyndonMatrix.of(size[0], k);
        LyndonMatrix inverse = LyndonMatrix.inverseOf(size[0], k);
        assertThat(matrix.seminorm()).isBetween(matrix.lowerBound(), matrix.upperBound());
        assertThat(inverse.norm())
            .isEqualTo(inverse.seminorm())
            .isEqualTo(SeriesRuleTest.factorial(k))
            .isBetween(inverse.lowerBound(), inverse.printedUpperBound());
        if (size[0] == 2) {
          assertThat(matrix.seminorm()).isLessThan(matrix.printedUpperBound());
        }
      }
    }
  }

  @Test
  void orderedBellNumbersLieBetweenTheBoundsOnTheInverse() {
    assertThat(LyndonMatrix.orderedBell(10)).isEqualTo(Real.of(102247563));
    for (int k = 0; k <= 30; k++) {
      LyndonMatrix inverse = LyndonMatrix.inverseOf(1, k);
      assertThat(LyndonMatrix.orderedBell(k)).isBetween(inverse.norm(), inverse.upperBound());
    }
  }

  @Test
  void thePrintedSeminormBoundFailsForThreeLetters() {
    LyndonMatrix matrix = LyndonMatrix.of(3, 6);
    assertThat(matrix.seminorm()).isEqualTo(Real.of(1, 8));
    assertThat(matrix.printedUpperBound().doubleValue()).isCloseTo(0.071, within(5e-4));
  }

  @Test
  void asATransductionItIsTheChangeOfBasis() {
    Transduction l = LyndonMatrix.transduction(2, 7);
    Series c = RandomSeries.dense(new Random(1), 2, 7);
    assertThat(l.apply(c).terms(0)).isEqualTo(LyndonSeries.of(c).terms(0));
    assertThat(l.inverse().apply(c)).isEqualTo(LyndonSeries.of(2, c.terms(0)).toSeries());
    assertThat(l.dagger().dagger()).isEqualTo(l);
    assertThat(l.dagger().adjoint()).isEqualTo(l.inverse());
  }

  @Test
  void refusesWhatDoesNotFit() {
    assertThatThrownBy(() -> LyndonMatrix.of(2, 40)).hasMessageContaining("degree 14 or less");
    assertThatThrownBy(() -> LyndonMatrix.of(2, 2).row(Word.of(0)))
        .hasMessageContaining("length 2");
  }
}
