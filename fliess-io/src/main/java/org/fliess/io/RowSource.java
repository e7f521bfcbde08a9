package org.fliess.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a file in any format, with nothing yet known of headers or of what cells mean. */
interface RowSource extends Closeable {
  /** The next row, which may be empty; null at the end. */
  @Nullable Row next() throws IOException;

  /** The table, for a message: {@code run.csv}, or {@code run.xlsx, sheet 'A'}. */
  String name();

  /** A row's place, for a message. */
  default String place(long line) {
    return name() + ", " + rowWord() + " " + line;
  }

  default String rowWord() {
    return "row";
  }

  /** What parts the cells of text; 0 where the format keeps cells in their places. */
  default char delimiter() {
    return 0;
  }

  /** The names of the columns, where the format holds them apart from the rows. */
  default @Nullable List<String> columnNames() {
    return null;
  }

  /** Whether the order of the columns is the author's. That of MATLAB variables is not. */
  default boolean isOrdered() {
    return true;
  }

  /** Whether text that is not UTF-8 was read in a code page that may be the wrong one. */
  default boolean assumedCodePage() {
    return false;
  }

  /** Roughly how many rows there are; 0 if that is not known. */
  default long expectedRows() {
    return 0;
  }

  @Override
  default void close() throws IOException {}
}
