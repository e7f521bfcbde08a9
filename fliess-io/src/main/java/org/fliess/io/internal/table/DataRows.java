package org.fliess.io.internal.table;

import static org.fliess.io.internal.InputFiles.quote;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.fliess.io.internal.InputFiles;
import org.fliess.io.internal.cell.Cells;
import org.fliess.io.internal.cell.Delimiter;
import org.fliess.io.internal.cell.Row;
import org.jspecify.annotations.Nullable;

/** The rows of data in turn, without comments, empty rows, a footer, and what --rows leaves out. */
final class DataRows {
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand )?(totals?|sum|summe|mean|average|avg):?");
  private static final Pattern SUMMARY = Pattern.compile(TOTAL + "|(min|max|std|count):?");

  private final TableHead table;
  private final RowSource source;
  private final ReadOptions options;
  private final boolean stepped;
  private final int[] used;
  private final int lastUsed;
  private final int valuedWidth;
  private final int namedSize;
  private final int namedWidth;
  private long count;
  private boolean ended;

  /** The row that follows some lost samples, and how many of those are still to come. */
  private @Nullable Row held;

  private long lost;
  private long lostLine;
  private TableBody.@Nullable Part part;
  private long partStart;

  /** If the rows are {@code stepped}, only their count gives their time. */
  DataRows(TableHead table, int[] used, boolean stepped) {
    this.table = table;
    this.source = table.source;
    this.used = used;
    this.options = table.request.options();
    this.stepped = stepped;
    lastUsed = Arrays.stream(used).max().orElse(0);
    valuedWidth = Math.min(table.pattern.valued().length(), table.width);
    boolean named = table.header.width() > 0;
    namedSize = named ? table.header.names().size() : table.size;
    namedWidth = named ? table.header.width() : table.width;
  }

  /** The number of the row that was given last, as {@code --rows} counts. */
  long count() {
    return count;
  }

  /** The part that this row is in; null for the first. */
  TableBody.@Nullable Part part() {
    return part;
  }

  /** The number of rows before that part. */
  long partStart() {
    return partStart;
  }

  @Nullable Row next() throws IOException {
    while (!ended && count < options.lastRow) {
      Row row = nextData();
      if (row == null) {
        ended = true;
        if (count < options.firstRow) {
          throw InputFiles.refusal(
              "%s has %s rows of data, but --rows starts at %s. Start earlier.",
              source.name, count, options.firstRow);
        } else if (options.lastRow < Long.MAX_VALUE) {
          table.request.note("the data ends at row %s, before the end of --rows.", count);
        }
      } else if (++count >= options.firstRow) {
        checkPart();
        return row;
      }
    }
    return null;
  }

  private @Nullable Row nextData() throws IOException {
    Row row = held;
    if (row == null) {
      boolean skipped = false;
      for (row = table.next(); row != null && row.width() == 0; row = table.next()) {
        if (stepped && isLostSample(row)) {
          lostLine = lost++ == 0 ? row.line() : lostLine;
        } else {
          skipped = true;
        }
      }
      if (row == null) {
        return null;
      }
      if (stepped && (skipped || lost > 0)) {
        boolean data = hasUsedValue(row);
        lost = data ? lost : 0;
        if (skipped && data) {
          table.request.note("empty rows were skipped, and take no step in time.");
        }
      }
    }
    held = lost > 0 ? row : null;
    if (lost > 0) {
      lost--;
      return new Row(lostLine++, List.of(), "");
    }
    for (var next = table.body.partBefore(row); next != null; next = table.body.partBefore(row)) {
      part = next;
      partStart = count;
    }
    return row;
  }

  /**
   * A row of empty cells is a sample. So is an empty line, if that is how its one cell would look.
   */
  private boolean isLostSample(Row row) {
    return !table.doubleSpaced
        && (source.delimiter() == 0
            || table.size == 1
            || !row.text().isBlank()
            || row.size() >= table.size);
  }

  private void checkPart() {
    for (int i = 0; part != null && i < used.length; i++) {
      if (part.absent().get(used[i])) {
        throw source.refusal(
            part.line(),
            "a further table starts here, without %s in the same unit. Read the rows before it with --rows 1:%s.",
            table.describe(used[i]),
            partStart);
      }
    }
  }

  /** How to leave out the row that was given last, as a sentence after a space; or nothing. */
  String without(Row row) {
    if (count > options.firstRow) {
      return " To read the rows before it, use --rows %s:%s."
          .formatted(options.firstRow, count - 1);
    }
    boolean rest =
        table.head.stream()
            .filter(next -> next.line() > row.line())
            .limit(1)
            .anyMatch(next -> Arrays.stream(used).mapToObj(next::cell).allMatch(Cells::isValue));
    return rest
        ? " To start after it, use --rows %s:%s."
            .formatted(count + 1, options.lastRow == Long.MAX_VALUE ? "" : options.lastRow)
        : "";
  }

  /**
   * Whether a row is a sample that lacks a value in some columns. A remark is no sample, unless it
   * stands in a column of remarks.
   */
  boolean hasGap(Row row, int[] columns) {
    for (int column : columns) {
      if (Cells.isGap(row.cell(column))) {
        return row.cells().stream().anyMatch(Cells::isValue)
            || row.cells().stream().noneMatch(DataRows::isRemark)
            || (row.size() >= table.size
                && table.pattern.valued().stream()
                    .mapToObj(row::cell)
                    .noneMatch(DataRows::isRemark));
      }
    }
    return false;
  }

  private static boolean isRemark(Object cell) {
    return Cells.isWords(cell) && !Cells.isGap(cell);
  }

  /**
   * Unless the label is in the column of time, nothing else tells a row of totals from a sample.
   */
  static boolean isTotal(Row row) {
    return row.cell(0) instanceof String label
        && !label.isEmpty()
        && label.charAt(0) > '9'
        && TOTAL.matcher(label).matches();
  }

  /** With a cell too many or too few, the others may have slid into the wrong columns. */
  void checkShape(Row row) {
    char delimiter = source.delimiter();
    int size = row.size();
    if (delimiter == 0 || (size <= namedSize && size >= valuedWidth)) {
      return;
    }
    int width = row.width();
    boolean slid = false;
    if (size < valuedWidth) {
      slid =
          size > lastUsed
              && hasUsedValue(row)
              && (delimiter == Delimiter.SPACES || !options.skipGaps);
    } else if (width > namedWidth || (size > table.size && width > table.width)) {
      // Only a comma or a space can have cut a number in two.
      boolean cuts = delimiter == ',' || delimiter == Delimiter.SPACES;
      int from = cuts ? lastUsed + 1 : namedWidth;
      slid = hasUsedValue(row) && hasSurplusNumber(row, from);
    }
    if (slid) {
      throw InputFiles.refusal(
          "%s has %s cells where the table has %s, so its columns are not certain. %s",
          source.place(row.line()),
          size,
          size < valuedWidth ? valuedWidth : namedSize,
          delimiter != ',' || size <= namedSize
              ? "Correct the line." + without(row)
              : namedSize == 1
                  ? "If the commas are decimal marks, use --decimal comma."
                  : "If numbers hold commas, save the file with semicolons between cells.");
    }
  }

  /** Whether, before any comment, there is a number in a column that usually has none. */
  private boolean hasSurplusNumber(Row row, int from) {
    for (int c = from; c < row.size() && !row.text(c).startsWith("#"); c++) {
      if (Cells.isNumber(row.cell(c)) && c >= Math.min(valuedWidth, namedWidth)) {
        return true;
      }
    }
    return false;
  }

  private boolean hasUsedValue(Row row) {
    return Arrays.stream(used)
        .mapToObj(row::cell)
        .anyMatch(cell -> !cell.equals("") && !Cells.isWords(cell));
  }

  /** Whether this row and all after it are remarks or totals. It reads those rows. */
  boolean isFooter(Row first) throws IOException {
    for (Row row = first; row != null; row = nextData()) {
      boolean total = SUMMARY.matcher(row.text(0)).matches();
      boolean remark =
          !hasUsedValue(row)
              && row.cells().stream().noneMatch(Cells::isValue)
              && (valuedWidth > 1 || !row.text(0).matches(".*\\d.*"));
      // A signal with a time of its own may end before the others.
      boolean over =
          !stepped
              && used.length > 1
              && Arrays.stream(used).mapToObj(row::cell).allMatch(""::equals);
      if (!total && !remark && !over) {
        return false;
      }
    }
    table.request.note(
        "the data was taken to end before %s %s, %s.",
        source.rowWord(), first.line(), quote(first.text(0)));
    ended = true;
    return true;
  }
}
