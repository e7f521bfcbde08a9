package org.fliess.cli.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.InputException;
import org.fliess.cli.internal.chart.Chart;
import org.fliess.cli.internal.console.Table;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.Bounds;
import org.fliess.cli.internal.option.SampleOutput;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.option.SystemArgument;
import org.fliess.cli.internal.option.SystemOptions;
import org.fliess.cli.internal.run.ExtremeInputs;
import org.fliess.control.Reach;
import org.fliess.evaluation.Signal;
import org.fliess.io.TableWriter;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fliess reach}. */
@Command(
    description =
        "Write, as CSV, what inputs within bounds can do to each output. NAME_min and NAME_max are"
            + " attained by inputs that optimisation found. No input takes the truncated series"
            + " below NAME_lower or above NAME_upper.",
    footer = {
      "  fliess reach \"x0 x1 - x1 x0\" --bounds -1:1 --until 1 --steps 4",
      "  fliess reach examples/cstr.model --bounds -1:1 --until 0.5 --depth 6 --plot reach.png"
          + " --inputs-out extremes.csv"
    })
final class ReachCommand implements Subcommand {
  private static final int DEFAULT_STEPS = 50;

  @Parameters(paramLabel = "SYSTEM", description = SystemOptions.SYSTEM)
  private String argument = "";

  @Option(
      names = "--bounds",
      paramLabel = "LOW:HIGH",
      split = ",",
      description = "The range of an input. Give one for each input, in order.")
  private List<String> bounds = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "The first time. Default: 0, or the system's own start.")
  private @Nullable Double first;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "The last time. Default: 1 after the first.")
  private @Nullable Double until;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description =
          "The number of equal steps between rows; the inputs may switch within them. Default: "
              + DEFAULT_STEPS
              + ".")
  private int steps = DEFAULT_STEPS;

  @Option(names = "--depth", paramLabel = "N", description = SystemOptions.DEPTH)
  private @Nullable Integer depth;

  @Option(
      names = "--inputs-out",
      paramLabel = "FILE",
      description =
          "Also write the inputs that attain the extremes, in the columns OUTPUT_min_INPUT and"
              + " OUTPUT_max_INPUT, for simulate --data.")
  private @Nullable Path inputsFile;

  @Option(
      names = "--inputs-at",
      paramLabel = "TIME",
      description = "The row whose inputs are written and drawn. Default: the last.")
  private @Nullable Double inputsAt;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Also draw both bands and the extreme inputs, as PNG or SVG.")
  private @Nullable Path plotFile;

  @Mixin private SystemOptions systems;
  @Mixin private SampleOutput output;

  @Override
  public void run(Terminal terminal) {
    SystemArgument given = systems.read(terminal, argument);
    double from = first == null ? given.start() : first;
    SystemArgument system = given.startingAt(from);
    double[][] box = Bounds.parse(bounds, system.inputNames());
    double end = until == null ? from + 1 : until;
    int row = row(Signal.of(from, end, steps).times());
    if (until == null) {
      terminal.note(
          "running until t = " + Table.rounded(end) + ". Choose another end with --until.");
    }
    if (inputsFile != null && Terminal.isStandardStream(inputsFile)) {
      throw new InputException("--inputs-out cannot be standard output. Name a file.");
    }
    List<String> columns = new ArrayList<>(List.of("t"));
    for (String name : system.outputNames()) {
      List.of("_min", "_max", "_lower", "_upper").forEach(kind -> columns.add(name + kind));
    }
    output.checkRows(steps + 1L);
    try (TableWriter table = output.open(terminal, columns);
        TableWriter inputs =
            inputsFile == null
                ? null
                : SampleOutput.open(inputsFile, null, terminal, ExtremeInputs.columns(system))) {
      Model model = system.model().orElse(null);
      Reach reach;
      try (var unused = terminal.progress("searching", 0)) {
        reach =
            model == null
                ? Reach.of(system.series(depth), box[0], box[1], from, end, steps)
                : Reach.of(model, system.depth(depth), box[0], box[1], from, end, steps);
      }
      system.model().ifPresent(read -> read.warnings().forEach(terminal::warn));
      reach.warnings().forEach(terminal::warn);
      if (plotFile != null) {
        String title = "Reachable outputs of " + system.name() + ", depth " + system.depth(depth);
        chart(title, reach, system.inputNames(), row).save(plotFile);
      }
      if (inputs != null) {
        inputs.write(ExtremeInputs.samples(reach, row));
        inputs.commit();
      }
      table.write(bands(reach));
      table.commit();
    }
  }

  private int row(double[] times) {
    if (inputsAt == null) {
      return steps;
    }
    if (inputsFile == null && plotFile == null) {
      throw new InputException("--inputs-at goes with --inputs-out or --plot. Give one of them.");
    }
    double step = times[1] - times[0];
    int nearest = (int) Math.max(0, Math.min(steps, Math.rint((inputsAt - times[0]) / step)));
    if (Math.abs(times[nearest] - inputsAt) > 1e-3 * step) {
      throw new InputException(
          "--inputs-at %s is not the time of a row. The nearest is %s."
              .formatted(inputsAt, times[nearest]));
    }
    return nearest;
  }

  private static double[][] bands(Reach reach) {
    List<double[]> columns = new ArrayList<>();
    columns.add(reach.times());
    for (int i = 0; i < reach.outputNames().size(); i++) {
      columns.addAll(Arrays.asList(reach.min(i), reach.max(i), reach.lower(i), reach.upper(i)));
    }
    return columns.toArray(new double[0][]);
  }

  private static Chart chart(String title, Reach reach, List<String> inputNames, int row) {
    Chart chart = new Chart(title, "time t");
    double[] times = reach.times();
    List<String> outputs = reach.outputNames();
    for (int i = 0; i < outputs.size(); i++) {
      Chart.Panel panel =
          chart
              .panel("output " + outputs.get(i))
              .band("guaranteed", times, reach.lower(i), reach.min(i))
              .band("guaranteed", times, reach.max(i), reach.upper(i))
              .band("attained", times, reach.min(i), reach.max(i));
      reach.trustedUntil().ifPresent(panel::untrustedFrom);
    }
    // With several outputs there are too many extreme inputs to tell apart.
    for (int i = 0; outputs.size() == 1 && i < inputNames.size(); i++) {
      Signal least = reach.minInput(0, row);
      Signal greatest = reach.maxInput(0, row);
      String place = " at t = " + Table.rounded(times[row]);
      chart
          .panel("input " + inputNames.get(i))
          .line("gives the greatest" + place, greatest.times(), greatest.values(i))
          .dashed("gives the least" + place, least.times(), least.values(i));
    }
    return chart;
  }
}
