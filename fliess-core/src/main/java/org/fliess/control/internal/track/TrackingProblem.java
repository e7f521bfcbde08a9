package org.fliess.control.internal.track;

import java.util.Arrays;
import java.util.List;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.model.internal.linear.SymbolicModel;
import org.fliess.model.internal.system.AffineForm;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Op;
import org.fliess.simulation.internal.sensitivity.SampleSensitivity;

/**
 * Minimise Σ |y(t_k+1) − r(t_k+1)|² + effort Σ |u_k|² over inputs within bounds. An output that
 * uses an input takes the one that holds from its time on, and the last input holds at the end too.
 */
public final class TrackingProblem {
  /** The simulator's tolerance. Its errors are noise in the cost, which limits the search. */
  public static final double TOLERANCE = 1e-10;

  final double[] times;
  final double[] low;
  final double[] high;
  final double effort;
  final double[] start;

  /** Whether the model is linear, so that there is one minimum. */
  final boolean convex;

  /** Whether the model has a jump or a kink in its states or inputs. */
  final boolean switches;

  /** By output and sample. */
  private final double[][] targets;

  private final SampleSensitivity sensitivity;
  private final StageWork work = new StageWork();

  public TrackingProblem(
      Equations model,
      double[] times,
      double[][] targets,
      double[] low,
      double[] high,
      double effort) {
    this.times = times;
    this.targets = targets;
    this.low = low;
    this.high = high;
    this.effort = effort;
    SymbolicModel formulas = new SymbolicModel(model);
    start = formulas.start();
    List<Op> variables = List.of(Op.STATE, Op.INPUT);
    convex =
        formulas.nonlinearTerm(variables, formulas.rates).isEmpty()
            && formulas.nonlinearTerm(variables, formulas.outputs).isEmpty();
    switches = !convex && !AffineForm.switchWarnings(model).isEmpty();
    sensitivity = new SampleSensitivity(model, TOLERANCE);
  }

  int steps() {
    return times.length - 1;
  }

  /** A typical size of an input, for margins and damping. */
  double size(int input, double[][] u) {
    double width = high[input] - low[input];
    if (width > 0 && Double.isFinite(width)) {
      return width;
    }
    return Arrays.stream(u).mapToDouble(step -> Math.abs(step[input])).reduce(1, Math::max);
  }

  /** The nearest input within the bounds. One that only rounding keeps off a bound is put on it. */
  double[] clamp(double[] u) {
    for (int j = 0; j < u.length; j++) {
      boolean below = u[j] <= low[j] + 1e-8 * Math.min(high[j] - low[j], Math.abs(u[j]) + tiny(j));
      boolean above = u[j] >= high[j] - 1e-8 * Math.min(high[j] - low[j], Math.abs(u[j]) + tiny(j));
      u[j] = below ? low[j] : above ? high[j] : u[j];
    }
    return u;
  }

  private double tiny(int input) {
    return Double.isFinite(high[input] - low[input]) ? 1e-3 * (high[input] - low[input]) : 0;
  }

  /** Adds stage k to a trajectory, under an input. */
  void extend(Iterate path, int k, double[] u) {
    path.u[k] = u;
    path.stages[k] = stage(k, path.z[k], u);
    path.z[k + 1] = path.stages[k].end().clone();
    path.cost += Matrices.squares(path.stages[k].errors()) + effort * Matrices.squares(u);
  }

  /** The cost of errors so small beside the targets that the simulation cannot tell them. */
  double negligibleCost() {
    return 1e-22 * Arrays.stream(targets).mapToDouble(Matrices::squares).sum();
  }

  /**
   * LinearStep k is charged for the output at its start, and the last one for that at its end too.
   */
  private LinearStep stage(int k, double[] z, double[] u) {
    var run = work.limited(times[k], monitor -> sensitivity.stages(held(k, u), z, monitor));
    double[][] a = run.a()[0];
    double[][] b = run.b()[0];
    int outputs = targets.length;
    int first = k == 0 ? 0 : outputs;
    int rows = first + (k == steps() - 1 ? outputs : 0);
    double[] errors = new double[rows];
    double[][] c = new double[rows][];
    double[][] d = new double[rows][];
    for (int i = 0; i < first; i++) {
      errors[i] = run.y()[0][i] - targets[i][k];
      c[i] = run.c()[0][i];
      d[i] = run.d()[0][i];
    }
    for (int i = 0; first + i < rows; i++) {
      errors[first + i] = run.y()[1][i] - targets[i][k + 1];
      c[first + i] = Matrices.addTransposed(a, run.c()[1][i], new double[z.length]);
      d[first + i] = Matrices.addTransposed(b, run.c()[1][i], run.d()[1][i].clone());
    }
    return new LinearStep(run.z()[1], errors, a, b, c, d);
  }

  /** The outputs of a trajectory, by output and sample. */
  double[][] outputs(Iterate path) {
    double[][] y = new double[targets.length][times.length];
    for (int k = 0; k < steps(); k++) {
      double[][] run = sensitivity.simulate(held(k, path.u[k]), path.z[k]);
      for (int i = 0; i < y.length; i++) {
        System.arraycopy(run[i], 0, y[i], k, 2);
      }
    }
    return y;
  }

  private SignalData held(int k, double[] u) {
    double[][] values = new double[u.length][];
    Arrays.setAll(values, j -> new double[] {u[j], u[j]});
    return new SignalData(new double[] {times[k], times[k + 1]}, values, Hold.ZERO);
  }
}
