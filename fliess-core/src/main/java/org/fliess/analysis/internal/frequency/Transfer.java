package org.fliess.analysis.internal.frequency;

import org.hipparchus.complex.Complex;

/** A transfer function with one input and one output, from its state equations. For one thread. */
public interface Transfer {
  /**
   * The function at one frequency.
   *
   * @param error a bound on what rounding may have done to the value
   * @param logDeterminant of the equations, which shows every pole; NaN if rounding decides it
   */
  record Sample(Complex value, double error, Complex logDeterminant) {
    private static final double RESOLVED = 1e-4;

    /** Whether the value has its first digits, and is far from overflow and underflow. */
    boolean isResolved() {
      return error < RESOLVED * value.norm() && value.norm() > 1e-280 && value.norm() < 1e280;
    }
  }

  /** At s = w (tilt + j). */
  Sample at(double w, double tilt);

  /** The equations of the open loop. */
  Pencil open();

  /** The equations when the input is minus the output. */
  Pencil closed();

  /** The value as w grows without bound; NaN if it has none. */
  double atInfinity();
}
