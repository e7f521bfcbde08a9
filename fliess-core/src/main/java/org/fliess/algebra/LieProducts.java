package org.fliess.algebra;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.fliess.InputException;
import org.fliess.Limit;

/** Power series of a series under concatenation, and the test for a sum of brackets. */
final class LieProducts {
  /** What rounding can leave of a zero, beside the largest coefficient of the same length. */
  private static final double ROUNDING = 1e-10;

  private LieProducts() {}

  static Series exp(Series c, int depth) {
    requireConstant(c, Real.ZERO, "exp");
    Real[] inverseFactorials = new Real[depth + 1];
    for (int k = 0; k <= depth; k++) {
      inverseFactorials[k] = k == 0 ? Real.ONE : inverseFactorials[k - 1].divide(Real.of(k));
    }
    return horner(c, k -> inverseFactorials[k], depth);
  }

  static Series log(Series c, int depth) {
    requireConstant(c, Real.ONE, "log");
    return horner(
        c.subtract(constant(c, Real.ONE)),
        k -> k == 0 ? Real.ZERO : Real.of(k % 2 == 0 ? -1 : 1, k),
        depth);
  }

  /** Σ a_k x^k. What is still to be multiplied by x^k is needed to k letters less. */
  private static Series horner(Series x, IntFunction<Real> a, int depth) {
    Series sum = constant(x, a.apply(depth)).withDepth(0);
    for (int k = depth - 1; k >= 0; k--) {
      sum = x.withDepth(depth - k).concatenate(sum).add(constant(x, a.apply(k)));
    }
    return sum.withDepth(depth);
  }

  private static Series constant(Series like, Real value) {
    return like.map(0, output -> Map.of(Word.EMPTY, value)).polynomial();
  }

  private static void requireConstant(Series c, Real wanted, String function) {
    for (int i = 0; i < c.outputs(); i++) {
      Real found = c.coefficient(i, Word.EMPTY);
      if (found.compareTo(wanted) != 0) {
        throw new InputException(
            "%s takes a series whose constant term is %s, and that of %s is %s. %s"
                .formatted(
                    function,
                    wanted,
                    c.outputNames().get(i),
                    found,
                    wanted.isZero()
                        ? "Subtract it first."
                        : found.isZero() ? "Add 1 first." : "Divide by it first."));
      }
    }
  }

  /**
   * Dynkin's test: putting [[a, b], c] for each word a b c multiplies a sum of brackets of length k
   * by k, and does so to nothing else.
   */
  static boolean isLie(Map<Word, Real> terms, int degree) {
    Map<Word, Real> bracketed = new HashMap<>(terms);
    for (int place = 1; place < degree; place++) {
      for (Map.Entry<Word, Real> term : new HashMap<>(bracketed).entrySet()) {
        Word w = term.getKey();
        if (w.length() > place) {
          Word front = w.subword(place, place + 1).concatenate(w.subword(0, place));
          Word moved = front.concatenate(w.subword(place + 1, w.length()));
          bracketed.merge(moved, term.getValue().negate(), Real::add);
        }
      }
      bracketed.values().removeIf(Real::isZero);
      Limit.TERMS.check(bracketed.size(), "the test for a Lie series", "Use a lower depth.");
    }
    double[] largest = new double[degree + 1];
    terms.forEach(
        (word, value) -> {
          int k = word.length();
          largest[k] = Math.max(largest[k], Math.abs(value.doubleValue()));
          bracketed.merge(word, value.multiply(Real.of(-k)), Real::add);
        });
    return bracketed.entrySet().stream()
        .allMatch(
            rest ->
                rest.getValue().isExact()
                    ? rest.getValue().isZero()
                    : Math.abs(rest.getValue().doubleValue())
                        <= ROUNDING * largest[rest.getKey().length()]);
  }
}
