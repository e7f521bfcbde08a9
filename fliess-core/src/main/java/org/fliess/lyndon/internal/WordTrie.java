package org.fliess.lyndon.internal;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Map;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;

/**
 * An integer polynomial whose words have one length, as a trie in a flat array. It is sparse and
 * ordered, and a shuffle is added to it without a word being built or hashed.
 */
final class WordTrie {
  /** Shuffles of words of up to this total length have coefficients below C(66, 33) < 2^63. */
  private static final int SAFE_LENGTH = 66;

  /** Receives a term. The array is reused. */
  interface Visitor {
    void visit(int[] word, BigInteger value);
  }

  private final int letters;
  private final int length;

  // A node is the offset of its slots, one a letter; the root is 0. A slot holds a child, or on the
  // last level an index into values; 0 means none.
  private int[] slots;
  private int used;
  private BigInteger[] values = new BigInteger[4];
  private int leaves;

  // The shuffle being added. ways[p][i] counts the ways to spell the current prefix, of length p,
  // with i letters of the left word and the rest from the right.
  private long[][] ways = new long[0][];
  private int[] left = new int[0];
  private int[] right = new int[0];
  private BigInteger factor = BigInteger.ZERO;
  private long stepsLeft;

  WordTrie(int letters, int length) {
    this.letters = letters;
    this.length = length;
    slots = new int[letters * (length + 1)];
    used = letters;
  }

  int length() {
    return length;
  }

  /** Adds a term; its word is the end of the array. */
  void add(int[] word, BigInteger value) {
    int node = 0;
    for (int i = word.length - length; i < word.length - 1; i++) {
      node = child(node + word[i]);
    }
    addAt(length == 0 ? -1 : node + word[word.length - 1], value);
  }

  /**
   * Visits the nonzero terms from the last word to the first. The visitor may add terms; those on
   * earlier words are visited in their turn.
   */
  void descend(Visitor visitor) {
    if (length > 0) {
      descend(0, 0, new int[length], visitor);
    } else if (leaves > 0 && values[1].signum() != 0) {
      visitor.visit(new int[0], values[1]);
    }
  }

  /**
   * Adds {@code value} times a ш b. Interleavings that spell the same prefix are counted together,
   * so the cost goes with the words in the result.
   *
   * @return what is left of {@code steps}; if that is negative the sum was left unfinished
   */
  long addShuffle(int[] a, int[] b, BigInteger value, long steps) {
    if (length > SAFE_LENGTH && mayOverflow(a.length, b.length)) {
      Map<Word, Real> product = single(a).shuffle(single(b)).terms(0);
      product.forEach((word, n) -> add(Duval.letters(word), value.multiply(n.numerator())));
      return steps - (long) product.size() * length * length;
    }
    if (ways.length == 0) {
      ways = new long[length + 1][length + 2];
      ways[0][0] = 1;
    }
    left = a;
    right = b;
    factor = value;
    stepsLeft = steps;
    extend(0, 0, 0, 0);
    return stepsLeft;
  }

  /** Goes on from a prefix for which {@code ways[depth]} is zero outside {@code low..high}. */
  private void extend(int node, int depth, int low, int high) {
    long[] now = ways[depth];
    long[] next = ways[depth + 1];
    stepsLeft -= letters;
    for (int letter = 0; letter < letters && stepsLeft >= 0; letter++) {
      int first = -1;
      int last = -1;
      long fromLeft = 0;
      for (int i = low; i <= high + 1; i++) {
        long count = i <= high ? now[i] : 0;
        boolean fromRight = count != 0 && depth - i < right.length && right[depth - i] == letter;
        next[i] = fromRight ? fromLeft + count : fromLeft;
        fromLeft = i < left.length && left[i] == letter ? count : 0;
        if (next[i] != 0) {
          first = first < 0 ? i : first;
          last = i;
        }
      }
      if (first >= 0 && depth + 1 < length) {
        extend(child(node + letter), depth + 1, first, last);
      } else if (first >= 0) {
        long count = next[first];
        addAt(node + letter, count == 1 ? factor : factor.multiply(BigInteger.valueOf(count)));
      }
    }
  }

  private void descend(int node, int depth, int[] word, Visitor visitor) {
    for (int letter = letters - 1; letter >= 0; letter--) {
      int target = slots[node + letter];
      word[depth] = letter;
      if (target != 0 && depth + 1 < length) {
        descend(target, depth + 1, word, visitor);
      } else if (target != 0 && values[target].signum() != 0) {
        visitor.visit(word, values[target]);
      }
    }
  }

  private int child(int slot) {
    if (slots[slot] == 0) {
      if (used + letters > slots.length) {
        slots = Arrays.copyOf(slots, 2 * slots.length);
      }
      slots[slot] = used;
      used += letters;
    }
    return slots[slot];
  }

  /** The slot -1 stands for the empty word. */
  private void addAt(int slot, BigInteger value) {
    int leaf = slot < 0 ? leaves : slots[slot];
    if (leaf != 0) {
      values[leaf] = values[leaf].add(value);
      return;
    }
    if (++leaves == values.length) {
      values = Arrays.copyOf(values, 2 * leaves);
    }
    values[leaves] = value;
    if (slot >= 0) {
      slots[slot] = leaves;
    }
  }

  private Series single(int[] word) {
    return Series.of(letters, Map.of(Word.of(word), Real.ONE));
  }

  private static boolean mayOverflow(int a, int b) {
    double interleavings = 1;
    for (int i = 1; i <= a; i++) {
      interleavings *= (double) (b + i) / i;
    }
    return interleavings > 0x1p62;
  }
}
