package org.fliess.cli.internal.run;

import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.fliess.algebra.Real;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.Input;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.StateEquations;
import org.fliess.io.TableWriter;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;

/** Hands each outcome to the table, the plot and the statistics. Closing it gives the warnings. */
final class Results implements AutoCloseable {
  private final Terminal terminal;
  private final Subject subject;
  private final @Nullable TableWriter table;
  private final @Nullable ResponsePlot plot;
  private final Statistics statistics;
  private List<String> warnings = List.of();

  Results(
      Terminal terminal,
      Subject subject,
      @Nullable TableWriter table,
      @Nullable ResponsePlot plot,
      Statistics statistics) {
    this.terminal = terminal;
    this.subject = subject;
    this.table = table;
    this.plot = plot;
    this.statistics = statistics;
  }

  void add(Input input, ChunkRunner.Outcome outcome) {
    // A stream's warnings grow with it, and only the last are given.
    warnings = outcome.warnings();
    if (!outcome.swept().isEmpty()) {
      close();
    }
    Response response = outcome.response();
    if (response.samples() == 0) {
      return;
    }
    ResultRows piece =
        new ResultRows(
            outcome.swept(),
            response,
            solved(input.first(), outcome),
            input.measured(),
            outcome.shallower());
    statistics.add(piece);
    if (plot != null) {
      plot.add(piece);
    }
    try {
      if (table != null && !terminal.isPipeClosed()) {
        table.write(piece.columns(subject));
      }
    } catch (UncheckedIOException e) {
      // A reader of the rows who leaves early does not stop a plot.
      if (plot == null || !terminal.isPipeClosed()) {
        throw e;
      }
    }
  }

  /** Rows that are already out are no better for what happens after them. */
  @Override
  public void close() {
    warnings.forEach(terminal::warn);
  }

  /** An input that is compared is all in one piece. */
  private double[][] solved(Signal input, ChunkRunner.Outcome outcome) {
    Model model = subject.reference().orElse(null);
    if (model == null) {
      return new double[0][];
    }
    for (Map.Entry<String, Double> value : outcome.swept().entrySet()) {
      model = model.with(value.getKey(), Real.inexact(value.getValue()));
    }
    double[] times = outcome.response().times();
    Response solution =
        Arrays.equals(times, input.times())
            ? StateEquations.solve(model, input)
            : StateEquations.solveAt(model, input, times);
    solution.warnings().forEach(terminal::warn);
    double[][] values = new double[model.outputs()][];
    Arrays.setAll(values, solution::output);
    return values;
  }
}
