package org.fliess.simulation.internal.program;

/** The constants that a run supplies to its programs. */
public interface Variables {
  /** The key of a level that no staircase has, which stands for the time at which the run began. */
  long START = Long.MIN_VALUE;

  /** One of {@link Setup#varying}. */
  double param(int index);

  /** The level of the staircase with this key. */
  double level(long key);

  /** These params, with each staircase at the level 0. */
  static Variables of(double... params) {
    return new Variables() {
      @Override
      public double param(int index) {
        return params[index];
      }

      @Override
      public double level(long key) {
        return 0;
      }
    };
  }
}
