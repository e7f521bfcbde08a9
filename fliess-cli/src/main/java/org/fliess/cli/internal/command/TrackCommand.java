package org.fliess.cli.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.cli.internal.console.Table;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.Bounds;
import org.fliess.cli.internal.option.SampleOutput;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.option.SystemArgument;
import org.fliess.cli.internal.option.SystemOptions;
import org.fliess.cli.internal.run.TrackingPlot;
import org.fliess.control.Systems;
import org.fliess.control.Tracking;
import org.fliess.io.TableWriter;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fliess track}. */
@Command(
    description =
        "Find the input, constant over each step and within its bounds, that follows a target best."
            + " It minimises the sum of the squared errors at the ends of the steps, plus the effort"
            + " weight times that of the squared inputs. A row's input holds from its time on.",
    footer = {
      "  fliess track examples/pendulum.model --target \"step(t - 1)\" --bounds -1:1 --until 10"
          + " --steps 40 --effort 0.01 --plot track.png",
      "  fliess track \"tf((1 - s)/(s + 1)^2)\" --target 1 --bounds -2:2 --until 8 --out u.csv"
    })
final class TrackCommand implements Subcommand {
  @Parameters(paramLabel = "MODEL", description = "A model file, a tf(...) or a polynomial.")
  private String argument = "";

  @Option(
      names = "--target",
      paramLabel = "FORMULA",
      required = true,
      description =
          "The wanted output, as a formula in t. Give one for each output, or a single 0 for all.")
  private List<String> targets = new ArrayList<>();

  @Option(
      names = "--bounds",
      paramLabel = "LOW:HIGH",
      split = ",",
      description =
          "The range of an input; an end may be left empty. Give one for each input, in order."
              + " Default: none.")
  private List<String> bounds = new ArrayList<>();

  @Option(names = "--until", paramLabel = "TIME", required = true, description = "The last time.")
  private double until;

  @Option(names = "--steps", paramLabel = "N", description = "The number of steps. Default: 100.")
  private int steps = 100;

  @Option(
      names = "--effort",
      paramLabel = "W",
      description = "The weight of the squared inputs beside the squared errors. Default: 0.")
  private double effort;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Also draw the target, the output and the input, as PNG or SVG.")
  private @Nullable Path plotFile;

  @Mixin private SystemOptions systems;
  @Mixin private SampleOutput output;

  @Override
  public void run(Terminal terminal) {
    SystemArgument system = systems.read(terminal, argument);
    Model model = system.model().orElseGet(() -> Systems.polynomial(system.series(null)));
    List<Formula> formulas = targets.stream().map(Formula::parse).toList();
    double[][] box =
        Bounds.parse(
            bounds.isEmpty() ? Collections.nCopies(model.inputs(), ":") : bounds,
            model.inputNames());
    List<String> columns = new ArrayList<>(List.of("t"));
    columns.addAll(model.inputNames());
    for (String name : model.outputNames()) {
      columns.add(columns.contains(name) ? name + "_output" : name);
    }
    output.checkRows(steps + 1L);
    try (TableWriter table = output.open(terminal, columns)) {
      Tracking best;
      try (var progress = terminal.progress("tracking, iteration", 0)) {
        best = Tracking.track(model, formulas, box[0], box[1], until, steps, effort, progress);
      }
      terminal.note(
          "the cost is %s. To apply this input, simulate it with --hold zero."
              .formatted(Table.rounded(best.cost())));
      best.warnings().forEach(terminal::warn);
      if (plotFile != null) {
        TrackingPlot.of("Tracking with " + system.name(), best, model.inputNames()).save(plotFile);
      }
      List<double[]> values = new ArrayList<>();
      values.add(best.input().times());
      IntStream.range(0, model.inputs()).mapToObj(best.input()::values).forEach(values::add);
      IntStream.range(0, model.outputs()).mapToObj(best.output()::output).forEach(values::add);
      table.write(values.toArray(double[][]::new));
      table.commit();
    }
  }
}
