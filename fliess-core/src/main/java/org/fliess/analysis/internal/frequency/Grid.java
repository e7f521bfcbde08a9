package org.fliess.analysis.internal.frequency;

import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.fliess.analysis.internal.frequency.Curve.Point;
import org.fliess.internal.Decimals;

/**
 * Frequencies for a plot: whole decades from where a curve leaves its low asymptote to where it
 * joins its high one, with its gain crossovers, and closer wherever it changes fast.
 */
public final class Grid {
  private static final int PER_DECADE = 20;

  /**
   * A pole is this far from its asymptotes, in phase and in gain, about a decade from its corner.
   */
  private static final double PHASE_OFF = 0.12;

  private static final double GAIN_OFF = 0.007;

  /** The change, in radians or in the logarithm of the gain, that earns a further point. */
  private static final double CHANGE = 0.1;

  private Grid() {}

  /** In multiples of a unit. */
  public static double[] of(Curve curve, double unit) {
    List<Point> points = List.copyOf(curve.points.values());
    double nyquist = curve.transfer.open().nyquist();
    double low = Math.min(nyquist / 10, curve.lag > 0 ? 0.1 / curve.lag : Double.POSITIVE_INFINITY);
    double high = curve.lag > 0 ? 10 / curve.lag : Double.isFinite(nyquist) ? nyquist : 0;
    for (int i = 1; i < points.size(); i++) {
      Point point = points.get(i);
      Point first = points.get(0);
      Point last = points.get(points.size() - 1);
      Point before = points.get(points.size() - 2);
      double power = Math.rint((last.gain() - before.gain()) / Math.log(last.w() / before.w()));
      low = leaves(point, first, curve.power, true) ? Math.min(low, point.w()) : low;
      high = leaves(point, last, power, curve.lag == 0) ? Math.max(high, point.w()) : high;
      if (point.gain() * points.get(i - 1).gain() < 0
          && Math.abs(point.gain() - points.get(i - 1).gain()) > GAIN_OFF) {
        low = Math.min(low, point.w() / 3);
        high = Math.max(high, 3 * point.w());
      }
    }
    int from = high == 0 || Double.isInfinite(low) ? -1 : (int) Math.floor(Math.log10(low / unit));
    int to = high == 0 ? from + 2 : Math.max(from + 1, (int) Math.ceil(Math.log10(high / unit)));
    double end =
        Math.min(
            nyquist,
            points.isEmpty() || high < curve.points.lastKey() / 100
                ? Double.POSITIVE_INFINITY
                : curve.points.lastKey());
    TreeSet<Double> grid = new TreeSet<>();
    for (int k = from * PER_DECADE; k <= to * PER_DECADE; k++) {
      double w = Decimals.round(Math.pow(10, (double) k / PER_DECADE), 3).doubleValue();
      grid.add(Math.min(w, end / unit));
    }
    addSharp(points, grid, unit);
    return grid.stream().mapToDouble(w -> w).toArray();
  }

  private static boolean leaves(Point point, Point end, double power, boolean withPhase) {
    return Math.abs(point.gain() - end.gain() - power * Math.log(point.w() / end.w())) > GAIN_OFF
        || (withPhase && Math.abs(point.phase() - end.phase()) > PHASE_OFF);
  }

  /** Adds each peak and dip, and the curve's points where they are closer than the grid's. */
  private static void addSharp(List<Point> points, SortedSet<Double> grid, double unit) {
    for (int i = 1, kept = 0; i + 1 < points.size(); i++) {
      Point point = points.get(i);
      double w = point.w() / unit;
      double width = Math.log10(points.get(i + 1).w() / points.get(i - 1).w()) / 2;
      double rise = point.gain() - points.get(i - 1).gain();
      double fall = point.gain() - points.get(i + 1).gain();
      boolean extreme = rise * fall > 0 && Math.abs(rise + fall) > point.doubt();
      double change =
          Math.hypot(
              point.gain() - points.get(kept).gain(), point.phase() - points.get(kept).phase());
      if (w > grid.first()
          && w < grid.last()
          && (extreme || (width * PER_DECADE < 1 && change > CHANGE))) {
        int digits = (int) Math.min(17, (extreme ? 6 : 3) - Math.log10(width));
        grid.add(Decimals.round(w, digits).doubleValue());
        kept = i;
      }
    }
  }
}
