package org.fliess.cli.internal.option;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.fliess.InputException;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.model.Formula;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.OverwrittenOptionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Reads the arguments of one command, by the rules that all commands share. */
public final class Arguments {
  /** A comma between names, and not one between indices as in T[1,2]. */
  public static final String BETWEEN_NAMES = ",(?![^\\[]*])";

  private static final int LONGEST_SHOWN = 80;

  private final Subcommand command;
  private final Terminal terminal;
  private final CommandLine parser;

  public Arguments(String name, Subcommand command, Terminal terminal) {
    this.command = command;
    this.terminal = terminal;
    // picocli would otherwise load java.sql and java.time for converters that nothing uses.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("picocli.disable.closures", "true");
    parser = new CommandLine(command).setCommandName("fliess " + name);
    spec()
        .addOption(
            OptionSpec.builder("--help").usageHelp(true).description("Show this help.").build());
    // A formula or polynomial may start with a minus sign, and a file's name with an @.
    parser.setUnmatchedOptionsArePositionalParams(true).setExpandAtFiles(false);
    register(Path.class, terminal::path);
    register(double.class, Arguments::number);
    register(Double.class, Arguments::number);
    register(int.class, Arguments::integer);
    register(Integer.class, Arguments::integer);
    for (ArgSpec argument : spec().args()) {
      if (argument.auxiliaryTypes()[0].isEnum()) {
        registerChoices(argument.auxiliaryTypes()[0]);
      }
    }
  }

  public CommandSpec spec() {
    return parser.getCommandSpec();
  }

  /** The examples are not wrapped, so that they can be copied. */
  public String help() {
    String examples = String.join("\n", spec().usageMessage().footer());
    spec()
        .usageMessage()
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .width(100)
        .longOptionsMaxWidth(26)
        .parameterListHeading("%n")
        .optionListHeading("%nOptions:%n")
        .footer(new String[0]);
    return parser.getUsageMessage(Ansi.OFF) + "\nExamples:\n" + examples + "\n";
  }

  public void run(List<String> args) throws IOException {
    List<String> options = args.contains("--") ? args.subList(0, args.indexOf("--")) : args;
    if (options.contains("--help") || options.contains("-h")) {
      terminal.print(help());
      return;
    }
    options.forEach(this::refuseUnknownOption);
    FileGuard.check(parse(args), terminal);
    command.run(terminal);
  }

  private ParseResult parse(List<String> args) {
    try {
      return parser.parseArgs(args.toArray(new String[0]));
    } catch (UnmatchedArgumentException e) {
      for (String argument : args) {
        if (spec().optionsMap().containsKey("-" + argument)) {
          throw usage("options start with two dashes. Write -" + argument + ".");
        }
      }
      throw usage(
          "'%s' was not expected. Put quotes around a formula or polynomial that has spaces."
              .formatted(shortened(e.getUnmatched().get(0))));
    } catch (OverwrittenOptionException e) {
      throw usage(name(e.getOverwritten()) + " is given twice. Give it once.");
    } catch (ParameterException e) {
      throw usage(e.getMessage() + ".");
    }
  }

  private void refuseUnknownOption(String argument) {
    if (argument.startsWith("--")) {
      String name = argument.split("=", 2)[0];
      Collection<String> known = spec().optionsMap().keySet();
      if (!known.contains(name)) {
        throw usage("there is no option " + shortened(name) + "." + suggestion(name, known));
      }
    }
  }

  private InputException usage(String message) {
    return new InputException(message + " See " + parser.getCommandName() + " --help.");
  }

  /**
   * The converter must not be a lambda. picocli's interfaces are Java 5 class files, and Java 17
   * crashes when it puts a lambda of such an interface in a class-data archive (JDK-8274944).
   */
  private <T> void register(Class<T> type, Function<String, T> reader) {
    parser.registerConverter(
        type,
        new ITypeConverter<T>() {
          @Override
          public T convert(String text) {
            return reader.apply(text);
          }
        });
  }

  private <T> void registerChoices(Class<T> type) {
    register(
        type,
        text -> {
          List<String> words = new ArrayList<>();
          for (T choice : type.getEnumConstants()) {
            if (word(choice).equalsIgnoreCase(text)) {
              return choice;
            }
            words.add(word(choice));
          }
          throw new TypeConversionException(
              "'" + shortened(text) + "' is not one of " + String.join(", ", words));
        });
  }

  /** A choice as the user types it. */
  public static String word(Object choice) {
    return choice.toString().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static String name(ArgSpec argument) {
    return argument instanceof OptionSpec option ? option.longestName() : argument.paramLabel();
  }

  /** A finite number, or a formula for one such as 2*pi. */
  public static double number(String text) {
    double value;
    try {
      value = new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException notPlain) {
      value = constant(text);
    }
    if (!Double.isFinite(value)) {
      throw new TypeConversionException(
          "'" + shortened(text) + "' is not a finite number such as 0.5, 1e-3 or 2*pi");
    }
    return value;
  }

  /** NaN if the text is no formula, or depends on the time. */
  private static double constant(String text) {
    try {
      Formula formula = Formula.parse(text);
      return Pattern.compile("(?<!\\p{L})t(?!\\p{L})").matcher(text).find()
          ? Double.NaN
          : formula.applyAsDouble(0);
    } catch (InputException notAFormula) {
      return Double.NaN;
    }
  }

  /** A whole number, which may be written 1e6. */
  private static int integer(String text) {
    try {
      return new BigDecimal(text.strip()).intValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new TypeConversionException(
          "'" + shortened(text) + "' is not a whole number below the limit of 2^31");
    }
  }

  public static String shortened(String text) {
    return text.length() <= LONGEST_SHOWN ? text : text.substring(0, LONGEST_SHOWN) + "...";
  }

  /** " Did you mean …?" with the known name nearest to a mistyped one; empty if none is near. */
  public static String suggestion(String typed, Collection<String> known) {
    CommandLine names = new CommandLine(CommandSpec.create());
    known.forEach(name -> names.addSubcommand(name.replaceFirst("^-+", ""), CommandSpec.create()));
    List<String> near =
        new UnmatchedArgumentException(names, List.of(typed.replaceFirst("^-+", "")))
            .getSuggestions();
    return near.isEmpty()
        ? ""
        : " Did you mean " + (typed.startsWith("--") ? "--" : "") + near.get(0) + "?";
  }
}
