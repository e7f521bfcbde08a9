package org.fliess.internal.numeric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.hessenberg.HessenbergSimilarDecomposition_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.fliess.InputException;
import org.fliess.internal.Cancellation;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.MatrixUtils;

/**
 * The eigenvalues of a real matrix. It is first split into the groups of states that affect each
 * other, so that the sections of a cascade keep their own poles to the last digit.
 */
public final class Eigenvalues {
  /** The residual that rounding can explain, for each row of a matrix whose entries are up to 2. */
  private static final double RESIDUAL = 1e-11;

  /** A root this near the imaginary axis, for each row of such a matrix, lies on it. */
  private static final double ON_AXIS = 1e-15;

  /** A root this small may be a 0, perhaps a repeated one, that rounding has moved. */
  private static final double NEAR_ZERO = 1e-4;

  /** A sum that is no more than this share of its terms is zero. */
  private static final double CANCELLED = 4e-15;

  /** The iteration can cycle on a matrix with symmetries, which a shift of its diagonal breaks. */
  private static final double[] SHIFTS = {0, 0.37, -0.61};

  private Eigenvalues() {}

  /** From the greatest real part down, with the positive imaginary part of a pair first. */
  public static List<Complex> of(double[][] a) {
    int n = a.length;
    BitSet[] reaches = new BitSet[n];
    for (int i = 0; i < n; i++) {
      reaches[i] = new BitSet();
      for (int j = 0; j < n; j++) {
        reaches[i].set(j, i == j || a[i][j] != 0);
      }
    }
    for (int k = 0; k < n; k++) {
      for (BitSet row : reaches) {
        if (row.get(k)) {
          row.or(reaches[k]);
        }
      }
    }
    List<Complex> values = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      int first = i;
      int[] group = reaches[i].stream().filter(j -> reaches[j].get(first)).toArray();
      if (group[0] == i) {
        double[][] block = new double[group.length][];
        Arrays.setAll(block, r -> Arrays.stream(group).mapToDouble(j -> a[group[r]][j]).toArray());
        addBlock(block, values);
      }
    }
    values.sort(
        Comparator.comparingDouble(Complex::getReal)
            .thenComparingDouble(Complex::getImaginary)
            .reversed());
    return values;
  }

  private static void addBlock(double[][] block, List<Complex> values) {
    int n = block.length;
    balance(block);
    double largest =
        Arrays.stream(block).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElseThrow();
    double unit = largest == 0 ? 1 : Math.scalb(1.0, Math.getExponent(largest));
    double[][] t = MatrixUtils.createRealMatrix(block).scalarMultiply(1 / unit).getData();
    List<Complex> found = n == 1 ? List.of(new Complex(t[0][0])) : n == 2 ? pair(t) : checked(t);
    if (n > 1 && found.stream().anyMatch(value -> value.norm() < NEAR_ZERO)) {
      List<SparseRow> rows = Arrays.stream(block).map(SparseRow::of).toList();
      Map.Entry<Integer, SparseRow> total = Dependence.of(rows, CANCELLED).firstEntry();
      if (total != null) {
        values.add(Complex.ZERO);
        values.addAll(of(without(block, total.getKey(), total.getValue().dense(n))));
        return;
      }
    }
    for (Complex value : found) {
      values.add(new Complex(unit * value.getReal() + 0.0, unit * value.getImaginary() + 0.0));
    }
  }

  /** The matrix for the other states, when a total with the weight 1 for this one is 0. */
  private static double[][] without(double[][] a, int state, double[] weights) {
    int[] others = IntStream.range(0, a.length).filter(i -> i != state).toArray();
    double[][] rest = new double[others.length][others.length];
    for (int i = 0; i < others.length; i++) {
      double[] row = a[others[i]];
      Arrays.setAll(rest[i], j -> row[others[j]] - row[state] * weights[others[j]]);
      for (int j = 0; j < others.length; j++) {
        rest[i][j] = Math.abs(rest[i][j]) <= CANCELLED * Math.abs(row[others[j]]) ? 0 : rest[i][j];
      }
    }
    return rest;
  }

  /** The formula keeps a double root double, and a small root beside a large one to all digits. */
  private static List<Complex> pair(double[][] t) {
    double mean = (t[0][0] + t[1][1]) / 2;
    double half = (t[0][0] - t[1][1]) / 2;
    double cross = t[0][1] * t[1][0];
    double square = half * half + cross;
    double root = Math.abs(square) <= 4 * Math.ulp(cross) ? 0 : Math.sqrt(Math.abs(square));
    if (square < 0 || root == 0) {
      return List.of(new Complex(mean, root), new Complex(mean, -root));
    }
    double far = mean + Math.copySign(root, mean);
    return List.of(new Complex(far), new Complex((t[0][0] * t[1][1] - cross) / far));
  }

  private static List<Complex> checked(double[][] t) {
    int n = t.length;
    HessenbergSimilarDecomposition_DDRM reduction = new HessenbergSimilarDecomposition_DDRM(n);
    reduction.decompose(new DMatrixRMaj(t));
    double[][] hessenberg = reduction.getH(null).get2DData();
    for (double shift : SHIFTS) {
      DMatrixRMaj shifted = new DMatrixRMaj(t);
      CommonOps_DDRM.addEquals(shifted, shift, CommonOps_DDRM.identity(n));
      EigenDecomposition_F64<DMatrixRMaj> qr = DecompositionFactory_DDRM.eig(n, false, false);
      List<Complex> values = new ArrayList<>();
      for (int i = qr.decompose(shifted) ? 0 : n; i < n; i++) {
        double real = qr.getEigenvalue(i).real - shift;
        double imaginary = qr.getEigenvalue(i).imaginary;
        boolean onAxis = Math.abs(real) < ON_AXIS * Math.min(n, Math.abs(imaginary));
        values.add(new Complex(onAxis ? 0 : real, imaginary));
      }
      if (values.size() == n && areEigenvalues(values, hessenberg)) {
        return values;
      }
    }
    throw new InputException("the eigenvalues could not be found. Rescale the states.");
  }

  /**
   * Each value must make s I − H singular to within rounding, which one solve shows. The traces of
   * H and H² then tell whether some value stands in for another.
   */
  static boolean areEigenvalues(List<Complex> values, double[][] h) {
    int n = h.length;
    double[][] columns = MatrixUtils.createRealMatrix(h).transpose().getData();
    ShiftedSystem system = new ShiftedSystem(n);
    Random random = new Random(1);
    double trace = 0;
    double squareTrace = 0;
    for (int i = 0; i < n; i++) {
      Cancellation.check();
      Complex s = values.get(i);
      trace += h[i][i] - s.getReal();
      squareTrace += PivotedQr.dot(h[i], columns[i], 0) - s.multiply(s).getReal();
      if (s.getImaginary() >= 0) {
        double[] x = random.doubles(n, -1, 1).toArray();
        double[] y = random.doubles(n, -1, 1).toArray();
        system.factor(columns, s.getReal(), s.getImaginary());
        system.solve(x, y, 0);
        if (Math.sqrt(PivotedQr.dot(x, x, 0) + PivotedQr.dot(y, y, 0)) * RESIDUAL * n < 1) {
          return false;
        }
      }
    }
    return Math.abs(trace) + Math.abs(squareTrace) <= RESIDUAL * n * n;
  }

  /** Osborne's balancing: rescales by powers of two until each row is as large as its column. */
  public static void balance(double[][] a) {
    boolean changed = true;
    for (int sweep = 0; changed && sweep < 200; sweep++) {
      changed = false;
      for (int i = 0; i < a.length; i++) {
        double row = 0;
        double column = 0;
        for (int j = 0; j < a.length; j++) {
          row += j == i ? 0 : Math.abs(a[i][j]);
          column += j == i ? 0 : Math.abs(a[j][i]);
        }
        int shift = (Math.getExponent(row) - Math.getExponent(column)) / 2;
        if (row > 0 && column > 0 && shift != 0) {
          changed = true;
          for (int j = 0; j < a.length; j++) {
            a[i][j] = Math.scalb(a[i][j], -shift);
            a[j][i] = Math.scalb(a[j][i], shift);
          }
        }
      }
    }
  }
}
