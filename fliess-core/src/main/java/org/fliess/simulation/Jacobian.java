package org.fliess.simulation;

import java.util.Arrays;

/** Rates or a next state, with their derivatives by the state and by the input. Immutable. */
public final class Jacobian {
  private final double[] value;

  /** A row for each state, with the columns of the states and then those of the inputs. */
  private final double[][] slopes;

  Jacobian(double[] value, double[][] slopes) {
    this.value = value;
    this.slopes = slopes;
  }

  /** The rates, or the next state. */
  public double[] value() {
    return value.clone();
  }

  /** The derivative of value i by state j, at [i][j]. */
  public double[][] byState() {
    double[][] matrix = new double[value.length][];
    Arrays.setAll(matrix, i -> Arrays.copyOf(slopes[i], value.length));
    return matrix;
  }

  /** The derivative of value i by input j, at [i][j]. */
  public double[][] byInput() {
    double[][] matrix = new double[value.length][];
    Arrays.setAll(matrix, i -> Arrays.copyOfRange(slopes[i], value.length, slopes[i].length));
    return matrix;
  }
}
