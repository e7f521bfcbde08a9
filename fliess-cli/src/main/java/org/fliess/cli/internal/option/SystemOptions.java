package org.fliess.cli.internal.option;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fliess.InputException;
import org.fliess.algebra.Series;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.control.Systems;
import org.fliess.control.WindowedSeries;
import org.fliess.io.ModelFile;
import org.fliess.io.SeriesFile;
import org.fliess.io.WindowedSeriesFile;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.model.Model;
import org.fliess.model.internal.syntax.Names;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The mixin for {@code --set} and {@code --letters}, which reads SYSTEM arguments. A command
 * declares those itself, as strings, and its own {@code --depth}.
 */
public final class SystemOptions {
  /** The description of a SYSTEM argument. */
  public static final String SYSTEM =
      "A model file, a transfer function (\"tf(2 + 1/s)\"), a saved series, or a polynomial in"
          + " letters (\"1 + x0 - 3/2 x0^2 x1\") or in Lyndon words (\"l1 l2 - 2 l4\"), with ; between"
          + " outputs.";

  /** The description of {@code --depth}, where it is that of the system's series. */
  public static final String DEPTH =
      "Keep the words up to this length. Default: all of a series; for a model, a value that is"
          + " reported.";

  /** Ends in .abc, has a backslash or a slash that is not a fraction's, or is a plain name. */
  private static final Pattern FILE_NAME =
      Pattern.compile(
          "\\.\\p{L}{2,}\\w*$|^[^=]*(?:\\\\|/(?! *[0-9.~]))|^[\\p{L}&&[^xlXLO]][^=]*$|^\\p{L}{2}[^=]*$");

  private static final Pattern TRANSFER_FUNCTION =
      Pattern.compile("\\s*tf\\s*\\((.*)", Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  private static final Pattern LYNDON_WORD = Pattern.compile("l_?\\{?[0-9₀-₉]");

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Override a model's parameter or initial value. May be repeated.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--letters",
      paramLabel = "N",
      description =
          "Size of a polynomial's alphabet, x0 included. Default: up to its highest letter, and at"
              + " least 2.")
  private @Nullable Integer letters;

  public SystemArgument read(Terminal terminal, String argument) {
    return read(terminal, List.of(argument)).get(0);
  }

  /** The windowed model that an argument names, if it does. {@link #read} refuses those. */
  public Optional<WindowedSeries> windowed(Terminal terminal, String argument) {
    Path file = existing(terminal, argument);
    if (file == null || !WindowedSeriesFile.isWindowedSeriesFile(file)) {
      return Optional.empty();
    }
    if (letters != null || !settings.isEmpty()) {
      throw new InputException(
          "--set and --letters cannot change a windowed model. Leave them out.");
    }
    return Optional.of(WindowedSeriesFile.read(file));
  }

  /** Reads several systems. A {@code --set} applies to each model that has the name. */
  public List<SystemArgument> read(Terminal terminal, List<String> arguments) {
    List<SystemArgument> systems = new ArrayList<>();
    arguments.forEach(argument -> systems.add(load(terminal, argument)));
    settings.forEach(setting -> apply(setting, systems));
    if (letters != null && systems.stream().allMatch(system -> system.model().isPresent())) {
      for (SystemArgument system : systems) {
        int own = system.inputNames().size() + 1;
        if (own != letters) {
          throw new InputException(
              "%s has %s letters, x0 and one for each input, not %s. Leave out --letters."
                  .formatted(system.name(), own, letters));
        }
      }
    }
    return systems;
  }

  /** A second model that starts as a first does: only a {@code --set} of a state applies to it. */
  public SystemArgument readBeside(Terminal terminal, String argument, Model first) {
    SystemArgument system = load(terminal, argument);
    for (String setting : settings) {
      String name = Names.typed(setting.split("=", 2)[0].strip());
      Double value = first.initial().get(name);
      Model model = system.model().orElse(null);
      if (value != null && model != null && model.stateNames().contains(name)) {
        system = system.with(model.with(name, value.toString()));
      }
    }
    return system;
  }

  private SystemArgument load(Terminal terminal, String argument) {
    Path file = existing(terminal, argument);
    if (file == null) {
      Matcher typed = TRANSFER_FUNCTION.matcher(argument.strip());
      if (typed.matches()) {
        return transferFunction(terminal, argument.strip(), typed.group(1));
      }
      if (FILE_NAME.matcher(argument).find()) {
        throw new InputException(
            ("cannot read %s: there is no such file. Name a model file or a saved series, or type"
                    + " a polynomial such as \"x0 + 2 x0 x1\" or a transfer function such as"
                    + " \"tf(1/(s + 1))\".")
                .formatted(argument));
      }
      return polynomial(terminal, argument);
    }
    String name = String.valueOf(file.getFileName());
    if (SeriesFile.isSeriesFile(file)) {
      Series series = SeriesFile.read(file);
      return new SystemArgument(
          name, letters == null ? series : series.withLetters(letters), terminal);
    }
    if (List.of("csv", "tex", "xlsx", "mat", "npy").contains(OutputOptions.extension(file))) {
      throw new InputException(
          argument
              + " is not a model file or a saved series. Give samples with --data; save a series"
              + " as .json to read it back.");
    }
    return new SystemArgument(name, ModelFile.read(file), terminal);
  }

  private static @Nullable Path existing(Terminal terminal, String argument) {
    try {
      Path file = terminal.path(argument);
      // A directory that happens to be called 1 or x1 must not hide the polynomial.
      boolean usable =
          Files.isDirectory(file) ? FILE_NAME.matcher(argument).find() : Files.exists(file);
      return usable ? file : null;
    } catch (InvalidPathException notAName) {
      return null;
    }
  }

  private static SystemArgument transferFunction(Terminal terminal, String argument, String rest) {
    String name = Arguments.shortened(argument);
    if (!rest.endsWith(")") || rest.matches("(?is).*\\btf\\s*\\(.*")) {
      throw new InputException(
          name + " is not one transfer function. Put all of it in tf(...), as in \"tf(2 + 1/s)\".");
    }
    Model model = Systems.transferFunction(rest.substring(0, rest.length() - 1));
    return new SystemArgument(name, model, terminal);
  }

  /** Each output may start with {@code NAME =}, as {@code series} prints it. */
  private SystemArgument polynomial(Terminal terminal, String argument) {
    String name = Arguments.shortened(argument.strip().replaceAll("\\s+", " "));
    List<String> names = new ArrayList<>();
    List<String> sums = new ArrayList<>();
    for (String output : argument.split(";", -1)) {
      int start = output.indexOf('=') + 1;
      if (start > 0) {
        names.add(output.substring(0, start - 1).strip());
      }
      sums.add(" ".repeat(start) + output.substring(start)); // Errors keep their columns.
    }
    String text = String.join(";", sums);
    Series series;
    if (LYNDON_WORD.matcher(text).find()) {
      LyndonSeries lyndon =
          letters == null ? LyndonSeries.parse(text) : LyndonSeries.parse(text, letters);
      if (names.isEmpty() || names.equals(lyndon.outputNames())) {
        return new SystemArgument(name, lyndon, terminal);
      }
      series = lyndon.toSeries();
    } else {
      series = letters == null ? Series.parse(text) : Series.parse(text, letters);
    }
    return new SystemArgument(
        name, names.isEmpty() ? series : series.withOutputNames(names), terminal);
  }

  /** A model with each {@code --set} applied, for a command that takes no other kind of system. */
  public static Model set(Terminal terminal, Model model, List<String> settings) {
    List<SystemArgument> one = new ArrayList<>(List.of(new SystemArgument("", model, terminal)));
    settings.forEach(setting -> apply(setting, one));
    return one.get(0).model().orElseThrow();
  }

  private static void apply(String setting, List<SystemArgument> systems) {
    String[] parts = setting.split("=", 2);
    if (parts.length < 2 || parts[0].isBlank() || parts[1].isBlank()) {
      throw new InputException(
          "--set " + Arguments.shortened(setting) + " needs a name and a value, as in k=0.5.");
    }
    if (parts[1].matches(".*[,;]\\s*[^\\s=<>,;]+\\s*=.*")) {
      throw new InputException(
          "--set "
              + Arguments.shortened(setting)
              + " has several names. Give --set once for each.");
    }
    List<String> refusals = new ArrayList<>();
    boolean applied = false;
    for (int i = 0; i < systems.size(); i++) {
      SystemArgument system = systems.get(i);
      Model model = system.model().orElse(null);
      if (model != null) {
        try {
          systems.set(i, system.with(model.with(parts[0].strip(), parts[1].strip())));
          applied = true;
        } catch (InputException refusal) {
          refusals.add(refusal.getMessage());
        }
      }
    }
    if (!applied) {
      throw new InputException(
          "--set %s: %s"
              .formatted(
                  Arguments.shortened(setting),
                  refusals.isEmpty()
                      ? "only a model file has parameters and initial values."
                      : String.join("\n", refusals)));
    }
  }
}
