package org.fliess.cli.internal.command;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.fliess.InputException;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.Arguments;
import org.fliess.cli.internal.option.Subcommand;

/** The commands. Only the one asked for is loaded. */
public enum Commands {
  SIMULATE("the output of a system for a given input"),
  SERIES("the generating series of a system, in words or in the Lyndon basis"),
  INTEGRALS("the iterated integrals of an input"),
  ANALYZE("cost, convergence, relative degree, equilibrium, poles and zeros"),
  STRUCTURE("what the inputs can steer, and which states and params the outputs fix"),
  REALIZE("the smallest bilinear model that has a series"),
  BODE("gain, phase and distortion at each frequency"),
  MARGINS("the gain, phase and delay margins of a loop, and its stability"),
  COMBINE("sum, product, cascade or feedback of two systems"),
  INVERT("the input that gives a wanted output"),
  TRACK("the bounded input that follows a target best"),
  IDENTIFY("fit params, state equations or a series to recordings"),
  REACH("the outputs that bounded inputs can reach"),
  EFFICIENCY("how many integrals the Lyndon basis saves"),
  MATRIX("the matrices of the change to the Lyndon basis, and their norms"),
  REPRODUCE("the paper's tables and figures, computed afresh as a web page");

  private final String summary;

  Commands(String summary) {
    this.summary = summary;
  }

  public static Commands named(String word) {
    for (Commands command : values()) {
      if (command.word().equals(word)) {
        return command;
      }
    }
    List<String> words = Arrays.stream(values()).map(Commands::word).toList();
    throw new InputException(
        "there is no command '%s'.%s See fliess --help."
            .formatted(word, word.startsWith("-") ? "" : Arguments.suggestion(word, words)));
  }

  /** What the user types. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public Arguments arguments(Terminal terminal) {
    return new Arguments(word(), create(), terminal);
  }

  public Subcommand create() {
    return switch (this) {
      case SIMULATE -> new SimulateCommand();
      case SERIES -> new SeriesCommand();
      case INTEGRALS -> new IntegralsCommand();
      case ANALYZE -> new AnalyzeCommand();
      case STRUCTURE -> new StructureCommand();
      case REALIZE -> new RealizeCommand();
      case BODE -> new BodeCommand();
      case MARGINS -> new MarginsCommand();
      case COMBINE -> new CombineCommand();
      case INVERT -> new InvertCommand();
      case TRACK -> new TrackCommand();
      case IDENTIFY -> new IdentifyCommand();
      case REACH -> new ReachCommand();
      case EFFICIENCY -> new EfficiencyCommand();
      case MATRIX -> new MatrixCommand();
      case REPRODUCE -> new ReproduceCommand();
    };
  }

  public static String version() throws IOException {
    try (InputStream in = Commands.class.getResourceAsStream("/org/fliess/cli/version.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8).strip();
    }
  }

  public static String overview() {
    StringBuilder list = new StringBuilder();
    for (Commands command : values()) {
      list.append(String.format(Locale.ROOT, "  %-12s%s\n", command.word(), command.summary));
    }
    return """
        Usage: fliess COMMAND [OPTIONS]
        Compute with Chen-Fliess series.

        Commands:
        %s
        Examples:
          fliess series examples/cstr.model --depth 3
          fliess simulate examples/pendulum.model --u "sin(t)" --until 2 --plot y.png

        More:
          fliess COMMAND --help   the options of a command
          fliess --version        the version
          fliess --completion     a completion script for bash and zsh
        """
        .formatted(list);
  }
}
