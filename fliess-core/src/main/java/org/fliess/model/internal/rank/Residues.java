package org.fliess.model.internal.rank;

import java.math.BigInteger;
import java.util.Random;
import java.util.SplittableRandom;
import org.fliess.algebra.Real;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Value;

/**
 * Numbers modulo a random prime of 62 bits, in Montgomery's form. A rational formula that is not
 * zero gives zero at general values with a chance of its degree over the prime.
 *
 * <p>A function has no value here. It is given a general one for each argument, as if it were a
 * further param (Sedoglavic, 2002). That forgets identities such as exp(2) = exp(1)², and so can
 * only raise a rank.
 */
final class Residues implements Arithmetic {
  private static final int BITS = 62;

  private record Residue(long value) implements Scalar {}

  private final BigInteger modulus;
  private final long prime;

  /** The inverse of the prime modulo 2^64. */
  private final long twist;

  private final long salt;

  Residues(long seed) {
    Random random = new Random(seed);
    modulus = BigInteger.probablePrime(BITS, random);
    prime = modulus.longValue();
    twist = modulus.modInverse(BigInteger.ONE.shiftLeft(Long.SIZE)).longValue();
    salt = random.nextLong();
  }

  @Override
  public Scalar of(Real number) {
    BigInteger top = number.numerator().shiftLeft(Long.SIZE);
    return wrap(top.multiply(number.denominator().modInverse(modulus)).mod(modulus).longValue());
  }

  @Override
  public Scalar general(double near) {
    return hashed(Double.doubleToLongBits(near));
  }

  @Override
  public Scalar pi() {
    return general(Math.PI);
  }

  @Override
  public Scalar add(Scalar a, Scalar b) {
    return wrap(reduced(value(a) + value(b) - prime));
  }

  @Override
  public Scalar negate(Scalar a) {
    return wrap(reduced(-value(a)));
  }

  @Override
  public Scalar multiply(Scalar a, Scalar b) {
    return wrap(product(value(a), value(b)));
  }

  @Override
  public Scalar convolve(Scalar[] a, Scalar[] b, int first, int last, int k) {
    long sum = 0;
    for (int j = first; j <= last; j++) {
      sum = reduced(sum + product(value(a[j]), value(b[k - j])) - prime);
    }
    return wrap(sum);
  }

  @Override
  public Scalar inverse(Scalar a) {
    BigInteger plain = BigInteger.valueOf(value(a)).modInverse(modulus);
    return wrap(plain.shiftLeft(2 * Long.SIZE).mod(modulus).longValue());
  }

  @Override
  public Scalar function(Op op, Scalar a, Scalar b) {
    Scalar one = of(1);
    if (op != Op.POWER && (isZero(a) || a.equals(one))) {
      Value argument = Value.of(isZero(a) ? Real.ZERO : Real.ONE);
      Real exact = Value.apply(op, argument, argument).real();
      if (exact.isExact()) {
        return of(exact);
      }
    }
    if (op != Op.SIN && op != Op.COS) {
      return hashed(value(a) ^ value(hashed(value(b) + op.name().hashCode())));
    }
    // Both come from the tangent of half the angle, so that their squares add up to 1.
    Scalar half = hashed(value(a));
    Scalar square = multiply(half, half);
    return divide(op == Op.SIN ? add(half, half) : subtract(one, square), add(one, square));
  }

  @Override
  public boolean isZero(Scalar a) {
    return value(a) == 0;
  }

  @Override
  public int weight(Scalar a) {
    return 0;
  }

  private Scalar hashed(long key) {
    return wrap(new SplittableRandom(key ^ salt).nextLong(prime));
  }

  /** a b / 2^64. The multiple of the prime that is taken off has the same lower half. */
  private long product(long a, long b) {
    return reduced(Math.multiplyHigh(a, b) - Math.multiplyHigh(a * b * twist, prime));
  }

  /** For a number between minus the prime and the prime. */
  private long reduced(long number) {
    return number + (prime & (number >> (Long.SIZE - 1)));
  }

  private static long value(Scalar a) {
    return a instanceof Residue residue ? residue.value : 0;
  }

  private static Scalar wrap(long value) {
    return value == 0 ? ZERO : new Residue(value);
  }
}
