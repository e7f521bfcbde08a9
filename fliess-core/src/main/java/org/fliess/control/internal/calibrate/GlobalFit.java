package org.fliess.control.internal.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fliess.control.internal.calibrate.LocalFit.Point;
import org.fliess.internal.Workers;
import org.hipparchus.random.SobolSequenceGenerator;

/**
 * Looks for the lowest minimum near a guess. An oscillator with a wrong frequency has many false
 * ones over a long time and few over a short one, so the fit is also tried on ever longer parts.
 */
final class GlobalFit {
  /** Starts are compared on about this many samples. */
  private static final int COMPARED = 1500;

  /** Other starts are within this power of e of the guess, which is a factor of 4. */
  private static final double SPREAD = 1.4;

  /** So many starts are run once, the best of them get a few steps, and the best of those a fit. */
  private static final int SCREENED = 48;

  private static final int GLANCED = 12;
  private static final int FOLLOWED = 2;

  /** So many minima are kept. Two whose positions differ by less than this are one. */
  private static final int KEPT = 4;

  private static final double SAME = 0.05;

  /** The mean square that a rough fit may leave above its minimum. */
  private static final double ROUGHNESS = 1e-3;

  /** The search is made again if more of the data raise the mean square by this factor. */
  private static final double MOST_RISE = 2;

  /** A param is moved by this factor to look for another minimum, at most so often in all. */
  private static final double JUMP = 10;

  private static final int MOST_JUMPS = 24;

  private GlobalFit() {}

  /** The minima that were found, roughly, and the best first. All are judged on all the data. */
  static List<Point> of(Residuals all, double[] guess) {
    double share = comparedShare(all);
    List<Point> minima = search(all.head(share), guess);
    while (share < 1) {
      share *= 4;
      Residuals longer = all.head(share);
      double before = minima.get(0).cost();
      minima = ranked(each(minima, point -> LocalFit.rough(longer, point.position())));
      // The start of a recording may show too little.
      if (!(minima.get(0).cost() < MOST_RISE * before)) {
        minima = ranked(joined(minima, search(longer, guess)));
      }
    }
    return minima;
  }

  /** The share of the samples on which starts are compared. */
  static double comparedShare(Residuals all) {
    return Math.min(1, (double) COMPARED / all.samples());
  }

  private static List<Point> search(Residuals data, double[] guess) {
    List<Point> near =
        ranked(
            each(
                List.of(true, false),
                whole ->
                    whole
                        ? LocalFit.rough(data, guess)
                        : lengthening(data, guess, LocalFit::rough)));
    if (isNoise(data, near.get(0))) {
      return near;
    }
    SobolSequenceGenerator spread = new SobolSequenceGenerator(Math.min(guess.length, 1000));
    double[][] starts = new double[SCREENED][guess.length];
    for (double[] start : starts) {
      double[] shares = spread.nextVector();
      Arrays.setAll(
          start,
          j ->
              data.unknowns
                  .get(j)
                  .bounded(guess[j] + SPREAD * (2 * shares[j % shares.length] - 1)));
    }
    Residuals quarter = data.head(0.25);
    List<double[]> screened =
        lowest(each(List.of(starts), start -> new Point(start, quarter.cost(start))), GLANCED);
    List<Point> glances =
        each(
            screened,
            start ->
                screened.indexOf(start) % 2 == 0
                    ? LocalFit.glance(data, start)
                    : lengthening(data, start, LocalFit::glance));
    return ranked(
        joined(near, each(lowest(glances, FOLLOWED), start -> LocalFit.rough(data, start))));
  }

  /**
   * Other minima than this one. Each param in turn is held far from its value while the rest
   * follow, and is then let go. That crosses the ridge between two lags that can swap.
   */
  static List<Point> beyond(Residuals all, Point minimum, IntPredicate acts) {
    Residuals data = all.head(comparedShare(all));
    List<Supplier<Point>> jumps = new ArrayList<>();
    for (int j = 0; j < all.unknowns.size() && jumps.size() < MOST_JUMPS; j++) {
      Unknown unknown = all.unknowns.get(j);
      for (double factor : new double[] {JUMP, 1 / JUMP}) {
        double[] start = minimum.position().clone();
        start[j] = unknown.bounded(unknown.position(factor * unknown.value(start[j])));
        Residuals held = data.holding(j, start[j]);
        if (unknown.recording() < 0 && acts.test(j) && minimum.distance(start) > SAME) {
          jumps.add(() -> LocalFit.rough(data, LocalFit.glance(held, start).position()));
        }
      }
    }
    double cost = data.cost(minimum.position());
    List<Point> others =
        each(jumps, Supplier::get).stream()
            .filter(point -> minimum.distance(point.position()) > SAME && mayRival(point, cost))
            .toList();
    return others.isEmpty() ? others : ranked(others);
  }

  /** Whether a rough fit is near enough to a cost that an exact one might reach it. */
  static boolean mayRival(Point rough, double cost) {
    return rough.cost() < 2 * cost + ROUGHNESS;
  }

  private static List<double[]> lowest(List<Point> points, int count) {
    return points.stream()
        .sorted(Comparator.comparingDouble(Point::cost))
        .limit(count)
        .map(Point::position)
        .toList();
  }

  private static Point lengthening(
      Residuals data, double[] start, BiFunction<Residuals, double[], Point> fit) {
    double[] position = start;
    for (double share = 1.0 / 81; share < 0.5; share *= 3) {
      position = fit.apply(data.head(share), position).position();
    }
    return fit.apply(data, position);
  }

  /** Whether errors are tiny, or small and like white noise, so that no minimum is far lower. */
  static boolean isNoise(Residuals data, Point point) {
    if (!(point.cost() < 0.25) || point.cost() < 1e-6) {
      return point.cost() < 1e-6;
    }
    double[] errors = data.at(point.position());
    return Math.abs(Noise.lagged(errors, errors, 1)) < 0.2 * Noise.lagged(errors, errors, 0);
  }

  /** The first that is not clearly worse than another, and then a few that might rival it. */
  static List<Point> ranked(List<Point> points) {
    Point best =
        points.stream().reduce((a, b) -> b.cost() < 0.995 * a.cost() ? b : a).orElseThrow();
    List<Point> ranked = new ArrayList<>(List.of(best));
    for (Point point : points.stream().sorted(Comparator.comparingDouble(Point::cost)).toList()) {
      if (ranked.size() < KEPT
          && mayRival(point, best.cost())
          && ranked.stream().allMatch(other -> other.distance(point.position()) > SAME)) {
        ranked.add(point);
      }
    }
    return ranked;
  }

  static List<Point> joined(List<Point> some, List<Point> more) {
    return Stream.concat(some.stream(), more.stream()).toList();
  }

  /** In parallel. */
  static <T> List<Point> each(List<T> starts, Function<T, Point> fit) {
    Point[] results = new Point[starts.size()];
    int threads = Runtime.getRuntime().availableProcessors();
    Workers.run(threads, results.length, () -> i -> results[i] = fit.apply(starts.get(i)));
    return List.of(results);
  }
}
