package org.fliess.simulation.internal.program;

/**
 * The sine and the cosine together, by additions and multiplications alone, so that vector lanes
 * can give the same bits. With x = nπ + r, both are Taylor polynomials in r, times (−1)^n. Each is
 * within 4e-16 of the true value.
 */
public final class Circular {
  /** Up to here n has at most 22 bits, so its products with the first two parts of π are exact. */
  public static final double GREATEST = 1e7;

  /** Below this n is 0, and need not be worked out. */
  private static final double NEAR_ZERO = 1.57;

  /** Adding and subtracting this rounds to a whole number. */
  public static final double ROUNDER = 0x1.8p52;

  public static final double PI_HIGH = 0x1.921fb54p1;
  public static final double PI_MIDDLE = 0x1.10b4611p-29;
  public static final double PI_LOW = 0x1.4c4c6628b80dcp-58;

  /** The coefficients of r^3 to r^21 in the sine, and of r^2 to r^20 in the cosine. */
  private static final double[] SINE = coefficients(3);

  private static final double[] COSINE = coefficients(2);

  private Circular() {}

  private static double[] coefficients(int firstPower) {
    double[] c = new double[10];
    c[0] = firstPower == 3 ? -1.0 / 6 : -0.5;
    for (int i = 1; i < c.length; i++) {
      int power = firstPower + 2 * i;
      c[i] = -c[i - 1] / (power * (power - 1));
    }
    return c;
  }

  /** Coefficient i of the polynomial in r² for the sine, or for the cosine. */
  public static double coefficient(boolean sine, int i) {
    return (sine ? SINE : COSINE)[i];
  }

  /** Writes sin x and cos x to two slots. */
  public static void sineAndCosine(double x, double[] w, int sine, int cosine) {
    w[sine] = sine(x);
    w[cosine] = cosine(x);
  }

  /** Where this and the cosine are inlined together, they share their first half. */
  public static double sine(double x) {
    if (Math.abs(x) < NEAR_ZERO) {
      return nearSine(x);
    }
    return Math.abs(x) <= GREATEST ? sign(x) * nearSine(rest(x)) : Math.sin(x);
  }

  public static double cosine(double x) {
    if (Math.abs(x) < NEAR_ZERO) {
      return nearCosine(x);
    }
    return Math.abs(x) <= GREATEST ? sign(x) * nearCosine(rest(x)) : Math.cos(x);
  }

  private static double halfTurns(double x) {
    return x * (1 / Math.PI) + ROUNDER - ROUNDER;
  }

  private static double sign(double x) {
    double n = halfTurns(x);
    return 1 - 2 * Math.abs(n - 2 * (n * 0.5 + ROUNDER - ROUNDER));
  }

  private static double rest(double x) {
    double n = halfTurns(x);
    return x - n * PI_HIGH - n * PI_MIDDLE - n * PI_LOW;
  }

  private static double nearSine(double r) {
    return r + r * (r * r) * polynomial(SINE, r * r);
  }

  private static double nearCosine(double r) {
    return 1 + r * r * polynomial(COSINE, r * r);
  }

  /** The even and the odd powers apart, so that the two sums run side by side. */
  private static double polynomial(double[] c, double x) {
    double y = x * x;
    double even = (((c[8] * y + c[6]) * y + c[4]) * y + c[2]) * y + c[0];
    double odd = (((c[9] * y + c[7]) * y + c[5]) * y + c[3]) * y + c[1];
    return even + odd * x;
  }
}
