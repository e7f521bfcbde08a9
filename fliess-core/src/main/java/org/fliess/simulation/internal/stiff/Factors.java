package org.fliess.simulation.internal.stiff;

import java.util.Arrays;
import org.fliess.internal.numeric.ShiftedSystem;
import org.fliess.internal.numeric.SparseShiftedSystem;

/** The factors of s I − J for each mode of the method. That of mode 0 is real, and comes first. */
interface Factors {
  void factor(int mode, double[][] columns, double real, double imaginary);

  void solve(int mode, double[] real, double[] imaginary, int offset);

  final class Dense implements Factors {
    private final ShiftedSystem[] systems = new ShiftedSystem[Tableau.INSTANCE.modes.size()];

    Dense(int n) {
      Arrays.setAll(systems, m -> new ShiftedSystem(n));
    }

    @Override
    public void factor(int mode, double[][] columns, double real, double imaginary) {
      systems[mode].factor(columns, real, imaginary);
    }

    @Override
    public void solve(int mode, double[] real, double[] imaginary, int offset) {
      systems[mode].solve(real, imaginary, offset);
    }
  }

  final class Sparse implements Factors {
    private final SparseShiftedSystem system;
    private final SparseShiftedSystem.ComplexShift[] others =
        new SparseShiftedSystem.ComplexShift[Tableau.INSTANCE.modes.size() - 1];

    Sparse(int[][] rows, int[] order) {
      system = new SparseShiftedSystem(rows, order);
      Arrays.setAll(others, m -> system.new ComplexShift());
    }

    @Override
    public void factor(int mode, double[][] columns, double real, double imaginary) {
      if (mode == 0) {
        system.factor(columns, real);
      } else {
        others[mode - 1].factor(real, imaginary);
      }
    }

    @Override
    public void solve(int mode, double[] real, double[] imaginary, int offset) {
      if (mode == 0) {
        system.solve(real, offset);
      } else {
        others[mode - 1].solve(real, imaginary, offset);
      }
    }
  }
}
