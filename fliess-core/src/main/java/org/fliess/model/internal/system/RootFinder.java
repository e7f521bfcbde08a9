package org.fliess.model.internal.system;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.internal.numeric.Newton;
import org.fliess.model.internal.tape.Implicit;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;
import org.jspecify.annotations.Nullable;

/** Solves implicit equations at one point, in an array with a value for each node. */
public final class RootFinder {
  /** A matrix whose rows and columns are of one size is singular but for rounding below this. */
  private static final double SINGULAR = 1e-13;

  private final Tape tape;
  private final List<Implicit> blocks;

  /** By block, the operations that depend on unknowns. */
  private final int[][] nodes;

  public RootFinder(Tape tape, List<Implicit> blocks) {
    this.tape = tape;
    this.blocks = blocks;
    nodes =
        blocks.stream()
            .map(block -> IntStream.of(block.roots()).boxed().toList())
            .map(roots -> IntStream.of(tape.under(roots, node -> node.uses(Op.UNKNOWN))))
            .map(under -> under.filter(i -> !tape.get(i).op().isLeaf()).toArray())
            .toArray(int[][]::new);
  }

  /** The values at the start. Those that need an input or an unknown are not numbers. */
  static double[] atStart(Equations model) {
    return atStart(model, Double.NaN);
  }

  /** The same with this value for every input. */
  public static double[] atStart(Equations model, double input) {
    Tape tape = model.tape;
    double[] constants = tape.constants();
    double[] values = constants.clone();
    for (int i = 0; i < values.length; i++) {
      Tape.Node node = tape.get(i);
      if (!node.isConstant()) {
        values[i] =
            switch (node.op()) {
              case STATE -> constants[model.initial().get(node.a())];
              case TIME -> model.startTime.doubleValue();
              case INPUT -> input;
              default ->
                  node.op().isLeaf()
                      ? Double.NaN
                      : node.op().apply(values[node.a()], values[node.b()], values[node.c()]);
            };
      }
    }
    return values;
  }

  /** Whether the derivatives of a block are known to be a singular matrix. */
  static boolean isSingular(Implicit block, double[] values) {
    double[][] matrix = new double[block.size()][];
    Arrays.setAll(
        matrix, i -> IntStream.of(block.slopes()[i]).mapToDouble(node -> values[node]).toArray());
    if (!Arrays.stream(matrix).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      return false;
    }
    for (int side = 0; side < 2; side++) {
      for (double[] row : matrix) {
        double size = Arrays.stream(row).map(Math::abs).max().orElse(0);
        Arrays.setAll(row, j -> size == 0 ? 0 : row[j] / size);
      }
      matrix = MatrixUtils.createRealMatrix(matrix).transpose().getData();
    }
    return !(new SingularValueDecomposition(MatrixUtils.createRealMatrix(matrix))
            .getInverseConditionNumber()
        > SINGULAR);
  }

  /** Puts each unknown at its first guess. */
  public void guess(double[] values) {
    for (Implicit block : blocks) {
      for (int k = 0; k < block.size(); k++) {
        values[block.leaves()[k]] = values[block.guesses()[k]];
      }
    }
  }

  /**
   * Moves the unknowns to a root. All that depends on none must have its value.
   *
   * @return the first block for which there was no root, or null
   */
  public @Nullable Implicit solve(double[] values) {
    for (int b = 0; b < blocks.size(); b++) {
      Implicit block = blocks.get(b);
      int[] operations = nodes[b];
      Newton.Residuals g =
          (x, residuals, slopes) -> {
            IntStream.range(0, x.length).forEach(k -> values[block.leaves()[k]] = x[k]);
            for (int i : operations) {
              Tape.Node node = tape.get(i);
              values[i] = node.op().apply(values[node.a()], values[node.b()], values[node.c()]);
            }
            for (int k = 0; k < x.length; k++) {
              int[] row = block.slopes()[k];
              residuals[k] = values[block.residuals()[k]];
              Arrays.setAll(slopes[k], j -> values[row[j]]);
            }
          };
      double[] before = IntStream.of(block.leaves()).mapToDouble(i -> values[i]).toArray();
      double[] x = before.clone();
      boolean found = Newton.solve(g, x);
      IntStream.range(0, x.length)
          .forEach(k -> values[block.leaves()[k]] = found ? x[k] : before[k]);
      if (!found) {
        return block;
      }
    }
    return null;
  }
}
