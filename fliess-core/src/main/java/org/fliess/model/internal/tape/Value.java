package org.fliess.model.internal.tape;

import java.math.BigInteger;
import org.fliess.algebra.Real;
import org.jspecify.annotations.Nullable;

/**
 * The number {@code plain + pis·π}. Multiples of π are kept apart so that sin(π) is exactly 0. If
 * {@code plain} is inexact, {@code pis} is zero.
 */
public record Value(Real plain, Real pis) {
  public static final Value PI = new Value(Real.ZERO, Real.ONE);

  private static final Real HALF = Real.of(1, 2);
  private static final int MOST_ROOT = 64;

  public static Value of(Real number) {
    return new Value(number, Real.ZERO);
  }

  public Real real() {
    return pis.isZero() ? plain : plain.add(pis.multiply(Real.inexact(Math.PI)));
  }

  /** The greatest integer that is no greater. */
  public static Real floor(Real x) {
    BigInteger top = x.numerator();
    return Real.of(top.subtract(top.mod(x.denominator())).divide(x.denominator()));
  }

  public static boolean isInteger(Real x) {
    return x.denominator().equals(BigInteger.ONE);
  }

  /**
   * An operation's value, exact if it can be.
   *
   * @throws ArithmeticException if it is undefined or overflows
   */
  public static Value apply(Op op, Value a, Value b) {
    Value exact = a.plain.isExact() && b.plain.isExact() ? withPi(op, a, b) : null;
    if (exact != null) {
      return exact;
    }
    Real x = a.real();
    Real y = b.real();
    Real result = arithmetic(op, x, y);
    if (result == null && x.isExact() && y.isExact()) {
      result = rational(op, x, y);
    }
    if (result == null && Double.isInfinite(x.doubleValue())) {
      throw new ArithmeticException("overflow");
    }
    return of(result != null ? result : Real.inexact(op.apply(x.doubleValue(), y.doubleValue())));
  }

  /** The value of a node that is no moving leaf, from those of the nodes before; null for none. */
  public static @Nullable Value of(Tape.Node node, @Nullable Value[] known) {
    if (node.op().isLeaf()) {
      return node.op() == Op.PI ? PI : node.op() == Op.NUMBER ? of(node.number()) : null;
    }
    Value a = known[node.a()];
    Value b = known[node.b()];
    try {
      if (a != null && node.op() == Op.IF) {
        return a.real().isZero() ? known[node.c()] : b;
      }
      return a == null || b == null ? null : node.op() == Op.PARAM ? a : apply(node.op(), a, b);
    } catch (ArithmeticException e) {
      return null;
    }
  }

  private static @Nullable Real arithmetic(Op op, Real x, Real y) {
    return switch (op) {
      case ADD -> x.add(y);
      case SUBTRACT -> x.subtract(y);
      case MULTIPLY -> x.multiply(y);
      case DIVIDE -> x.divide(y);
      case NEGATE -> x.negate();
      case EXCESS -> op.apply(x.doubleValue(), 0) > 0 ? x : Real.ZERO;
      case ABS -> x.abs();
      case SIGN -> Real.of(x.signum());
      case STEP -> x.isZero() ? y : x.signum() > 0 ? Real.ONE : Real.ZERO;
      case MIN -> x.compareTo(y) <= 0 ? x : y;
      case MAX -> x.compareTo(y) >= 0 ? x : y;
      case FLOOR -> floor(x);
      case CEIL -> floor(x.negate()).negate();
      case MOD -> x.subtract(y.multiply(floor(x.divide(y))));
      default -> null;
    };
  }

  /** The function's value at fractions, where that is a fraction too. */
  private static @Nullable Real rational(Op op, Real x, Real y) {
    return switch (op) {
      case POWER -> power(x, y);
      case SQRT -> power(x, HALF);
      case CBRT -> {
        Real root = power(x.abs(), Real.of(1, 3));
        yield root == null || x.signum() >= 0 ? root : root.negate();
      }
      case EXP, COSH, ERFC -> x.isZero() ? Real.ONE : null;
      case EXPM1, LOG1P, SINH, TANH, ASINH, ATANH, ERF -> x.isZero() ? Real.ZERO : null;
      case LOG, ACOSH -> x.equals(Real.ONE) ? Real.ZERO : null;
      case LOG2, LOG10 -> {
        double guess = Math.rint(op.apply(x.doubleValue(), 0));
        Real base = Real.of(op == Op.LOG2 ? 2 : 10);
        yield Double.isFinite(guess) && base.pow((int) guess).equals(x)
            ? Real.of((long) guess)
            : null;
      }
      default -> null;
    };
  }

  private static @Nullable Real power(Real x, Real y) {
    if (x.equals(Real.ONE) || (x.isZero() && y.signum() > 0)) {
      return x;
    }
    if (y.numerator().bitLength() > 30 || y.denominator().bitLength() > 30) {
      return null;
    }
    int degree = y.denominator().intValue();
    if (degree == 1) {
      return x.pow(y.numerator().intValue());
    }
    if (x.signum() <= 0 || degree > MOST_ROOT) {
      return null;
    }
    BigInteger top = root(x.numerator(), degree);
    BigInteger bottom = top == null ? null : root(x.denominator(), degree);
    return top == null || bottom == null
        ? null
        : Real.of(top, bottom).pow(y.numerator().intValue());
  }

  /** The root of a positive integer if it is one too, by Newton's method from above. */
  private static @Nullable BigInteger root(BigInteger n, int degree) {
    BigInteger root = BigInteger.ONE.shiftLeft((n.bitLength() + degree - 1) / degree);
    while (true) {
      BigInteger next =
          root.multiply(BigInteger.valueOf(degree - 1L))
              .add(n.divide(root.pow(degree - 1)))
              .divide(BigInteger.valueOf(degree));
      if (next.compareTo(root) >= 0) {
        return root.pow(degree).equals(n) ? root : null;
      }
      root = next;
    }
  }

  /** The cases in which π goes in or comes out and the result is still exact. */
  private static @Nullable Value withPi(Op op, Value a, Value b) {
    boolean fractionA = a.pis.isZero();
    boolean fractionB = b.pis.isZero();
    return switch (op) {
      case ADD -> new Value(a.plain.add(b.plain), a.pis.add(b.pis));
      case SUBTRACT -> new Value(a.plain.subtract(b.plain), a.pis.subtract(b.pis));
      case NEGATE -> a.times(Real.of(-1));
      case ABS -> a.times(Real.of(a.real().signum()));
      case MULTIPLY -> fractionA ? b.times(a.plain) : fractionB ? a.times(b.plain) : null;
      case DIVIDE -> {
        if (fractionB) {
          yield a.times(Real.ONE.divide(b.plain));
        }
        yield a.plain.isZero() && b.plain.isZero() ? of(a.pis.divide(b.pis)) : null;
      }
      case SIN, COS, TAN, COT -> a.plain.isZero() ? circular(op, a.pis) : null;
      case ASIN, ACOS, ATAN, ATAN2 -> fractionA && fractionB ? angle(op, a.plain, b.plain) : null;
      default -> null;
    };
  }

  /** By Niven's theorem the only rational sines here are 0, ±1/2, ±1, and tangents 0, ±1. */
  private static @Nullable Value circular(Op op, Real pis) {
    Real twelfths = (op == Op.COS || op == Op.COT ? HALF.subtract(pis) : pis).multiply(Real.of(12));
    if (!isInteger(twelfths)) {
      return null;
    }
    int k = twelfths.numerator().mod(BigInteger.valueOf(24)).intValue();
    if (op == Op.SIN || op == Op.COS) {
      Real size =
          switch (k % 12) {
            case 0 -> Real.ZERO;
            case 2, 10 -> HALF;
            case 6 -> Real.ONE;
            default -> null;
          };
      return size == null ? null : of(k < 12 ? size : size.negate());
    }
    return switch (k % 12) {
      case 0 -> of(Real.ZERO);
      case 3 -> of(Real.ONE);
      case 9 -> of(Real.of(-1));
      case 6 -> throw new ArithmeticException("pole");
      default -> null;
    };
  }

  private static @Nullable Value angle(Op op, Real x, Real y) {
    boolean special =
        x.isZero()
            || (op == Op.ATAN2
                ? y.isZero() || x.abs().equals(y.abs())
                : x.abs().equals(Real.ONE) || (op != Op.ATAN && x.abs().equals(HALF)));
    if (!special) {
      return null;
    }
    double angle = op.apply(op == Op.ATAN2 ? x.signum() : x.doubleValue(), y.signum());
    return PI.times(Real.of(Math.round(angle * 12 / Math.PI), 12));
  }

  private Value times(Real factor) {
    return new Value(plain.multiply(factor), pis.multiply(factor));
  }
}
