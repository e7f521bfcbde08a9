package org.fliess.simulation.internal.stiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.fliess.internal.numeric.Eigenvalues;
import org.fliess.internal.numeric.ShiftedSystem;
import org.hipparchus.complex.Complex;

/**
 * Finds eigenvalues λ of a large Jacobian by Arnoldi's method on (s I − J)⁻¹, whose own are 1/(s −
 * λ). That maps the left half plane into a disc, so a growing mode of about the size of s stands
 * out. One that hardly grows, among many that hardly decay, does not.
 */
final class Arnoldi {
  private static final int VECTORS = 24;

  /** A real part counts if it is so many times the estimate of its error. */
  private static final double SURE = 10;

  /** The space is closed once only this share of a new vector lies outside it. */
  private static final double CLOSED = 1e-12;

  private final int n;
  private double[][] basis = {};

  Arnoldi(int n) {
    this.n = n;
  }

  /** The eigenvalues of about this size that are found to lie in the right half plane. */
  List<Complex> toTheRight(Jacobian jacobian, double shift) {
    if (basis.length == 0) {
      basis = new double[VECTORS + 1][n];
      SplittableRandom random = new SplittableRandom(1);
      Arrays.setAll(basis[0], i -> random.nextDouble(-1, 1));
      normalise(basis[0]);
    }
    jacobian.shift(shift);
    double[][] columns = new double[VECTORS][VECTORS + 1];
    int m = 0;
    for (boolean closed = false; m < VECTORS && !closed; m++) {
      double[] next = basis[m + 1];
      scale(basis[m], shift, next);
      jacobian.filter(next);
      double size = Math.sqrt(dot(next, next));
      if (!Double.isFinite(size)) {
        return List.of(new Complex(shift));
      }
      for (int k = 0; k <= m; k++) {
        columns[m][k] = remove(basis[k], next);
      }
      columns[m][m + 1] = normalise(next);
      closed = columns[m][m + 1] <= CLOSED * size;
    }
    double rest = columns[m - 1][m];
    double[][] square = new double[m][];
    Arrays.setAll(square, j -> Arrays.copyOf(columns[j], square.length));
    List<Complex> found = new ArrayList<>();
    for (Complex ritz : Eigenvalues.of(square)) {
      Complex value = Complex.ONE.subtract(ritz.reciprocal());
      if (value.getReal() > 0
          && value.getReal() * ritz.norm() * ritz.norm() > SURE * rest * lastShare(square, ritz)) {
        found.add(value.multiply(shift));
      }
    }
    return found;
  }

  /** The share of an eigenvector that is its last entry, by one round of inverse iteration. */
  private static double lastShare(double[][] columns, Complex value) {
    int m = columns.length;
    ShiftedSystem system = new ShiftedSystem(m);
    system.factor(columns, value.getReal() + 16 * Math.ulp(value.norm()), value.getImaginary());
    double[] x = new double[m];
    double[] y = new double[m];
    x[0] = 1;
    system.solve(x, y, 0);
    double share = Math.hypot(x[m - 1], y[m - 1]) / Math.sqrt(dot(x, x) + dot(y, y));
    return Double.isNaN(share) ? 0 : share;
  }

  /** Takes from a vector its part along a unit one, and gives the length of that. */
  private static double remove(double[] unit, double[] vector) {
    double length = dot(unit, vector);
    for (int i = 0; i < vector.length; i++) {
      vector[i] -= length * unit[i];
    }
    return length;
  }

  private static double normalise(double[] vector) {
    double length = Math.sqrt(dot(vector, vector));
    scale(vector, 1 / length, vector);
    return length;
  }

  private static void scale(double[] vector, double factor, double[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] = factor * vector[i];
    }
  }

  /** In two halves, which run side by side. */
  private static double dot(double[] a, double[] b) {
    double even = a.length % 2 == 0 ? 0 : a[a.length - 1] * b[a.length - 1];
    double odd = 0;
    for (int i = 0; i < a.length - 1; i += 2) {
      even += a[i] * b[i];
      odd += a[i + 1] * b[i + 1];
    }
    return even + odd;
  }
}
