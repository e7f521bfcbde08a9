package org.fliess.model.internal.tape;

/**
 * Bounds on the values that a formula takes in floating point while t ranges over an interval,
 * where it is defined. They are not rounded outwards.
 */
record Interval(double low, double high) {
  static final Interval ALL = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** From the smaller to the larger; everything if either is undefined. */
  static Interval between(double a, double b) {
    return a <= b ? new Interval(a, b) : b < a ? new Interval(b, a) : ALL;
  }

  boolean contains(double x) {
    return low <= x && x <= high;
  }

  /** Bounds on op(this, b). */
  Interval apply(Op op, Interval b) {
    if (low == high && (op.isUnary() || b.low == b.high)) {
      double value = op.apply(low, b.low);
      return between(value, value);
    }
    return switch (op) {
      case ADD, SUBTRACT, MULTIPLY, MIN, MAX -> corners(op, b);
      case DIVIDE -> b.contains(0) ? ALL : corners(op, b);
      case ATAN2 -> contains(0) && b.low <= 0 ? new Interval(-Math.PI, Math.PI) : corners(op, b);
      case STEP -> low > 0 || high < 0 ? corners(op, b) : corners(op, b).with(b.low).with(b.high);
      case POWER -> power(b);
      case MOD -> {
        Interval turns = apply(Op.DIVIDE, b).apply(Op.FLOOR, b);
        yield turns.low == turns.high ? corners(op, b) : b.with(0);
      }
      case ABS, COSH -> contains(0) ? ends(op).with(op.apply(0, 0)) : ends(op);
      case SIN, COS -> {
        double peak = op == Op.SIN ? Math.PI / 2 : 0;
        Interval range = passes(peak, 2 * Math.PI) ? ends(op).with(1) : ends(op);
        yield passes(peak + Math.PI, 2 * Math.PI) ? range.with(-1) : range;
      }
      case TAN, COT -> passes(op == Op.TAN ? Math.PI / 2 : 0, Math.PI) ? ALL : ends(op);
      case SQRT, LOG, LOG2, LOG10 -> within(0, ALL.high).ends(op);
      case ASIN, ACOS, ATANH -> within(-1, 1).ends(op);
      default -> ends(op);
    };
  }

  /** Bounds on if(this, yes, no). */
  Interval choose(Interval yes, Interval no) {
    return low > 0 ? yes : high < 1 ? no : yes.with(no.low).with(no.high);
  }

  private Interval power(Interval b) {
    if (b.low != b.high || b.low != Math.rint(b.low)) {
      return low < 0 && b.low != b.high ? ALL : within(0, ALL.high).corners(Op.POWER, b);
    } else if (!contains(0) || b.low == 0) {
      return corners(Op.POWER, b);
    }
    return b.low < 0 ? ALL : corners(Op.POWER, b).with(0);
  }

  private boolean passes(double phase, double period) {
    return Math.ceil((low - phase) / period) <= (high - phase) / period;
  }

  private Interval within(double least, double most) {
    return between(Math.min(most, Math.max(least, low)), Math.min(most, Math.max(least, high)));
  }

  private Interval ends(Op op) {
    return between(op.apply(low, low), op.apply(high, high));
  }

  private Interval corners(Op op, Interval b) {
    return between(op.apply(low, b.low), op.apply(high, b.high))
        .with(op.apply(low, b.high))
        .with(op.apply(high, b.low));
  }

  private Interval with(double x) {
    return between(Math.min(low, x), Math.max(high, x));
  }
}
