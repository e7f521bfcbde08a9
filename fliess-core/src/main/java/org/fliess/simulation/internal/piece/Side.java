package org.fliess.simulation.internal.piece;

/** Where the solution stands towards a {@link Surface}. */
public enum Side {
  BELOW,
  /** The switching function stays exactly zero, with no force to hold it there. */
  ON,
  ABOVE,
  /** Both sides push towards the surface, and the motion follows it. */
  SLIDING
}
