package org.fliess.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparseShiftedSystemTest {
  /** A small shift leaves the diagonal weak, so that rows are exchanged. */
  @ParameterizedTest
  @CsvSource({"1, 1, 2.5", "7, 1, 0.5", "60, 0.05, 3", "60, 0.05, 0.1", "200, 0.02, 0.5"})
  void theSolutionsSatisfyTheEquations(int n, double density, double shift) {
    Random random = new Random(n);
    int[][] rows = new int[n][];
    Arrays.setAll(
        rows,
        j -> IntStream.range(0, n).filter(i -> i == j || random.nextDouble() < density).toArray());
    List<Integer> order = IntStream.range(0, n).boxed().collect(Collectors.toList());
    Collections.shuffle(order, random);
    SparseShiftedSystem system =
        new SparseShiftedSystem(rows, order.stream().mapToInt(i -> i).toArray());

    // The second matrix has other pivots, and entries that are zero by chance.
    for (double least : new double[] {-9, 0}) {
      double[][] columns = new double[n][];
      Arrays.setAll(
          columns,
          j -> random.doubles(rows[j].length, -2, 2).map(x -> Math.max(least, x)).toArray());
      double[] shifts = {shift, 0.6 * shift, 0.9 * shift};
      double[] turns = {0, -shift, 0.5 * shift};
      double[][] real = new double[3][];
      double[][] imaginary = new double[3][];
      Arrays.setAll(real, m -> random.doubles(2L * n).toArray());
      Arrays.setAll(imaginary, m -> m == 0 ? new double[2 * n] : random.doubles(2L * n).toArray());
      double[][] x = Arrays.stream(real).map(double[]::clone).toArray(double[][]::new);
      double[][] y = Arrays.stream(imaginary).map(double[]::clone).toArray(double[][]::new);
      double[] alone = real[0].clone();
      system.factor(columns, shifts, turns);
      system.solve(x, y, n);
      system.solve(alone, n);
      assertThat(alone).containsExactly(x[0], within(1e-9));
      for (int m = 0; m < 3; m++) {
        for (int j = 0; j < n; j++) {
          real[m][j] -= x[m][j];
          imaginary[m][j] -= y[m][j];
          real[m][n + j] -= shifts[m] * x[m][n + j] - turns[m] * y[m][n + j];
          imaginary[m][n + j] -= shifts[m] * y[m][n + j] + turns[m] * x[m][n + j];
          for (int k = 0; k < rows[j].length; k++) {
            real[m][n + rows[j][k]] += columns[j][k] * x[m][n + j];
            imaginary[m][n + rows[j][k]] += columns[j][k] * y[m][n + j];
          }
        }
        assertThat(real[m]).containsExactly(new double[2 * n], within(1e-9));
        assertThat(imaginary[m]).containsExactly(new double[2 * n], within(1e-9));
      }
    }
  }

  @Test
  void aSingularMatrixGivesNoFiniteSolution() {
    SparseShiftedSystem system =
        new SparseShiftedSystem(new int[][] {{0, 1}, {0, 1}}, new int[] {0, 1});
    system.factor(new double[][] {{0, 1}, {1, 0}}, 1);
    double[] x = {1, 2};
    system.solve(x, 0);
    assertThat(x[0]).isNaN();
  }

  @Test
  void aLongRowWithLargeEntriesDoesNotFillTheFactors() {
    int n = 2000;
    int[][] rows = new int[n + 1][];
    double[][] columns = new double[n + 1][];
    for (int j = 0; j <= n; j++) {
      int own = j;
      rows[j] = IntStream.of(j - 1, j, j + 1, n).filter(i -> i >= 0 && i <= n).distinct().toArray();
      columns[j] =
          Arrays.stream(rows[j]).mapToDouble(i -> i == n ? 1e6 : i == own ? -2 : 1).toArray();
    }
    SparseShiftedSystem system =
        new SparseShiftedSystem(rows, IntStream.rangeClosed(0, n).toArray());
    system.factor(columns, 1e-3);
    assertThat(system.size()).isLessThan(6 * n);
  }
}
