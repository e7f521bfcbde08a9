package org.fliess.algebra;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.fliess.InputException;
import org.fliess.Limit;
import org.jspecify.annotations.Nullable;

/**
 * A sequence of letters, each given by its number: {@code Word.of(0, 0, 1)} is x0 x0 x1. The first
 * letter is the outermost integral. The natural order is shortlex: by length, then letter by
 * letter. Immutable.
 */
public final class Word implements Comparable<Word> {
  /** The word with no letters, written {@code 1}. */
  public static final Word EMPTY = new Word(new byte[0]);

  /** Dictionary order, in which a word comes before its extensions. */
  public static final Comparator<Word> LEXICOGRAPHIC =
      (a, b) -> Arrays.compare(a.letters, b.letters);

  private final byte[] letters;
  private final int hash;

  /** Takes the array over. */
  Word(byte[] letters) {
    checkLength(letters.length);
    this.letters = letters;
    int mixed = 1;
    for (byte letter : letters) {
      mixed = mixed * 0x9E3779B1 + letter;
    }
    this.hash = mixed;
  }

  /** The word with these letters. */
  public static Word of(int... letters) {
    byte[] bytes = new byte[letters.length];
    for (int i = 0; i < letters.length; i++) {
      if (letters[i] < 0 || letters[i] >= Limit.LETTERS.maximum()) {
        Limit.LETTERS.check(letters[i] + 1.0, "x" + letters[i], "Number the inputs from 1.");
        throw new InputException("there is no letter x" + letters[i] + ". They start at x0.");
      }
      bytes[i] = (byte) letters[i];
    }
    return new Word(bytes);
  }

  /** Reads {@code x0 x0 x1}, {@code x0^2 x1}, or {@code 1} for the empty word. */
  public static Word parse(String text) {
    Series series = Series.parse(text);
    Map<Word, Real> terms = series.terms(0);
    if (series.outputs() != 1 || terms.size() != 1 || !terms.containsValue(Real.ONE)) {
      throw new InputException("'" + text + "' is not one word. Write a word as in x0^2 x1.");
    }
    return terms.keySet().iterator().next();
  }

  /** X^length, all the words of one length, in order. The list makes each word when asked. */
  public static List<Word> all(int letters, int length) {
    checkAlphabet(letters);
    checkLength(length);
    double count = Math.pow(letters, length);
    if (count > (double) Limit.TERMS.maximum()) {
      int fits = (int) (Math.log((double) Limit.TERMS.maximum()) / Math.log(letters));
      Limit.TERMS.check(
          count,
          "listing the words of length " + length + " in " + letters + " letters",
          "Use length " + fits + " or less.");
    }
    return new AbstractList<>() {
      @Override
      public int size() {
        return (int) count;
      }

      @Override
      public Word get(int index) {
        int rest = Objects.checkIndex(index, size());
        byte[] word = new byte[length];
        for (int i = length - 1; i >= 0; i--, rest /= letters) {
          word[i] = (byte) (rest % letters);
        }
        return new Word(word);
      }
    };
  }

  /** The number of letters. */
  public int length() {
    return letters.length;
  }

  /** The number of the letter at a position, counted from 0. */
  public int letter(int position) {
    return letters[position];
  }

  /** The letters from position {@code from} up to, but without, position {@code to}. */
  public Word subword(int from, int to) {
    Objects.checkFromToIndex(from, to, letters.length);
    return new Word(Arrays.copyOfRange(letters, from, to));
  }

  /** This word followed by another. */
  public Word concatenate(Word other) {
    byte[] joined = Arrays.copyOf(letters, letters.length + other.letters.length);
    System.arraycopy(other.letters, 0, joined, letters.length, other.letters.length);
    return new Word(joined);
  }

  /** The word read backwards, which is how signature libraries name the same integral. */
  public Word reverse() {
    byte[] reversed = new byte[letters.length];
    for (int i = 0; i < letters.length; i++) {
      reversed[i] = letters[letters.length - 1 - i];
    }
    return new Word(reversed);
  }

  /** The size of the smallest alphabet x0 … xm that holds this word; 0 for the empty word. */
  public int alphabetSize() {
    int size = 0;
    for (byte letter : letters) {
      size = Math.max(size, letter + 1);
    }
    return size;
  }

  @Override
  public int compareTo(Word other) {
    return letters.length != other.letters.length
        ? letters.length - other.letters.length
        : Arrays.compare(letters, other.letters);
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Word other
        && hash == other.hash
        && Arrays.equals(letters, other.letters);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  /** The word spelt out: {@code x0 x0 x1}, or {@code 1} if it is empty. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" ").setEmptyValue("1");
    for (byte letter : letters) {
      text.add("x" + letter);
    }
    return text.toString();
  }

  static void checkLength(int length) {
    if (length < 0) {
      throw new InputException("a depth or length cannot be " + length + ". Use 0 or more.");
    }
    Limit.DEPTH.check(length, "this depth", "Use a lower one.");
  }

  static void checkAlphabet(int letters) {
    if (letters < 1) {
      throw new InputException("an alphabet cannot have " + letters + " letters. Use 1 or more.");
    }
    Limit.LETTERS.check(letters, "this alphabet", "Use fewer inputs.");
  }
}
