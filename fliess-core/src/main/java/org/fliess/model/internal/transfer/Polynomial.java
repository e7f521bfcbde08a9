package org.fliess.model.internal.transfer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.algebra.Real;

/** A polynomial in s, by rising powers, with no zero at the top. Exact where its numbers are. */
public record Polynomial(List<Real> coefficients) {
  static final Polynomial ONE = new Polynomial(List.of(Real.ONE));

  /** The {@link #decade} of a root at zero. */
  static final double NO_DECADE = -300;

  public Polynomial {
    int size = coefficients.size();
    while (size > 0 && coefficients.get(size - 1).isZero()) {
      size--;
    }
    coefficients = List.copyOf(coefficients.subList(0, size));
  }

  /** From coefficients by falling powers, as MATLAB lists them. */
  public static Polynomial falling(List<Real> coefficients) {
    List<Real> rising = new ArrayList<>(coefficients);
    Collections.reverse(rising);
    return new Polynomial(rising);
  }

  /** A factor for each real root {real, 0}, and for each pair of conjugate ones. */
  static List<Polynomial> factors(double[][] roots) {
    List<double[]> left = new ArrayList<>(List.of(roots));
    if (!left.stream().allMatch(r -> r.length == 2 && Double.isFinite(Math.hypot(r[0], r[1])))) {
      throw new InputException(
          "a zero or a pole is not a finite number. Give its real and imaginary part.");
    }
    List<Polynomial> factors = new ArrayList<>();
    while (!left.isEmpty()) {
      double[] root = left.remove(0);
      double rounding = 1e-12 * Math.hypot(root[0], root[1]);
      Real x = Real.inexact(-root[0]);
      Real y = Real.inexact(root[1]);
      if (Math.abs(root[1]) <= rounding) {
        factors.add(new Polynomial(List.of(x, Real.ONE)));
        continue;
      }
      left.remove(
          left.stream()
              .filter(other -> Math.hypot(other[0] - root[0], other[1] + root[1]) <= rounding)
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          "the root %s + %sj has no conjugate, so the system is not real. Add it."
                              .formatted(root[0], root[1]))));
      factors.add(new Polynomial(List.of(x.multiply(x).add(y.multiply(y)), x.add(x), Real.ONE)));
    }
    return factors;
  }

  /** A section with this gain has a static gain of 1, which keeps a long chain within range. */
  Real gain() {
    return at(0).isZero() ? Real.ONE : at(0).abs();
  }

  /** The mean of log10 |r| over the roots r of a monic polynomial. */
  double decade() {
    return Math.max(
        NO_DECADE, Math.min(-NO_DECADE, Math.log10(Math.abs(at(0).doubleValue())) / degree()));
  }

  /** −1 for zero. */
  int degree() {
    return coefficients.size() - 1;
  }

  Real at(int power) {
    return power >= 0 && power <= degree() ? coefficients.get(power) : Real.ZERO;
  }

  Real leading() {
    return at(degree());
  }

  Polynomial monic() {
    List<Real> scaled = new ArrayList<>(coefficients);
    scaled.replaceAll(c -> c.divide(leading()));
    scaled.set(degree(), Real.ONE);
    return new Polynomial(scaled);
  }

  Polynomial scale(Real factor) {
    return new Polynomial(coefficients.stream().map(factor::multiply).toList());
  }

  Polynomial add(Polynomial other) {
    return new Polynomial(
        IntStream.rangeClosed(0, Math.max(degree(), other.degree()))
            .mapToObj(k -> at(k).add(other.at(k)))
            .toList());
  }

  Polynomial multiply(Polynomial other) {
    List<Real> product = new ArrayList<>();
    for (int k = 0; k <= degree() + other.degree(); k++) {
      Real sum = Real.ZERO;
      for (int j = Math.max(0, k - other.degree()); j <= Math.min(k, degree()); j++) {
        sum = sum.add(at(j).multiply(other.at(k - j)));
      }
      product.add(sum);
    }
    return new Polynomial(product);
  }

  record Division(Polynomial quotient, Polynomial remainder) {}

  /** Long division by a monic polynomial. */
  Division divide(Polynomial divisor) {
    List<Real> work = new ArrayList<>(coefficients);
    int n = divisor.degree();
    for (int k = degree(); k >= n; k--) {
      for (int j = 0; j < n; j++) {
        work.set(k - n + j, work.get(k - n + j).subtract(work.get(k).multiply(divisor.at(j))));
      }
    }
    int cut = Math.min(n, work.size());
    return new Division(
        new Polynomial(work.subList(cut, work.size())), new Polynomial(work.subList(0, cut)));
  }

  /** The monic greatest common divisor; 1 unless both are exact. */
  Polynomial gcd(Polynomial other) {
    if (!isExact() || !other.isExact()) {
      return ONE;
    }
    Polynomial a = monic();
    for (Polynomial b = other; b.degree() >= 0; ) {
      Polynomial divisor = b.monic();
      b = a.divide(divisor).remainder;
      a = divisor;
    }
    return a;
  }

  private boolean isExact() {
    return coefficients.stream().allMatch(Real::isExact);
  }
}
