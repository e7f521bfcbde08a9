package org.fliess.simulation.internal.run;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fliess.simulation.internal.piece.Trait;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.State;

/**
 * The least change of each output that means anything. An output that is truly zero is a difference
 * of larger terms, in its own formula or in the rates of its states, and is known only as well as
 * they. That excuses no formula which magnifies their errors far beyond the states' own.
 */
final class Resolution {
  /** A state is resolved to so many times the tolerance, but at least to this share of its peak. */
  private static final double TOLERANCES = 1e4;

  private static final double COARSEST = 1e-4;
  private static final double FINEST = 1e-11;

  /** The rounding of a rate adds up over at most so many steps. */
  private static final double STEPS = 1000;

  /** An error is followed through so many integrations, each over this share of a step. */
  private static final int INTEGRATIONS = 3;

  private static final double STEP_SHARE = 0.125;

  /** The greatest factor by which a formula may magnify the states' errors and still be excused. */
  private static final double MOST_GAIN = 100;

  /**
   * A state that other contacts hold creeps by the rounding of their forces, over the others' size.
   */
  private static final double CREEP = 1e-13;

  private Resolution() {}

  /** The size of the greatest state, or 1 if that is more. */
  static double scale(State state) {
    return IntStream.range(0, state.ownStates()).mapToDouble(state::peak).reduce(1, Math::max);
  }

  /** How far a state that should stand still may have crept. */
  static double creep(Integrator run) {
    return run.space().piece.has(Trait.SWITCHES) ? CREEP * scale(run.state()) : 0;
  }

  static double[] ofOutputs(Integrator run) {
    State state = run.state();
    PieceArrays space = run.space();
    int[] rates = space.piece.program.results;
    double timeScale = run.taylor().timeScale();
    double share = Math.min(COARSEST, Math.max(FINEST, TOLERANCES * state.tolerance()));
    double most = MOST_GAIN * share * scale(state);
    double least = creep(run);
    double[] errors = new double[state.size()];
    space.probe.loadStart();
    double[] rounding = space.probe.evaluateErrors(errors);
    for (int i = 0; i < errors.length; i++) {
      double noise = rounding[rates[i]] * Math.min(state.span(), STEPS * timeScale);
      errors[i] = least + share * state.peak(i) + (Double.isFinite(noise) ? noise : 0);
    }
    for (int round = 0; round < INTEGRATIONS; round++) {
      double[] bySlot = space.probe.evaluateErrors(errors);
      for (int i = 0; i < errors.length; i++) {
        double drift = bySlot[rates[i]] * timeScale * STEP_SHARE;
        errors[i] = drift > errors[i] && drift < Double.POSITIVE_INFINITY ? drift : errors[i];
      }
    }
    space.outputs.loadStart();
    double[] bySlot = space.outputs.evaluateErrors(errors);
    boolean jumps = space.piece.outputs.hasJumps();
    return Arrays.stream(space.piece.outputs.results)
        .mapToDouble(
            slot ->
                !Double.isFinite(bySlot[slot])
                    ? 0
                    : jumps ? bySlot[slot] : Math.min(most, bySlot[slot]))
        .toArray();
  }
}
