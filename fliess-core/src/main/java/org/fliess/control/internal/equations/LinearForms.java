package org.fliess.control.internal.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fliess.control.internal.polynomial.DataSet;
import org.fliess.control.internal.polynomial.PolynomialModel;
import org.fliess.control.internal.polynomial.Term;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * One linear model in several coordinates. Which nonlinear terms are few depends on them.
 *
 * <p>Matrices here act on the states followed by a 1, which carries the offsets.
 */
final class LinearForms {
  private final PolynomialModel model;
  private final int n;
  private final RealMatrix a;
  private final RealMatrix b;
  private final RealMatrix c;

  /** Successive derivatives, without the inputs' part, of one combination of states. */
  private record Chain(int output, List<RealVector> rows) {}

  LinearForms(PolynomialModel model) {
    this.model = model;
    n = model.states();
    a = MatrixUtils.createRealMatrix(n + 1, n + 1);
    b = MatrixUtils.createRealMatrix(n + 1, Math.max(1, model.inputs()));
    c = MatrixUtils.createRealMatrix(model.outputs(), n + 1);
    for (Map.Entry<Term, Double> entry : model.all().entrySet()) {
      Term term = entry.getKey();
      int column = term.degree() == 0 ? n : term.factors().get(0);
      if (term.degree() == 0 || column < n) {
        (term.row() < n ? a : c)
            .setEntry(term.row() < n ? term.row() : term.row() - n, column, entry.getValue());
      } else if (term.row() < n) {
        b.setEntry(term.row(), column - n, entry.getValue());
      }
    }
  }

  /**
   * A model with these modes, whose inputs do not act yet. Its matrix is tridiagonal, which is well
   * conditioned, and lets two real poles become a complex pair.
   */
  static PolynomialModel tridiagonal(
      List<Mode> modes, DataSet data, double[] delays, boolean direct) {
    int n = modes.stream().mapToInt(Mode::size).sum();
    Map<Term, Double> terms = new LinkedHashMap<>();
    for (int row = 0; row < n + data.outputs; row++) {
      terms.put(Term.of(row), 0.0);
      for (int v = 0; v < n + data.inputs; v++) {
        if (v < n ? row >= n || Math.abs(row - v) <= 1 : row < n || direct) {
          terms.put(Term.of(row, v), 0.0);
        }
      }
    }
    int at = 0;
    for (Mode mode : modes.stream().sorted(Comparator.comparingDouble(Mode::magnitude)).toList()) {
      for (int j = 0; j < mode.size(); j++) {
        terms.put(Term.of(at + j, at + j), mode.real());
        if (mode.size() == 2) {
          terms.put(Term.of(at + j, at + 1 - j), (1 - 2 * j) * mode.imaginary());
        }
        for (int i = 0; i < data.outputs; i++) {
          terms.put(Term.of(n + i, at + j), mode.seen()[j][i]);
        }
      }
      at += mode.size();
    }
    double[][] initial = new double[data.stretches.size()][n];
    return new PolynomialModel(
            n,
            data.inputs,
            data.outputs,
            List.of(),
            List.of(),
            new double[0],
            initial,
            delays,
            List.of())
        .withTerms(n, List.of(), terms, initial);
  }

  /** Whether there is just one real pole, or one complex pair. */
  boolean isOneMode() {
    double spread = a.getEntry(0, 0) - a.getEntry(1, 1);
    return n == 1 || (n == 2 && spread * spread + 4 * a.getEntry(0, 1) * a.getEntry(1, 0) < 0);
  }

  List<Mode> modes() {
    return Mode.of(eigen(), c.getSubMatrix(0, model.outputs() - 1, 0, n - 1));
  }

  private EigenDecompositionNonSymmetric eigen() {
    return new EigenDecompositionNonSymmetric(a.getSubMatrix(0, n - 1, 0, n - 1));
  }

  /** The states are the outputs and their derivatives, as in most equations from physics. */
  PolynomialModel derivatives() {
    List<Chain> chains = new ArrayList<>();
    List<RealVector> taken = new ArrayList<>();
    for (int i = 0; i < model.outputs(); i++) {
      chains.add(new Chain(i, new ArrayList<>()));
    }
    // Each chain grows in turn, if it adds something; doubtful ones are taken last.
    for (double least = 0.03; taken.size() < n && least > 1e-12; ) {
      int before = taken.size();
      for (Chain chain : chains) {
        List<RealVector> rows = chain.rows;
        RealVector next =
            rows.isEmpty()
                ? c.getRowVector(chain.output)
                : a.preMultiply(rows.get(rows.size() - 1));
        if (taken.size() < n && independence(taken, next) > least) {
          taken.add(next);
          rows.add(next);
        }
      }
      least /= taken.size() == before ? 10 : 1;
    }
    return taken.size() < n ? model : transformed(chains);
  }

  private double independence(List<RealVector> taken, RealVector next) {
    RealMatrix rows = MatrixUtils.createRealMatrix(taken.size() + 1, n);
    for (int i = 0; i <= taken.size(); i++) {
      RealVector row = (i < taken.size() ? taken.get(i) : next).getSubVector(0, n);
      rows.setRowVector(i, row.mapDivide(row.getNorm() + Double.MIN_NORMAL));
    }
    double[] values = new SingularValueDecomposition(rows).getSingularValues();
    return values[values.length - 1];
  }

  /** The states are each mode's share of an output, and its derivative if the mode oscillates. */
  PolynomialModel modal() {
    RealMatrix inverse = MatrixUtils.inverse(eigen().getV());
    List<Chain> chains = new ArrayList<>();
    int at = 0;
    for (Mode mode : modes()) {
      RealMatrix seen = MatrixUtils.createRealMatrix(mode.seen()).transpose();
      int output = 0;
      for (int i = 1; i < model.outputs(); i++) {
        output = seen.getRowVector(i).getNorm() > seen.getRowVector(output).getNorm() ? i : output;
      }
      RealMatrix own = inverse.getSubMatrix(at, at + mode.size() - 1, 0, n - 1);
      RealVector share = own.preMultiply(seen.getRowVector(output)).append(0);
      chains.add(
          new Chain(
              output, mode.size() == 1 ? List.of(share) : List.of(share, a.preMultiply(share))));
      at += mode.size();
    }
    return transformed(chains);
  }

  private PolynomialModel transformed(List<Chain> chains) {
    RealMatrix change = MatrixUtils.createRealIdentityMatrix(n + 1);
    double[] sizes = new double[n + 1];
    sizes[n] = 1;
    List<Term> links = new ArrayList<>();
    int at = 0;
    for (Chain chain : chains) {
      for (int j = 0; j < chain.rows.size(); j++, at++) {
        sizes[at] = chain.rows.get(j).getSubVector(0, n).getNorm();
        change.setRowVector(at, chain.rows.get(j));
        links.add(Term.of(j == 0 ? n + chain.output : at - 1, at));
      }
    }
    RealMatrix inverse = new LUDecomposition(change, 1e-300).getSolver().getInverse();
    RealMatrix rates = change.multiply(a).multiply(inverse);
    RealMatrix driven = change.multiply(b);
    RealMatrix outputs = c.multiply(inverse);
    Map<Term, Double> terms = model.fitted();
    terms.keySet().removeIf(term -> !term.needsLag(n));
    for (int row = 0; row < n + model.outputs(); row++) {
      double[] entries = row < n ? rates.getRow(row) : outputs.getRow(row - n);
      double largest = 0;
      for (int v = 0; v < n; v++) {
        largest = Math.max(largest, Math.abs(entries[v]) * sizes[v]);
      }
      for (int v = 0; v <= n; v++) {
        // What the form makes 0 comes out as rounding.
        if (Math.abs(entries[v]) * sizes[v] > 1e-8 * largest) {
          terms.put(v < n ? Term.of(row, v) : Term.of(row), entries[v]);
        }
      }
      for (int i = 0; row < n && i < model.inputs(); i++) {
        terms.put(Term.of(row, n + i), driven.getEntry(row, i));
      }
    }
    links.forEach(terms::remove);
    double[][] initial = new double[model.initial().length][];
    for (int s = 0; s < initial.length; s++) {
      double[] extended = Arrays.copyOf(model.initial()[s], n + 1);
      extended[n] = 1;
      initial[s] = Arrays.copyOf(change.operate(extended), n);
    }
    return model.withTerms(n, links, terms, initial);
  }
}
