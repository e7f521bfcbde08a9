package org.fliess.evaluation.internal.expansion;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.numbers.core.DD;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.lyndon.LyndonWord;
import org.fliess.lyndon.internal.Duval;

/**
 * Replaces Lyndon words by words whose suffixes are integrated anyway.
 *
 * <p>Lyndon words generate the shuffle algebra, but their suffixes are not all Lyndon words, and
 * those cost the gap between I_L(n) and L_+(n). Other words generate it too. Length by length, the
 * candidates are a letter followed by a word already chosen. L(g) of a candidate g is linear in the
 * Lyndon words of its length, plus products of shorter ones, so elimination solves for Lyndon words
 * in terms of candidates. One that cannot be solved for stays as it is.
 *
 * <p>A polynomial here maps each monomial, a sorted list of words, to its coefficient. The work is
 * in double-double arithmetic: in doubles it loses four digits at depth 12.
 */
public final class CompactBasis {
  /** The rows start as integers or simple fractions. A smaller pivot would magnify rounding. */
  private static final double LEAST_PIVOT = 0.01;

  /** What is left of a zero after elimination. */
  private static final double RESIDUE = 1e-18;

  /** What each Lyndon word that is replaced equals. */
  private final Map<Word, Map<List<Word>, DD>> rules = new HashMap<>();

  private final int letters;

  /** The blocks to work in, each as its letters in order. */
  private final Set<Word> contents = new HashSet<>();

  private double entries;
  private int degree;

  /** Sizes up the work for polynomials in these Lyndon words, and refuses too much. */
  public CompactBasis(int letters, List<Word> lyndonWords) {
    this.letters = letters;
    for (Word word : lyndonWords) {
      addWithParts(Duval.content(word));
    }
  }

  /** The sum of the squared sizes of the blocks, with which the time grows. */
  public double entries() {
    return entries;
  }

  /** The same polynomials in the chosen words. */
  List<Map<List<Word>, Double>> rewrite(List<Map<List<Word>, Double>> polynomials) {
    chooseAll();
    return polynomials.stream().map(this::rewriteOne).toList();
  }

  private void chooseAll() {
    Set<Word> chosen = Set.of(Word.EMPTY);
    for (int length = 1; length <= degree; length++) {
      Map<Word, List<Word>> blocks = new LinkedHashMap<>();
      for (Word suffix : chosen) {
        for (int letter = 0; letter < letters; letter++) {
          Word word = Word.of(letter).concatenate(suffix);
          Word content = Duval.content(word);
          if (contents.contains(content)) {
            blocks.computeIfAbsent(content, key -> new ArrayList<>()).add(word);
          }
        }
      }
      chosen = new TreeSet<>();
      for (List<Word> candidates : blocks.values()) {
        chosen.addAll(choose(candidates));
      }
    }
  }

  /** Longest words first, since a rule brings in no longer Lyndon word. */
  private Map<List<Word>, Double> rewriteOne(Map<List<Word>, Double> given) {
    Map<List<Word>, DD> polynomial = new LinkedHashMap<>();
    for (Map.Entry<List<Word>, Double> term : given.entrySet()) {
      polynomial.put(term.getKey(), DD.of(term.getValue().doubleValue()));
    }
    for (int length = degree; length > 0; ) {
      Map<List<Word>, DD> next = new LinkedHashMap<>();
      boolean changed = false;
      for (Map.Entry<List<Word>, DD> term : polynomial.entrySet()) {
        changed |= substitute(term.getKey(), term.getValue(), length, next);
      }
      polynomial = next;
      length -= changed ? 0 : 1;
    }
    Map<List<Word>, Double> rounded = new LinkedHashMap<>();
    polynomial.forEach((monomial, value) -> rounded.put(monomial, value.doubleValue()));
    rounded.values().removeIf(value -> value == 0);
    return rounded;
  }

  /** Adds a term to a sum, with one factor of this length replaced by its rule if it has one. */
  private boolean substitute(List<Word> monomial, DD value, int length, Map<List<Word>, DD> sum) {
    for (Word factor : monomial) {
      Map<List<Word>, DD> rule = factor.length() == length ? rules.get(factor) : null;
      if (rule != null) {
        List<Word> rest = new ArrayList<>(monomial);
        rest.remove(factor);
        rule.forEach(
            (part, weight) -> sum.merge(product(rest, part), value.multiply(weight), DD::add));
        return true;
      }
    }
    sum.merge(monomial, value, DD::add);
    return false;
  }

  /** Adds the rules for one block of words with the same letters, and gives its generators. */
  private Set<Word> choose(List<Word> candidates) {
    Set<Word> kept = new HashSet<>();
    List<Map<Word, Real>> others = new ArrayList<>();
    List<Word> words = new ArrayList<>();
    for (Word word : candidates) {
      if (LyndonWord.isLyndon(word)) {
        kept.add(word);
      } else {
        words.add(word);
        others.add(Map.of(word, Real.ONE));
      }
    }
    if (words.isEmpty()) {
      return kept;
    }
    // Each row says L(g) − g = 0. Its columns are the monomials, and then the candidates.
    LyndonSeries images = LyndonSeries.of(Series.of(letters, others));
    Map<Word, Integer> numbers = new LinkedHashMap<>();
    for (int i = 0; i < words.size(); i++) {
      images.terms(i).keySet().forEach(word -> numbers.putIfAbsent(word, numbers.size()));
    }
    List<List<Word>> columns = new ArrayList<>();
    numbers.keySet().forEach(word -> columns.add(factors(word)));
    Set<Integer> unknown = new LinkedHashSet<>();
    for (int j = 0; j < columns.size(); j++) {
      if (columns.get(j).size() == 1 && !kept.contains(columns.get(j).get(0))) {
        unknown.add(j);
      }
    }
    DD[][] rows = new DD[words.size()][numbers.size() + words.size()];
    for (int i = 0; i < rows.length; i++) {
      DD[] row = rows[i];
      Arrays.fill(row, DD.ZERO);
      images.terms(i).forEach((w, value) -> row[numbers.getOrDefault(w, 0)] = extended(value));
      row[columns.size()] = DD.of(-1);
      columns.add(List.of(words.get(i)));
    }
    int[] pivots = eliminate(rows, unknown);
    for (int i = 0; i < rows.length; i++) {
      if (pivots[i] >= 0) {
        Map<List<Word>, DD> rule = new LinkedHashMap<>();
        for (int j = 0; j < columns.size(); j++) {
          if (j != pivots[i] && Math.abs(rows[i][j].hi()) > RESIDUE) {
            rule.put(columns.get(j), rows[i][j].divide(rows[i][pivots[i]]).negate());
          }
        }
        rules.put(columns.get(pivots[i]).get(0), rule);
        kept.add(words.get(i));
      }
    }
    unknown.forEach(j -> kept.add(columns.get(j).get(0)));
    return kept;
  }

  /**
   * Gauss–Jordan with complete pivoting among the unknown columns, which it removes as it goes.
   * Gives each row's pivot column, or −1.
   */
  private static int[] eliminate(DD[][] rows, Set<Integer> unknown) {
    int[] pivots = new int[rows.length];
    Arrays.fill(pivots, -1);

    while (true) {
      int row = -1;
      int column = -1;
      double greatest = LEAST_PIVOT;
      for (int j : unknown) {
        for (int i = 0; i < rows.length; i++) {
          if (pivots[i] < 0 && Math.abs(rows[i][j].hi()) > greatest) {
            greatest = Math.abs(rows[i][j].hi());
            row = i;
            column = j;
          }
        }
      }
      if (row < 0) {
        return pivots;
      }
      pivots[row] = column;
      unknown.remove(column);
      for (int i = 0; i < rows.length; i++) {
        if (i != row && !rows[i][column].isZero()) {
          DD factor = rows[i][column].divide(rows[row][column]);
          for (int j = 0; j < rows[i].length; j++) {
            rows[i][j] = rows[i][j].subtract(factor.multiply(rows[row][j]));
          }
          rows[i][column] = DD.ZERO;
        }
      }
    }
  }

  /** The monomial of a word: its Lyndon factors. */
  public static List<Word> factors(Word word) {
    List<Word> factors = new ArrayList<>();
    for (LyndonWord factor : LyndonWord.factorize(word)) {
      factors.add(factor.word());
    }
    Collections.sort(factors);
    return factors;
  }

  private static DD extended(Real exact) {
    return DD.from(new BigDecimal(exact.numerator()))
        .divide(DD.from(new BigDecimal(exact.denominator())));
  }

  private static List<Word> product(List<Word> a, List<Word> b) {
    List<Word> product = new ArrayList<>(a.size() + b.size());
    product.addAll(a);
    product.addAll(b);
    Collections.sort(product);
    return product;
  }

  private void addWithParts(Word content) {
    if (contents.add(content)) {
      double words = Duval.anagrams(content);
      entries += words * words;
      degree = Math.max(degree, content.length());
      Limit.MATRIX_ENTRIES.check(
          entries, "the method compact", "Use a lower depth, or the method lyndon or words.");
      for (int i = 0; i < content.length(); i++) {
        Word rest = content.subword(i + 1, content.length());
        addWithParts(content.subword(0, i).concatenate(rest));
      }
    }
  }
}
