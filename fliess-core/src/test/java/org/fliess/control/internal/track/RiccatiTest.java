package org.fliess.control.internal.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against the same problem written out for all stages at once. */
class RiccatiTest {
  @ParameterizedTest
  @CsvSource({"1, 1, 1, 1", "3, 2, 2, 6", "2, 3, 1, 5", "4, 1, 3, 8"})
  void theMovesSolveTheNormalEquations(int n, int m, int p, int count) {
    Random random = new Random(count);
    LinearStep[] stages = new LinearStep[count];
    Arrays.setAll(
        stages,
        k ->
            new LinearStep(
                new double[n],
                new double[p],
                any(random, n, n),
                any(random, n, m),
                any(random, p, n),
                any(random, p, m)));
    double[][] errors = any(random, count, p);
    double[][] gaps = any(random, count, n);
    double[][] slopes = any(random, count, m);
    double[][] weights = new double[count][];
    Arrays.setAll(weights, k -> random.doubles(m, 0.1, 2).toArray());
    weights[count - 1][0] = count > 1 ? Double.POSITIVE_INFINITY : 1;

    // The state is free + forced·v.
    RealVector free = MatrixUtils.createRealVector(new double[n]);
    RealMatrix forced = MatrixUtils.createRealMatrix(n, count * m);
    RealMatrix curvature = MatrixUtils.createRealMatrix(count * m, count * m);
    RealVector slope =
        MatrixUtils.createRealVector(
            Arrays.stream(slopes).flatMapToDouble(Arrays::stream).toArray());
    for (int k = 0; k < count; k++) {
      RealMatrix c = MatrixUtils.createRealMatrix(stages[k].c());
      RealMatrix seen = c.multiply(forced);
      seen.setSubMatrix(stages[k].d(), 0, k * m);
      curvature = curvature.add(seen.transposeMultiply(seen));
      slope =
          slope.add(seen.preMultiply(c.operate(free).add(MatrixUtils.createRealVector(errors[k]))));
      for (int j = 0; j < m; j++) {
        curvature.addToEntry(k * m + j, k * m + j, Math.min(weights[k][j], 1e30));
      }
      RealMatrix a = MatrixUtils.createRealMatrix(stages[k].a());
      free = a.operate(free).add(MatrixUtils.createRealVector(gaps[k]));
      forced = a.multiply(forced);
      forced.setSubMatrix(stages[k].b(), 0, k * m);
    }
    double[] expected =
        new LUDecomposition(curvature).getSolver().solve(slope.mapMultiply(-1)).toArray();

    Riccati riccati = new Riccati(stages, m);
    riccati.solve(errors, gaps, weights, slopes);
    assertThat(Arrays.stream(riccati.moves).flatMapToDouble(Arrays::stream).toArray())
        .containsExactly(expected, within(1e-9));
    assertThat(riccati.states[count])
        .containsExactly(
            free.add(forced.operate(MatrixUtils.createRealVector(expected))).toArray(),
            within(1e-9));
  }

  private static double[][] any(Random random, int rows, int columns) {
    return IntStream.range(0, rows)
        .mapToObj(i -> random.doubles(columns, -1, 1).toArray())
        .toArray(double[][]::new);
  }
}
