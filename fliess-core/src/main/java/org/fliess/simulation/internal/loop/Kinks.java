package org.fliess.simulation.internal.loop;

import org.fliess.simulation.internal.step.State;

/**
 * The times at which a value with a constant delay will jump or have a kink. Each comes back one
 * delay later and one derivative smoother, until it is too smooth to matter.
 */
final class Kinks {
  /** A jump in a higher derivative than this only shortens the steps a little. */
  static final int SMOOTH = 7;

  private static final int TIME = 0;
  private static final int ORDER = 1;
  private static final int TIMING = 2;

  private final State state;
  private final Past past;
  private final int directions;
  private final Records queue;

  Kinks(State state, Past past, int directions) {
    this.state = state;
    this.past = past;
    this.directions = directions;
    queue = new Records(TIMING + directions);
  }

  /**
   * The signal's derivative of some order jumps now.
   *
   * @param timing by direction, how much later that would be
   */
  void add(int order, double[] timing) {
    double lag = past.lagAt(0);
    if (order > SMOOTH || lag <= state.timeRounding()) {
      return;
    }
    double time = state.time() + lag;
    boolean merges =
        !queue.isEmpty() && time - queue.get(queue.end() - 1, TIME) <= state.timeRounding();
    if (merges && queue.get(queue.end() - 1, ORDER) < order) {
      return;
    }
    int at = merges ? queue.at(queue.end() - 1) : queue.add();
    double[] numbers = queue.numbers();
    numbers[at + TIME] = time;
    numbers[at + ORDER] = order;
    for (int d = 0; d < directions; d++) {
      numbers[at + TIMING + d] = timing[d] + past.lagTangent(d);
    }
  }

  double next() {
    return queue.isEmpty() ? Double.POSITIVE_INFINITY : queue.get(queue.first(), TIME);
  }

  /** Takes those that are due, writes the timing of the roughest, and gives its order. */
  int takeDue(double[] timing) {
    int lowest = SMOOTH + 1;
    for (; state.remaining(next()) <= state.timeRounding(); queue.removeFirst()) {
      int order = (int) queue.get(queue.first(), ORDER);
      if (order < lowest) {
        lowest = order;
        System.arraycopy(queue.numbers(), queue.at(queue.first()) + TIMING, timing, 0, directions);
      }
    }
    return lowest;
  }
}
