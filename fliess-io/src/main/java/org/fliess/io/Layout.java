package org.fliess.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.fliess.InputException;

/**
 * Where a table's data starts, and what its columns are called, from its first rows.
 *
 * <p>The commonest pattern of cells that hold values marks a row of data. The data starts at the
 * first such row, or earlier at rows that look like damaged data: those must be refused later, not
 * skipped as a title.
 */
final class Layout {
  /** How much of a file is looked at before any of it is read for good. */
  static final int HEAD_ROWS = 1000;

  static final int HEAD_CHARACTERS = 1 << 18;

  /** However wide they are, so that names and units are not all there is to see. */
  private static final int HEAD_LEAST = 6;

  static final String TRANSPOSE =
      "If each row is a signal, the data is transposed: save it with one row for each sample and"
          + " one column for each signal.";

  /** Rows that suffice to tell what a column holds. */
  private static final int TYPICAL_ROWS = 30;

  private final RowSource source;
  private final Request request;
  private final List<Row> rows = new ArrayList<>();
  private final BitSet valued = new BitSet();
  private final List<Row> head;
  private final Header header;
  private final int start;
  private final int size;
  private final int width;

  Layout(RowSource source, Request request, Consumer<String> notes) throws IOException {
    this.source = source;
    this.request = request;
    readHead();
    List<String> names = source.columnNames();
    List<Row> filled = rows.stream().filter(row -> row.width() > 0 && !row.isComment()).toList();
    if (names == null) {
      findValued(filled);
    } else {
      valued.set(0, names.size());
    }
    if (valued.isEmpty() || filled.isEmpty()) {
      throw noData(filled);
    }
    int first = names == null ? firstData(filled) : 0;
    if (names == null && isLabelled(filled, first, notes)) {
      first++;
    }
    head = filled.subList(first, filled.size());
    int top = rows.indexOf(head.get(0));
    while (top > 0 && rows.get(top - 1).isComment() && isLabelWithHash(rows.get(top - 1))) {
      top--;
    }
    start = top;
    size = commonest(Row::size);
    width = commonest(Row::width);
    nameRowNames();
    header =
        names != null
            ? Header.of(names)
            : Header.find(rows.subList(0, start), valued, size, source, request, notes);
    if (names == null) {
      refuseLabelledRows(filled);
      refuseShiftedNames();
      preamble().check(request, notes);
    }
  }

  /** The first rows of data. */
  List<Row> head() {
    return head;
  }

  /** The rows that were taken from the source, from the first of data on. */
  List<Row> pending() {
    return rows.subList(start, rows.size());
  }

  RowSource source() {
    return source;
  }

  Preamble preamble() {
    return new Preamble(rows.subList(0, start), source);
  }

  Header header() {
    return header;
  }

  int columns() {
    return Math.max(header.width(), width);
  }

  /** The usual number of cells in a row of data, with and without empty ones at its end. */
  int usualSize() {
    return size;
  }

  int usualWidth() {
    return width;
  }

  /** The columns in which a row of data has values. */
  IntStream valuedColumns() {
    return valued.stream();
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

  boolean isFull(Row row) {
    return valued.stream().allMatch(column -> Cells.isValue(row.cell(column)));
  }

  /** In a first column of remarks, "#3 pump" does not make its row a comment. */
  boolean isLabelWithHash(Row row) {
    return !valued.get(0)
        && (source.delimiter() == Delimiter.SPACES
            ? row.text(0).length() > 1 && isFull(row)
            : row.size() >= valued.length() && hasValue(row));
  }

  private void readHead() throws IOException {
    long weight = 0;
    while (rows.size() < HEAD_ROWS && (weight < HEAD_CHARACTERS || rows.size() < HEAD_LEAST)) {
      Row row = source.next();
      if (row == null) {
        return;
      }
      rows.add(row);
      weight += Math.max(row.text().length(), 4L * row.size());
    }
  }

  /** A block of settings has its values after a label, so a value in front counts for more. */
  private void findValued(List<Row> filled) {
    Map<BitSet, Integer> scores = new LinkedHashMap<>();
    int best = 0;
    // The end of the head is the likeliest to be data, and a few dozen rows of it are enough.
    for (Row row : filled.subList(Math.max(0, filled.size() - 100), filled.size())) {
      BitSet pattern = new BitSet();
      for (int column = 0; column < row.size(); column++) {
        pattern.set(column, Cells.isValue(row.cell(column)));
      }
      int score =
          scores.merge(pattern, pattern.cardinality() * (pattern.get(0) ? 8 : 1), Integer::sum);
      if (score >= best) {
        best = score;
        valued.clear();
        valued.or(pattern);
      }
    }
  }

  private int firstData(List<Row> filled) {
    int first = 0;
    while (!isFull(filled.get(first))) {
      first++;
    }
    // A date or a few settings above the heading of time are not yet the data.
    if (filled.stream().limit(first).noneMatch(row -> namesTime(row) && !hasValue(row))) {
      for (int i = first, full = 0; i < Math.min(filled.size() - 1, 100) && full <= 2; i++) {
        full += isFull(filled.get(i)) ? 1 : 0;
        if (full <= 2 && namesTime(filled.get(i)) && !hasValue(filled.get(i))) {
          return filled.stream().skip(i).anyMatch(this::isFull)
              ? i + firstData(filled.subList(i, filled.size()))
              : first;
        }
      }
    }
    int top = first;
    while (top > 0 && hasValue(filled.get(top - 1)) && !namesTime(filled.get(top - 1))) {
      top--;
    }
    Row data = filled.get(first);
    if (top > 0 && headsData(filled.get(top - 1), filled.get(top), data)) {
      return top;
    }
    while (first > top && !isSetting(filled.get(first - 1), data)) {
      first--;
    }
    return first;
  }

  /** Whether a row is so surely the names that the next one must be data, however it looks. */
  private boolean headsData(Row names, Row next, Row data) {
    return namesTime(names)
        || valued.stream().anyMatch(c -> request.wants(ColumnName.of(names.text(c), "")))
        || (names.width() == data.width()
            && next.width() == data.width()
            && next.cells().stream().filter(Cells::isNumber).count() > 1);
  }

  /** "Sample rate,1000", or a date alone. A label that ends in a number may be a damaged value. */
  private boolean isSetting(Row row, Row data) {
    int column = valued.nextSetBit(0);
    Object label = row.cell(column);
    return Cells.isWords(label)
        ? row.width() != valued.length() || !label.toString().matches(".*[ -][\\d.,]+")
        : Cells.isValue(label) && Cells.isNumber(label) != Cells.isNumber(data.cell(column));
  }

  private boolean hasValue(Row row) {
    return valued.stream()
        .mapToObj(row::cell)
        .anyMatch(cell -> Cells.isValue(cell) || Cells.isMissing(cell));
  }

  private boolean namesTime(Row row) {
    // Between spaces, "Time (s)" is two cells, and pushes the later names along.
    IntStream columns =
        source.delimiter() == Delimiter.SPACES && !hasValue(row)
            ? IntStream.range(0, row.size())
            : valued.stream();
    return columns.anyMatch(
        column ->
            !row.text(column).isEmpty() && ColumnName.of(row.text(column), "").timeRank() > 0);
  }

  /** Whether the first row of "data" is the labels 0, 1, 2 that pandas gives unnamed columns. */
  private boolean isLabelled(List<Row> filled, int first, Consumer<String> notes) {
    Row row = filled.get(first);
    int skip = row.cell(0).equals("") ? 1 : 0;
    if (first != 0
        || filled.size() < 2
        || !IntStream.range(skip, row.size())
            .allMatch(column -> row.text(column).equals(Integer.toString(column - skip)))) {
      return false;
    }
    Row next = filled.get(1);
    if (skip == 1 && valued.get(0)) {
      return true;
    }
    // pandas writes a whole number among floats as 0.0, never as 0.
    if (row.size() > 1
        && next.text(0).equals("0.0")
        && next.cells().stream().allMatch(cell -> cell.toString().contains("."))) {
      notes.accept(source.rowWord() + " " + row.line() + " was taken as labels, not as data.");
      return true;
    }
    if (request.options().firstRow == 1 && (row.size() > 1 || next.text(0).contains("."))) {
      notes.accept(
          "%s %s was read as data. If it only numbers the columns, use --rows 2: to skip it."
              .formatted(source.rowWord(), row.line()));
    }
    return false;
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
      throw new InputException(
          "%s: there are %s names over rows of %s cells. %s"
              .formatted(source.place(header.line()), header.width(), width, remedy));
    }
  }

  /** Rows such as "t,0,0.1,0.2" and "u,1,2,3". */
  private void refuseLabelledRows(List<Row> filled) {
    if (valued.get(0) || valued.cardinality() < Math.max(2, head.size())) {
      return;
    }
    for (Row row : filled) {
      if (isFull(row) && ColumnName.of(row.text(0), "").timeRank() > 0) {
        throw new InputException(
            source.place(row.line()) + ": time runs along the row. " + TRANSPOSE);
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
      return new InputException(source.name() + " is empty. It needs a row for each sample.");
    }
    if (filled.stream().anyMatch(row -> row.text().matches("(?s).*[\\x00-\\x08].*"))) {
      return new InputException(
          source.name()
              + " is not text, a workbook, or a MATLAB or NumPy file. Export it as CSV, or if it"
              + " is text, name its encoding with --encoding.");
    }
    return new InputException(
        "%s has no rows of numbers up to %s %s, which is %s. Give it a row for each sample%s."
            .formatted(
                source.name(),
                source.rowWord(),
                last.line(),
                InputFiles.quote(last.text().isEmpty() ? last.text(0) : last.text()),
                source.delimiter() == 0 ? "" : ", or say what parts its cells with --delimiter"));
  }
}
