package org.fliess.simulation.internal.python;

import java.util.function.LongConsumer;
import org.fliess.evaluation.Options;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.simulation.Jacobian;
import org.fliess.simulation.Simulator;
import org.fliess.simulation.internal.sensitivity.PointMaps;

/**
 * A model's rates and steps in one call each. With a Jacobian, the result is the value, the
 * derivatives by the state and those by the input, row after row.
 */
public final class PointArrays {
  private final Simulator simulator;
  private final PointMaps maps;

  public PointArrays(Model model, LongConsumer progress) {
    simulator = Simulator.of(model, Options.defaults().withProgress(progress));
    maps = new PointMaps(Models.MODEL.open(model), 0);
  }

  public double[] rates(double[] x, double[] u, double t, boolean jacobian) {
    return jacobian ? flat(simulator.ratesWithJacobian(x, u, t), u) : simulator.rates(x, u, t);
  }

  public double[] step(double[] x, double[] u, double dt, double t, boolean jacobian) {
    return jacobian
        ? flat(simulator.stepWithJacobian(x, u, dt, t), u)
        : simulator.step(x, u, dt, t);
  }

  public double[] outputs(double[] x, double[] u, double t) {
    return maps.outputs(x, u, t);
  }

  private static double[] flat(Jacobian jacobian, double[] u) {
    double[] value = jacobian.value();
    double[] all = new double[value.length * (1 + value.length + u.length)];
    int filled = 0;
    for (double[][] matrix : new double[][][] {{value}, jacobian.byState(), jacobian.byInput()}) {
      for (double[] row : matrix) {
        System.arraycopy(row, 0, all, filled, row.length);
        filled += row.length;
      }
    }
    return all;
  }
}
