package org.fliess.control.internal.track;

/** A guess at the states and inputs at each time, and what the model makes of it. */
final class Trajectory {
  /** By time, the states and then the inputs. Those at the last time are not used. */
  final double[][] points;

  /** By step, the states at its end, and their derivatives by the point at its start. */
  final double[][] ends;

  final double[][][] slopes;

  /** By time, the values and slopes of the terms. */
  final double[][] values;

  double cost;

  Trajectory(Shooting problem) {
    points = new double[problem.steps + 1][problem.width];
    ends = new double[problem.steps][problem.states];
    slopes = new double[problem.steps][problem.states][problem.width];
    values = new double[problem.steps + 1][problem.places];
  }

  /** By how much a step misses the next point. */
  double gap(int step, int state) {
    return ends[step][state] - points[step + 1][state];
  }

  void setPoints(double[][] others) {
    for (int k = 0; k < points.length; k++) {
      System.arraycopy(others[k], 0, points[k], 0, points[k].length);
    }
  }
}
