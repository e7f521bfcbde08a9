package org.fliess.simulation.internal.step;

/** A way of making steps whose polynomials can be checked against the equations of their piece. */
public interface StepMethod {
  /** Checks the step at or just before its end, and leaves the states at its end in it. */
  boolean holdsAtEnd(PieceArrays space);

  /** Checks a point of the step, whose states are given, and whose values the probe holds. */
  boolean holdsInside(PieceArrays space, double[] states, double x);

  /** Takes note of a step that was shortened for a reason that the method did not see. */
  void shortened();
}
