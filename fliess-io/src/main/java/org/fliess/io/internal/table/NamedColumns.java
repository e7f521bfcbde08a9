package org.fliess.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.io.internal.InputFiles;
import org.fliess.io.internal.cell.CellException;
import org.fliess.io.internal.cell.ColumnName;
import org.fliess.io.internal.cell.Row;

/** Reads every column of a table as numbers. Unlike a recording, it has no row to pass over. */
public final class NamedColumns {
  private NamedColumns() {}

  public static Map<String, double[]> read(RowSource source, ColumnRequest request)
      throws IOException {
    TableHead table = new TableHead(source, request);
    // A first column without a heading numbers the rows, as pandas and R write it.
    int first = table.columns() > 1 && table.name(0).text().isEmpty() ? 1 : 0;
    int[] used = table.columnsWhere(column -> column >= first);
    List<String> names = names(table, used);
    List<NumberColumn> numbers =
        Arrays.stream(used).mapToObj(c -> new NumberColumn(table.head, c, '\0')).toList();
    var unused = NumberColumn.shareMark(numbers);
    DataRows rows = new DataRows(table, used, false);
    List<double[]> cells = new ArrayList<>();
    for (Row row = rows.next(); row != null; row = rows.next()) {
      rows.checkShape(row);
      Limit.VALUES.check((cells.size() + 1.0) * (used.length + 4), source.name, "Use fewer rows.");
      double[] values = new double[used.length];
      for (int i = 0; i < used.length; i++) {
        try {
          values[i] = numbers.get(i).read(row.cell(used[i]));
        } catch (CellException e) {
          // The remedy that follows the cause names options for recordings.
          String cause = String.valueOf(e.getMessage()).replaceFirst("\\. [A-Z][^\"']*$", "");
          throw new InputException(
              "%s, %s: %s. Put a plain number there, with a decimal point if it needs one."
                  .formatted(source.place(row.line()), table.describe(used[i]), cause),
              e);
        }
      }
      cells.add(values);
    }
    Map<String, double[]> columns = new LinkedHashMap<>();
    for (String name : names) {
      int place = columns.size();
      columns.put(name, cells.stream().mapToDouble(values -> values[place]).toArray());
    }
    return columns;
  }

  private static List<String> names(TableHead table, int[] used) {
    List<String> names = new ArrayList<>();
    for (int column : used) {
      ColumnName heading = table.name(column);
      // The brackets of T[3] hold an index, and no unit.
      String name = heading.text().matches(".*\\S\\[[\\d, ]+]") ? heading.text() : heading.bare();
      if (name.isEmpty() || names.contains(name)) {
        throw InputFiles.refusal(
            "%s: %s has no name of its own. Give each column one, in a first row.",
            table.source.name, table.describe(column));
      }
      names.add(name);
    }
    return names;
  }
}
