package org.fliess.lyndon;

import java.math.BigInteger;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;

/**
 * How many integrals the Lyndon basis saves at one depth n over q letters, in the worst case.
 * Everything is exact and nothing is listed, so any depth is quick. Immutable.
 *
 * <p>The asymptotic estimates are for two letters or more. Where the paper's formula holds for two
 * letters only, the method named {@code printed…} gives it as it stands.
 */
public final class Efficiency {
  private final int letters;
  private final int depth;
  private final BigInteger lyndonWords;
  private final BigInteger lyndonWordsUpTo;
  private final BigInteger wordIntegrals;
  private final BigInteger lyndonIntegrals;

  private Efficiency(int letters, int depth) {
    this.letters = letters;
    this.depth = depth;
    BigInteger lyndon = BigInteger.ZERO;
    BigInteger words = BigInteger.ZERO;
    for (int length = 1; length <= depth; length++) {
      lyndon = lyndon.add(Necklaces.primitive(letters, length));
      words = words.add(BigInteger.valueOf(letters).pow(length));
    }
    lyndonWords = Necklaces.primitive(letters, depth);
    lyndonWordsUpTo = lyndon;
    wordIntegrals = words;
    lyndonIntegrals = depth == 1 || letters == 1 ? BigInteger.valueOf(letters) : countSuffixes();
  }

  /** The counts at a depth of 1 or more. */
  public static Efficiency of(int letters, int depth) {
    if (depth < 1) {
      throw new InputException("there is no efficiency at depth " + depth + ". Use 1 or more.");
    }
    LyndonWord.checkSizes(letters, depth);
    return new Efficiency(letters, depth);
  }

  /** J_X: the non-empty suffixes of the words in a series, over all its outputs. */
  public static int integrals(Series series) {
    return suffixes(series.support());
  }

  /** J_L: the non-empty suffixes of the Lyndon words in a series, over all its outputs. */
  public static int integrals(LyndonSeries series) {
    Set<Word> needed = new HashSet<>();
    for (int output = 0; output < series.outputs(); output++) {
      for (Word monomial : series.terms(output).keySet()) {
        LyndonWord.factorize(monomial).forEach(factor -> needed.add(factor.word()));
      }
    }
    return suffixes(needed);
  }

  /** n. */
  public int depth() {
    return depth;
  }

  /** L(n): the Lyndon words of length n. */
  public BigInteger lyndonWords() {
    return lyndonWords;
  }

  /** L_+(n): the Lyndon words of length up to n. */
  public BigInteger lyndonWordsUpTo() {
    return lyndonWordsUpTo;
  }

  /** I_X(n): the integrals that a series of degree n can need in words. */
  public BigInteger wordIntegrals() {
    return wordIntegrals;
  }

  /** I_L(n): the integrals that a series of degree n can need in the Lyndon basis. */
  public BigInteger lyndonIntegrals() {
    return lyndonIntegrals;
  }

  /** CE(n) = 1 − I_L(n) / I_X(n), the computational efficiency. */
  public Real value() {
    return saving(lyndonIntegrals);
  }

  /** CE_−(n) ≤ CE(n), from I_L(n) ≤ n L(n) + 1. */
  public Real lowerBound() {
    return saving(lyndonWords.multiply(BigInteger.valueOf(depth)).add(BigInteger.ONE));
  }

  /** CE_+(n) ≥ CE(n), from I_L(n) ≥ L_+(n). */
  public Real upperBound() {
    return saving(lyndonWordsUpTo);
  }

  /** 1/q, the limit of CE_−(n). */
  public Real lowerEstimate() {
    return Real.ONE.divide(alphabet());
  }

  /** 1 − 1/n, which CE_+(n) approaches for every alphabet. */
  public Real upperEstimate() {
    return Real.of(depth - 1L, depth);
  }

  /** 1 − (q − 1)/n: the paper's {@link #upperEstimate}, right for two letters only. */
  public Real printedUpperEstimate() {
    return Real.ONE.subtract(alphabet().subtract(Real.ONE).divide(Real.of(depth)));
  }

  /** q^n / n, which L(n) approaches. */
  public Real lyndonWordsEstimate() {
    return alphabet().pow(depth).divide(Real.of(depth));
  }

  /** q^(n+1) / ((q − 1) n), which L_+(n) approaches. */
  public Real lyndonWordsUpToEstimate() {
    return printedLyndonWordsUpToEstimate().divide(Real.of(letters - 1L));
  }

  /** q^(n+1) / n: the paper's {@link #lyndonWordsUpToEstimate}, right for two letters only. */
  public Real printedLyndonWordsUpToEstimate() {
    return lyndonWordsEstimate().multiply(alphabet());
  }

  /**
   * If p s is a Lyndon word and s is not x0, so is x0^j s for every j ≥ |p|: it is no later than p
   * s, which precedes the suffixes of s. So the suffixes of the Lyndon words up to length n are x0
   * and the words s for which x0^(n−|s|) s is one. For each j, those that start with x0^j are the
   * primitive necklaces that have such a run.
   */
  private BigInteger countSuffixes() {
    BigInteger count = lyndonWords.add(BigInteger.ONE);
    for (int run = 1; run < depth; run++) {
      count = count.add(lyndonWords).subtract(Necklaces.primitiveWithout(letters, depth, run));
    }
    return count;
  }

  private Real saving(BigInteger integrals) {
    return Real.of(wordIntegrals.subtract(integrals), wordIntegrals);
  }

  private Real alphabet() {
    if (letters == 1) {
      throw new InputException("the asymptotic estimates need two letters or more.");
    }
    return Real.of(letters);
  }

  private static int suffixes(Collection<Word> words) {
    Set<Word> suffixes = new HashSet<>();
    for (Word word : words) {
      int start = 0;
      while (start < word.length() && suffixes.add(word.subword(start, word.length()))) {
        start++;
      }
    }
    return suffixes.size();
  }
}
