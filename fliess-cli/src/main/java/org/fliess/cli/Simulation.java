package org.fliess.cli;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import org.fliess.control.WindowedSeries;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.io.TableWriter;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The mixin that {@code simulate} and {@code integrals} share: it runs a plan on the input, a chunk
 * at a time where it can, and writes, plots and sums up the result.
 */
final class Simulation {
  /** Numbers in the inputs and outputs of one chunk, which bounds the memory that it takes. */
  private static final int CHUNK_VALUES = 1 << 18;

  private static final int SHORTEST_CHUNK = 256;

  /** Plans for a run that starts at a time; null for a windowed model. */
  interface Planner {
    @Nullable Plan plan(double start, Options options);
  }

  /**
   * What a command has to simulate.
   *
   * @param reference the model whose state equations are solved beside the series, if any
   */
  record Subject(
      List<String> inputNames,
      List<String> outputNames,
      Planner planner,
      Optional<Model> reference,
      ResponsePlot.Labels labels) {}

  @Mixin private InputArguments inputs;
  @Mixin private PlanArguments planning;
  @Mixin private SampleOutput output;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Also draw the result, as PNG or SVG.")
  private @Nullable Path plotFile;

  @Option(
      names = "--stats",
      description = "Report the method, kernel, integrals, times and errors on standard error.")
  private boolean stats;

  @Option(
      names = "--skip",
      paramLabel = "N",
      description = "Leave the first N samples out of the difference from --output-columns.")
  private int skip;

  private volatile LongConsumer progress = samples -> {};

  InputArguments inputs() {
    return inputs;
  }

  void run(Terminal terminal, Subject subject) {
    run(terminal, subject, null);
  }

  /** Runs a windowed model, which needs no plan. */
  void run(Terminal terminal, WindowedSeries model, String name) {
    if (planning.areGiven() || inputs.chosenTimes().length > 0) {
      throw new InputException(
          "a windowed model runs in one way, from sample to sample. Leave out --at, --tolerance,"
              + " --method and --kernel.");
    }
    Subject subject =
        new Subject(
            model.coefficients().inputNames(),
            model.coefficients().outputNames(),
            (start, options) -> null,
            Optional.empty(),
            new ResponsePlot.Labels(
                start -> name + ", window " + Table.rounded(model.window()), ""));
    run(terminal, subject, model);
  }

  private void run(Terminal terminal, Subject subject, @Nullable WindowedSeries windowed) {
    Options options = planning.options().withProgress(samples -> progress.accept(samples));
    List<String> columns = columns(subject);
    boolean whole = inputs.chosenTimes().length > 0 || subject.reference().isPresent();
    int width = columns.size() + subject.inputNames().size();
    int chunk = whole ? Integer.MAX_VALUE : Math.max(SHORTEST_CHUNK, CHUNK_VALUES / width);
    try (Input input = inputs.open(terminal, subject.inputNames(), chunk);
        TableWriter table = output.open(terminal, columns)) {
      double start = input.first().times()[0];
      long before = System.nanoTime();
      Plan plan =
          subject.planner().plan(start, options.withExpectedSamples(input.expectedSamples()));
      Statistics statistics = new Statistics(plan, System.nanoTime() - before, stats, skip);
      ResponsePlot plot =
          plotFile == null ? null : new ResponsePlot(subject, inputs.chosenTimes().length > 0);
      List<String> warnings = List.of();
      try (Progress shown = terminal.progress("simulating", input.length())) {
        progress = shown;
        Function<Signal, Response> evaluator = windowed != null ? evaluator(windowed, input) : evaluator(Objects.requireNonNull(plan), input);
        for (Signal signal = input.first(); signal != null; signal = input.next().orElse(null)) {
          before = System.nanoTime();
          Response response = evaluator.apply(signal);
          long nanos = System.nanoTime() - before;
          Piece piece = new Piece(signal, response, solved(subject, input), input.measured());
          statistics.add(piece, nanos);
          warnings = response.warnings();
          if (plot != null) {
            plot.add(piece);
          }
          write(piece, table, terminal, plot != null);
        }
      } finally {
        // Rows that are already out are no better for what happens after them.
        warnings.forEach(terminal::warn);
      }
      if (plot != null && plotFile != null) {
        plot.chart(start).save(plotFile);
      }
      table.commit();
      statistics.report(terminal, subject.outputNames());
    }
  }

  /** A reader of the rows who leaves early does not stop a plot. */
  private static void write(Piece piece, TableWriter table, Terminal terminal, boolean goOn) {
    try {
      if (!terminal.isPipeClosed()) {
        table.write(piece.columns());
      }
    } catch (UncheckedIOException e) {
      if (!goOn || !terminal.isPipeClosed()) {
        throw e;
      }
    }
  }

  private Function<Signal, Response> evaluator(Plan plan, Input input) {
    double[] chosen = inputs.chosenTimes();
    if (chosen.length > 0) {
      return signal -> plan.evaluateAt(signal, chosen);
    }
    return input.isWhole() ? plan::evaluate : plan.stream(input.first().hold())::push;
  }

  private Function<Signal, Response> evaluator(WindowedSeries model, Input input) {
    WindowedSeries.Stream stream = model.stream(input.first().hold());
    return signal -> {
      Response response = stream.push(signal);
      progress.accept(signal.samples());
      return response;
    };
  }

  private double[][] solved(Subject subject, Input input) {
    return subject
        .reference()
        .map(model -> Comparison.solve(model, input, inputs.chosenTimes()))
        .orElse(new double[0][]);
  }

  private List<String> columns(Subject subject) {
    List<String> outputs = subject.outputNames();
    List<String> columns = new ArrayList<>(List.of("t"));
    columns.addAll(outputs);
    if (subject.reference().isPresent()) {
      outputs.forEach(name -> columns.add(name + "_ode"));
    }
    if (inputs.measuredOutputs() > 0) {
      if (inputs.measuredOutputs() != outputs.size()) {
        throw new InputException(
            "--output-columns gives %s column(s) for %s output(s). Give one for each."
                .formatted(inputs.measuredOutputs(), outputs.size()));
      }
      if (inputs.chosenTimes().length > 0) {
        throw new InputException(
            "measured outputs are known only at the file's times. Leave out --at or"
                + " --output-columns.");
      }
      outputs.forEach(name -> columns.add(name + "_measured"));
    }
    if (skip < 0 || (skip > 0 && inputs.measuredOutputs() == 0)) {
      throw new InputException(
          "--skip counts samples of measured outputs. Give 0 or more, with --output-columns.");
    }
    Set<String> seen = new HashSet<>();
    for (String column : columns) {
      if (!seen.add(column)) {
        throw new InputException(
            "the result would have two columns called " + column + ". Rename the output.");
      }
    }
    return columns;
  }
}
