package org.fliess.analysis.internal.frequency;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.analysis.internal.frequency.Curve.Point;
import org.hipparchus.analysis.solvers.AllowedSolution;
import org.hipparchus.analysis.solvers.BracketingNthOrderBrentSolver;

/**
 * Where a loop's curve crosses the unit circle and the negative axis, and how near it comes to −1.
 */
public final class Crossovers {
  /** Of the many crossings that a delay makes, so many of the most promising are located. */
  private static final int LOCATED = 12;

  /** A later crossing must be nearer by this much to count. */
  private static final double NEARER = 1e-9;

  private static final double TURN = 2 * Math.PI;

  /** A crossing between two points, and the logarithm of its gain if the curve were straight. */
  private record Bracket(Point from, Point to, double phase, double gain) {}

  public double gainMargin = Double.POSITIVE_INFINITY;
  public double phaseCrossover = Double.NaN;

  /** In radians. */
  public double phaseMargin = Double.POSITIVE_INFINITY;

  public double gainCrossover = Double.NaN;
  public final double delayMargin;
  public final double peakSensitivity;
  public final boolean stable;

  /** Whether the curve was followed until its gain was small. */
  public final boolean complete;

  /** Whether the loop's gain is 0 throughout. */
  public final boolean isEmpty;

  private final Curve curve;

  public Crossovers(Transfer loop) {
    curve = Curve.whole(loop, true);
    curve.addExtremes(Point::phase, point -> Math.abs(fromAxis(point)) < 0.3);
    stable = Winding.isStable(curve);
    isEmpty = curve.points.isEmpty();
    complete = curve.complete || isEmpty || curve.points.lastEntry().getValue().gain() < -5;
    List<Point> onAxis = phaseCrossings();
    // Any delay makes a loop unstable whose gain stays at 1 or more.
    boolean continuous = loop.open().period == 0;
    double delay = continuous && Math.abs(loop.atInfinity()) >= 1 ? 0 : Double.POSITIVE_INFINITY;
    for (Point point : gainCrossings()) {
      double margin = fromAxis(point);
      delay = Math.min(delay, (margin < 0 ? margin + TURN : margin) / point.w());
      if (Math.abs(margin) < Math.abs(phaseMargin) - NEARER) {
        phaseMargin = margin;
        gainCrossover = point.w();
      }
      if (Math.abs(margin) < NEARER) {
        onAxis.add(point);
      }
    }
    delayMargin = stable ? delay : 0;
    for (Point point : onAxis) {
      if (Math.abs(point.gain()) < Math.abs(Math.log(gainMargin)) - NEARER) {
        gainMargin = Math.exp(-point.gain());
        phaseCrossover = point.w();
      }
    }
    double atInfinity =
        continuous ? Math.abs(loop.closed().leastAlgebraic()) : Double.POSITIVE_INFINITY;
    peakSensitivity = 1 / Math.min(atInfinity, leastDistance(onAxis));
  }

  /** The angle from the negative real axis. */
  private static double fromAxis(Point point) {
    return Math.IEEEremainder(point.phase() + Math.PI, TURN);
  }

  private List<Point> gainCrossings() {
    List<Point> points = clearOf(Point::gain);
    return IntStream.range(1, points.size())
        .filter(i -> points.get(i - 1).gain() * points.get(i).gain() < 0)
        .mapToObj(i -> root(Point::gain, points.get(i - 1), points.get(i)))
        .toList();
  }

  /** By frequency. The curve may also start or end on the axis. */
  private List<Point> phaseCrossings() {
    List<Point> points = clearOf(Crossovers::fromAxis);
    List<Bracket> brackets = new ArrayList<>();
    for (int i = 1; i < points.size(); i++) {
      // Round a pole or a zero on the axis, the curve crosses at infinity or at 0.
      if (points.get(i).w() > points.get(i - 1).w() * (1 + 100 * Walk.TILT)) {
        addBrackets(points.get(i - 1), points.get(i), brackets);
      }
    }
    Stream<Bracket> promising =
        brackets.stream().sorted(Comparator.comparingDouble(b -> Math.abs(b.gain))).limit(LOCATED);
    List<Point> found = new ArrayList<>();
    Stream.concat(brackets.stream().limit(1), promising)
        .forEach(b -> found.add(root(point -> point.phase() - b.phase, b.from, b.to)));
    double nyquist = curve.transfer.open().nyquist();
    double far = curve.transfer.atInfinity();
    Point last =
        Double.isFinite(nyquist)
            ? curve.at(nyquist)
            : new Point(nyquist, Math.log(-far), Math.PI, 0);
    Stream.of(curve.at(0), last)
        .filter(
            end ->
                Double.isFinite(end.gain()) && end.doubt() < 1e-4 && Math.abs(fromAxis(end)) < 1e-3)
        .forEach(found::add);
    found.sort(Comparator.comparingDouble(Point::w));
    return found;
  }

  /** Of the turns between two points: the first, the last, and those beside a gain of 1. */
  private static void addBrackets(Point a, Point b, List<Bracket> brackets) {
    double from = (a.phase() + Math.PI) / TURN;
    double to = (b.phase() + Math.PI) / TURN;
    double level = from + (to - from) * a.gain() / (a.gain() - b.gain());
    DoubleStream.of(from, level, to)
        .flatMap(turns -> DoubleStream.of(Math.floor(turns), Math.ceil(turns)))
        .filter(turns -> (turns - from) * (turns - to) < 0)
        .distinct()
        .forEach(
            turns -> {
              double gain = a.gain() + (b.gain() - a.gain()) * (turns - from) / (to - from);
              brackets.add(new Bracket(a, b, turns * TURN - Math.PI, gain));
            });
  }

  /** The points at which a quantity is surely not 0, so that an asymptote makes no crossings. */
  private List<Point> clearOf(ToDoubleFunction<Point> quantity) {
    return curve.points.values().stream()
        .filter(point -> Math.abs(quantity.applyAsDouble(point)) > point.doubt())
        .toList();
  }

  private Point root(ToDoubleFunction<Point> quantity, Point from, Point to) {
    DoubleUnaryOperator f = w -> quantity.applyAsDouble(curve.at(w));
    if (!(f.applyAsDouble(from.w()) * f.applyAsDouble(to.w()) < 0)) {
      return Math.abs(quantity.applyAsDouble(from)) < Math.abs(quantity.applyAsDouble(to))
          ? from
          : to;
    }
    return curve.at(
        new BracketingNthOrderBrentSolver(1e-15, 0, 0, 3)
            .solve(10_000, f::applyAsDouble, from.w(), to.w(), AllowedSolution.ANY_SIDE));
  }

  /** The least |1 + L|, near the lowest points and near the crossings of the axis. */
  private double leastDistance(List<Point> onAxis) {
    List<Point> all = List.copyOf(curve.points.values());
    DoubleUnaryOperator f = w -> distance(curve.at(w));
    DoubleStream dips =
        IntStream.range(1, all.size() - 1)
            .filter(
                i ->
                    distance(all.get(i))
                        < Math.min(distance(all.get(i - 1)), distance(all.get(i + 1))))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> distance(all.get(i))))
            .limit(LOCATED)
            .mapToDouble(i -> Curve.lowest(f, all.get(i - 1).w(), all.get(i + 1).w()));
    DoubleStream turns =
        onAxis.stream()
            .mapToDouble(Point::w)
            .filter(w -> w * curve.lag > 1 && Double.isFinite(w))
            .map(w -> Curve.lowest(f, w - 1 / curve.lag, w + 1 / curve.lag));
    DoubleStream ends =
        DoubleStream.of(0, curve.transfer.open().nyquist()).filter(Double::isFinite);
    DoubleStream located = Stream.of(dips, turns, ends).flatMapToDouble(w -> w).map(f);
    return DoubleStream.concat(located, onAxis.stream().mapToDouble(Crossovers::distance))
        .filter(distance -> !Double.isNaN(distance))
        .min()
        .orElse(1);
  }

  private static double distance(Point point) {
    return point.gain() == Double.NEGATIVE_INFINITY
        ? 1
        : point.gain() == Double.POSITIVE_INFINITY ? point.gain() : point.value().add(1).norm();
  }
}
