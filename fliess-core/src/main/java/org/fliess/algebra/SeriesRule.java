package org.fliess.algebra;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.fliess.InputException;
import org.fliess.Limit;

/**
 * An infinite series with one output, given by a rule for its coefficients and truncated on demand.
 * Immutable if the rule is a pure function. Σ 2^k x1^k is
 *
 * <pre>{@code
 * SeriesRule.ofDegrees(2, k -> Map.of(Word.parse("x1^" + k), Real.of(2).pow(k)))
 * }</pre>
 */
public final class SeriesRule {
  private final int letters;
  private final boolean dense;
  private final IntFunction<Map<Word, Real>> part;

  private SeriesRule(int letters, boolean dense, IntFunction<Map<Word, Real>> part) {
    Word.checkAlphabet(letters);
    this.letters = letters;
    this.dense = dense;
    this.part = part;
  }

  /** The series with this coefficient for each word. A truncation asks for every word. */
  public static SeriesRule of(int letters, Function<Word, Real> coefficient) {
    return new SeriesRule(
        letters,
        true,
        length -> {
          Map<Word, Real> terms = new HashMap<>();
          Word.all(letters, length).forEach(word -> terms.put(word, coefficient.apply(word)));
          return terms;
        });
  }

  /** The series with these terms of each length k. A sparse one can be truncated at any depth. */
  public static SeriesRule ofDegrees(int letters, IntFunction<Map<Word, Real>> terms) {
    return new SeriesRule(letters, false, terms);
  }

  /** The terms up to a length, as a series known to that depth. */
  public Series truncate(int depth) {
    Word.checkLength(depth);
    double words = 0;
    for (int length = 0; dense && length <= depth; length++) {
      words += Math.pow(letters, length);
      checkSize(words, length);
    }
    Map<Word, Real> terms = new HashMap<>();
    for (int length = 0; length <= depth; length++) {
      for (Map.Entry<Word, Real> term : part.apply(length).entrySet()) {
        if (term.getKey().length() != length) {
          throw new InputException(
              "the rule gave the word %s for length %s. Give each word at its own length."
                  .formatted(term.getKey(), length));
        }
        terms.put(term.getKey(), term.getValue());
      }
      checkSize(terms.size(), length);
    }
    return Series.of(letters, terms).withDepth(depth);
  }

  private static void checkSize(double terms, int length) {
    Limit.TERMS.check(
        terms, "this series to depth " + length, "Use depth " + (length - 1) + " or less.");
  }
}
