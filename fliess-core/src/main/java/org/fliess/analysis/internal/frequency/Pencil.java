package org.fliess.analysis.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fliess.internal.numeric.SparseLu;
import org.hipparchus.complex.Complex;

/**
 * The sparse matrix M(s) = s I − A(s) of linear equations, in which an entry of A may carry a delay
 * exp(−s D). Sampled equations have z − 1 in place of s and Φ − I in place of A, which keeps the
 * digits of slow modes. A last row may be algebraic, and then has no s. For one thread.
 */
public final class Pencil {
  /** A part of an entry of A. */
  record Term(int row, int column, double value, double lag) {}

  /** A pivot of which cancellation leaves less than this is zero. */
  private static final double SINGULAR = 1e-13;

  final int size;
  final int states;

  /** The sampling period, or 0. */
  final double period;

  final List<Term> terms;

  private final SparseLu factors;

  /** Those of the terms, and then those of the diagonal. */
  private final int[] rows;

  private final int[] columns;
  private final double[] entries;
  private final double longestLag;

  /** The terms on the diagonal of the algebraic row. */
  private final List<Term> corner;

  Pencil(int size, int states, double period, List<Term> terms) {
    this.size = size;
    this.states = states;
    this.period = period;
    this.terms = terms;
    rows = IntStream.concat(terms.stream().mapToInt(Term::row), IntStream.range(0, size)).toArray();
    columns =
        IntStream.concat(terms.stream().mapToInt(Term::column), IntStream.range(0, size)).toArray();
    factors = new SparseLu(size, rows, columns);
    entries = new double[2 * rows.length];
    corner = terms.stream().filter(term -> term.row == states && term.column == states).toList();
    longestLag = lags().max().orElse(0);
  }

  /** For the map of a period. */
  static Pencil sampled(double[][] map, double period) {
    List<Term> terms = new ArrayList<>();
    for (int i = 0; i < map.length; i++) {
      for (int j = 0; j < map.length; j++) {
        double value = map[i][j] - (i == j ? 1 : 0);
        // The exponential of an integrator's 0 may be 1 only up to rounding.
        if (Math.abs(value) > (i == j ? 1e-14 : 0)) {
          terms.add(new Term(i, j, value, 0));
        }
      }
    }
    return new Pencil(map.length, map.length, period, terms);
  }

  DoubleStream lags() {
    return terms.stream().mapToDouble(Term::lag).filter(lag -> lag > 0);
  }

  /** Half the sampling frequency; infinite if the equations are continuous. */
  double nyquist() {
    return Math.PI / period;
  }

  /** The point w (tilt + j), with no more tilt than leaves the size of each delay as it is. */
  Complex point(double w, double tilt) {
    return new Complex(tilt * Math.min(w, 1e3 / Math.max(longestLag, period)), w);
  }

  static Complex value(Term term, Complex s) {
    return term.lag == 0
        ? new Complex(term.value)
        : s.multiply(-term.lag).exp().multiply(term.value);
  }

  /** Factors M(s). Gives the logarithm of its determinant, or NaN if it is singular. */
  Complex factor(Complex s) {
    for (int k = 0; k < terms.size(); k++) {
      Term term = terms.get(k);
      entries[2 * k] = -term.value;
      entries[2 * k + 1] = 0;
      if (term.lag > 0) {
        set(k, value(term, s).negate());
      }
    }
    Complex shift = period == 0 ? s : lessOne(s.multiply(period));
    for (int i = 0; i < size; i++) {
      set(terms.size() + i, i < states ? shift : Complex.ZERO);
    }
    factors.factor(entries);
    double least = period == 0 ? SINGULAR : 100 * SINGULAR;
    return factors.leastShare() > least ? factors.logDeterminant() : Complex.NaN;
  }

  double[] solve(double[] right) {
    return factors.solve(right);
  }

  double[] solveTransposed(double[] right) {
    return factors.solveTransposed(right);
  }

  /** Subtracts M x from a vector, and adds the sizes of each row's products to another. */
  void subtract(double[] x, double[] from, double[] sizes) {
    for (int k = 0; k < rows.length; k++) {
      int i = rows[k];
      int j = columns[k];
      from[2 * i] -= entries[2 * k] * x[2 * j] - entries[2 * k + 1] * x[2 * j + 1];
      from[2 * i + 1] -= entries[2 * k] * x[2 * j + 1] + entries[2 * k + 1] * x[2 * j];
      sizes[i] += SparseLu.size(entries, k) * SparseLu.size(x, j);
    }
  }

  /** The entry of M on the diagonal of the algebraic row; 1 if there is no such row. */
  Complex algebraic(Complex s) {
    return size == states
        ? Complex.ONE
        : corner.stream().map(term -> value(term, s).negate()).reduce(Complex.ZERO, Complex::add);
  }

  /**
   * The least size of that entry in the right half-plane. If not positive, the delays can cancel
   * it.
   */
  double leastAlgebraic() {
    double now = corner.stream().filter(t -> t.lag == 0).mapToDouble(Term::value).sum();
    double late = corner.stream().filter(t -> t.lag > 0).mapToDouble(t -> Math.abs(t.value)).sum();
    return size == states ? 1 : Math.abs(now) - late;
  }

  /**
   * The size of the smallest entry, and at most that of the slowest delay; 1 if there is neither.
   */
  double slowest() {
    return DoubleStream.concat(
            terms.stream().mapToDouble(term -> Math.abs(term.value)), lags().map(lag -> 1 / lag))
        .min()
        .orElse(1);
  }

  /**
   * A frequency beyond the size of every pole, or with delays of every unstable one. It is beyond
   * the spectral radius of |A| just if (w I − |A|) x = 1 has a positive solution, whatever the
   * units of the states.
   */
  double radius() {
    if (period > 0) {
      return nyquist();
    }
    double w = slowest();
    while (!bounds(w) && w < 1e290) {
      w *= 2;
    }
    return w;
  }

  private boolean bounds(double w) {
    for (int k = 0; k < terms.size(); k++) {
      Term term = terms.get(k);
      boolean inCorner = term.row == states && term.column == states;
      set(k, new Complex(inCorner ? 0 : -Math.abs(term.value)));
    }
    double algebraic = Math.max(leastAlgebraic(), 1e-3);
    double[] ones = new double[2 * size];
    for (int i = 0; i < size; i++) {
      set(terms.size() + i, new Complex(i < states ? w : algebraic));
      ones[2 * i] = 1;
    }
    factors.factor(entries);
    double[] x = factors.solve(ones);
    return IntStream.range(0, size).allMatch(i -> x[2 * i] > 0)
        && Arrays.stream(x).allMatch(Double::isFinite);
  }

  private void set(int entry, Complex value) {
    entries[2 * entry] = value.getReal();
    entries[2 * entry + 1] = value.getImaginary();
  }

  /** exp(s) − 1, to all digits near 0. */
  private static Complex lessOne(Complex s) {
    double half = Math.sin(s.getImaginary() / 2);
    return new Complex(
        Math.expm1(s.getReal()) * Math.cos(s.getImaginary()) - 2 * half * half,
        Math.exp(s.getReal()) * Math.sin(s.getImaginary()));
  }
}
