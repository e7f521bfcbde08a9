package org.fliess.cli.internal.option;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.evaluation.Hold;
import org.fliess.io.DataFile;
import org.fliess.io.DataOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The mixin for the options that say how to read a data file. A command declares {@code --data}
 * itself, as a {@code Path}, and passes each file's {@code notes()} to {@link Terminal#note}.
 */
public final class DataArguments {
  private static final String STANDARD_INPUT = "standard input";

  @Option(
      names = "--time-column",
      paramLabel = "COLUMN",
      description = "The column of time, by name or by number from 1.")
  private @Nullable String timeColumn;

  @Option(
      names = "--dt",
      paramLabel = "STEP",
      description = "The time between rows, for a file without a column of time.")
  private @Nullable Double dt;

  @Option(
      names = "--input-columns",
      paramLabel = "COLUMN",
      split = ",",
      description = "The column of each input, in order.")
  private List<String> inputColumns = new ArrayList<>();

  @Option(
      names = "--output-columns",
      paramLabel = "COLUMN",
      split = ",",
      description = "The column of each measured output, in order.")
  private List<String> outputColumns = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "COLUMN=VALUE",
      description = "Read only the rows with this value, such as one sensor's. May be repeated.")
  private List<String> where = new ArrayList<>();

  @Option(
      names = "--gaps",
      paramLabel = "GAPS",
      description = "Rows with an empty or NaN value: refuse (the default), or skip.")
  private @Nullable String gaps;

  @Option(
      names = "--rows",
      paramLabel = "FIRST:LAST",
      description = "Read only these rows of data, counted from 1.")
  private @Nullable String rows;

  @Option(
      names = "--hold",
      paramLabel = "HOLD",
      description =
          "The input between samples: linear, or zero for a staircase. Default: linear, or a fit's own.")
  private @Nullable Hold hold;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description = "The unit of the file's times: ns, us, ms, s, min, h or d.")
  private @Nullable String timeUnit;

  @Option(
      names = "--delimiter",
      paramLabel = "MARK",
      description = "comma, semicolon, tab, space, or one character.")
  private @Nullable String delimiter;

  @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
  private @Nullable String decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The code page of text, such as windows-1251.")
  private @Nullable String encoding;

  @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy, mdy or ymd.")
  private @Nullable String dateOrder;

  @Option(
      names = "--sheet",
      paramLabel = "SHEET",
      description = "The sheet of a workbook, by name or by number from 1.")
  private @Nullable String sheet;

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description = "The variable of a MATLAB file, or the array of a NumPy archive.")
  private @Nullable String variable;

  @Spec private CommandSpec own;

  private Hold defaultHold = Hold.LINEAR;
  private boolean sparseOutputs;

  void setDefaultHold(Hold usual) {
    defaultHold = usual;
  }

  /** From now on, a measured output may lack values. */
  public void allowSparseOutputs() {
    sparseOutputs = true;
  }

  public DataOptions options() {
    DataOptions options =
        DataOptions.defaults()
            .withInputColumns(inputColumns.stream().map(String::strip).toList())
            .withOutputColumns(outputColumns.stream().map(String::strip).toList());
    options = with(options.withWhere(where), gaps, DataOptions::withGaps);
    options = with(options, timeColumn, DataOptions::withTimeColumn);
    options = with(options, dt, DataOptions::withDt);
    options = with(options, rows, DataOptions::withRows);
    options = options.withHold(hold().orElse(defaultHold)).withSparseOutputs(sparseOutputs);
    options = with(options, timeUnit, DataOptions::withTimeUnit);
    options = with(options, delimiter, DataOptions::withDelimiter);
    options = with(options, decimal, DataOptions::withDecimal);
    options = with(options, encoding, DataOptions::withEncoding);
    options = with(options, dateOrder, DataOptions::withDateOrder);
    options = with(options, sheet, DataOptions::withSheet);
    return with(options, variable, DataOptions::withVariable);
  }

  /** Opens a recording of the inputs with these names; the file {@code -} is standard input. */
  public DataFile open(Terminal terminal, Path file, List<String> inputNames) {
    return Terminal.isStandardStream(file)
        ? DataFile.open(terminal.in(), STANDARD_INPUT, inputNames, options())
        : DataFile.open(file, inputNames, options());
  }

  /** Opens a recording of the inputs and outputs of an unknown system. */
  public DataFile openExperiment(Terminal terminal, Path file) {
    return Terminal.isStandardStream(file)
        ? DataFile.openExperiment(terminal.in(), STANDARD_INPUT, options())
        : DataFile.openExperiment(file, options());
  }

  /** The hold, if one was asked for. */
  public Optional<Hold> hold() {
    return Optional.ofNullable(hold);
  }

  public List<String> inputColumns() {
    return inputColumns;
  }

  public List<String> outputColumns() {
    return outputColumns;
  }

  /** The names of those of these options that the user gave. */
  List<String> given() {
    return own.options().stream()
        .filter(option -> !option.stringValues().isEmpty())
        .map(OptionSpec::longestName)
        .toList();
  }

  private static <T> DataOptions with(
      DataOptions options, @Nullable T value, BiFunction<DataOptions, T, DataOptions> setter) {
    return value == null ? options : setter.apply(options, value);
  }
}
