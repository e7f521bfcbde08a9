package org.fliess.simulation.internal.events;

/** What a run remembers of one surface. Each group of fields belongs to the class that it names. */
final class Mark {
  /** {@link Crossings}: up to this size the switching function counts as zero at this point. */
  double slack;

  /** {@link SideChoice}: the count of instants when the side was last changed. */
  long movedAt = -1;

  /** Whether the value on the surface has been tried since the function was last not zero. */
  boolean triedOn;

  /** {@link EmptyRoots}: when a root's argument last reached zero, and when it last left. */
  double emptiedAt = Double.NEGATIVE_INFINITY;

  double refilledAt = Double.NEGATIVE_INFINITY;

  /** The value with which it left, and how far it must rise before the root is followed again. */
  double refilledTo;

  double leeway;

  /**
   * {@link PileUps}: the crossings since they were last far apart, and the times of the last two.
   */
  int crossings;

  double lastCrossing = Double.NEGATIVE_INFINITY;
  double crossingBefore = Double.NEGATIVE_INFINITY;

  /** The time of a whole swing, now and when sliding was last tried; and when to try it next. */
  double period = Double.POSITIVE_INFINITY;

  double triedPeriod = Double.POSITIVE_INFINITY;
  int nextTry;

  /** For a staircase, the level whose lower edge was crossed. */
  double edge;
}
