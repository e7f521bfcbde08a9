package org.fliess.lyndon;

import org.fliess.InputException;
import org.fliess.algebra.Word;
import org.fliess.lyndon.internal.Duval;

/** The shortlex numbering of Lyndon words, in both directions, without listing them. */
final class Numbering {
  private Numbering() {}

  static long index(int letters, Word lyndon) {
    int length = lyndon.length();
    if (length > longest(letters)) {
      throw new ArithmeticException(
          ("a Lyndon word of length %s has too large a number: over %s letters they are numbered"
                  + " to length %s. Write the series in words.")
              .formatted(length, letters, longest(letters)));
    }
    long upToLength = 0;
    long[] words = powers(letters, length);
    for (int n = 1; n <= length; n++) {
      upToLength += primitive(words, n);
    }
    return upToLength - 1 - after(letters, Duval.letters(lyndon), length);
  }

  static Word word(int letters, long index) {
    if (index < 0) {
      throw new InputException("there is no l" + index + ". Lyndon words are numbered from l0.");
    }
    long[] words = powers(letters, longest(letters));
    long upToLength = 0;
    int length = 0;
    while (upToLength <= index && length < words.length - 1) {
      upToLength += primitive(words, ++length);
    }
    if (index >= upToLength) {
      throw new InputException(
          "there is no l%s: over %s letter(s) the Lyndon words are numbered l0 to l%s."
              .formatted(index, letters, upToLength - 1));
    }
    long later = upToLength - 1 - index;
    int[] word = new int[length];
    int period = 1;
    for (int i = 0; i < length; i++) {
      // No Lyndon word goes on with a letter below the one a period earlier.
      int least = i == 0 ? 0 : word[i - period];
      word[i] = least;
      while (after(letters, word, i + 1) > later) {
        word[i]++;
      }
      period = word[i] > least ? i + 1 : period;
    }
    return Word.of(word);
  }

  /**
   * The Lyndon words as long as {@code word} whose first {@code known} letters come after its own.
   * Their necklaces are those that split into pieces "a prefix of the word, then a letter greater
   * than its next", so they are counted as closed walks of that code.
   */
  private static long after(int letters, int[] word, int known) {
    long[] cyclic = new long[word.length + 1];
    for (int n = 1; n <= word.length; n++) {
      for (int piece = 1; piece <= Math.min(n, known); piece++) {
        cyclic[n] += (letters - 1L - word[piece - 1]) * (piece == n ? n : cyclic[n - piece]);
      }
    }
    return primitive(cyclic, word.length);
  }

  /**
   * The primitive necklaces of one length, from the counts of a set of words closed by rotation.
   */
  private static long primitive(long[] words, int length) {
    long sum = 0;
    for (int d = 1; d <= length; d++) {
      sum += length % d == 0 ? Necklaces.moebius(d) * words[length / d] : 0;
    }
    return sum / length;
  }

  private static long[] powers(int letters, int length) {
    long[] powers = new long[length + 1];
    powers[0] = 1;
    for (int n = 1; n <= length; n++) {
      powers[n] = powers[n - 1] * letters;
    }
    return powers;
  }

  /** The greatest length whose words a long can count. */
  private static int longest(int letters) {
    int length = 1;
    for (long words = letters; letters > 1 && words <= Long.MAX_VALUE / letters; words *= letters) {
      length++;
    }
    return length;
  }
}
