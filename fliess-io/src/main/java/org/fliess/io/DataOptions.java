package org.fliess.io;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.fliess.InputException;
import org.fliess.evaluation.Hold;
import org.fliess.io.internal.InputFiles;
import org.fliess.io.internal.cell.Dates;
import org.fliess.io.internal.cell.TimeUnit;
import org.fliess.io.internal.table.ReadOptions;

/**
 * How to read a {@link DataFile}. Immutable. Most files need only the defaults; when one is
 * ambiguous, the message names an option of the command line, such as {@code --time-column}, and
 * the method of the same name here, {@link #withTimeColumn}, takes the same text.
 *
 * <p>A column is given by its name, in any case and with or without its unit, or by its number from
 * 1. A column that is named {@code 2} wins over the second; {@code #2} is always the second.
 */
public final class DataOptions {
  private static final DataOptions DEFAULTS = new DataOptions(new ReadOptions());

  /** Changed only while a new instance is being made. */
  final ReadOptions values;

  private DataOptions(ReadOptions values) {
    this.values = values;
  }

  /** All rows, linear hold, and everything else worked out from the file. */
  public static DataOptions defaults() {
    return DEFAULTS;
  }

  /** The column that holds time. It cannot be combined with {@link #withDt}. */
  public DataOptions withTimeColumn(String column) {
    return with(v -> v.timeColumn = column);
  }

  /** The step between rows, in place of a time column. The first row that is read is at time 0. */
  public DataOptions withDt(double dt) {
    if (!(dt > 0 && Double.isFinite(dt))) {
      throw new InputException("--dt is " + dt + ". Give a step above 0.");
    }
    return with(v -> v.dt = dt);
  }

  /** The column of each input, in the order of the system's inputs. */
  public DataOptions withInputColumns(List<String> columns) {
    return with(v -> v.inputColumns = List.copyOf(columns));
  }

  /** The columns of measured outputs. */
  public DataOptions withOutputColumns(List<String> columns) {
    return with(v -> v.outputColumns = List.copyOf(columns));
  }

  /**
   * The rows to read, both ends included. Rows of data count from 1; headers, comments and empty
   * rows do not count.
   */
  public DataOptions withRows(long first, long last) {
    if (first < 1 || last < first) {
      throw new InputException(
          "--rows is %s:%s. Rows count from 1, and the last cannot come before the first."
              .formatted(first, last == Long.MAX_VALUE ? "" : last));
    }
    return with(v -> v.firstRow = first).with(v -> v.lastRow = last);
  }

  /** As {@link #withRows(long, long)}, from {@code 1:500}, {@code :500} or {@code 501:}. */
  public DataOptions withRows(String range) {
    String[] ends = range.replace(" ", "").split(":", -1);
    if (ends.length != 2 || !ends[0].matches("\\d{0,18}") || !ends[1].matches("\\d{0,18}|end")) {
      throw unknown("--rows", range, "FIRST:LAST, as in 1:500 or 501:");
    }
    return withRows(
        ends[0].isEmpty() ? 1 : Long.parseLong(ends[0]),
        ends[1].matches("\\d+") ? Long.parseLong(ends[1]) : Long.MAX_VALUE);
  }

  /**
   * Keeps only the rows that meet these conditions, each such as {@code sensor=2}. Several values
   * for one column are alternatives, and the value {@code *} stands for any. {@link #withRows}
   * counts the rows that are kept.
   */
  public DataOptions withWhere(List<String> conditions) {
    List<ReadOptions.Condition> parsed = new ArrayList<>();
    for (String condition : conditions) {
      String[] parts = condition.split("=", 2);
      if (parts.length < 2 || parts[0].isBlank()) {
        throw unknown("--where", condition, "COLUMN=VALUE, as in sensor=2");
      }
      parsed.add(new ReadOptions.Condition(parts[0].strip(), parts[1].strip()));
    }
    return with(v -> v.where = List.copyOf(parsed));
  }

  /**
   * What to do with a row in which a column that is read is empty or NaN: {@code refuse} the file,
   * which is the default, or {@code skip} the row. The other rows keep their times.
   */
  public DataOptions withGaps(String gaps) {
    return switch (gaps.toLowerCase(Locale.ROOT)) {
      case "skip" -> with(v -> v.skipGaps = true);
      case "refuse" -> with(v -> v.skipGaps = false);
      default -> throw unknown("--gaps", gaps, "skip or refuse");
    };
  }

  /**
   * Whether a measured output may be empty or NaN in some rows, as a slow one is beside a fast one.
   * It is then NaN there, and the row is kept. The fit of your own model takes such outputs.
   */
  public DataOptions withSparseOutputs(boolean allowed) {
    return with(v -> v.sparseOutputs = allowed);
  }

  /** What the input does between samples. */
  public DataOptions withHold(Hold hold) {
    return with(v -> v.hold = hold);
  }

  /**
   * What parts the cells of text: {@code comma}, {@code semicolon}, {@code tab}, {@code space} (any
   * run of spaces and tabs), or the character itself.
   */
  public DataOptions withDelimiter(String delimiter) {
    String mark =
        switch (delimiter.toLowerCase(Locale.ROOT)) {
          case "comma" -> ",";
          case "semicolon" -> ";";
          case "tab", "\\t" -> "\t";
          case "space", "spaces" -> " ";
          default -> delimiter;
        };
    if (!mark.matches("[^\\p{Alnum}\"\r\n.+\\-\\x00]") || mark.length() != 1) {
      throw unknown("--delimiter", delimiter, "comma, semicolon, tab, space or one such character");
    }
    return with(v -> v.delimiter = mark.charAt(0));
  }

  /**
   * The decimal mark: {@code point} or {@code comma}, or the character itself. The other one may
   * then group thousands.
   */
  public DataOptions withDecimal(String mark) {
    return switch (mark.toLowerCase(Locale.ROOT)) {
      case "point", "dot", "." -> with(v -> v.decimal = '.');
      case "comma", "," -> with(v -> v.decimal = ',');
      default -> throw unknown("--decimal", mark, "point or comma");
    };
  }

  /** The encoding of text that has no byte-order mark, such as {@code windows-1251}. */
  public DataOptions withEncoding(String encoding) {
    Charset charset;
    try {
      charset = Charset.forName(encoding.equalsIgnoreCase("cp932") ? "windows-31j" : encoding);
    } catch (IllegalArgumentException e) {
      throw unknown("--encoding", encoding, "a name such as utf-8, windows-1251 or shift_jis");
    }
    return with(v -> v.encoding = charset);
  }

  /** The order of day, month and year in a date: {@code dmy}, {@code mdy} or {@code ymd}. */
  public DataOptions withDateOrder(String order) {
    String name = order.toLowerCase(Locale.ROOT);
    if (!Dates.ORDERS.contains(name)) {
      throw unknown("--date-order", order, "dmy, mdy or ymd");
    }
    return with(v -> v.dateOrder = name);
  }

  /** The sheet of a workbook, by name or by number from 1. */
  public DataOptions withSheet(String sheet) {
    return with(v -> v.sheet = sheet);
  }

  /** The matrix or structure to read from a MATLAB file, or the array of a NumPy archive. */
  public DataOptions withVariable(String variable) {
    return with(v -> v.variable = variable);
  }

  /**
   * The unit of the file's times, whatever its header says: {@code ns}, {@code us}, {@code ms},
   * {@code s}, {@code min}, {@code h} or {@code d}. Times are converted to seconds, so {@code s}
   * takes the numbers as they are.
   */
  public DataOptions withTimeUnit(String unit) {
    TimeUnit known = TimeUnit.of(unit);
    if (known == null) {
      throw unknown("--time-unit", unit, "ns, us, ms, s, min, h or d");
    }
    return with(v -> v.timeUnit = known);
  }

  private DataOptions with(Consumer<ReadOptions> change) {
    ReadOptions copy = values.clone();
    change.accept(copy);
    if (copy.dt > 0 && copy.timeColumn != null) {
      throw new InputException("--time-column and --dt both give the time. Use one of them.");
    }
    return new DataOptions(copy);
  }

  private static InputException unknown(String option, String value, String choices) {
    return new InputException(
        "%s cannot be %s. Use %s.".formatted(option, InputFiles.quote(value), choices));
  }
}
