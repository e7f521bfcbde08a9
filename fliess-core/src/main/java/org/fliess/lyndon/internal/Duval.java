package org.fliess.lyndon.internal;

import java.util.Arrays;
import java.util.stream.Stream;
import org.fliess.algebra.Word;

/** Duval's scan for the first factor of the Chen–Fox–Lyndon factorization. */
public final class Duval {
  private Duval() {}

  /** The length of the longest Lyndon word that starts at {@code start}, inside the word. */
  public static int firstFactor(int[] word, int start) {
    int period = 1;
    for (int i = start + 1; i < word.length && word[i] >= word[i - period]; i++) {
      if (word[i] > word[i - period]) {
        period = i - start + 1;
      }
    }
    return period;
  }

  /** How often the first factor, of this size, is a factor of the word. */
  static int repeats(int[] word, int size) {
    int end = size;
    while (end < word.length && word[end] == word[end - size]) {
      end++;
    }
    return end / size;
  }

  /** Whether the word is its own first factor. */
  public static boolean isLyndon(Word word) {
    return firstFactor(letters(word), 0) == word.length();
  }

  /** The word that has these Lyndon words as its factors. */
  public static Word join(Stream<Word> factors) {
    return factors.sorted(Word.LEXICOGRAPHIC.reversed()).reduce(Word.EMPTY, Word::concatenate);
  }

  /** The letters of a word, in order. */
  public static Word content(Word word) {
    int[] sorted = letters(word);
    Arrays.sort(sorted);
    return Word.of(sorted);
  }

  /** How many words have this {@link #content}. */
  public static double anagrams(Word content) {
    double words = 1;
    for (int i = 1, repeats = 1; i < content.length(); i++) {
      repeats = content.letter(i) == content.letter(i - 1) ? repeats + 1 : 1;
      words *= (i + 1.0) / repeats;
    }
    return words;
  }

  /** The word as an array. */
  public static int[] letters(Word word) {
    int[] letters = new int[word.length()];
    Arrays.setAll(letters, word::letter);
    return letters;
  }
}
