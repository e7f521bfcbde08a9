package org.fliess.simulation.internal.step;

import java.util.Arrays;
import java.util.BitSet;

/** The rounding errors of the rows that formulas give. A row that is just a state is left at 0. */
public final class RowRounding {
  /** Only an error of more than this share of its value is worth a closer look. */
  private static final double NOTABLE = 1e-3;

  /** By column and row. */
  public final double[][] errors;

  /** By column, the rows that are lost in the sense of {@link Cancelling}. */
  private final BitSet[] lost;

  private final Cancelling cancelling = new Cancelling();

  RowRounding(int columns, int rows) {
    errors = new double[columns][rows];
    lost = new BitSet[columns];
    Arrays.setAll(lost, c -> new BitSet());
  }

  public boolean isLost(int column, int row) {
    return lost[column].get(row);
  }

  void note(ProgramArray outputs, int row) {
    double[] bySlot = cancelling.errors(outputs);
    boolean notable = false;
    for (int c = 0; c < errors.length; c++) {
      double error = bySlot[outputs.program.results[c]];
      errors[c][row] = Double.isFinite(error) ? error : 0;
      notable |= errors[c][row] > NOTABLE * Math.abs(outputs.result(c));
    }
    if (notable) {
      double[] losses = cancelling.losses(outputs);
      for (int c = 0; c < errors.length; c++) {
        lost[c].set(row, losses[c] > 0);
      }
    }
  }
}
