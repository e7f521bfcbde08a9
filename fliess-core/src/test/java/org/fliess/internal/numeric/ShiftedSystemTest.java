package org.fliess.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShiftedSystemTest {
  /**
   * The matrices are full, banded, or have zeros on the diagonal that force an exchange of rows.
   */
  @ParameterizedTest
  @CsvSource({"1, 1, 2.5", "6, 6, 0.5", "30, 1, 3", "12, 3, 0"})
  void theSolutionSatisfiesTheEquations(int n, int band, double shift) {
    Random random = new Random(n);
    double[][] columns = new double[n][n];
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < n; i++) {
        columns[j][i] =
            Math.abs(i - j) > band || (shift == 0 && i == j) ? 0 : random.nextGaussian();
      }
    }
    double[] real = random.doubles(2L * n).toArray();
    double[] imaginary = random.doubles(2L * n).toArray();
    double[] x = real.clone();
    double[] y = imaginary.clone();
    ShiftedSystem system = new ShiftedSystem(n);
    system.factor(columns, shift, -2 * shift);
    system.solve(x, y, n);
    for (int i = 0; i < n; i++) {
      double re = shift * x[n + i] + 2 * shift * y[n + i];
      double im = shift * y[n + i] - 2 * shift * x[n + i];
      for (int j = 0; j < n; j++) {
        re -= columns[j][i] * x[n + j];
        im -= columns[j][i] * y[n + j];
      }
      assertThat(re).isCloseTo(real[n + i], within(1e-11));
      assertThat(im).isCloseTo(imaginary[n + i], within(1e-11));
      assertThat(x[i]).isEqualTo(real[i]);
    }
  }

  @Test
  void aSingularMatrixGivesNoFiniteSolution() {
    ShiftedSystem system = new ShiftedSystem(2);
    system.factor(new double[][] {{0, 1}, {1, 0}}, 1, 0);
    double[] x = {1, 2};
    system.solve(x, new double[2], 0);
    assertThat(Double.isFinite(x[0])).isFalse();
  }
}
