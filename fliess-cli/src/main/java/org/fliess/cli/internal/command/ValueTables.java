package org.fliess.cli.internal.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.fliess.InputException;
import org.fliess.cli.internal.console.Format;
import org.fliess.cli.internal.console.Table;
import org.fliess.control.ModelFit;
import org.fliess.io.TableWriter;
import org.fliess.io.internal.AtomicFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mixin for the tables that {@code identify --free} writes besides the model. */
final class ValueTables {
  @Option(
      names = "--values-out",
      paramLabel = "FILE",
      description =
          "With --free, also write the values and their standard errors, as .csv or .json."
              + " --format csv or json prints them in place of the model.")
  private @Nullable Path valuesFile;

  @Option(
      names = "--covariance-out",
      paramLabel = "FILE",
      description = "With --free, also write the covariance of the fitted values, as a table.")
  private @Nullable Path covarianceFile;

  /** Fails now, and not after long work, if they could not be written. */
  void check(boolean freesValues) {
    check("--values-out", valuesFile, freesValues);
    check("--covariance-out", covarianceFile, freesValues);
    if (valuesFile != null) {
      var unused = format(valuesFile);
    }
  }

  private static void check(String option, @Nullable Path file, boolean freesValues) {
    if (file == null) {
      return;
    } else if (!freesValues) {
      throw new InputException(
          option + " is for the values of your own model. Give MODEL and --free.");
    }
    AtomicFile.check(file);
  }

  private static Format format(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    if (!name.endsWith(".csv") && !name.endsWith(".json")) {
      throw new InputException(
          "--values-out cannot write " + file + ". End its name in .csv or .json.");
    }
    return name.endsWith(".csv") ? Format.CSV : Format.JSON;
  }

  void write(ModelFit fit) {
    Path file = valuesFile;
    if (file != null) {
      AtomicFile.write(file, stream -> values(fit).write(format(file), stream));
    }
    if (covarianceFile != null) {
      try (TableWriter table =
          TableWriter.open(covarianceFile, List.copyOf(fit.values().keySet()))) {
        table.write(fit.covariance());
        table.commit();
      }
    }
  }

  static Table values(ModelFit fit) {
    return Table.of(
        List.of("name", "value", "standard_error"),
        fit.values().entrySet().stream()
            .map(
                value ->
                    List.of(
                        value.getKey(),
                        value.getValue(),
                        fit.standardErrors().getOrDefault(value.getKey(), Double.NaN)))
            .toList());
  }
}
