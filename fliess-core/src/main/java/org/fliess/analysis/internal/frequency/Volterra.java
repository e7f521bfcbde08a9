package org.fliess.analysis.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.model.internal.linear.LinearPart;
import org.fliess.model.internal.system.Delay;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.hipparchus.complex.Complex;
import org.hipparchus.util.CombinatoricsUtils;

/**
 * The Volterra series about an equilibrium. Under the input Σ ε_k exp(j w_k t), the states are
 * polynomials in the ε. The coefficient of each product follows from those of lower degree, by one
 * linear solve at the sum of its frequencies.
 */
public final class Volterra {
  public static final int HIGHEST_ORDER = 15;
  public static final int MOST_FREQUENCIES = 8;

  /** The share of the response that the next two orders may change in one that is trusted. */
  private static final double TRUSTED = 0.01;

  /** Beside the input's frequency, how near a pole a limit is taken. */
  private static final double NEAR = 1e-7;

  private final LinearPart linear;
  private final int input;
  private final int output;
  private final Pencil pencil;
  private final Truncation ring;
  private final Perturbation formulas;

  /** Of the input's frequency, by monomial. */
  private final double[] multiples;

  private Volterra(LinearPart linear, int input, int output, double[] tones, Truncation ring) {
    linear.equations.require(
        "the model has no Volterra series in one frequency. Use simulate.",
        Feature.DELAYS,
        Feature.DIRECT_TERM);
    for (Delay delay : linear.equations.delays()) {
      if (!linear.equations.tape.get(delay.lag()).isConstant()) {
        throw delay
            .span()
            .error(
                "the Volterra series takes only constant delays. Ask for the true response, with an amplitude and no order.");
      }
    }
    this.linear = linear;
    this.input = input;
    this.output = output;
    this.ring = ring;
    pencil = StateSpace.of(linear, input, output, 1).open();
    formulas = new Perturbation(linear, output, ring);
    multiples =
        ring.powers.stream()
            .mapToDouble(p -> IntStream.range(0, p.length).mapToDouble(v -> p[v] * tones[v]).sum())
            .toArray();
  }

  /** Fills in the symmetric transfer function at some multiples of each frequency. */
  public static void kernel(
      LinearPart linear, int input, int output, double[] multiples, Rows rows) {
    double[] tones = Arrays.stream(multiples).distinct().toArray();
    int[] counts = new int[tones.length];
    Arrays.setAll(
        counts,
        v -> (int) Arrays.stream(multiples).filter(m -> Double.compare(m, tones[v]) == 0).count());
    Truncation ring = new Truncation(counts, multiples.length);
    Volterra series = new Volterra(linear, input, output, tones, ring);
    // The last monomial is the whole product, which each ordering of the frequencies gives once.
    double orderings = CombinatoricsUtils.factorialDouble(multiples.length);
    for (int count : counts) {
      orderings /= CombinatoricsUtils.factorialDouble(count);
    }
    for (int row = 0; row < rows.size(); row++) {
      Complex value = coefficient(series.respond(rows, row), ring.size() - 1).divide(orderings);
      rows.set("real", row, value.getReal());
      rows.set("imag", row, value.getImaginary());
    }
  }

  /** Fills in the response to amplitude·sin(w t), to an order in the amplitude. */
  public static void truncated(
      LinearPart linear,
      int input,
      int output,
      double amplitude,
      int order,
      Rows rows,
      Curve curve) {
    Truncation ring = new Truncation(new int[] {order + 2, order + 2}, order + 2);
    Volterra series = new Volterra(linear, input, output, new double[] {1, -1}, ring);
    boolean stable = !Winding.grows(series.pencil);
    for (int row = 0; row < rows.size(); row++) {
      if (!stable) {
        rows.doubt(
            row,
            "do not trust the series at %s: the operating point is unstable, so the model does not settle into this response.");
      }
      double[] y = series.respond(rows, row);
      Harmonics kept = series.harmonics(y, amplitude, order);
      rows.setPeriodic(row, amplitude, kept, curve);
      if (kept.distance(series.harmonics(y, amplitude, order + 2)) > TRUSTED * kept.size()) {
        rows.doubt(
            row,
            "do not trust order "
                + order
                + " at %s: the next two orders change the response by more than 1%. Lower the amplitude, or leave out the order for the true response.");
      }
      int at = row;
      series
          .formulas
          .reachedSwitch(argument -> series.swing(argument, amplitude))
          .ifPresent(
              term ->
                  rows.doubt(
                      at,
                      "do not trust the series at %s: it knows only one side of '"
                          + term.excerpt()
                          + "' ("
                          + term.place()
                          + "), which this amplitude switches. Leave out the order for the true response."));
    }
  }

  /** The output's polynomial. */
  private double[] respond(Rows rows, int row) {
    double w = rows.w(row);
    double[][] signals = new double[linear.firstLag()][2 * ring.size()];
    int n = linear.state.length;
    for (int m = 0; m < ring.size(); m++) {
      signals[n + input][2 * m] = ring.degree(m) == 1 ? 1 : 0;
    }
    for (int degree = 1; degree <= ring.order; degree++) {
      formulas.evaluate(leaf -> signal(leaf, signals, w));
      for (int m = 0; m < ring.size(); m++) {
        if (ring.degree(m) == degree) {
          double[] force = new double[2 * n];
          for (int i = 0; i < n; i++) {
            System.arraycopy(formulas.get(linear.model.rates[i]), 2 * m, force, 2 * i, 2);
          }
          double[] x = solve(multiples[m] * w, force, NEAR * Math.max(w, NEAR * pencil.slowest()));
          for (int i = 0; i < n; i++) {
            System.arraycopy(x, 2 * i, signals[i], 2 * m, 2);
          }
        }
      }
    }
    formulas.evaluate(leaf -> signal(leaf, signals, w));
    double[] y = formulas.get(linear.model.outputs[output]);
    if (!Arrays.stream(y).allMatch(Double::isFinite)) {
      rows.doubt(
          row,
          "at %s a harmonic or the mean falls on a pole and grows without end, so the series has no value.");
    }
    return y;
  }

  /**
   * On a pole, the solution is a limit if the force does not drive it, as with a conserved total.
   */
  private double[] solve(double w, double[] force, double near) {
    if (Arrays.stream(force).allMatch(f -> f == 0)) {
      return force;
    } else if (!pencil.factor(new Complex(0, w)).isNaN()) {
      return pencil.solve(force);
    }
    pencil.factor(new Complex(near, w));
    double[] nearer = pencil.solve(force);
    pencil.factor(new Complex(2 * near, w));
    double[] change = ring.plus(nearer, -1, pencil.solve(force));
    return ring.plus(nearer, largest(change) < 1e-3 * largest(nearer) ? 1 : Double.NaN, change);
  }

  private double[] signal(Tape.Node leaf, double[][] signals, double w) {
    double[] signal = signals[linear.model.column(leaf)].clone();
    for (int m = 0; leaf.op() == Op.DELAYED && m < ring.size(); m++) {
      double angle = -multiples[m] * w * linear.lags.get(leaf.a()).time();
      Complex late = coefficient(signal, m).multiply(new Complex(0, angle).exp());
      signal[2 * m] = late.getReal();
      signal[2 * m + 1] = late.getImaginary();
    }
    return signal;
  }

  /** A sin(w t) is ε₁ = A/2j at w, and ε₂ = −A/2j at −w. */
  private Harmonics harmonics(double[] y, double amplitude, int order) {
    List<Complex> sums = new ArrayList<>();
    for (int k = 0; k <= Math.max(order, Rows.HARMONICS); k++) {
      Complex sum = Complex.ZERO;
      for (int m = 0; m < ring.size(); m++) {
        if (multiples[m] == k && ring.degree(m) <= order) {
          sum = sum.add(coefficient(y, m).multiply(Math.pow(amplitude / 2, ring.degree(m))));
        }
      }
      // A cosine of the fundamental is its sine a quarter of a turn later.
      for (int turn = 1; turn < k; turn++) {
        sum = sum.multiplyMinusI();
      }
      sums.add(sum.multiply(k == 0 ? 1 : 2));
    }
    double distortion = sums.stream().skip(2).mapToDouble(Complex::norm).reduce(0, Math::hypot);
    return new Harmonics(sums.get(0).getReal(), sums.subList(1, Rows.HARMONICS + 1), distortion);
  }

  private double swing(double[] polynomial, double amplitude) {
    return IntStream.range(1, ring.size())
        .mapToDouble(
            m -> coefficient(polynomial, m).norm() * Math.pow(amplitude / 2, ring.degree(m)))
        .sum();
  }

  private static Complex coefficient(double[] polynomial, int monomial) {
    return new Complex(polynomial[2 * monomial], polynomial[2 * monomial + 1]);
  }

  private static double largest(double[] vector) {
    return Arrays.stream(vector).map(Math::abs).max().orElse(0);
  }
}
