package org.fliess.cli.internal.run;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fliess.cli.internal.chart.Chart;
import org.fliess.cli.internal.chart.Trace;
import org.fliess.control.Tracking;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Response;

/** Draws each output beside its target, then each limit, and under them each input. */
public final class TrackingPlot {
  /** A bound that is so many times the greatest input would squash the curve. */
  private static final double FAR = 5;

  private TrackingPlot() {}

  public static Chart of(String title, Tracking tracking, List<String> inputNames) {
    return of(title, tracking, inputNames, List.of(), Map.of());
  }

  /** The bounds are the lower and the upper ones, by input. */
  public static Chart of(
      String title,
      Tracking tracking,
      List<String> inputNames,
      List<double[]> bounds,
      Map<String, Double> goals) {
    Chart chart = new Chart(title, "time t");
    Response y = tracking.output();
    double[] times = y.times();
    double[] ends = {times[0], times[times.length - 1]};
    Map<String, Chart.Panel> panels = new HashMap<>();
    for (int i = 0; i < y.outputs(); i++) {
      String name = y.outputNames().get(i);
      Chart.Panel panel = chart.panel("output " + name).line("output", times, y.output(i));
      panels.put(name, panel);
      if (!Double.isNaN(tracking.target(i)[0])) {
        panel.reference("target", times, tracking.target(i));
      }
    }
    Response sides = tracking.limits();
    for (int i = 0; i < sides.outputs(); i += 2) {
      // In 0 <= x, it is the right side that moves.
      int moving = Arrays.stream(sides.output(i)).distinct().count() == 1 ? i + 1 : i;
      panels
          .computeIfAbsent(
              sides.outputNames().get(moving),
              name -> chart.panel(name).line("value", times, sides.output(moving)))
          .dashed("limit", times, sides.output(moving ^ 1));
    }
    goals.forEach(
        (name, value) -> {
          if (panels.containsKey(name)) {
            panels.get(name).points("goal", new double[] {ends[1]}, new double[] {value});
          }
        });
    for (int i = 0; i < inputNames.size(); i++) {
      double[] u = tracking.input().values(i);
      Trace trace = new Trace();
      for (int k = 0; k < times.length; k++) {
        if (k > 0 && tracking.input().hold() == Hold.ZERO) {
          trace.add(times[k], u[k - 1]);
        }
        trace.add(times[k], u[k]);
      }
      Chart.Panel panel = chart.panel("input " + inputNames.get(i));
      panel.curve("input", Chart.Style.LINE, trace);
      double size = Arrays.stream(u).map(Math::abs).max().orElseThrow();
      for (double[] side : bounds) {
        double bound = side[i];
        if (Math.abs(bound) <= FAR * size) {
          panel.dashed("limit", ends, new double[] {bound, bound});
        }
      }
    }
    return chart;
  }
}
