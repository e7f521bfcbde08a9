package org.fliess.lyndon;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.SeriesRule;
import org.fliess.algebra.Word;
import org.fliess.algebra.internal.Derived;
import org.fliess.algebra.internal.SeriesParser;
import org.fliess.algebra.internal.SeriesPrinter;
import org.fliess.lyndon.internal.BasisChange;
import org.fliess.lyndon.internal.Duval;
import org.fliess.lyndon.internal.Monomials;
import org.jspecify.annotations.Nullable;

/**
 * A series in the Lyndon basis: for each output, a polynomial in the commuting variables l0, l1, …,
 * where l_i stands for the iterated integral of the i-th {@link LyndonWord}. Immutable and sparse.
 *
 * <p>A monomial is keyed by the word whose {@linkplain LyndonWord#factorize factorization} it is:
 * l1 l2 l0 by x1 x0 x1 x0. Its degree is that word's length.
 */
public final class LyndonSeries {
  static {
    Monomials.AS_WORDS.define(series -> series.monomials, LyndonSeries::new);
  }

  /** The terms, with each monomial written as its word; also the depth and the names. */
  private final Series monomials;

  private LyndonSeries(Series monomials) {
    this.monomials = monomials;
  }

  /**
   * L(c): the same input–output map in the Lyndon basis. Exact coefficients stay exact. Inexact
   * ones go through exact arithmetic and are rounded at the end, and make inexact the terms that
   * have the same letters. Only letter counts that occur in the series cost anything.
   *
   * @throws org.fliess.InputException if the work would pass {@link
   *     org.fliess.Limit#MATRIX_ENTRIES}
   */
  public static LyndonSeries of(Series series) {
    return new LyndonSeries(Derived.rewritten(BasisChange.toMonomials(series), series));
  }

  /** The polynomial with one output and these terms, each monomial keyed by its word. */
  public static LyndonSeries of(int letters, Map<Word, Real> terms) {
    return new LyndonSeries(Series.of(letters, terms));
  }

  /**
   * The start of a series whose rule gives the coefficients of monomials, each named by its word: Σ
   * M^k l1^k has the coefficient M^k at x1^k.
   */
  public static LyndonSeries ofRule(SeriesRule rule, int depth) {
    return new LyndonSeries(rule.truncate(depth));
  }

  /** Reads {@code l1 l2 - 2 l4} over two letters; otherwise as {@link Series#parse(String)}. */
  public static LyndonSeries parse(String text) {
    return parse(text, 2);
  }

  /** As {@link #parse(String)}, over a given number of letters, on which the numbering depends. */
  public static LyndonSeries parse(String text, int letters) {
    SeriesParser.Parsed parsed = SeriesParser.parse(text, 'l');
    Map<Long, Word> words = new HashMap<>();
    List<Map<Word, Real>> outputs = new ArrayList<>();
    for (List<SeriesParser.Term> output : parsed.outputs()) {
      Map<Word, Real> terms = new HashMap<>();
      for (SeriesParser.Term term : output) {
        Word word =
            Duval.join(
                term.factors().stream()
                    .map(
                        i ->
                            words.computeIfAbsent(
                                i, key -> LyndonWord.ofIndex(letters, key).word())));
        terms.merge(word, term.coefficient(), Real::add);
      }
      outputs.add(terms);
    }
    Series whole = Series.of(letters, outputs);
    return new LyndonSeries(
        parsed.depth().isPresent() ? whole.withDepth(parsed.depth().getAsInt()) : whole);
  }

  /**
   * The monomial of a word, spelt out: {@code l1 l2 l0}, or {@code 1} for the empty word.
   *
   * @throws ArithmeticException if a factor is too long to have an {@link LyndonWord#index}
   */
  public static String monomial(Word word, int letters) {
    StringJoiner text = new StringJoiner(" ").setEmptyValue("1");
    LyndonWord.factorize(word).forEach(factor -> text.add("l" + factor.index(letters)));
    return text.toString();
  }

  /** As {@link Series#startTime}. */
  public OptionalDouble startTime() {
    return monomials.startTime();
  }

  /** As {@link Series#zeroHold}. */
  public boolean zeroHold() {
    return monomials.zeroHold();
  }

  /** The inverse of L: each monomial becomes the shuffle product of its factors. */
  public Series toSeries() {
    return Derived.rewritten(BasisChange.toWords(monomials), monomials);
  }

  /** The size of the alphabet: x0 and one letter for each input. */
  public int letters() {
    return monomials.letters();
  }

  /** The number of outputs. */
  public int outputs() {
    return monomials.outputs();
  }

  /** The names of the inputs. */
  public List<String> inputNames() {
    return monomials.inputNames();
  }

  /** The names of the outputs. */
  public List<String> outputNames() {
    return monomials.outputNames();
  }

  /** The greatest degree to which the series is known; empty for a whole polynomial. */
  public OptionalInt depth() {
    return monomials.depth();
  }

  /** The highest degree of a monomial with a nonzero coefficient; 0 if there is none. */
  public int degree() {
    return monomials.degree();
  }

  /** The nonzero terms of one output, counted from 0, in shortlex order of their words. */
  public SortedMap<Word, Real> terms(int output) {
    return monomials.terms(output);
  }

  /** The coefficient of a word's monomial in one output. One beyond the depth is refused. */
  public Real coefficient(int output, Word word) {
    return monomials.coefficient(output, word);
  }

  /** One output as a series of its own. */
  public LyndonSeries output(int output) {
    return new LyndonSeries(monomials.output(output));
  }

  /** Whether every coefficient is an exact fraction. */
  public boolean isExact() {
    return monomials.isExact();
  }

  /** The sum. As all arithmetic, it treats depths, alphabets and names as {@link Series} does. */
  public LyndonSeries add(LyndonSeries other) {
    return new LyndonSeries(monomials.add(other.monomials));
  }

  /** The difference. */
  public LyndonSeries subtract(LyndonSeries other) {
    return add(other.negate());
  }

  /** Minus this. */
  public LyndonSeries negate() {
    return new LyndonSeries(monomials.negate());
  }

  /** Every coefficient times a number. */
  public LyndonSeries scale(Real factor) {
    return new LyndonSeries(monomials.scale(factor));
  }

  /** The shuffle product, which in this basis is the ordinary product of polynomials. */
  public LyndonSeries shuffle(LyndonSeries other) {
    // Concatenation meets the same pairs of terms, so it has the same size, depth and names.
    Series shape = monomials.concatenate(other.monomials).scale(Real.ZERO);
    int known = shape.depth().orElse(Integer.MAX_VALUE);
    List<Map<Word, Real>> outputs = new ArrayList<>();
    for (int i = 0; i < outputs(); i++) {
      Map<Word, Real> product = new HashMap<>();
      for (Map.Entry<Word, Real> a : terms(i).entrySet()) {
        for (Map.Entry<Word, Real> b : other.terms(i).entrySet()) {
          if (a.getKey().length() + b.getKey().length() > known) {
            break;
          }
          product.merge(
              times(a.getKey(), b.getKey()), a.getValue().multiply(b.getValue()), Real::add);
        }
      }
      outputs.add(product);
    }
    return new LyndonSeries(shape.add(Series.of(shape.letters(), outputs)));
  }

  private static Word times(Word a, Word b) {
    return Duval.join(
        Stream.of(a, b).flatMap(word -> LyndonWord.factorize(word).stream()).map(LyndonWord::word));
  }

  /** The terms up to a degree, as {@link Series#truncate}. */
  public LyndonSeries truncate(int degree) {
    return new LyndonSeries(monomials.truncate(degree));
  }

  /**
   * The terms up to a degree, marked as the start of a longer series, as {@link Series#withDepth}.
   */
  public LyndonSeries withDepth(int degree) {
    return new LyndonSeries(monomials.withDepth(degree));
  }

  /** The series in LaTeX, without dollar signs; several outputs make a column. */
  public String toLatex() {
    return SeriesPrinter.latex(allTerms(), indices(), 'l', depth());
  }

  /**
   * The text that {@link #parse(String, int)} reads back to an equal series.
   *
   * @throws ArithmeticException if a factor is too long to have an {@link LyndonWord#index}
   */
  @Override
  public String toString() {
    return SeriesPrinter.text(allTerms(), indices(), 'l', depth());
  }

  /** Equal alphabets, depths and terms. Names do not count. */
  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof LyndonSeries other && monomials.equals(other.monomials);
  }

  @Override
  public int hashCode() {
    return monomials.hashCode();
  }

  private List<SortedMap<Word, Real>> allTerms() {
    List<SortedMap<Word, Real>> all = new ArrayList<>();
    for (int output = 0; output < outputs(); output++) {
      all.add(terms(output));
    }
    return all;
  }

  private Function<Word, List<Long>> indices() {
    Map<LyndonWord, Long> known = new HashMap<>();
    return word ->
        LyndonWord.factorize(word).stream()
            .map(factor -> known.computeIfAbsent(factor, key -> key.index(letters())))
            .toList();
  }
}
