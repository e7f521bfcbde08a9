package org.fliess.io.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.io.internal.cell.Cells;
import org.fliess.io.internal.cell.ColumnName;
import org.fliess.io.internal.cell.Row;

/**
 * Settings that share their rows with the data, in columns of their own, as Tektronix oscilloscopes
 * write them: a name, a value and perhaps a unit.
 *
 * @param columns those that hold no data
 * @param settings a row for each
 */
record SideSettings(BitSet columns, List<Row> settings) {
  private static final int SEARCHED_ROWS = 30;

  static SideSettings find(List<Row> rows, ColumnRequest request) {
    BitSet columns = new BitSet();
    List<Row> settings = new ArrayList<>();
    List<Row> top = rows.subList(0, Math.min(rows.size(), SEARCHED_ROWS));
    int widest = top.stream().mapToInt(Row::width).max().orElse(0);
    for (int c = 0; widest > 2 && c < widest; c++) {
      int column = c;
      if (top.stream().anyMatch(row -> isBesideData(row, column, rows))
          || (c == 0 && startsWithSettings(top, rows, request))) {
        boolean unit = rows.stream().noneMatch(row -> Cells.isValue(row.cell(column + 2)));
        columns.set(c, c + (unit ? 3 : 2));
        for (Row row : top) {
          settings.add(
              new Row(
                  row.line(),
                  List.of(row.text(c), row.text(c + 1), unit ? row.text(c + 2) : ""),
                  ""));
        }
      }
    }
    return new SideSettings(columns, settings);
  }

  /**
   * A known name and its value, in a row of data, in two columns that the data below leaves out.
   */
  private static boolean isBesideData(Row row, int column, List<Row> rows) {
    if (!(row.cell(column) instanceof String name)
        || name.isEmpty()
        || name.charAt(0) < 'A'
        || !Cells.isValue(row.cell(column + 1))
        || !(name.equalsIgnoreCase("Record Length") || StatedStep.isName(name))) {
      return false;
    }
    Row last = lastData(rows, row);
    int[] data = valued(last, column + 1);
    return data.length > 0
        && Arrays.stream(data).allMatch(c -> c != column && Cells.isValue(row.cell(c)))
        && (column > 0 || data[0] > 2)
        && (last.cell(column + 1).equals("")
            || (rows.size() <= SEARCHED_ROWS && Cells.isWords(last.cell(column))));
  }

  /**
   * Names and values in the first two columns, from the first row on and beside its headings, which
   * end before the data does or have an empty column after them.
   */
  private static boolean startsWithSettings(List<Row> top, List<Row> rows, ColumnRequest request) {
    // Titles and empty rows have no part in it.
    List<Row> wide = top.stream().filter(row -> row.width() > 2 && !row.isComment()).toList();
    List<Row> block = wide.stream().takeWhile(row -> Cells.isWords(row.cell(0))).toList();
    if (block.size() < 2
        || block.stream().noneMatch(row -> Cells.isValue(row.cell(1)))
        || block.stream()
            .flatMap(row -> Stream.of(row.text(0), row.text(1)))
            .anyMatch(text -> !Cells.isNumber(text) && request.wants(ColumnName.of(text, "")))) {
      return false;
    }
    Row last = lastData(rows, block.get(0));
    int[] data = valued(last, 1);
    boolean endsFirst = last.text(0).isEmpty() && last.text(1).isEmpty();
    return data.length > 0
        && data[0] > 1
        && Arrays.stream(data).noneMatch(c -> block.get(block.size() - 1).text(c).isEmpty())
        && (endsFirst
            || (block.contains(last) && block.stream().allMatch(row -> row.text(2).isEmpty())));
  }

  private static Row lastData(List<Row> rows, Row otherwise) {
    return rows.stream()
        .filter(row -> !row.isComment() && !DataRows.isTotal(row))
        .filter(row -> row.cells().stream().anyMatch(Cells::isValue))
        .reduce(otherwise, (a, b) -> b);
  }

  private static int[] valued(Row row, int except) {
    return IntStream.range(0, row.width())
        .filter(c -> c != except && Cells.isValue(row.cell(c)))
        .toArray();
  }

  /** The row without the settings. The other cells keep their columns. */
  Row strip(Row row) {
    if (columns.isEmpty() || row.isComment() || DataRows.isTotal(row)) {
      return row;
    }
    List<Object> cells = new ArrayList<>(row.cells());
    columns.stream().filter(c -> c < cells.size()).forEach(c -> cells.set(c, ""));
    return new Row(row.line(), cells, row.text());
  }

  /** Each block of settings names its channel, and is followed by the time and that channel. */
  Header names(int width) {
    List<String> names = new ArrayList<>(Collections.nCopies(width, ""));
    int column = 0;
    for (Row setting : settings) {
      if (setting.text(0).equalsIgnoreCase("Source")) {
        column =
            columns.nextClearBit(
                columns.nextSetBit(column) < 0 ? width : columns.nextSetBit(column));
        if (column + 1 < width
            && !columns.get(column + 1)
            && (column + 2 == width || columns.get(column + 2) || columns.get(column + 3))) {
          names.set(column, "Time");
          names.set(column + 1, setting.text(1));
        }
      }
    }
    return Header.of(names);
  }
}
