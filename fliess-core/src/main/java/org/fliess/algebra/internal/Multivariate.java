package org.fliess.algebra.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.jspecify.annotations.Nullable;

/**
 * A sparse polynomial in numbered variables that commute, with powers of either sign. It is a
 * running sum: the methods that add change it, so it must not be shared until it is complete.
 */
public final class Multivariate {
  /** A product of powers. Immutable. */
  public static final class Monomial implements Comparable<Monomial> {
    public static final Monomial ONE = new Monomial(new int[0]);

    /** A variable and its exponent, in turn, with the variables ascending. */
    private final int[] powers;

    private Monomial(int[] powers) {
      this.powers = powers;
    }

    public static Monomial of(int variable, int exponent) {
      return new Monomial(new int[] {variable, exponent});
    }

    /** The number of its variables. */
    public int size() {
      return powers.length / 2;
    }

    public int variable(int place) {
      return powers[2 * place];
    }

    public int exponent(int place) {
      return powers[2 * place + 1];
    }

    public Monomial times(Monomial other) {
      int[] a = powers;
      int[] b = other.powers;
      int[] product = new int[a.length + b.length];
      int length = 0;
      for (int i = 0, j = 0; i < a.length || j < b.length; ) {
        int variable = j == b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
        int exponent = 0;
        if (i < a.length && a[i] == variable) {
          exponent += a[i + 1];
          i += 2;
        }
        if (j < b.length && b[j] == variable) {
          exponent += b[j + 1];
          j += 2;
        }
        if (exponent != 0) {
          product[length++] = variable;
          product[length++] = exponent;
        }
      }
      return new Monomial(Arrays.copyOf(product, length));
    }

    @Override
    public int compareTo(Monomial other) {
      return Arrays.compare(powers, other.powers);
    }

    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Monomial other && Arrays.equals(powers, other.powers);
    }

    @Override
    public int hashCode() {
      int hash = 0;
      for (int number : powers) {
        hash = (hash + number + 1) * 0x9E3779B1;
      }
      return hash;
    }
  }

  private final Map<Monomial, Real> terms = new HashMap<>();

  public static Multivariate of(Real coefficient, Monomial monomial) {
    return new Multivariate().add(coefficient, monomial);
  }

  public static Multivariate of(Real constant) {
    return of(constant, Monomial.ONE);
  }

  /** The nonzero terms. */
  public Map<Monomial, Real> terms() {
    return Collections.unmodifiableMap(terms);
  }

  public Multivariate add(Real coefficient, Monomial monomial) {
    if (!coefficient.isZero() && terms.merge(monomial, coefficient, Real::add).isZero()) {
      terms.remove(monomial);
    }
    return this;
  }

  /** Adds a multiple of another polynomial. */
  public Multivariate add(Real factor, Multivariate other) {
    other.terms.forEach((monomial, value) -> add(factor.multiply(value), monomial));
    return this;
  }

  public Multivariate addProduct(Multivariate a, Multivariate b) {
    a.terms.forEach(
        (left, x) -> {
          b.terms.forEach((right, y) -> add(x.multiply(y), left.times(right)));
          Limit.TERMS.check(terms.size(), "an expanded formula", "Use a lower depth.");
        });
    return this;
  }

  /** The product, as a new polynomial. */
  public Multivariate times(Multivariate other) {
    return new Multivariate().addProduct(this, other);
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Multivariate other && terms.equals(other.terms);
  }

  @Override
  public int hashCode() {
    return terms.hashCode();
  }
}
