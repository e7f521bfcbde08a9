package org.fliess.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.InputException;
import org.junit.jupiter.api.Test;

class SeriesTest {
  @Property(seed = "1")
  void shuffleOfWordsCountsTheInterleavings(@ForAll long seed) {
    Random random = new Random(seed);
    Word a = RandomSeries.word(random, 3, 5);
    Word b = RandomSeries.word(random, 3, 5);
    int length = a.length() + b.length();
    Map<Word, Real> expected = new HashMap<>();
    for (int mask = 0; mask < 1 << length; mask++) {
      if (Integer.bitCount(mask) == a.length()) {
        int[] letters = new int[length];
        for (int k = 0, i = 0, j = 0; k < length; k++) {
          letters[k] = ((mask >> k) & 1) == 1 ? a.letter(i++) : b.letter(j++);
        }
        expected.merge(Word.of(letters), Real.ONE, Real::add);
      }
    }
    assertThat(Series.of(3, Map.of(a, Real.ONE)).shuffle(Series.of(3, Map.of(b, Real.ONE))))
        .isEqualTo(Series.of(3, expected));
  }

  @Property(seed = "2")
  void productsObeyTheirLaws(@ForAll long seed) {
    Random random = new Random(seed);
    Series a = RandomSeries.sparse(random, 3, 3, 4);
    Series b = RandomSeries.sparse(random, 3, 3, 4);
    Series c = RandomSeries.sparse(random, 3, 2, 4);
    Word x = Word.of(1);
    assertThat(a.shuffle(b).shuffle(c)).isEqualTo(c.shuffle(b).shuffle(a));
    assertThat(a.shuffle(b.add(c))).isEqualTo(a.shuffle(b).add(a.shuffle(c)));
    assertThat(a.concatenate(b).concatenate(c)).isEqualTo(a.concatenate(b.concatenate(c)));
    assertThat(a.shuffle(b).leftShift(x))
        .isEqualTo(a.leftShift(x).shuffle(b).add(a.shuffle(b.leftShift(x))));
    assertThat(a.concatenate(Series.parse("x1")).rightShift(x)).isEqualTo(a);
  }

  @Property(seed = "3")
  void aProductIsRightToTheDepthThatItClaims(@ForAll long seed) {
    Random random = new Random(seed);
    Series a = RandomSeries.sparse(random, 2, 5, 8);
    Series b = RandomSeries.sparse(random, 2, 5, 8);
    Series product = a.withDepth(3).shuffle(b.withDepth(2));
    assertThat(product).isEqualTo(a.shuffle(b).withDepth(product.depth().orElseThrow()));
  }

  @Property(seed = "4")
  void whatPrintsParsesBack(@ForAll long seed) {
    Random random = new Random(seed);
    Series inexact = RandomSeries.sparse(random, 3, 4, 3).scale(Real.inexact(1e-9 * Math.PI));
    Series c = Series.stack(List.of(RandomSeries.sparse(random, 3, 4, 6), inexact));
    assertThat(Series.parse(c.toString(), 3)).isEqualTo(c);
    assertThat(Series.parse(c.withDepth(2).toString(), 3)).isEqualTo(c.withDepth(2));
  }

  @Test
  void printsAsOnPaper() {
    Series c = Series.parse("x0*x0*x1/2 + 1 − x1;");
    assertThat(c).hasToString("1 - x1 + 1/2 x0^2 x1");
    assertThat(c.truncate(2)).hasToString("1 - x1 + O(3)");
    assertThat(c.toLatex()).isEqualTo("1 - x_{1} + \\frac{1}{2} x_{0}^{2} x_{1}");
    assertThat(Series.characteristic(2, 2)).hasToString("x0^2 + x0 x1 + x1 x0 + x1^2");
  }

  @Test
  void longWordsCostLittle() {
    assertThat(Series.parse("x0^40 x1").shuffle(Series.parse("x0^40")).support()).hasSize(41);
  }

  @Test
  void mistakesAreNamed() {
    assertThatThrownBy(() -> Series.parse("x0 + y")).hasMessageContaining("column 6");
    assertThatThrownBy(() -> Series.parse("x2", 2)).hasMessageContaining("at least 3 letters");
    assertThatThrownBy(() -> Series.parse("x0; x1").add(Series.parse("x0")))
        .hasMessageContainingAll("2 outputs", "has 1");
    assertThatThrownBy(() -> Series.parse("x0 + O(2)").coefficient(Word.of(0, 0)))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(() -> Series.parse("x0^40").shuffle(Series.parse("x1^40")))
        .hasMessageContaining("limit");
  }
}
