package org.fliess.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.run.OutputRequest;
import org.fliess.evaluation.internal.value.Settings;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Cancellation;
import org.fliess.internal.Lazy;
import org.fliess.internal.Workers;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Variant;
import org.fliess.simulation.internal.figures.Arcs;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.piece.Problems;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.run.LongRun;
import org.fliess.simulation.internal.run.RunResult;
import org.fliess.simulation.internal.run.Runs;
import org.fliess.simulation.internal.run.Watch;
import org.fliess.simulation.internal.sensitivity.ParameterSensitivity;
import org.fliess.simulation.internal.sensitivity.PointMaps;
import org.fliess.simulation.internal.sensitivity.SampleSensitivity;
import org.fliess.simulation.internal.sweep.Sweep;
import org.jspecify.annotations.Nullable;

/**
 * Simulates a model for a whole run, by expanding it again about each state that it reaches. The
 * initial state is at the signal's first time. Switches are located as events, and stiff equations
 * get implicit steps. Immutable and thread-safe.
 *
 * <p>Of the {@link Options}, the tolerance is the error of a step relative to each state's own
 * size, 1e-10 by default. The threads, the error estimate and the progress listener apply too.
 */
public final class Simulator {
  private static final double[] NO_VALUES = {};

  private final Variant variant;
  private final Settings settings;
  private final double tolerance;
  private final boolean withStates;
  private final Lazy<PointMaps> point;
  private final Runnable monitor;

  private Simulator(Variant variant, Settings settings, boolean withStates) {
    this.variant = variant;
    this.settings = settings;
    this.withStates = withStates;
    tolerance = Runs.tolerance(settings.tolerance());
    point = new Lazy<>(() -> new PointMaps(variant.equations(), tolerance));
    monitor =
        () -> {
          Cancellation.check();
          settings.progress().accept(0);
        };
  }

  /** A simulator with the default options. */
  public static Simulator of(Model model) {
    return of(model, Options.defaults());
  }

  /** A simulator with these options. */
  public static Simulator of(Model model, Options options) {
    return new Simulator(Models.VARIANT.open(model), Facades.OPTIONS.open(options), false);
  }

  /** The same, with a further output for each state, after the model's own. */
  public Simulator withStates() {
    return new Simulator(variant, settings, true);
  }

  /**
   * The outputs at the signal's times.
   *
   * @throws InputException if the inputs do not match the model's, or with the time and the term if
   *     the solution leaves a function's domain or chatters without end
   * @throws ArithmeticException with the time, if the solution blows up
   */
  public Solution simulate(Signal signal) {
    return single(signal, null);
  }

  /** The outputs at chosen times, which must be in order and within the signal. */
  public Solution simulateAt(Signal signal, double... times) {
    return single(signal, times.clone());
  }

  /**
   * One run for each signal. A run that fails does not throw, but has a {@link Solution#failure}.
   */
  public List<Solution> simulate(List<Signal> signals) {
    return batch(signals, null);
  }

  /** The same at chosen times. */
  public List<Solution> simulateAt(List<Signal> signals, double... times) {
    return batch(signals, times.clone());
  }

  /**
   * One run for each combination of values for params and initial values, with the map's last name
   * changing fastest. A run that fails does not throw, but has a {@link Solution#failure}.
   */
  public List<Solution> sweep(Signal signal, Map<String, double[]> values) {
    return sweep(signal, new Sweep(values), null);
  }

  /** The same at chosen times. */
  public List<Solution> sweepAt(Signal signal, Map<String, double[]> values, double... times) {
    return sweep(signal, new Sweep(values), times.clone());
  }

  /**
   * One run for each row of a table whose columns name params or initial values. A run that fails
   * does not throw, but has a {@link Solution#failure}.
   */
  public List<Solution> cases(Signal signal, Map<String, double[]> columns) {
    return sweep(signal, Sweep.ofCases(columns), null);
  }

  /** The same at chosen times. */
  public List<Solution> casesAt(Signal signal, Map<String, double[]> columns, double... times) {
    return sweep(signal, Sweep.ofCases(columns), times.clone());
  }

  /**
   * The right-hand side x' at a state, an input and a time, as the equations are written.
   *
   * @throws InputException if the sizes do not fit the model, or a term has no value there
   */
  public double[] rates(double[] x, double[] u, double t) {
    return point.get().rates(x, u, t);
  }

  /** The same with its derivatives. A switch is differentiated on the side on which it stands. */
  public Jacobian ratesWithJacobian(double[] x, double[] u, double t) {
    return new Jacobian(point.get().rates(x, u, t), point.get().rateSlopes(x, u, t));
  }

  /**
   * The state at t + dt, from x at t, under an input that is held. It is a long run of that length,
   * with its switches, and without an estimate of the error.
   */
  public double[] step(double[] x, double[] u, double dt, double t) {
    return point.get().step(x, u, dt, t, monitor);
  }

  /** The same with its derivatives, which include the effect of moving each event. */
  public Jacobian stepWithJacobian(double[] x, double[] u, double dt, double t) {
    double[][] slopes = new double[x.length][];
    return new Jacobian(point.get().step(x, u, dt, t, monitor, slopes), slopes);
  }

  /** A run whose signal comes in chunks, with this hold between samples. */
  public SolutionStream stream(Hold hold) {
    return new SolutionStream(signal -> problem(signal, List.of()), settings, hold);
  }

  /**
   * The outputs with their derivatives by params and initial values, from the variational
   * equations. They include the effect of moving each event. What is defined by one of the names
   * follows it, unless it is named too.
   */
  public Sensitivities sensitivities(Signal signal, List<String> names) {
    SignalData data = Facades.SIGNAL.open(signal);
    Equations model = variant.equations();
    double[] constants = model.tape.constants();
    double[] values = names.stream().mapToDouble(name -> constants[model.settable(name)]).toArray();
    double[][][] blocks =
        new ParameterSensitivity(model, names, tolerance)
            .derivatives(data, values, withStates, settings.progress());
    return new Sensitivities(data.times(), setup(model, data, names).columnNames(), names, blocks);
  }

  /**
   * The derivatives of Σ weights[output][sample]·y by each sample of each input, by input and
   * sample. The weights are for the model's own outputs.
   */
  public double[][] gradient(Signal signal, double[][] weights) {
    SignalData data = Facades.SIGNAL.open(signal);
    Equations model = variant.equations();
    if (weights.length != model.outputs().size()
        || !Arrays.stream(weights)
            .allMatch(
                w -> w.length == data.samples() && Arrays.stream(w).allMatch(Double::isFinite))) {
      throw new InputException(
          "the weights do not fit. Give a finite one for each of %s output(s) at each of %s samples."
              .formatted(model.outputs().size(), data.samples()));
    }
    return SampleSensitivity.gradient(
        new SampleSensitivity(model, tolerance).stages(data, null), weights, data.inputs());
  }

  private Solution single(Signal signal, double @Nullable [] times) {
    SignalData data = Facades.SIGNAL.open(signal);
    Watch watch = new Watch(settings.progress(), Long.MAX_VALUE);
    Solution solution = run(data, times, watch, settings.threads());
    solution.throwFailure();
    return solution;
  }

  private List<Solution> batch(List<Signal> signals, double @Nullable [] times) {
    List<SignalData> all = signals.stream().map(Facades.SIGNAL::open).toList();
    double rows =
        all.stream().mapToDouble(data -> times == null ? data.samples() : times.length).sum();
    Limit.VALUES.check(
        rows * variant.original.outputs().size(),
        "this batch",
        "Use fewer signals or fewer times.");
    Solution[] solutions = new Solution[all.size()];
    Watch watch = new Watch(settings.progress(), Long.MAX_VALUE);
    IntConsumer task = i -> solutions[i] = run(all.get(i), times, watch, 1);
    Workers.run(settings.threads(), solutions.length, () -> task);
    return List.of(solutions);
  }

  private List<Solution> sweep(Signal signal, Sweep sweep, double @Nullable [] times) {
    SignalData data = Facades.SIGNAL.open(signal);
    Problem problem = problem(data, sweep.names());
    RunResult[] results =
        sweep.run(problem, data, rows(data, times), times == null ? 0 : -1, settings);
    List<String> columns = problem.columnNames;
    return IntStream.range(0, results.length)
        .mapToObj(
            i ->
                new Solution(
                    results[i], columns, sweep.names(), again(problem, sweep.values(i), data)))
        .toList();
  }

  private Arcs.Run again(Problem problem, double[] values, SignalData signal) {
    return new Arcs.Run(problem, values, signal, tolerance, Long.MAX_VALUE);
  }

  /**
   * New numbers are supplied to the original model's programs. If that fails, they are written into
   * the equations, where they may cancel a term that has no value.
   */
  private Solution run(SignalData signal, double @Nullable [] times, Watch watch, int threads) {
    List<String> names = variant.names();
    if (!names.isEmpty()) {
      Problem shared = problem(variant.original, signal, names);
      Solution solution = run(shared, variant.values(), signal, times, watch, threads);
      if (solution.failure().isEmpty()) {
        return solution;
      }
    }
    return run(problem(signal, List.of()), NO_VALUES, signal, times, watch, threads);
  }

  private Solution run(
      Problem problem,
      double[] values,
      SignalData signal,
      double @Nullable [] times,
      Watch watch,
      int threads) {
    RunResult result =
        new LongRun(problem, values, tolerance, settings.errorEstimate())
            .whole(signal, rows(signal, times), times == null ? 0 : -1, watch, threads);
    return new Solution(result, problem.columnNames, List.of(), again(problem, values, signal));
  }

  private static double[] rows(SignalData signal, double @Nullable [] times) {
    if (times != null) {
      OutputRequest.check(signal, times);
    }
    return times == null ? signal.times() : times;
  }

  private Problem problem(SignalData signal, List<String> varying) {
    return problem(variant.equations(), signal, varying);
  }

  private Problem problem(Equations model, SignalData signal, List<String> varying) {
    return model.memo(Problems.class, unused -> new Problems()).get(setup(model, signal, varying));
  }

  private Setup setup(Equations model, SignalData signal, List<String> varying) {
    return Runs.setup(model, signal, withStates, varying, Setup.Tangents.NONE, tolerance);
  }
}
