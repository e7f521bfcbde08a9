package org.fliess.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

public class SeriesRuleTest {
  public static Real factorial(int n) {
    return IntStream.rangeClosed(1, n).mapToObj(Real::of).reduce(Real.ONE, Real::multiply);
  }

  @Test
  void aTruncationKnowsItsDepth() {
    assertThat(SeriesRule.of(2, word -> Real.of(word.length())).truncate(2))
        .isEqualTo(Series.parse("x0 + x1 + 2 x0 x0 + 2 x0 x1 + 2 x1 x0 + 2 x1 x1 + O(3)"));
  }

  @Test
  void theFactorialSeriesIsTheShuffleInverseOfOneMinusALetter() {
    Series c =
        SeriesRule.ofDegrees(2, k -> Map.of(Word.parse("x1^" + k), factorial(k))).truncate(60);
    assertThat(c.shuffle(Series.parse("1 - x1"))).isEqualTo(Series.parse("1 + O(61)"));
  }

  @Test
  void refusesBeforeAskingTheRule() {
    SeriesRule rule =
        SeriesRule.of(
            2,
            word -> {
              throw new AssertionError(word);
            });
    assertThatThrownBy(() -> rule.truncate(60)).hasMessageContaining("depth 19 or less");
    assertThatThrownBy(() -> SeriesRule.ofDegrees(2, k -> Map.of(Word.of(1), Real.ONE)).truncate(1))
        .hasMessageContaining("x1 for length 0");
  }
}
