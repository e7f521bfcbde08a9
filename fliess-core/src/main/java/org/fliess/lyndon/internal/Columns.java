package org.fliess.lyndon.internal;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.algebra.Word;

/**
 * The columns of T_k or of its inverse, for every k up to a degree, as triangular blocks of longs.
 *
 * <p>They are integers because each monomial is divided by the factorials of its exponents, its
 * {@code weight}. For a word w with first factor l, m times a factor, and rest v, l ш v = m w +
 * earlier words. Applying L gives the column of w from that of v and from earlier ones; and the
 * column of the inverse is l ш (that of v) / m.
 */
public final class Columns {
  /** The words with one set of letter counts, in order, and what is known of each. */
  private static final class Part {
    final List<Word> words = new ArrayList<>();
    final List<Real> weights = new ArrayList<>();
    final List<long[]> columns = new ArrayList<>();
  }

  private record Place(Part part, int index) {
    long[] column() {
      return part.columns.get(index);
    }
  }

  /** The words of l ш v, as places in their part, with their coefficients. */
  private record Shuffle(List<Integer> indices, List<Long> counts) {}

  private final int letters;
  private final boolean inverse;
  private final Map<Word, Place> places = new HashMap<>();
  private final List<Part> top = new ArrayList<>();

  /** Builds the columns; refuses first if they would not fit. */
  public Columns(int letters, int degree, boolean inverse) {
    this.letters = letters;
    this.inverse = inverse;
    checkSize(letters, degree);
    for (int length = 0; length <= degree; length++) {
      Map<Word, Part> parts = new HashMap<>();
      for (Word word : Word.all(letters, length)) {
        int[] sorted = Duval.letters(word);
        Arrays.sort(sorted);
        Part part = parts.computeIfAbsent(Word.of(sorted), key -> new Part());
        places.put(word, new Place(part, part.words.size()));
        part.words.add(word);
      }
      parts.values().forEach(this::fill);
      top.clear();
      top.addAll(parts.values());
    }
  }

  /** Refuses a degree whose blocks, with those below it, would not fit. */
  public static void checkSize(int letters, int degree) {
    // squares[k] is the sum of the squared sizes of the blocks of degree k; a further letter that
    // occurs i times multiplies a block by C(k, i).
    double[] squares = new double[degree + 1];
    squares[0] = 1;
    for (int letter = 0; letter < letters; letter++) {
      for (int k = degree; k > 0; k--) {
        double binomial = 1;
        for (int i = 1; i <= k; i++) {
          binomial *= (k - i + 1.0) / i;
          squares[k] += binomial * binomial * squares[k - i];
        }
      }
    }
    double words = 0;
    double entries = 0;
    for (int k = 0; k <= degree; k++) {
      words += Math.pow(letters, k);
      entries += squares[k];
      String what = "the matrix of degree " + k + " in " + letters + " letters";
      String remedy = "Use degree " + (k - 1) + " or less.";
      Limit.TERMS.check(words, what, remedy);
      Limit.VALUES.check(entries, what, remedy);
    }
  }

  /** Sends out the nonzero entries of a column, each with the word of its row. */
  public void column(Word word, BiConsumer<Word, Real> out) {
    Place place = place(word);
    for (int row = 0; row <= place.index; row++) {
      if (place.column()[row] != 0) {
        out.accept(place.part.words.get(row), entry(place.part, row, place.index));
      }
    }
  }

  /** Sends out the nonzero entries of a row, each with the word of its column. */
  public void row(Word word, BiConsumer<Word, Real> out) {
    Place place = place(word);
    Part part = place.part;
    for (int column = place.index; column < part.words.size(); column++) {
      if (part.columns.get(column)[place.index] != 0) {
        out.accept(part.words.get(column), entry(part, place.index, column));
      }
    }
  }

  /** At the top degree, the greatest size of a row's sum, of its entries or of their sizes. */
  public Real greatestRowSum(boolean absolute) {
    Real greatest = Real.ZERO;
    for (Part part : top) {
      Real[] sums = new Real[part.words.size()];
      Arrays.fill(sums, Real.ZERO);
      for (int column = 0; column < sums.length; column++) {
        long[] entries = part.columns.get(column);
        for (int row = 0; row <= column; row++) {
          if (entries[row] != 0) {
            Real entry = inverse ? entry(part, row, column) : Real.of(entries[row]);
            sums[row] = sums[row].add(absolute ? entry.abs() : entry);
          }
        }
      }
      for (int row = 0; row < sums.length; row++) {
        Real sum = inverse ? sums[row] : sums[row].abs().divide(part.weights.get(row));
        greatest = sum.compareTo(greatest) > 0 ? sum : greatest;
      }
    }
    return greatest;
  }

  private Real entry(Part part, int row, int column) {
    Real integer = Real.of(part.columns.get(column)[row]);
    return inverse
        ? integer.multiply(part.weights.get(column))
        : integer.divide(part.weights.get(row));
  }

  private void fill(Part part) {
    List<Shuffle> shuffles = new ArrayList<>();
    int[] repeats = new int[part.words.size()];
    for (int index = 0; index < repeats.length; index++) {
      Word word = part.words.get(index);
      int[] spelt = Duval.letters(word);
      long[] column = new long[index + 1];
      part.columns.add(column);
      if (word.length() == 0) {
        column[0] = 1;
        part.weights.add(Real.ONE);
        continue;
      }
      int size = Duval.firstFactor(spelt, 0);
      Place rest = place(word.subword(size, word.length()));
      repeats[index] = Duval.repeats(spelt, size);
      part.weights.add(rest.part.weights.get(rest.index).multiply(Real.of(repeats[index])));
      shuffles.add(shuffle(spelt, size));
      // The words l v' for v' up to v are the neighbours that end with this one.
      int first = index - rest.index;
      long[] below = rest.column();
      for (int i = 0; i < below.length; i++) {
        if (inverse && below[i] != 0) {
          Shuffle shuffle = shuffles.get(first + i);
          for (int j = 0; j < shuffle.indices.size(); j++) {
            addProduct(column, shuffle.indices.get(j), shuffle.counts.get(j), below[i]);
          }
        } else if (!inverse) {
          addProduct(column, first + i, repeats[first + i], below[i]);
        }
      }
      if (!inverse) {
        subtractEarlier(column, part, shuffles.get(index));
      }
      for (int i = 0; i <= index && repeats[index] > 1; i++) {
        column[i] /= repeats[index];
      }
    }
  }

  private static void subtractEarlier(long[] column, Part part, Shuffle shuffle) {
    for (int j = 1; j < shuffle.indices.size(); j++) {
      long[] earlier = part.columns.get(shuffle.indices.get(j));
      long factor = -shuffle.counts.get(j);
      for (int i = 0; i < earlier.length; i++) {
        addProduct(column, i, factor, earlier[i]);
      }
    }
  }

  private static void addProduct(long[] column, int row, long a, long b) {
    column[row] = Math.addExact(column[row], Math.multiplyExact(a, b));
  }

  /** The shuffle of a word's first {@code size} letters with the rest, last word first. */
  private Shuffle shuffle(int[] word, int size) {
    WordTrie product = new WordTrie(letters, word.length);
    product.addShuffle(
        Arrays.copyOf(word, size),
        Arrays.copyOfRange(word, size, word.length),
        BigInteger.ONE,
        Long.MAX_VALUE);
    Shuffle shuffle = new Shuffle(new ArrayList<>(), new ArrayList<>());
    product.descend(
        (term, count) -> {
          shuffle.indices.add(place(Word.of(term)).index);
          shuffle.counts.add(count.longValueExact());
        });
    return shuffle;
  }

  private Place place(Word word) {
    return Objects.requireNonNull(places.get(word));
  }
}
