package org.fliess.cli.internal.option;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.fliess.InputException;
import org.fliess.analysis.FrequencyResponse;
import org.fliess.analysis.OperatingPoint;
import org.fliess.control.Systems;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The mixin that {@code bode} and {@code margins} share. */
public final class FrequencyArguments {
  @Mixin private PointArguments point;

  @Option(names = "--input", paramLabel = "NAME", description = "The input that is varied.")
  private @Nullable String input;

  @Option(names = "--output", paramLabel = "NAME", description = "The output that is read.")
  private @Nullable String output;

  @Option(
      names = "--break",
      paramLabel = "NAME",
      description =
          "The model is a closed loop: open it at this let, part's input or held state, and take"
              + " the loop's gain.")
  private @Nullable String breakAt;

  @Option(
      names = "--hz",
      description = "Count frequencies in cycles, not radians, for each unit of time.")
  private boolean hertz;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Also draw the result, as PNG or SVG.")
  private @Nullable Path plot;

  /** A response, with the names of its signals. An opened loop has that of its break for both. */
  public record Pair(String output, String input, FrequencyResponse response) {}

  /** The responses that are asked for, by output and then by input. */
  public List<Pair> pairs(SystemArgument system) {
    Model model = system.model().orElseGet(() -> Systems.polynomial(system.series(null)));
    if (breakAt != null && (input != null || output != null)) {
      throw new InputException(
          "--break takes the loop from that signal back to itself. Leave out --input and --output.");
    } else if (breakAt == null && model.inputs() == 0) {
      throw new InputException(
          system.name() + " has no input. Declare one, or open a loop in it with --break NAME.");
    }
    OperatingPoint found = point.find(model);
    if (breakAt != null) {
      return List.of(new Pair(breakAt, breakAt, inUnit(FrequencyResponse.ofLoop(found, breakAt))));
    }
    List<String> inputs = input == null ? model.inputNames() : List.of(input);
    return (output == null ? model.outputNames() : List.of(output))
        .stream()
            .flatMap(
                y ->
                    inputs.stream()
                        .map(u -> new Pair(y, u, inUnit(FrequencyResponse.of(found, u, y)))))
            .toList();
  }

  public Optional<Path> plot() {
    return Optional.ofNullable(plot);
  }

  public String title(SystemArgument system) {
    return system.name() + (breakAt == null ? "" : ", opened at " + breakAt);
  }

  public String unit() {
    return hertz ? "cycles" : "radians";
  }

  private FrequencyResponse inUnit(FrequencyResponse response) {
    return hertz ? response.inHertz() : response;
  }
}
