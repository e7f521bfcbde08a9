package org.fliess.simulation.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import org.fliess.InputException;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Workers;
import org.fliess.model.Formula;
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
        .whole(signal, times, -1, new Watch(count -> {}, mostSteps), 1);
  }

  /**
   * Runs on to the last of some times. A fault of the model is not thrown, but is in the result.
   *
   * @param firstRow the sample at the first of those times if they are the signal's own, or else -1
   */
  public RunResult push(SignalData signal, double[] times, int firstRow, Watch watch, int threads) {
    return prepare(signal, times, firstRow, watch).finish(threads);
  }

  /** The same for a signal after which no other comes. It may then need no shadow. */
  public RunResult whole(
      SignalData signal, double[] times, int firstRow, Watch watch, int threads) {
    // The error of the polynomials that stand for a function is not in the steps' defects.
    boolean carries = Arrays.stream(signal.formulas()).allMatch(Formula.class::isInstance);
    return new Pending(signal, times, firstRow, watch, carries).finish(threads);
  }

  /** A push in two parts, between which a sweep can take the legs' steps on vector lanes. */
  public Pending prepare(SignalData signal, double[] times, int firstRow, Watch watch) {
    return new Pending(signal, times, firstRow, watch, false);
  }

  /** The run itself and then, if the error is estimated, its shadow. None if it could not begin. */
  public List<Leg> legs() {
    return legs;
  }

  /** A run that has been prepared. */
  public final class Pending {
    private final SignalData signal;
    private final int firstRow;
    private final RowWriter rows;
    private final Watch watch;
    private @Nullable RuntimeException refusal;

    /** The shadow's work, if another thread has it. */
    private @Nullable CompletableFuture<Void> beside;

    private Pending(SignalData signal, double[] times, int firstRow, Watch watch, boolean carries) {
      this.signal = signal;
      this.firstRow = firstRow;
      this.watch = watch;
      rows = new RowWriter(times, names, problem.setup.directions(), estimates);
      try {
        begin(signal);
      } catch (InputException | ArithmeticException e) {
        refusal = e;
        return;
      }
      legs.get(0).prepare(signal, firstRow, rows, watch);
      if (estimates && !carries) {
        prepareShadow();
      }
    }

    /** Takes the steps that are left. */
    public RunResult finish(int threads) {
      if (refusal != null) {
        watch.report(rows.times.length);
        return result(null, refusal, new RunResult.Counts(0, 0, 0, 0, 0));
      }
      Leg main = legs.get(0);
      if (trust == null) {
        main.finish();
        return result(null, main.failure(), main.integrator.counts());
      }
      RowWriter other = finishBoth(main, trust, threads);
      return result(
          trust.judge(rows, other, main.integrator), main.failure(), main.integrator.counts());
    }

    /** Gives the rows from which the errors follow: those of the carried error, or the shadow's. */
    private RowWriter finishBoth(Leg main, Trust judge, int threads) {
      Runnable start =
          () -> {
            Leg shadow = legs.size() > 1 ? legs.get(1) : prepareShadow();
            beside = threads > 1 ? Workers.start(shadow::finish) : null;
          };
      CarriedError carried =
          legs.size() > 1 ? null : main.integrator.carryError(plainRows(), start);
      if (carried == null) {
        start.run();
      }
      try {
        main.finish();
        if (carried != null && !carried.isLost() && main.failure() == null) {
          carried.finish(main.space());
          if (!carried.isLost() && judge.isSafe(rows, carried.rows)) {
            return carried.rows;
          }
        }
      } finally {
        if (beside != null) {
          watch.await(beside);
        }
      }
      Leg shadow = legs.size() > 1 ? legs.get(1) : prepareShadow();
      if (beside == null) {
        shadow.finish();
      }
      return shadow.rows();
    }

    private Leg prepareShadow() {
      if (legs.size() == 1) {
        double tighter = Runs.SHADOW * tolerance;
        legs =
            List.of(
                legs.get(0), new Leg(problem, varying, signal, tighter, Integrator.Role.SHADOW));
      }
      legs.get(1).prepare(signal, firstRow, plainRows(), watch);
      return legs.get(1);
    }

    private RowWriter plainRows() {
      return new RowWriter(rows.times, names, 0, false);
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
    legs = List.of(main);
    if (!estimates) {
      return;
    }
    RowWriter start = new RowWriter(new double[] {signal.times()[0]}, names, 0, false);
    try {
      main.integrator.finish(start);
    } catch (InputException | ArithmeticException e) {
      // Only an output at the very start has no value, and that may not be asked for.
      Arrays.stream(start.values).forEach(column -> column[0] = 0);
    }

    trust = new Trust(names, start, signal.times()[0]);
  }
}
