package org.fliess.simulation.internal.recording;

import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.program.Variables;
import org.fliess.simulation.internal.step.State;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the depth of one run's steps on one piece. A deeper series allows longer steps, and has
 * more integrals to carry past each sample.
 */
final class DepthChoice {
  private static final int LOWEST = 3;
  private static final int HIGHEST = 7;

  /** Another depth must cost at most this share of the present one. */
  private static final double GAIN = 0.85;

  /** The steps between two looks at the depth. */
  private static final int REVIEW = 16;

  /** The fewest samples at which a step of the present depth pays. */
  int shortest;

  /** The samples that its next step is expected to reach. */
  double expected;

  private final Piece piece;
  private final Setup setup;
  private final State state;
  private final Variables variables;
  private final Costs costs;

  // By depth: the plan, the size within which there was none, and the arrays if it has been used.
  private final @Nullable StepPlan[] plans = new StepPlan[HIGHEST + 1];
  private final int[] refused = new int[HIGHEST + 1];
  private final @Nullable SeriesStep[] steps = new SeriesStep[HIGHEST + 1];

  /** By depth, the length of a step in a system whose time constants are 1. */
  private final double[] lengths = new double[HIGHEST + 1];

  private int depth;
  private double reaches;
  private int sinceReview;

  DepthChoice(Piece piece, Setup setup, State state, Variables variables, Costs costs) {
    this.piece = piece;
    this.setup = setup;
    this.state = state;
    this.variables = variables;
    this.costs = costs;
    double factorial = 1;
    for (int n = 1; n <= HIGHEST; n++) {
      factorial *= n + 1;
      lengths[n] = Math.pow(factorial * SeriesStep.allowed(state.tolerance(), n), 1.0 / (n + 1));
    }
  }

  /** The step to take next; null if no plan suits the piece and the length of the run. */
  @Nullable SeriesStep step() {
    StepPlan plan = depth == 0 ? plan(LOWEST) : null;
    if (plan != null && isUsable(plan)) {
      use(plan, 0);
    }
    return steps[depth];
  }

  /** Notes a step that the tolerance would have allowed so many samples. */
  void taken(StepPlan plan, double reach) {
    reaches += Math.min(reach, 16 * SeriesStep.LONGEST);
    if (++sinceReview == REVIEW) {
      review(plan, reaches / REVIEW);
    }
  }

  /**
   * Notes a step that was too short to pay, and tells whether to try again with a deeper one. A
   * single failure, as on leaving a state of rest, is no reason for a large plan.
   */
  boolean failed(StepPlan plan, double reach, boolean repeatedly) {
    expected = 0;
    return (repeatedly || depth == LOWEST) && review(plan, reach);
  }

  /** Changes to the next depth up or down if that suits steps of this length. True if it is up. */
  private boolean review(StepPlan plan, double reach) {
    reaches = 0;
    sinceReview = 0;
    double cost = Costs.perSample(plan, reach);
    if (depth > LOWEST && reach >= shortest && change(depth - 1, reach, cost)) {
      return false;
    }
    boolean deeper = false;
    for (int other = depth + 1; other <= HIGHEST; other++) {
      deeper |= costs.mayGain(plan, other - depth, reach * lengthRatio(other), GAIN * cost);
    }
    boolean fits = deeper && (plans[depth + 1] != null || 3 * plan.size <= costs.mostNodes());
    return fits && change(depth + 1, reach, cost);
  }

  /** Changes to a depth if it costs well under this much for each sample. */
  private boolean change(int next, double reach, double cost) {
    StepPlan other = plan(next);
    if (other == null || !isUsable(other)) {
      return false;
    }
    double otherReach = reach * lengthRatio(next);
    double warmUp = steps[next] == null ? Costs.ofWarmUp(other) / (double) costs.samples : 0;
    if (Costs.perSample(other, otherReach) + warmUp >= GAIN * cost) {
      return false;
    }
    use(other, otherReach);
    return true;
  }

  private boolean isUsable(StepPlan plan) {
    return costs.shortest(plan) <= SeriesStep.LONGEST
        && (steps[plan.depth] != null || costs.affords(plan));
  }

  private void use(StepPlan plan, double reach) {
    depth = plan.depth;
    if (steps[depth] == null) {
      costs.chargeLoops(plan);
      steps[depth] = new SeriesStep(plan, state, variables);
    }
    shortest = costs.shortest(plan);
    expected = reach;
  }

  private @Nullable StepPlan plan(int wanted) {
    int mostNodes = costs.mostNodes();
    if (plans[wanted] == null && mostNodes > refused[wanted]) {
      StepPlan plan = StepPlan.of(piece, setup, wanted, mostNodes);
      plans[wanted] = plan;
      refused[wanted] = mostNodes;
      costs.chargeNodes(plan == null ? mostNodes : plan.size);
    }
    return plans[wanted];
  }

  /** How much longer a step of another depth is than one of the present depth. */
  private double lengthRatio(int other) {
    return lengths[other] / lengths[depth];
  }
}
