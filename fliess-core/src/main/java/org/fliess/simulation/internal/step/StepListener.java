package org.fliess.simulation.internal.step;

import java.util.function.DoubleFunction;

/** Is shown each step of a run. */
public interface StepListener {
  /** During the call, {@code columns} gives their values so much later than the step's start. */
  void step(double start, double length, DoubleFunction<double[]> columns);
}
