package org.fliess.cli.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.Bounds;
import org.fliess.cli.internal.option.NumberLists;
import org.fliess.cli.internal.option.PointArguments;
import org.fliess.cli.internal.option.SampleOutput;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.option.SystemArgument;
import org.fliess.cli.internal.option.SystemOptions;
import org.fliess.cli.internal.run.TrackingPlot;
import org.fliess.control.Systems;
import org.fliess.control.Tracking;
import org.fliess.control.TrackingProblem;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.io.DataFile;
import org.fliess.io.DataOptions;
import org.fliess.io.TableReader;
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
        "Find the input, constant over each step, that follows a target best within bounds and"
            + " limits, and ends at given values. It minimises the weighted sum of the squared"
            + " errors at the ends of the steps, plus the effort weight times that of the squared"
            + " inputs; with no target, the latter alone. A row's input holds from its time on.",
    footer = {
      "  fliess track examples/pendulum.model --target \"step(t - 1)\" --bounds -1:1 --until 10"
          + " --steps 40 --effort 0.01 --plot track.png",
      "  fliess track examples/pendulum.model --final angle=1 --final rate=0 --keep \"rate <= 0.4\""
          + " --until 4",
      "  fliess track \"tf((1 - s)/(s + 1)^2)\" --target 1 --bounds -2:2 --until 8 --horizon 40"
    })
final class TrackCommand implements Subcommand {
  @Parameters(paramLabel = "MODEL", description = "A model file, a tf(...) or a polynomial.")
  private String argument = "";

  @Option(
      names = "--target",
      paramLabel = "FORMULA",
      description =
          "The wanted output, as a formula in t. Give one for each output, or a single 0 for all.")
  private List<String> targets = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "FILE",
      description =
          "The target as samples, linear between rows, with columns named as the outputs.")
  private @Nullable Path data;

  @Option(
      names = "--weights",
      paramLabel = "W1,W2,...",
      description = "A factor for each output's squared error. Default: 1.")
  private @Nullable String weights;

  @Option(
      names = "--final",
      paramLabel = "NAME=VALUE",
      description =
          "A state, output or let has this value at the last time, or with --horizon at the end of"
              + " each plan. May be repeated.")
  private List<String> finals = new ArrayList<>();

  @Option(
      names = "--keep",
      paramLabel = "LIMIT",
      description =
          "FORMULA <= FORMULA, or with >=, which holds at the end of each step. May be repeated.")
  private List<String> keeps = new ArrayList<>();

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
      names = "--guess",
      paramLabel = "FILE",
      description =
          "Start the search from these inputs, states or both, such as an earlier result.")
  private @Nullable Path guess;

  @Option(
      names = "--horizon",
      paramLabel = "N",
      description = "At each step, plan N steps ahead from the plant's state and apply the first.")
  private @Nullable Integer horizon;

  @Option(
      names = "--plant",
      paramLabel = "MODEL",
      description =
          "With --horizon: the model that the moves drive, whose states are measured by name. A"
              + " --set of a state applies to it too. Default: the model itself.")
  private @Nullable String plant;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Also draw the targets, the outputs, the limits and the inputs, as PNG or SVG.")
  private @Nullable Path plotFile;

  @Mixin private SystemOptions systems;
  @Mixin private SampleOutput output;

  @Override
  public void run(Terminal terminal) {
    SystemArgument system = systems.read(terminal, argument);
    Model model = model(system);
    double[][] box =
        Bounds.parse(
            bounds.isEmpty() ? Collections.nCopies(model.inputs(), ":") : bounds,
            model.inputNames());
    TrackingProblem problem = problem(model).withBounds(box[0], box[1]);
    Model driven = plant == null ? model : model(systems.readBeside(terminal, plant, model));
    problem = plant == null ? problem : problem.withPlant(driven);
    List<String> columns = new ArrayList<>(List.of("t"));
    columns.addAll(model.inputNames());
    for (String name : driven.outputNames()) {
      columns.add(columns.contains(name) ? name + "_output" : name);
    }
    output.checkRows(steps + 1L);
    try (TableWriter table = output.open(terminal, columns)) {
      Tracking best;
      try (var progress =
          horizon == null
              ? terminal.progress("tracking, iteration", 0)
              : terminal.progress("tracking, move", steps)) {
        best = Tracking.track(problem, progress);
      }
      terminal.note(best + " To apply this input, simulate it with --hold zero.");
      best.warnings().forEach(terminal::warn);
      if (plotFile != null) {
        String title = "Tracking with " + system.name();
        Map<String, Double> goals =
            horizon == null ? PointArguments.named("--final", finals) : Map.of();
        TrackingPlot.of(title, best, model.inputNames(), List.of(box), goals).save(plotFile);
      }
      List<double[]> values = new ArrayList<>();
      values.add(best.input().times());
      IntStream.range(0, model.inputs()).mapToObj(best.input()::values).forEach(values::add);
      IntStream.range(0, driven.outputs()).mapToObj(best.output()::output).forEach(values::add);
      table.write(values.toArray(double[][]::new));
      table.commit();
    }
  }

  private static Model model(SystemArgument system) {
    return system.model().orElseGet(() -> Systems.polynomial(system.series(null)));
  }

  private TrackingProblem problem(Model model) {
    TrackingProblem problem = TrackingProblem.of(model, until, steps).withEffort(effort);
    if (data != null && !targets.isEmpty()) {
      throw new InputException("--target and --data both give the target. Leave one out.");
    } else if (data != null) {
      problem = problem.withData(samples(data, model.outputNames()));
    } else if (!targets.isEmpty()) {
      problem = problem.withTargets(targets.stream().map(Formula::parse).toList());
    }
    if (weights != null) {
      problem = problem.withWeights(NumberLists.inEqualSteps(weights));
    }
    for (var goal : PointArguments.named("--final", finals).entrySet()) {
      problem = problem.withFinal(goal.getKey(), goal.getValue());
    }
    for (String keep : keeps) {
      problem = problem.withKeep(keep);
    }
    if (guess != null) {
      List<String> names = new ArrayList<>(model.inputNames());
      names.addAll(model.stateNames());
      problem = problem.withGuess(samples(guess, names));
    }
    return horizon == null ? problem : problem.withHorizon(horizon);
  }

  /** Those columns of a file that have one of these names. */
  private static Response samples(Path file, List<String> names) {
    Set<String> headings = TableReader.read(file).keySet();
    List<String> present = names.stream().filter(headings::contains).toList();
    if (present.isEmpty()) {
      throw new InputException(
          "%s has the column(s) %s. Name one as %s."
              .formatted(file, headings, String.join(" or ", names)));
    }
    DataOptions chosen = DataOptions.defaults().withInputColumns(present);
    try (DataFile table = DataFile.open(file, present, chosen)) {
      Signal samples = table.read();
      double[][] values = new double[present.size()][];
      Arrays.setAll(values, samples::values);
      return Response.of(samples.times(), values, present, List.of());
    }
  }
}
