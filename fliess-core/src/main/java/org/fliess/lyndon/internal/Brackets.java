package org.fliess.lyndon.internal;

import java.util.HashMap;
import java.util.Map;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.algebra.Word;

/**
 * The standard brackets of Lyndon words, multiplied out. That of l is l plus later words with the
 * same letters, so coordinates on them follow by a triangular solve. For one thread.
 */
public final class Brackets {
  private final Map<Word, Map<Word, Real>> known = new HashMap<>();

  /** Where a Lyndon word of two or more letters splits: before its least proper suffix. */
  public static int split(Word lyndon) {
    int[] letters = Duval.letters(lyndon);
    int start = 1;
    for (int next = 1; next < letters.length; next += Duval.firstFactor(letters, next)) {
      start = next;
    }
    return start;
  }

  /** As in {@code [x0,[x0,x1]]}. */
  public static String name(Word lyndon) {
    if (lyndon.length() == 1) {
      return lyndon.toString();
    }
    int split = split(lyndon);
    return "[%s,%s]"
        .formatted(name(lyndon.subword(0, split)), name(lyndon.subword(split, lyndon.length())));
  }

  /** The terms of a Lyndon word's bracket, which must not be changed. */
  public Map<Word, Real> of(Word lyndon) {
    Map<Word, Real> terms = lyndon.length() == 1 ? Map.of(lyndon, Real.ONE) : known.get(lyndon);
    if (terms == null) {
      int split = split(lyndon);
      Map<Word, Real> left = of(lyndon.subword(0, split));
      Map<Word, Real> right = of(lyndon.subword(split, lyndon.length()));
      Limit.TERMS.check((double) left.size() * right.size(), "a bracket", "Use a shorter one.");
      terms = new HashMap<>();
      for (Map.Entry<Word, Real> a : left.entrySet()) {
        for (Map.Entry<Word, Real> b : right.entrySet()) {
          Real product = a.getValue().multiply(b.getValue());
          terms.merge(a.getKey().concatenate(b.getKey()), product, Real::add);
          terms.merge(b.getKey().concatenate(a.getKey()), product.negate(), Real::add);
        }
      }
      terms.values().removeIf(Real::isZero);
      known.put(lyndon, terms);
    }
    return terms;
  }
}
