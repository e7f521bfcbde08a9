package org.fliess.simulation;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.fliess.InputException;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.value.ErrorData;
import org.fliess.evaluation.internal.value.ResponseData;
import org.fliess.simulation.internal.figures.Arcs;
import org.fliess.simulation.internal.run.RunResult;
import org.jspecify.annotations.Nullable;

/** A run of a model: its response, and what it took. Immutable. */
public final class Solution {
  private final Response response;
  private final RunResult.Counts counts;
  private final List<String> sweptNames;
  private final @Nullable RuntimeException failure;

  /** How to make the run again; null for a piece of a stream. */
  private final Arcs.@Nullable Run run;

  Solution(
      RunResult result, List<String> columns, List<String> sweptNames, Arcs.@Nullable Run run) {
    this.run = run;
    this.sweptNames = sweptNames;
    counts = result.counts();
    failure = result.failure();
    int rows = result.rows();
    RunResult.Errors errors = result.estimate();
    ErrorData estimate = null;
    if (errors != null) {
      double[][] zeros = new double[columns.size()][];
      Arrays.fill(zeros, new double[rows]);
      estimate =
          new ErrorData(
              zeros,
              cut(errors.rounding(), rows),
              cut(errors.integration(), rows),
              result.trustedUntil());
    }
    double[] times = cut(new double[][] {result.times()}, rows)[0];
    response =
        Facades.RESPONSE.wrap(
            new ResponseData(
                times, cut(result.values(), rows), columns, estimate, result.warnings()));
  }

  void throwFailure() {
    if (failure != null) {
      throw failure;
    }
  }

  private static double[][] cut(double[][] columns, int rows) {
    return columns[0].length == rows
        ? columns
        : Arrays.stream(columns).map(c -> Arrays.copyOf(c, rows)).toArray(double[][]::new);
  }

  /**
   * The outputs over time. If an estimate was asked for, the error that the steps have accumulated
   * is its {@link org.fliess.evaluation.ErrorEstimate#integration} part, and its truncation is 0.
   */
  public Response response() {
    return response;
  }

  /**
   * The figures of each output, up to the last row's time. Each call makes the run again. For a run
   * that failed they are NaN.
   *
   * @throws InputException for a piece of a stream
   */
  public List<Summary> summary() {
    if (run == null) {
      throw new InputException(
          "a summary needs the whole run, and a stream keeps none. Use simulate.");
    }
    return Summary.of(run, response, failure != null);
  }

  /** The steps of all kinds. In a stream, this and the other counts cover all that has come. */
  public long steps() {
    return counts.steps();
  }

  /** The steps that were implicit, because the equations were stiff. */
  public long stiffSteps() {
    return counts.stiffSteps();
  }

  /** The times at which a term such as {@code abs(z)} or {@code step(t - 1)} switched. */
  public long events() {
    return counts.events();
  }

  /** The kinds of step that were taken: {@code taylor}, {@code radau} and {@code chen-fliess}. */
  public String method() {
    StringJoiner kinds = new StringJoiner(" and ").setEmptyValue("taylor");
    if (counts.seriesSteps() > 0) {
      kinds.add("chen-fliess");
    }
    if (counts.steps() > counts.seriesSteps() + counts.stiffSteps()) {
      kinds.add("taylor");
    }
    return (counts.stiffSteps() > 0 ? kinds.add("radau") : kinds).toString();
  }

  /** In a sweep, this run's value of each name, in the sweep's order. Otherwise empty. */
  public Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    for (int i = 0; run != null && i < sweptNames.size(); i++) {
      values.put(sweptNames.get(i), run.values()[i]);
    }
    return Collections.unmodifiableMap(values);
  }

  /** In a sweep or a batch, why this run ended early. Its response has the times before that. */
  public Optional<String> failure() {
    return Optional.ofNullable(failure).map(Throwable::getMessage);
  }
}
