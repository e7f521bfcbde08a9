package org.fliess.simulation.internal.events;

import java.util.Arrays;
import org.fliess.simulation.internal.step.Polynomials;

/**
 * Finds where a polynomial first becomes negative on [0, 1]. Its Bernstein coefficients bound it,
 * so halving the interval until they settle the matter cannot miss two roots that are close
 * together.
 */
final class Roots {
  static final double NONE = Double.POSITIVE_INFINITY;

  /** Past so many halvings an interval is shorter than doubles can tell. */
  private static final int HALVINGS = 60;

  /** Enough for bisection alone to find a root as small as 1e-45, where Newton's method fails. */
  private static final int MOST_ROUNDS = 200;

  private final double[][] halves;
  private final double[] shifted;
  private int degree;

  Roots(int highestDegree) {
    halves = new double[HALVINGS + 1][];
    shifted = new double[highestDegree + 1];
  }

  /** The first point after which q + shift is negative. */
  double firstNegative(double[] q, int degree, double shift) {
    load(q, degree, shift, 1);
    return search(0, 0, 1, 1);
  }

  /** The last point before {@code end} at which q is not negative, or 0. */
  double lastNotNegative(double[] q, int degree, double end) {
    load(q, degree, 0, end);
    double[] b = halves[0];
    for (int i = 0, j = degree; i <= j; i++, j--) {
      double first = b[i];
      b[i] = -b[j];
      b[j] = -first;
    }
    double x = search(0, 1, 0, -1);
    return x == NONE ? 0 : x * end;
  }

  private void load(double[] q, int degree, double shift, double end) {
    this.degree = degree;
    if (halves[0] == null) {
      // Most runs have no guard, and a sweep has many runs.
      Arrays.setAll(halves, level -> new double[shifted.length]);
    }
    double[] b = halves[0];
    double power = 1;
    double binomial = 1;
    for (int k = 0; k <= degree; k++) {
      shifted[k] = k == 0 ? q[0] + shift : q[k] * power;
      b[k] = shifted[k] / binomial;
      power *= end;
      binomial *= (degree - k) / (k + 1.0);
    }
    for (int round = 1; round <= degree; round++) {
      for (int k = degree; k >= round; k--) {
        b[k] += b[k - 1];
      }
    }
  }

  /**
   * Searches from one end to the other, with the coefficients of sign × the polynomial at a level.
   */
  private double search(int level, double from, double to, double sign) {
    double[] b = halves[level];
    boolean negative = false;
    boolean falling = true;
    for (int k = 0; k <= degree; k++) {
      negative |= b[k] < 0;
      falling &= k == 0 || b[k] <= b[k - 1];
    }
    if (!negative) {
      return NONE;
    } else if (b[0] < 0 || (falling && b[0] == 0)) {
      return from;
    } else if (falling) {
      return solve(from, to, sign);
    } else if (level == HALVINGS) {
      return b[degree] < 0 ? from : NONE;
    }
    // De Casteljau's rule leaves the second half in place, and gives the first on the way.
    double[] first = halves[level + 1];
    for (int round = 0; round <= degree; round++) {
      first[round] = b[0];
      for (int k = 0; k < degree - round; k++) {
        b[k] = (b[k] + b[k + 1]) / 2;
      }
    }
    double middle = (from + to) / 2;
    double found = search(level + 1, from, middle, sign);
    if (found != NONE) {
      return found;
    }
    System.arraycopy(b, 0, first, 0, degree + 1);
    return search(level + 1, middle, to, sign);
  }

  /** Newton's method, kept between a point that is not negative and one that is. */
  private double solve(double good, double bad, double sign) {
    double x = Math.min(good, bad);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double value = Polynomials.value(shifted, 0, degree, x);
      if (sign * value < 0) {
        bad = x;
      } else {
        good = x;
      }
      double next = x - value / Polynomials.slope(shifted, 0, degree, x);
      if (Math.abs(next - x) <= 2 * Math.ulp(x) || Math.abs(good - bad) <= 2 * Math.ulp(x)) {
        return x;
      }
      x = next > Math.min(good, bad) && next < Math.max(good, bad) ? next : (good + bad) / 2;
    }
    return x;
  }
}
