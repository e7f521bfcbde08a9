package org.fliess.simulation.internal.sensitivity;

import java.util.Arrays;
import java.util.List;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.linear.SymbolicModel;
import org.fliess.model.internal.system.Dynamics;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.tape.Op;
import org.jspecify.annotations.Nullable;

/**
 * A model as maps from one state and one input: to the rates, to the outputs, and to a later state.
 * Slopes have a row for each state, with the columns of the states and then those of the inputs.
 * Thread-safe.
 */
public final class PointMaps {
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  private record Partials(SymbolicModel model, int[][] nodes) {}

  private final Equations model;
  private final List<String> states;
  private final List<String> inputs;
  private final boolean usesTime;
  private final SampleSensitivity runs;
  private @Nullable Dynamics dynamics;
  private @Nullable Partials partials;

  /** A tolerance of 0 is the default one. */
  public PointMaps(Equations model, double tolerance) {
    this.model = model;
    states = model.stateNames();
    inputs = model.inputNames();
    usesTime = model.usesTime();
    runs = new SampleSensitivity(model, tolerance);
  }

  public double[] rates(double[] x, double[] u, double t) {
    return evaluate(false, x, u, t);
  }

  public double[] outputs(double[] x, double[] u, double t) {
    return evaluate(true, x, u, t);
  }

  public double[][] rateSlopes(double[] x, double[] u, double t) {
    check(x, u, t);
    Partials known = partials();
    SymbolicModel.Point point = known.model.at(t, x, u);
    double[][] slopes = new double[x.length][];
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] = point.of(known.nodes[i]);
      for (int j = 0; j < slopes[i].length; j++) {
        if (!Double.isFinite(slopes[i][j])) {
          throw new InputException(
              "%s' has no finite derivative by %s at this state. Take a state beside it."
                  .formatted(
                      states.get(i), j < x.length ? states.get(j) : inputs.get(j - x.length)));
        }
      }
    }
    return slopes;
  }

  /**
   * The state after a time under a held input. The monitor is called now and then, and may throw.
   */
  public double[] step(double[] x, double[] u, double dt, double t, Runnable monitor) {
    SignalData held = held(x, u, dt, t);
    if (held == null) {
      return x.clone();
    }
    double[][] columns = runs.simulate(held, x, monitor);
    double[] next = new double[x.length];
    Arrays.setAll(next, i -> columns[columns.length - x.length + i][1]);
    return next;
  }

  /** The same, which also fills in the rows of the slopes. */
  public double[] step(
      double[] x, double[] u, double dt, double t, Runnable monitor, double[][] slopes) {
    SignalData held = held(x, u, dt, t);
    SampleSensitivity.Stages stages = held == null ? null : runs.stages(held, x, monitor);
    for (int i = 0; i < x.length; i++) {
      slopes[i] = new double[x.length + u.length];
      if (stages == null) {
        slopes[i][i] = 1;
      } else {
        System.arraycopy(stages.a()[0][i], 0, slopes[i], 0, x.length);
        System.arraycopy(stages.b()[0][i], 0, slopes[i], x.length, u.length);
      }
    }
    return stages == null ? x.clone() : stages.z()[1];
  }

  /** The input over a step; null if nothing can move. */
  private @Nullable SignalData held(double[] x, double[] u, double dt, double t) {
    model.require("a state alone does not fix its next step. Use simulate.", Feature.DIRECT_TERM);
    check(x, u, t);
    // At a late time, such as a clock's, t + dt would round dt.
    double start = usesTime ? t : 0;
    if (!(dt >= 0) || !Double.isFinite(start + dt)) {
      throw new InputException("dt cannot be %s. Give a finite time, 0 or more.".formatted(dt));
    }
    if (dt > 0 && start + dt == start) {
      throw new InputException(
          "dt is lost in rounding beside t = %s. Count the time from a nearer start."
              .formatted(Decimals.brief(t)));
    }
    double[][] values = new double[u.length][];
    Arrays.setAll(values, i -> new double[] {u[i], u[i]});
    return dt == 0 || x.length == 0
        ? null
        : new SignalData(new double[] {start, start + dt}, values, Hold.ZERO);
  }

  private synchronized double[] evaluate(boolean outputs, double[] x, double[] u, double t) {
    check(x, u, t);
    if (dynamics == null) {
      dynamics = new Dynamics(model);
    }
    double[] values = new double[outputs ? model.outputs().size() : x.length];
    if (outputs ? dynamics.outputs(t, x, u, values) : dynamics.rates(t, x, u, values)) {
      return values;
    }
    InputException outside = dynamics.domainError(outputs, "t = " + Decimals.brief(t)).orElse(null);
    throw outside != null
        ? outside
        : new ArithmeticException("the equations overflow at this state. Take a smaller one.");
  }

  private synchronized Partials partials() {
    if (partials == null) {
      int n = states.size();
      int m = inputs.size();
      Limit.VALUES.check((double) n * (n + m), "this Jacobian", "Use a smaller model.");
      SymbolicModel copy = new SymbolicModel(model);
      int[][] nodes = copy.jacobian(Op.STATE, n, copy.rates);
      int[][] byInput = copy.jacobian(Op.INPUT, m, copy.rates);
      for (int i = 0; i < n; i++) {
        nodes[i] = Arrays.copyOf(nodes[i], n + m);
        System.arraycopy(byInput[i], 0, nodes[i], n, m);
      }
      partials = new Partials(copy, nodes);
    }
    return partials;
  }

  private void check(double[] x, double[] u, double t) {
    check("x", x, states);
    check("u", u, inputs);
    if (!Double.isFinite(t)) {
      throw new InputException("t cannot be %s. Give a finite time.".formatted(t));
    }
  }

  private static void check(String what, double[] values, List<String> names) {
    if (values.length != names.size()) {
      throw new InputException(
          "%s has %s value(s). Give one for each of %s.".formatted(what, values.length, names));
    }
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw new InputException(
            "%s has %s for %s. Give finite numbers.".formatted(what, values[i], names.get(i)));
      }
    }
  }
}
