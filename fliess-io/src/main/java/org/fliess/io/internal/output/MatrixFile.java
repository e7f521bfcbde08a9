package org.fliess.io.internal.output;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Named matrices in one MATLAB or NumPy file. */
public final class MatrixFile {
  /** The count of columns is given, since there may be no rows. */
  @SuppressWarnings("ArrayRecordComponent") // never changed or compared
  public record Matrix(String name, double[][] rows, int columns) {
    public static Matrix column(String name, double[] values) {
      double[][] rows = new double[values.length][];
      Arrays.setAll(rows, i -> new double[] {values[i]});
      return new Matrix(name, rows, 1);
    }
  }

  private MatrixFile() {}

  public static void mat(OutputStream out, List<Matrix> matrices) throws IOException {
    out.write(ArraySink.matStart());
    for (Matrix matrix : matrices) {
      out.write(ArraySink.matHeader(matrix.name, matrix.rows.length, matrix.columns));
      writeByColumn(out, matrix);
    }
  }

  public static void npz(OutputStream out, List<Matrix> matrices) throws IOException {
    ZipOutputStream archive = new ZipOutputStream(out);
    for (Matrix matrix : matrices) {
      archive.putNextEntry(new ZipEntry(matrix.name + ".npy"));
      archive.write(ArraySink.npyHeader(matrix.rows.length, matrix.columns));
      writeByColumn(archive, matrix);
    }
    archive.finish();
  }

  private static void writeByColumn(OutputStream out, Matrix matrix) throws IOException {
    byte[] bytes = new byte[matrix.rows.length * Double.BYTES];
    for (int j = 0; j < matrix.columns; j++) {
      ByteBuffer column = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      for (double[] row : matrix.rows) {
        column.putDouble(row[j]);
      }
      out.write(bytes);
    }
  }
}
