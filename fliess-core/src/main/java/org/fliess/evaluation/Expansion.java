package org.fliess.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.lyndon.LyndonWord;
import org.fliess.lyndon.internal.Pbw;

/** A series as one method sees it: each output is a polynomial in that method's integrals. */
final class Expansion {
  /** A term. Its factors index {@link Integrals#wanted}, in rising order: short words first. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or shared, and there are many.
  record Monomial(int[] factors, double coefficient, int degree) {}

  final Method method;
  final Integrals integrals;

  /** Each output's terms, in the dictionary order of their factors. */
  final List<List<Monomial>> outputs = new ArrayList<>();

  private Expansion(
      Method method, List<Map<Word, Real>> terms, Function<Word, List<Word>> factorization) {
    this.method = method;
    Map<Word, List<Word>> factors = new HashMap<>();
    Map<Word, Integer> numbers = new HashMap<>();
    for (Map<Word, Real> output : terms) {
      for (Word word : output.keySet()) {
        for (Word factor : factors.computeIfAbsent(word, factorization)) {
          numbers.put(factor, 0);
        }
      }
    }
    List<Word> words = new ArrayList<>(numbers.keySet());
    Collections.sort(words);
    for (int i = 0; i < words.size(); i++) {
      numbers.put(words.get(i), i);
    }
    integrals = method == Method.PBW ? Integrals.coordinates(words) : Integrals.iterated(words);
    for (Map<Word, Real> output : terms) {
      List<Monomial> monomials = new ArrayList<>();
      for (Map.Entry<Word, Real> term : output.entrySet()) {
        List<Word> parts = factors.getOrDefault(term.getKey(), List.of());
        int[] indices = new int[parts.size()];
        for (int i = 0; i < indices.length; i++) {
          indices[i] = numbers.getOrDefault(parts.get(i), 0);
        }
        Arrays.sort(indices);
        monomials.add(new Monomial(indices, toDouble(term), term.getKey().length()));
      }
      monomials.sort((a, b) -> Arrays.compare(a.factors(), b.factors()));
      outputs.add(monomials);
    }
  }

  static Expansion words(Series series) {
    List<Map<Word, Real>> terms = new ArrayList<>();
    for (int i = 0; i < series.outputs(); i++) {
      terms.add(series.terms(i));
    }
    return new Expansion(Method.WORDS, terms, w -> w.length() == 0 ? List.of() : List.of(w));
  }

  static Expansion lyndon(LyndonSeries series) {
    List<Map<Word, Real>> terms = new ArrayList<>();
    for (int i = 0; i < series.outputs(); i++) {
      terms.add(series.terms(i));
    }
    return new Expansion(Method.LYNDON, terms, Expansion::lyndonFactors);
  }

  /** Σ (c, P_w) M_w, with the factorials of M_w and of the coordinates in the coefficients. */
  static Expansion pbw(Series series) {
    List<Map<Word, Real>> terms = new ArrayList<>();
    Map<Word, Real> known = new HashMap<>();
    for (int i = 0; i < series.outputs(); i++) {
      Map<Word, Real> output = new HashMap<>(Pbw.coefficients(series, i));
      output.replaceAll((word, value) -> value.divide(factorials(word, known)));
      terms.add(output);
    }
    return new Expansion(Method.PBW, terms, Expansion::lyndonFactors);
  }

  /** The number of terms over all outputs. */
  int terms() {
    int count = 0;
    for (List<Monomial> output : outputs) {
      count += output.size();
    }
    return count;
  }

  /** What M_w is divided by when it is written in coordinates that have no factorials. */
  private static Real factorials(Word word, Map<Word, Real> known) {
    Real product = known.get(word);
    if (product == null) {
      product = Real.ONE;
      Word previous = Word.EMPTY;
      int repeats = 0;
      for (Word factor : lyndonFactors(word)) {
        repeats = factor.equals(previous) ? repeats + 1 : 1;
        previous = factor;
        Real inner = factorials(factor.subword(1, factor.length()), known);
        product = product.multiply(Real.of(repeats)).multiply(inner);
      }
      known.put(word, product);
    }
    return product;
  }

  private static List<Word> lyndonFactors(Word word) {
    List<Word> factors = new ArrayList<>();
    for (LyndonWord factor : LyndonWord.factorize(word)) {
      factors.add(factor.word());
    }
    return factors;
  }

  private double toDouble(Map.Entry<Word, Real> term) {
    double value = term.getValue().doubleValue();
    if (Double.isInfinite(value)
        || (term.getValue().isExact() && Math.abs(value) < Double.MIN_NORMAL)) {
      throw new ArithmeticException(
          "a coefficient of degree %s is too %s for floating point. Rescale the system%s."
              .formatted(
                  term.getKey().length(),
                  Double.isInfinite(value) ? "large" : "small",
                  method == Method.WORDS ? "" : ", or use the method words"));
    }
    return value;
  }
}
