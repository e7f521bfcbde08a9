package org.fliess.simulation.internal.sensitivity;

import java.util.Arrays;
import java.util.List;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Cancellation;
import org.fliess.model.internal.system.Equations;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.piece.Problems;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.run.Integrator;
import org.fliess.simulation.internal.run.Runs;
import org.fliess.simulation.internal.step.Drive;
import org.fliess.simulation.internal.step.RowWriter;
import org.fliess.simulation.internal.step.SampledDrive;
import org.jspecify.annotations.Nullable;

/** A model under samples, linearised about its run from each sample to the next. Thread-safe. */
public final class SampleSensitivity {
  /**
   * By sample k, the states z and the outputs y, and their derivatives by row and column.
   *
   * @param a dz(k+1)/dz(k)
   * @param b dz(k+1)/du(k)
   * @param next dz(k+1)/du(k+1), which is zero unless the hold is linear
   * @param c dy(k)/dz(k)
   * @param d dy(k)/du(k)
   */
  @SuppressWarnings("ArrayRecordComponent") // Shared on purpose, and never compared.
  public record Stages(
      double[][] z,
      double[][] y,
      double[][][] a,
      double[][][] b,
      double[][][] next,
      double[][][] c,
      double[][][] d) {}

  private static final double[] NONE = {};

  private final Equations model;
  private final double tolerance;
  private final Problems problems = new Problems();

  /** A tolerance of 0 is the default one. */
  public SampleSensitivity(Equations model, double tolerance) {
    this.model = model;
    this.tolerance = Runs.tolerance(tolerance);
  }

  /** The outputs and then the states, by column and sample, from these initial states. */
  public double[][] simulate(SignalData signal, double[] start) {
    return simulate(signal, start, Cancellation::check);
  }

  /** The same, with a monitor as for {@link #stages}. */
  public double[][] simulate(SignalData signal, double[] start, Runnable monitor) {
    Problem problem =
        problems.get(Runs.setup(model, signal, true, List.of(), Setup.Tangents.NONE, tolerance));

    Integrator run = begin(problem, signal, start, Runs.drive(signal, 0, tolerance), monitor);
    RowWriter rows = new RowWriter(signal.times(), problem.columnNames, 0, false);
    run.advance(signal.times()[signal.samples() - 1], rows);
    run.finish(rows);
    return rows.values;
  }

  /** The linearisation from these initial states, or from the model's own if there are none. */
  public Stages stages(SignalData signal, double @Nullable [] start) {
    return stages(signal, start, Cancellation::check);
  }

  /** The same, with a monitor that is called after each millisecond's work, and may throw. */
  public Stages stages(SignalData signal, double @Nullable [] start, Runnable monitor) {
    if (!signal.isSampled()) {
      throw new InputException(
          "derivatives by the inputs need samples. Give the inputs as samples, not as formulas.");
    }
    Problem problem =
        problems.get(Runs.setup(model, signal, false, List.of(), Setup.Tangents.SAMPLE, tolerance));
    int n = problem.states;
    int m = signal.inputs();
    int p = model.outputs().size();
    int count = signal.samples();
    Limit.VALUES.check(
        (n + p + 2.0) * (n + 2 * m + 4) * count, "these derivatives", "Use fewer samples.");
    Integrator run = begin(problem, signal, start, new SampledDrive(signal, 0, true), monitor);
    double[] z = new double[run.state().size()];
    run.state().copyTo(z);
    double[] identity = z.clone();
    RowWriter rows =
        new RowWriter(signal.times(), problem.columnNames, problem.setup.directions(), false);
    RowWriter none = RowWriter.none();
    Stages s =
        new Stages(
            new double[count][],
            new double[count][p],
            new double[count - 1][n][n],
            new double[count - 1][n][m],
            new double[count - 1][n][m],
            new double[count][p][n],
            new double[count][p][m]);
    for (int k = 0; k < count; k++) {
      System.arraycopy(identity, n, z, n, z.length - n);
      s.z[k] = Arrays.copyOf(z, n);
      run.jump(z);
      run.writeNow(rows);
      int row = k;
      for (int i = 0; i < p; i++) {
        int output = i;
        s.y[k][i] = rows.values[i][k];
        Arrays.setAll(s.c[k][i], j -> rows.values[p * (1 + j) + output][row]);
        Arrays.setAll(s.d[k][i], j -> rows.values[p * (1 + n + j) + output][row]);
      }
      if (k + 1 < count) {
        run.advance(signal.times()[k + 1], none);
        run.state().copyTo(z);
        for (int i = 0; i < n; i++) {
          int state = i;
          double[] next = s.next[k][i];
          Arrays.setAll(s.a[k][i], j -> z[n * (1 + j) + state]);
          Arrays.setAll(
              next, j -> problem.setup.inputDegree() == 0 ? 0 : z[n * (1 + n + m + j) + state]);
          Arrays.setAll(s.b[k][i], j -> z[n * (1 + n + j) + state] - next[j]);
        }
      }
    }
    return s;
  }

  /** The derivatives of Σ weights[output][sample]·y by input and sample, in one pass backwards. */
  public static double[][] gradient(Stages s, double[][] weights, int inputs) {
    int count = s.z.length;
    double[][] gradient = new double[inputs][count];
    double[] costate = new double[s.z[0].length];
    for (int k = count - 1; k >= 0; k--) {
      double[] earlier = new double[costate.length];
      for (int i = 0; i < costate.length && k + 1 < count; i++) {
        add(costate[i], s.a[k][i], earlier);
        for (int j = 0; j < inputs; j++) {
          gradient[j][k] += costate[i] * s.b[k][i][j];
          gradient[j][k + 1] += costate[i] * s.next[k][i][j];
        }
      }
      for (int i = 0; i < weights.length; i++) {
        add(weights[i][k], s.c[k][i], earlier);
        for (int j = 0; j < inputs; j++) {
          gradient[j][k] += weights[i][k] * s.d[k][i][j];
        }
      }
      costate = earlier;
    }
    return gradient;
  }

  private static void add(double factor, double[] row, double[] sum) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += factor * row[j];
    }
  }

  private Integrator begin(
      Problem problem,
      SignalData signal,
      double @Nullable [] start,
      Drive drive,
      Runnable monitor) {
    double[] initial = problem.initial(NONE);
    if (start != null) {
      System.arraycopy(start, 0, initial, 0, start.length);
    }
    Integrator run =
        new Integrator(
            problem,
            NONE,
            new Integrator.Start(signal.times()[0], initial, tolerance, drive),
            Integrator.Role.PLAIN,
            monitor);
    run.resume(drive, signal.times()[signal.samples() - 1]);
    return run;
  }
}
