package org.fliess.simulation.internal.piece;

/**
 * A condition under which a piece holds: sign × a row of its program is not negative. A guard that
 * ends is the event that ends a step.
 *
 * @param index its place among the guards of its piece
 * @param rule what the end of the condition means
 * @param target the side to which its surface then changes
 * @param slot where the row starts
 * @param derivative how often the switching function was differentiated to give the row
 * @param offsetSlot the slot of the value that is zero on the surface
 * @param maySlide whether a rate jumps at the surface, so that it could hold the state there
 * @param isTested whether the condition of an update can turn there
 * @param snapState if the surface is where one state has a fixed value, that state; else -1
 * @param snapSlot the slot of that value
 * @param slopeSlots the slot of the row's derivative in each direction of the tangents
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Guard(
    int index,
    Surface surface,
    Rule rule,
    Side target,
    int slot,
    int degree,
    double sign,
    int derivative,
    int offsetSlot,
    boolean maySlide,
    boolean isTested,
    int snapState,
    int snapSlot,
    int[] slopeSlots) {
  public enum Rule {
    /** The surface is crossed. */
    CROSSING,
    /** The same, where a term jumps, so that its value on the surface is a case of its own. */
    JUMP,
    /** One side stops pushing towards a surface on which the motion slides. */
    RELEASE,
    /** The switch of that surface turns from holding the motion to repelling it. */
    REPEL,
    /** The motion is no longer on that surface, by more than the tolerance. */
    DRIFT,
    /** The argument of a root, or the root itself, reaches zero. */
    EMPTY,
    /** That argument leaves zero upwards, by more than the tolerance. */
    REFILL,
    /** It leaves zero downwards, where the root has no value. */
    DOMAIN;

    /** Whether the row may be negative by the tolerance, rather than by rounding alone. */
    public boolean isLoose() {
      return this == DRIFT || this == REFILL || this == DOMAIN;
    }

    public boolean crosses() {
      return this == CROSSING || this == JUMP;
    }

    public boolean releases() {
      return this == RELEASE || this == REPEL;
    }
  }

  /** The guard's value among the values of its program. */
  public double value(double[] w) {
    return sign * w[slot];
  }
}
