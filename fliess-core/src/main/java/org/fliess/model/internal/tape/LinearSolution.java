package org.fliess.model.internal.tape;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The solution of A x = b as formulas, by the modified Gram–Schmidt method on the rows. That needs
 * no choice of pivots, which could not be fixed for a whole run.
 */
public final class LinearSolution {
  public final int[] x;

  /** The squared length of each row beyond those before it. Their product is the scaled det(A)². */
  public final int[] squares;

  private final Folding folding;
  private final Span span;

  /** Each column is first divided by its unit, a formula of about its size that is not zero. */
  public LinearSolution(Folding folding, int[][] matrix, int[] right, int[] units, Span span) {
    this.folding = folding;
    this.span = span;
    int m = right.length;
    x = new int[m];
    squares = new int[m];
    Arrays.setAll(x, j -> folding.number(0, span));
    int[][] rows = new int[m][m + 1];
    for (int i = 0; i < m; i++) {
      int[] row = rows[i];
      for (int j = 0; j < m; j++) {
        int entry = matrix[i][j];
        row[j] = entry == units[j] ? folding.number(1, span) : op(Op.DIVIDE, entry, units[j]);
      }
      row[m] = right[i];
      for (int k = 0; k < i; k++) {
        int[] earlier = rows[k];
        int factor = op(Op.DIVIDE, dot(row, earlier), squares[k]);
        Arrays.setAll(row, j -> op(Op.SUBTRACT, row[j], op(Op.MULTIPLY, factor, earlier[j])));
      }
      squares[i] = dot(row, row);
      int weight = op(Op.DIVIDE, row[m], squares[i]);
      Arrays.setAll(x, j -> op(Op.ADD, x[j], op(Op.MULTIPLY, weight, row[j])));
    }
    if (m == 1) {
      x[0] = op(Op.DIVIDE, right[0], rows[0][0]);
    }
    Arrays.setAll(x, j -> op(Op.DIVIDE, x[j], units[j]));
  }

  private int dot(int[] a, int[] b) {
    return IntStream.range(0, x.length)
        .map(j -> op(Op.MULTIPLY, a[j], b[j]))
        .reduce(folding.number(0, span), (sum, term) -> op(Op.ADD, sum, term));
  }

  private int op(Op op, int a, int b) {
    return folding.apply(op, a, b, span);
  }
}
