package org.fliess.cli.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.fliess.cli.internal.console.Table;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.evaluation.Comparison;
import org.fliess.evaluation.ErrorEstimate;
import org.fliess.evaluation.Response;

/** The {@code name: value} lines of {@code --stats}, and the distance from measured outputs. */
final class Statistics {
  private final Subject subject;
  private final int skip;
  private final long planningNanos;
  private final boolean wanted;
  private final Map<String, Double> greatest = new LinkedHashMap<>();
  private final Map<Integer, Comparison> misfits = new TreeMap<>();
  private final List<String> departures = new ArrayList<>();
  private OptionalDouble trustedUntil = OptionalDouble.empty();
  private long evaluationNanos;
  private long started;
  private long samples;
  private long rows;

  Statistics(Subject subject, long planningNanos, boolean wanted) {
    this.skip = subject.skip();
    this.subject = subject;
    this.planningNanos = planningNanos;
    this.wanted = wanted;
  }

  void addInput(int count) {
    samples += count;
  }

  /** The clock counts the evaluation alone, without reading and writing. */
  void startClock() {
    started = System.nanoTime();
  }

  void stopClock() {
    evaluationNanos += System.nanoTime() - started;
  }

  void add(ResultRows piece) {
    Response response = piece.response();
    for (int i = 0; i < piece.measured().length; i++) {
      int left = (int) Math.max(0, skip - rows);
      misfits.merge(i, Comparison.of(response, i, piece.measured()[i], left), Comparison::and);
    }
    rows += response.samples();
    ErrorEstimate estimate = response.errorEstimate().orElse(null);
    if (wanted && estimate != null) {
      trustedUntil =
          DoubleStream.concat(trustedUntil.stream(), estimate.trustedUntil().stream()).min();
      for (int i = 0; i < subject.outputNames().size(); i++) {
        keepGreatest("estimated truncation error", estimate.truncation(i));
        keepGreatest("estimated rounding error", estimate.rounding(i));
        keepGreatest("estimated integration error", estimate.integration(i));
      }
    }
    for (int i = 0; i < piece.solved().length; i++) {
      Comparison comparison = Comparison.of(response, i, piece.solved()[i], 0);
      keepGreatest("difference from ode", comparison.greatest());
      if (comparison.departure().isPresent() && departures.size() < piece.solved().length) {
        departures.add(
            ("%s leaves the solution of the ODE solver at about t = %s, which the error"
                    + " estimates did not foresee. Do not rely on it from there on.")
                .formatted(
                    response.outputNames().get(i),
                    Table.rounded(comparison.departure().getAsDouble())));
      }
    }
  }

  void report(Terminal terminal, List<String> facts) {
    departures.forEach(terminal::warn);
    if (rows <= skip) {
      terminal.warn("--skip " + skip + " leaves none of the " + rows + " samples to compare.");
      misfits.clear();
    }
    misfits.forEach(
        (i, misfit) ->
            terminal.note(
                "%s differs from the measured output by %s (root mean square)."
                    .formatted(
                        subject.outputNames().get(i), Table.rounded(misfit.rootMeanSquare()))));
    if (!wanted) {
      return;
    }
    facts.forEach(terminal::report);
    terminal.report("samples: " + samples);
    terminal.report("planning time: " + seconds(planningNanos));
    terminal.report("evaluation time: " + seconds(evaluationNanos));
    greatest.forEach(
        (name, value) -> terminal.report(name + ": " + String.format(Locale.ROOT, "%.1e", value)));
    trustedUntil.ifPresent(time -> terminal.report("trusted until: " + Table.rounded(time)));
  }

  private void keepGreatest(String name, double... values) {
    greatest.merge(name, Arrays.stream(values).max().orElse(0), Math::max);
  }

  private static String seconds(long nanos) {
    return String.format(Locale.ROOT, "%.3f s", (double) nanos / 1e9);
  }
}
