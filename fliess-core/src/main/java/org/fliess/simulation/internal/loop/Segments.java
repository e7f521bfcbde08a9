package org.fliess.simulation.internal.loop;

import org.fliess.simulation.internal.step.Polynomials;
import org.fliess.simulation.internal.step.State;

/** Some signals in the past, as one polynomial for each on one segment of time after another. */
final class Segments {
  /** A segment starts at the sum of two times. Its variable is (t − start − centre)·rate. */
  private static final int START = 0;

  private static final int START_LOW = 1;
  private static final int CENTRE = 2;
  private static final int RATE = 3;
  private static final int DEGREE = 4;
  private static final int COEFFICIENTS = 5;

  private final State state;
  private final int terms;
  private final Records records;

  Segments(State state, int signals, int highestDegree) {
    this.state = state;
    terms = highestDegree + 1;
    records = new Records(COEFFICIENTS + signals * terms);
  }

  boolean isEmpty() {
    return records.isEmpty();
  }

  long last() {
    return records.end() - 1;
  }

  /** Starts a segment. Its polynomials are then to be {@link #set}. */
  void add(double start, double startLow, double centre, double rate, int degree) {
    int at = records.add();
    double[] numbers = records.numbers();
    numbers[at + START] = start;
    numbers[at + START_LOW] = startLow;
    numbers[at + CENTRE] = centre;
    numbers[at + RATE] = rate;
    numbers[at + DEGREE] = degree;
  }

  void set(int signal, double[] coefficients, int from) {
    System.arraycopy(
        coefficients, from, records.numbers(), row(last(), signal), degree(last()) + 1);
  }

  /** Forgets what ended longer ago than this, but keeps at least so many segments. */
  void forget(double ago, int kept) {
    while (last() - records.first() > kept && start(records.first() + 1) < -ago) {
      records.removeFirst();
    }
  }

  /** How much later than the run's time a segment starts, which is negative. */
  double start(long segment) {
    return state.remaining(records.get(segment, START)) + records.get(segment, START_LOW);
  }

  /** The segment that holds a time so much later than the run's, or else the nearest. */
  long find(double later, long guess) {
    long segment = Math.max(records.first(), Math.min(guess, last()));
    while (segment > records.first() && start(segment) > later) {
      segment--;
    }
    while (segment < last() && start(segment + 1) <= later) {
      segment++;
    }
    return segment;
  }

  /** Whether a time so much later has been forgotten. */
  boolean hasForgotten(double later) {
    return records.first() > 0 && later < start(records.first());
  }

  double value(long segment, int signal, double later) {
    return Polynomials.value(
        records.numbers(), row(segment, signal), degree(segment), variable(segment, later));
  }

  double slope(long segment, int signal, double later) {
    return records.get(segment, RATE)
        * Polynomials.slope(
            records.numbers(), row(segment, signal), degree(segment), variable(segment, later));
  }

  private double variable(long segment, double later) {
    return (later - start(segment) - records.get(segment, CENTRE)) * records.get(segment, RATE);
  }

  private int degree(long segment) {
    return (int) records.get(segment, DEGREE);
  }

  private int row(long segment, int signal) {
    return records.at(segment) + COEFFICIENTS + signal * terms;
  }
}
