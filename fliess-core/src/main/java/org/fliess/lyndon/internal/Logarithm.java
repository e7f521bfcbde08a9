package org.fliess.lyndon.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.algebra.internal.Multivariate;
import org.fliess.algebra.internal.Multivariate.Monomial;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.lyndon.LyndonWord;

/**
 * Writes the coordinates of log Σ E_w w as polynomials in the Lyndon words' integrals.
 *
 * <p>The logarithm's coefficient of a word is Σ (−1)^(k−1)/k E_v1 … E_vk over the ways to cut it
 * into k pieces, and each E_v is the polynomial L(v). Only the coefficients of Lyndon words are
 * needed, since the {@link Brackets} are triangular on those.
 */
public final class Logarithm {
  /** The end of a word, after some pieces have been cut off its start. */
  private record Rest(Word word, int pieces) {}

  private final int letters;
  private final List<LyndonWord> wanted;

  /** The Lyndon words with the same letters as a wanted one, in order. They are the unknowns. */
  private final List<Word> unknowns = new ArrayList<>();

  private final List<Word> variables = new ArrayList<>();
  private final Map<Word, Integer> numbers = new HashMap<>();
  private final Map<Word, Multivariate> integrals = new HashMap<>();
  private final Map<Rest, Multivariate> sums = new HashMap<>();

  private Logarithm(int letters, List<LyndonWord> wanted) {
    if (wanted.isEmpty()) {
      throw new InputException("the logarithm has no term of length 0. Use a depth of 1 or more.");
    }
    this.letters = letters;
    this.wanted = wanted;
    Set<Word> contents = new HashSet<>();
    wanted.forEach(word -> contents.add(Duval.content(word.word())));
    contents.forEach(content -> Series.of(letters, Map.of(content, Real.ONE))); // In the alphabet?
    int depth = contents.stream().mapToInt(Word::length).max().orElseThrow();
    double terms = 0;
    for (LyndonWord word : LyndonWord.all(letters, depth)) {
      Word content = Duval.content(word.word());
      if (contents.contains(content)) {
        unknowns.add(word.word());
        terms += Duval.anagrams(content);
        Limit.TERMS.check(
            terms,
            "the start of the logarithm",
            "Use depth " + (content.length() - 1) + " or less.");
      }
    }
  }

  /** An output for the bracket of each of these words, which is named as that. */
  public static LyndonSeries of(int letters, List<LyndonWord> words) {
    return new Logarithm(letters, words).series();
  }

  private LyndonSeries series() {
    listIntegrals();
    Brackets brackets = new Brackets();
    Map<Word, Multivariate> coordinates = new HashMap<>();
    unknowns.forEach(word -> coordinates.put(word, sum(word, 0)));
    for (Word word : unknowns) {
      Multivariate solved = Objects.requireNonNull(coordinates.get(word));
      brackets
          .of(word)
          .forEach(
              (later, factor) -> {
                Multivariate open = coordinates.get(later);
                if (open != null && !later.equals(word)) {
                  open.add(factor.negate(), solved);
                }
              });
    }
    Map<Monomial, Word> words = new HashMap<>();
    List<Map<Word, Real>> outputs = new ArrayList<>();
    for (LyndonWord word : wanted) {
      Map<Word, Real> terms = new HashMap<>();
      Objects.requireNonNull(coordinates.get(word.word()))
          .terms()
          .forEach((m, value) -> terms.put(words.computeIfAbsent(m, this::word), value));
      outputs.add(terms);
    }
    List<String> names = wanted.stream().map(word -> Brackets.name(word.word())).toList();
    return Monomials.AS_WORDS.wrap(Series.of(letters, outputs).withOutputNames(names));
  }

  /** L(v) for each piece v of an unknown. */
  private void listIntegrals() {
    Set<Word> pieces = new LinkedHashSet<>();
    for (Word word : unknowns) {
      for (int end = 1; end <= word.length(); end++) {
        for (int start = 0; start < end; start++) {
          pieces.add(word.subword(start, end));
        }
      }
    }
    LyndonSeries all =
        LyndonSeries.of(Series.of(letters, pieces.stream().map(v -> Map.of(v, Real.ONE)).toList()));
    Map<Word, Monomial> monomials = new HashMap<>();
    for (Word piece : pieces) {
      Multivariate integral = new Multivariate();
      all.terms(integrals.size())
          .forEach((w, value) -> integral.add(value, monomials.computeIfAbsent(w, this::monomial)));
      integrals.put(piece, integral);
    }
  }

  /** Horner's form of the sum over the cuts, which words with a common end share. */
  private Multivariate sum(Word word, int pieces) {
    if (word.length() == 0) {
      return Multivariate.of(Real.of(pieces % 2 == 0 ? -1 : 1, pieces));
    }
    Multivariate sum = sums.get(new Rest(word, pieces));
    if (sum == null) {
      sum = new Multivariate();
      for (int cut = 1; cut <= word.length(); cut++) {
        sum.addProduct(
            Objects.requireNonNull(integrals.get(word.subword(0, cut))),
            sum(word.subword(cut, word.length()), pieces + 1));
      }
      sums.put(new Rest(word, pieces), sum);
    }
    return sum;
  }

  private Monomial monomial(Word word) {
    Monomial product = Monomial.ONE;
    for (LyndonWord factor : LyndonWord.factorize(word)) {
      int number = numbers.computeIfAbsent(factor.word(), key -> variables.size());
      if (number == variables.size()) {
        variables.add(factor.word());
      }
      product = product.times(Monomial.of(number, 1));
    }
    return product;
  }

  private Word word(Monomial monomial) {
    List<Word> factors = new ArrayList<>();
    for (int i = 0; i < monomial.size(); i++) {
      factors.addAll(
          Collections.nCopies(monomial.exponent(i), variables.get(monomial.variable(i))));
    }
    return Duval.join(factors.stream());
  }
}
