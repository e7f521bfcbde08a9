package org.fliess.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.fliess.InputException;

/** The commands, known by name so that only the one asked for is loaded. */
enum Commands {
  SIMULATE("the output of a system for a given input"),
  SERIES("the generating series of a system, in words or in the Lyndon basis"),
  INTEGRALS("the iterated integrals of an input"),
  ANALYZE("cost, growth, convergence and relative degree of a system"),
  COMBINE("sum, product, cascade or feedback of two systems"),
  INVERT("the input that gives a wanted output"),
  IDENTIFY("fit a series to recorded inputs and outputs"),
  REACH("the outputs that bounded inputs can reach"),
  EFFICIENCY("how many integrals the Lyndon basis saves"),
  MATRIX("the matrices of the change to the Lyndon basis, and their norms"),
  REPRODUCE("the paper's tables and figures, computed afresh as a web page");

  private final String summary;

  Commands(String summary) {
    this.summary = summary;
  }

  static Commands named(String word) {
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
  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The commands whose classes are in this build. */
  static List<Commands> present() {
    return Arrays.stream(values())
        .filter(command -> Commands.class.getResource(command.className() + ".class") != null)
        .toList();
  }

  private String className() {
    return name().charAt(0) + word().substring(1) + "Command";
  }

  Subcommand create() {
    String type = "org.fliess.cli." + className();
    try {
      var constructor = Class.forName(type).asSubclass(Subcommand.class).getDeclaredConstructor();
      return constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the command " + word() + " cannot be loaded", e);
    }
  }

  static String overview() {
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
