package org.fliess.control.internal.polynomial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.util.MathArrays;

/** Fits a model again without each block of samples in turn, by one Gauss-Newton step. */
public final class HeldOutBlocks {
  /** The sum of each block's squared errors, in the fit without that block. */
  public final double cost;

  /** From the fit to all the blocks, to the fit without each. */
  private final List<double[]> steps = new ArrayList<>();

  public HeldOutBlocks(NormalEquations fit) {
    double[][][] blocks = fit.blocks();
    int size = fit.diagonal.length;
    double total = 0;
    double[] whole = new RidgeFactor(fit.normal, fit.diagonal, 1e-9).solve(fit.gradient());
    for (int b = 0; b < NormalEquations.BLOCKS; b++) {
      double[][] rest = sum(blocks, b);
      double[] step =
          Arrays.copyOf(new RidgeFactor(rest, fit.diagonal, 1e-9).solve(rest[size]), size + 1);
      step[size] = -1;
      total += quadratic(blocks[b], step);
      steps.add(MathArrays.ebeSubtract(Arrays.copyOf(step, size), whole));
    }
    cost = Double.isNaN(total) ? Double.POSITIVE_INFINITY : Math.max(total, fit.leastCost());
  }

  /** The jackknife variance of the outputs of another run of the model, summed over its samples. */
  public double variance(NormalEquations other) {
    double[][] normal = sum(other.blocks(), -1);
    double total = steps.stream().mapToDouble(step -> quadratic(normal, step)).sum();
    return Double.isNaN(total) ? Double.POSITIVE_INFINITY : Math.max(0, total);
  }

  private static double[][] sum(double[][][] blocks, int without) {
    double[][] sum = NormalEquations.triangle(blocks[0].length);
    for (int b = 0; b < blocks.length; b++) {
      for (int i = 0; b != without && i < sum.length; i++) {
        for (int j = 0; j <= i; j++) {
          sum[i][j] += blocks[b][i][j];
        }
      }
    }
    return sum;
  }

  static double quadratic(double[][] lower, double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j <= i; j++) {
        sum += (j < i ? 2 : 1) * x[i] * lower[i][j] * x[j];
      }
    }
    return sum;
  }
}
