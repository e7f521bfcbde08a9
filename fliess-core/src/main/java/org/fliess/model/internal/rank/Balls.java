package org.fliess.model.internal.rank;

import java.math.BigInteger;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.fliess.algebra.Real;
import org.fliess.internal.Lazy;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Value;

/**
 * Floating-point numbers with many digits, each with a bound on its error. One counts as zero
 * unless that bound proves that it is not.
 */
final class Balls implements Arithmetic {
  /** The most bits for which an error of one unit is still a normal double. */
  static final int MOST_BITS = 960;

  /** The series of exp is summed for arguments below 2 to minus this. */
  private static final int EXP_REDUCTION = 8;

  /** Beyond this, exp overflows the exponent, and sin and erf would take too long. */
  private static final double LARGEST_ARGUMENT = 1e6;

  /**
   * 2^exponent (digits / 2^bits ± radius). The greater of the two parts is from 1/2 to 1.
   *
   * @param size the absolute value of the first part
   */
  private record Ball(BigInteger digits, int exponent, double size, double radius)
      implements Scalar {}

  private final int bits;
  private final Scalar one;
  private final Lazy<Scalar> pi = new Lazy<>(() -> scaled(atan(of(1)), 2));
  private final Lazy<Scalar> logOfTwo =
      new Lazy<>(() -> scaled(oddSeries(of(Real.of(1, 3)), 1), 1));

  Balls(int bits) {
    this.bits = bits;
    one = whole(BigInteger.ONE);
  }

  @Override
  public Scalar of(Real number) {
    Scalar top = whole(number.numerator());
    return Value.isInteger(number) ? top : divide(top, whole(number.denominator()));
  }

  @Override
  public Scalar general(double near) {
    return of(Real.inexact(near));
  }

  @Override
  public Scalar pi() {
    return pi.get();
  }

  @Override
  public Scalar add(Scalar a, Scalar b) {
    if (!(a instanceof Ball x) || !(b instanceof Ball y)) {
      return a instanceof Ball ? a : b;
    }
    int top = Math.max(x.exponent, y.exponent);
    return rounded(
        x.digits.shiftRight(top - x.exponent).add(y.digits.shiftRight(top - y.exponent)),
        bits,
        top,
        Math.scalb(x.radius, x.exponent - top)
            + Math.scalb(y.radius, y.exponent - top)
            + Math.scalb(1.0, -bits));
  }

  @Override
  public Scalar negate(Scalar a) {
    return a instanceof Ball x ? new Ball(x.digits.negate(), x.exponent, x.size, x.radius) : a;
  }

  @Override
  public Scalar convolve(Scalar[] a, Scalar[] b, int first, int last, int k) {
    int top = Integer.MIN_VALUE;
    for (int j = first; j <= last; j++) {
      if (a[j] instanceof Ball x && b[k - j] instanceof Ball y) {
        top = Math.max(top, Math.addExact(x.exponent, y.exponent));
      }
    }
    BigInteger sum = BigInteger.ZERO;
    double radius = 0;
    for (int j = first; j <= last; j++) {
      if (a[j] instanceof Ball x && b[k - j] instanceof Ball y) {
        int shift = top - x.exponent - y.exponent;
        sum = sum.add(x.digits.multiply(y.digits).shiftRight(shift));
        radius += Math.scalb(x.size * y.radius + x.radius * (y.size + y.radius), -shift);
      }
    }
    return top == Integer.MIN_VALUE ? ZERO : rounded(sum, 2 * bits, top, radius);
  }

  @Override
  public Scalar inverse(Scalar a) {
    if (!(a instanceof Ball x) || isZero(a)) {
      throw new ArithmeticException("division by zero");
    }
    BigInteger digits = BigInteger.ONE.shiftLeft(3 * bits).divide(x.digits);
    return rounded(digits, 2 * bits, -x.exponent, x.radius / (x.size * (x.size - x.radius)));
  }

  @Override
  public boolean isZero(Scalar a) {
    // The factor allows for the rounding of the radius itself.
    return !(a instanceof Ball x) || x.size <= 2 * x.radius;
  }

  @Override
  public boolean isCoarse(Scalar a) {
    return bits < MOST_BITS && a instanceof Ball x && Math.getExponent(x.radius) > -bits / 4;
  }

  @Override
  public int weight(Scalar a) {
    return a instanceof Ball x ? x.exponent : Integer.MIN_VALUE;
  }

  @Override
  public Scalar function(Op op, Scalar a, Scalar b) {
    return switch (op) {
      case EXP -> exp(a);
      case EXPM1 -> subtract(exp(a), one);
      case LOG -> log(a);
      case LOG1P -> log(add(one, a));
      case LOG2, LOG10 -> divide(log(a), log(of(op == Op.LOG2 ? 2 : 10)));
      case POWER -> exp(multiply(b, log(a)));
      case SQRT -> sqrt(a);
      case CBRT -> multiply(a, exp(divide(log(multiply(a, a)), of(-3))));
      case SIN -> sin(a);
      case COS -> sin(add(a, scaled(pi(), -1)));
      case TAN -> divide(sin(a), function(Op.COS, a, a));
      case COT -> divide(function(Op.COS, a, a), sin(a));
      case ASIN -> atan(divide(a, sqrt(subtract(one, multiply(a, a)))));
      case ACOS -> subtract(scaled(pi(), -1), function(Op.ASIN, a, a));
      case ATAN -> atan(a);
      case SINH -> scaled(subtract(exp(a), exp(negate(a))), -1);
      case COSH -> scaled(add(exp(a), exp(negate(a))), -1);
      case TANH -> divide(function(Op.SINH, a, a), function(Op.COSH, a, a));
      case ASINH -> log(add(a, sqrt(add(multiply(a, a), one))));
      case ACOSH -> log(add(a, sqrt(subtract(multiply(a, a), one))));
      case ATANH -> scaled(log(divide(add(one, a), subtract(one, a))), -1);
      case ERF -> erf(a);
      case ERFC -> subtract(one, erf(a));
      default -> throw new IllegalStateException(op + " is not a smooth function");
    };
  }

  private Scalar exp(Scalar a) {
    int halvings = Math.max(0, Math.getExponent(moderate(a)) + 1 + EXP_REDUCTION);
    Scalar power = series(one, scaled(a, -halvings), k -> Real.of(1, k));
    for (int i = 0; i < halvings; i++) {
      power = multiply(power, power);
    }
    return power;
  }

  private Scalar log(Scalar a) {
    if (!(a instanceof Ball x) || isZero(a) || x.digits.signum() < 0) {
      throw new ArithmeticException("the logarithm of a number that is not positive");
    }
    Scalar fraction = scaled(a, -x.exponent);
    Scalar atanh = oddSeries(divide(subtract(fraction, one), add(fraction, one)), 1);
    return add(scaled(atanh, 1), multiply(of(x.exponent), logOfTwo.get()));
  }

  private Scalar sqrt(Scalar a) {
    return exp(scaled(log(a), -1));
  }

  private Scalar sin(Scalar a) {
    Scalar x = subtract(a, multiply(pi(), of(2 * (int) Math.rint(moderate(a) / (2 * Math.PI)))));
    return series(x, multiply(x, x), k -> Real.of(-1, 2L * k * (2 * k + 1)));
  }

  /** The angle is halved twice, which brings its tangent below 1/2. */
  private Scalar atan(Scalar a) {
    UnaryOperator<Scalar> half = x -> divide(x, add(one, sqrt(add(one, multiply(x, x)))));
    return scaled(oddSeries(half.apply(half.apply(a)), -1), 2);
  }

  private Scalar erf(Scalar a) {
    Scalar square = multiply(a, a);
    Scalar factor = divide(scaled(exp(negate(square)), 1), sqrt(pi()));
    return multiply(factor, series(a, square, k -> Real.of(2, 2L * k + 1)));
  }

  /** atanh for the sign 1, and atan for −1. */
  private Scalar oddSeries(Scalar x, int sign) {
    return series(x, multiply(x, x), k -> Real.of(sign * (2L * k - 1), 2L * k + 1));
  }

  /** The sum in which term k is the one before, times x, times a ratio. */
  private Scalar series(Scalar first, Scalar x, IntFunction<Real> ratio) {
    Scalar sum = first;
    Scalar term = first;
    for (int k = 1; term instanceof Ball t && t.exponent > weight(sum) - bits; k++) {
      if (k > 2 * LARGEST_ARGUMENT) {
        throw new ArithmeticException("an argument has no correct digit");
      }
      term = multiply(multiply(term, x), of(ratio.apply(k)));
      sum = add(sum, term);
    }
    return sum;
  }

  private static double moderate(Scalar a) {
    double value = a instanceof Ball x ? Math.scalb(x.size * x.digits.signum(), x.exponent) : 0;
    if (Math.abs(value) > LARGEST_ARGUMENT) {
      throw new ArithmeticException("overflow");
    }
    return value;
  }

  private static Scalar scaled(Scalar a, int powerOfTwo) {
    return a instanceof Ball x ? new Ball(x.digits, x.exponent + powerOfTwo, x.size, x.radius) : a;
  }

  private Scalar whole(BigInteger number) {
    return number.signum() == 0 ? ZERO : rounded(number, 0, 0, 0);
  }

  /** The ball for 2^exponent (digits / 2^point ± radius). */
  private Ball rounded(BigInteger digits, int point, int exponent, double radius) {
    int top = Math.max(digits.bitLength() - point, Math.getExponent(radius) + 1);
    BigInteger kept = digits.shiftRight(point + top - bits);
    return new Ball(
        kept,
        exponent + top,
        Math.scalb(Math.abs(kept.doubleValue()), -bits),
        Math.scalb(radius, -top) + Math.scalb(1.0, -bits));
  }
}
