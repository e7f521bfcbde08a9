package org.fliess.control.internal.track;

import java.util.ArrayList;
import java.util.List;

/**
 * Judges the steps of a search, as in Wächter and Biegler (2006): each must lower the cost or the
 * gaps, against the present trajectory and against earlier ones. That lets a search take long
 * steps, but also wander. A strict one must lower the cost with a price on the gaps.
 */
final class Filter {
  /** With fewer gaps than these, in all, the cost of closing them is known well enough. */
  private static final double NEAR = 10;

  /** With fewer than these, a step that is meant to lower the cost must do so. */
  private static final double NARROW = 1e-4;

  /** The gaps may grow to so many times what they were at first, or times one size. */
  private static final double WIDEST = 10;

  /** The share of the expected gain that a step must bring. */
  private static final double GAIN = 1e-5;

  /** Smaller gaps are the simulation's errors, and a smaller share of the cost is its rounding. */
  private static final double CLOSED = 1e-10;

  private static final double ROUNDING = 1e-13;

  /**
   * How good a trajectory is.
   *
   * @param gaps their sum over their sizes, with what is left of the constraints' equations
   * @param merit the cost with the barrier
   * @param closing what it would cost to close the gaps, to first order
   * @param price more than that, whichever way each gap lies
   */
  record Mark(double gaps, double merit, double closing, double price) {
    boolean improves(Mark other) {
      return gaps < other.gaps
          || merit < other.merit
          || (gaps < NEAR && merit + closing < other.merit + other.closing);
    }

    Mark less(double fewerGaps, double gain) {
      return new Mark(fewerGaps, merit - gain, closing, price);
    }
  }

  private final List<Mark> earlier = new ArrayList<>();
  private double widest;

  /** Forgets the earlier trajectories, whose merits no longer compare. */
  void clear() {
    earlier.clear();
  }

  void begin(double gaps) {
    clear();
    widest = WIDEST * Math.max(1, gaps);
  }

  /**
   * Whether a share of a step, along which the merit has a slope, may be taken.
   *
   * @param cost the typical size of the merit
   */
  boolean accepts(Mark here, Mark there, double share, double slope, double cost, boolean strict) {
    if (!(there.gaps <= widest && Double.isFinite(there.merit))) {
      return false;
    }
    double rounding = ROUNDING * Math.abs(here.merit);
    if (strict && Math.max(here.gaps, there.gaps) > NARROW * NARROW) {
      double factor = slope > 0 && here.price > 0 ? Math.max(1, 2 * slope / here.price) : 1;
      double change = there.merit - here.merit + factor * (there.price - here.price);
      return change <= GAIN * share * (slope - factor * here.price) + rounding;
    } else if (!earlier.stream().allMatch(there::improves)) {
      return false;
    } else if (here.gaps < NARROW && -slope > cost * here.gaps) {
      return there.improves(here.less(0, -GAIN * share * slope - rounding));
    }
    double gain = GAIN * share * here.gaps;
    Mark needed = here.less(Math.max(CLOSED, here.gaps - gain), cost * gain);
    if (there.improves(needed)) {
      earlier.add(needed);
    }
    return there.improves(needed);
  }
}
