package org.fliess.simulation.internal.stiff;

import org.fliess.InputException;
import org.fliess.simulation.internal.program.Code;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.fliess.simulation.internal.step.StepMethod;
import org.fliess.simulation.internal.step.TaylorStep;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between Taylor and Radau steps. Radau is tried when stability limits the Taylor steps,
 * and is kept for as long as its steps are enough longer to repay their cost.
 */
public final class Stiffness {
  /** The Taylor steps between two looks, at least and at most. */
  private static final int SOONEST = 4;

  private static final int LATEST = 512;

  /** A stable Taylor step is about this long, times the fastest time constant. */
  private static final double TAYLOR_REACH = 7;

  /**
   * Radau is given up after so many steps in a row that neither repay their cost nor grow so much.
   */
  private static final int MOST_POOR = 6;

  private static final double GROWING = 1.5;

  /** In a large model, states below this share of the greatest do not keep Radau from a try. */
  private static final double TAIL = 0.1;

  /** Where Radau cannot be used, the Taylor steps may take about an hour. */
  private static final double MOST_OPERATIONS = 1e12;

  private final State state;
  private final Step step;
  private final TaylorStep taylor;
  private @Nullable RadauStep radau;
  private boolean active;
  private int interval = 4 * SOONEST;
  private int untilLook;

  /**
   * What a Radau step costs, in Taylor steps; what it has saved so; and its poor steps in a row.
   */
  private double cost;

  private double saved;
  private int poor;

  public Stiffness(State state, Step step, TaylorStep taylor) {
    this.state = state;
    this.step = step;
    this.taylor = taylor;
    untilLook = state.ownStates() > Jacobian.MOST_DENSE ? SOONEST : interval;
  }

  /** After the values at the start, makes a step by the method in use. False if there is none. */
  public boolean propose(PieceArrays space, double remaining) {
    if (active && radau != null && poor <= MOST_POOR && radau.take(space, remaining)) {
      double worth = step.unit() * radau.jacobian.radius / TAYLOR_REACH;
      saved += worth - cost;
      poor =
          worth < cost && (radau.proposal < GROWING * step.unit() || step.unit() == remaining)
              ? poor + 1
              : 0;
      return true;
    }
    stop();
    return taylor.expand(space, remaining);
  }

  /** The method of the step that was proposed. */
  public StepMethod method() {
    return active && radau != null ? radau : taylor;
  }

  public boolean isActive() {
    return active;
  }

  /** After a Taylor step, with the time that is left of the stretch. */
  public void afterTaylor(PieceArrays space, double remaining) {
    if (--untilLook <= 0) {
      look(space, remaining);
    }
  }

  /** A state or an input has jumped, or has a kink. */
  public void interrupt() {
    if (radau != null) {
      radau.interrupt(true);
    }
  }

  /** Goes back to Taylor steps, which is also how the side of a switch is found. */
  public void stop() {
    if (active && radau != null) {
      active = false;
      interval = saved > 0 ? SOONEST : Math.min(LATEST, 2 * interval);
      untilLook = interval;
      double reach = TAYLOR_REACH / radau.jacobian.radius;
      taylor.propose(reach > 0 ? Math.min(reach, radau.proposal) : taylor.proposal());
    }
  }

  private void look(PieceArrays space, double remaining) {
    FlatProgram program = space.piece.program;
    untilLook = SOONEST;
    int n = state.ownStates();
    if (n == 0 || !taylor.isLimitedByStability(space, n > Jacobian.MOST_DENSE ? TAIL : 0)) {
      return;
    }
    // Counts of operations: the stages and the Jacobian, the solves, and the factors.
    double values = program.code.values().length / (double) Code.VALUE_WIDTH;
    double work = (20.0 + n) * values + state.size() * (400 + 40.0 * n) + 8.0 * n * n;
    if (n > Jacobian.MOST_DENSE) {
      Sparsity sparsity = Sparsity.of(program, n);
      if (sparsity.isTooLarge()) {
        refuseIfHopeless(space, remaining);
        untilLook = LATEST;
        return;
      }
      work =
          (20.0 + sparsity.passes()) * values + state.size() * (400 + 48.0 * sparsity.entries / n);
    }
    cost = Math.max(3, work / (program.kernels().work + 30.0 * state.size() + 100));
    double h = step.duration();
    if (remaining > 4 * cost * h) {
      radau = radau == null ? new RadauStep(state, step) : radau;
      radau.interrupt(false);
      radau.proposal = 2 * h;
      active = true;
      saved = 0;
      poor = 0;
    }
  }

  private void refuseIfHopeless(PieceArrays space, double remaining) {
    if (remaining / step.duration() * space.start().work > MOST_OPERATIONS
        && taylor.isLimitedByStability(space, 0)) {
      throw new InputException(
          "the equations are stiff, and their rates depend on too many states: more than %s in all. If many rates share a sum of many states, make that sum a state with a short lag."
              .formatted(Sparsity.MOST_ENTRIES));
    }
  }
}
