package org.fliess.lyndon;

import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.lyndon.internal.Brackets;

/**
 * Sums of brackets. The standard brackets of the Lyndon words are a basis of them: that of a letter
 * is the letter, and that of a longer word is the bracket of those of its {@linkplain
 * LyndonWord#standardFactorization two factors}.
 */
public final class LieSeries {
  private LieSeries() {}

  /** A Lyndon word's standard bracket, as in {@code [x0,[x0,x1]]}, which a series may hold. */
  public static String bracket(LyndonWord word) {
    return Brackets.name(word.word());
  }

  /**
   * The nonzero coordinates of one output on the standard brackets, shortest first.
   *
   * @throws InputException unless that output {@linkplain Series#isLie is a Lie series}
   */
  public static SortedMap<LyndonWord, Real> terms(Series series, int output) {
    if (!series.output(output).isLie()) {
      throw new InputException(
          series.outputNames().get(output)
              + " is not a Lie series, so it cannot be written in brackets. Use words.");
    }
    Brackets brackets = new Brackets();
    TreeMap<Word, Real> rest = new TreeMap<>(series.terms(output));
    SortedMap<LyndonWord, Real> coordinates = new TreeMap<>();
    while (!rest.isEmpty()) {
      Word first = rest.firstKey();
      Real value = rest.firstEntry().getValue();
      if (LyndonWord.isLyndon(first) && !value.isZero()) {
        coordinates.put(LyndonWord.of(first), value);
        brackets.of(first).forEach((w, c) -> rest.merge(w, c.multiply(value).negate(), Real::add));
      }
      rest.remove(first);
    }
    return Collections.unmodifiableSortedMap(coordinates);
  }
}
