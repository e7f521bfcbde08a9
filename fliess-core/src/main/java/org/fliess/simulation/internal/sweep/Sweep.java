package org.fliess.simulation.internal.sweep;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.evaluation.internal.value.Settings;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Workers;
import org.fliess.model.internal.system.Equations;
import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.run.LongRun;
import org.fliess.simulation.internal.run.RunResult;
import org.fliess.simulation.internal.run.Runs;
import org.fliess.simulation.internal.run.Watch;

/** Runs that differ in their params and initial values. */
public final class Sweep {
  /** The most runs that are held ready for the lanes of one thread. */
  private static final int GROUP = 128;

  private final List<String> names;
  private final double[][] choices;
  private final boolean byRow;
  private final int runs;

  /** Every combination of the values, with the last name fastest. */
  public Sweep(Map<String, double[]> values) {
    this(values, false);
  }

  /** One run for each row of these columns. */
  public static Sweep ofCases(Map<String, double[]> columns) {
    if (columns.values().stream().map(column -> column.length).distinct().count() != 1) {
      throw new InputException(
          "the cases are not a table. Give one or more columns, all of the same length.");
    }
    return new Sweep(columns, true);
  }

  private Sweep(Map<String, double[]> values, boolean byRow) {
    this.byRow = byRow;
    names = List.copyOf(values.keySet());
    choices = values.values().stream().map(double[]::clone).toArray(double[][]::new);
    double count = 1;
    for (int i = 0; i < choices.length; i++) {
      if (choices[i].length == 0 || !Arrays.stream(choices[i]).allMatch(Double::isFinite)) {
        throw new InputException(
            "the sweep of '%s' needs values. Give one or more finite numbers."
                .formatted(names.get(i)));
      }
      count = byRow ? choices[i].length : count * choices[i].length;
    }
    // A run's own objects weigh as much as this many numbers.
    Limit.VALUES.check(40 * count, "this sweep", "Use fewer values.");
    runs = (int) count;
  }

  public List<String> names() {
    return names;
  }

  /** The value of each name in one run. */
  public double[] values(int run) {
    double[] values = new double[choices.length];
    for (int i = values.length - 1, rest = run; i >= 0; rest /= choices[i--].length) {
      values[i] = choices[i][byRow ? run : rest % choices[i].length];
    }
    return values;
  }

  /** Makes all the runs. No digit of one depends on the others, the threads or the lanes. */
  public RunResult[] run(
      Problem problem, SignalData signal, double[] times, int firstRow, Settings settings) {
    return run(problem, signal, times, firstRow, settings, Lanes::repay);
  }

  /** The same, where a test of the number of operations says whether to use vector lanes. */
  RunResult[] run(
      Problem problem,
      SignalData signal,
      double[] times,
      int firstRow,
      Settings settings,
      DoublePredicate lanesWanted) {
    Limit.VALUES.check(
        (double) runs * times.length * problem.columnNames.size(),
        "this sweep",
        "Use fewer values or fewer times.");
    double tolerance = Runs.tolerance(settings.tolerance());
    Watch watch = new Watch(settings.progress(), Long.MAX_VALUE);
    RunResult[] results = new RunResult[runs];
    boolean structural = problem.hasVaryingExponent();
    IntFunction<LongRun> maker =
        run -> {
          double[] values = values(run);
          Problem own = structural ? fixed(problem, values) : problem;
          return new LongRun(own, values, tolerance, settings.errorEstimate());
        };
    Piece piece = problem.piece(Map.of());
    boolean suits = !structural && runs >= Lanes.FEWEST_RUNS && Lanes.suit(piece);
    int done = suits ? 1 : 0;
    if (suits) {
      // The first run tells how much work the others are.
      results[0] = maker.apply(0).push(signal, times, firstRow, watch, settings.threads());
      double steps = results[0].counts().steps() * (settings.errorEstimate() ? 2.0 : 1);
      suits = lanesWanted.test(runs * steps * (piece.program.kernels().work + 200));
    }
    if (!suits) {
      IntConsumer single =
          i -> results[done + i] = maker.apply(done + i).push(signal, times, firstRow, watch, 1);
      Workers.run(settings.threads(), runs - done, () -> single);
      return results;
    }
    int[][] stages = FusedStage.all(piece.program.code);
    int tasks = settings.threads() * (1 + (runs - 2) / (settings.threads() * GROUP));
    IntConsumer group =
        task -> {
          int from = 1 + (int) ((runs - 1L) * task / tasks);
          int to = 1 + (int) ((runs - 1L) * (task + 1) / tasks);
          List<LongRun> own = IntStream.range(from, to).mapToObj(maker).toList();
          List<LongRun.Pending> pending =
              own.stream().map(run -> run.prepare(signal, times, firstRow, watch)).toList();
          Lanes.run(piece, stages, own);
          for (int i = from; i < to; i++) {
            results[i] = pending.get(i - from).finish(1);
          }
        };
    Workers.run(settings.threads(), tasks, () -> group);
    return results;
  }

  /** A problem of its own for one run, in which a whole exponent is known to be whole. */
  private Problem fixed(Problem problem, double[] values) {
    Setup s = problem.setup;
    Equations model = s.model();
    for (int i = 0; i < values.length; i++) {
      model = model.with(names.get(i), Real.inexact(values[i]).toString());
    }
    try {
      return Problem.of(
          new Setup(
              model,
              s.formulas(),
              s.inputDegree(),
              s.withStates(),
              List.of(),
              s.tangents(),
              s.order()));
    } catch (InputException e) {
      // The run itself will report the term that has no value.
      return problem;
    }
  }
}
