package org.fliess.io.internal.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.fliess.InputException;
import org.fliess.io.internal.TemporaryFolder;

/**
 * A table as a NumPy matrix or as MATLAB vectors. Both formats give the length first and then whole
 * columns, so the rows wait in a temporary file, in blocks that each hold a piece of every column.
 * The MATLAB library would need the whole table in memory.
 */
public abstract class ArraySink implements TableSink {
  private static final int BLOCK_VALUES = 1 << 20;
  private static final String KEYWORDS =
      "break case catch classdef continue else elseif end for function global if otherwise parfor"
          + " persistent return spmd switch try while";

  private final OutputStream out;
  private final FileChannel spool;
  private final int columns;
  private final int blockRows;
  private final byte[] blockBytes;
  private final ByteBuffer block;
  private long rows;

  private ArraySink(OutputStream out, int columns) {
    this.out = out;
    this.columns = columns;
    this.blockRows = Math.max(1, Math.min(8192, BLOCK_VALUES / columns));
    this.blockBytes = new byte[blockRows * columns * Double.BYTES];
    this.block = littleEndian(blockBytes);
    this.spool = temporaryFile();
  }

  /** On Unix it loses its name as it is opened, so that nothing stays however the program ends. */
  private static FileChannel temporaryFile() {
    Path folder = TemporaryFolder.path();
    try {
      return FileChannel.open(
          Files.createTempFile(folder, "fliess-", ".part"),
          StandardOpenOption.READ,
          StandardOpenOption.WRITE,
          StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw new InputException(
          "this format needs a temporary file, and none can be made in "
              + folder
              + ". Point TMPDIR at a folder that can be written.",
          e);
    }
  }

  /** One matrix of doubles with a row for each sample. The format has no place for names. */
  public static TableSink npy(OutputStream out, int columns) {
    return new ArraySink(out, columns) {
      @Override
      byte[] before(int column, long rows) {
        return column > 0 ? new byte[0] : npyHeader(rows, columns);
      }
    };
  }

  /** A version 5 file with a column vector for each name. */
  public static TableSink mat(OutputStream out, List<String> names) throws IOException {
    List<String> variables = variables(names);
    out.write(matStart());
    return new ArraySink(out, names.size()) {
      @Override
      byte[] before(int column, long rows) {
        return matHeader(variables.get(column), rows, 1);
      }
    };
  }

  static byte[] npyHeader(long rows, int columns) {
    String header =
        "{'descr': '<f8', 'fortran_order': True, 'shape': (%s, %s), }".formatted(rows, columns);
    // Padded so that the numbers start at byte 128.
    return ("\223NUMPY\1\0\166\0" + "%-117s\n".formatted(header)).getBytes(ISO_8859_1);
  }

  static byte[] matStart() {
    return ("%-116s".formatted("MATLAB 5.0 MAT-file, written by fliess") + "\0".repeat(9) + "\1IM")
        .getBytes(ISO_8859_1);
  }

  static byte[] matHeader(String variable, long rows, int columns) {
    byte[] name = variable.getBytes(ISO_8859_1);
    byte[] bytes = new byte[56 + (name.length + 7) / 8 * 8];
    ByteBuffer header = littleEndian(bytes);
    long size = header.capacity() - 8 + rows * columns * Double.BYTES;
    if (size > Integer.MAX_VALUE) {
      throw new InputException(
          "%s rows are past the limit of 2 GB for a MATLAB variable. Write .npy or .csv."
              .formatted(rows));
    }
    // Each element is its type and its size in bytes, and then its data padded to 8 bytes.
    header.putInt(14).putInt((int) size); // a matrix
    header.putInt(6).putInt(8).putInt(6).putInt(0); // of class double
    header.putInt(5).putInt(8).putInt((int) rows).putInt(columns); // with these dimensions
    header.putInt(1).putInt(name.length).put(name); // and this name
    header.position(header.capacity() - 8).putInt(9).putInt((int) rows * columns * Double.BYTES);
    return bytes;
  }

  /** Distinct names that MATLAB accepts: x0 x1 becomes x0_x1, and 1 or θ becomes column3. */
  private static List<String> variables(List<String> names) {
    List<String> variables = new ArrayList<>();
    Set<String> used = new HashSet<>(List.of(KEYWORDS.split(" ", -1)));
    for (String name : names) {
      String plain =
          Normalizer.normalize(name, Normalizer.Form.NFKD)
              .replaceAll("\\p{M}", "")
              .replaceAll("\\W+", "_");
      String variable =
          plain.matches("[A-Za-z]\\w{0,59}") ? plain : "column" + (variables.size() + 1);
      while (!used.add(variable)) {
        variable = variable.length() < 63 ? variable + "_" : "column" + (variables.size() + 1);
      }
      variables.add(variable);
    }
    return variables;
  }

  /** The bytes that come before a column's numbers. */
  abstract byte[] before(int column, long rows);

  @Override
  public void write(double[][] values) throws IOException {
    for (int i = 0; i < values[0].length; i++) {
      int row = (int) (rows++ % blockRows);
      for (int c = 0; c < columns; c++) {
        block.putDouble((c * blockRows + row) * Double.BYTES, values[c][i]);
      }
      if (row == blockRows - 1) {
        while (block.hasRemaining()) {
          spool.write(block);
        }
        block.clear();
      }
    }
  }

  @Override
  public void finish() throws IOException {
    ByteBuffer piece = ByteBuffer.allocate(blockRows * Double.BYTES);
    for (int c = 0; c < columns; c++) {
      out.write(before(c, rows));
      for (long b = 0; b < rows / blockRows; b++) {
        long start = (b * columns + c) * piece.capacity();
        for (piece.clear(); piece.hasRemaining(); ) {
          if (spool.read(piece, start + piece.position()) < 0) {
            throw new EOFException();
          }
        }
        out.write(piece.array());
      }
      out.write(blockBytes, c * piece.capacity(), (int) (rows % blockRows) * Double.BYTES);
    }
  }

  @Override
  public void release() {
    try {
      spool.close();
    } catch (IOException e) {
      // Nothing more is wanted from it, and the system deletes it when the program ends.
    }
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
