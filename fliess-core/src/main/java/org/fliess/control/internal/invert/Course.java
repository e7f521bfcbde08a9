package org.fliess.control.internal.invert;

import java.util.Arrays;
import org.fliess.model.internal.linear.SymbolicModel;
import org.fliess.model.internal.tape.Op;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * The states at which each output, and each derivative below its relative degree, equals its
 * target's. The inverting feedback fixes only the highest derivative, so errors in those stay or
 * grow, unless the state is put back on this course now and then.
 */
final class Course {
  /** A derivative is known no better than to this share of the terms that it is made of. */
  private static final double OF_TERMS = 1e-4;

  /** The nodes of the outputs' derivatives. */
  final int[] held;

  private final SymbolicModel plant;
  private final int[] wanted;
  private final int[] wantedRates;
  private final int[][] slopes;

  Course(SymbolicModel plant, int[] held, int[] wanted, int[] wantedRates) {
    this.plant = plant;
    this.held = held;
    this.wanted = wanted;
    this.wantedRates = wantedRates;
    slopes = plant.jacobian(Op.STATE, plant.rates.length, held);
  }

  /**
   * The greatest error of a derivative at the end of a stretch, over its own size there. One whose
   * target stands at 0 has no size, and does not count.
   */
  double error(double time, double[] z, double stretch) {
    SymbolicModel.Point point = at(time, z);
    double worst = 0;
    for (int i = 0; i < held.length; i++) {
      double[] v = point.values();
      double own = Math.abs(v[wanted[i]]) + Math.abs(v[wantedRates[i]]) * stretch;
      double size = own + OF_TERMS * (point.sizes()[held[i]] + point.sizes()[wanted[i]]);
      double error = Math.abs(v[held[i]] - v[wanted[i]]) / size;
      worst = own > 0 && error > worst ? error : worst;
    }
    return worst;
  }

  /** Puts states back on the course by a step of Newton's method, the least beside their sizes. */
  void restore(double time, double[] z, double[] sizes) {
    SymbolicModel.Point point = at(time, z);
    double[][] rows = point.of(slopes);
    double[] errors = new double[held.length];
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      Arrays.setAll(row, j -> row[j] * sizes[j]);
      double size = Arrays.stream(row).map(Math::abs).max().orElse(0);
      errors[i] = size == 0 ? 0 : (point.values()[wanted[i]] - point.values()[held[i]]) / size;
      if (!Double.isFinite(errors[i] + size)) {
        return;
      }
      Arrays.setAll(row, j -> size == 0 ? 0 : row[j] / size);
    }
    if (rows.length > 0) {
      var solver = new SingularValueDecomposition(MatrixUtils.createRealMatrix(rows)).getSolver();
      double[] change = solver.solve(MatrixUtils.createRealVector(errors)).toArray();
      for (int j = 0; j < change.length; j++) {
        z[j] += change[j] * sizes[j];
      }
    }
  }

  private SymbolicModel.Point at(double time, double[] z) {
    return plant.at(time, z, new double[plant.inputs]);
  }
}
