package org.fliess.control;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import org.fliess.algebra.Real;
import org.fliess.model.Formula;

/** Estimates the time up to which the Taylor polynomial of an input can stand for the input. */
final class Horizon {
  /** The error, as a share of the size so far, at which trust ends. */
  private static final double TRUST = 1e-3;

  // Times are scanned by ratio, since their unit is unknown.
  private static final double EARLIEST = 1e-15;
  private static final double LATEST = 1e9;
  private static final double RATIO = 1.02;

  /** The points at which a target is compared with its series. */
  private static final int POINTS = 32;

  private Horizon() {}

  /**
   * The time, rounded down to two digits, or infinity.
   *
   * @param input Taylor coefficients by input and order, as far as they are known
   * @param depth the last order that is used
   * @param truncated whether the system is a series that is known only to some depth
   * @param wanted the Taylor coefficients of the targets that went into the input
   */
  static double of(
      Real[][] input, int depth, boolean truncated, List<Formula> targets, Real[][] wanted) {
    double time = ofInputs(input, depth, truncated);
    for (int i = 0; i < wanted.length; i++) {
      time = ofTarget(targets.get(i), doubles(wanted[i]), time);
    }
    if (time <= EARLIEST || time >= LATEST) {
      return time >= LATEST ? Double.POSITIVE_INFINITY : 0;
    }
    return BigDecimal.valueOf(time).round(new MathContext(2, RoundingMode.DOWN)).doubleValue();
  }

  static double[] doubles(Real[] numbers) {
    return Arrays.stream(numbers).mapToDouble(Real::doubleValue).toArray();
  }

  static double horner(double[] coefficients, double t) {
    double sum = 0;
    for (int k = coefficients.length - 1; k >= 0; k--) {
      sum = sum * t + coefficients[k];
    }
    return sum;
  }

  private static double ofInputs(Real[][] input, int depth, boolean truncated) {
    double[][] terms = Arrays.stream(input).map(Horizon::doubles).toArray(double[][]::new);
    double[][] errors = new double[terms.length][];
    Arrays.setAll(errors, i -> errorTerms(terms[i], depth, truncated));
    double[] sizes = new double[terms.length];
    for (double t = EARLIEST; t < LATEST; t *= RATIO) {
      double largest = 0;
      for (int i = 0; i < terms.length; i++) {
        sizes[i] = Math.max(sizes[i], Math.abs(horner(terms[i], t)));
        largest = Math.max(largest, sizes[i]);
      }
      for (int i = 0; i < terms.length; i++) {
        // An input that is only rounding noise beside the others must not end trust.
        double size = Math.max(sizes[i], RelativeDegree.ROUNDING * largest);
        if (!(horner(errors[i], t) <= TRUST * size)) {
          return t / RATIO;
        }
      }
    }
    return LATEST;
  }

  /**
   * The error as a polynomial: the sizes of the terms left out, and the rounding of the others. The
   * last quarter of the known terms stands for the unknown ones, which it exceeds while the terms
   * halve over that many orders.
   */
  private static double[] errorTerms(double[] terms, int depth, boolean truncated) {
    int last = terms.length - 1;
    int doubtful = Math.min(depth + 1, last + 1 - Math.max(2, last / 4));
    // A truncated system gives too few terms for zeros at their end to mean anything.
    int nonzero = last;
    while (nonzero > 0 && terms[nonzero] == 0) {
      nonzero--;
    }
    doubtful = truncated && nonzero > 0 ? Math.min(doubtful, nonzero) : doubtful;
    doubtful = Math.max(doubtful, Math.min(1, last));
    double[] errors = new double[terms.length];
    for (int k = 0; k <= last; k++) {
      errors[k] = Math.abs(terms[k]) * (k >= doubtful ? 1 : Math.ulp(1.0));
    }
    return errors;
  }

  /** The input's terms cannot show a switch in the target, or a power of t beyond them. */
  private static double ofTarget(Formula target, double[] terms, double latest) {
    double time = latest;
    while (time > EARLIEST && !agree(target, terms, time)) {
      time /= RATIO;
    }
    double[] switches = target.breakpoints(0, Math.min(time * RATIO * RATIO, latest));
    return switches.length > 0 ? switches[0] : time;
  }

  private static boolean agree(Formula target, double[] terms, double until) {
    double size = 0;
    double gap = 0;
    for (int i = 1; i <= POINTS; i++) {
      // The square root keeps the points out of step with a periodic target.
      double t = until * Math.sqrt((double) i / POINTS);
      double value = target.applyAsDouble(t);
      size = Math.max(size, Math.abs(value));
      gap = Math.max(gap, Math.abs(value - horner(terms, t)));
    }
    return Double.isFinite(gap) && gap <= TRUST * size + 16 * Math.ulp(1.0);
  }
}
