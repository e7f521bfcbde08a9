package org.fliess.simulation.internal.sensitivity;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fliess.InputException;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Cancellation;
import org.fliess.internal.Decimals;
import org.fliess.internal.Lazy;
import org.fliess.model.internal.system.Equations;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.run.Integrator;
import org.fliess.simulation.internal.run.Runs;
import org.fliess.simulation.internal.step.RowWriter;
import org.fliess.simulation.internal.step.SampledDrive;
import org.jspecify.annotations.Nullable;

/**
 * Steps of a model under held inputs, each from a state of the caller's choice, with their
 * derivatives. Steps that follow each other share one run, which jumps between them. A point is the
 * states, with the inputs at its end. For one thread.
 */
public final class HeldSteps {
  private static final double TOLERANCE = Runs.tolerance(0);

  /** A state is followed to the tolerance of this share of its typical size, and no further. */
  private static final double LEAST_STATE = 1e-2;

  /** The same for a derivative, whose error moves an optimum's cost only by its square. */
  private static final double LEAST_SLOPE = 100;

  /** The share of its size by which a value is moved for a difference quotient. */
  private static final double NUDGE = 1e-6;

  /**
   * A trial input can drive a model to where it is nearly singular, so a step is given up after so
   * many times the work of the costliest one. Work is counted in calls of the run's monitor, not in
   * time, so that results are repeatable.
   */
  private static final long PATIENCE = 20;

  /** The work allowed to the first step, before anything is known of the model. */
  private static final long FIRST_WORK = 20_000;

  /** Past this many, the arrays for other numbers of parts are forgotten. */
  private static final int MOST_WRITERS = 16;

  private static final double[] NONE = {};

  private final int states;
  private final int inputs;
  private final RowWriter noRows = RowWriter.none();
  private final Map<Integer, RowWriter> writers = new HashMap<>();
  private final double[][] columns;
  private final Lazy<Runner> plain;
  private final Lazy<Runner> varied;

  private double[] sizes = NONE;
  private long most = -1;
  private long spent;

  public HeldSteps(Equations model) {
    states = model.rates().size();
    inputs = model.inputNames().size();
    columns = new double[states][];
    plain = new Lazy<>(() -> new Runner(model, Setup.Tangents.NONE));
    varied = new Lazy<>(() -> new Runner(model, Setup.Tangents.SAMPLE));
  }

  /** Takes the typical size of each entry of a point. It must come before the first step. */
  public void scale(double[] typical) {
    sizes = typical.clone();
  }

  /**
   * By state, its values at the ends of some equal parts of a step, in arrays that are used again.
   *
   * @param tolerance 0 for the default one, which is the tightest
   * @throws InputException or {@link ArithmeticException} if the model does not last until then
   */
  public double[][] states(double from, double until, int parts, double[] point, double tolerance) {
    Runner runner = plain.get();
    if (writers.size() > MOST_WRITERS) {
      writers.clear();
    }
    RowWriter rows =
        writers.computeIfAbsent(
            parts,
            count -> new RowWriter(new double[count + 1], runner.problem.columnNames, 0, false));
    rows.setWritten(0);
    for (int i = 0; i <= parts; i++) {
      rows.times[i] = i == parts ? until : Math.min(until, from + (until - from) * i / parts);
    }
    runner.run(from, until, point, rows, Runs.tolerance(tolerance));
    System.arraycopy(rows.values, rows.values.length - states, columns, 0, states);
    return columns;
  }

  private void step(double from, double until, double[] point, double[] end) {
    System.arraycopy(plain.get().run(from, until, point, noRows, TOLERANCE), 0, end, 0, states);
  }

  /** Writes the states at the end, and for each a row of its derivatives by the point. */
  public void step(double from, double until, double[] point, double[] end, double[][] slopes) {
    Runner runner = varied.get();
    try {
      double[] z = runner.run(from, until, point, noRows, TOLERANCE);
      int n = runner.problem.states;
      for (int i = 0; i < states; i++) {
        end[i] = z[i];
        double[] row = slopes[i];
        for (int j = 0; j < states; j++) {
          row[j] = z[n * (1 + j) + i];
        }
        for (int j = 0; j < inputs; j++) {
          row[point.length - inputs + j] = z[n * (1 + n + j) + i];
        }
      }
    } catch (InputException | ArithmeticException e) {
      // There may be a solution without derivatives, as for an empty tank.
      step(from, until, point, end);
      differences(from, until, point, end, slopes);
    }
  }

  private void differences(
      double from, double until, double[] point, double[] end, double[][] slopes) {
    double[] moved = new double[states];
    for (int d = 0; d < states + inputs; d++) {
      int j = d < states ? d : point.length - inputs + d - states;
      double[] beside = point.clone();
      beside[j] += NUDGE * sizes[j];
      step(from, until, beside, moved);
      for (int i = 0; i < states; i++) {
        slopes[i][j] = (moved[i] - end[i]) / (NUDGE * sizes[j]);
      }
    }
  }

  /** Runs one of the two problems. */
  private final class Runner {
    final Problem problem;

    /** Whether a run remembers sides of switches or roots, which would not hold after a jump. */
    private final boolean remembers;

    private final double[] initial;
    private final double[] start;
    private final double[] end;
    private final double[] least;
    private final SignalData held =
        new SignalData(new double[] {0, 1}, new double[inputs][2], Hold.ZERO);
    private double[] scaledFor = NONE;
    private @Nullable Integrator last;

    Runner(Equations model, Setup.Tangents tangents) {
      boolean withStates = tangents == Setup.Tangents.NONE;
      problem = Problem.of(Runs.setup(model, held, withStates, List.of(), tangents, TOLERANCE));
      remembers = problem.states > states || problem.piece(Map.of()).guards.length > 0;
      initial = problem.initial(NONE);
      start = initial.clone();
      end = initial.clone();
      least = new double[initial.length];
    }

    double[] run(double from, double until, double[] point, RowWriter rows, double tolerance) {
      Integrator run = last != null && last.state().time() == from ? last : null;
      last = null;
      // The unknowns go on along the roots that they had at the end of the step before.
      double[] roots = run == null ? initial : end;
      System.arraycopy(roots, states, start, states, problem.states - states);
      System.arraycopy(point, 0, start, 0, states);
      held.times()[0] = from;
      held.times()[1] = until;
      for (int j = 0; j < inputs; j++) {
        Arrays.fill(held.values()[j], point[point.length - inputs + j]);
      }
      if (run == null || remembers || run.state().tolerance() != tolerance) {
        var drive = new SampledDrive(held, -1, start.length > problem.states);
        var begin = new Integrator.Start(from, start, tolerance, drive);
        run = new Integrator(problem, NONE, begin, Integrator.Role.PLAIN, this::watch);
        run.setLeast(least());
      } else {
        run.jump(start);
      }
      spent = 0;
      run.resume(run.state().drive(), until);
      run.advance(until, rows);
      run.finish(rows);
      most = Math.max(most, spent);
      run.state().copyTo(end);
      last = run;
      return end;
    }

    private double[] least() {
      int n = problem.states;
      boolean known = Arrays.equals(scaledFor, sizes);
      for (int i = 0; i < least.length && !known; i++) {
        int d = i / n - 1;
        double own = i % n < states ? sizes[i % n] : NUDGE;
        double by =
            d < 0 ? 1 : d < states ? sizes[d] : d < n ? 1 : sizes[sizes.length - inputs + d - n];
        least[i] = (d < 0 ? LEAST_STATE : LEAST_SLOPE) * own / by;
      }
      scaledFor = sizes;
      return least;
    }

    private void watch() {
      Cancellation.check();
      if (++spent > (most < 0 ? FIRST_WORK : PATIENCE * (1 + most))) {
        throw new ArithmeticException(
            "the simulation hardly advances after t = %s, where the model is nearly singular or changes very fast. Change the bounds, or use more steps."
                .formatted(Decimals.brief(held.times()[0])));
      }
    }
  }
}
