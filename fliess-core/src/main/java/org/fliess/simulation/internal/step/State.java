package org.fliess.simulation.internal.step;

/**
 * Where one run stands: its time, its states, and the sizes against which errors are measured. Only
 * the run's integrator changes it.
 */
public interface State {
  /**
   * A state that starts from zero counts as zero while it is this much smaller than the greatest.
   */
  double NEGLIGIBLE = 1e-50;

  /** Keeps sizes, and the lengths of steps, away from underflow. */
  double SMALLEST = 1e-280;

  double time();

  /** The time so much later. It is what the time becomes after a step of that length. */
  double after(double later);

  /** The time from the run's own to another, to more digits than either has. */
  double remaining(double until);

  double elapsed();

  /** The length that the run is known to have. */
  double span();

  /** The time against which a step counts as short: the span, unless that is absurdly far off. */
  double horizon();

  /** The number of the model's states and of their derivatives, which follow by direction. */
  int size();

  int ownStates();

  double z(int i);

  double tolerance();

  /** The greatest size of a state so far. */
  double peak(int i);

  /** The size below which a state's error no longer matters. */
  double floor(int i);

  /** How far a state may be off: by rounding alone, or if {@code loosely} by the steps' errors. */
  double uncertainty(int i, boolean loosely);

  Drive drive();

  /** The earlier values that the equations use. */
  Channels delayed();

  /** The time at which the run began. */
  double origin();

  /** Two times that differ by no more than this, as 0.3 and 3 × 0.1 do, are the same. */
  default double timeRounding() {
    return Math.max(roundingOf(time()), roundingOf(origin()));
  }

  /** Eight units in a time's last place, without the branches of {@link Math#ulp}. */
  static double roundingOf(double time) {
    long exponent = Double.doubleToRawLongBits(time) & 0x7ff0000000000000L;
    return Double.longBitsToDouble(exponent) * 0x1p-49 + 8 * Double.MIN_VALUE;
  }

  /** Whether one stop is before another by more than the present rounding, and half its own. */
  static boolean isBefore(double one, double other, double rounding) {
    return one < other - rounding && one < other - roundingOf(one) / 2;
  }

  /** Whether the steps have become very short and are still shrinking. */
  boolean isStalling();

  default void copyTo(double[] states) {
    for (int i = 0; i < states.length; i++) {
      states[i] = z(i);
    }
  }
}
