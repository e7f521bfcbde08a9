package org.fliess.control.internal.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import org.fliess.control.internal.calibrate.LocalFit.Point;
import org.fliess.internal.Decimals;
import org.fliess.internal.Lazy;
import org.hipparchus.util.MathArrays;

/** The lowest minimum, found exactly, and the others that fit as well within the noise. */
final class Minima {
  /** Sums of squares that differ by this share of one square are the same. */
  private static final double TIE = 0.1;

  /** A point in the same valley must be lower by so many squares to be taken instead. */
  private static final double CLEARLY = 4;

  /** A rival is higher by less than so many variances of the noise: three standard deviations. */
  private static final double WITHIN_NOISE = 9;

  /** The mean square of the errors of a simulation, over that of the outputs. */
  private static final double RESOLUTION = 1e-13;

  private static final int MOST_RIVALS = 3;

  /** With the outputs weighted by their errors. */
  final Residuals residuals;

  final Point best;
  private final List<Point> separate = new ArrayList<>();
  private final Lazy<Uncertainty> uncertainty;

  /**
   * Finishes a search.
   *
   * @param found rough minima, the best first
   * @param further whether to look for more beyond those
   */
  Minima(Residuals data, double[] guess, List<Point> found, boolean further) {
    Residuals weighted = data;
    Point first = LocalFit.exact(data, found.get(0).position());
    for (int round = 0; round < 2 && data.noise.length > 1; round++) {
      weighted = data.reweighted(first.position());
      first = LocalFit.exact(weighted, first.position());
    }
    residuals = weighted;
    separate.add(first);
    double[] start = first.position();
    Lazy<Uncertainty> atFirst = new Lazy<>(() -> new Uncertainty(residuals, start));
    List<Point> others = found.subList(1, found.size());
    if (further) {
      others =
          GlobalFit.joined(others, GlobalFit.beyond(residuals, first, atFirst.get()::hasEffect));
    }
    GlobalFit.each(others, point -> LocalFit.exact(residuals, point.position())).forEach(this::add);
    separate.sort(Comparator.comparingDouble(Point::cost));
    Point lowest = separate.get(0);
    Point chosen =
        separate.stream()
            .filter(point -> point.cost() <= lowest.cost() + margin(lowest, TIE))
            .min(Comparator.comparingDouble(point -> point.distance(guess)))
            .orElseThrow();
    uncertainty =
        chosen.equals(first)
            ? atFirst
            : new Lazy<>(() -> new Uncertainty(residuals, chosen.position()));
    best = further ? withoutDrift(chosen, guess) : chosen;
  }

  /** With the model's own value for each unknown that has no effect, unless that has one there. */
  private Point withoutDrift(Point minimum, double[] guess) {
    Point kept = minimum;
    for (int j = 0; j < guess.length; j++) {
      if (!uncertainty().hasEffect(j)) {
        double[] position = kept.position().clone();
        position[j] = guess[j];
        Point back = new Point(position, residuals.cost(position));
        kept = back.cost() <= minimum.cost() + margin(minimum, CLEARLY) ? back : kept;
      }
    }
    return kept;
  }

  Uncertainty uncertainty() {
    return uncertainty.get();
  }

  /**
   * The rise of the mean square that so many ordinary squares give, and what cannot be resolved.
   */
  private double margin(Point point, double squares) {
    return (squares * point.cost() + RESOLUTION * residuals.signalSquares()) / residuals.size;
  }

  /** Keeps a point if a ridge parts it from each of the others. */
  private void add(Point point) {
    for (int i = 0; i < separate.size(); i++) {
      Point other = separate.get(i);
      double[] middle = new double[point.position().length];
      Arrays.setAll(middle, j -> (point.position()[j] + other.position()[j]) / 2);
      if (residuals.cost(middle) <= Math.max(point.cost(), other.cost()) + margin(other, 1)) {
        separate.set(i, point.cost() < other.cost() - margin(other, CLEARLY) ? point : other);
        return;
      }
    }
    separate.add(point);
  }

  /** A warning of each other minimum that the data do not rule out. */
  List<String> rivals() {
    List<String> warnings = new ArrayList<>();
    for (Point point : separate) {
      if (warnings.size() < MOST_RIVALS && differs(point) && fitsAsWell(point)) {
        StringJoiner values = new StringJoiner(", ");
        for (int j = 0; j < point.position().length; j++) {
          Unknown unknown = residuals.unknowns.get(j);
          values.add(
              unknown.label() + " = " + Decimals.brief(unknown.value(point.position()[j]), 4));
        }
        warnings.add(
            "another minimum fits as well, within the noise: %s. The standard errors do not cover it. Rule one of them out with bounds, or measure more."
                .formatted(values));
      }
    }
    return warnings;
  }

  /** Whether a value lies outside its 95% interval. */
  private boolean differs(Point point) {
    for (int j = 0; j < point.position().length; j++) {
      Unknown unknown = residuals.unknowns.get(j);
      double change = unknown.value(point.position()[j]) - unknown.value(best.position()[j]);
      if (Math.abs(change) > 2 * uncertainty().standardErrors[j] && change != 0) {
        return true;
      }
    }
    return false;
  }

  /** A test of the likelihood ratio, with the noise that lies along the change of the outputs. */
  private boolean fitsAsWell(Point point) {
    if (point.cost() <= best.cost() + margin(best, WITHIN_NOISE)) {
      return true;
    } else if (!GlobalFit.mayRival(point, best.cost())) {
      return false;
    }
    double[] change =
        MathArrays.ebeSubtract(residuals.at(point.position()), residuals.at(best.position()));
    return (point.cost() - best.cost()) * residuals.size
        < WITHIN_NOISE * uncertainty().varianceAlong(change);
  }
}
