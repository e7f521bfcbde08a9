package org.fliess.simulation.internal.loop;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.fliess.InputException;
import org.fliess.model.internal.tape.Span;
import org.fliess.simulation.internal.events.CurrentPiece;
import org.fliess.simulation.internal.events.Triggers;
import org.fliess.simulation.internal.piece.LoopPrograms;
import org.fliess.simulation.internal.step.Failures;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;
import org.jspecify.annotations.Nullable;

/** The updates of one run: when they are due, and what they make of the states. */
public final class Updates {
  /** Updates that set each other off so often at one instant will never stop. */
  private static final int MOST_ROUNDS = 1000;

  private final State state;
  private final Triggers triggers;
  private final List<LoopPrograms.Assignments> all;
  private final ProgramArray[] values;

  /** Null for an update with a condition. */
  private final @Nullable Clock[] clocks;

  private final double[] timing;
  private final double[] errors;
  private final boolean conditions;
  private int last;
  private int rounds;
  private double roundsAt = Double.NaN;

  public Updates(State state, CurrentPiece current, Triggers triggers) {
    this.state = state;
    this.triggers = triggers;
    all = current.problem().loop.updates;
    values =
        all.stream()
            .map(u -> new ProgramArray(u.values(), state, current))
            .toArray(ProgramArray[]::new);
    clocks = new Clock[all.size()];
    for (int u = 0; u < clocks.length; u++) {
      clocks[u] = all.get(u).update().ticks() ? new Clock(all.get(u), state, current) : null;
    }
    timing = new double[current.problem().setup.directions()];
    errors = new double[state.size()];
    conditions = all.stream().anyMatch(u -> !u.update().ticks());
  }

  public boolean haveConditions() {
    return conditions;
  }

  /** Those of the updates that tick, in order. */
  public Clock[] clocks() {
    return Arrays.stream(clocks).filter(Objects::nonNull).toArray(Clock[]::new);
  }

  /** The time of the next tick. */
  public double next() {
    double next = Double.POSITIVE_INFINITY;
    for (Clock clock : clocks) {
      next = clock == null ? next : Math.min(next, clock.next());
    }
    return next;
  }

  public boolean areDue() {
    return triggers.haveTurned() || state.remaining(next()) <= state.timeRounding();
  }

  /** By direction, how much later a tick that is due would come. The array itself. */
  public double[] tickTiming() {
    Arrays.fill(timing, 0);
    for (Clock clock : clocks) {
      for (int d = 0; clock != null && d < timing.length && clock.isDue(); d++) {
        timing[d] = timing[d] == 0 ? clock.tangent(d) : timing[d];
      }
    }
    return timing;
  }

  /**
   * Lets those that are due act on these states, in order.
   *
   * @param lateness by direction, how much later this instant would come
   * @throws InputException if they have been acting at this instant without end
   */
  public void act(double[] states, double[] lateness) {
    boolean sameInstant = state.time() - roundsAt <= state.timeRounding();
    rounds = sameInstant ? rounds + 1 : 0;
    roundsAt = sameInstant ? roundsAt : state.time();
    if (rounds > MOST_ROUNDS) {
      throw pileUp();
    }
    for (int u = 0; u < clocks.length; u++) {
      Clock clock = clocks[u];
      if (clock == null ? triggers.take(u) : clock.isDue()) {
        assign(u, states, lateness);
        if (clock == null) {
          last = u;
        } else {
          clock.advance();
        }
      }
    }
  }

  /** The error for the update with a condition that acted last. */
  public InputException pileUp() {
    return Failures.pileUp(all.get(last).update().span(), state.time());
  }

  private void assign(int u, double[] states, double[] lateness) {
    ProgramArray formulas = values[u];
    formulas.load(states, 0);
    for (int[] input : formulas.program.inputs) {
      if (input[0] < state.drive().channels()) {
        formulas.w[input[1]] = state.drive().justAfter(input[0], state.time());
      }
    }
    formulas.evaluate();
    int[] targets = all.get(u).targets();
    if (!isFinite(formulas, formulas.program.results.length)) {
      // A branch that is not chosen need have no value.
      formulas.evaluateErrors(errors);
      if (!isFinite(formulas, targets.length)) {
        Span term = formulas.program.undefinedTerm(formulas.w);
        throw term != null && formulas.program.hasOverflowed(formulas.w)
            ? Failures.blowUp("'" + term.excerpt() + "'", state.time())
            : Failures.domain(term == null ? all.get(u).update().span() : term, state.time());
      }
    }
    for (int j = 0; j < targets.length; j++) {
      states[targets[j]] = formulas.result(j);
      for (int d = 0; d < lateness.length; d++) {
        double byTime =
            lateness[d] == 0
                ? 0
                : lateness[d] * formulas.result(targets.length * (1 + lateness.length) + j);
        states[state.ownStates() * (1 + d) + targets[j]] =
            formulas.result(targets.length * (1 + d) + j) + byTime;
      }
    }
  }

  private static boolean isFinite(ProgramArray formulas, int count) {
    boolean finite = true;
    for (int j = 0; j < count; j++) {
      finite &= Double.isFinite(formulas.result(j));
    }
    return finite;
  }
}
