package org.fliess.model.internal.tape;

import org.hipparchus.special.Erf;
import org.hipparchus.util.FastMath;

/** What a node of a {@link Tape} does. One without arguments is a leaf. */
public enum Op {
  NUMBER(0),
  PI(0),
  /** A constant that each run supplies: the param or initial value with this index. */
  VARYING(0),
  /** A constant that a run supplies: the stair on which the staircase with this key stands. */
  LEVEL(0),
  /** The numbers of a table, for a run. It has no value of its own. */
  ARRAY(0),
  TIME(0),
  STATE(0),
  INPUT(0),
  /** The earlier value of a state or an input: the model's delay with this index. */
  DELAYED(0),
  /** In an update, the state with this index as it was before that update. */
  PRE(0),
  /** The unknown with this index, which nonlinear equations fix. */
  UNKNOWN(0),
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  POWER(2),
  ATAN2(2),
  MIN(2),
  MAX(2),
  MOD(2),
  /** 0 below zero, 1 above, and the second argument at zero. */
  STEP(2),
  /** The interval in which the first argument lies, between the edges in an array. */
  INTERVAL(2),
  /** The entry with this index in an array. */
  ENTRY(2),
  /** The second argument if the first is 1, the third if it is 0. The other need have no value. */
  IF(3),
  NEGATE(1),
  /** A param or an initial value: its argument, unless a run gives it another value. */
  PARAM(1),
  /** Its argument if that is over 100, or else 0; with derivative 0. See {@link Rescaling}. */
  EXCESS(1),
  /** Whether a run had begun at this time. Outside a run it always had. */
  BEGUN(1),
  EXP(1),
  EXPM1(1),
  LOG(1),
  LOG1P(1),
  LOG2(1),
  LOG10(1),
  SQRT(1),
  CBRT(1),
  SIN(1),
  COS(1),
  TAN(1),
  COT(1),
  ASIN(1),
  ACOS(1),
  ATAN(1),
  SINH(1),
  COSH(1),
  TANH(1),
  ASINH(1),
  ACOSH(1),
  ATANH(1),
  ERF(1),
  ERFC(1),
  ABS(1),
  SIGN(1),
  FLOOR(1),
  CEIL(1);

  public final int arity;

  Op(int arity) {
    this.arity = arity;
  }

  public boolean isLeaf() {
    return arity == 0;
  }

  public boolean isUnary() {
    return arity == 1;
  }

  /** Whether this is made of smooth pieces with jumps or kinks between them. */
  public boolean switches() {
    return switch (this) {
      case ABS, SIGN, STEP, MIN, MAX, FLOOR, CEIL, MOD, ATAN2 -> true;
      default -> false;
    };
  }

  /** The value in floating point: NaN outside the domain. Small, so that it is inlined. */
  public double apply(double a, double b) {
    if (this == MULTIPLY) {
      return a * b;
    } else if (this == ADD) {
      return a + b;
    } else if (this == SUBTRACT) {
      return a - b;
    }
    return this == DIVIDE ? a / b : this == NEGATE ? -a : function(a, b);
  }

  /** The same for an operation of any arity. */
  public double apply(double a, double b, double c) {
    return this != IF ? apply(a, b) : a == 0 ? c : Double.isNaN(a) ? a : b;
  }

  private double function(double a, double b) {
    return switch (this) {
      case POWER -> b == 2 ? a * a : b == 3 ? a * a * a : Math.pow(a, b);
      case ATAN2 -> Math.atan2(a + 0.0, b);
      case PARAM -> a;
      case BEGUN -> 1;
      case INTERVAL, ENTRY -> Double.NaN; // They need more than two numbers: see NumberArray.
      case EXCESS -> a > 100 ? a : 0;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case MOD -> a - b * Math.floor(a / b);
      case STEP -> a > 0 ? 1 : a < 0 ? 0 : a == 0 ? b : a;
      case EXP -> Math.exp(a);
      case EXPM1 -> Math.expm1(a);
      case LOG -> Math.log(a);
      case LOG1P -> Math.log1p(a);
      case LOG2 ->
          a == Math.scalb(1.0, Math.getExponent(a)) && a < Double.POSITIVE_INFINITY
              ? Math.getExponent(a)
              : Math.log(a) / Math.log(2);
      case LOG10 -> Math.log10(a);
      case SQRT -> Math.sqrt(a);
      case CBRT -> Math.cbrt(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case COT -> 1 / Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case TANH -> Math.tanh(a);
      case ASINH -> Math.copySign(asinh(Math.abs(a)), a);
      case ACOSH -> a > 1e8 ? Math.log(a) + Math.log(2) : a < 1 ? Double.NaN : FastMath.acosh(a);
      case ATANH -> FastMath.atanh(a);
      case ERF -> Math.abs(a) < 1e-9 ? a * 2 / Math.sqrt(Math.PI) : Erf.erf(a);
      case ERFC -> Erf.erfc(a);
      case ABS -> Math.abs(a);
      case SIGN -> Math.signum(a);
      case FLOOR -> Math.floor(a);
      case CEIL -> Math.ceil(a);
      default -> throw new IllegalStateException(this + " is not a function");
    };
  }

  /** The library squares its argument, which overflows. */
  private static double asinh(double size) {
    return size > 1e8 ? Math.log(size) + Math.log(2) : FastMath.asinh(size);
  }
}
