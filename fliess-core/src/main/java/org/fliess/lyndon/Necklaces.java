package org.fliess.lyndon;

import java.math.BigInteger;

/** Counts of primitive necklaces, each of which has one rotation that is a Lyndon word. */
final class Necklaces {
  private Necklaces() {}

  /** L(n) = (1/n) Σ μ(d) q^(n/d) over the divisors d of n. */
  static BigInteger primitive(int letters, int length) {
    BigInteger sum = BigInteger.ZERO;
    for (int d = 1; d <= length; d++) {
      if (length % d == 0) {
        BigInteger words = BigInteger.valueOf(letters).pow(length / d);
        sum = sum.add(words.multiply(BigInteger.valueOf(moebius(d))));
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
