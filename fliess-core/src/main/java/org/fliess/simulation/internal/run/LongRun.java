package org.fliess.simulation.internal.run;

import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.fliess.InputException;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Workers;
import org.fliess.model.internal.system.Equations;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.step.RowWriter;
import org.jspecify.annotations.Nullable;

/** A run over one signal or a stream of them, with the estimate of its error if that is wanted. */
public final class LongRun {
  private final Problem problem;
  private final double[] varying;
  private final double tolerance;
  private final boolean estimates;
  private final List<String> names;
  private List<Leg> legs = List.of();
  private @Nullable Trust trust;

  public LongRun(Problem problem, double[] varying, double tolerance, boolean estimates) {
    this.problem = problem;
    this.varying = varying;
    this.tolerance = tolerance;
    this.estimates = estimates;
    names = problem.columnNames;
  }

  /** The outputs at some times, as far as the solution goes and a number of steps allows. */
  public static RunResult partial(
      Equations model, SignalData signal, double[] times, double tolerance, long mostSteps) {
    return partial(model, signal, times, tolerance, mostSteps, false);
  }

  /** The same, perhaps with the estimate of their errors. */
  public static RunResult partial(
      Equations model,
      SignalData signal,
      double[] times,
      double tolerance,
      long mostSteps,
      boolean estimates) {
    double used = Runs.tolerance(tolerance);
    Problem problem =
        Problem.of(Runs.setup(model, signal, false, List.of(), Setup.Tangents.NONE, used));
    return new LongRun(problem, new double[0], used, estimates)
        .push(signal, times, -1, new Watch(count -> {}, mostSteps), 1);
  }

  /**
   * Runs on to the last of some times. A fault of the model is not thrown, but is in the result.
   *
   * @param firstRow the sample at the first of those times if they are the signal's own, or else -1
   */
  public RunResult push(SignalData signal, double[] times, int firstRow, Watch watch, int threads) {
    return prepare(signal, times, firstRow, watch).finish(threads);
  }

  /** The same in two parts, between which a sweep can take the legs' steps on vector lanes. */
  public Pending prepare(SignalData signal, double[] times, int firstRow, Watch watch) {
    RowWriter rows = new RowWriter(times, names, problem.setup.directions(), estimates);
    try {
      begin(signal);
    } catch (InputException | ArithmeticException e) {
      return new Pending(rows, watch, e);
    }
    for (int i = 0; i < legs.size(); i++) {
      RowWriter own = i == 0 ? rows : new RowWriter(times, names, 0, false);
      legs.get(i).prepare(signal, firstRow, own, watch);
    }
    return new Pending(rows, watch, null);
  }

  /** The run itself and then, if the error is estimated, its shadow. None if it could not begin. */
  public List<Leg> legs() {
    return legs;
  }

  /** A run that has been prepared. */
  public final class Pending {
    private final RowWriter rows;
    private final Watch watch;
    private final @Nullable RuntimeException refusal;

    private Pending(RowWriter rows, Watch watch, @Nullable RuntimeException refusal) {
      this.rows = rows;
      this.watch = watch;
      this.refusal = refusal;
    }

    /** Takes the steps that are left. */
    public RunResult finish(int threads) {
      if (refusal != null) {
        watch.report(rows.times.length);
        return result(null, refusal, new RunResult.Counts(0, 0, 0, 0));
      }
      Leg main = legs.get(0);
      if (trust == null) {
        main.finish();
        return result(null, main.failure(), main.integrator.counts());
      }
      // The caller's thread takes the leg that reports progress.
      Deque<Leg> left = new ConcurrentLinkedDeque<>(legs);
      Workers.run(
          threads,
          2,
          () -> task -> (watch.isCaller() ? left.removeFirst() : left.removeLast()).finish());
      RunResult.Errors errors = trust.judge(rows, legs.get(1).rows(), main.integrator);
      return result(errors, main.failure(), main.integrator.counts());
    }

    private RunResult result(
        RunResult.@Nullable Errors errors,
        @Nullable RuntimeException failure,
        RunResult.Counts counts) {
      return new RunResult(
          rows.times,
          rows.values,
          rows.written(),
          errors,
          trust == null ? OptionalDouble.empty() : trust.trustedUntil(),
          trust == null ? List.of() : trust.warnings(),
          failure,
          counts);
    }
  }

  private void begin(SignalData signal) {
    if (!legs.isEmpty()) {
      return;
    }
    Leg main =
        new Leg(
            problem,
            varying,
            signal,
            tolerance,
            estimates ? Integrator.Role.JUDGED : Integrator.Role.PLAIN);
    if (!estimates) {
      legs = List.of(main);
      return;
    }
    RowWriter start = new RowWriter(new double[] {signal.times()[0]}, names, 0, false);
    try {
      main.integrator.finish(start);
    } catch (InputException | ArithmeticException e) {
      // Only an output at the very start has no value, and that may not be asked for.
      Arrays.stream(start.values).forEach(column -> column[0] = 0);
    }
    Leg shadow = new Leg(problem, varying, signal, Runs.SHADOW * tolerance, Integrator.Role.SHADOW);
    trust = new Trust(names, start, signal.times()[0]);
    legs = List.of(main, shadow);
  }
}
