package org.fliess.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

public class TransductionTest {
  /**
   * Invertible, and neither graded nor triangular: two triangular maps in random orders of words.
   */
  public static Transduction invertible(Random random, int letters, int degree) {
    return triangular(random, letters, degree).compose(triangular(random, letters, degree));
  }

  private static Transduction triangular(Random random, int letters, int degree) {
    List<Word> from = new ArrayList<>(RandomSeries.dense(random, letters, degree).support());
    List<Word> to = new ArrayList<>(from);
    Collections.shuffle(from, random);
    Collections.shuffle(to, random);
    return Transduction.of(
        letters,
        degree,
        word -> {
          int place = from.indexOf(word);
          Map<Word, Real> image = new HashMap<>();
          image.put(to.get(random.nextInt(place + 1)), Real.of(random.nextInt(3) - 1L));
          image.put(to.get(place), Real.of(2L + random.nextInt(3), 2));
          return Series.of(letters, image);
        });
  }

  private static Real pair(Series a, Series b) {
    return a.support().stream()
        .map(word -> a.coefficient(word).multiply(b.coefficient(word)))
        .reduce(Real.ZERO, Real::add);
  }

  @Property(seed = "1")
  void adjointAndCompositionObeyTheirLaws(@ForAll long seed) {
    Random random = new Random(seed);
    Transduction tau = Transduction.of(2, 3, 3, word -> RandomSeries.sparse(random, 3, 3, 3));
    Transduction sigma = Transduction.of(3, 2, 3, word -> RandomSeries.sparse(random, 2, 3, 3));
    Series c = RandomSeries.dense(random, 2, 3);
    Series d = RandomSeries.dense(random, 3, 3);
    assertThat(pair(tau.apply(c), d)).isEqualTo(pair(c, tau.adjoint().apply(d)));
    assertThat(tau.adjoint().adjoint()).isEqualTo(tau);
    assertThat(sigma.compose(tau).apply(c)).isEqualTo(sigma.apply(tau.apply(c)));
    assertThat(sigma.compose(tau).adjoint()).isEqualTo(tau.adjoint().compose(sigma.adjoint()));
  }

  @Property(seed = "2")
  void inverseAndDaggerObeyTheirLaws(@ForAll long seed) {
    Random random = new Random(seed);
    Transduction tau = invertible(random, 2, 4);
    assertThat(tau.inverse().compose(tau)).isEqualTo(Transduction.identity(2, 4));
    assertThat(tau.compose(tau.inverse())).isEqualTo(Transduction.identity(2, 4));
    assertThat(tau.dagger().dagger()).isEqualTo(tau);
    Series c = RandomSeries.dense(random, 2, 4);
    Series z = RandomSeries.dense(random, 2, 4);
    assertThat(pair(tau.dagger().apply(c), tau.apply(z))).isEqualTo(pair(c, z));
  }

  @Test
  void floatingPointIsPivotedAndItsSingularityIsSeen() {
    Transduction small = byLetter("x0 + ~1e-20 x1", "x0 + x1");
    assertThat(small.inverse().apply(Word.of(1)).coefficient(Word.of(0)).doubleValue())
        .isEqualTo(-1);
    assertThatThrownBy(() -> byLetter("~0.1 x0 + ~0.7 x1", "~0.3 x0 + ~2.1 x1").inverse())
        .hasMessageContaining("no inverse");
  }

  @Test
  void dropsLongImagesAndKeepsOnlyADepthThatIsRight() {
    Transduction prefix =
        Transduction.of(2, 2, w -> Series.parse("x0 " + (w.length() == 0 ? "" : w)));
    assertThat(prefix.apply(Series.parse("x1 + x1 x1"))).hasToString("x0 x1");
    assertThat(prefix.apply(Series.parse("1 + x1 + O(2)"))).hasToString("x0 + O(2)");
    assertThatThrownBy(() -> prefix.adjoint().apply(Series.parse("x0 + O(2)")))
        .hasMessageContaining("shortens words");
  }

  @Test
  void refusesWhatDoesNotFit() {
    assertThatThrownBy(() -> byLetter("x0 + x1", "2 x0 + 2 x1").inverse())
        .hasMessageContaining("image of x1");
    Transduction identity = Transduction.identity(2, 2);
    assertThatThrownBy(() -> identity.apply(Word.of(0, 0, 0))).hasMessageContaining("degree 3");
    assertThatThrownBy(() -> identity.apply(Word.of(2))).hasMessageContaining("alphabet");
    assertThatThrownBy(() -> identity.compose(Transduction.identity(3, 2)))
        .hasMessageContaining("cannot follow");
    assertThatThrownBy(() -> Transduction.identity(2, 50)).hasMessageContaining("19 or less");
  }

  private static Transduction byLetter(String first, String second) {
    return Transduction.of(
        2,
        1,
        word -> Series.parse(word.length() == 0 ? "1" : word.letter(0) == 0 ? first : second));
  }
}
