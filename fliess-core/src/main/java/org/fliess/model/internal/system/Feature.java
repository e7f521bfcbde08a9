package org.fliess.model.internal.system;

/** What a model may have beyond z' = f(t, z, u), y = h(t, z), and not every task can take. */
public enum Feature {
  /** Updates with {@code when}. */
  JUMPS,
  /** Updates with {@code every}. */
  TICKS,
  DELAYS,
  /** Implicit equations that are not linear in their unknowns. */
  UNKNOWNS,
  DIRECT_TERM
}
