package org.fliess.simulation.internal.figures;

import java.util.function.DoubleUnaryOperator;

/** The figures of one output, gathered arc by arc once its final value is known. */
public final class Figures {
  private static final double[] RISE = {0.1, 0.9};
  private static final double BAND = 0.02;

  /** A difference this small beside the output's size is within the errors of the steps. */
  private static final double NOTHING = 1e-9;

  public final double last;

  private final double start;
  private final double end;
  private final double[] risen = {Double.NaN, Double.NaN};
  private boolean begun;
  private double first;
  private double value;
  private double min;
  private double max;
  private double timeOfMin;
  private double timeOfMax;
  private double squares;
  private double settled;

  /** For a run between two times. A final value of NaN makes every figure NaN. */
  public Figures(double start, double end, double last) {
    this.start = start;
    this.end = end;
    this.last = last;
    begin(last);
  }

  public void add(Arc arc) {
    if (!begun) {
      begin(arc.at(0));
      begun = true;
    }
    squares += arc.squares();
    move(arc.at(0), arc.start, level -> arc.start);
    double place = 0;
    for (double turn : arc.turns()) {
      double from = place;
      move(arc.at(turn), arc.start + turn * arc.length, level -> arc.timeOf(level, from, turn));
      place = turn;
    }
  }

  /** Takes in an update at the very end. */
  public void finish() {
    move(last, end, level -> end);
  }

  public double min() {
    return min;
  }

  public double max() {
    return max;
  }

  public double rms() {
    return begun ? Math.sqrt(Math.max(0, squares) / (end - start)) : Math.abs(last);
  }

  public double overshoot() {
    return ifChanged(isNothing(excess()) ? 0 : 100 * excess() / Math.abs(last - first));
  }

  public double peakTime() {
    return overshoot() > 0 ? (last > first ? timeOfMax : timeOfMin) - start : Double.NaN;
  }

  public double riseTime() {
    return ifChanged(risen[1] - risen[0]);
  }

  public double settlingTime() {
    return ifChanged(settled - start);
  }

  private void begin(double with) {
    first = with;
    value = with;
    min = with;
    max = with;
  }

  /** Goes straight up or down to a value, where a function tells when each level is passed. */
  private void move(double to, double time, DoubleUnaryOperator timeOf) {
    double change = last - first;
    for (int k = 0; k < RISE.length; k++) {
      if (Double.isNaN(risen[k]) && (to - first) / change >= RISE[k]) {
        risen[k] = timeOf.applyAsDouble(first + RISE[k] * change);
      }
    }
    double band = BAND * Math.abs(change);
    if (Math.abs(value - last) > band && Math.abs(to - last) <= band) {
      settled = timeOf.applyAsDouble(last + Math.copySign(band, value - last));
    }
    // Of peaks that are equal but for their errors, the first gives the time.
    timeOfMin = to < min && (value == min || !isNothing(min - to)) ? time : timeOfMin;
    timeOfMax = to > max && (value == max || !isNothing(to - max)) ? time : timeOfMax;
    min = Math.min(min, to);
    max = Math.max(max, to);
    value = to;
  }

  private double excess() {
    return last > first ? max - last : last - min;
  }

  private double ifChanged(double figure) {
    return isNothing(last - first) ? Double.NaN : figure;
  }

  private boolean isNothing(double difference) {
    return !(Math.abs(difference) > NOTHING * Math.max(Math.abs(min), Math.abs(max)));
  }
}
