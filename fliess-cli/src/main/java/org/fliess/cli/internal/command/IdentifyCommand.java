package org.fliess.cli.internal.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.cli.internal.chart.Chart;
import org.fliess.cli.internal.console.Basis;
import org.fliess.cli.internal.console.Format;
import org.fliess.cli.internal.console.Progress;
import org.fliess.cli.internal.console.Table;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.Arguments;
import org.fliess.cli.internal.option.DataArguments;
import org.fliess.cli.internal.option.OutputOptions;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.run.FitPlot;
import org.fliess.control.Fit;
import org.fliess.control.Identification;
import org.fliess.control.ModelFit;
import org.fliess.control.WindowedSeries;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Response;
import org.fliess.internal.Decimals;
import org.fliess.io.WindowedSeriesFile;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** {@code fliess identify}. */
@Command(
    description =
        "Fit a model to recorded inputs and outputs, and report its error on data held out: your own"
            + " MODEL with --free, state equations from the data alone with --states, or else a"
            + " series. The saved file is a SYSTEM. Whatever you leave open is chosen by"
            + " cross-validation on the training data.",
    footer = {
      "  fliess identify --data examples/tank.csv --states 2 --degree 2 --out tank.model --plot tank.png",
      "  fliess identify examples/tank.model --data examples/tank.csv --free lag,area,outflow",
      "  fliess identify --data examples/tank.csv --window 40 --order 1 --out linear.json"
    })
final class IdentifyCommand implements Subcommand {
  private static final List<String> SERIES_OPTIONS =
      List.of(
          "--window",
          "--depth",
          "--order",
          "--regularisation",
          "--fading",
          "--offsets",
          "--tolerance");

  @Option(
      names = "--data",
      paramLabel = "FILE",
      arity = "1..*",
      required = true,
      description = "The experiments to fit, one in each file; - is standard input.")
  private List<Path> trainingFiles = new ArrayList<>();

  @Option(
      names = "--validation",
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "Experiments that only give the error held out, read with the same options. Default: the"
              + " last fifth of the data, predicted by a fit without it.")
  private List<Path> validationFiles = new ArrayList<>();

  @Option(
      names = "--window",
      paramLabel = "TIME",
      arity = "0..1",
      fallbackValue = "auto",
      description =
          "Fit the integrals over the latest stretch of this length, as a long recording needs."
              + " auto, or no value, chooses the length; none fits a series from the first time."
              + " Default: whichever predicts better.")
  private @Nullable String window;

  @Option(names = "--depth", paramLabel = "N", description = "The length of the longest words.")
  private @Nullable Integer depth;

  @Option(
      names = "--order",
      paramLabel = "N",
      description = "The most input letters in a word; 1 gives a linear model.")
  private @Nullable Integer order;

  @Option(
      names = {"--regularisation", "--regularization"},
      paramLabel = "LAMBDA",
      description = "The penalty on the coefficients, without units: 0 is none, 1 is very strong.")
  private @Nullable Double regularisation;

  @Option(
      names = "--fading",
      paramLabel = "TIME",
      description = "The age at which a window's weight has fallen by a factor e, or none.")
  private @Nullable String fading;

  @Option(
      names = "--offsets",
      paramLabel = "LEVEL",
      split = ",",
      description = "For a window, the level of each input before the first sample.")
  private List<Double> offsets = new ArrayList<>();

  @Option(
      names = "--tolerance",
      paramLabel = "ERROR",
      description =
          "For a series: follow the input within each step, as simulate --tolerance does.")
  private @Nullable Double tolerance;

  @Option(
      names = "--skip",
      paramLabel = "N",
      description =
          "Let the first N samples of each file drive the model, but do not fit or score them.")
  private int skip;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Also draw the data, the fit and its residuals, as PNG or SVG.")
  private @Nullable Path plotFile;

  @Mixin private EquationOptions equations;
  @Mixin private ValueTables tables;
  @Mixin private DataArguments data;
  @Spec private CommandSpec command;
  @Mixin private OutputOptions output;

  @Override
  public void run(Terminal terminal) throws IOException {
    tables.check(equations.freesValues());
    if (equations.isUsed()) {
      fitEquations(terminal);
    } else {
      fitSeries(terminal);
    }
  }

  private void fitEquations(Terminal terminal) throws IOException {
    for (String name : SERIES_OPTIONS) {
      if (!command.findOption(name).stringValues().isEmpty()) {
        throw new InputException(
            name + " is for a series, and not for state equations. Leave it out.");
      }
    }
    Model model = equations.read(terminal);
    boolean asTable = !output.wantsModel() && output.format() != Format.TEXT;
    if (asTable && model == null) {
      throw new InputException(
          "state equations are written as a model file. Leave out --format, and give --out a name such as fitted.model.");
    }
    output.check();
    Recordings recordings =
        new Recordings(terminal, data, model, skip, trainingFiles, validationFiles);
    ModelFit fit;
    try (Progress progress = terminal.progress("fitting, samples simulated", 0)) {
      fit = equations.fit(terminal, model, recordings, progress);
    }
    if (model == null) {
      terminal.report("states: " + fit.model().stateNames().size());
    }
    for (Map.Entry<String, Double> value : fit.values().entrySet()) {
      double error = fit.standardErrors().getOrDefault(value.getKey(), Double.NaN);
      String doubt =
          Double.isFinite(error) ? new Decimals(2, -4, 5, "e%d").format(error) : "infinity";
      terminal.report(
          "%s: %s ± %s".formatted(value.getKey(), Decimals.brief(value.getValue()), doubt));
    }
    report(terminal, fit.outputNames(), fit::trainingError, fit::heldOutError);
    for (int i = 0; i < fit.outputNames().size(); i++) {
      String name = fit.outputNames().get(i) + " for the best linear model";
      fit.linearHeldOutError(i)
          .ifPresent(e -> terminal.report(rootMeanSquare("held-out", name, e)));
      terminal.report("residuals of %s: %s".formatted(fit.outputNames().get(i), residuals(fit, i)));
    }
    fit.warnings().forEach(terminal::warn);
    if (data.hold().filter(Hold.ZERO::equals).isPresent()) {
      terminal.note("a model file does not record the hold, so give simulate --hold zero as well.");
    }
    if (plotFile != null) {
      FitPlot plot = recordings.plot();
      List<double[][]> simulated =
          IntStream.range(0, plot.all().size()).mapToObj(n -> simulated(fit, n)).toList();
      plot.chart(model != null, simulated).save(plotFile);
    }
    tables.write(fit);
    if (asTable) {
      output.print(terminal, ValueTables.values(fit));
      return;
    }
    byte[] file = equations.encoded(fit.text(), output.file() != null);
    output.write(terminal, stream -> stream.write(file));
  }

  private static String residuals(ModelFit fit, int output) {
    String colour = fit.residualsWhite(output) ? "white" : "not white";
    return fit.model().inputs() == 0
        ? colour
        : colour
            + (fit.residualsFreeOfInput(output)
                ? ", free of the input"
                : ", correlated with the input, so the model misses some of its effect");
  }

  private static double[][] simulated(ModelFit fit, int experiment) {
    return IntStream.range(0, fit.outputNames().size())
        .mapToObj(i -> fit.simulated(experiment, i))
        .toArray(double[][]::new);
  }

  private void fitSeries(Terminal terminal) throws IOException {
    Identification settings = settings();
    output.check();
    Recordings recordings =
        new Recordings(terminal, data, null, skip, trainingFiles, validationFiles);
    settings =
        settings.withInputNames(recordings.inputNames()).withOutputNames(recordings.outputNames());
    Fit fit;
    try (var unused = terminal.progress("fitting", 0)) {
      fit =
          validationFiles.isEmpty()
              ? settings.fit(recordings.training)
              : settings.fit(recordings.training, recordings.validation);
    }
    report(terminal, fit, recordings.outputNames());
    if (plotFile != null) {
      chart(recordings.plot(), fit).save(plotFile);
    }
    WindowedSeries windowed = fit.windowed().orElse(null);
    if (windowed == null) {
      output.print(terminal, fit.series(), Basis.WORDS);
    } else if (output.format(Format.JSON) == Format.JSON) {
      output.print(terminal, WindowedSeriesFile.toJson(windowed));
    } else {
      terminal.warn(
          "these coefficients mean nothing without their window, which only JSON keeps. To run the"
              + " model, save it with --out FILE.json.");
      output.print(terminal, windowed.coefficients(), Basis.WORDS);
    }
  }

  private Identification settings() {
    Identification settings = Identification.defaults();
    if ("none".equalsIgnoreCase(window)) {
      if (fading != null || !offsets.isEmpty()) {
        throw new InputException(
            "--fading and --offsets describe a window. Leave them out with --window none.");
      }
      settings = settings.withoutWindow();
    } else if (window != null) {
      settings =
          window.equalsIgnoreCase("auto")
              ? settings.withWindow()
              : settings.withWindow(time("--window", window, "auto or none"));
    }
    if (fading != null) {
      boolean even = fading.equalsIgnoreCase("none");
      settings =
          settings.withFading(even ? Double.POSITIVE_INFINITY : time("--fading", fading, "none"));
    }
    if (!offsets.isEmpty()) {
      settings = settings.withOffsets(offsets.stream().mapToDouble(Double::doubleValue).toArray());
    }
    settings = depth == null ? settings : settings.withDepth(depth);
    settings = tolerance == null ? settings : settings.withTolerance(tolerance);
    settings = order == null ? settings : settings.withOrder(order);
    return regularisation == null ? settings : settings.withRegularisation(regularisation);
  }

  private static double time(String option, String text, String words) {
    try {
      return Arguments.number(text);
    } catch (TypeConversionException e) {
      throw new InputException(
          "%s cannot be '%s'. Give a time, or %s."
              .formatted(option, Arguments.shortened(text), words),
          e);
    }
  }

  /** The settings are named as the options that would fix them. */
  private static void report(Terminal terminal, Fit fit, List<String> outputNames) {
    WindowedSeries model = fit.windowed().orElse(null);
    terminal.report("window: " + (model == null ? "none" : Table.rounded(model.window())));
    if (model != null) {
      double fading = model.fading();
      terminal.report("fading: " + (Double.isInfinite(fading) ? "none" : Table.rounded(fading)));
      terminal.report(
          Arrays.stream(model.offsets())
              .mapToObj(Table::rounded)
              .collect(Collectors.joining(",", "offsets: ", "")));
    }
    terminal.report("depth: " + fit.depth());
    terminal.report("order: " + fit.order());
    terminal.report("regularisation: " + Table.rounded(fit.regularisation()));
    terminal.report("unknowns: " + fit.unknowns());
    terminal.report("rank: " + fit.rank());
    report(terminal, outputNames, fit::trainingError, fit::heldOutError);
    fit.warnings().forEach(terminal::warn);
  }

  private static void report(
      Terminal terminal,
      List<String> outputNames,
      IntToDoubleFunction training,
      IntFunction<OptionalDouble> heldOut) {
    for (int i = 0; i < outputNames.size(); i++) {
      String name = outputNames.get(i);
      terminal.report(rootMeanSquare("training", name, training.applyAsDouble(i)));
      heldOut.apply(i).ifPresent(e -> terminal.report(rootMeanSquare("held-out", name, e)));
    }
  }

  private static Chart chart(FitPlot plot, Fit fit) {
    String kind =
        fit.windowed()
            .map(model -> "Fit over a window of " + Table.rounded(model.window()))
            .orElse("Fit of a series");
    return plot.chart(
        kind + ", depth " + fit.depth() + ", order " + fit.order(),
        n -> {
          Response response = fit.evaluate(plot.all().get(n).inputs());
          return IntStream.range(0, response.outputs())
              .mapToObj(response::output)
              .toArray(double[][]::new);
        });
  }

  private static String rootMeanSquare(String kind, String output, double error) {
    return String.format(Locale.ROOT, "%s RMSE of %s: %.3g", kind, output, error);
  }
}
