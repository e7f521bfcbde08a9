package org.fliess.simulation.internal.stiff;

import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.State;
import org.hipparchus.complex.Complex;

/**
 * The growing modes of a large model. Gershgorin's discs mostly show that there is none, or none
 * that is fast. Otherwise they are sought at the end of the step, which is refused if it has passed
 * over one.
 */
final class SoughtModes implements GrowingModes {
  /** One search finds the modes within the root of this factor of its shift. */
  private static final double BAND = 10;

  /** They are sought again once one that was not seen could have grown by e to this power. */
  private static final double MOST_UNSEEN = 1;

  /** A step may be so many times as long as the modes at its end would have it. */
  private static final double SLACK = 2;

  private final State state;
  private final Jacobian jacobian;
  private final Discs discs;
  private final Arnoldi arnoldi;

  /** The right edge of each disc at the start of the last step, and the time of that. */
  private final double[] edges;

  private double edgesAt = Double.NaN;

  /** The Jacobian's travel at the last search, and the growth that may have been missed since. */
  private double soughtAt;

  private double unseen;

  /** The size down to which the modes have been sought, and the step that those allow. */
  private double soughtTo;

  private double longest;

  SoughtModes(State state, Jacobian jacobian) {
    this.state = state;
    this.jacobian = jacobian;
    discs = new Discs(state.ownStates());
    arnoldi = new Arnoldi(state.ownStates());
    edges = new double[state.ownStates()];
    forget();
  }

  @Override
  public void forget() {
    edgesAt = Double.NaN;
    soughtAt = Double.NEGATIVE_INFINITY;
    soughtTo = 0;
    longest = Double.POSITIVE_INFINITY;
  }

  /**
   * A mode could begin to grow and cease again within one step. So no step passes far beyond the
   * time at which, at its present pace, a disc would reach the imaginary axis.
   */
  @Override
  public double longestStep(double wanted) {
    discs.update(jacobian);
    double passed = state.elapsed() - edgesAt;
    double noise = ROUNDING * jacobian.radius;
    double safe = longest;
    for (int i = 0; i < edges.length; i++) {
      double edge = discs.edges[i];
      if (passed > 0 && edge < -noise && edge - edges[i] > noise) {
        double pace = (edge - edges[i]) / passed;
        safe = Math.min(safe, -edge / pace + RESOLVED / Math.sqrt(pace));
      }
      edges[i] = edge;
    }
    edgesAt = state.elapsed();
    return safe;
  }

  @Override
  public double mostGrowth() {
    return discs.right;
  }

  @Override
  public boolean allow(ProgramArray probe, double[] end, double h) {
    probe.at(end, h);
    if (!jacobian.update(probe)) {
      // The next step finds that there is no Jacobian, and is not an implicit one.
      return true;
    }
    discs.update(jacobian);
    double fastest = Math.hypot(discs.right, discs.height);
    if (!grows(discs.right) || fastest * h <= RESOLVED) {
      soughtAt = Double.NEGATIVE_INFINITY;
      soughtTo = 0;
      longest = Double.POSITIVE_INFINITY;
      return true;
    }
    unseen += h * Math.min(discs.right, jacobian.travel - soughtAt);
    if (unseen > MOST_UNSEEN) {
      unseen = 0;
      soughtAt = jacobian.travel;
      soughtTo = fastest;
      longest = Double.POSITIVE_INFINITY;
    }
    while (soughtTo * Math.min(h, longest) > RESOLVED) {
      for (Complex mode : arnoldi.toTheRight(jacobian, soughtTo / Math.sqrt(BAND))) {
        longest = grows(mode.getReal()) ? Math.min(longest, RESOLVED / mode.norm()) : longest;
      }
      soughtTo /= BAND;
    }
    return h <= SLACK * longest;
  }

  private boolean grows(double real) {
    return real > ROUNDING * jacobian.radius && real * state.span() > NO_GROWTH;
  }
}
