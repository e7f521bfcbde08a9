package org.fliess.control.internal.calibrate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.fliess.InputException;
import org.fliess.control.internal.calibrate.LocalFit.Point;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.internal.Decimals;

/**
 * Decides on multiple shooting. A run of an unstable model leaves its recording, however good its
 * values are, so one shot favours stable ones. The fit is therefore tried in ever longer {@link
 * Pieces}, until they show that the model is unstable or are nearly the whole.
 */
final class Divergence {
  /** The shortest pieces have so many measured values, and more for each state. */
  private static final int FEWEST = 8;

  private static final int BY_STATE = 4;
  private static final int LENGTHENING = 3;

  /** The growth shows only in pieces between the first and the last. */
  private static final int FEWEST_PIECES = 3;

  /** Pieces of an unstable model are too long if they raise the mean square by this factor. */
  private static final double MOST_RISE = 4;

  /** The power of e by which an error may grow within a piece. */
  private static final double IN_PIECE = 4;

  /** And that in a whole recording, up to which one shot serves. */
  private static final double IN_WHOLE = 5;

  /** Pieces have more freedom, so they must leave less than this share of one shot's squares. */
  private static final double BETTER = 0.5;

  /** One shot is fragile if so small a change of the positions adds this to its mean square. */
  private static final double NUDGE = 1e-5;

  private static final double SHAKEN = 1e-3;

  /** The mean square of a fit so poor that its cause may be divergence. */
  private static final double POOR = 0.25;

  /** The errors to minimise, and their rough minima with the best first. */
  record Outcome(Residuals data, List<Point> minima) {}

  private Divergence() {}

  /**
   * Tries pieces if a search in one shot has left more than noise, or hangs on the last digits.
   *
   * @param found the minima of that search
   */
  static Outcome of(Residuals whole, double[] guess, List<Point> found, Consumer<String> warn) {
    Point single = found.get(0);
    if (whole.shots.states().length == 0
        || (GlobalFit.isNoise(whole, single) && !isFragile(whole, single))) {
      return new Outcome(whole, found);
    }
    try {
      whole.shots.requirePieces();
    } catch (InputException refusal) {
      if (single.cost() > POOR) {
        warn.accept(String.valueOf(refusal.getMessage()));
      }
      return new Outcome(whole, found);
    }
    double values = FEWEST + BY_STATE * whole.shots.states().length;
    int longest = whole.longest();
    Point last = new Point(guess, Double.POSITIVE_INFINITY);
    int length = 0;
    double rate = 0;
    for (int steps = (int) Math.ceil(values * Math.max(1, (double) whole.samples() / whole.size));
        FEWEST_PIECES * steps < longest && rate * steps < IN_PIECE;
        steps *= LENGTHENING) {
      double share =
          Math.max(GlobalFit.comparedShare(whole), 2.0 * FEWEST_PIECES * steps / longest);
      Residuals pieces = whole.head(share).inPieces(steps);
      // Short pieces of a noisy recording can mislead.
      double[] start = pieces.cost(last.position()) <= pieces.cost(guess) ? last.position() : guess;
      Point point = LocalFit.glance(pieces, start);
      if (rate * longest > IN_WHOLE && !(point.cost() < MOST_RISE * last.cost())) {
        break;
      } else if (Double.isFinite(point.cost())) {
        last = point;
        length = steps;
        rate = growthRate(pieces, point.position());
      }
    }
    double[] position = last.position();
    if (rate * longest > IN_WHOLE) {
      Residuals pieces = whole.inPieces(length);
      Point point = LocalFit.rough(pieces, position);
      if (beats(point, whole, single)
          && beats(point, whole, LocalFit.rough(whole, point.position()))) {
        warn.accept(warning(whole.runs.get(0), length));
        return new Outcome(pieces, List.of(point));
      }
    }
    // The pieces may also have led past false minima.
    Point joined = LocalFit.rough(whole, position);
    return new Outcome(whole, GlobalFit.ranked(GlobalFit.joined(found, List.of(joined))));
  }

  private static boolean beats(Point inPieces, Residuals whole, Point single) {
    return inPieces.cost() < BETTER * single.cost()
        || (inPieces.cost() < single.cost() + SHAKEN && isFragile(whole, single));
  }

  private static boolean isFragile(Residuals whole, Point point) {
    double[] moved = point.position().clone();
    Arrays.setAll(moved, j -> moved[j] + NUDGE / (1 + j));
    return !(whole.cost(moved) < point.cost() + SHAKEN);
  }

  /** The power of e by which an error grows in a step, in the recording where that is most. */
  private static double growthRate(Residuals pieces, double[] position) {
    double most = 0;
    for (int r = 0; r < pieces.runs.size(); r++) {
      double[] values = pieces.values(position, r);
      most =
          Math.max(
              most,
              new Pieces(pieces.shots, pieces.runs.get(r), values, pieces.noise).growthRate());
    }
    return most;
  }

  private static String warning(MeasuredRun run, int steps) {
    double[] times = run.signal().times();
    double length = steps * (times[times.length - 1] - times[0]) / (times.length - 1);
    return ("the model is unstable along the recording, so a run from the inputs alone leaves it. It was fitted"
            + " in pieces of length %s, each from the state that suits it best. The errors and the plot are"
            + " those of the pieces.")
        .formatted(Decimals.brief(length, 3));
  }
}
