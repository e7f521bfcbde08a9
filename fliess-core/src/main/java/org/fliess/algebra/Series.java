package org.fliess.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.internal.Conditions;
import org.fliess.algebra.internal.SeriesFacades;
import org.fliess.algebra.internal.SeriesParser;
import org.fliess.algebra.internal.SeriesPrinter;
import org.jspecify.annotations.Nullable;

/**
 * A generating series: for each output, a coefficient for each word over x0 … xm. Immutable, and
 * sparse: only the nonzero terms are stored.
 *
 * <p>It is either a whole polynomial or known only to some {@link #depth}. Every operation gives
 * its result the depth to which that is right. An operation on two series works output by output,
 * in the larger of the two alphabets, and keeps the first one's names.
 */
public final class Series {
  static {
    SeriesFacades.CONDITIONS.define(
        c -> Map.entry(c, c.conditions), both -> both.getKey().with(both.getValue()));
  }

  /** The depth of a whole polynomial: beyond any word, and safe to add to itself. */
  private static final int WHOLE = 1 << 20;

  private final int letters;
  private final int depth;
  private final List<SortedMap<Word, Real>> terms;
  private final List<String> inputNames;
  private final List<String> outputNames;
  private final double[] fitErrors;
  private final Conditions<Map<Word, Real>> conditions;

  private Series(
      int letters,
      int depth,
      List<SortedMap<Word, Real>> terms,
      List<String> inputNames,
      List<String> outputNames) {
    this(letters, depth, terms, inputNames, outputNames, new double[0], Conditions.none());
  }

  private Series(
      int letters,
      int depth,
      List<SortedMap<Word, Real>> terms,
      List<String> inputNames,
      List<String> outputNames,
      double[] fitErrors,
      Conditions<Map<Word, Real>> conditions) {
    this.fitErrors = fitErrors;
    this.conditions = conditions;
    this.letters = letters;
    this.depth = depth;
    this.terms = terms;
    this.inputNames = inputNames;
    this.outputNames = outputNames;
  }

  /** The polynomial with one output and these terms. */
  public static Series of(int letters, Map<Word, Real> terms) {
    return of(letters, List.of(terms));
  }

  /** The polynomial with these terms for each output. Zero terms are dropped. */
  public static Series of(int letters, List<? extends Map<Word, Real>> outputs) {
    Word.checkAlphabet(letters);
    if (outputs.isEmpty()) {
      throw new InputException("a series needs at least one output.");
    }
    double size = outputs.stream().mapToDouble(Map::size).sum();
    Limit.TERMS.check(size, "this series", "Use a lower depth.");
    List<SortedMap<Word, Real>> terms = new ArrayList<>();
    for (Map<Word, Real> output : outputs) {
      SortedMap<Word, Real> sorted = new TreeMap<>();
      output.forEach(
          (word, coefficient) -> {
            if (word.alphabetSize() > letters) {
              throw new InputException(
                  "the word %s is outside the alphabet x0 to x%s. Use at least %s letters."
                      .formatted(word, letters - 1, word.alphabetSize()));
            }
            if (!coefficient.isZero()) {
              sorted.put(word, coefficient);
            }
          });
      terms.add(Collections.unmodifiableSortedMap(sorted));
    }
    return new Series(letters, WHOLE, terms, names("u", letters - 1), names("y", terms.size()));
  }

  /** char(X^length): the sum of all the words of one length. */
  public static Series characteristic(int letters, int length) {
    Map<Word, Real> terms = new HashMap<>();
    Word.all(letters, length).forEach(word -> terms.put(word, Real.ONE));
    return of(letters, terms);
  }

  /** The series whose outputs are those of the parts, in order, with default output names. */
  public static Series stack(List<Series> parts) {
    List<SortedMap<Word, Real>> outputs = new ArrayList<>();
    parts.forEach(part -> outputs.addAll(part.terms));
    Series all = of(parts.stream().mapToInt(Series::letters).max().orElse(1), outputs);
    Series widest = parts.stream().filter(p -> p.letters == all.letters).findFirst().orElseThrow();
    int known = parts.stream().mapToInt(part -> part.depth).min().orElseThrow();
    Conditions<Map<Word, Real>> joint =
        parts.stream().map(part -> part.conditions).reduce(Conditions.none(), Conditions::and);
    return all.withInputNames(widest.inputNames).cut(known).with(joint);
  }

  /**
   * Reads {@code 1 + x0 - 3/2 x0^2 x1}, with {@code ;} between outputs. A last term {@code O(k)}
   * says that words of length k and more are unknown. A factor may be a {@link #bracket}, as in
   * {@code [x0,[x0,x1]]}. The alphabet is x0 to the highest letter used, and at least x0, x1.
   */
  public static Series parse(String text) {
    return read(text, 0);
  }

  /** As {@link #parse(String)}, over a given number of letters. */
  public static Series parse(String text, int letters) {
    Word.checkAlphabet(letters);
    return read(text, letters);
  }

  private static Series read(String text, int letters) {
    SeriesParser.Parsed parsed = SeriesParser.parse(text, 'x');
    List<Map<Word, Real>> outputs = new ArrayList<>();
    int used = 2;
    for (List<SeriesParser.Term> output : parsed.outputs()) {
      Map<Word, Real> terms = new HashMap<>();
      for (SeriesParser.Term term : output) {
        Word word = Word.of(term.factors().stream().mapToInt(Math::toIntExact).toArray());
        used = Math.max(used, word.alphabetSize());
        terms.merge(word, term.coefficient(), Real::add);
      }
      outputs.add(terms);
    }
    return of(letters == 0 ? used : letters, outputs).cut(parsed.depth().orElse(WHOLE));
  }

  /** The size of the alphabet: x0 and one letter for each input. */
  public int letters() {
    return letters;
  }

  /** The number of inputs, one less than the letters. */
  public int inputs() {
    return letters - 1;
  }

  /** The number of outputs. */
  public int outputs() {
    return terms.size();
  }

  /** The names of the inputs: {@code u}, or {@code u1}, {@code u2}, … unless they were given. */
  public List<String> inputNames() {
    return inputNames;
  }

  /** The names of the outputs: {@code y}, or {@code y1}, {@code y2}, … unless they were given. */
  public List<String> outputNames() {
    return outputNames;
  }

  /** The greatest word length to which the series is known; empty for a whole polynomial. */
  public OptionalInt depth() {
    return depth == WHOLE ? OptionalInt.empty() : OptionalInt.of(depth);
  }

  /** The length of the longest word with a nonzero coefficient; 0 if there is none. */
  public int degree() {
    return terms.stream().mapToInt(t -> t.isEmpty() ? 0 : t.lastKey().length()).max().orElse(0);
  }

  /** Whether every coefficient is an exact fraction. */
  public boolean isExact() {
    return terms.stream().allMatch(output -> output.values().stream().allMatch(Real::isExact));
  }

  /** The nonzero terms of one output, counted from 0, in shortlex order. Unmodifiable. */
  public SortedMap<Word, Real> terms(int output) {
    if (output < 0 || output >= outputs()) {
      throw new InputException(
          "there is no output %s. This series has outputs 0 to %s."
              .formatted(output, outputs() - 1));
    }
    return terms.get(output);
  }

  /** (c, word) of a series with one output. */
  public Real coefficient(Word word) {
    if (outputs() != 1) {
      throw new InputException("this series has " + outputs() + " outputs. Say which is meant.");
    }
    return coefficient(0, word);
  }

  /** (c, word) of one output. A word beyond the {@link #depth} is refused, not taken as zero. */
  public Real coefficient(int output, Word word) {
    requireKnown(word.length());
    return terms(output).getOrDefault(word, Real.ZERO);
  }

  /** The words with a nonzero coefficient in any output, in shortlex order. */
  public SortedSet<Word> support() {
    SortedSet<Word> support = new TreeSet<>();
    terms.forEach(output -> support.addAll(output.keySet()));
    return Collections.unmodifiableSortedSet(support);
  }

  /** One output as a series of its own. */
  public Series output(int output) {
    return new Series(
        letters,
        depth,
        List.of(terms(output)),
        inputNames,
        List.of(outputNames.get(output)),
        fitErrors.length == 0 ? fitErrors : new double[] {fitErrors[output]},
        conditions);
  }

  /** The same series with other names for its inputs. */
  public Series withInputNames(List<String> names) {
    return new Series(
        letters,
        depth,
        terms,
        checked(names, inputs(), "input"),
        outputNames,
        fitErrors,
        conditions);
  }

  /** The same series with other names for its outputs. */
  public Series withOutputNames(List<String> names) {
    return new Series(
        letters,
        depth,
        terms,
        inputNames,
        checked(names, outputs(), "output"),
        fitErrors,
        conditions);
  }

  /** The same terms over another alphabet, which must hold them. Inputs get default names. */
  public Series withLetters(int count) {
    return count == letters
        ? this
        : of(count, terms)
            .withOutputNames(outputNames)
            .cut(depth)
            .withFitErrors(fitErrors)
            .with(conditions);
  }

  /**
   * For the series of a model that uses t, the one time from which it holds; otherwise empty. Its
   * plans refuse an input that starts at another. Whatever is made from the series keeps this, and
   * so does a saved one, but its text does not.
   */
  public OptionalDouble startTime() {
    return conditions.startTime();
  }

  /** The same terms with this {@link #startTime}. */
  public Series withStartTime(double time) {
    if (!Double.isFinite(time)) {
      throw new InputException("a series cannot start at t = " + time + ". Give a finite time.");
    }
    return with(new Conditions<>(OptionalDouble.of(time + 0.0), zeroHold(), conditions.switches()));
  }

  /**
   * Whether the series was fitted to inputs that were constant between their samples. Its plans
   * warn of samples with a linear hold. This is kept as the {@link #startTime} is.
   */
  public boolean zeroHold() {
    return conditions.zeroHold();
  }

  /** The same terms with this {@link #zeroHold}. */
  public Series withZeroHold(boolean zeroHold) {
    return with(new Conditions<>(startTime(), zeroHold, conditions.switches()));
  }

  private Series with(Conditions<Map<Word, Real>> others) {
    return new Series(letters, depth, terms, inputNames, outputNames, fitErrors, others);
  }

  /**
   * For a series fitted to data, the likely error of each output as a root mean square, without the
   * noise of the measurements; otherwise empty. Error estimates include it. Renaming and truncating
   * keep it, and arithmetic does not.
   */
  public double[] fitErrors() {
    return fitErrors.clone();
  }

  /** The same series with these {@link #fitErrors}: one for each output, or none. */
  public Series withFitErrors(double... errors) {
    if ((errors.length != 0 && errors.length != outputs())
        || !Arrays.stream(errors).allMatch(error -> error >= 0 && Double.isFinite(error))) {
      throw new InputException(
          "give a finite error of the fit, 0 or more, for each of %s output(s)."
              .formatted(outputs()));
    }
    return new Series(letters, depth, terms, inputNames, outputNames, errors.clone(), conditions);
  }

  /**
   * The terms up to a length. A polynomial that loses nothing stays whole; any other result is
   * known to that depth only. A depth beyond the known one is refused.
   */
  public Series truncate(int length) {
    Word.checkLength(length);
    requireKnown(length);
    return depth == WHOLE && degree() <= length ? this : cut(length);
  }

  /** The terms up to a length, marked as the start of a longer series even if none is dropped. */
  public Series withDepth(int length) {
    Word.checkLength(length);
    requireKnown(length);
    return cut(length);
  }

  /** The known terms, taken as a whole polynomial. */
  public Series polynomial() {
    return new Series(letters, WHOLE, terms, inputNames, outputNames).with(conditions);
  }

  /** The sum: the parallel connection. */
  public Series add(Series other) {
    return join(
        other,
        Math.min(depth, other.depth),
        i -> {
          Map<Word, Real> sum = new HashMap<>(terms.get(i));
          other.terms.get(i).forEach((word, value) -> sum.merge(word, value, Real::add));
          return sum;
        });
  }

  /** The difference. */
  public Series subtract(Series other) {
    return add(other.negate());
  }

  /** Minus this. */
  public Series negate() {
    return scale(Real.ONE.negate());
  }

  /** Every coefficient times a number. */
  public Series scale(Real factor) {
    return map(
        depth,
        output -> {
          Map<Word, Real> scaled = new HashMap<>(output);
          scaled.replaceAll((word, value) -> value.multiply(factor));
          return scaled;
        });
  }

  /** The concatenation (Cauchy) product. */
  public Series concatenate(Series other) {
    int known = productDepth(other);
    return join(other, known, i -> Products.concatenate(terms.get(i), other.terms.get(i), known));
  }

  /** The Lie bracket c d − d c of the concatenation product. */
  public Series bracket(Series other) {
    return concatenate(other).subtract(other.concatenate(this));
  }

  /** Σ c^k / k! under concatenation, to a depth. The constant term must be 0. */
  public Series exp(int length) {
    return LieProducts.exp(withDepth(length), length);
  }

  /** The inverse of {@link #exp}, to a depth. The constant term must be 1. */
  public Series log(int length) {
    return LieProducts.log(withDepth(length), length);
  }

  /**
   * Whether the known terms of each output are a sum of letters and their brackets. Floating-point
   * coefficients need be so only up to rounding.
   */
  public boolean isLie() {
    return terms.stream().allMatch(output -> LieProducts.isLie(output, degree()));
  }

  /** The shuffle product, whose output is the product of the two outputs. */
  public Series shuffle(Series other) {
    int known = productDepth(other);
    return join(other, known, i -> Products.shuffle(terms.get(i), other.terms.get(i), known));
  }

  /** The left shift: its coefficient of w is this series' coefficient of {@code prefix} w. */
  public Series leftShift(Word prefix) {
    return shift(prefix, true);
  }

  /** The right shift: its coefficient of w is this series' coefficient of w {@code suffix}. */
  public Series rightShift(Word suffix) {
    return shift(suffix, false);
  }

  /** The series in LaTeX, without dollar signs; several outputs make a column. */
  public String toLatex() {
    return SeriesPrinter.latex(terms, Series::factors, 'x', depth());
  }

  /** The text that {@link #parse(String, int)} reads back to an equal series. */
  @Override
  public String toString() {
    return SeriesPrinter.text(terms, Series::factors, 'x', depth());
  }

  /** Equal alphabets, depths and terms. Names, the start time and the hold do not count. */
  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Series other
        && letters == other.letters
        && depth == other.depth
        && terms.equals(other.terms);
  }

  @Override
  public int hashCode() {
    return Objects.hash(letters, depth, terms);
  }

  private Series shift(Word affix, boolean left) {
    int size = affix.length();
    requireKnown(size);
    return map(
        depth == WHOLE ? WHOLE : depth - size,
        output -> {
          Map<Word, Real> shifted = new HashMap<>();
          output.forEach(
              (word, value) -> {
                int rest = word.length() - size;
                int start = left ? 0 : rest;
                if (rest >= 0 && word.subword(start, start + size).equals(affix)) {
                  shifted.put(
                      left ? word.subword(size, size + rest) : word.subword(0, rest), value);
                }
              });
          return shifted;
        });
  }

  /** An unknown term of one factor first meets the shortest term of the other. */
  private int productDepth(Series other) {
    int known = Math.min(depth + other.order(), other.depth + order());
    return known >= WHOLE ? WHOLE : (int) Math.min(known, Limit.DEPTH.maximum());
  }

  private int order() {
    int order = Math.min(depth + 1, WHOLE);
    for (SortedMap<Word, Real> output : terms) {
      order = output.isEmpty() ? order : Math.min(order, output.firstKey().length());
    }
    return order;
  }

  private Series join(Series other, int known, IntFunction<Map<Word, Real>> output) {
    if (outputs() != other.outputs()) {
      throw new InputException(
          "one series has %s outputs %s and the other has %s %s. They must have the same number."
              .formatted(outputs(), outputNames, other.outputs(), other.outputNames));
    }
    List<Map<Word, Real>> joined = new ArrayList<>();
    for (int i = 0; i < outputs(); i++) {
      joined.add(output.apply(i));
    }
    Series wider = letters >= other.letters ? this : other;
    return new Series(
            wider.letters, WHOLE, of(wider.letters, joined).terms, wider.inputNames, outputNames)
        .cut(known)
        .with(conditions.and(other.conditions));
  }

  Series map(int known, UnaryOperator<Map<Word, Real>> change) {
    return join(this, known, i -> change.apply(terms.get(i)));
  }

  private Series cut(int length) {
    List<SortedMap<Word, Real>> kept = terms;
    if (length < degree()) {
      Word firstDropped = new Word(new byte[length + 1]);
      kept = new ArrayList<>();
      for (SortedMap<Word, Real> output : terms) {
        kept.add(Collections.unmodifiableSortedMap(new TreeMap<>(output.headMap(firstDropped))));
      }
    }
    return new Series(letters, length, kept, inputNames, outputNames, fitErrors, conditions);
  }

  private void requireKnown(int length) {
    if (length > depth) {
      throw new InputException(
          "depth %s was asked for, but the series is known only to depth %s. Use that or less."
              .formatted(length, depth));
    }
  }

  private static List<Long> factors(Word word) {
    List<Long> factors = new ArrayList<>();
    for (int i = 0; i < word.length(); i++) {
      factors.add((long) word.letter(i));
    }
    return factors;
  }

  private static List<String> names(String stem, int count) {
    List<String> names = new ArrayList<>();
    for (int i = 1; i <= count; i++) {
      names.add(count == 1 ? stem : stem + i);
    }
    return List.copyOf(names);
  }

  private static List<String> checked(List<String> names, int count, String kind) {
    if (names.size() != count || new HashSet<>(names).size() != count) {
      throw new InputException(
          "the names %s do not fit %s %s(s). Give each one a name of its own."
              .formatted(names, count, kind));
    }
    return List.copyOf(names);
  }
}
