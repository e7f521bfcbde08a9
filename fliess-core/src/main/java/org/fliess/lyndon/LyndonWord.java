package org.fliess.lyndon;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Word;
import org.fliess.lyndon.internal.Brackets;
import org.fliess.lyndon.internal.Duval;
import org.jspecify.annotations.Nullable;

/**
 * A non-empty word that comes before all its other rotations in dictionary order. Over two letters
 * the first few are x0, x1, x0 x1, x0 x0 x1 and x0 x1 x1. The natural order is shortlex, in which
 * they are numbered l0, l1, …. Immutable.
 */
public final class LyndonWord implements Comparable<LyndonWord> {
  private final Word word;

  private LyndonWord(Word word) {
    this.word = word;
  }

  /** This word, which must be a Lyndon word. */
  public static LyndonWord of(Word word) {
    if (!isLyndon(word)) {
      throw new InputException(
          "%s is not a Lyndon word. One is not empty and comes before all its other rotations."
              .formatted(word));
    }
    return new LyndonWord(word);
  }

  /** Whether a word is a Lyndon word. */
  public static boolean isLyndon(Word word) {
    return Duval.isLyndon(word);
  }

  /** The Lyndon word with a given {@link #index}, found by counting rather than by listing. */
  public static LyndonWord ofIndex(int letters, long index) {
    checkSizes(letters, 0);
    return new LyndonWord(Numbering.word(letters, index));
  }

  /** The Lyndon words up to a length, in shortlex order, so that element i is l_i. */
  public static List<LyndonWord> all(int letters, int maxLength) {
    checkSizes(letters, maxLength);
    double count = 0;
    for (int length = 1; length <= maxLength; length++) {
      count += Necklaces.primitive(letters, length).doubleValue();
      Limit.TERMS.check(
          count,
          "listing the Lyndon words to length " + length + " in " + letters + " letters",
          "Use length " + (length - 1) + " or less.");
    }
    // Duval's successor in dictionary order: repeat to full length, then raise the last letter
    // that can be raised.
    List<LyndonWord> all = new ArrayList<>();
    int[] current = new int[maxLength];
    int length = Math.min(1, maxLength);
    while (length > 0) {
      all.add(new LyndonWord(Word.of(Arrays.copyOf(current, length))));
      for (int i = length; i < maxLength; i++) {
        current[i] = current[i - length];
      }
      length = maxLength;
      while (length > 0 && ++current[length - 1] == letters) {
        length--;
      }
    }
    all.sort(Comparator.comparingInt(lyndon -> lyndon.word.length()));
    return List.copyOf(all);
  }

  /**
   * The Chen–Fox–Lyndon factorization: the only Lyndon words, non-increasing in dictionary order,
   * that make up the word. The empty word has none.
   */
  public static List<LyndonWord> factorize(Word word) {
    List<LyndonWord> factors = new ArrayList<>();
    int[] letters = Duval.letters(word);
    int start = 0;
    while (start < letters.length) {
      int end = start + Duval.firstFactor(letters, start);
      factors.add(new LyndonWord(word.subword(start, end)));
      start = end;
    }
    return List.copyOf(factors);
  }

  /** The letters. */
  public Word word() {
    return word;
  }

  /**
   * The i of l_i: how many Lyndon words over so many letters come before this one in shortlex
   * order. It costs length² operations.
   *
   * @throws ArithmeticException if there are 2^63 or more words of this length
   */
  public long index(int letters) {
    checkSizes(letters, 0);
    if (word.alphabetSize() > letters) {
      throw new InputException(
          "the word %s is outside the alphabet x0 to x%s. Use at least %s letters."
              .formatted(word, letters - 1, word.alphabetSize()));
    }
    return Numbering.index(letters, word);
  }

  /**
   * The two Lyndon words that make up this one, with the second as long as it can be. A single
   * letter has none and is refused.
   */
  public List<LyndonWord> standardFactorization() {
    int length = word.length();
    if (length == 1) {
      throw new InputException(
          word + " has no standard factorization. Only words of two letters or more do.");
    }
    int split = Brackets.split(word);
    return List.of(
        new LyndonWord(word.subword(0, split)), new LyndonWord(word.subword(split, length)));
  }

  @Override
  public int compareTo(LyndonWord other) {
    return word.compareTo(other.word);
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof LyndonWord other && word.equals(other.word);
  }

  @Override
  public int hashCode() {
    return word.hashCode();
  }

  /** The word spelt out, as in {@code x0 x0 x1}. */
  @Override
  public String toString() {
    return word.toString();
  }

  static void checkSizes(int letters, int length) {
    if (letters < 1) {
      throw new InputException("an alphabet cannot have " + letters + " letters. Use 1 or more.");
    }
    if (length < 0) {
      throw new InputException("a depth or degree cannot be " + length + ". Use 0 or more.");
    }
    Limit.LETTERS.check(letters, "this alphabet", "Use fewer letters.");
    Limit.DEPTH.check(length, "this depth", "Use a lower one.");
  }
}
