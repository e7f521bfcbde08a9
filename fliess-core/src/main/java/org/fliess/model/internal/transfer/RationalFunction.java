package org.fliess.model.internal.transfer;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.internal.Decimals;

/**
 * A gain times monic polynomials in s, over others. The factors stay as they were typed, because
 * multiplying them out makes the poles of a high order sensitive to rounding.
 */
public record RationalFunction(Real gain, List<Polynomial> above, List<Polynomial> below) {
  /** Exact arithmetic on polynomials is too slow beyond this. */
  private static final int MOST_ORDER = 1000;

  /** The quotient of two polynomials, with nothing cancelled. */
  public static RationalFunction of(Polynomial numerator, Polynomial denominator) {
    if (denominator.degree() < 0) {
      throw new InputException("the denominator of the transfer function is 0. Give another.");
    }
    return new RationalFunction(
        numerator.leading().divide(denominator.leading()),
        factors(numerator),
        factors(denominator));
  }

  /** From roots {real, imaginary}, of which each complex one has its conjugate beside it. */
  public static RationalFunction of(double[][] zeros, double[][] poles, double gain) {
    if (!Double.isFinite(gain)) {
      throw new InputException("the gain is " + gain + ". Give a finite one.");
    }
    checkOrder(Math.max(zeros.length, poles.length));
    return new RationalFunction(
        Real.inexact(gain), Polynomial.factors(zeros), Polynomial.factors(poles));
  }

  /**
   * Proper functions whose product is this proper one, with the poles in their order. Each has few
   * zeros, those nearest to its poles, and all but the last have a gain of about 1.
   */
  List<RationalFunction> stages() {
    List<RationalFunction> stages = new ArrayList<>();
    List<Polynomial> left = new ArrayList<>(above);
    List<Polynomial> top = new ArrayList<>();
    for (int j = below.size() - 1, end = below.size(); j >= 0; j--) {
      double decade = below.get(j).decade();
      left.sort(Comparator.comparingDouble(factor -> Math.abs(factor.decade() - decade)));
      List<Polynomial> bottom = below.subList(j, end);
      int room = degree(below.subList(0, j));
      for (Polynomial factor : List.copyOf(left)) {
        if (degree(top) + factor.degree() <= degree(bottom)
            && (top.isEmpty() || degree(left) > room)) {
          left.remove(factor);
          top.add(factor);
        }
      }
      if (j == 0 || (!top.isEmpty() && !left.isEmpty() && degree(left) <= room)) {
        Real scale = bottom.stream().map(Polynomial::gain).reduce(Real.ONE, Real::multiply);
        double size =
            top.stream()
                .mapToDouble(
                    f ->
                        f.degree()
                            * Math.max(f.decade(), decade == Polynomial.NO_DECADE ? 0 : decade))
                .sum();
        stages.add(
            0, new RationalFunction(scale.multiply(Real.of(10).pow((int) -size)), top, bottom));
        top = new ArrayList<>();
        end = j;
      }
    }
    RationalFunction last = stages.isEmpty() ? this : stages.remove(stages.size() - 1);
    Real rest = stages.stream().map(stage -> stage.gain).reduce(gain, Real::divide);
    stages.add(new RationalFunction(rest, last.above, last.below));
    return stages;
  }

  Polynomial numerator() {
    return product(above).scale(gain);
  }

  boolean isConstant() {
    return above.isEmpty() && below.isEmpty();
  }

  static RationalFunction constant(Real value) {
    return new RationalFunction(value, List.of(), List.of());
  }

  RationalFunction power(Real exponent) {
    double order = Math.max(1, Math.max(degree(above), degree(below)));
    checkOrder(order * exponent.abs().doubleValue());
    int n = (int) exponent.doubleValue();
    List<Polynomial> top = new ArrayList<>();
    List<Polynomial> bottom = new ArrayList<>();
    for (int k = 0; k < Math.abs(n); k++) {
      top.addAll(n > 0 ? above : below);
      bottom.addAll(n > 0 ? below : above);
    }
    return new RationalFunction(gain.pow(n), top, bottom);
  }

  RationalFunction times(RationalFunction other) {
    return reduced(
        gain.multiply(other.gain), joined(above, other.above), joined(below, other.below));
  }

  RationalFunction plus(RationalFunction other) {
    List<Polynomial> onlyHere = new ArrayList<>(below);
    other.below.forEach(onlyHere::remove);
    List<Polynomial> onlyThere = new ArrayList<>(other.below);
    below.forEach(onlyThere::remove);
    Polynomial sum =
        numerator().multiply(product(onlyThere)).add(other.numerator().multiply(product(onlyHere)));
    return reduced(sum.leading(), factors(sum), joined(below, onlyThere));
  }

  private static RationalFunction reduced(
      Real gain, List<Polynomial> top, List<Polynomial> bottom) {
    if (gain.isZero()) {
      return constant(gain);
    }
    checkOrder(Math.max(degree(top), degree(bottom)));
    for (int i = 0; i < top.size(); i++) {
      for (int j = 0; j < bottom.size() && top.get(i).degree() > 0; j++) {
        Polynomial a = top.get(i);
        Polynomial common = a.equals(bottom.get(j)) ? a : a.gcd(bottom.get(j));
        top.set(i, a.divide(common).quotient());
        bottom.set(j, bottom.get(j).divide(common).quotient());
      }
    }
    top.removeIf(factor -> factor.degree() == 0);
    bottom.removeIf(factor -> factor.degree() == 0);
    return new RationalFunction(gain, top, bottom);
  }

  static void checkOrder(double order) {
    if (order > MOST_ORDER) {
      throw new InputException(
          "this transfer function needs %s states; the limit is 1,000. Use a lower order."
              .formatted(Decimals.brief(order)));
    }
  }

  static int degree(List<Polynomial> factors) {
    return factors.stream().mapToInt(Polynomial::degree).sum();
  }

  private static List<Polynomial> factors(Polynomial p) {
    return new ArrayList<>(p.degree() > 0 ? List.of(p.monic()) : List.of());
  }

  static Polynomial product(List<Polynomial> factors) {
    return factors.stream().reduce(Polynomial.ONE, Polynomial::multiply);
  }

  private static List<Polynomial> joined(List<Polynomial> first, List<Polynomial> second) {
    List<Polynomial> all = new ArrayList<>(first);
    all.addAll(second);
    return all;
  }
}
