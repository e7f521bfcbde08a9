package org.fliess.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fliess.Limit;

/** The concatenation and shuffle products of two sets of terms, up to a word length. */
final class Products {
  private static final String REMEDY = "Truncate the factors to a lower depth first.";

  /** An odd multiplier above any suffix number, so that pairs hash apart. */
  private static final long SPREAD = 1_540_483_477L;

  // Suffixes of the factors' words, numbered so that equal ones share a number; 0 is empty.
  private final Map<Long, Integer> suffixNumbers = new HashMap<>();
  private final List<Suffix> suffixes = new ArrayList<>(List.of(new Suffix(0, 0)));
  private final Map<Word, Real> result = new HashMap<>();

  private record Suffix(int letter, int rest) {}

  private Products() {}

  static Map<Word, Real> concatenate(SortedMap<Word, Real> a, SortedMap<Word, Real> b, int depth) {
    Map<Word, Real> product = new HashMap<>();
    checkSize(a, b, depth, false);
    for (Map.Entry<Word, Real> left : a.entrySet()) {
      for (Map.Entry<Word, Real> right : b.entrySet()) {
        if (left.getKey().length() + right.getKey().length() > depth) {
          break;
        }
        Word word = left.getKey().concatenate(right.getKey());
        product.merge(word, left.getValue().multiply(right.getValue()), Real::add);
      }
    }
    return product;
  }

  /**
   * Writes the product's words letter by letter. What is left after a prefix is a sum of shuffles
   * of pairs of suffixes, and equal pairs merge, so no interleaving is ever listed: dense factors
   * cost about n² operations for each word of length n.
   */
  static Map<Word, Real> shuffle(SortedMap<Word, Real> a, SortedMap<Word, Real> b, int depth) {
    checkSize(a, b, depth, true);
    Products products = new Products();
    int[] rightNumbers = b.keySet().stream().mapToInt(products::number).toArray();
    Map<Long, Real> pairs = new HashMap<>();
    for (Map.Entry<Word, Real> left : a.entrySet()) {
      int leftNumber = products.number(left.getKey());
      int index = 0;
      for (Map.Entry<Word, Real> right : b.entrySet()) {
        if (left.getKey().length() + right.getKey().length() > depth) {
          break;
        }
        Real value = left.getValue().multiply(right.getValue());
        pairs.merge(pair(leftNumber, rightNumbers[index++]), value, Real::add);
      }
    }
    products.expand(pairs, new byte[(int) Limit.DEPTH.maximum()], 0);
    return products.result;
  }

  private void expand(Map<Long, Real> pairs, byte[] prefix, int length) {
    Map<Integer, Map<Long, Real>> byLetter = new TreeMap<>();
    pairs.forEach(
        (pair, value) -> {
          int low = (int) (pair / SPREAD);
          int high = (int) (pair % SPREAD);
          if (high == 0) {
            result.put(new Word(Arrays.copyOf(prefix, length)), value);
            Limit.TERMS.check(result.size(), "the start of this shuffle product", REMEDY);
          }
          takeLetter(low, high, value, byLetter);
          takeLetter(high, low, value, byLetter);
        });
    pairs.clear();
    byLetter.forEach(
        (letter, rest) -> {
          prefix[length] = letter.byteValue();
          expand(rest, prefix, length + 1);
        });
  }

  private void takeLetter(int from, int other, Real value, Map<Integer, Map<Long, Real>> byLetter) {
    if (from != 0) {
      Suffix suffix = suffixes.get(from);
      byLetter
          .computeIfAbsent(suffix.letter(), letter -> new HashMap<>())
          .merge(pair(suffix.rest(), other), value, Real::add);
    }
  }

  /** Shuffling commutes, so a pair is unordered. */
  private static long pair(int a, int b) {
    return Math.min(a, b) * SPREAD + Math.max(a, b);
  }

  private int number(Word word) {
    int number = 0;
    for (int i = word.length() - 1; i >= 0; i--) {
      int letter = word.letter(i);
      int rest = number;
      number =
          suffixNumbers.computeIfAbsent(
              rest * SPREAD + letter,
              key -> {
                suffixes.add(new Suffix(letter, rest));
                return suffixes.size() - 1;
              });
    }
    return number;
  }

  /**
   * Bounds the terms of each length by the pairs of words that meet there and by the words that
   * exist. For a shuffle, the longest two words alone give a count that is checked too.
   */
  private static void checkSize(
      SortedMap<Word, Real> a, SortedMap<Word, Real> b, int depth, boolean shuffle) {
    if (a.isEmpty() || b.isEmpty()) {
      return;
    }
    int degree = Math.min(depth, a.lastKey().length() + b.lastKey().length());
    Word.checkLength(degree);
    double[] left = countByLength(a);
    double[] right = countByLength(b);
    int letters = Math.max(alphabetSize(a), alphabetSize(b));
    double size = 0;
    for (int length = 0; length <= degree; length++) {
      double pairs = 0;
      for (int i = Math.max(0, length - right.length + 1); i <= length && i < left.length; i++) {
        pairs += left[i] * right[length - i];
      }
      size += Math.min(pairs, Math.pow(letters, length));
      if (size > (double) Limit.TERMS.maximum()) {
        Limit.TERMS.check(
            size, "this product to depth " + length, "Use depth " + (length - 1) + " or less.");
      }
    }
    if (shuffle && a.lastKey().length() + b.lastKey().length() <= depth) {
      Limit.TERMS.check(leastShuffles(a.lastKey(), b.lastKey()), "this shuffle product", REMEDY);
    }
  }

  /** A lower bound on the words in a ш b: where the next letters tie, only one choice counts. */
  private static double leastShuffles(Word a, Word b) {
    double[] count = new double[b.length() + 1];
    Arrays.fill(count, 1);
    for (int i = a.length() - 1; i >= 0; i--) {
      for (int j = b.length() - 1; j >= 0; j--) {
        count[j] =
            a.letter(i) == b.letter(j) ? Math.max(count[j], count[j + 1]) : count[j] + count[j + 1];
      }
    }
    return count[0];
  }

  private static double[] countByLength(SortedMap<Word, Real> terms) {
    double[] counts = new double[terms.lastKey().length() + 1];
    terms.keySet().forEach(word -> counts[word.length()]++);
    return counts;
  }

  private static int alphabetSize(Map<Word, Real> terms) {
    return terms.keySet().stream().mapToInt(Word::alphabetSize).max().orElse(0);
  }
}
