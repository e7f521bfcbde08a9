package org.fliess.cli.internal.option;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.fliess.InputException;
import org.fliess.algebra.Series;
import org.fliess.cli.internal.console.Basis;
import org.fliess.cli.internal.console.Findings;
import org.fliess.cli.internal.console.Format;
import org.fliess.cli.internal.console.SeriesText;
import org.fliess.cli.internal.console.Table;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.io.TableWriter;
import org.fliess.io.internal.AtomicFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The mixin for {@code --out} and {@code --format}. A command calls one of its writing methods,
 * once. A file appears whole or not at all.
 */
public final class OutputOptions {
  /** The values of {@code --format}. */
  enum Choice {
    TEXT,
    CSV,
    JSON,
    LATEX,
    MODEL
  }

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write to a file instead of standard output.")
  private @Nullable Path out;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "text (the default), csv, json or latex; the ending of --out also tells it. For"
              + " combine also model.")
  private @Nullable Choice format;

  /** Whether {@code --format model} was given. */
  public boolean wantsModel() {
    return format == Choice.MODEL;
  }

  /** The file of {@code --out}; null for standard output. */
  public @Nullable Path file() {
    return out == null || Terminal.isStandardStream(out) ? null : out;
  }

  /** The ending of {@code --out} in lower case; empty if it has none. */
  public String ending() {
    return out == null ? "" : extension(out);
  }

  /** The format asked for, by {@code --format} or the file's ending; text if none was. */
  public Format format() {
    return format(Format.TEXT);
  }

  /** Writes a series. A file whose name tells no format gets JSON, which can be read back. */
  public void print(Terminal terminal, Series series, Basis basis) throws IOException {
    Format chosen = seriesFormat();
    if (chosen == Format.JSON && basis == Basis.LYNDON) {
      terminal.note(
          "JSON saves a series by its words, which loses nothing. For its Lyndon coefficients use"
              + " --format csv.");
    }
    write(terminal, stream -> SeriesText.write(series, basis, chosen, stream));
  }

  /** Whether a series is to be written in Lyndon words. */
  public boolean changesBasis(Basis basis) {
    return basis == Basis.LYNDON && seriesFormat() != Format.JSON;
  }

  private Format seriesFormat() {
    return format(file() == null ? Format.TEXT : Format.JSON);
  }

  public void print(Terminal terminal, Table table) throws IOException {
    Format chosen = format();
    write(terminal, stream -> table.write(chosen, stream));
  }

  /** Writes findings under their headings, or in any other format as a table. */
  public void print(Terminal terminal, Findings findings) throws IOException {
    if (format() == Format.TEXT) {
      print(terminal, findings.text());
    } else {
      print(terminal, findings.table());
    }
  }

  /** Writes text that is already in the {@link #format}, adding no line end. */
  public void print(Terminal terminal, String text) throws IOException {
    write(terminal, stream -> stream.write(text.getBytes(UTF_8)));
  }

  /** Writes any content, such as several tables with text between them. */
  public void write(Terminal terminal, AtomicFile.Content content) throws IOException {
    write(terminal, out, content);
  }

  /** The same for a command that has an {@code --out} of its own. */
  public static void write(Terminal terminal, @Nullable Path file, AtomicFile.Content content)
      throws IOException {
    if (file == null || Terminal.isStandardStream(file)) {
      content.writeTo(terminal.out());
      terminal.out().flush();
    } else {
      AtomicFile.write(file, content);
    }
  }

  /** Starts a time series, for a command that writes either that or something else. */
  public TableWriter samples(Terminal terminal, List<String> columns) {
    return SampleOutput.open(out, chosen(), terminal, columns);
  }

  /** Fails now, and not after long work, if the result could not be written. */
  public void check() {
    if (!wantsModel()) {
      format();
    }
    Path file = file();
    if (file != null) {
      AtomicFile.check(file);
    }
  }

  /** The format asked for, by {@code --format} or the file's ending, or else this one. */
  public Format format(Format fallback) {
    String extension = ending();
    if (List.of("xlsx", "xls", "mat", "npy", "npz", "png", "svg", "pdf").contains(extension)) {
      throw new InputException(
          "this result cannot be written as ." + extension + ". Use .txt, .csv, .json or .tex.");
    }
    Format chosen = chosen();
    if (chosen != null) {
      return chosen;
    }
    return switch (extension) {
      case "txt" -> Format.TEXT;
      case "csv" -> Format.CSV;
      case "json" -> Format.JSON;
      case "tex" -> Format.LATEX;
      default -> fallback;
    };
  }

  private @Nullable Format chosen() {
    if (wantsModel()) {
      throw new InputException("--format model is for combine. Use text, csv, json or latex.");
    }
    return format == null ? null : Format.valueOf(format.name());
  }

  /** What follows the last dot of a file's name, in lower case; empty if there is no dot. */
  static String extension(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }
}
