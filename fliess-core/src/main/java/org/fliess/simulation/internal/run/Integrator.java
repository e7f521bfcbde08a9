package org.fliess.simulation.internal.run;

import org.fliess.simulation.internal.events.CurrentPiece;
import org.fliess.simulation.internal.events.Events;
import org.fliess.simulation.internal.events.Saltation;
import org.fliess.simulation.internal.events.SideChoice;
import org.fliess.simulation.internal.events.UnknownRoots;
import org.fliess.simulation.internal.hop.Hops;
import org.fliess.simulation.internal.loop.Delays;
import org.fliess.simulation.internal.loop.Updates;
import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.piece.Side;
import org.fliess.simulation.internal.piece.Surface;
import org.fliess.simulation.internal.program.Rounding;
import org.fliess.simulation.internal.recording.SeriesSteps;
import org.fliess.simulation.internal.step.Drive;
import org.fliess.simulation.internal.step.ExplicitStep;
import org.fliess.simulation.internal.step.Exponents;
import org.fliess.simulation.internal.step.Failures;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.RowWriter;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.fliess.simulation.internal.step.StepCheck;
import org.fliess.simulation.internal.step.TaylorStep;
import org.fliess.simulation.internal.stiff.Stiffness;
import org.jspecify.annotations.Nullable;

/**
 * One run of a problem, and the only owner of its state. Each step is proposed by a method, ended
 * at its first event, checked against the equations and accepted here. Whatever interrupts the
 * smooth motion restarts the run here. A step between events allocates nothing. For one thread.
 */
public final class Integrator {
  /** What a run is for. */
  public enum Role {
    PLAIN,
    /** Its errors are estimated, so each of its steps is looked into. */
    JUDGED,
    /** It estimates the errors of another run. */
    SHADOW
  }

  /** Why what is known from the last step no longer holds. */
  private enum Cause {
    /** An input may have jumped, or has a kink. */
    NEW_STRETCH,
    /** Other equations hold. */
    NEW_PIECE,
    /** The states were moved by about their errors, or only their derivatives were. */
    CORRECTION,
    /** The delayed values have new polynomials. */
    NEW_FIT,
    /** The states have jumped. */
    JUMP,
    /** A point without a series lies just behind. */
    NO_SERIES
  }

  /** The work between two calls of the monitor: about a millisecond. */
  private static final int WORK_BETWEEN_CALLS = 1 << 20;

  /** The work of a row, and that of an implicit step or a change of piece in Taylor steps. */
  private static final long ROW_WORK = 32;

  private static final long HEAVY_WORK = 16;

  private final RunState state;
  private final Step step;
  private final TaylorStep taylor;
  private final Stiffness stiffness;
  private final SeriesSteps series;
  private final Hops hops;
  private final CurrentPiece current;
  private final Events events;
  private final Saltation saltation;
  private final StepCheck check;
  private final Schedule schedule;
  private final @Nullable Updates updates;
  private final @Nullable Delays delays;
  private final @Nullable UnknownRoots unknowns;
  private final Stalls stalls;
  private final @Nullable RateLosses losses;
  private final Runnable monitor;

  /** For states that are about to replace the present ones. */
  private final double[] moved;

  private @Nullable ExplicitStep explicit;
  private @Nullable CarriedError carried;

  /** Whether the piece's arrays hold the values at the present point. */
  private boolean evaluated;

  /** Whether the unknowns solve the present piece's equations at the present point. */
  private boolean solved;

  /** Whether the present piece has been followed for some time. */
  private boolean underWay;

  /** Whether an update has acted since the last step. */
  private boolean updated;

  private long steps;
  private long stiffSteps;
  private long seriesSteps;
  private long hopSteps;
  private long eventCount;
  private long work;

  /** The monitor is called now and then, and may throw to end the run. */
  public Integrator(Problem problem, double[] varying, Start start, Role role, Runnable monitor) {
    this.monitor = monitor;
    state = new RunState(problem, start, role == Role.SHADOW);
    moved = new double[state.size()];
    step = new Step(state.size());
    taylor = new TaylorStep(state, step);
    stiffness = new Stiffness(state, step, taylor);
    current = new CurrentPiece(problem, state, varying);
    events = new Events(state, current, taylor, role == Role.SHADOW);
    saltation = new Saltation(state, problem.setup.directions());
    series = new SeriesSteps(state, step, current);

    check = new StepCheck(state, step, current, role == Role.JUDGED);
    updates = problem.loop.updates.isEmpty() ? null : new Updates(state, current, events.triggers);
    delays = problem.loop.lags.isEmpty() ? null : new Delays(state, step, current);
    unknowns = problem.roots.isEmpty() ? null : new UnknownRoots(state, current);
    hops = new Hops(state, step, current, taylor, updates);
    schedule = new Schedule(state, updates, delays);
    stalls = new Stalls(state, problem.stateNames);
    losses = role == Role.JUDGED ? new RateLosses(state) : null;
  }

  /** Where a run begins, with the states and then their derivatives. */
  @SuppressWarnings("ArrayRecordComponent") // Copied by the run, and never compared.
  public record Start(double time, double[] states, double tolerance, Drive drive) {}

  public State state() {
    return state;
  }

  /** Goes on under these inputs, at least as far as this time. */
  public void resume(Drive drive, double end) {
    state.resume(drive, end);
  }

  /** Below these sizes, the states and their derivatives need no more correct digits. */
  public void setLeast(double[] sizes) {
    state.setLeast(sizes);
  }

  /** From the start, carries the run's error along. */
  CarriedError carryError(RowWriter rows, Runnable onLoss) {
    carried = new CarriedError(state, step, taylor, current, rows, onLoss);
    return carried;
  }

  /** Runs on to a time, and writes the rows before it. */
  public void advance(double end, RowWriter rows) {
    state.resume(state.drive(), end);
    for (arrive(end); state.time() < end; arrive(end)) {
      // Rows at one time may have different inputs, and so different roots.
      while (unknowns != null && state.time() >= nextTwice(rows)) {
        writeNow(rows);
        followJump(null);
      }
      double until = schedule.nextStop(end);
      if (series.propose(end, rows)) {
        accept(series.endTime(), rows);
        continue;
      } else if (hop(end, rows)) {
        continue;
      }
      long before = steps;
      for (boolean there = false; !there; ) {
        there = stepTowards(until, rows) || (updates != null && events.triggers.haveTurned());
        until = delays == null ? until : schedule.nextStop(end);
      }
      hops.passed(steps == before + 1);
    }
  }

  /** Takes the hops that hold from here. False if there is none. */
  private boolean hop(double end, RowWriter rows) {
    int count = hops.make(end, rows);
    if (count == 0) {
      return false;
    }
    loseError();
    move(hops.peaks, Cause.CORRECTION);
    move(hops.lastStart, Cause.CORRECTION);
    state.advance(0, step.end);
    state.arrive(hops.endTime());
    if (losses != null) {
      losses.beforeStep(current.space(), step.end, 0);
    }
    updated = false;
    underWay = true;
    steps += count;
    hopSteps += count;
    spend(hops.work());
    return true;
  }

  /** The time of the next row if the one after it has the same, and otherwise infinity. */
  private static double nextTwice(RowWriter rows) {
    int next = rows.written();
    boolean twice = next + 1 < rows.times.length && rows.times[next] == rows.times[next + 1];
    return twice ? rows.times[next] : Double.POSITIVE_INFINITY;
  }

  /** Deals with all that is due at the run's point. */
  private void arrive(double end) {
    if (updates != null && state.size() > state.ownStates()) {
      saltation.noteTick(current.space(), updates.tickTiming());
    }
    schedule.enterStretch(end);
    restart(Cause.NEW_STRETCH);
    if (delays != null && delays.passKinks(moved)) {
      move(moved, Cause.CORRECTION);
    }
    followJump(null);
    if (updates != null) {
      readConditions(updates);
      while (updates.areDue()) {
        update(updates);
        readConditions(updates);
      }
    }
  }

  /** Solves for the unknowns, after an input or a state may have jumped. */
  private void followJump(@Nullable RowWriter rows) {
    if (unknowns != null) {
      if (delays != null) {
        delays.setInstant();
      }
      unknowns.solveAsWritten(moved, rows);
      move(moved, Cause.CORRECTION);
      unknowns.trust();
    }
  }

  /** Takes the sides that the values give, and reads the conditions there. */
  private void readConditions(Updates all) {
    if (delays != null) {
      delays.setInstant();
      restart(Cause.CORRECTION);
    }
    if (all.haveConditions()) {
      for (int changes = 0;
          changes < events.mostChanges() && judgeValues() == SideChoice.Verdict.CHANGED; ) {
        changes++;
      }
      events.triggers.observe();
    }
  }

  private void update(Updates all) {
    boolean switches = current.space().piece.guards.length > 0;
    if (switches) {
      evaluate();
      events.triggers.beforeJump();
    }
    state.copyTo(moved);
    saltation.reachUpdate(moved);
    all.act(moved, saltation.timing());
    move(moved, Cause.JUMP);
    followJump(null);
    updated = true;
    if (delays != null) {
      delays.kink(0, saltation.timing());
    }
    if (switches) {
      evaluate();
      if (events.triggers.afterJump()) {
        restart(Cause.NEW_PIECE);
      }
    }
  }

  /** Replaces the states and their derivatives. */
  public void jump(double[] states) {

    move(states, Cause.JUMP);
  }

  /** Writes the next row, which is at the present time. */
  public void writeNow(RowWriter rows) {
    if (delays != null) {
      delays.setInstant();
    }
    followJump(rows);
    try {
      rows.writeNow(current.space(), state);
    } catch (ArithmeticException overflow) {
      rescale(overflow);
      rows.writeNow(current.space(), state);
    }
  }

  /** Writes the rows that are left, which are at the present time. */
  public void finish(RowWriter rows) {
    if (updated && saltation.jump(evaluate(), moved)) {
      move(moved, Cause.CORRECTION);
    }
    while (rows.written() < rows.times.length) {
      writeNow(rows);
    }
  }

  RunResult.Counts counts() {
    return new RunResult.Counts(steps, stiffSteps, seriesSteps, hopSteps, eventCount);
  }

  PieceArrays space() {
    return current.space();
  }

  String stateName(int i) {
    return current.problem().stateNames.get(i);
  }

  Step step() {
    return step;
  }

  TaylorStep taylor() {
    return taylor;
  }

  StepCheck check() {
    return check;
  }

  @Nullable RateLosses losses() {
    return losses;
  }

  /** Whether the next step is a whole Taylor step. */
  boolean isPlain(double until) {
    return !stiffness.isActive()
        && state.isOrdinary()
        && taylor.proposal() < state.remaining(until);
  }

  /** Takes a step that was made and checked elsewhere. Tells whether the time is reached. */
  boolean acceptMade(double until, RowWriter rows) {
    boolean there = accept(until, rows);
    evaluated = false;
    return there;
  }

  /** Takes a step, or stays where it is with other equations. Tells whether the time is reached. */
  boolean stepTowards(double until, RowWriter rows) {
    double remaining = state.remaining(until);
    if (remaining <= 0) {
      state.arrive(until);
      return true;
    }
    double reach = delays == null ? remaining : delays.begin(remaining);
    boolean made = make(reach);
    for (double again; made && delays != null && (again = delays.review()) > 0; ) {
      reach = again;
      made = make(reach);
    }
    if (updates != null && updates.haveConditions()) {
      events.triggers.observe();
      if (events.triggers.haveTurned()) {
        return false;
      } else if (made && updated && events.triggers.hasLostRebound(step)) {
        throw updates.pileUp();
      }
    }
    if (made && saltation.jump(current.space(), moved)) {
      move(moved, Cause.CORRECTION);
      return false;
    }
    return (made || proposeExplicit(reach)) && accept(until, rows);
  }

  private boolean make(double reach) {
    if (delays != null) {
      restart(Cause.NEW_FIT);
    }
    return propose(reach) && check.pass(current.problem(), current.space(), stiffness.method());
  }

  /** Changes sides until a step keeps every guard for some time. False if no piece has a series. */
  private boolean propose(double remaining) {
    for (int changes = 0; changes < events.mostChanges(); changes++) {
      PieceArrays space = evaluate();
      boolean switches = space.piece.guards.length > 0;
      SideChoice.Verdict verdict = switches ? judgeValues() : SideChoice.Verdict.HOLDS;

      if (verdict == SideChoice.Verdict.CHANGED) {
        continue;
      } else if (unknowns != null && !solved) {
        unknowns.solveInPiece(moved);
        move(moved, Cause.CORRECTION);
        solved = true;
        continue;
      } else if (verdict == SideChoice.Verdict.SINGULAR || !stiffness.propose(space, remaining)) {
        return false;
      } else if (switches && events.tryOnSurface(step)) {
        restart(Cause.NEW_PIECE);
        continue;
      }
      Exponents.limit(space.piece, step);
      if (switches) {
        events.endAtFirst(step, stalls.isShort(step.duration()));
      }
      Guard event = step.event();
      if (event != null && step.length() == 0) {
        if (step.kind() == Step.Kind.RADAU) {
          // Only a Taylor series can tell which side holds.
          stiffness.stop();
        } else if (!follow(event)) {
          return false;
        }
      } else {
        return true;
      }
    }
    return false;
  }

  private SideChoice.Verdict judgeValues() {
    if (events.endSwings(moved)) {
      stalls.clear();
      saltation.forget();
      move(moved, Cause.JUMP);
    } else {
      evaluate();
      SideChoice.Verdict verdict = events.judgeValues();
      if (verdict != SideChoice.Verdict.CHANGED) {
        return verdict;
      }
    }
    restart(Cause.NEW_PIECE);
    return SideChoice.Verdict.CHANGED;
  }

  /**
   * Makes a step that gets clear of a point at which there is no series, or says why there is no
   * solution. False if other equations are to be tried first.
   */
  private boolean proposeExplicit(double remaining) {
    PieceArrays space = current.space();
    if (space.piece.exponents.length > 0 && current.rescale()) {
      rescaled();
      return false;
    } else if (state.isStalling()) {
      throw stalled(space);
    }
    ExplicitStep method =
        explicit != null
            ? explicit
            : new ExplicitStep(current.problem().asWritten, state, step, current);
    explicit = method;
    if (!method.take(space.piece.program, remaining)) {
      throw stalls.causeOfNoStep(method.equations);
    } else if (state.size() > state.ownStates() && !method.isHarmless()) {
      throw Failures.noDerivatives(state.time());
    }
    return true;
  }

  /** Writes the step's rows and moves to its end. Tells whether that is at the given time. */
  private boolean accept(double until, RowWriter rows) {
    PieceArrays space = current.space();
    double remaining = state.remaining(until);
    boolean last = step.duration() >= remaining * (1 - 4 * Rounding.UNIT);
    double duration = last ? remaining : step.duration();
    if (step.kind() != Step.Kind.SERIES && !writeRows(rows, duration)) {
      return false;
    }
    if (carried != null) {
      carried.follow(space, rows, duration);
    }
    if (losses != null) {
      losses.beforeStep(space, step.end, duration);
    }
    if (delays != null) {
      delays.keep();
    }
    updated = false;
    solved = false;
    state.advance(duration, step.end);
    if (unknowns != null) {
      unknowns.trust();
    }
    steps++;
    if (space.piece.guards.length > 0 && step.kind() != Step.Kind.SERIES) {
      events.taken(step);
    }
    switch (step.kind()) {
      case TAYLOR, RADAU -> afterPolynomialStep(space, last, remaining - duration);
      case EXPLICIT -> restart(Cause.NO_SERIES);
      case SERIES -> {
        seriesSteps++;
        work += series.work();
      }
    }
    if (last) {
      state.arrive(until);
    }
    spend(space.start().work);
    return last;
  }

  private void spend(long operations) {
    work += operations;
    if (work > WORK_BETWEEN_CALLS) {
      work = 0;
      monitor.run();
    }
  }

  private void afterPolynomialStep(PieceArrays space, boolean last, double remaining) {
    boolean hopeless = stalls.stepped(step.duration());
    state.setStalling(stalls.isStalling());
    if (hopeless && !last) {
      throw updates != null && updates.haveConditions() && stalls.areEvents()
          ? updates.pileUp()
          : stalled(space);
    } else if (explicit != null) {
      explicit.passed(step.duration());
    }
    underWay = true;
    if (updates != null && updates.haveConditions()) {
      events.triggers.arrive(step);
    }
    Guard event = step.event();
    evaluated = step.kind() == Step.Kind.TAYLOR && event == null;
    if (step.kind() == Step.Kind.RADAU) {
      stiffSteps++;
      work += HEAVY_WORK * (space.start().work + 2L * state.ownStates() * state.ownStates());
    } else {
      stiffness.afterTaylor(space, remaining);
    }
    if (evaluated) {
      space.swap();
    }
    if (space.piece.drifts && (event == null || event.rule() != Guard.Rule.REPEL)) {
      correct();
    }
    if (event != null) {
      follow(event);
      if (event.isTested()) {
        events.triggers.cross();
      }
    }
  }

  private RuntimeException stalled(PieceArrays space) {
    RuntimeException fold =
        unknowns == null
            ? null
            : unknowns.vanished(space.piece.program.steepestTerm(space.start().w));
    return fold != null ? fold : stalls.cause(space.start(), step.duration());
  }

  /** False if the step must be made again, with equations that do not overflow. */
  private boolean writeRows(RowWriter rows, double duration) {
    int before = rows.written();
    try {
      // A row within rounding of a jump waits for it.
      boolean jumps = updates != null || delays != null;
      rows.writeStep(
          current.space(),
          state,
          step,
          jumps ? duration - State.roundingOf(state.after(duration)) : duration);
    } catch (ArithmeticException overflow) {
      rescale(overflow);
      return false;
    }
    work += ROW_WORK * (rows.written() - before);
    return true;
  }

  /** Goes on beyond the event that ends the step. False if no side is left to try. */
  private boolean follow(Guard event) {
    if (underWay) {
      saltation.note(current.space(), event, step);
      stalls.event(event.surface().term());
    }
    if (!event.rule().crosses()) {
      loseError();
    }
    if (event.snapState() >= 0) {
      snap(event);
    }
    evaluate();
    boolean found = events.follow(event);
    restart(Cause.NEW_PIECE);
    if (event.rule() == Guard.Rule.EMPTY) {
      stalls.clear();
      state.setStalling(false);
    }
    if (event.surface().kind() == Surface.Kind.DISC
        && event.target() == Side.SLIDING
        && !current.space().piece.slidesAtHigherOrder()) {
      correct();
    }
    return found;
  }

  private void loseError() {
    if (carried != null) {
      carried.lose();
    }
  }

  /** A state that a root holds at zero has zero sensitivity too. */
  private void snap(Guard event) {
    state.set(event.snapState(), current.space().start().w[event.snapSlot()]);
    for (int i = event.snapState() + state.ownStates();
        event.rule() == Guard.Rule.EMPTY && underWay && i < state.size();
        i += state.ownStates()) {
      state.set(i, 0);
    }
    restart(Cause.CORRECTION);
  }

  private void correct() {
    if (Events.correct(current.space(), moved)) {
      move(moved, Cause.CORRECTION);
    }
  }

  private void move(double[] states, Cause cause) {
    for (int i = 0; i < states.length; i++) {
      state.set(i, states[i]);
    }
    restart(cause);
  }

  private void rescale(ArithmeticException overflow) {
    if (!current.rescale()) {
      throw overflow;
    }
    rescaled();
  }

  private void rescaled() {
    explicit = null;
    events.newInstant();
    restart(Cause.NEW_PIECE);
  }

  private void restart(Cause cause) {
    solved = false;
    evaluated = false;
    switch (cause) {
      case CORRECTION -> {}
      case NEW_FIT -> events.newInstant();
      case NEW_STRETCH, JUMP -> {
        events.newInstant();
        stiffness.interrupt();
      }
      case NEW_PIECE -> {
        if (underWay && delays != null) {
          delays.kink();
        }
        eventCount += underWay ? 1 : 0;
        underWay = false;
        stiffness.stop();
        work += HEAVY_WORK * current.space().start().work;
      }
      case NO_SERIES -> {
        stalls.event(null);
        stiffness.stop();
        taylor.propose(step.duration());
        work += HEAVY_WORK * current.space().start().work;
      }
    }
  }

  private PieceArrays evaluate() {
    PieceArrays space = current.space();
    if (!evaluated) {
      space.start().atStart();
      evaluated = true;
    }
    return space;
  }
}
