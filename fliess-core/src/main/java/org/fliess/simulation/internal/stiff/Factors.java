package org.fliess.simulation.internal.stiff;

import java.util.Arrays;
import org.fliess.internal.numeric.ShiftedSystem;
import org.fliess.internal.numeric.SparseShiftedSystem;

/** The factors of s I − J for each mode of the method. That of mode 0 is real, and comes first. */
interface Factors {
  /** For a real shift alone. */
  void factor(double[][] columns, double shift);

  void factor(double[][] columns, double[] real, double[] imaginary);

  /** With the real factors, in place from an offset on. */
  void solve(double[] x, int offset);

  /** The same with those of each mode. */
  void solve(double[][] real, double[][] imaginary, int offset);

  final class Dense implements Factors {
    private final ShiftedSystem[] systems = new ShiftedSystem[Tableau.INSTANCE.modes.size()];
    private final double[] zeros;

    /** The longest right-hand side has so many entries in all. */
    Dense(int n, int longest) {
      Arrays.setAll(systems, m -> new ShiftedSystem(n));
      zeros = new double[longest];
    }

    @Override
    public void factor(double[][] columns, double shift) {
      systems[0].factor(columns, shift, 0);
    }

    @Override
    public void factor(double[][] columns, double[] real, double[] imaginary) {
      for (int m = 0; m < systems.length; m++) {
        systems[m].factor(columns, real[m], imaginary[m]);
      }
    }

    @Override
    public void solve(double[] x, int offset) {
      if (offset == 0) {
        Arrays.fill(zeros, 0);
      }
      systems[0].solve(x, zeros, offset);
    }

    @Override
    public void solve(double[][] real, double[][] imaginary, int offset) {
      solve(real[0], offset);
      for (int m = 1; m < systems.length; m++) {
        systems[m].solve(real[m], imaginary[m], offset);
      }
    }
  }

  final class Sparse extends SparseShiftedSystem implements Factors {
    Sparse(int[][] rows, int[] order) {
      super(rows, order);
    }
  }
}
