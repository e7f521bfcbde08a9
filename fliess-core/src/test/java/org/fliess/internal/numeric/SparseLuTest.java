package org.fliess.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexField;
import org.hipparchus.linear.FieldLUDecomposition;
import org.hipparchus.linear.FieldMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class SparseLuTest {
  private static Complex[] complex(double[] parts) {
    Complex[] vector = new Complex[parts.length / 2];
    for (int i = 0; i < vector.length; i++) {
      vector[i] = new Complex(parts[2 * i], parts[2 * i + 1]);
    }
    return vector;
  }

  @Test
  void agreesWithDenseArithmeticOnRandomPatterns() {
    Random random = new Random(1);
    for (int n = 1; n < 80; n += 3) {
      int[] rows = random.ints(3L * n, 0, n).toArray();
      int[] columns = random.ints(3L * n, 0, n).toArray();
      double[] entries = random.doubles(6L * n, -1, 1).toArray();
      FieldMatrix<Complex> dense = MatrixUtils.createFieldMatrix(ComplexField.getInstance(), n, n);
      for (int k = 0; k < 3 * n; k++) {
        // A shifted diagonal makes the matrix regular, and the pivots lie elsewhere.
        rows[k] = k < n ? k : rows[k];
        columns[k] = k < n ? (k + 1) % n : columns[k];
        dense.addToEntry(rows[k], columns[k], complex(entries)[k]);
      }
      SparseLu lu = new SparseLu(n, rows, columns);
      lu.factor(entries);
      double[] b = random.doubles(2L * n, -1, 1).toArray();
      Complex[] product = dense.operate(complex(lu.solve(b)));
      Complex[] transposed = dense.preMultiply(complex(lu.solveTransposed(b)));
      for (int i = 0; i < n; i++) {
        assertThat(product[i].subtract(complex(b)[i]).norm()).isLessThan(1e-10);
        assertThat(transposed[i].subtract(complex(b)[i]).norm()).isLessThan(1e-10);
      }
      Complex determinant = new FieldLUDecomposition<>(dense).getDeterminant();
      assertThat(lu.logDeterminant().exp().divide(determinant).subtract(1).norm()).isLessThan(1e-9);
    }
  }
}
