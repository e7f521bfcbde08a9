package org.fliess.algebra;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.apache.commons.numbers.core.ArithmeticUtils;
import org.apache.commons.numbers.fraction.BigFraction;
import org.fliess.InputException;
import org.fliess.Limit;
import org.jspecify.annotations.Nullable;

/**
 * A coefficient: an exact fraction, or a finite double once anything inexact has entered. An exact
 * zero times anything is an exact zero. Immutable.
 *
 * <p>An exact number never equals an inexact one, though they may compare as the same size. An
 * inexact number prints with a tilde, {@code ~0.25}, so that it parses back as what it was.
 */
public final class Real implements Comparable<Real> {
  /** Exactly 0. */
  public static final Real ZERO = new Real(0, 1, null);

  /** Exactly 1. */
  public static final Real ONE = new Real(1, 1, null);

  /** Below this many bits a product of longs, and the sum of two such, cannot overflow. */
  private static final int SMALL_BITS = 62;

  // Three forms, each canonical: top/bottom in lowest terms where both are small; big where they
  // are not; and, with bottom 0, the bits of a double in top.
  private final long top;
  private final long bottom;
  private final @Nullable BigFraction big;

  private Real(long top, long bottom, @Nullable BigFraction big) {
    this.top = top;
    this.bottom = bottom;
    this.big = big;
  }

  /** An exact integer. */
  public static Real of(long value) {
    return bits(value) <= SMALL_BITS ? new Real(value, 1, null) : of(BigFraction.of(value));
  }

  /** An exact fraction. */
  public static Real of(long numerator, long denominator) {
    return of(numerator).divide(of(denominator));
  }

  /** An exact integer. */
  public static Real of(BigInteger value) {
    return of(BigFraction.of(value));
  }

  /** An exact fraction. */
  public static Real of(BigInteger numerator, BigInteger denominator) {
    return of(numerator).divide(of(denominator));
  }

  private static Real of(BigFraction value) {
    BigInteger top = value.getNumerator();
    BigInteger bottom = value.getDenominator();
    int bits = Math.max(top.abs().bitLength(), bottom.abs().bitLength());
    if (bits <= SMALL_BITS) {
      return new Real(top.longValue() * bottom.signum(), Math.abs(bottom.longValue()), null);
    }
    checkBits(bits);
    return new Real(0, 1, value);
  }

  /**
   * A floating-point number.
   *
   * @throws ArithmeticException if it is infinite or NaN
   */
  public static Real inexact(double value) {
    if (!Double.isFinite(value)) {
      throw new ArithmeticException(
          "a coefficient overflowed or is undefined (" + value + "). Rescale, or lower the depth.");
    }
    return new Real(Double.doubleToLongBits(value + 0.0), 0, null);
  }

  /** Reads {@code 3}, {@code -3/2}, {@code 0.1} or {@code 1e-3} exactly, {@code ~0.1} inexactly. */
  public static Real parse(String text) {
    String number = text.strip().replace('−', '-');
    checkBits(number.length());
    try {
      if (number.startsWith("~") || number.startsWith("-~")) {
        double value = new BigDecimal(number.replaceFirst("~", "")).doubleValue();
        if (Double.isInfinite(value)) {
          throw new InputException("'" + text + "' is too large for floating point. Drop the ~.");
        }
        return inexact(value);
      }
      int slash = number.indexOf('/');
      if (slash < 0) {
        return decimal(number);
      }
      Real divisor = decimal(number.substring(slash + 1).strip());
      if (divisor.isZero()) {
        throw new InputException("'" + text + "' divides by zero. Change the denominator.");
      }
      return decimal(number.substring(0, slash).strip()).divide(divisor);
    } catch (NumberFormatException e) {
      throw new InputException("'" + text + "' is not a number. Write it as 3, -3/2 or 0.1.", e);
    }
  }

  private static Real decimal(String text) {
    BigDecimal value = new BigDecimal(text);
    checkBits(Math.abs((double) value.scale()) * Math.log(10) / Math.log(2));
    Real digits = of(value.unscaledValue());
    return value.scale() == 0 ? digits : digits.multiply(of(10).pow(-value.scale()));
  }

  /** Whether this is a fraction rather than a double. */
  public boolean isExact() {
    return bottom != 0;
  }

  /** Whether this is zero, exactly or in floating point. */
  public boolean isZero() {
    return big == null && top == 0;
  }

  /** -1, 0 or 1. */
  public int signum() {
    return big == null ? Long.signum(top) : big.signum();
  }

  /** The signed numerator in lowest terms; for a double, that of its exact binary value. */
  public BigInteger numerator() {
    if (isSmall()) {
      return BigInteger.valueOf(top);
    }
    BigInteger size = fraction().getNumerator().abs();
    return signum() < 0 ? size.negate() : size;
  }

  /** The positive denominator in lowest terms; for a double, that of its exact binary value. */
  public BigInteger denominator() {
    return isSmall() ? BigInteger.valueOf(bottom) : fraction().getDenominator().abs();
  }

  /** The nearest double; infinite for a fraction beyond their range. */
  public double doubleValue() {
    if (!isExact()) {
      return Double.longBitsToDouble(top);
    }
    return isSmall() && (bottom == 1 || (bits(top) <= 53 && bits(bottom) <= 53))
        ? (double) top / (double) bottom
        : fraction().doubleValue();
  }

  /** The sum. */
  public Real add(Real other) {
    if (!isExact() || !other.isExact()) {
      return inexact(doubleValue() + other.doubleValue());
    }
    if (isSmall() && other.isSmall()) {
      if (bottom == other.bottom) {
        return reduced(top + other.top, bottom);
      }
      long common = ArithmeticUtils.gcd(bottom, other.bottom);
      long mine = other.bottom / common;
      long theirs = bottom / common;
      if (fits(top, mine) && fits(other.top, theirs) && fits(bottom, mine)) {
        return reduced(top * mine + other.top * theirs, bottom * mine);
      }
    }
    return of(fraction().add(other.fraction()));
  }

  /** The difference. */
  public Real subtract(Real other) {
    return add(other.negate());
  }

  /** The product. */
  public Real multiply(Real other) {
    if (!isExact() || !other.isExact()) {
      return equals(ZERO) || other.equals(ZERO)
          ? ZERO
          : inexact(doubleValue() * other.doubleValue());
    }
    if (isSmall() && other.isSmall() && fits(top, other.top) && fits(bottom, other.bottom)) {
      return reduced(top * other.top, bottom * other.bottom);
    }
    return of(fraction().multiply(other.fraction()));
  }

  /**
   * The quotient.
   *
   * @throws ArithmeticException if {@code other} is zero
   */
  public Real divide(Real other) {
    if (other.isZero()) {
      throw new ArithmeticException("division of " + this + " by zero");
    }
    if (!isExact() || !other.isExact()) {
      return equals(ZERO) ? ZERO : inexact(doubleValue() / other.doubleValue());
    }
    return other.isSmall()
        ? multiply(new Real(other.bottom * other.signum(), Math.abs(other.top), null))
        : of(fraction().divide(other.fraction()));
  }

  /** This to a power of either sign. Anything to the power 0 is exactly 1. */
  public Real pow(int exponent) {
    if (exponent == 0) {
      return ONE;
    }
    if (!isExact()) {
      return inexact(Math.pow(doubleValue(), exponent));
    }
    int bits = Math.max(numerator().abs().bitLength(), denominator().bitLength());
    checkBits((bits - 1) * Math.abs((double) exponent));
    Real half = pow(exponent / 2);
    Real even = half.multiply(half);
    return exponent % 2 == 0 ? even : exponent > 0 ? even.multiply(this) : even.divide(this);
  }

  /** Minus this. */
  public Real negate() {
    if (!isExact()) {
      return inexact(-doubleValue());
    }
    return new Real(-top, bottom, big == null ? null : big.negate());
  }

  /** The absolute value. */
  public Real abs() {
    return signum() < 0 ? negate() : this;
  }

  @Override
  public int compareTo(Real other) {
    if (!isExact() && !other.isExact()) {
      return Double.compare(doubleValue(), other.doubleValue());
    }
    if (isSmall() && other.isSmall() && fits(top, other.bottom) && fits(other.top, bottom)) {
      return Long.compare(top * other.bottom, other.top * bottom);
    }
    return numerator()
        .multiply(other.denominator())
        .compareTo(other.numerator().multiply(denominator()));
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Real other
        && top == other.top
        && bottom == other.bottom
        && (big == null ? other.big == null : big.equals(other.big));
  }

  @Override
  public int hashCode() {
    return big == null ? Long.hashCode(31 * top + bottom) : big.hashCode();
  }

  /** {@code 3}, {@code -3/2} or {@code -~0.25}, which {@link #parse} reads back. */
  @Override
  public String toString() {
    if (!isExact()) {
      return (signum() < 0 ? "-~" : "~") + Math.abs(doubleValue());
    }
    BigInteger denominator = denominator();
    return denominator.equals(BigInteger.ONE)
        ? numerator().toString()
        : numerator() + "/" + denominator;
  }

  private boolean isSmall() {
    return big == null && bottom != 0;
  }

  private BigFraction fraction() {
    if (big != null) {
      return big;
    }
    return isExact() ? BigFraction.of(top, bottom) : BigFraction.from(doubleValue());
  }

  private static Real reduced(long top, long bottom) {
    if (bottom == 1) {
      return of(top);
    }
    if (bits(top) > SMALL_BITS) {
      return of(BigFraction.of(top, bottom));
    }
    long common = ArithmeticUtils.gcd(top, bottom);
    return new Real(top / common, bottom / common, null);
  }

  private static boolean fits(long a, long b) {
    return bits(a) + bits(b) <= SMALL_BITS;
  }

  private static int bits(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value < 0 ? -value : value);
  }

  private static void checkBits(double bits) {
    Limit.NUMBER_BITS.check(bits, "a coefficient", "Use shorter numbers or a lower depth.");
  }
}
