package org.fliess.simulation.internal.python;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fliess.algebra.Real;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Buffers;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.value.ErrorData;
import org.fliess.evaluation.internal.value.ResponseData;
import org.fliess.model.Model;
import org.fliess.simulation.Simulator;
import org.fliess.simulation.Solution;
import org.jspecify.annotations.Nullable;

/** Moves the solutions of a run, a batch or a sweep to native memory, as {@link Buffers} does. */
public final class SolutionBuffers {
  private final List<Solution> solutions;
  private final List<ResponseData> responses = new ArrayList<>();

  public SolutionBuffers(List<Solution> solutions) {
    this.solutions = solutions;
    solutions.forEach(solution -> responses.add(Facades.RESPONSE.open(solution.response())));
  }

  /** The run of a list's one signal, at its own times or at others. */
  public static SolutionBuffers run(
      Model model,
      Options options,
      boolean withStates,
      List<Signal> signals,
      double @Nullable [] at) {
    Simulator plain = Simulator.of(model, options);
    Simulator simulator = withStates ? plain.withStates() : plain;
    Signal signal = signals.get(0);
    return new SolutionBuffers(
        List.of(at == null ? simulator.simulate(signal) : simulator.simulateAt(signal, at)));
  }

  /** The model with another value, if that leaves all its names as they are. Otherwise null. */
  public static @Nullable Model withNumber(Model model, String name, double value) {
    Model changed = model.with(name, Real.inexact(value));
    return changed.stateNames().equals(model.stateNames())
            && changed.inputNames().equals(model.inputNames())
            && changed.outputNames().equals(model.outputNames())
        ? changed
        : null;
  }

  /** A list of one signal: formulas on any grid. */
  public static List<Signal> signal(ByteBuffer times, DoubleUnaryOperator[] formulas) {
    double[] grid = Buffers.grid(times);
    Signal ends = Signal.of(grid[0], grid[grid.length - 1], 1, formulas);
    return List.of(Facades.SIGNAL.wrap(Facades.SIGNAL.open(ends).onGrid(grid)));
  }

  /** One output as a response: its times, its values, and their three errors if they are known. */
  public static Response response(double[][] rows, double trustedUntil) {
    ErrorData estimate =
        rows.length == 2
            ? null
            : new ErrorData(
                new double[][] {rows[2]},
                new double[][] {rows[3]},
                new double[][] {rows[4]},
                OptionalDouble.of(trustedUntil));
    return Facades.RESPONSE.wrap(
        new ResponseData(rows[0], new double[][] {rows[1]}, List.of("y"), estimate, List.of()));
  }

  public int runs() {
    return solutions.size();
  }

  /**
   * Writes the values by run, column and row. Rows after a failure are NaN. If they are wanted, the
   * rounding errors and then the steps' errors follow in the same shape. Last come the counts of
   * steps, of events, and of troubled runs.
   */
  public void write(int columns, int rows, boolean withErrors, ByteBuffer buffer) {
    DoubleBuffer target = buffer.duplicate().order(ByteOrder.nativeOrder()).asDoubleBuffer();
    write(ResponseData::values, columns, rows, target);
    if (withErrors) {
      write(
          response -> Objects.requireNonNull(response.estimate()).rounding(),
          columns,
          rows,
          target);
      write(
          response -> Objects.requireNonNull(response.estimate()).integration(),
          columns,
          rows,
          target);
    }
    double steps = 0;
    double events = 0;
    double troubles = 0;
    for (int k = 0; k < runs(); k++) {
      steps += (double) solutions.get(k).steps();
      events += (double) solutions.get(k).events();
      troubles += isTroubled(k) ? 1 : 0;
    }
    target.put(steps).put(events).put(troubles);
  }

  private void write(
      Function<ResponseData, double[][]> part, int columns, int rows, DoubleBuffer target) {
    for (ResponseData response : responses) {
      double[][] values = part.apply(response);
      for (int i = 0; i < columns; i++) {
        target.put(values[i]);
        for (int k = values[i].length; k < rows; k++) {
          target.put(Double.NaN);
        }
      }
    }
  }

  /** The eight figures of each run and output, one after another. */
  public double[] summaries() {
    return solutions.stream()
        .flatMap(solution -> solution.summary().stream())
        .flatMapToDouble(
            of ->
                DoubleStream.of(
                    of.finalValue(),
                    of.min(),
                    of.max(),
                    of.rms(),
                    of.overshoot(),
                    of.peakTime(),
                    of.riseTime(),
                    of.settlingTime()))
        .toArray();
  }

  /** The runs that failed or have warnings. */
  public int[] troubled() {
    return IntStream.range(0, runs()).filter(this::isTroubled).toArray();
  }

  private boolean isTroubled(int run) {
    return solutions.get(run).failure().isPresent() || !responses.get(run).warnings().isEmpty();
  }

  public Solution solution(int run) {
    return solutions.get(run);
  }
}
