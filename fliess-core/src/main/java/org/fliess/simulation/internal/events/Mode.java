package org.fliess.simulation.internal.events;

import java.util.HashMap;
import java.util.Map;
import org.fliess.simulation.internal.piece.Side;
import org.fliess.simulation.internal.piece.Surface;

/** The side on which a run stands of each surface, and the level of each staircase, by key. */
record Mode(Map<Long, Side> sides, Map<Long, Double> levels) {
  static final Mode OPEN = new Mode(Map.of(), Map.of());

  double level(long key) {
    return levels.getOrDefault(key, 0.0);
  }

  Side side(Surface surface) {
    return sides.getOrDefault(surface.key(), Side.ON);
  }

  Mode with(Surface surface, Side side) {
    return new Mode(with(sides, surface, side), levels);
  }

  /** So many steps up a staircase. It is above its level, or slides on the edge below that. */
  Mode climb(Surface stairs, double steps, Side side) {
    return new Mode(with(sides, stairs, side), with(levels, stairs, level(stairs.key()) + steps));
  }

  private static <T> Map<Long, T> with(Map<Long, T> old, Surface surface, T value) {
    Map<Long, T> changed = new HashMap<>(old);
    changed.put(surface.key(), value);
    return changed;
  }
}
