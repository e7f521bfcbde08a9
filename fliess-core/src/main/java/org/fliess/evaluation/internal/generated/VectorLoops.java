package org.fliess.evaluation.internal.generated;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.fliess.internal.VectorWidth.LANES;
import static org.fliess.internal.VectorWidth.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.fliess.evaluation.internal.kernel.VectorKernel;

/** The loops on the Vector API. Loaded by name. */
final class VectorLoops implements Loops {
  @Override
  public void begin(int[] sums, double[] rows, int base, double[] state) {
    for (int i = 0; i < sums.length; i += 2) {
      fromArray(SPECIES, state, sums[i + 1] * LANES).intoArray(rows, base + sums[i]);
    }
  }

  @Override
  public void save(int[] sums, double[] rows, int base, double[] state) {
    for (int i = 0; i < sums.length; i += 2) {
      fromArray(SPECIES, rows, base + sums[i] + 8 * LANES).intoArray(state, sums[i + 1] * LANES);
    }
  }

  /** Three passes, in each of which the processor can overlap the sums. */
  @Override
  public void scan(int[] sums, double[] rows, int base, double[] state) {
    addSteps(sums, rows, base);
    for (int i = 0; i < sums.length; i += 2) {
      VectorKernel.startLanes(rows, base + sums[i], state, sums[i + 1]);
    }
    addStarts(sums, rows, base);
  }

  /** The kernel's tree. Each lane's total goes to the first vector and the last. */
  private static void addSteps(int[] sums, double[] rows, int base) {
    for (int i = 0; i < sums.length; i += 2) {
      int at = base + sums[i];
      DoubleVector e2 =
          fromArray(SPECIES, rows, at + 2 * LANES).add(fromArray(SPECIES, rows, at + LANES));
      DoubleVector e4 =
          fromArray(SPECIES, rows, at + 4 * LANES)
              .add(fromArray(SPECIES, rows, at + 3 * LANES))
              .add(e2);
      DoubleVector e6 =
          fromArray(SPECIES, rows, at + 6 * LANES).add(fromArray(SPECIES, rows, at + 5 * LANES));
      DoubleVector e8 =
          fromArray(SPECIES, rows, at + 8 * LANES)
              .add(fromArray(SPECIES, rows, at + 7 * LANES))
              .add(e6)
              .add(e4);
      e8.intoArray(rows, at);
      e8.intoArray(rows, at + 8 * LANES);
    }
  }

  private static void addStarts(int[] sums, double[] rows, int base) {
    for (int i = 0; i < sums.length; i += 2) {
      int at = base + sums[i];
      DoubleVector e0 = fromArray(SPECIES, rows, at);
      DoubleVector e2 =
          fromArray(SPECIES, rows, at + 2 * LANES).add(fromArray(SPECIES, rows, at + LANES));
      DoubleVector e4 =
          fromArray(SPECIES, rows, at + 4 * LANES)
              .add(fromArray(SPECIES, rows, at + 3 * LANES))
              .add(e2)
              .add(e0);
      DoubleVector e6 =
          fromArray(SPECIES, rows, at + 6 * LANES)
              .add(fromArray(SPECIES, rows, at + 5 * LANES))
              .add(e4);
      e2 = e2.add(e0);
      fromArray(SPECIES, rows, at + 8 * LANES).add(e0).intoArray(rows, at + 8 * LANES);
      fromArray(SPECIES, rows, at + LANES).add(e0).intoArray(rows, at + LANES);
      fromArray(SPECIES, rows, at + 3 * LANES).add(e2).intoArray(rows, at + 3 * LANES);
      fromArray(SPECIES, rows, at + 5 * LANES).add(e4).intoArray(rows, at + 5 * LANES);
      fromArray(SPECIES, rows, at + 7 * LANES).add(e6).intoArray(rows, at + 7 * LANES);
      e2.intoArray(rows, at + 2 * LANES);
      e4.intoArray(rows, at + 4 * LANES);
      e6.intoArray(rows, at + 6 * LANES);
    }
  }
}
