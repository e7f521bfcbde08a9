package org.fliess.simulation.internal.events;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.piece.Side;
import org.fliess.simulation.internal.piece.Surface;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;
import org.jspecify.annotations.Nullable;

/**
 * Ends swings about a surface that shrink without end, as those of a twisting controller or of a
 * relay behind a fast sensor do. Once they are too small to matter, the motion is put on the
 * surface and slides.
 */
final class PileUps {
  /** Swings are fast if one takes less than this share of the time so far. */
  private static final double FAST = 0.01;

  /** A swing so much longer than the last starts the count anew. */
  private static final double PAUSE = 10;

  /** Surfaces swing together if each was crossed within so many of the other's swings. */
  private static final double TOGETHER = 4;

  /** A swing within so many times the error of its function cannot be followed further. */
  private static final double UNRESOLVED = 1000;

  /** The share of its peak by which a state may then be moved. */
  private static final double UNRESOLVED_SHARE = 0.05;

  private final State state;
  private final CurrentPiece current;
  private final Map<Long, Surface> swinging = new HashMap<>();
  private @Nullable Surface due;

  PileUps(State state, CurrentPiece current) {
    this.state = state;
    this.current = current;
  }

  /** Takes note of a crossing; for a staircase, at the lower edge of a level. */
  void crossed(Surface surface, double edge) {
    Mark mark = current.mark(surface);
    double period = state.time() - mark.crossingBefore;
    if (period > PAUSE * mark.period || period > FAST * state.elapsed() || edge != mark.edge) {
      mark.crossings = 0;
      mark.nextTry = 0;
      mark.triedPeriod = Double.POSITIVE_INFINITY;
    }
    mark.edge = edge;
    mark.period = period;
    mark.crossingBefore = mark.lastCrossing;
    mark.lastCrossing = state.time();
    if (++mark.crossings > 2) {
      swinging.put(surface.key(), surface);
      due = mark.crossings >= mark.nextTry ? surface : due;
    }
  }

  /** Tells whether the motion now slides, and then writes the states that it has. */
  boolean settle(double[] states) {
    Surface surface = due;
    if (surface == null) {
      return false;
    }
    due = null;
    Mark mark = current.mark(surface);
    boolean shrinking = mark.period < mark.triedPeriod;
    mark.triedPeriod = mark.period;
    mark.nextTry = mark.crossings + mark.crossings / 8;
    swinging
        .values()
        .removeIf(
            other -> state.time() - current.mark(other).lastCrossing > TOGETHER * mark.period);
    double share = shrinking ? allowedShare(mark.crossings) : 0;
    return slide(List.of(surface), mark.period, share, states)
        || (swinging.size() > 1
            && slide(List.copyOf(swinging.values()), mark.period, share, states));
  }

  /**
   * The share of its peak by which a state may be moved. Swings that shrink geometrically are
   * followed nearly to the tolerance. Those that shrink like 1/n would take billions of events.
   */
  private double allowedShare(int crossings) {
    double tolerance = state.tolerance();
    return Math.min(tolerance * crossings * crossings, 0.1 * Math.pow(tolerance, 0.2));
  }

  private boolean slide(List<Surface> surfaces, double period, double share, double[] states) {
    Mode before = current.mode();
    Mode sliding = before;
    for (Surface surface : surfaces) {
      sliding =
          surface.kind() == Surface.Kind.STAIRCASE
              ? sliding.climb(
                  surface, current.mark(surface).edge - before.level(surface.key()), Side.SLIDING)
              : sliding.with(surface, Side.SLIDING);
    }
    current.enter(sliding);
    if (isNear(period, share, states) && isHeld(states)) {
      surfaces.forEach(surface -> current.mark(surface).crossings = 0);
      return true;
    }
    current.enter(before);
    return false;
  }

  private boolean isNear(double period, double share, double[] states) {
    if (!Events.correct(current.space(), states)) {
      return false;
    }
    double allowed = isUnresolved(period) ? UNRESOLVED_SHARE : share;
    return IntStream.range(0, state.ownStates())
        .allMatch(i -> Math.abs(states[i] - state.z(i)) <= allowed * state.peak(i));
  }

  private boolean isUnresolved(double period) {
    PieceArrays space = current.space();
    double[] errors = space.errorsAtStart(true);
    return Arrays.stream(current.guards())
        .filter(
            guard ->
                guard.rule() == Guard.Rule.DRIFT && swinging.containsKey(guard.surface().key()))
        .allMatch(
            guard ->
                Math.abs(space.probe.w[guard.slot()])
                        * Math.pow(period / (2 * Math.PI), guard.derivative())
                    <= UNRESOLVED * errors[guard.offsetSlot()]);
  }

  private boolean isHeld(double[] states) {
    ProgramArray probe = current.space().probe;
    probe.at(states, 0);
    return Arrays.stream(current.guards())
        .filter(guard -> guard.rule().releases() && swinging.containsKey(guard.surface().key()))
        .allMatch(guard -> guard.value(probe.w) > 0);
  }
}
