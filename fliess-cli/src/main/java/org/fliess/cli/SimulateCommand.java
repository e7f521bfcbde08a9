package org.fliess.cli;

import org.fliess.InputException;
import org.fliess.control.WindowedSeries;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fliess simulate}. */
@Command(
    description =
        "Write the output of a system for an input given by formulas or by data, as CSV. A warning"
            + " says from what time the truncated series should not be trusted.",
    footer = {
      "  fliess simulate examples/cstr.model --u \"-(1+exp(-2*t))/2\" --until 1 --compare --plot"
          + " cstr.png",
      "  fliess simulate examples/unicycle.model --u 1 --u \"sin(t)\" --at 0.5,1 --tolerance 1e-10",
      "  fliess simulate \"x1 + 2 x0 x1\" --data examples/step.csv --hold zero --out y.csv"
    })
final class SimulateCommand implements Subcommand {
  @Parameters(paramLabel = "SYSTEM", description = SystemOptions.SYSTEM)
  private String argument = "";

  @Option(names = "--depth", paramLabel = "N", description = SystemOptions.DEPTH)
  private @Nullable Integer depth;

  @Option(
      names = "--compare",
      description = "Also solve a model's state equations, in the columns NAME_ode.")
  private boolean compare;

  @Mixin private SystemOptions systems;
  @Mixin private Simulation simulation;

  @Override
  public void run(Terminal terminal) {
    WindowedSeries windowed = systems.windowed(terminal, argument).orElse(null);
    if (windowed != null) {
      if (compare || depth != null) {
        throw new InputException(
            "a windowed model has no state equations, and runs only at the depth that was fitted."
                + " Leave out --compare and --depth.");
      }
      simulation.run(terminal, windowed, String.valueOf(terminal.path(argument).getFileName()));
      return;
    }
    SystemArgument system = systems.read(terminal, argument);
    if (compare && system.model().isEmpty()) {
      throw new InputException(
          "--compare solves state equations, and a series has none. Give a model file, or leave"
              + " out --compare.");
    }
    simulation.run(
        terminal,
        new Simulation.Subject(
            system.inputNames(),
            system.outputNames(),
            (start, options) ->
                system.startingAt(start).plan(depth, options.withErrorEstimate(true)),
            system.model().filter(model -> compare),
            new ResponsePlot.Labels(
                start -> system.name() + ", depth " + system.startingAt(start).depth(depth), "")));
  }
}
