package org.fliess.model.internal.taylor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.model.internal.transfer.TextSources;

/** Both routes against Picard iteration with the shuffle product of the algebra package. */
class GeneratingSeriesTest {
  private static final int DEPTH = 4;

  @SuppressWarnings("ArrayRecordComponent")
  private record Polynomial(int[] coefficients) {
    static Polynomial random(Random random) {
      return new Polynomial(random.ints(5, -2, 3).map(c -> random.nextBoolean() ? c : 0).toArray());
    }

    String text() {
      int[] c = coefficients;
      return "(%s + %s*a + %s*b + %s*a*b + %s*b^2)".formatted(c[0], c[1], c[2], c[3], c[4]);
    }

    Series at(Series a, Series b) {
      List<Series> monomials = List.of(constant(1), a, b, a.shuffle(b), b.shuffle(b));
      Series sum = constant(0);
      for (int i = 0; i < coefficients.length; i++) {
        sum = sum.add(monomials.get(i).scale(Real.of(coefficients[i])));
      }
      return sum;
    }
  }

  private static Series constant(int value) {
    return Series.of(3, Map.of(Word.EMPTY, Real.of(value))).withDepth(DEPTH);
  }

  @Property(seed = "1")
  void polynomialModels(@ForAll long seed) {
    Random random = new Random(seed);
    int[] start = {random.nextInt(3) - 1, random.nextInt(3) - 1};
    Polynomial[][] g = new Polynomial[2][3];
    StringBuilder text =
        new StringBuilder("input u, v; state a = " + start[0] + ", b = " + start[1]);
    for (int s = 0; s < 2; s++) {
      text.append(s == 0 ? "; a' = 0" : "; b' = 0");
      for (int letter = 0; letter < 3; letter++) {
        g[s][letter] = Polynomial.random(random);
        text.append(List.of(" + ", " + u*", " + v*").get(letter)).append(g[s][letter].text());
      }
    }
    Polynomial h = Polynomial.random(random);
    Series[] z = {constant(start[0]), constant(start[1])};
    for (int round = 0; round < DEPTH; round++) {
      Series[] next = {constant(start[0]), constant(start[1])};
      for (int s = 0; s < 2; s++) {
        for (int letter = 0; letter < 3; letter++) {
          Series integral = Series.parse("x" + letter, 3).concatenate(g[s][letter].at(z[0], z[1]));
          next[s] = next[s].add(integral);
        }
      }
      z = next;
    }
    Germ germ =
        Binding.of(TextSources.parse(text + "; output y = " + h.text(), "random", Map.of()));
    Map<Word, Real> expected = h.at(z[0], z[1]).terms(0);
    assertThat(GeneratingSeries.terms(germ, DEPTH, false).get(0)).isEqualTo(expected);
    assertThat(GeneratingSeries.terms(germ, DEPTH, true).get(0)).isEqualTo(expected);
    for (int depth = 0; depth < DEPTH; depth++) {
      if (new SeriesSize(germ, depth).isWhole()) {
        assertThat(Series.of(3, expected).degree()).isLessThanOrEqualTo(depth);
      }
    }
  }
}
