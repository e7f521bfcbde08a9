package org.fliess.simulation.internal.hop;

import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.Set;
import org.fliess.simulation.internal.events.CurrentPiece;
import org.fliess.simulation.internal.loop.Clock;
import org.fliess.simulation.internal.loop.Updates;
import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.piece.Trait;
import org.fliess.simulation.internal.program.Recurrence;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.RowWriter;
import org.fliess.simulation.internal.step.SampledDrive;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.fliess.simulation.internal.step.TaylorStep;
import org.jspecify.annotations.Nullable;

/**
 * Takes a run over many samples or ticks, where they are so close that one step of low order
 * reaches from each to the next. It finds the lowest order that holds, and leaves any hop that
 * fails to the ordinary steps. No choice depends on the machine or on what it has done before. For
 * one thread.
 */
public final class Hops {
  private static final int LOWEST = 3;
  private static final int HIGHEST = 10;

  /** A run with fewer stretches is over before a program could be made. */
  private static final int FEWEST = 4000;

  /** The hops in a row after which the next lower order is tried, at least and at most. */
  private static final int SOONEST = 128;

  private static final int LATEST = 8192;

  /** The most stretches that are left to ordinary steps after failures in a row. */
  private static final int LONGEST_WAIT = 256;

  /** Fewer hops than these do not repay the attempt. */
  private static final int FEW = 4;

  private static final int MOST_PIECES = 64;

  private static final Set<Trait> SUPPORTED =
      EnumSet.of(Trait.SUPPLIED_INPUTS, Trait.SWITCHES, Trait.TABLES, Trait.UPDATES);

  /** At a switch or a tick, derivatives may be waiting to jump. */
  private static final Set<Trait> WITH_TANGENTS = EnumSet.of(Trait.SUPPLIED_INPUTS, Trait.TANGENTS);

  /** A program with the array in which this run works it out. */
  private record Hop(HopProgram made, ProgramArray array) {}

  /** After hops have been made: the greatest size of each state, and where the last one began. */
  public final double[] peaks;

  public final double[] lastStart;

  private final State state;
  private final Step step;
  private final CurrentPiece current;
  private final TaylorStep taylor;
  private final @Nullable Updates updates;

  /** By piece and order. */
  private final IdentityHashMap<PieceArrays, @Nullable Hop[]> known = new IdentityHashMap<>(2);

  private @Nullable Stops stops;
  private double endTime;
  private long work;

  /** 0 while no hop is to be tried. */
  private int order;

  private int streak;
  private int patience = SOONEST;
  private int waiting;
  private int nextWait;

  public Hops(
      State state, Step step, CurrentPiece current, TaylorStep taylor, @Nullable Updates updates) {
    this.state = state;
    this.step = step;
    this.current = current;
    this.taylor = taylor;
    this.updates = updates;
    peaks = new double[state.size()];
    lastStart = new double[state.size()];
  }

  /** Takes note of the last ordinary step of a stretch, which was perhaps its only one. */
  public void passed(boolean only) {
    if (!only || step.kind() != Step.Kind.TAYLOR || step.degree() > HIGHEST) {
      order = 0;
    } else if (order == 0 && state.span() >= FEWEST * step.duration()) {
      order = step.degree();
    }
    waiting = Math.max(0, waiting - 1);
  }

  /**
   * Makes hops from the run's point, writes their rows, and moves the clocks and the inputs past
   * them. Tells how many there are. The step then has the states at their end, before any tick.
   *
   * @param end a time that they must not pass
   */
  public int make(double end, RowWriter rows) {
    if (order == 0 || waiting > 0 || rows.hasListener()) {
      return 0;
    }
    PieceArrays space = current.space();
    Hop hop = hop(space);
    if (hop == null) {
      waiting = LONGEST_WAIT;
      return 0;
    }
    Stops next =
        stops != null
            ? stops
            : new Stops(
                current.problem(), state, updates == null ? new Clock[0] : updates.clocks());
    stops = next;
    int listed =
        next.list(Math.min(Recurrence.ROWS, 4 * (FEW + streak)), end, rows.times, rows.written());
    int count = listed == 0 ? 0 : run(hop, space, next, listed);
    boolean inexact = count < listed;
    for (int slot : hop.made.limits) {
      inexact &= hop.array.w[slot] >= 0;
    }
    boolean finite = count > 0 && collect(hop.array, next, count);
    count = finite && next.writeRows(count, space, rows) ? count : 0;
    endTime = count == 0 ? endTime : next.pass(count);
    work = (long) listed * hop.array.work;
    adapt(count, count < listed || count == 0, inexact);
    return count;
  }

  public double endTime() {
    return endTime;
  }

  /** The operations that the last hops took. */
  public long work() {
    return work;
  }

  private int run(Hop hop, PieceArrays space, Stops next, int listed) {
    ProgramArray array = hop.array;
    if (space.piece.guards.length > 0) {
      // The level of a staircase may have changed.
      array.program.setVariables(array.w, current);
    }
    int n = state.size();
    for (int i = 0; i < n; i++) {
      array.w[array.program.row(i)] = state.z(i);
      array.w[array.program.row(n + i)] = state.floor(i);
      array.w[array.program.row(2 * n + i)] = taylor.rateNoise[i];
    }
    space.probe.atStart();
    for (int j = 0; j < hop.made.carriedFrom.length; j++) {
      array.w[hop.made.carriedTo[j]] = space.probe.w[hop.made.carriedFrom[j]];
    }
    return array.repeat(next.table, listed);
  }

  /** Reads what the run needs of so many hops. False if a state has overflowed. */
  private boolean collect(ProgramArray array, Stops made, int count) {
    boolean finite = true;
    for (int i = 0; i < peaks.length; i++) {
      double peak = 0;
      for (int k = 0; k < count; k++) {
        double size = Math.abs(made.state(i, k));
        peak = size > peak ? size : peak;
      }
      peaks[i] = peak;
      lastStart[i] = made.state(i, count - 1);
      step.end[i] = array.state(i);
      finite &= Double.isFinite(peak + step.end[i]);
    }
    return finite;
  }

  private void adapt(int count, boolean failed, boolean inexact) {
    streak = Math.min(LATEST, streak + count);
    if (inexact) {
      order = Math.min(order + 1, Math.min(HIGHEST, taylor.order));
      patience = streak < SOONEST ? Math.min(LATEST, 2 * patience) : SOONEST;
    }
    if (failed) {
      nextWait = streak >= FEW ? 1 : Math.min(LONGEST_WAIT, 2 * nextWait + 1);
      waiting = nextWait;
      streak = 0;
    } else if (streak >= patience && order > LOWEST) {
      order--;
      streak = 0;
    }
  }

  /** That of the present piece and order; null if hops do not support all that it needs. */
  private @Nullable Hop hop(PieceArrays space) {
    Piece piece = space.piece;
    Problem problem = current.problem();
    if (!known.containsKey(space)
        && !(known.size() < MOST_PIECES
            && state.size() > 0
            && (piece.needsOnly(SUPPORTED) || piece.needsOnly(WITH_TANGENTS))
            && problem.setup.tangents() != Setup.Tangents.SAMPLE
            && (state.drive() instanceof SampledDrive || !piece.has(Trait.SUPPLIED_INPUTS))
            && (updates == null || !updates.haveConditions()))) {
      return null;
    }
    @Nullable Hop[] byOrder = known.computeIfAbsent(space, unused -> new Hop[HIGHEST + 1]);
    HopProgram made =
        byOrder[order] == null ? HopProgram.of(problem, piece, order, state.tolerance()) : null;
    if (made != null) {
      byOrder[order] = new Hop(made, new ProgramArray(made.program, state, current));
    }
    return byOrder[order];
  }
}
