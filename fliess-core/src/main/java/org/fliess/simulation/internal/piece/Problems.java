package org.fliess.simulation.internal.piece;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.fliess.simulation.internal.program.Setup;

/** Keeps the few problems that one model has lately been asked for. Thread-safe. */
public final class Problems {
  private static final int MOST = 16;

  private final Map<Setup, Problem> known = new ConcurrentHashMap<>();

  public Problem get(Setup setup) {
    if (known.size() > MOST) {
      known.clear();
    }
    return known.computeIfAbsent(setup, Problem::of);
  }
}
