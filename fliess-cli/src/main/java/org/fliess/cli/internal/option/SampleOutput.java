package org.fliess.cli.internal.option;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.fliess.InputException;
import org.fliess.cli.internal.console.Format;
import org.fliess.cli.internal.console.Table;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.io.TableWriter;
import org.fliess.io.internal.AtomicFile;
import org.fliess.io.internal.output.WorkbookSink;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mixin for {@code --out} in a command whose result is a time series, or a table like one. */
public final class SampleOutput {
  /** The endings that are for a writer of numbers to take or to refuse. */
  private static final List<String> ARRAYS =
      List.of("tsv", "xlsx", "xls", "mat", "npy", "npz", "png", "svg");

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description =
          "Write to a file instead of standard output: CSV, or tsv, xlsx, mat or npy by its"
              + " ending.")
  private @Nullable Path out;

  /** So that a script can give {@code --format csv} to every command. */
  @Option(names = "--format", hidden = true)
  private @Nullable Format format;

  /** Starts the table; the caller commits and closes it. */
  public TableWriter open(Terminal terminal, List<String> columns) {
    return open(out, format, terminal, columns);
  }

  public boolean isWorkbook() {
    return out != null && OutputOptions.extension(out).equals("xlsx");
  }

  /** Fails now, and not after long work, if the file cannot hold so many rows. */
  public void checkRows(long rows) {
    if (isWorkbook()) {
      WorkbookSink.checkRows(rows);
    }
  }

  /** Fails now, and not after long work, if a file could not be written. */
  public void check() {
    if (out != null && !Terminal.isStandardStream(out)) {
      AtomicFile.check(out);
    }
  }

  /** Writes a whole table. One with names among its cells can only be text. */
  public void write(Terminal terminal, List<String> columns, List<List<Object>> rows) {
    String extension = out == null ? "" : OutputOptions.extension(out);
    Format chosen =
        format != null
            ? format
            : extension.equals("json")
                ? Format.JSON
                : extension.equals("tex") ? Format.LATEX : Format.CSV;
    if (chosen == Format.CSV && ARRAYS.contains(extension)) {
      if (!rows.stream().flatMap(List::stream).allMatch(cell -> cell instanceof Double)) {
        throw new InputException(
            "this table has names in it, so it cannot be written as .%s. Use .csv or .json."
                .formatted(extension));
      }
      double[][] values = new double[columns.size()][];
      Arrays.setAll(values, c -> rows.stream().mapToDouble(row -> (Double) row.get(c)).toArray());
      try (TableWriter table = open(terminal, columns)) {
        table.write(values);
        table.commit();
      }
    } else if (out != null && !Terminal.isStandardStream(out)) {
      AtomicFile.write(out, stream -> Table.of(columns, rows).write(chosen, stream));
    } else {
      try {
        Table.of(columns, rows).write(chosen, terminal.out());
        terminal.out().flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  public static TableWriter open(
      @Nullable Path out, @Nullable Format format, Terminal terminal, List<String> columns) {
    String extension = out == null ? "" : OutputOptions.extension(out);
    if (extension.equals("png") || extension.equals("svg")) {
      throw new InputException("--out writes the numbers. For a picture use --plot " + out + ".");
    }
    if (format == null ? List.of("json", "tex").contains(extension) : format != Format.CSV) {
      throw new InputException(
          "a time series is written as CSV, or with --out as .tsv, .xlsx, .mat or .npy.");
    }
    return out == null || Terminal.isStandardStream(out)
        ? TableWriter.open(terminal.out(), columns)
        : TableWriter.open(out, columns);
  }
}
