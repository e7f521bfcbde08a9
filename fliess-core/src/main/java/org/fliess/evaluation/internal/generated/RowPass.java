package org.fliess.evaluation.internal.generated;

/** One pass over the rows of a block, which start at {@code base}. */
interface RowPass {
  void run(double[] rows, int base);

  static void runAll(RowPass[] stages, double[] rows, int base) {
    for (RowPass stage : stages) {
      stage.run(rows, base);
    }
  }
}
