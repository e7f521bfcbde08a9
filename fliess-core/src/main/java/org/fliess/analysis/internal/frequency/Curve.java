package org.fliess.analysis.internal.frequency;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.hipparchus.complex.Complex;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;

/**
 * A transfer function from below all its dynamics up to some frequency, at points so close that its
 * logarithm is nearly straight between them. The phase starts at −90° for each integrator, and 180°
 * lower if the gain there is negative. For one thread.
 */
public final class Curve {
  /** The lowest frequency, beside the slowest entry of the equations. */
  private static final double BELOW = 1e-9;

  /** The highest frequency beside the fastest pole, without delays and with them. */
  private static final double ABOVE = 1e6;

  private static final double ABOVE_DELAYED = 10;

  /** The radians of a delay beyond which the turns of 1 + L are not followed one by one. */
  private static final double MOST_ANGLE = 1e3;

  /** The most peaks and dips that are located. */
  private static final int MOST_EXTREMES = 200;

  /**
   * @param gain its natural logarithm
   * @param phase in radians
   * @param doubt how far rounding and the tilt may have moved either
   */
  record Point(double w, double gain, double phase, double doubt) {
    Complex value() {
      return new Complex(gain, phase).exp();
    }
  }

  final Transfer transfer;
  final NavigableMap<Double, Point> points = new TreeMap<>();

  /** The power of w that the gain follows near 0. */
  final int power;

  /** The longest delay, or 0. */
  final double lag;

  /** Whether the frequency asked for was reached within the work allowed. */
  final boolean complete;

  private final double end;

  /** Up to a frequency. */
  public Curve(Transfer transfer, double top) {
    this(transfer, top, false);
  }

  /** For a loop, the points follow 1 + L too. */
  private Curve(Transfer transfer, double top, boolean loop) {
    this.transfer = transfer;
    lag = transfer.closed().lags().max().orElse(0);
    double bottom = bottom();
    Map<Double, Double> doubts = new TreeMap<>();
    Walk walk =
        new Walk(
            transfer.open(),
            w -> {
              Transfer.Sample sample = transfer.at(w, Walk.TILT);
              doubts.put(w, 1e-7 + 10 * sample.error() / sample.value().norm());
              Complex difference = sample.value().add(1);
              boolean turns =
                  loop && w * lag < MOST_ANGLE && sample.error() < 1e-4 * difference.norm();
              return new Complex[] {
                sample.isResolved() ? sample.value().log() : Complex.NaN,
                sample.logDeterminant(),
                turns ? difference.log() : Complex.NaN
              };
            },
            bottom,
            top);
    end = walk.end();
    complete = end >= top;
    Complex start = walk.nodes.get(0).logs()[0];
    double slope = Math.log(transfer.at(2 * bottom, Walk.TILT).value().norm()) - start.getReal();
    power = (int) Math.round(slope / Math.log(2));
    double shift =
        start.isNaN()
            ? 0
            : Walk.near(start, (power - 1) * Math.PI / 2).getImaginary() - start.getImaginary();
    for (Walk.Node node : walk.nodes) {
      Complex log = node.logs()[0];
      if (!log.isNaN()) {
        double doubt = doubts.getOrDefault(node.w(), 0.0);
        points.put(node.w(), new Point(node.w(), log.getReal(), log.getImaginary() + shift, doubt));
      }
    }
  }

  /**
   * Over all the dynamics of the open and of the closed loop, with each peak and dip of the gain.
   */
  public static Curve whole(Transfer transfer, boolean loop) {
    Pencil closed = transfer.closed();
    double radius = Math.max(transfer.open().radius(), closed.radius());
    double shortest = closed.lags().min().orElse(0);
    double top =
        closed.period > 0
            ? closed.nyquist()
            : shortest == 0 ? ABOVE * radius : ABOVE_DELAYED * Math.max(radius, 1 / shortest);
    Curve curve = new Curve(transfer, top, loop);
    curve.addExtremes(Point::gain, point -> true);
    return curve;
  }

  public boolean reaches(double w) {
    return w <= end;
  }

  /** The frequency from which the gain stays clearly below 1; infinite if there is none. */
  double quietFrom() {
    return points.descendingMap().values().stream()
        .takeWhile(point -> point.gain < -0.05)
        .mapToDouble(Point::w)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** On the axis itself. The phase is NaN beyond the curve's end. */
  Point at(double w) {
    Transfer.Sample sample = transfer.at(w, 0);
    Complex value = sample.value();
    if (w == 0 && !sample.isResolved() && !points.isEmpty()) {
      Point first = points.firstEntry().getValue();
      double gain = power == 0 ? first.gain : power * Double.NEGATIVE_INFINITY;
      return new Point(0, gain, Math.rint(first.phase / (Math.PI / 2)) * Math.PI / 2, 0);
    } else if (value.isNaN() || value.isInfinite()) {
      return new Point(w, Double.POSITIVE_INFINITY, Double.NaN, 0);
    }
    double phase = value.norm() == 0 ? Double.NaN : phaseNear(w, value);
    return new Point(
        w, Math.log(value.norm()), phase, sample.error() == 0 ? 0 : sample.error() / value.norm());
  }

  /** The phase of a value, in radians, on the branch nearest to the curve's at a frequency. */
  double phaseNear(double w, Complex value) {
    Map.Entry<Double, Point> below = points.floorEntry(w);
    Map.Entry<Double, Point> above = points.ceilingEntry(w);
    if (below == null) {
      return Walk.near(value.log(), above == null ? 0 : above.getValue().phase).getImaginary();
    } else if (above == null) {
      boolean lost = w > end * (1 + 1e-12) || value.norm() < 1e-280;
      return lost ? Double.NaN : Walk.near(value.log(), below.getValue().phase).getImaginary();
    }
    Point a = below.getValue();
    Point b = above.getValue();
    double share = a.w == b.w ? 0 : (w - a.w) / (b.w - a.w);
    return Walk.near(value.log(), a.phase + share * (b.phase - a.phase)).getImaginary();
  }

  /** Adds the exact places of the peaks and dips of a quantity that are near some points. */
  void addExtremes(ToDoubleFunction<Point> quantity, Predicate<Point> wanted) {
    List<Point> all = new ArrayList<>(points.values());
    int count = 0;
    for (int i = 1; i + 1 < all.size() && count < MOST_EXTREMES; i++) {
      double rise = quantity.applyAsDouble(all.get(i)) - quantity.applyAsDouble(all.get(i - 1));
      double fall = quantity.applyAsDouble(all.get(i)) - quantity.applyAsDouble(all.get(i + 1));
      boolean onAxis = all.get(i + 1).w < all.get(i - 1).w * (1 + 10 * Walk.TILT);
      if (rise * fall > 0
          && Math.abs(rise + fall) > all.get(i).doubt
          && !onAxis
          && wanted.test(all.get(i))) {
        count++;
        DoubleUnaryOperator depth = w -> -Math.signum(rise) * quantity.applyAsDouble(at(w));
        Point found = at(lowest(depth, all.get(i - 1).w, all.get(i + 1).w));
        if (Double.isFinite(found.gain + found.phase)) {
          points.put(found.w, new Point(found.w, found.gain, found.phase, all.get(i).doubt));
        }
      }
    }
  }

  /** Where a function is least between two frequencies. */
  static double lowest(DoubleUnaryOperator f, double from, double to) {
    double share =
        new BrentOptimizer(1e-9, 1e-9)
            .optimize(
                new MaxEval(1000),
                new UnivariateObjectiveFunction(x -> f.applyAsDouble(from + x * (to - from))),
                GoalType.MINIMIZE,
                new SearchInterval(0, 1))
            .getPoint();
    return from + share * (to - from);
  }

  /** The lowest decade at which rounding does not decide the value. */
  private double bottom() {
    Pencil closed = transfer.closed();
    double least = BELOW * (closed.period > 0 ? 1 / closed.period : closed.slowest());
    double top = Math.max(closed.slowest(), transfer.open().radius());
    for (double w = least; w < Math.min(10 * top, closed.nyquist()); w *= 10) {
      Transfer.Sample sample = transfer.at(w, Walk.TILT);
      if (sample.isResolved() && !sample.logDeterminant().isNaN()) {
        return w;
      }
    }
    return least;
  }
}
