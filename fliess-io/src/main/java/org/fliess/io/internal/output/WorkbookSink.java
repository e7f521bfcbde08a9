package org.fliess.io.internal.output;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.fliess.InputException;

/** A table as the one sheet of an .xlsx workbook. Names are cells of text, never formulas. */
public final class WorkbookSink implements TableSink {
  /** With the row of names. */
  public static final int MOST_ROWS = 1 << 20;

  private static final int MOST_COLUMNS = 1 << 14;

  /** The library keeps an object for each cell until it is flushed. */
  private static final int HELD_CELLS = 1 << 15;

  private final Workbook book;
  private final Worksheet sheet;
  private int rows = 1;

  public WorkbookSink(OutputStream out, List<String> names) {
    check(names.size(), MOST_COLUMNS, "columns");
    book = new Workbook(out, "fliess", null);
    sheet = book.newWorksheet("fliess");
    sheet.freezePane(0, 1);
    for (int c = 0; c < names.size(); c++) {
      // A reader takes _x000D_ for a character's code, unless its underscore is written so too.
      sheet.value(0, c, names.get(c).replaceAll("_(?=x\\p{XDigit}{4}_)", "_x005F_"));
      sheet.width(c, Math.min(60, Math.max(14, names.get(c).length() + 2)));
    }
  }

  /** Refuses so many rows of numbers, so that a command need not compute them first. */
  public static void checkRows(long count) {
    check(1 + count, MOST_ROWS, "rows");
  }

  @Override
  public void write(double[][] columns) throws IOException {
    checkRows(rows - 1L + columns[0].length);
    for (int i = 0; i < columns[0].length; i++) {
      for (int c = 0; c < columns.length; c++) {
        if (Double.isFinite(columns[c][i])) {
          sheet.value(rows, c, columns[c][i]);
        } else {
          sheet.value(rows, c, Double.toString(columns[c][i]));
        }
      }
      if (++rows % (HELD_CELLS / columns.length) == 0) {
        sheet.flush();
      }
    }
  }

  @Override
  public void finish() throws IOException {
    book.finish();
  }

  private static void check(long count, int most, String things) {
    if (count > most) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "the table has at least %,d %s; the limit of a spreadsheet is %,d. Write it as .csv,"
                  + " .mat or .npy.",
              count,
              things,
              most));
    }
  }
}
