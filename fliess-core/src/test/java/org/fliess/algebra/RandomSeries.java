package org.fliess.algebra;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/** Seeded series for the tests of every package. */
public final class RandomSeries {
  private RandomSeries() {}

  public static Real fraction(Random random) {
    return Real.of(
        (1 + random.nextInt(9)) * (random.nextBoolean() ? 1L : -1L), 1 + random.nextInt(4));
  }

  public static Word word(Random random, int letters, int maxLength) {
    return Word.of(random.ints(random.nextInt(maxLength + 1), 0, letters).toArray());
  }

  /** An exact polynomial with at most this many terms. */
  public static Series sparse(Random random, int letters, int degree, int terms) {
    Map<Word, Real> map = new HashMap<>();
    for (int i = 0; i < terms; i++) {
      map.put(word(random, letters, degree), fraction(random));
    }
    return Series.of(letters, map);
  }

  /** An exact polynomial with every word up to the degree. */
  public static Series dense(Random random, int letters, int degree) {
    Map<Word, Real> map = new HashMap<>();
    for (int length = 0; length <= degree; length++) {
      Word.all(letters, length).forEach(word -> map.put(word, fraction(random)));
    }
    return Series.of(letters, map);
  }
}
