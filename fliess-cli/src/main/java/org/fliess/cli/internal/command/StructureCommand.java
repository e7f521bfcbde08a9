package org.fliess.cli.internal.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.fliess.InputException;
import org.fliess.analysis.Structure;
import org.fliess.cli.internal.console.Findings;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.Arguments;
import org.fliess.cli.internal.option.OutputOptions;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.option.SystemArgument;
import org.fliess.cli.internal.option.SystemOptions;
import org.fliess.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fliess structure}. */
@Command(
    description =
        "Report in which directions the inputs can steer a model, which states and params its"
            + " outputs fix, and the fewest states that give those outputs. For a series, report the"
            + " order of its bilinear model.",
    footer = {
      "  fliess structure examples/trailers.model",
      "  fliess structure examples/compartments.model --free k01,k12,k21,V",
      "  fliess structure \"x0 x1 + [x0,[x0,x1]]\""
    })
final class StructureCommand implements Subcommand {
  private static final Map<String, String> STATUSES =
      Map.of(
          "random",
              "found with random numbers, modulo a large prime. The chance that it is wrong is below 1e-9.",
          "digits", "rests on numbers that are zero in arithmetic of 70 digits or more.",
          "numeric",
              "counts singular values, since the coefficients are in floating point. realize shows them.",
          "bound", "holds as far as the search went.");

  @Parameters(paramLabel = "SYSTEM", description = SystemOptions.SYSTEM)
  private String argument = "";

  @Option(
      names = "--free",
      paramLabel = "NAME",
      split = Arguments.BETWEEN_NAMES,
      splitSynopsisLabel = ",",
      description = "The params and initial values that are to be found. Default: all params.")
  private List<String> free = new ArrayList<>();

  @Mixin private SystemOptions systems;
  @Mixin private OutputOptions output;

  @Override
  public void run(Terminal terminal) throws IOException {
    output.check();
    SystemArgument system = systems.read(terminal, argument);
    Model model = system.model().orElse(null);
    if (model == null && !free.isEmpty()) {
      throw new InputException("--free names the params of a model. Leave it out for a series.");
    }
    Structure structure;
    try (var unused = terminal.progress("finding ranks", 0)) {
      structure =
          model == null
              ? Structure.of(system.series(null))
              : free.isEmpty()
                  ? Structure.of(model)
                  : Structure.of(model, free.stream().map(String::strip).toList());
    }
    Findings findings = new Findings();
    findings.section(system.name());
    structure
        .findings()
        .forEach(row -> findings.add(row.name(), row.value(), row.status(), row.meaning()));
    structure.warnings().forEach(warning -> findings.add("caution", "", "", warning));
    structure.findings().stream()
        .map(Structure.Finding::status)
        .distinct()
        .filter(STATUSES::containsKey)
        .forEach(status -> findings.remark(status + ": " + STATUSES.get(status)));
    output.print(terminal, findings);
  }
}
