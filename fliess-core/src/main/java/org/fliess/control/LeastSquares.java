package org.fliess.control;

import java.util.Arrays;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.RRQRDecomposition;
import org.hipparchus.linear.RealMatrix;

/**
 * The regularised solution of a {@link Triangle}, with its rank. The columns are scaled to length 1
 * and factorised again with pivoting. Directions that only rounding tells apart are dropped, and
 * the penalty settles them: the solution is then the smallest that fits.
 */
final class LeastSquares {
  /** The least regularisation. It biases a coefficient by its square times the condition's. */
  static final double LEAST = 1e-13;

  /** A pivot below this, among columns of length 1, is rounding. */
  private static final double DEPENDENT = 1e-12;

  /** A term this much smaller than its output is rounding, and is left out of the series. */
  private static final double NEGLIGIBLE = 1e-12;

  /** By output and unknown. */
  final double[][] coefficients;

  final int rank;
  private final double[] pivots;

  LeastSquares(Triangle problem, double[] penalties, double regularisation) {
    int size = problem.unknowns;
    double[] norms = new double[size];
    Arrays.setAll(norms, problem::norm);
    RealMatrix scaled = new Array2DRowRealMatrix(size, size);
    RealMatrix targets = new Array2DRowRealMatrix(size, problem.outputs);
    for (int i = 0; i < size; i++) {
      for (int j = i; j < size; j++) {
        scaled.setEntry(i, j, norms[j] == 0 ? 0 : problem.rows[i][j] / norms[j]);
      }
      targets.setRow(i, Arrays.copyOfRange(problem.rows[i], size, size + problem.outputs));
    }
    RRQRDecomposition pivoted = new RRQRDecomposition(scaled);
    pivots = new double[size];
    Arrays.setAll(pivots, i -> Math.abs(pivoted.getR().getEntry(i, i)));
    rank = pivotsAbove(DEPENDENT);

    int[] places = places(pivoted.getP());
    RealMatrix rotated = pivoted.getQT().multiply(targets);
    Triangle determined = new Triangle(size, problem.outputs);
    for (int i = 0; i < rank; i++) {
      double[] row = new double[size + problem.outputs];
      for (int j = 0; j < size; j++) {
        row[j] = pivoted.getR().getEntry(i, places[j]) * norms[j];
      }
      System.arraycopy(rotated.getRow(i), 0, row, size, problem.outputs);
      determined.add(row);
    }
    double weight = Math.max(regularisation, LEAST);
    Triangle regular =
        determined.penalised(Arrays.stream(penalties).map(p -> weight * p).toArray());
    coefficients = new double[problem.outputs][];
    for (int output = 0; output < problem.outputs; output++) {
      double[] solution = regular.solve(size, output);
      double least = NEGLIGIBLE * Math.sqrt(problem.variation(output));
      Arrays.setAll(solution, j -> Math.abs(solution[j]) * norms[j] < least ? 0 : solution[j]);
      coefficients[output] = solution;
    }
  }

  /** The number of directions in which the scaled columns are further apart than this. */
  int pivotsAbove(double least) {
    int count = 0;
    while (count < pivots.length && pivots[count] > least) {
      count++;
    }
    return count;
  }

  /** Where the pivoting has put each column. */
  private static int[] places(RealMatrix permutation) {
    int[] places = new int[permutation.getRowDimension()];
    Arrays.setAll(places, j -> permutation.getRowVector(j).getMaxIndex());
    return places;
  }
}
