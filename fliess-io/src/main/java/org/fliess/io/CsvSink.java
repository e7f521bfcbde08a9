package org.fliess.io;

import java.io.OutputStream;
import java.util.List;
import org.fliess.io.internal.CsvWriter;

/** A table as delimited text under a row of names. */
final class CsvSink implements TableSink {
  private final CsvWriter csv;

  CsvSink(OutputStream out, char delimiter, List<String> names) {
    csv = new CsvWriter(out, delimiter).row(names);
  }

  @Override
  public void write(double[][] columns) {
    for (int row = 0; row < columns[0].length; row++) {
      for (double[] column : columns) {
        csv.number(column[row]);
      }
      csv.endRow();
    }
    csv.flush();
  }

  @Override
  public void finish() {
    csv.flush();
  }
}
