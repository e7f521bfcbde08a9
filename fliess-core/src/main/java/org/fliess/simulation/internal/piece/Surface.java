package org.fliess.simulation.internal.piece;

import org.fliess.model.internal.tape.Span;

/**
 * Where a term passes from one smooth formula to another. Terms that switch at the same place, such
 * as sign(v - 1) and abs(2 - 2*v), share a surface.
 *
 * @param key the same in every piece of a problem; for a staircase, also the key of its level
 * @param function the node of the switching function, on the tape of one piece
 * @param term the first term that switches here
 * @param edges for the staircase of a table, the node of the array in which its steps begin
 */
public record Surface(long key, Kind kind, int function, Span term, int edges) {
  Surface(long key, Kind kind, int function, Span term) {
    this(key, kind, function, term, -1);
  }

  /** Whether this is a staircase with steps of their own widths, at which nothing jumps. */
  public boolean isTable() {
    return edges >= 0;
  }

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
