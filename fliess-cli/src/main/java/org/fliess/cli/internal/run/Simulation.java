package org.fliess.cli.internal.run;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.cli.internal.console.Progress;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.Input;
import org.fliess.cli.internal.option.InputArguments;
import org.fliess.cli.internal.option.PlanArguments;
import org.fliess.cli.internal.option.SampleOutput;
import org.fliess.control.WindowedSeries;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Facades;
import org.fliess.io.TableWriter;
import org.fliess.io.internal.output.WorkbookSink;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The mixin that {@code simulate} and {@code integrals} share: it runs a system on the input, a
 * chunk at a time where it can, and writes, plots and sums up the result.
 */
public final class Simulation {
  /** Numbers in the inputs and outputs of one chunk, which bounds the memory that it takes. */
  private static final int CHUNK_VALUES = 1 << 18;

  private static final int SHORTEST_CHUNK = 256;

  /** A whole sheet of so many columns takes little memory. */
  private static final int NARROW_SHEET = 8;

  /** Plans for a run that starts at a time: one, or one for each of the subject's depths. */
  public interface Planner {
    List<Plan> plan(double start, Options options);
  }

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
      description = "Report the method, its work, the times and the errors on standard error.")
  private boolean stats;

  private volatile LongConsumer progress = samples -> {};
  private @Nullable Summaries summaries;

  /** Whether a method is named, which asks for a truncated series. */
  public boolean namesMethod() {
    return planning.namesMethod();
  }

  public InputArguments inputs() {
    return inputs;
  }

  public void run(Terminal terminal, Subject subject, Planner planner) {
    Options options = planning.options().withProgress(this::advance);
    drive(
        terminal,
        subject,
        false,
        input -> {
          // Too many jumps are refused now, and not after a deep series has been listed.
          var unused = Facades.SIGNAL.open(input.first()).breaks();
          List<Plan> plans =
              planner.plan(input.start(), options.withExpectedSamples(input.expectedSamples()));
          List<ChunkRunner> runners =
              plans.stream()
                  .map(plan -> ChunkRunner.of(plan, input, inputs.chosenTimes()))
                  .toList();
          return subject.depths().isEmpty()
              ? runners.get(0)
              : new ChunkRunner.Depths(subject.depths(), runners);
        });
  }

  /** Runs a model for the whole time, and writes its samples or else their summary. */
  public void run(Terminal terminal, Subject subject, Model model, boolean summary) {
    Summaries figures = summary ? new Summaries(subject, subject.columns(inputs)) : null;
    summaries = figures;
    Options options = planning.options().withProgress(this::advance);
    drive(
        terminal,
        subject,
        true,
        input -> {
          double[] chosen = inputs.chosenTimes();
          ChunkRunner runner =
              new ModelRunner(
                  model,
                  options,
                  subject,
                  input,
                  chosen,
                  figures == null ? solution -> {} : figures::add);
          return input.isWhole() || chosen.length == 0
              ? runner
              : new ChosenRows(runner, chosen, input.start());
        });
  }

  /** Runs a windowed model, which needs no plan. */
  public void run(Terminal terminal, Subject subject, WindowedSeries model) {
    if (planning.areGiven() || inputs.chosenTimes().length > 0) {
      throw new InputException(
          "a windowed model runs in one way, from sample to sample. Leave out --at, --tolerance,"
              + " --method and --kernel.");
    }
    drive(terminal, subject, false, input -> ChunkRunner.of(model, input, this::advance));
  }

  private void advance(long samples) {
    progress.accept(samples);
  }

  private void drive(
      Terminal terminal, Subject subject, boolean longRun, Function<Input, ChunkRunner> prepare) {
    List<String> columns = subject.columns(inputs);
    boolean chosen = inputs.chosenTimes().length > 0;
    boolean whole =
        (chosen && !longRun)
            || subject.reference().isPresent()
            || !subject.sweep().isEmpty()
            || summaries != null;
    int width = columns.size() + subject.inputNames().size();
    // A first chunk as long as a sheet shows, before any work, whether a recording fits in one.
    int shortest =
        output.isWorkbook() && width <= NARROW_SHEET ? WorkbookSink.MOST_ROWS : SHORTEST_CHUNK;
    int chunk = whole ? Integer.MAX_VALUE : Math.max(shortest, CHUNK_VALUES / width);
    long runs = subject.runs();
    try (Input input = inputs.open(terminal, subject.inputNames(), chunk, longRun);
        TableWriter table =
            summaries == null ? output.open(terminal, fitting(columns, input, runs)) : null) {
      long before = System.nanoTime();
      ChunkRunner runner = prepare.apply(input);
      Statistics statistics = new Statistics(subject, System.nanoTime() - before, stats);
      ResponsePlot plot =
          plotFile == null
              ? null
              : new ResponsePlot(subject, chosen, longRun ? "simulated" : "series");
      try (Results results = new Results(terminal, subject, table, plot, statistics);
          Progress shown = terminal.progress("simulating", runs * input.length())) {
        progress = shown;
        Consumer<ChunkRunner.Outcome> receiver =
            outcome -> {
              statistics.stopClock();
              results.add(input, outcome);
              statistics.startClock();
            };
        for (Signal signal = input.first(); signal != null; signal = input.next().orElse(null)) {
          statistics.addInput(signal.samples());
          if (plot != null) {
            plot.addInput(signal);
          }
          statistics.startClock();
          runner.evaluate(signal, receiver);
        }
        statistics.startClock();
        runner.finish(receiver);
      }
      if (plot != null && plotFile != null) {
        plot.chart(input.start()).save(plotFile);
      }
      if (table != null) {
        table.commit();
      } else if (summaries != null) {
        output.write(terminal, summaries.columns, summaries.rows);
      }
      statistics.report(terminal, runner.facts());
    }
  }

  /** Refuses a result that is too large, before any planning and before its header is out. */
  private List<String> fitting(List<String> columns, Input input, long runs) {
    int chosen = inputs.chosenTimes().length;
    output.checkRows(runs * (chosen > 0 ? chosen : input.leastLength()));
    int outputs = columns.size() - 1;
    Limit.VALUES.check(
        (double) outputs * (chosen > 0 ? chosen : input.first().samples()),
        "the result",
        "Ask for at most %s times, with --steps or --at."
            .formatted(Limit.VALUES.maximum() / outputs));
    return columns;
  }
}
