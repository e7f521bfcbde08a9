package org.fliess.lyndon;

import java.math.BigInteger;
import java.util.function.IntFunction;

/** Counts of primitive necklaces, each of which has one rotation that is a Lyndon word. */
final class Necklaces {
  private Necklaces() {}

  /** L(n) = (1/n) Σ μ(d) q^(n/d) over the divisors d of n. */
  static BigInteger primitive(int letters, int length) {
    return primitive(BigInteger.valueOf(letters)::pow, length);
  }

  /**
   * Those with no {@code run} letters x0 in a row. A word of length m with no such run, read round
   * its end too, splits into pieces x0^i y with i below {@code run} and y another letter. So their
   * number is s(m) = (q − 1) (s(m − 1) + … + s(m − run)), with m added in the bracket while m ≤
   * run.
   */
  static BigInteger primitiveWithout(int letters, int length, int run) {
    BigInteger[] words = new BigInteger[length + 1];
    BigInteger others = BigInteger.valueOf(letters - 1L);
    BigInteger window = BigInteger.ZERO;
    for (int m = 1; m <= length; m++) {
      words[m] = others.multiply(m <= run ? window.add(BigInteger.valueOf(m)) : window);
      window = window.add(m <= run ? words[m] : words[m].subtract(words[m - run]));
    }
    return primitive(m -> words[m], length);
  }

  /** Möbius inversion, from the count at each length of a set of words closed by rotation. */
  private static BigInteger primitive(IntFunction<BigInteger> words, int length) {
    BigInteger sum = BigInteger.ZERO;
    for (int d = 1; d <= length; d++) {
      if (length % d == 0) {
        sum = sum.add(words.apply(length / d).multiply(BigInteger.valueOf(moebius(d))));
      }
    }
    return sum.divide(BigInteger.valueOf(length));
  }

  /** The Möbius function μ. */
  static int moebius(int n) {
    int sign = 1;
    int rest = n;
    for (int prime = 2; rest > 1; prime++) {
      if (rest % prime == 0) {
        rest /= prime;
        sign = rest % prime == 0 ? 0 : -sign;
      }
      if (sign == 0) {
        break;
      }
    }
    return sign;
  }
}
