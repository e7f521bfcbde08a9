package org.fliess.simulation.internal.stiff;

import org.fliess.simulation.internal.step.ProgramArray;

/**
 * Keeps implicit steps short enough to resolve any mode that grows. A long step damps every fast
 * mode, stable or not, and its error estimate sees nothing of one that is still tiny. So a run
 * would stay on a branch that has become unstable.
 */
interface GrowingModes {
  /** A mode is resolved by a step of this length times its time constant, or less. */
  double RESOLVED = 1.5;

  /** A real part below this share of the greatest eigenvalue may be rounding. */
  double ROUNDING = 1e-13;

  /** A mode that grows by less than e to this power in the whole run is left alone. */
  double NO_GROWTH = 0.1;

  /** Other equations hold, or other steps have been taken. */
  void forget();

  /** With the Jacobian at the start of a step that is meant to have this length. */
  double longestStep(double wanted);

  /** After that, a bound on the rate at which a mode grows there. */
  double mostGrowth();

  /** Whether a step of this length may end at these states. It may move the Jacobian there. */
  boolean allow(ProgramArray probe, double[] end, double h);
}
