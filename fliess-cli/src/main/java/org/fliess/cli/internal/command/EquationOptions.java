package org.fliess.cli.internal.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.Arguments;
import org.fliess.cli.internal.option.SystemOptions;
import org.fliess.control.ModelFit;
import org.fliess.control.ModelIdentification;
import org.fliess.io.ModelFile;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** The mixin for the arguments with which {@code identify} fits state equations. */
final class EquationOptions {
  @Parameters(
      paramLabel = "MODEL",
      arity = "0..1",
      description = "A model file to fit, from its own values. It comes before --data.")
  private @Nullable Path file;

  @Option(
      names = "--free",
      paramLabel = "NAME[=LOW:HIGH]",
      split = Arguments.BETWEEN_NAMES,
      splitSynopsisLabel = ",",
      description = "The params and initial values of MODEL to fit. Either bound may be left out.")
  private List<String> free = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Override a value of MODEL, or a free one's start. May be repeated.")
  private List<String> overrides = new ArrayList<>();

  @Option(
      names = "--states",
      paramLabel = "N|auto",
      description = "Find polynomial state equations with so many states, from the data alone.")
  private @Nullable String states;

  @Option(
      names = "--degree",
      paramLabel = "D",
      description = "With --states, the highest degree of a term; 1 is linear. Default: 5.")
  private @Nullable Integer degree;

  @Option(
      names = "--smooth",
      description = "With --states, no dead time, min, max or abs, so that the model has a series.")
  private boolean smooth;

  boolean isUsed() {
    return file != null
        || !free.isEmpty()
        || !overrides.isEmpty()
        || states != null
        || degree != null
        || smooth;
  }

  boolean freesValues() {
    return !free.isEmpty();
  }

  /** Checks these arguments, and reads MODEL if there is one. */
  @Nullable Model read(Terminal terminal) {
    if (file == null) {
      if (!free.isEmpty() || !overrides.isEmpty()) {
        throw new InputException(
            (free.isEmpty() ? "--set" : "--free")
                + " needs a model file. Name it before --data: identify MODEL --data FILE --free NAME.");
      }
      var unused = search();
      return null;
    }
    if (states != null || degree != null || smooth) {
      throw new InputException(
          "--states, --degree and --smooth find equations from data alone. Leave them out, or leave out "
              + file
              + ".");
    }
    Model model = SystemOptions.set(terminal, ModelFile.read(file), overrides);
    if (free.isEmpty()) {
      throw new InputException(
          "say what to fit in %s: give its params or initial values with --free NAME,NAME."
              .formatted(file));
    }
    var unused = estimation(model);
    return model;
  }

  ModelFit fit(Terminal terminal, @Nullable Model model, Recordings data, LongConsumer progress) {
    ModelIdentification settings =
        model == null
            ? search().withInputNames(data.inputNames()).withOutputNames(data.outputNames())
            : estimation(model).withOutputNames(measured(model, data));
    settings.warnings(data.training).forEach(terminal::warn);
    settings = settings.withProgress(progress);
    return data.validation.isEmpty()
        ? settings.fit(data.training)
        : settings.fit(data.training, data.validation);
  }

  /** The model's outputs that the columns stand for: those of their names, or else all in order. */
  private List<String> measured(Model model, Recordings data) {
    boolean named = model.outputNames().containsAll(data.outputNames());
    if (data.inputNames().size() != model.inputs()
        || (!named && data.outputNames().size() != model.outputs())) {
      throw new InputException(
          ("the data have the inputs %s and the outputs %s, but %s has %s and %s. Give a column for"
                  + " each with --input-columns and --output-columns, or name the columns like the model's.")
              .formatted(
                  data.inputNames(),
                  data.outputNames(),
                  file,
                  model.inputNames(),
                  model.outputNames()));
    }
    return named ? data.outputNames() : model.outputNames();
  }

  private ModelIdentification search() {
    if (states == null) {
      throw new InputException(
          degree == null
              ? "--smooth is for state equations. Add --states auto."
              : "--degree is for state equations. Add --states auto, or use --order for a series.");
    }
    ModelIdentification search = ModelIdentification.defaults().withSmooth(smooth);
    if (states.matches("-?[0-9]{1,9}")) {
      search = search.withStates(Integer.parseInt(states));
    } else if (!states.equalsIgnoreCase("auto")) {
      throw new InputException(
          "--states cannot be '%s'. Give a whole number, or auto."
              .formatted(Arguments.shortened(states)));
    }
    return degree == null ? search : search.withDegree(degree);
  }

  private ModelIdentification estimation(Model model) {
    ModelIdentification estimation = ModelIdentification.of(model);
    for (String item : free) {
      String[] parts = item.split("=", 2);
      String[] bounds = (parts.length == 1 ? ":" : parts[1]).split(":", -1);
      try {
        if (bounds.length != 2) {
          throw new TypeConversionException(item);
        }
        estimation = estimation.withFree(parts[0], bound(bounds[0], -1), bound(bounds[1], 1));
      } catch (TypeConversionException e) {
        throw new InputException(
            "--free cannot take '%s'. Give a name, or a name and its bounds, as in k=0:10. The search starts from the value in the file."
                .formatted(Arguments.shortened(item)),
            e);
      }
    }
    return estimation;
  }

  private static double bound(String text, int side) {
    boolean open =
        text.isBlank()
            || text.strip().matches(side < 0 ? "(?i)-inf(inity)?" : "(?i)\\+?inf(inity)?");
    return open ? side * Double.POSITIVE_INFINITY : Arguments.number(text);
  }

  /** The fitted text; for a file, with the encoding and the line ends of MODEL. */
  byte[] encoded(String text, boolean toFile) throws IOException {
    if (!toFile || file == null || !Files.isRegularFile(file)) {
      return text.getBytes(UTF_8);
    }
    byte[] original = Files.readAllBytes(file);
    Charset charset = UTF_8;
    if (!Arrays.equals(new String(original, UTF_8).getBytes(UTF_8), original)) {
      String start = new String(original, ISO_8859_1);
      charset =
          start.startsWith("\u00ff\u00fe")
              ? UTF_16LE
              : start.startsWith("\u00fe\u00ff") ? UTF_16BE : Charset.forName("windows-1252");
    }
    String before = new String(original, charset);
    if (before.indexOf('\0') >= 0) {
      return text.getBytes(UTF_8);
    }
    String lines = before.contains("\r\n") ? text.replace("\n", "\r\n") : text;
    return ((before.startsWith("\ufeff") ? "\ufeff" : "") + lines).getBytes(charset);
  }
}
