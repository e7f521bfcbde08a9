package org.fliess.simulation.internal.piece;

import org.fliess.model.internal.tape.Span;

/**
 * Where a term passes from one smooth formula to another. Terms that switch at the same place, such
 * as sign(v - 1) and abs(2 - 2*v), share a surface.
 *
 * @param key the same in every piece of a problem; for a staircase, also the key of its level
 * @param function the node of the switching function, on the tape of one piece
 * @param term the first term that switches here
 */
public record Surface(long key, Kind kind, int function, Span term) {
  public enum Kind {
    /** The sign of the function decides. */
    SIGN,
    /** Its whole part decides. It is {@link Side#ABOVE} a level that each run keeps. */
    STAIRCASE,
    /** A root of it is taken. It is {@link Side#ABOVE} zero, or {@link Side#ON} it. */
    ROOT,
    /**
     * It is the squared length of a vector whose direction is used, as by friction in a plane. It
     * is {@link Side#ABOVE} zero while the body slips, {@link Side#SLIDING} while the body is held,
     * and {@link Side#ON} zero while it breaks away in the direction of the force on it.
     */
    DISC
  }
}
