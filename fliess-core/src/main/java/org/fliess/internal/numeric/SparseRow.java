package org.fliess.internal.numeric;

import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The entries of a row that are not zero. A column may occur twice, and is then the sum. */
@SuppressWarnings("ArrayRecordComponent") // never changed or compared
public record SparseRow(int[] columns, double[] values) {
  public static SparseRow of(double[] dense) {
    int[] columns = IntStream.range(0, dense.length).filter(j -> dense[j] != 0).toArray();
    return new SparseRow(columns, Arrays.stream(columns).mapToDouble(j -> dense[j]).toArray());
  }

  public static SparseRow of(SortedMap<Integer, Double> entries) {
    int[] columns = new int[entries.size()];
    double[] values = new double[entries.size()];
    int k = 0;
    for (Map.Entry<Integer, Double> entry : entries.entrySet()) {
      columns[k] = entry.getKey();
      values[k++] = entry.getValue();
    }
    return new SparseRow(columns, values);
  }

  public int size() {
    return columns.length;
  }

  /** With each entry in another column, or left out if that is negative. */
  public SparseRow moved(IntUnaryOperator column) {
    int[] kept =
        IntStream.range(0, size()).filter(k -> column.applyAsInt(columns[k]) >= 0).toArray();
    return new SparseRow(
        Arrays.stream(kept).map(k -> column.applyAsInt(columns[k])).toArray(),
        Arrays.stream(kept).mapToDouble(k -> values[k]).toArray());
  }

  public double[] dense(int length) {
    double[] row = new double[length];
    for (int k = 0; k < size(); k++) {
      row[columns[k]] += values[k];
    }
    return row;
  }

  public double dot(double[] vector) {
    double sum = 0;
    for (int k = 0; k < size(); k++) {
      sum += values[k] * vector[columns[k]];
    }
    return sum;
  }

  public boolean isFinite() {
    return Arrays.stream(values).allMatch(Double::isFinite);
  }
}
