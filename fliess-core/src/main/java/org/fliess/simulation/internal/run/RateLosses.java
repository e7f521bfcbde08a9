package org.fliess.simulation.internal.run;

import org.fliess.simulation.internal.step.Cancelling;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;

/**
 * Adds up what each state loses because its rate is lost to rounding, in the sense of {@link
 * Cancelling}. A second run cannot show this, since it rounds in the same way.
 */
final class RateLosses {
  /** After the first steps, one in so many is looked at. */
  private static final int STEPS_BETWEEN_LOOKS = 16;

  private final State state;
  private final Cancelling cancelling = new Cancelling();

  /** By state: the loss so far, and the time at which it was first worth noting. */
  final double[] losses;

  final double[] since;

  private final double[] point;
  private long steps;

  /** The time up to which the losses are counted, since the start. */
  private double counted;

  RateLosses(State state) {
    this.state = state;
    losses = new double[state.size()];
    since = new double[state.size()];
    point = new double[state.size()];
  }

  /** For a step to these states. It uses the probe. */
  void beforeStep(PieceArrays space, double[] end, double duration) {
    double until = state.elapsed() + duration;
    if (steps++ % STEPS_BETWEEN_LOOKS != 0 && until < 2 * counted) {
      return;
    }
    if (space.piece.correction != null) {
      // The forces that hold the motion cancel on purpose.
      counted = until;
      return;
    }
    space.probe.load(end, duration);
    double[] byRate = cancelling.losses(space.probe);
    for (int i = 0; i < state.ownStates(); i++) {
      if (byRate[i] > 0 && !isDamped(space.probe, i, byRate[i])) {
        since[i] = losses[i] == 0 ? state.time() : since[i];
        losses[i] +=
            Math.min(
                byRate[i] * (until - counted), most(space.probe, i, byRate[i], until - counted));
      }
    }
    counted = until;
  }

  /** Whether the state's own decay already takes back as much as its rate loses. */
  private boolean isDamped(ProgramArray probe, int i, double loss) {
    return -change(probe, i, losses[i]) >= loss;
  }

  /** The loss at which its decay would do so. */
  private double most(ProgramArray probe, int i, double loss, double duration) {
    double decay = -change(probe, i, loss * duration) / (loss * duration);
    return decay > 0 ? loss / decay : Double.POSITIVE_INFINITY;
  }

  /** How a state's rate changes when that state is raised. */
  private double change(ProgramArray probe, int i, double rise) {
    probe.atStart();
    double rate = probe.result(i);
    state.copyTo(point);
    point[i] += rise;
    probe.at(point, 0);
    return probe.result(i) - rate;
  }
}
