package org.fliess.simulation;

import java.util.ArrayList;
import java.util.List;
import org.fliess.evaluation.Response;
import org.fliess.simulation.internal.figures.Arcs;
import org.fliess.simulation.internal.figures.Figures;

/**
 * The figures of one output over a run, from the polynomials of its steps and not from its rows.
 * The change is that from the first value to the final one; without one, the figures that rest on
 * it are NaN. Times count from the start of the run. Immutable.
 */
public final class Summary {
  private final String output;
  private final Figures figures;

  private Summary(String output, Figures figures) {
    this.output = output;
    this.figures = figures;
  }

  /** Makes the run again, now that the final values are known. */
  static List<Summary> of(Arcs.Run run, Response response, boolean failed) {
    int row = response.samples() - 1;
    double start = run.signal().times()[0];
    double end = failed ? start : response.times()[row];
    List<Summary> all = new ArrayList<>();
    for (String name : response.outputNames()) {
      double last = failed ? Double.NaN : response.output(all.size())[row];
      all.add(new Summary(name, new Figures(start, end, last)));
    }
    if (end > start) {
      run.follow(
          start,
          end,
          arcs -> {
            for (int c = 0; c < arcs.length; c++) {
              all.get(c).figures.add(arcs[c]);
            }
          });
    }
    all.forEach(summary -> summary.figures.finish());
    return List.copyOf(all);
  }

  /** The output's name. */
  public String output() {
    return output;
  }

  /** The value at the last time. */
  public double finalValue() {
    return figures.last;
  }

  /** The least value. */
  public double min() {
    return figures.min();
  }

  /** The greatest value. */
  public double max() {
    return figures.max();
  }

  /** The root of the mean square over time. */
  public double rms() {
    return figures.rms();
  }

  /** How far the output goes beyond its final value, in percent of the change. */
  public double overshoot() {
    return figures.overshoot();
  }

  /** The time of that overshoot; NaN if there is none. */
  public double peakTime() {
    return figures.peakTime();
  }

  /** The time from first reaching 10% of the change to first reaching 90%. */
  public double riseTime() {
    return figures.riseTime();
  }

  /** The time from which the output stays within 2% of the change from its final value. */
  public double settlingTime() {
    return figures.settlingTime();
  }
}
