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
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Buffers;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.value.ErrorData;
import org.fliess.evaluation.internal.value.ResponseData;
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

  public SolutionBuffers(Solution solution) {
    this(List.of(solution));
  }

  /** Formulas on any grid. */
  public static Signal signal(ByteBuffer times, DoubleUnaryOperator[] formulas) {
    double[] grid = Facades.SIGNAL.open(Signal.sampled(Buffers.vector(times))).times();
    Signal ends = Signal.of(grid[0], grid[grid.length - 1], 1, formulas);
    return Facades.SIGNAL.wrap(Facades.SIGNAL.open(ends).onGrid(grid));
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

  /** Writes the values by run, column and row. Rows after a failure are NaN. */
  public void writeValues(int columns, int rows, ByteBuffer buffer) {
    write(ResponseData::values, columns, rows, buffer);
  }

  /** The same for their rounding errors, or else for those of the steps. */
  public void writeErrors(boolean rounding, int columns, int rows, ByteBuffer buffer) {
    Function<ErrorData, double[][]> part = rounding ? ErrorData::rounding : ErrorData::integration;
    write(
        response -> part.apply(Objects.requireNonNull(response.estimate())), columns, rows, buffer);
  }

  private void write(
      Function<ResponseData, double[][]> part, int columns, int rows, ByteBuffer buffer) {
    DoubleBuffer target = buffer.duplicate().order(ByteOrder.nativeOrder()).asDoubleBuffer();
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

  public long steps() {
    return solutions.stream().mapToLong(Solution::steps).sum();
  }

  public long events() {
    return solutions.stream().mapToLong(Solution::events).sum();
  }

  /** The runs that failed or have warnings; null for none, which is quicker to see from Python. */
  public int @Nullable [] troubled() {
    int[] runs =
        IntStream.range(0, runs())
            .filter(
                k ->
                    solutions.get(k).failure().isPresent()
                        || !responses.get(k).warnings().isEmpty())
            .toArray();
    return runs.length == 0 ? null : runs;
  }

  public Solution solution(int run) {
    return solutions.get(run);
  }
}
