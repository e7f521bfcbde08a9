package org.fliess.simulation.internal.recording;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.fliess.simulation.internal.events.CurrentPiece;
import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.piece.Side;
import org.fliess.simulation.internal.piece.Trait;
import org.fliess.simulation.internal.step.RowWriter;
import org.fliess.simulation.internal.step.SampledDrive;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.jspecify.annotations.Nullable;

/**
 * Takes a run from one sample to a much later one, wherever that is cheaper than Taylor steps. It
 * stays within one piece, and leaves each switch to them. After a step that could not be taken it
 * waits, twice as long each time. For one thread.
 */
public final class SeriesSteps {
  /** A run with fewer samples is over before a plan could be made. */
  private static final int FEWEST_SAMPLES = 4000;

  private static final int MOST_STATES = 200;
  private static final int MOST_PIECES = 64;

  /** The stretches that are left to Taylor steps after a failure, at least and at most. */
  private static final int SHORTEST_WAIT = 16;

  private static final int LONGEST_WAIT = 2048;

  /** A step is this share of what the last could have been, and at most twice as long. */
  private static final double SAFETY = 0.88;

  /** Names a piece, which its problem may forget and make again. */
  private record Place(Problem problem, Map<Long, Side> sides) {}

  private static final Set<Trait> SUPPORTED = EnumSet.of(Trait.SWITCHES, Trait.SUPPLIED_INPUTS);

  private final State state;
  private final Step made;
  private final CurrentPiece current;
  private final boolean possible;
  private final Costs costs;
  private final Map<Place, DepthChoice> choices = new HashMap<>();

  /** The piece of the last attempt, and its choice. */
  private @Nullable Piece piece;

  private @Nullable DepthChoice choice;

  /** The signal or the chunk in hand. */
  private @Nullable SampledDrive known;

  /** The samples that the last attempt could have had: by the tolerance alone, and in all. */
  private double accurateReach;

  private double reach;

  /** The time at which the last step ends, and the operations that it took. */
  private double endTime;

  private long work;

  private int waiting;
  private int nextWait = SHORTEST_WAIT;

  public SeriesSteps(State state, Step step, CurrentPiece current) {
    this.state = state;
    this.current = current;
    made = step;
    Problem problem = current.problem();
    costs = new Costs(problem);
    possible = problem.states > 0 && problem.states <= MOST_STATES;
  }

  public double endTime() {
    return endTime;
  }

  public long work() {
    return work;
  }

  /**
   * Tries to make a step from the stretch that the drive has just entered, and writes the rows in
   * it. If there is none, the caller must take the run to the end of that stretch.
   *
   * @param end a time that the step must not pass
   */
  public boolean propose(double end, RowWriter rows) {
    if (!possible || rows.hasListener() || !(state.drive() instanceof SampledDrive drive)) {
      return false;
    }
    costs.samples += drive == known ? 0 : drive.times.length;
    known = drive;
    if (waiting > 0) {
      waiting--;
      return false;
    }
    return costs.samples >= FEWEST_SAMPLES && propose(drive, end, rows);
  }

  private boolean propose(SampledDrive drive, double end, RowWriter rows) {
    int first = drive.sample();
    // Rows at a repeated time may still be due.
    while (first > 0 && drive.times[first - 1] == state.time()) {
      first--;
    }
    int last = drive.times.length - 1;
    int written = rows.written();
    // Where the input stays as it is, a Taylor step spans many samples too.
    if (drive.times[first] != state.time()
        || drive.isSteady(first + 2 * SHORTEST_WAIT)
        || (drive.firstRow >= 0 && drive.firstRow + written < first)) {
      return false;
    }
    DepthChoice depth = choice();
    SeriesStep step = depth == null ? null : depth.step();
    if (depth == null || step == null) {
      waiting = SHORTEST_WAIT;
      return false;
    }
    int proposal =
        (int) Math.min(SeriesStep.LONGEST, Math.max(depth.shortest, SAFETY * depth.expected));
    int room = within(drive, first, Math.min(proposal, last - first), end);
    if (room < depth.shortest) {
      return false;
    }
    int count = search(step, drive, first, room, depth.shortest);
    if (count == 0 || !step.writeRows(current.space(), drive, first, count, rows)) {
      rows.setWritten(written);
      boolean deeper = depth.failed(step.plan, accurateReach, nextWait > 2 * SHORTEST_WAIT);
      waiting = deeper ? 0 : nextWait;
      nextWait = deeper ? nextWait : Math.min(LONGEST_WAIT, 2 * nextWait);
      return false;
    }
    endTime = drive.times[first + count];
    step.finish(endTime, made);
    drive.skipTo(first + count);
    work = step.plan.program.kernels().work + (long) count * step.plan.sampleWork;
    nextWait = Math.max(SHORTEST_WAIT, nextWait / 2);
    depth.expected = Math.min(reach, 2 / SAFETY * proposal);
    depth.taken(step.plan, accurateReach);
    return true;
  }

  /** That of the present piece; null if it needs more than these steps support. */
  private @Nullable DepthChoice choice() {
    Piece now = current.space().piece;
    if (now != piece) {
      piece = now;
      Place place = new Place(current.problem(), now.sides);
      if (now.needsOnly(SUPPORTED) && choices.size() < MOST_PIECES) {
        choices.computeIfAbsent(
            place, unused -> new DepthChoice(now, place.problem.setup, state, current, costs));
      }
      choice = now.needsOnly(SUPPORTED) ? choices.get(place) : null;
    }
    return choice;
  }

  /** The samples of a step that meets the tolerance, or 0 if it would be too short to pay. */
  private int search(SeriesStep step, SampledDrive drive, int first, int most, int shortest) {
    step.begin(drive, first, most);
    int count = most;
    do {
      double factor = step.endAfter(drive, first, count);
      double length = drive.times[first + count] - state.time();
      accurateReach = count * step.spare;
      reach = count * factor;
      if (factor >= 1) {
        return length > 0 ? count : 0;
      }
      double shorter = Math.max(0.25, SAFETY * factor) * length;
      count = within(drive, first, count - 1, state.time() + shorter);
    } while (count >= shortest);
    return 0;
  }

  /** How many of so many samples after one are no later than a time. */
  private static int within(SampledDrive drive, int first, int most, double time) {
    int count = most;
    while (count > 0 && drive.times[first + count] > time) {
      count--;
    }
    return count;
  }
}
