package org.fliess.io.internal.table;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.io.internal.InputFiles;
import org.fliess.io.internal.cell.Cells;
import org.fliess.io.internal.cell.ColumnName;
import org.fliess.io.internal.cell.Delimiter;
import org.fliess.io.internal.cell.Row;
import org.jspecify.annotations.Nullable;

/** The first rows of a table: where its data starts, and what its columns are called. */
public final class TableHead {
  /** How much of a file is looked at before any of it is read for good. */
  public static final int HEAD_ROWS = 1000;

  public static final int HEAD_CHARACTERS = 1 << 18;

  /** However wide they are, so that names and units are not all there is to see. */
  private static final int HEAD_LEAST = 6;

  public static final String TRANSPOSE =
      "If each row is a signal, the data is transposed: save it with one row for each sample and"
          + " one column for each signal.";

  /** Rows that suffice to tell what a column holds. */
  private static final int TYPICAL_ROWS = 30;

  final RowSource source;
  final ColumnRequest request;
  private final List<Row> rows = new ArrayList<>();
  private final SideSettings side;
  private final BitSet valued = new BitSet();
  final DataPattern pattern;
  final Header header;

  final TableBody body;

  /** The rows that were taken from the body and not yet read. */
  private final Deque<Row> pending = new ArrayDeque<>();

  private Predicate<Row> filter = row -> true;

  /** The first rows of data. */
  List<Row> head;

  private final int start;

  /** The usual number of cells in a row of data, with and without empty ones at its end. */
  int size;

  int width;

  /** Whether every row of data is followed by an empty one. */
  boolean doubleSpaced;

  TableHead(RowSource source, ColumnRequest request) throws IOException {
    this.source = source;
    this.request = request;
    readHead();
    List<String> names = source.columnNames();
    side = SideSettings.find(names == null ? rows : List.of(), request);
    rows.replaceAll(side::strip);
    List<Row> filled = rows.stream().filter(row -> row.width() > 0 && !row.isComment()).toList();
    int settings = names == null ? DataPattern.settings(filled, request) : 0;
    List<Row> below = filled.subList(settings, filled.size());
    if (names == null) {
      valued.or(DataPattern.commonest(below));
    } else {
      valued.set(0, names.size());
    }
    pattern = new DataPattern(valued, source, request);
    if (valued.isEmpty() || filled.isEmpty()) {
      throw noData(filled);
    }
    int first = names == null ? settings + pattern.firstData(below) : 0;
    if (names == null && pattern.isLabelled(filled, first)) {
      first++;
    }
    head = filled.subList(first, filled.size());
    int top = rows.indexOf(head.get(0));
    while (top > 0 && rows.get(top - 1).isComment() && pattern.isLabelWithHash(rows.get(top - 1))) {
      top--;
    }
    start = top;
    size = commonest(Row::size);
    width = commonest(Row::width);
    nameRowNames();
    Header found =
        names != null ? Header.of(names) : Header.find(rows.subList(0, start), pattern, size);
    header = found.width() == 0 && !side.columns().isEmpty() ? side.names(width) : found;
    if (names == null) {
      refuseLabelledRows(filled);
      refuseShiftedNames();
      preamble().check(request);
    }
    // Empty cells just below the names may be the first sample.
    while (top > 0 && rows.get(top - 1).width() == 0 && !rows.get(top - 1).text().isBlank()) {
      top--;
    }
    boolean belowNames = top == 0 || (header.line() > 0 && rows.get(top - 1).width() > 0);
    body =
        new TableBody(
            this, rows.subList(belowNames && side.columns().isEmpty() ? top : start, rows.size()));
    fillHead();
  }

  /** Keeps only the rows that pass a test, and takes the first of those as the head. */
  void keep(Predicate<Row> test) throws IOException {
    filter = test;
    pending.removeIf(test.negate());
    fillHead();
  }

  /** Whether any row is left. */
  boolean hasRows() {
    return !pending.isEmpty();
  }

  /** The next row of the body that is kept, which may be empty; null at the end. */
  @Nullable Row next() throws IOException {
    return pending.isEmpty() ? nextKept() : pending.remove();
  }

  /** The next row of the source, for the body. */
  @Nullable Row read() throws IOException {
    Row row = source.next();
    return row == null ? null : side.strip(row);
  }

  /** The rows that may state the step: those above the data, beside it, or apart from it. */
  List<Row> settings() {
    return Stream.of(rows.subList(0, start), side.settings(), source.settings())
        .flatMap(List::stream)
        .toList();
  }

  /**
   * The step, rate or start that a column states under its name, as a row of settings. Null unless
   * the first row of data has it, and each later one has the same or nothing.
   */
  @Nullable Row settingIn(int column) {
    Row first = rows.get(start);
    ColumnName name = name(column);
    if (!StatedStep.isName(name.bare())
        || request.wants(name)
        || head.size() < 2
        || !first.text(column).matches("[-+]?\\.?\\d.*")
        || !head.stream().allMatch(row -> agrees(row, column))) {
      return null;
    }
    String label = name.unit().isEmpty() ? name.bare() : name.bare() + " (" + name.unit() + ")";
    return new Row(first.line(), List.of(label, first.text(column)), "");
  }

  /** Whether a row has nothing in a column, or what the first row of data has. */
  boolean agrees(Row row, int column) {
    return Cells.isGap(row.cell(column))
        || RowFilter.matches(row.cell(column), rows.get(start).text(column));
  }

  private @Nullable Row nextKept() throws IOException {
    Row row = body.next();
    while (row != null && !filter.test(row)) {
      row = body.next();
    }
    return row;
  }

  private void fillHead() throws IOException {
    long weight = pending.stream().mapToLong(TableHead::weight).sum();
    while (hasRoom(pending.size(), weight)) {
      Row row = nextKept();
      if (row == null) {
        break;
      }
      pending.add(row);
      weight += weight(row);
    }
    List<Row> filled = pending.stream().filter(row -> row.width() > 0).toList();
    if (!filled.isEmpty()) {
      head = filled;
      size = commonest(Row::size);
      width = commonest(Row::width);
      doubleSpaced =
          filled.size() > 2
              && IntStream.range(1, filled.size())
                  .allMatch(i -> filled.get(i).line() - filled.get(i - 1).line() == 2);
    }
  }

  private static boolean hasRoom(int rows, long weight) {
    return rows < HEAD_ROWS && (weight < HEAD_CHARACTERS || rows < HEAD_LEAST);
  }

  private static long weight(Row row) {
    return Math.max(row.text().length(), 4L * row.size());
  }

  Preamble preamble() {
    return new Preamble(rows.subList(0, start), source);
  }

  int columns() {
    return Math.max(header.width(), width);
  }

  ColumnName name(int column) {
    return header.name(column);
  }

  /** A column, for a message: its number, and its name if it has one. */
  String describe(int column) {
    String name = name(column).text();
    return "column " + (column + 1) + (name.isEmpty() ? "" : " (" + InputFiles.quote(name) + ")");
  }

  int[] columnsWhere(IntPredicate test) {
    return IntStream.range(0, columns()).filter(test).toArray();
  }

  /** Whether at least half of the first cells of a column pass a test. */
  boolean mostly(int column, Predicate<Object> test) {
    int count = Math.min(head.size(), TYPICAL_ROWS);
    return 2 * head.stream().limit(count).filter(row -> test.test(row.cell(column))).count()
        >= count;
  }

  private void readHead() throws IOException {
    long weight = 0;
    while (hasRoom(rows.size(), weight)) {
      Row row = source.next();
      if (row == null) {
        return;
      }
      rows.add(row);
      weight += weight(row);
    }
  }

  /** R's write.table starts each row with its name in quotes, and gives that column no heading. */
  private void nameRowNames() {
    if (start == 1
        && rows.get(0).size() == size - 1
        && rows.get(0).text().startsWith("\"")
        && head.stream().allMatch(row -> row.text().matches("\"\\d+\".[^\"].*"))) {
      String line = "\"\"" + source.delimiter() + rows.get(0).text();
      rows.set(0, new Row(rows.get(0).line(), Delimiter.split(line, source.delimiter()), line));
    }
  }

  /** Columns without a name at the end may mean that the names before them are out of place. */
  private void refuseShiftedNames() {
    if (header.width() == 0 || source.delimiter() == 0 || request.isAllByNumber()) {
      return;
    }
    String remedy = null;
    if (header.names().size() == width - 1
        && head.size() > 1
        && IntStream.range(0, head.size())
            .allMatch(i -> head.get(i).text(0).equals("" + (i + 1)))) {
      remedy = "If the first column numbers the rows, give it a name too.";
    } else if (source.delimiter() == ','
        && request.options().decimal != '.'
        && valued.length() > header.width()
        && head.stream().allMatch(row -> row.text().matches("[-+\\d,]*"))) {
      remedy =
          "If some commas are decimal marks, save the file with semicolons between cells. If not,"
              + " use --decimal point.";
    }
    if (remedy != null) {
      throw source.refusal(
          header.line(),
          "there are %s names over rows of %s cells. %s",
          header.width(),
          width,
          remedy);
    }
  }

  /** Rows such as "t,0,0.1,0.2" and "u,1,2,3". */
  private void refuseLabelledRows(List<Row> filled) {
    if (valued.get(0) || valued.cardinality() < Math.max(2, head.size())) {
      return;
    }
    for (Row row : filled) {
      if (pattern.isFull(row) && ColumnName.of(row.text(0), "").timeRank() > 0) {
        throw source.refusal(row.line(), "time runs along the row. " + TRANSPOSE);
      }
    }
  }

  private int commonest(ToIntFunction<Row> measure) {
    Map<Integer, Integer> counts = new LinkedHashMap<>();
    head.forEach(row -> counts.merge(measure.applyAsInt(row), 1, Integer::sum));
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private InputException noData(List<Row> filled) {
    Row last = filled.isEmpty() ? null : filled.get(filled.size() - 1);
    if (last == null) {
      return new InputException(source.name + " is empty. It needs a row for each sample.");
    }
    if (filled.stream().anyMatch(row -> row.text().matches("(?s).*[\\x00-\\x08].*"))) {
      return new InputException(
          source.name
              + " is not text, a workbook, or a MATLAB or NumPy file. Export it as CSV, or if it"
              + " is text, name its encoding with --encoding.");
    }
    return InputFiles.refusal(
        "%s has no rows of numbers up to %s %s, which is %s. Give it a row for each sample%s.",
        source.name,
        source.rowWord(),
        last.line(),
        InputFiles.quote(last.text().isEmpty() ? last.text(0) : last.text()),
        source.delimiter() == 0 || filled.size() < 2
            ? ""
            : ", or say what parts its cells with --delimiter");
  }
}
