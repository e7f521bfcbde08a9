package org.fliess.simulation.internal.figures;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Cancellation;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.run.LongRun;
import org.fliess.simulation.internal.run.Watch;
import org.fliess.simulation.internal.step.StepListener;

/**
 * Turns the steps of a run into an {@link Arc} for each column. A step is as long as its states
 * allow, so it is halved where an output changes faster than they do.
 */
public final class Arcs implements StepListener {
  /** The tail that an arc may have, beside the largest value of its column so far. */
  private static final double FITS = 1e-11;

  /** Over this share of a step, a tail is only rounding. */
  private static final double SHORT = 1e-7;

  /** The share of a step that is not halved again, as at a jump. */
  private static final double SHORTEST = 1e-13;

  private final Consumer<Arc[]> receiver;
  private final double from;
  private final double[] largest;
  private double[] noise = {};

  private Arcs(int columns, double from, Consumer<Arc[]> receiver) {
    this.receiver = receiver;
    this.from = from;
    largest = new double[columns];
  }

  /** A run, with the values of its problem's varying names. */
  @SuppressWarnings("ArrayRecordComponent") // never changed or compared
  public record Run(
      Problem problem, double[] values, SignalData signal, double tolerance, long mostSteps) {
    /** Makes the run up to a time, and hands on the arcs from about another, in order. */
    public void follow(double from, double end, Consumer<Arc[]> receiver) {
      LongRun run = new LongRun(problem, values, tolerance, false);
      LongRun.Pending pending =
          run.prepare(signal, new double[] {end}, -1, new Watch(rows -> {}, mostSteps));
      Arcs arcs = new Arcs(problem.columnNames.size(), from, receiver);
      run.legs().forEach(leg -> leg.rows().listen(arcs));
      pending.finish(1).orThrow();
    }
  }

  @Override
  public void step(double start, double length, DoubleFunction<double[]> columns) {
    if (length > 0 && start + length > from) {
      noise = new double[0];
      cover(start, length, 0, length, columns);
    }
  }

  private void cover(
      double start, double step, double later, double length, DoubleFunction<double[]> columns) {
    Arc[] arcs = arcs(start, later, length, columns);
    for (int c = 0; c < arcs.length; c++) {
      if (arcs[c].tail() > FITS * largest[c] && length < SHORTEST * step) {
        arcs[c] = arcs[c].straightened();
      } else if (arcs[c].tail() > FITS * largest[c]) {
        if (noise.length == 0) {
          noise =
              Arrays.stream(arcs(start, step / Math.E, SHORT * step, columns))
                  .mapToDouble(Arc::tail)
                  .toArray();
        }
        if (arcs[c].tail() > 100 * noise[c]) {
          Cancellation.check();
          cover(start, step, later, length / 2, columns);
          cover(start, step, later + length / 2, length / 2, columns);
          return;
        }
      }
    }
    receiver.accept(arcs);
  }

  private Arc[] arcs(double start, double later, double length, DoubleFunction<double[]> columns) {
    double[][] values = new double[largest.length][Arc.DEGREE + 1];
    for (int j = 0; j <= Arc.DEGREE; j++) {
      double[] row = columns.apply(later + length * Arc.node(j));
      for (int c = 0; c < largest.length; c++) {
        values[c][j] = row[c];
        largest[c] = Math.max(largest[c], Math.abs(row[c]));
      }
    }
    return Arrays.stream(values).map(v -> new Arc(start + later, length, v)).toArray(Arc[]::new);
  }
}
