package org.fliess.simulation.internal.sweep;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.DoubleAdder;
import org.fliess.evaluation.internal.kernel.Alignment;
import org.fliess.internal.Lazy;
import org.fliess.internal.Simd;
import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.piece.Trait;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.run.Leg;
import org.fliess.simulation.internal.run.LongRun;
import org.fliess.simulation.internal.step.Exponents;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.RowWriter;
import org.fliess.simulation.internal.step.Step;
import org.fliess.simulation.internal.step.StepCheck;
import org.fliess.simulation.internal.step.StepSize;
import org.fliess.simulation.internal.step.TaylorStep;
import org.jspecify.annotations.Nullable;

/**
 * Takes the ordinary Taylor steps of many runs side by side, each run on a vector lane with a step
 * length of its own. A run takes any other step alone: its first and its last, one that fails its
 * check, and a stiff one. When it ends, the next run gets its lane. For one thread.
 */
final class Lanes {
  static final int FEWEST_RUNS = 8;

  /** A state's own slots: its floor, size and noise, a value of it in the step, and its slope. */
  static final int FLOOR = 0;

  static final int SIZE = 1;
  static final int NOISE = 2;
  static final int SLOPE = 3;
  private static final int VALUE = 4;

  /** Its value and slope at the step's end, while a point inside is checked. */
  private static final int END = 5;

  private static final int END_SLOPE = 6;
  private static final int OWN_SLOTS = 7;

  /** Every run must follow the same instructions from start to end. */
  private static final Set<Trait> SUPPORTED = EnumSet.noneOf(Trait.class);

  /** Past this many slots in a step, the lanes would not fit the processor's caches. */
  private static final int MOST_SLOTS = 4096;

  /** The operations, about two seconds' worth, on which lanes save the time of their warm-up. */
  private static final double WARM_UP = 2e9;

  /** A program that has swept this much before is taken to go on sweeping. */
  private static final double HABIT = 2e8;

  /** The operations of all the sweeps so far that could have used lanes. */
  private static final DoubleAdder WORK = new DoubleAdder();

  private static final Lazy<LaneKernel> KERNEL =
      new Lazy<>(() -> Simd.load(LaneKernel.class, "VectorLaneKernel"));

  private final LaneKernel kernel = KERNEL.get();
  private final int lanes = kernel.lanes();
  private final Piece piece;
  private final FlatProgram program;
  private final int[][] stages;
  private final Iterator<Leg> waiting;
  private final @Nullable Leg[] legs = new Leg[lanes];
  private final boolean[] ordinary = new boolean[lanes];

  /** Whether the step has a further row to write, and the rows that were written before it. */
  private final boolean[] due = new boolean[lanes];

  private final int[] rowsBefore = new int[lanes];
  private final double[] w;

  /** Where the slots start, so that no vector straddles two cache lines. */
  private final int base;

  /** The slots after the program's: the step's length, and the sum of what its check finds. */
  private final int length;

  private final int defects;

  /** The sum of the states' last terms, and after it that of the terms before. */
  private final int lastTerms;

  /** The time at the step's end, and after it the time at the point inside that is checked. */
  private final int times;

  /** Where in the step the next row is; after that come each state's own slots. */
  private final int point;

  private Lanes(Piece piece, int[][] stages, Iterator<Leg> waiting) {
    this.stages = stages;
    this.piece = piece;
    this.waiting = waiting;
    program = piece.program;
    length = program.slots();
    defects = length + 1;
    lastTerms = length + 2;
    times = length + 4;
    point = length + 6;
    w = new double[own(program.states) * lanes + Alignment.SLACK];
    base = Alignment.fastest(lanes / 4, this::storeAt);
  }

  private void storeAt(int offset) {
    for (int i = 0; i < 64; i++) {
      kernel.scale(w, offset, length, point, 0);
    }
  }

  private int own(int state) {
    return point + 1 + OWN_SLOTS * state;
  }

  private int at(int slot, int lane) {
    return base + slot * lanes + lane;
  }

  static boolean suit(Piece piece) {
    return piece.needsOnly(SUPPORTED) && piece.program.slots() <= MOST_SLOTS;
  }

  /** Whether to use lanes for a sweep of so many operations. */
  static boolean repay(double work) {
    double earlier = WORK.sum();
    WORK.add(work);
    return (work > WARM_UP || earlier > HABIT) && Simd.usable();
  }

  /** Takes all the steps of some runs that have been prepared, and then those of their shadows. */
  static void run(Piece piece, int[][] stages, List<LongRun> runs) {
    for (int i = 0; i < 2; i++) {
      int kind = i;
      List<Leg> legs =
          runs.stream().filter(r -> r.legs().size() > kind).map(r -> r.legs().get(kind)).toList();
      if (!legs.isEmpty()) {
        new Lanes(piece, stages, legs.iterator())
            .run(legs.get(0).taylor(), legs.get(0).looksInside());
      }
    }
  }

  private void run(TaylorStep rule, boolean looksInside) {
    int order = rule.order;
    int busy = 0;
    for (int lane = 0; lane < lanes; lane++) {
      busy += board(lane, null, false) ? 1 : 0;
    }
    while (busy > 0) {
      expand(order);
      boolean rows = false;
      for (int lane = 0; lane < lanes; lane++) {
        Leg leg = legs[lane];
        ordinary[lane] = leg != null && plan(lane, leg);
        due[lane] = leg != null && ordinary[lane] && aimAtRow(lane, leg);
        rows |= due[lane];
      }
      while (rows) {
        rows = writeRows(order);
      }
      if (looksInside) {
        checkInside(order, rule.allowedDefect(order));
      } else {
        moveToEnds(order);
      }
      check(times, rule.allowedDefect(order));
      for (int lane = 0; lane < lanes; lane++) {
        Leg leg = legs[lane];
        if (leg != null && !take(lane, leg)) {
          busy--;
        }
      }
    }
  }

  /** Puts a run on a lane, or the next that waits if it has ended. False if none is left. */
  private boolean board(int lane, @Nullable Leg present, boolean stepAlone) {
    Leg leg = present != null && present.stepUntilPlain(piece, stepAlone) ? present : null;
    while (leg == null && waiting.hasNext()) {
      Leg next = waiting.next();
      leg = next.stepUntilPlain(piece, false) ? next : null;
    }
    legs[lane] = leg;
    if (leg == null) {
      // An idle lane stands still, so that it cannot drift into slow subnormal numbers.
      w[at(length, lane)] = 0;
      return false;
    }
    ProgramArray start = leg.space().probe;
    start.atStart();
    for (int slot = 0; slot < length; slot++) {
      w[at(slot, lane)] = start.w[slot];
    }
    for (int i = 0; i < program.states; i++) {
      w[at(own(i) + FLOOR, lane)] = leg.state().floor(i);
      w[at(own(i) + NOISE, lane)] = leg.taylor().rateNoise[i];
    }
    w[at(program.time + 1, lane)] = leg.taylor().proposal();
    return true;
  }

  private void expand(int order) {
    for (int k = 0; k < order; k++) {
      kernel.scale(w, base, program.units + k, program.time + 1, StepSize.reciprocal(k + 1));
    }
    for (int k = 0; k < order; k++) {
      kernel.stage(stages[k], w, base);
    }
    Arrays.fill(w, at(defects, 0), at(times, 0), 0);
    for (int i = 0; i < program.states; i++) {
      kernel.addLastTerms(w, base, program.row(i), order, own(i), lastTerms);
    }
  }

  /** Chooses a step's length. False if the step is not an ordinary one. */
  private boolean plan(int lane, Leg leg) {
    Step step = leg.step();
    rowsBefore[lane] = leg.rows().written();
    double last = w[at(lastTerms, lane)];
    double earlier = w[at(lastTerms + 1, lane)];
    boolean found = leg.taylor().takeFromLane(leg.space(), last, earlier, leg.remaining());
    for (Piece.Row row : piece.exponents) {
      copy(lane, step, row.slot(), row.degree());
    }
    if (found) {
      Exponents.limit(piece, step);
    }
    if (!found || step.isShortened()) {
      return false;
    }
    w[at(length, lane)] = step.length();
    w[at(times, lane)] = leg.state().after(step.duration());
    w[at(times + 1, lane)] = leg.state().after(StepCheck.INSIDE * step.length() * step.unit());
    return true;
  }

  /**
   * Tells whether the step has a further row that the lanes can write, which is one of plain
   * states. For any other row, the run gets the polynomials that it needs.
   */
  private boolean aimAtRow(int lane, Leg leg) {
    Step step = leg.step();
    double later = leg.rows().untilNext(leg.state());
    double span = step.duration();
    // The last step is stretched or cut by up to its rounding.
    if (later < span * (1 - 1e-14) && piece.outputs.shownStates.length > 0) {
      w[at(point, lane)] = (later > 0 ? later : 0) * (1 / step.unit());
      return true;
    } else if (later < span * (1 + 1e-14)) {
      for (int i : piece.outputs.usedStates) {
        copy(lane, step, program.row(i), step.degree());
      }
    }
    return false;
  }

  /** Writes one row of each run that has one due. Tells whether any has more. */
  private boolean writeRows(int order) {
    int[] shown = piece.outputs.shownStates;
    for (int i : piece.outputs.usedStates) {
      kernel.polynomial(w, base, program.row(i), order, point, own(i) + VALUE, own(i) + SLOPE);
    }
    boolean more = false;
    for (int lane = 0; lane < lanes; lane++) {
      Leg leg = legs[lane];
      if (due[lane] && leg != null) {
        RowWriter rows = leg.rows();
        for (int c = 0; c < shown.length; c++) {
          rows.values[c][rows.written()] = w[at(own(shown[c]) + VALUE, lane)];
        }
        rows.setWritten(rows.written() + 1);
        due[lane] = aimAtRow(lane, leg);
        more |= due[lane];
      }
    }
    return more;
  }

  /** Moves the states to the ends of the steps, where the next steps start. */
  private void moveToEnds(int order) {
    for (int i = 0; i < program.states; i++) {
      kernel.polynomial(w, base, program.row(i), order, length, program.row(i), own(i) + SLOPE);
    }
  }

  /**
   * The same by way of a point inside, which is checked no less strictly than a single run does.
   */
  private void checkInside(int order, double allowed) {
    kernel.scale(w, base, point, length, StepCheck.INSIDE);
    for (int i = 0; i < program.states; i++) {
      kernel.polynomial(w, base, program.row(i), order, length, own(i) + END, own(i) + END_SLOPE);
      kernel.polynomial(w, base, program.row(i), order, point, program.row(i), own(i) + SLOPE);
    }
    check(times + 1, allowed);
    for (int i = 0; i < program.states; i++) {
      kernel.scale(w, base, program.row(i), own(i) + END, 1);
      kernel.scale(w, base, own(i) + SLOPE, own(i) + END_SLOPE, 1);
    }
  }

  /** Compares the states' slopes with their rates, at the time in a slot. */
  private void check(int time, double allowed) {
    kernel.scale(w, base, program.time, time, 1);
    kernel.values(program.code.values(), w, base);
    for (int i = 0; i < program.states; i++) {
      kernel.addDefect(
          w, base, program.row(i), program.results[i], own(i), program.time + 1, allowed, defects);
    }
  }

  /** Takes a step that holds, or has the run make it again. False if the lane falls idle. */
  private boolean take(int lane, Leg leg) {
    if (!ordinary[lane] || w[at(defects, lane)] != 0) {
      leg.rows().setWritten(rowsBefore[lane]);
      return board(lane, leg, true);
    }
    Step step = leg.step();
    TaylorStep taylor = leg.taylor();
    for (int i = 0; i < program.states; i++) {
      int telling = program.row(i) + TaylorStep.TELLING_ORDER;
      step.rows()[telling] = w[at(telling, lane)];
      step.end[i] = w[at(program.row(i), lane)];
      taylor.sizes[i] = w[at(own(i) + SIZE, lane)];
    }
    taylor.keepFromLane();
    if (!leg.takeMade(piece)) {
      return board(lane, leg, false);
    }
    w[at(program.time + 1, lane)] = taylor.proposal();
    return true;
  }

  private void copy(int lane, Step step, int row, int degree) {
    for (int slot = row; slot <= row + degree; slot++) {
      step.rows()[slot] = w[at(slot, lane)];
    }
  }
}
