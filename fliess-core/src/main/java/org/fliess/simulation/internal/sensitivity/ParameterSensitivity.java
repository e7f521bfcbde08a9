package org.fliess.simulation.internal.sensitivity;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.model.internal.system.Equations;
import org.fliess.simulation.internal.figures.Arcs;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.piece.Problems;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.run.LongRun;
import org.fliess.simulation.internal.run.RunResult;
import org.fliess.simulation.internal.run.Runs;
import org.fliess.simulation.internal.run.Watch;

/**
 * The outputs of a model, and their derivatives by some params and initial values. Those come from
 * the variational equations, solved with the states and to the same tolerance. Thread-safe.
 */
public final class ParameterSensitivity {
  private final Equations model;
  private final List<String> names;
  private final double tolerance;
  private final Problems problems;
  private final long mostSteps;

  /** A tolerance of 0 is the default one. */
  public ParameterSensitivity(Equations model, List<String> names, double tolerance) {
    this(model, names, Runs.tolerance(tolerance), new Problems(), Long.MAX_VALUE);
  }

  private ParameterSensitivity(
      Equations model, List<String> names, double tolerance, Problems problems, long mostSteps) {
    this.model = model;
    this.names = List.copyOf(names);
    this.tolerance = tolerance;
    this.problems = problems;
    this.mostSteps = mostSteps;
  }

  /** The same, but a run is refused once it has taken so many steps. */
  public ParameterSensitivity limitedTo(long steps) {
    return new ParameterSensitivity(model, names, tolerance, problems, steps);
  }

  /** The steps that {@link #outputs} takes, or those before it fails. */
  public long steps(SignalData signal, double[] values) {
    return run(signal, values, false, Setup.Tangents.NONE, rows -> {}).counts().steps();
  }

  /** By output and sample, with these values for the names. */
  public double[][] outputs(SignalData signal, double[] values) {
    return run(signal, values, false, Setup.Tangents.NONE, rows -> {}).orThrow().values();
  }

  /** The same, and then the states. */
  public double[][] states(SignalData signal, double[] values) {
    return run(signal, values, true, Setup.Tangents.NONE, rows -> {}).orThrow().values();
  }

  /** A run of the outputs alone, to be followed between its rows. */
  public Arcs.Run toFollow(SignalData signal, double[] values) {
    Setup setup = Runs.setup(model, signal, false, names, Setup.Tangents.NONE, tolerance);
    return new Arcs.Run(problems.get(setup), values, signal, tolerance, mostSteps);
  }

  /** First the outputs, and then their derivatives by each name; each by output and sample. */
  public double[][][] derivatives(SignalData signal, double[] values) {
    return derivatives(signal, values, false, rows -> {});
  }

  /** The same, perhaps with the states as further outputs. */
  public double[][][] derivatives(
      SignalData signal, double[] values, boolean withStates, LongConsumer progress) {
    double[][] columns =
        run(signal, values, withStates, Setup.Tangents.VARYING, progress).orThrow().values();
    double[][][] blocks = new double[1 + names.size()][][];
    int width = columns.length / blocks.length;
    Arrays.setAll(blocks, d -> Arrays.copyOfRange(columns, d * width, (d + 1) * width));
    return blocks;
  }

  private RunResult run(
      SignalData signal,
      double[] values,
      boolean withStates,
      Setup.Tangents tangents,
      LongConsumer progress) {
    Problem problem =
        problems.get(Runs.setup(model, signal, withStates, names, tangents, tolerance));
    return new LongRun(problem, values, tolerance, false)
        .push(signal, signal.times(), 0, new Watch(progress, mostSteps), 1);
  }
}
