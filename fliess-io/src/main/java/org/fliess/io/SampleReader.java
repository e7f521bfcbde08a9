package org.fliess.io;

import static org.fliess.io.InputFiles.quote;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a table into samples, and refuses any row that could be misread. */
final class SampleReader {
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand )?(totals?|sum|summe|mean|average|avg):?");
  private static final Pattern SUMMARY = Pattern.compile(TOTAL + "|(min|max|std|count):?");

  /** How many columns are asked for the decimal mark when those that are read do not show it. */
  private static final int WITNESSES = 20;

  private final RowSource source;
  private final DataOptions.Values options;
  private final Consumer<String> notes;
  private final Layout table;
  private final ColumnChoice choice;
  private final Iterator<Row> pending;
  private final TimeColumn clock;
  private final int[] columns;
  private final List<NumberColumn> numbers = new ArrayList<>();
  private final int lastUsed;
  private final int valuedWidth;
  private final int namedSize;
  private final int namedWidth;

  private long count;
  private boolean ended;
  private @Nullable Row previous;
  private double previousTime;
  private int repeats;

  SampleReader(RowSource source, Request request, Consumer<String> notes) throws IOException {
    this.source = source;
    this.options = request.options();
    this.notes = notes;
    table = new Layout(source, request, notes);
    choice = new ColumnChoice(table, request, notes);
    pending = table.pending().iterator();
    columns =
        IntStream.concat(Arrays.stream(choice.inputs()), Arrays.stream(choice.outputs())).toArray();
    for (int column : columns) {
      numbers.add(new NumberColumn(table.head(), column, options.decimal));
    }
    clock = clock(choice.time());
    settleDecimalMark();
    lastUsed = Math.max(choice.time(), Arrays.stream(columns).max().orElse(0));
    valuedWidth = Math.min(table.valuedColumns().max().orElse(0) + 1, table.usualWidth());
    boolean named = table.header().width() > 0;
    namedSize = named ? table.header().names().size() : table.usualSize();
    namedWidth = named ? table.header().width() : table.usualWidth();
    if (source.assumedCodePage()
        && table.header().names().stream().anyMatch(name -> !name.text().matches("\\p{ASCII}*"))) {
      notes.accept(
          "the text is not UTF-8, and was read as Windows-1252. If names look wrong, use"
              + " --encoding.");
    }
  }

  /** The names of the inputs' columns without their units; empty where there is none. */
  List<String> inputHeadings() {
    return Arrays.stream(choice.inputs()).mapToObj(c -> table.name(c).bare()).toList();
  }

  List<String> outputHeadings() {
    return Arrays.stream(choice.outputs()).mapToObj(c -> table.name(c).bare()).toList();
  }

  /**
   * Reads the next sample as its time, its inputs and its outputs.
   *
   * @return false at the end
   */
  boolean next(double[] sample) throws IOException {
    Row row = nextWanted();
    if (row == null) {
      return false;
    }
    int column = choice.time();
    try {
      checkShape(row);
      if (column < 0 && previous != null && isTotal(row)) {
        column = 0;
        throw new CellException("a total stands among the data. Choose rows with --rows.");
      }
      sample[0] = clock.seconds(row);
      for (int i = 0; i < columns.length; i++) {
        column = columns[i];
        sample[i + 1] = numbers.get(i).read(row.cell(column));
      }
    } catch (CellException e) {
      if (previous == null || !isFooter(row)) {
        throw new InputException(
            "%s, %s: %s"
                .formatted(source.place(row.line()), table.describe(column), e.getMessage()),
            e);
      }
      ended = true;
      return false;
    }
    checkTime(row, sample[0]);
    previous = row;
    previousTime = sample[0];
    return true;
  }

  private TimeColumn clock(int column) {
    if (column < 0) {
      return new TimeColumn.Steps(options.dt, options.timeUnit);
    }
    if (table.mostly(column, Cells::isTimestamp)) {
      return new TimeColumn.Stamps(table, column, options, notes);
    }
    NumberColumn times = new NumberColumn(table.head(), column, options.decimal);
    numbers.add(times);
    return new TimeColumn.Numbers(table, column, times, options.timeUnit, notes);
  }

  /** Where nothing shows the mark, 1.200 beside 950 may be thousands as Europe writes them. */
  private void settleDecimalMark() {
    if (NumberColumn.shareMark(numbers) || source.delimiter() == ',') {
      return;
    }
    List<NumberColumn> all = new ArrayList<>(numbers);
    table
        .valuedColumns()
        .limit(WITNESSES)
        .forEach(c -> all.add(new NumberColumn(table.head(), c, options.decimal)));
    if (NumberColumn.shareMark(all)) {
      return;
    }
    boolean semicolons = source.delimiter() == ';';
    for (int i = 0; i < numbers.size(); i++) {
      int column = i < columns.length ? columns[i] : choice.time();
      List<String> texts =
          table.head().stream()
              .filter(row -> row.cell(column) instanceof String)
              .map(row -> row.text(column))
              .toList();
      if (texts.stream().anyMatch(text -> text.matches(semicolons ? ".*\\..*" : ".*\\...0"))) {
        if (texts.stream().anyMatch(text -> text.matches("-?[1-9]\\d{0,2}"))) {
          numbers.get(i).assumeNoMark();
        } else if (semicolons) {
          notes.accept(
              "points were read as decimal marks. If they group thousands, use --decimal comma.");
        }
      }
    }
  }

  private @Nullable Row nextWanted() throws IOException {
    while (!ended && count < options.lastRow) {
      Row row = nextData();
      if (row == null) {
        ended = true;
        if (count < options.firstRow) {
          throw new InputException(
              "%s has %s rows of data, but --rows starts at %s. Start earlier."
                  .formatted(source.name(), count, options.firstRow));
        } else if (options.lastRow < Long.MAX_VALUE) {
          notes.accept("the data ends at row %s, before the end of --rows.".formatted(count));
        }
      } else if (++count >= options.firstRow) {
        return row;
      }
    }
    return null;
  }

  private @Nullable Row nextData() throws IOException {
    boolean gap = false;
    while (true) {
      Row row = pending.hasNext() ? pending.next() : source.next();
      if (row == null) {
        return null;
      }
      if (row.width() == 0) {
        gap = true;
      } else if (!row.isComment() || isLabelWithHash(row)) {
        if (gap && choice.time() < 0 && previous != null && hasUsedValue(row)) {
          notes.accept("empty rows were skipped, and take no step of --dt.");
        }
        return row;
      }
    }
  }

  private boolean isLabelWithHash(Row row) {
    boolean label = table.isLabelWithHash(row);
    if (label) {
      notes.accept(
          "rows of numbers were read as data although their labels start like comments. Delete"
              + " any that are meant as comments.");
    }
    return label;
  }

  /** Without a column of time, nothing else tells a row of totals from a sample. */
  private static boolean isTotal(Row row) {
    return row.cell(0) instanceof String label
        && !label.isEmpty()
        && label.charAt(0) > '9'
        && TOTAL.matcher(label).matches();
  }

  /** With a cell too many or too few, the others may have slid into the wrong columns. */
  private void checkShape(Row row) {
    char delimiter = source.delimiter();
    int size = row.size();
    if (delimiter == 0 || (size <= namedSize && size >= valuedWidth)) {
      return;
    }
    int width = row.width();
    boolean slid;
    if (size < valuedWidth) {
      slid = size > lastUsed && hasUsedValue(row);
    } else if (width > namedWidth || (size > table.usualSize() && width > table.usualWidth())) {
      // Only a comma or a space can have cut a number in two.
      boolean cuts = delimiter == ',' || delimiter == Delimiter.SPACES;
      int from = cuts ? lastUsed + 1 : namedWidth;
      slid = hasUsedValue(row) && hasSurplusNumber(row, from);
    } else {
      slid = false;
    }
    if (slid) {
      throw new InputException(
          "%s has %s cells where the table has %s, so its columns are not certain. %s"
              .formatted(
                  source.place(row.line()),
                  size,
                  size < valuedWidth ? valuedWidth : namedSize,
                  delimiter == ',' && size > namedSize
                      ? "If numbers hold commas, save the file with semicolons between cells; for"
                          + " a single column, use --decimal comma."
                      : "Correct the line, or choose rows with --rows."));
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
    return IntStream.concat(IntStream.of(choice.time()), Arrays.stream(columns))
        .filter(c -> c >= 0)
        .mapToObj(row::cell)
        .anyMatch(cell -> !cell.equals("") && !Cells.isWords(cell));
  }

  /** Whether this row and all after it are remarks or totals. It reads those rows. */
  private boolean isFooter(Row first) throws IOException {
    for (Row row = first; row != null; row = nextData()) {
      boolean total = SUMMARY.matcher(row.text(0)).matches();
      boolean remark =
          !hasUsedValue(row)
              && row.cells().stream().noneMatch(Cells::isValue)
              && (valuedWidth > 1 || !row.text(0).matches(".*\\d.*"));
      if (!total && !remark) {
        return false;
      }
    }
    notes.accept(
        "the data was taken to end before %s %s, %s."
            .formatted(source.rowWord(), first.line(), quote(first.text(0))));
    return true;
  }

  private void checkTime(Row row, double time) {
    if (!Double.isFinite(time)) {
      throw new InputException(
          source.place(row.line()) + ": the time is too large. Check --dt and --time-unit.");
    }
    if (previous != null && time < previousTime) {
      throw new InputException(
          "%s: time runs backwards, from %s to %s. Sort the rows by time, choose one run with"
                  .formatted(
                      source.place(row.line()),
                      quote(previous.text(choice.time())),
                      quote(row.text(choice.time())))
              + " --rows, or name another column with --time-column.");
    }
    repeats = previous != null && time == previousTime ? repeats + 1 : 0;
    if (repeats == 1 && clock instanceof TimeColumn.Stamps) {
      notes.accept(
          "a repeated timestamp was taken as a jump in the input. If the times are rounded, give"
              + " the true step with --dt.");
    } else if (repeats == 2) {
      notes.accept(
          "three or more rows have the same time, so some of them count for nothing. If the times"
              + " are rounded, give the true step with --dt.");
    }
  }
}
