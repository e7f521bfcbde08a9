package org.fliess.control;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;

/**
 * The composition products and their fixed points, part by part.
 *
 * <p>With c = (c, 1) + Σ xi c_i, the cascade is c∘d = (c, 1) + x0 (c_0∘d + Σ d_i ш (c_i∘d)), and
 * the modified composition adds Σ xi (c_i∘d). This is Horner's scheme over the prefixes of c: a
 * prefix of length k is needed only to k letters less than the result. The part of length n reads d
 * only below n, which is why loops can be solved in one pass.
 */
final class Composition {
  private static final Word X0 = Word.of(0);

  private final List<Graded> inner;
  private final boolean modified;

  private Composition(List<Graded> inner, boolean modified) {
    this.inner = inner;
    this.modified = modified;
  }

  /** c∘d, or the modified composition. The list d is not read until a part is asked for. */
  static List<Graded> compose(Series c, List<Graded> d, boolean modified) {
    Composition composition = new Composition(d, modified);
    List<Graded> outputs = new ArrayList<>();
    for (int i = 0; i < c.outputs(); i++) {
      outputs.add(composition.after(0, List.copyOf(c.terms(i).entrySet())));
    }
    return outputs;
  }

  /** The y with y = c∘̃(d∘y), which equals c∘̃(−d∘c)⁻¹. */
  static List<Graded> feedback(Series c, Series d) {
    List<Graded> fedBack = new ArrayList<>();
    List<Graded> y = compose(c, fedBack, true);
    fedBack.addAll(compose(d, y, false));
    return y;
  }

  /** The e with e = −c∘̃e. */
  static List<Graded> groupInverse(Series c) {
    List<Graded> e = new ArrayList<>();
    e.addAll(compose(c.negate(), e, true));
    return e;
  }

  /** The e with c ш e = 1, from e_n = −e_0 Σ_{j≥1} c_j ш e_(n−j). */
  static List<Graded> shuffleInverse(Series c) {
    List<Graded> e = new ArrayList<>();
    for (int i = 0; i < c.outputs(); i++) {
      int output = i;
      Real first = Real.ONE.divide(c.coefficient(i, Word.EMPTY));
      Graded factor = Graded.of(c.output(i).scale(first.negate())).get(0);
      e.add(
          new Graded(
              length -> {
                Map<Word, Real> part = new HashMap<>();
                Graded.addShuffle(factor, e.get(output), 1, length, part);
                return length == 0 ? Map.of(Word.EMPTY, first) : part;
              }));
    }
    return e;
  }

  /** The composition of what follows a common prefix in these terms, which are in order. */
  private Graded after(int prefix, List<Map.Entry<Word, Real>> terms) {
    Map<Integer, Graded> branches = new TreeMap<>();
    boolean ends = !terms.isEmpty() && terms.get(0).getKey().length() == prefix;
    return new Graded(
        length -> {
          if (length == 0) {
            return ends ? Map.of(Word.EMPTY, terms.get(0).getValue()) : Map.of();
          }
          if (length == 1) {
            Map<Integer, List<Map.Entry<Word, Real>>> byLetter = new HashMap<>();
            for (Map.Entry<Word, Real> term : terms.subList(ends ? 1 : 0, terms.size())) {
              byLetter
                  .computeIfAbsent(term.getKey().letter(prefix), letter -> new ArrayList<>())
                  .add(term);
            }
            byLetter.forEach((letter, rest) -> branches.put(letter, after(prefix + 1, rest)));
          }
          return integrate(branches, length - 1);
        });
  }

  /** One step of the scheme, from the branches' parts of this length. */
  private Map<Word, Real> integrate(Map<Integer, Graded> branches, int length) {
    Map<Word, Real> part = new HashMap<>();
    Map<Word, Real> drift = new HashMap<>();
    branches.forEach(
        (letter, branch) -> {
          if (letter == 0 || modified) {
            addPrefixed(Word.of(letter), branch.part(length), part);
          }
          if (letter > 0) {
            Graded.addShuffle(inner.get(letter - 1), branch, 0, length, drift);
          }
        });
    addPrefixed(X0, drift, part);
    return part;
  }

  private static void addPrefixed(Word letter, Map<Word, Real> terms, Map<Word, Real> sum) {
    terms.forEach((word, value) -> Graded.add(letter.concatenate(word), value, sum));
  }
}
