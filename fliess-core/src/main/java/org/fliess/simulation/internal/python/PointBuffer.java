package org.fliess.simulation.internal.python;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.function.LongConsumer;
import org.fliess.evaluation.Options;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.simulation.Jacobian;
import org.fliess.simulation.Simulator;
import org.fliess.simulation.internal.sensitivity.PointMaps;

/**
 * A model's rates and steps through one buffer, since a call from Python is quickest with few
 * arguments. The buffer holds x, u, t and dt, and then gets the result. With a Jacobian, that is
 * the value, the derivatives by the state and those by the input, row after row. For one thread.
 */
public final class PointBuffer {
  private final Simulator simulator;
  private final PointMaps maps;
  private final DoubleBuffer buffer;
  private final int states;
  private final int inputs;

  public PointBuffer(Model model, LongConsumer progress, ByteBuffer shared) {
    simulator = Simulator.of(model, Options.defaults().withProgress(progress));
    maps = new PointMaps(Models.MODEL.open(model), 0);
    buffer = shared.duplicate().order(ByteOrder.nativeOrder()).asDoubleBuffer();
    states = model.stateNames().size();
    inputs = model.inputs();
  }

  public void rates() {
    result().put(simulator.rates(x(), u(), t()));
  }

  public void ratesWithJacobian() {
    write(simulator.ratesWithJacobian(x(), u(), t()));
  }

  public void step() {
    double[] next = simulator.step(x(), u(), dt(), t());
    result().put(next);
  }

  public void stepWithJacobian() {
    write(simulator.stepWithJacobian(x(), u(), dt(), t()));
  }

  public double[] outputs() {
    return maps.outputs(x(), u(), t());
  }

  private double[] x() {
    double[] x = new double[states];
    buffer.get(0, x);
    return x;
  }

  private double[] u() {
    double[] u = new double[inputs];
    buffer.get(states, u);
    return u;
  }

  private double t() {
    return buffer.get(states + inputs);
  }

  private double dt() {
    return buffer.get(states + inputs + 1);
  }

  private DoubleBuffer result() {
    return buffer.position(states + inputs + 2);
  }

  private void write(Jacobian jacobian) {
    DoubleBuffer target = result().put(jacobian.value());
    for (double[] row : jacobian.byState()) {
      target.put(row);
    }
    for (double[] row : jacobian.byInput()) {
      target.put(row);
    }
  }
}
