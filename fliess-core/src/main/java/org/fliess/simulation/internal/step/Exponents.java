package org.fliess.simulation.internal.step;

import org.fliess.simulation.internal.piece.Piece;

/**
 * Keeps a step from striding over a pulse or a steep gate. Far from its middle, exp(−x²) or tanh(x)
 * is so flat that no Taylor coefficient shows what is coming. Its argument does.
 */
public final class Exponents {
  /** Beyond this size of argument, an exponential has no effect on anything. */
  private static final double ASLEEP = 150;

  /** Below this size, the ordinary control of errors sees the term. */
  private static final double AWAKE = 8;

  private Exponents() {}

  /** Shortens a step until no argument comes far towards zero. */
  public static void limit(Piece piece, Step step) {
    for (Piece.Row row : piece.exponents) {
      double size = Math.abs(step.rows()[row.slot()]);
      while (size > AWAKE
          && approach(step.rows(), row.slot(), step.degree(row.degree()), step.length())
              > allowed(size, step.degree())) {
        step.shorten(0.75);
      }
    }
  }

  /** A series of degree p still follows exp(x) roughly up to x = p. */
  private static double allowed(double size, int degree) {
    return Math.max(0.8 * degree, size - ASLEEP);
  }

  /** A bound on how far a row moves towards zero. */
  private static double approach(double[] rows, int slot, int degree, double length) {
    double towards = -Math.signum(rows[slot]);
    double sum = 0;
    for (int k = degree; k > 0; k--) {
      sum = (sum + Math.max(0, towards * rows[slot + k])) * length;
    }
    return Double.isFinite(sum) ? sum : 0;
  }
}
