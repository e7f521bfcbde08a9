package org.fliess.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.fliess.io.internal.FileErrors;
import org.fliess.io.internal.InputFiles;
import org.fliess.io.internal.format.Formats;
import org.fliess.io.internal.table.ColumnRequest;
import org.fliess.io.internal.table.NamedColumns;
import org.fliess.io.internal.table.ReadOptions;
import org.fliess.io.internal.table.RowSource;

/** Reads a table of numbers that needs no times, in any format that a {@link DataFile} has. */
public final class TableReader {
  private TableReader() {}

  /**
   * The columns in the file's order, by their headings without units.
   *
   * @throws org.fliess.InputException with the line, if a cell is not a number
   */
  public static Map<String, double[]> read(Path file) {
    ReadOptions options = new ReadOptions();
    options.dt = 1; // No column is sought for the time.
    ColumnRequest request = new ColumnRequest(List.of(), options);
    try (InputStream in = InputFiles.open(file);
        RowSource source = Formats.open(in, file, file.toString(), request)) {
      return NamedColumns.read(source, request);
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }
}
