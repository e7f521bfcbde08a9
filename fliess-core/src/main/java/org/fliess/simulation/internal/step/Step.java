package org.fliess.simulation.internal.step;

import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.program.FlatProgram;
import org.jspecify.annotations.Nullable;

/**
 * A step that has been proposed: its kind, the states and other rows as polynomials in (t −
 * start)/unit, and the event that ends it. A run fills one again and again, so that it allocates
 * nothing.
 */
public final class Step {
  public enum Kind {
    TAYLOR,
    RADAU,
    /** It only gets clear of a point at which there is no series. */
    EXPLICIT,
    /** It spans many samples, and has no polynomials: its rows are written as it is made. */
    SERIES
  }

  /** The states at the end. */
  public final double[] end;

  private Kind kind = Kind.TAYLOR;
  private double[] rows = {};
  private int degree;
  private int rowDegree;
  private double unit;
  private double length;
  private boolean shortened;
  private @Nullable Guard event;

  public Step(int states) {
    end = new double[states];
  }

  /**
   * Makes this a new step.
   *
   * @param rows the coefficients, in the slots that the piece's program gives them
   * @param degree that of the states
   * @param rowDegree the highest of the other rows
   * @param length in units
   */
  public void set(Kind kind, double[] rows, int degree, int rowDegree, double unit, double length) {
    this.kind = kind;
    this.rows = rows;
    this.degree = degree;
    this.rowDegree = rowDegree;
    this.unit = unit;
    this.length = length;
    shortened = false;
    event = null;
  }

  /** Cuts the step for a reason that its method did not see. Its event is then beyond its end. */
  public void shorten(double share) {
    length *= share;
    shortened = true;
    event = null;
  }

  /** Ends the step where a guard does, in units. */
  public void endAt(Guard guard, double x) {
    event = guard;
    length = x;
  }

  public Kind kind() {
    return kind;
  }

  public double[] rows() {
    return rows;
  }

  public int degree() {
    return degree;
  }

  /** The degree in this step of a row that has at most this one. */
  public int degree(int highest) {
    return Math.min(highest, rowDegree);
  }

  public double unit() {
    return unit;
  }

  public double length() {
    return length;
  }

  public double duration() {
    return length * unit;
  }

  public boolean isShortened() {
    return shortened;
  }

  public @Nullable Guard event() {
    return event;
  }

  /** The value at a point of the step of a row other than a state. */
  public double value(int slot, int highestDegree, double x) {
    return Polynomials.value(rows, slot, degree(highestDegree), x);
  }

  /** Writes the states at a point of the step. */
  public void evaluate(FlatProgram program, double x, double[] states) {
    for (int i = 0; i < states.length; i++) {
      states[i] = Polynomials.value(rows, program.row(i), degree, x);
    }
  }
}
