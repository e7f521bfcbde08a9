package org.fliess.simulation.internal.loop;

import java.util.Arrays;
import org.fliess.Limit;

/** A queue of records of so many numbers, in one array that grows as it must. */
final class Records {
  private final int width;
  private double[] numbers;

  /** Records are counted from the first that was ever added. */
  private long first;

  private long end;
  private int mask = 15;

  Records(int width) {
    this.width = width;
    numbers = new double[width * (mask + 1)];
  }

  long first() {
    return first;
  }

  /** One past the last record. */
  long end() {
    return end;
  }

  boolean isEmpty() {
    return first == end;
  }

  /** The array, which a new record may replace. */
  double[] numbers() {
    return numbers;
  }

  /** Where a record starts in it. */
  int at(long record) {
    return width * (int) (record & mask);
  }

  double get(long record, int field) {
    return numbers[at(record) + field];
  }

  /** Gives where the new record starts. Its numbers are yet to be written. */
  int add() {
    if (end - first > mask) {
      Limit.VALUES.check(
          2.0 * numbers.length, "the past that the delays need", "Use a shorter delay.");
      // Each record then stands in both halves, and so where the longer mask looks for it.
      numbers = Arrays.copyOf(numbers, 2 * numbers.length);
      System.arraycopy(numbers, 0, numbers, numbers.length / 2, numbers.length / 2);
      mask = 2 * mask + 1;
    }
    return at(end++);
  }

  void removeFirst() {
    first++;
  }
}
