package org.fliess.analysis.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fliess.analysis.internal.frequency.Pencil.Term;
import org.fliess.internal.numeric.SparseLu;
import org.fliess.internal.numeric.SparseRow;
import org.fliess.model.internal.linear.LinearPart;
import org.fliess.model.internal.linear.RestingLoop;
import org.fliess.model.internal.linear.SampledLoop;
import org.hipparchus.complex.Complex;

/** C(s) M(s)⁻¹ B(s) + D(s), by one sparse solve at each frequency. */
public final class StateSpace implements Transfer {
  private static final int REFINEMENTS = 3;

  private final Pencil pencil;
  private final Pencil closed;
  private final int n;

  /** The terms of B, C and D. The input is column n, and the output row n. */
  private final List<Term> border;

  private StateSpace(Pencil pencil, List<Term> border) {
    this.pencil = pencil;
    this.border = border;
    n = pencil.size;
    // The input is one more unknown, and its equation is 0 = u + y.
    List<Term> terms = new ArrayList<>(pencil.terms);
    terms.addAll(border);
    terms.add(new Term(n, n, 1, 0));
    closed = new Pencil(n + 1, n, pencil.period, terms);
  }

  /** From an input to an output times a sign. */
  public static StateSpace of(LinearPart linear, int input, int output, int sign) {
    return linear.equations.updates().isEmpty()
        ? continuous(linear, input, output, sign)
        : sampled(linear, input, output, sign);
  }

  private static StateSpace continuous(LinearPart linear, int input, int output, int sign) {
    int n = linear.state.length;
    List<Term> inside = new ArrayList<>();
    List<Term> border = new ArrayList<>();
    for (int i = 0; i <= n; i++) {
      SparseRow row = i < n ? linear.rates.get(i) : linear.outputs.get(output);
      for (int k = 0; k < row.size(); k++) {
        int late = row.columns()[k] - linear.firstLag();
        int signal = late < 0 ? row.columns()[k] : linear.lags.get(late).signal();
        double lag = late < 0 ? 0 : linear.lags.get(late).time();
        if (signal < n || signal == n + input) {
          Term term = new Term(i, Math.min(signal, n), (i < n ? 1 : sign) * row.values()[k], lag);
          (i < n && signal < n ? inside : border).add(term);
        }
      }
    }
    return new StateSpace(new Pencil(n, n, 0, inside), border);
  }

  /** The input is held through each period, and the output is read just after its first ticks. */
  private static StateSpace sampled(LinearPart linear, int input, int output, int sign) {
    SampledLoop loop = new SampledLoop(new RestingLoop(linear, true));
    int column = linear.state.length + input;
    int[] kept =
        IntStream.range(0, loop.map.getRowDimension())
            .filter(i -> i < linear.state.length || i >= linear.firstLag())
            .toArray();
    int n = kept.length;
    List<Term> border = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      border.add(new Term(i, n, loop.map.getEntry(kept[i], column), 0));
      border.add(new Term(n, i, sign * loop.outputs.getEntry(output, kept[i]), 0));
    }
    border.add(new Term(n, n, sign * loop.outputs.getEntry(output, column), 0));
    border.removeIf(term -> term.value() == 0);
    return new StateSpace(
        Pencil.sampled(loop.map.getSubMatrix(kept, kept).getData(), loop.period), border);
  }

  /** A sentence for users, if holding an input through each period changes what a model does. */
  public static Optional<String> caution(LinearPart linear, int input) {
    if (linear.equations.updates().isEmpty()) {
      return Optional.empty();
    }
    int column = linear.state.length + input;
    double[] constants = linear.equations.tape.constants();
    boolean flows =
        linear.rates.stream()
            .flatMapToInt(row -> Arrays.stream(row.columns()))
            .map(j -> j < linear.firstLag() ? j : linear.lags.get(j - linear.firstLag()).signal())
            .anyMatch(j -> j == column);
    long periods =
        linear.equations.updates().stream()
            .mapToDouble(u -> constants[u.period()])
            .distinct()
            .count();
    return Optional.of(
            "the model is sampled, so %s is taken as held %s, and the output is read at those times."
                .formatted(
                    linear.equations.inputNames().get(input),
                    periods > 1 ? "until all the ticks repeat" : "from tick to tick"))
        .filter(unused -> flows || periods > 1);
  }

  /** The adjoint solution turns each equation's residual and rounding into those of the value. */
  @Override
  public Sample at(double w, double tilt) {
    Complex s = closed.point(w, tilt);
    Complex logDeterminant = pencil.factor(s);
    double[] b = new double[2 * n + 2];
    double[] c = new double[2 * n];
    double[] sizesOfB = new double[n + 1];
    for (Term term : border) {
      Complex value = Pencil.value(term, s);
      double[] into = term.column() == n ? b : c;
      int i = term.column() == n ? term.row() : term.column();
      into[2 * i] += value.getReal();
      into[2 * i + 1] += value.getImaginary();
      sizesOfB[term.row()] += term.column() == n ? Math.abs(term.value()) : 0;
    }
    double[] x = pencil.solve(b);
    double[] adjoint = pencil.solveTransposed(c);
    for (int round = 1; ; round++) {
      double[] residual = Arrays.copyOf(b, 2 * n);
      double[] sizes = sizesOfB.clone();
      pencil.subtract(x, residual, sizes);
      double size = sizes[n];
      for (int i = 0; i < n; i++) {
        size += SparseLu.size(adjoint, i) * sizes[i];
      }
      for (Term term : border) {
        size += term.column() < n ? Math.abs(term.value()) * SparseLu.size(x, term.column()) : 0;
      }
      Complex correction = dot(adjoint, residual);
      double rounding = Math.ulp(1.0) * size;
      if (!(correction.norm() > rounding) || round == REFINEMENTS) {
        Complex value = dot(c, x).add(new Complex(b[2 * n], b[2 * n + 1])).add(correction);
        return new Sample(value, rounding + correction.norm(), logDeterminant);
      }
      double[] change = pencil.solve(residual);
      Arrays.setAll(x, i -> x[i] + change[i]);
    }
  }

  @Override
  public Pencil open() {
    return pencil;
  }

  @Override
  public Pencil closed() {
    return closed;
  }

  @Override
  public double atInfinity() {
    return border.stream()
        .filter(term -> term.row() == n && term.column() == n)
        .mapToDouble(term -> term.lag() == 0 ? term.value() : Double.NaN)
        .sum();
  }

  private Complex dot(double[] x, double[] y) {
    double real = 0;
    double imaginary = 0;
    for (int i = 0; i < n; i++) {
      real += x[2 * i] * y[2 * i] - x[2 * i + 1] * y[2 * i + 1];
      imaginary += x[2 * i] * y[2 * i + 1] + x[2 * i + 1] * y[2 * i];
    }
    return new Complex(real, imaginary);
  }
}
