package org.fliess.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.control.internal.invert.DrivenSeries;
import org.fliess.control.internal.invert.GaussJordan;
import org.fliess.internal.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * How often each output must be differentiated before an input appears in it, or why there is no
 * such number. Immutable.
 *
 * <p>Output i has the degree r<sub>i</sub> if each of its words with an input letter starts with
 * x0^(r<sub>i</sub>-1), and the decoupling matrix of the (c<sub>i</sub>, x0^(r<sub>i</sub>-1) xj)
 * has full rank and no row of zeros. In a series known only to some depth, a longer word could
 * still break the first condition, unless the degree is 1.
 */
public final class RelativeDegree {
  /** What rounding can leave of a zero, beside the numbers that cancelled. */
  static final double ROUNDING = 1e-9;

  /** What a good fit to data can leave of a zero. */
  static final double FIT = 1e-2;

  private final Series series;
  private final double threshold;
  private final boolean shortWordsOnly;
  private final List<Integer> degrees = new ArrayList<>();
  private final List<List<Real>> matrix = new ArrayList<>();
  private final @Nullable String obstacle;
  private boolean undecided;

  private RelativeDegree(Series series, double threshold, boolean shortWordsOnly) {
    this.series = series;
    this.shortWordsOnly = shortWordsOnly;
    this.threshold = threshold;
    this.obstacle = examine();
  }

  /** As {@link #of(Series, double)} with the threshold 1e-9, which allows for rounding only. */
  public static RelativeDegree of(Series series) {
    return of(series, ROUNDING);
  }

  /**
   * The relative degree of a series whose floating-point coefficients may hold noise, as after a
   * fit to data. Exact coefficients are always taken as they are.
   *
   * @param threshold a floating-point coefficient counts as zero up to this fraction of the largest
   *     that its output has among the words with an input letter that are no longer. So do all such
   *     coefficients below a length at which they jump by 1/threshold beyond their usual growth.
   */
  public static RelativeDegree of(Series series, double threshold) {
    if (!(threshold >= 0 && threshold < 1)) {
      throw new InputException(
          "the threshold cannot be %s. Use a fraction from 0 to below 1, such as 0.001."
              .formatted(threshold));
    }
    return new RelativeDegree(series, threshold, false);
  }

  /**
   * The degree that a fitted series shows in its shortest words. A fit leaves far more noise in the
   * long ones, so a floating-point word that is longer than the degree is not held against it.
   */
  static RelativeDegree ofFit(Series series, double threshold) {
    RelativeDegree strict = of(series, threshold);
    return strict.exists() ? strict : new RelativeDegree(series, threshold, true);
  }

  /** Whether the known terms show a relative degree. If not, {@link #toString} says why. */
  public boolean exists() {
    return obstacle == null;
  }

  /**
   * Whether the finding, a degree or none, is certain: the coefficients are exact, and no word that
   * is unknown could change it.
   */
  public boolean isProved() {
    return series.isExact() && (exists() ? isFinal() : !undecided);
  }

  /** The degree of each output; empty if there is no relative degree. */
  public List<Integer> degrees() {
    return exists() ? List.copyOf(degrees) : List.of();
  }

  /**
   * The factor of each input (column) in the first derivative of each output (row) that has one, at
   * the start; empty if there is no relative degree.
   */
  public List<List<Real>> decouplingMatrix() {
    return exists() ? List.copyOf(matrix) : List.of();
  }

  /** The finding for people: the degree or the reason for none, and what it rests on. */
  @Override
  public String toString() {
    if (series.isExact()) {
      return finding();
    }
    return "%s Floating-point coefficients up to %s of their neighbours count as zero.%s"
        .formatted(finding(), brief(threshold), doubt());
  }

  /** Whether only a greater depth can tell. */
  boolean isUndecided() {
    return undecided;
  }

  /** A sentence, after a space, if the noise of a fit could have changed the finding. */
  String doubt() {
    if (!mayBeFitted(series) || threshold >= FIT) {
      return "";
    }
    RelativeDegree coarse = ofFit(series, FIT);
    return coarse.degrees().equals(degrees())
        ? ""
        : " With the threshold %s, which suits a series fitted to data, %s."
            .formatted(
                FIT,
                coarse.exists()
                    ? "the relative degree is " + coarse.numbers()
                    : "there is none: " + coarse.obstacle);
  }

  /**
   * Whether the degree takes a word of an output as zero: it is no longer than the degree, and has
   * an input letter too early.
   */
  boolean neglects(int output, Word word) {
    int degree = degrees.get(output);
    return word.length() <= degree
        && hasInput(word.subword(0, Math.min(word.length(), degree - 1)));
  }

  /** A fit records its error, and gives each output a floating-point factor for some input. */
  static boolean mayBeFitted(Series series) {
    Predicate<Map.Entry<Word, Real>> fitted =
        term ->
            term.getKey().length() == 1 && hasInput(term.getKey()) && !term.getValue().isExact();
    return series.fitErrors().length > 0
        || IntStream.range(0, series.outputs())
            .allMatch(i -> series.terms(i).entrySet().stream().anyMatch(fitted));
  }

  /** Whether a word has a letter other than x0. */
  static boolean hasInput(Word word) {
    return word.alphabetSize() > 1;
  }

  /** A number for a sentence: a short fraction as it is, and otherwise six digits. */
  static String brief(Real number) {
    String text = number.toString();
    return number.isExact() && text.length() <= 16 ? text : brief(number.doubleValue());
  }

  static String brief(double number) {
    return new Decimals(6, -6, 8, "e%+d").format(number);
  }

  private String finding() {
    if (obstacle != null) {
      return (undecided ? "No relative degree shows: " : "There is no relative degree: ")
          + obstacle
          + ".";
    }
    int seen = shortWordsOnly ? Collections.max(degrees) : series.depth().orElse(0);
    return "The %srelative degree is %s%s%s."
        .formatted(
            degrees.size() > 1 ? "vector " : "",
            numbers(),
            degrees.size() > 1 ? " for " + String.join(", ", series.outputNames()) : "",
            isFinal() ? "" : ", as far as the words to depth " + seen + " show");
  }

  private boolean isFinal() {
    return (series.depth().isEmpty() && !shortWordsOnly) || degrees.stream().allMatch(r -> r == 1);
  }

  /** The degrees, as "2" or "(1, 2)". */
  String numbers() {
    String list = String.join(", ", degrees.stream().map(String::valueOf).toList());
    return degrees.size() == 1 ? list : "(" + list + ")";
  }

  /** Fills in the degrees and the matrix, and gives what stands in the way, if anything. */
  private @Nullable String examine() {
    if (series.inputs() == 0) {
      return "the system has no input";
    }
    String unreached = null;
    for (int i = 0; i < series.outputs(); i++) {
      String name = series.outputNames().get(i);
      double[] noise = noiseByLength(series.terms(i));
      Word witness = null;
      Real[] row = DrivenSeries.zeros(series.inputs());
      // In shortlex order the words x0^k xj come before all others that start with just k x0s.
      for (Map.Entry<Word, Real> term : series.terms(i).entrySet()) {
        Word word = term.getKey();
        Real value = term.getValue();
        if (!hasInput(word)
            || (!value.isExact() && Math.abs(value.doubleValue()) <= noise[word.length()])) {
          continue;
        }
        if (shortWordsOnly
            && !value.isExact()
            && witness != null
            && word.length() > witness.length()) {
          continue;
        }
        if (witness == null || leadingZeros(word) < leadingZeros(witness)) {
          witness = word;
        }
        if (word.length() == witness.length() && leadingZeros(word) == word.length() - 1) {
          row[word.letter(word.length() - 1) - 1] = value;
        }
      }
      if (witness == null) {
        unreached = unreached == null ? name : unreached;
      } else if (witness.length() > leadingZeros(witness) + 1) {
        return ("an input enters derivative %s of %s, since the word %s has the coefficient %s, but"
                + " its factor there is 0 at the start")
            .formatted(
                leadingZeros(witness) + 1, name, witness, brief(series.coefficient(i, witness)));
      } else {
        degrees.add(witness.length());
        matrix.add(List.of(row));
      }
    }
    if (unreached != null) {
      undecided = series.depth().isPresent();
      return undecided
          ? "no input reaches %s in the words to depth %s, so its degree, if it has one, is greater"
              .formatted(unreached, series.depth().getAsInt())
          : unreached + " does not depend on any input";
    }
    int rank = new GaussJordan(matrix, threshold).rank();
    int full = Math.min(series.inputs(), series.outputs());
    return rank == full
        ? null
        : ("the inputs first enter the derivatives %s of %s, but cannot move them independently at"
                + " the start: the decoupling matrix has rank %s, not %s")
            .formatted(numbers(), String.join(", ", series.outputNames()), rank, full);
  }

  /** For each word length, the size up to which a floating-point coefficient counts as zero. */
  private double[] noiseByLength(Map<Word, Real> terms) {
    int degree = series.degree();
    double[] largest = new double[degree + 1];
    terms.forEach(
        (word, value) -> {
          if (hasInput(word)) {
            int k = word.length();
            largest[k] = Math.max(largest[k], Math.abs(value.doubleValue()));
          }
        });
    for (int k = 1; k <= degree; k++) {
      largest[k] = Math.max(largest[k], largest[k - 1]);
    }
    double[] noise = Arrays.stream(largest).map(size -> threshold * size).toArray();
    boolean jumped = false;
    for (int k = 2; k <= degree; k++) {
      // A fast system grows by a large factor at every length; noise ends in a single jump.
      double growth =
          k < degree
              ? largest[k + 1] / largest[k]
              : largest[k - 2] > 0 ? largest[k - 1] / largest[k - 2] : 1;
      if (largest[k - 1] > 0 && largest[k - 1] * growth <= noise[k]) {
        Arrays.fill(noise, 0, k, largest[k - 1]);
        jumped = true;
      } else if (jumped) {
        break;
      }
    }
    return noise;
  }

  private static int leadingZeros(Word word) {
    int count = 0;
    while (word.letter(count) == 0) {
      count++;
    }
    return count;
  }
}
