package org.fliess.simulation.internal.recording;

import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.program.Code;
import org.fliess.simulation.internal.program.FlatProgram;

/**
 * What the steps of one run cost, and how much it may still spend on making plans. Costs are counts
 * of operations, and a plan is charged for even if an earlier run has made it. So no choice depends
 * on the machine or on what it has done before.
 */
final class Costs {
  /** No step has fewer samples. */
  private static final int SHORTEST = 6;

  /** The part of a step's cost that is the same in any plan. */
  private static final double STEP = 1500;

  /** Making one node of a plan. */
  private static final double NODE = 5_000;

  private static final int MOST_NODES = 1 << 16;

  /** One operation of the loops, over all the samples that pass before they are compiled. */
  private static final double WARM_UP = 50_000;

  /** Any run may spend this much, which is too little to notice. */
  private static final double ALLOWANCE = 2e7;

  /** A hop from one sample to the next. */
  private final double taylor;

  /** The samples that the run is known to have. */
  long samples;

  private double spent;

  Costs(Problem problem) {
    taylor = 160 + 16.0 * operations(problem.asWritten) + 40.0 * problem.states;
  }

  /** The size of the next plan. It is a power of 2, so that a stream seldom tries one again. */
  int mostNodes() {
    return Integer.highestOneBit((int) Math.min(MOST_NODES, Math.max(0, left() / NODE)));
  }

  void chargeNodes(int nodes) {
    spent += NODE * nodes;
  }

  /** Whether the run is long enough for a plan's loops. */
  boolean affords(StepPlan plan) {
    return ofWarmUp(plan) <= left();
  }

  void chargeLoops(StepPlan plan) {
    spent += ofWarmUp(plan);
  }

  /** The fewest samples at which a step pays. It may be more than a step can have. */
  int shortest(StepPlan plan) {
    double saved = Math.max(1e-3, taylor - ofSample(plan));
    return (int) Math.max(SHORTEST, Math.ceil(ofStep(plan) / saved));
  }

  /**
   * Whether a plan so much deeper, with steps of so many samples, could beat both Taylor steps and
   * a cost for each sample. It is taken to grow as slowly as plans do.
   */
  boolean mayGain(StepPlan plan, int deeper, double reach, double cost) {
    double step = STEP + (ofStep(plan) - STEP) * (1 << deeper);
    double sample = ofSample(plan) * (1 + 0.3 * deeper);
    return reach >= SHORTEST
        && sample + step / Math.min(reach, SeriesStep.LONGEST) < Math.min(taylor, cost);
  }

  /** The whole cost for each sample, if the tolerance allows steps of so many. */
  static double perSample(StepPlan plan, double reach) {
    return ofSample(plan) + ofStep(plan) / Math.min(reach, SeriesStep.LONGEST);
  }

  /** With a row at each sample, of a state with the mean number of terms. */
  private static double ofSample(StepPlan plan) {
    return plan.sampleWork + 2.0 * plan.terms / plan.program.states;
  }

  static double ofWarmUp(StepPlan plan) {
    return WARM_UP * ofSample(plan);
  }

  private static double ofStep(StepPlan plan) {
    return STEP + 6.0 * operations(plan.program) + 10.0 * plan.remainderTerms + 4.0 * plan.terms;
  }

  /** If the plans prove useless, the first run takes twice as long as it would have. */
  private double left() {
    return ALLOWANCE + taylor * (double) samples - spent;
  }

  private static int operations(FlatProgram program) {
    return program.code.values().length / Code.VALUE_WIDTH;
  }
}
