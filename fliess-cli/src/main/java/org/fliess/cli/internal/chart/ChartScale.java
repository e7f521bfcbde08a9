package org.fliess.cli.internal.chart;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * The range of an axis. On a logarithmic axis it is a range of powers of ten.
 *
 * @param whole whether ticks belong on whole numbers only
 */
public record ChartScale(double low, double high, boolean log, boolean whole) {
  /** How far untrusted values may stretch the scale, in heights of the trusted part. */
  private static final double STRETCH = 3;

  /** How far off the scale a point is drawn, in heights of the scale. */
  private static final double OVERSHOOT = 20;

  /** Values are cut off here, so that differences and margins stay finite. */
  private static final double HUGE = 1e300;

  static ChartScale horizontal(Chart chart) {
    if (chart.reach > 0) {
      return new ChartScale(-chart.reach, chart.reach, false, false);
    }
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    boolean whole = true;
    boolean markers = false;
    for (Chart.Panel panel : chart.panels) {
      for (Chart.Curve curve : curves(panel)) {
        markers |= curve.style() == Chart.Style.MARKED || curve.style() == Chart.Style.POINTS;
        for (int i = 0; i < curve.trace().size(); i++) {
          double x = curve.trace().x(i);
          whole &= x == Math.rint(x);
          include(all, position(x, chart.logX));
        }
      }
    }
    return around(
        all.getMin(),
        all.getMax(),
        markers && !chart.logX ? 0.03 : markers ? 0.01 : 0,
        chart.logX,
        whole);
  }

  public static ChartScale vertical(Chart.Panel panel) {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    DoubleSummaryStatistics trusted = new DoubleSummaryStatistics();
    for (Chart.Curve curve : curves(panel)) {
      Trace trace = curve.trace();
      for (int i = 0; i < trace.size(); i++) {
        double y = position(Math.max(panel.floor, trace.y(i)), panel.logY);
        include(all, y);
        if (trace.x(i) <= panel.untrustedFrom || curve.style() == Chart.Style.REFERENCE) {
          include(trusted, y);
        }
      }
    }
    double room = STRETCH * (trusted.getMax() - trusted.getMin());
    double low = room > 0 ? Math.max(all.getMin(), trusted.getMin() - room) : all.getMin();
    double high = room > 0 ? Math.min(all.getMax(), trusted.getMax() + room) : all.getMax();
    return around(low, high, 0.06, panel.logY, false);
  }

  /** Where to draw a value: NaN for nowhere, and never so far off that drawing breaks down. */
  double place(double value) {
    double reach = OVERSHOOT * (high - low);
    return Math.max(low - reach, Math.min(high + reach, position(value, log)));
  }

  private static double position(double value, boolean log) {
    if (log) {
      return value > 0 ? Math.log10(Math.min(value, HUGE)) : Double.NaN;
    }
    return Math.max(-HUGE, Math.min(HUGE, value));
  }

  private static void include(DoubleSummaryStatistics range, double value) {
    if (!Double.isNaN(value)) {
      range.accept(value);
    }
  }

  private static List<Chart.Curve> curves(Chart.Panel panel) {
    List<Chart.Curve> curves = new ArrayList<>(panel.curves);
    for (Chart.Band band : panel.bands) {
      curves.add(new Chart.Curve(band.name(), Chart.Style.LINE, band.lower(), 0));
      curves.add(new Chart.Curve(band.name(), Chart.Style.LINE, band.upper(), 0));
    }
    return curves;
  }

  private static ChartScale around(
      double low, double high, double margin, boolean log, boolean whole) {
    if (low > high) {
      return new ChartScale(0, 1, log, log);
    }
    double size = Math.max(Math.abs(low), Math.abs(high));
    double pad = margin * (high - low);
    if (high - low <= 1e-11 * size || size < 1 / HUGE) {
      pad = size < 1 / HUGE ? 1 : size / 10;
    }
    if (log && high - low < 2) { // Too short to be sure of two labelled powers of ten.
      return new ChartScale(Math.floor(low) - pad, Math.ceil(high) + pad, true, true);
    }
    return new ChartScale(low - pad, high + pad, log, log || (whole && high - low >= 4));
  }
}
