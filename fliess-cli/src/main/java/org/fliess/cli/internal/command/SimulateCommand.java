package org.fliess.cli.internal.command;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.fliess.InputException;
import org.fliess.cli.internal.console.Table;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.LongRunArguments;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.option.SystemArgument;
import org.fliess.cli.internal.option.SystemOptions;
import org.fliess.cli.internal.run.Simulation;
import org.fliess.cli.internal.run.Subject;
import org.fliess.control.WindowedSeries;
import org.fliess.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fliess simulate}. */
@Command(
    description =
        "Write the output of a system for an input given by formulas or by data, as CSV. A model"
            + " runs for the whole time; with --depth or --method its truncated series is evaluated"
            + " instead. A warning says from what time a result should not be trusted.",
    footer = {
      "  fliess simulate examples/motor.model --u 24 --until 0.03 --with-states --plot motor.png",
      "  fliess simulate examples/pendulum.model --u 0.5 --until 20 --sweep damping=0.25:1:4",
      "  fliess simulate examples/cstr.model --u \"-(1+exp(-2*t))/2\" --until 1 --depth 3,5,9 --compare",
      "  fliess simulate examples/unicycle.model --u 1 --u \"sin(t)\" --at 0.5,1 --tolerance 1e-10",
      "  fliess simulate \"x1 + 2 x0 x1\" --data examples/step.csv --hold zero --out y.csv"
    })
final class SimulateCommand implements Subcommand {
  @Parameters(paramLabel = "SYSTEM", description = SystemOptions.SYSTEM)
  private String argument = "";

  @Option(
      names = "--depth",
      paramLabel = "N",
      split = ",",
      description =
          "Evaluate the series, with the words up to this length. Several, as in 3,5,9, give a column and a curve for each. Default: all of a series; a model is not truncated.")
  private List<Integer> depths = new ArrayList<>();

  @Option(
      names = "--compare",
      description = "Check a model against an independent ODE solver, in the columns NAME_ode.")
  private boolean compare;

  @Option(
      names = "--skip",
      paramLabel = "N",
      description = "Leave the first N samples out of the difference from --output-columns.")
  private int skip;

  @Option(
      names = "--summary",
      description =
          "In place of the samples, write a row for each run and output: final, min, max, rms,"
              + " overshoot, peak_time, rise_time and settling_time.")
  private boolean summary;

  @Mixin private SystemOptions systems;
  @Mixin private LongRunArguments longRun;
  @Mixin private Simulation simulation;

  @Override
  public void run(Terminal terminal) {
    if (skip < 0 || (skip > 0 && simulation.inputs().measuredOutputs() == 0)) {
      throw new InputException(
          "--skip counts samples of measured outputs. Give 0 or more, with --output-columns.");
    }
    WindowedSeries windowed = systems.windowed(terminal, argument).orElse(null);
    if (windowed != null) {
      refuseLongRun("Give a model file.");
      if (compare || !depths.isEmpty()) {
        throw new InputException(
            "a windowed model has no state equations, and runs only at the depth that was fitted."
                + " Leave out --compare and --depth.");
      }
      simulation.inputs().setDefaults(0, windowed.hold());
      String title =
          terminal.path(argument).getFileName() + ", window " + Table.rounded(windowed.window());
      simulation.run(
          terminal,
          new Subject(
              windowed.coefficients().inputNames(),
              windowed.coefficients().outputNames(),
              Optional.empty(),
              skip,
              start -> title,
              ""),
          windowed);
      return;
    }
    SystemArgument system = systems.read(terminal, argument);
    simulation.inputs().setDefaults(system.start(), system.hold());
    if (compare && system.model().isEmpty()) {
      throw new InputException(
          "--compare solves state equations, and a series has none. Give a model file, or leave"
              + " out --compare.");
    }
    Model model = system.model().orElse(null);
    if (model != null && depths.isEmpty() && !simulation.namesMethod()) {
      simulation.run(terminal, subject(system.name(), model), model, summary);
      return;
    }
    refuseLongRun(model == null ? "Give a model file." : "Leave out --depth and --method.");
    List<Integer> sorted = depths.stream().distinct().sorted().toList();
    Integer deepest = sorted.isEmpty() ? null : sorted.get(sorted.size() - 1);
    List<Integer> several = sorted.size() > 1 ? sorted : List.of();
    simulation.run(
        terminal,
        new Subject(
                system.inputNames(),
                system.outputNames(),
                system.model().filter(unused -> compare),
                skip,
                start ->
                    system.name()
                        + (several.isEmpty()
                            ? ", depth " + system.startingAt(start).depth(deepest)
                            : ""),
                "")
            .atDepths(several),
        (start, options) ->
            (several.isEmpty() ? Collections.singletonList(deepest) : several)
                .stream()
                    .map(
                        depth ->
                            system.startingAt(start).plan(depth, options.withErrorEstimate(true)))
                    .toList());
  }

  private void refuseLongRun(String remedy) {
    longRun.refuse(remedy);
    if (summary) {
      throw new InputException(
          "--summary needs the steps of a model's run, and a series has none. " + remedy);
    }
  }

  private Subject subject(String name, Model model) {
    // A state that is an output has its column already.
    List<String> states =
        model.stateNames().stream()
            .filter(state -> longRun.withStates() && !model.outputNames().contains(state))
            .toList();
    return new Subject(
        model.inputNames(),
        model.outputNames(),
        states,
        Subject.heldIn(model),
        longRun.sweep(model),
        Optional.of(model).filter(unused -> compare),
        skip,
        start -> name,
        "",
        List.of());
  }
}
