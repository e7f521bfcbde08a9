package org.fliess.evaluation;

/**
 * The numbers that a run gives at each time. For each output in turn: the parts that add up to it
 * and, if errors are estimated, the sum of its terms' absolute values.
 *
 * @param parts 1, or one for each degree where the truncation error is wanted
 */
record Channels(int outputs, int parts, boolean estimated) {
  /** The channels for a series known to a depth, or, if that is negative, for a polynomial. */
  static Channels of(int outputs, int depth, Options options) {
    boolean split = options.errorEstimate && depth >= 0;
    return new Channels(outputs, split ? Math.max(depth + 1, 2) : 1, options.errorEstimate);
  }

  /** The outputs alone. */
  Channels plain() {
    return new Channels(outputs, 1, false);
  }

  int perOutput() {
    return parts + (estimated ? 1 : 0);
  }

  int count() {
    return outputs * perOutput();
  }
}
