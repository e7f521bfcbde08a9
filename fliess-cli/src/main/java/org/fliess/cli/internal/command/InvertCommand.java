package org.fliess.cli.internal.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.InputException;
import org.fliess.cli.internal.console.Basis;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.OutputOptions;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.option.SystemArgument;
import org.fliess.cli.internal.option.SystemOptions;
import org.fliess.cli.internal.run.TrackingPlot;
import org.fliess.control.Feedforward;
import org.fliess.control.Inversion;
import org.fliess.control.Tracking;
import org.fliess.evaluation.Signal;
import org.fliess.io.TableWriter;
import org.fliess.io.internal.output.WorkbookSink;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fliess invert}. */
@Command(
    description =
        "Find the input whose output follows a target from the initial state. For a model with"
            + " --until and no --depth, it is written as samples that hold for the whole time."
            + " Otherwise it is a series, in which x0^k has the input's derivative k at t = 0, or"
            + " the samples of that series.",
    footer = {
      "  fliess invert examples/cstr.model --target 0 --depth 8",
      "  fliess invert examples/pendulum.model --target \"1 - cos(t)\" --until 30 --out torque.csv"
    })
final class InvertCommand implements Subcommand {
  @Parameters(paramLabel = "SYSTEM", description = SystemOptions.SYSTEM)
  private String argument = "";

  @Option(
      names = "--target",
      paramLabel = "FORMULA",
      required = true,
      description =
          "The wanted output, as a formula in t. Give one for each output, or a single 0 for all.")
  private List<String> targets = new ArrayList<>();

  @Option(
      names = "--depth",
      paramLabel = "N",
      description =
          "The highest derivative in the input's series. Default: 20, or all that a truncated series fixes.")
  private @Nullable Integer depth;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description =
          "Write samples until this time instead. They begin at the model's start, or at 0 for a series. Default with --steps: 1 after that.")
  private @Nullable Double until;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Write samples with this many steps instead. Default with --until: 1000.")
  private @Nullable Integer steps;

  @Option(
      names = "--threshold",
      paramLabel = "FRACTION",
      description =
          "For a series fitted to data: floating-point coefficients up to this fraction of their"
              + " neighbours count as zero in the relative degree. Default: 0.01 where that changes"
              + " the degree, with a warning.")
  private @Nullable Double threshold;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "For a model with --until: also draw the target and the input, as PNG or SVG.")
  private @Nullable Path plotFile;

  @Mixin private SystemOptions system;
  @Mixin private OutputOptions output;

  @Override
  public void run(Terminal terminal) throws IOException {
    SystemArgument plant = system.read(terminal, argument);
    List<Formula> formulas = targets.stream().map(Formula::parse).toList();
    Model model = plant.model().orElse(null);
    if (steps != null && output.ending().equals("xlsx")) {
      WorkbookSink.checkRows(steps + 1L);
    }
    if (model != null && threshold != null) {
      throw new InputException("--threshold is for a fitted series. Leave it out for a model.");
    }
    if (model != null && depth == null && (until != null || steps != null)) {
      forAllTime(terminal, plant.name(), model, formulas);
      return;
    }
    if (plotFile != null) {
      throw new InputException("--plot is for a model, with --until and no --depth. Leave it out.");
    }
    Feedforward input;
    try (var unused = terminal.progress("inverting", 0)) {
      Inversion inversion = inversion(plant);
      input = depth == null ? inversion.follow(formulas) : inversion.follow(formulas, depth);
    }
    if (until == null && steps == null) {
      terminal.note(input.toString());
      input.warnings().forEach(terminal::warn);
      output.print(terminal, input.series(), Basis.WORDS);
    } else {
      double end = until == null ? 1 : until;
      Signal samples = input.signal(end, steps == null ? 1000 : steps);
      terminal.note(input.toString());
      input.warnings(end).forEach(terminal::warn);
      try (TableWriter table = open(terminal, plant.inputNames())) {
        write(samples, table);
      }
    }
  }

  private Inversion inversion(SystemArgument plant) {
    Model model = plant.model().orElse(null);
    if (threshold == null) {
      return model == null ? Inversion.of(plant.series(null)) : Inversion.of(model);
    }
    return Inversion.of(plant.series(null), threshold);
  }

  private void forAllTime(Terminal terminal, String name, Model model, List<Formula> formulas) {
    try (TableWriter table = open(terminal, model.inputNames())) {
      double end = until == null ? model.startTime().orElse(0) + 1 : until;
      Tracking exact;
      try (var unused = terminal.progress("inverting", 0)) {
        exact = Tracking.invert(model, formulas, end, steps == null ? 1000 : steps);
      }
      exact.warnings().forEach(terminal::warn);
      if (plotFile != null) {
        TrackingPlot.of("The inverse of " + name, exact, model.inputNames()).save(plotFile);
      }
      write(exact.input(), table);
    }
  }

  private TableWriter open(Terminal terminal, List<String> names) {
    List<String> header = new ArrayList<>(List.of("t"));
    header.addAll(names);
    return output.samples(terminal, header);
  }

  private static void write(Signal signal, TableWriter table) {
    double[][] columns = new double[signal.inputs() + 1][];
    Arrays.setAll(columns, i -> i == 0 ? signal.times() : signal.values(i - 1));
    table.write(columns);
    table.commit();
  }
}
