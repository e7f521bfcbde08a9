package org.fliess.analysis.internal.frequency;

import java.util.Arrays;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.hipparchus.complex.Complex;

/**
 * Decides stability by the argument principle. Along the imaginary axis the determinant of M(s)
 * turns by a quarter for each state, less half a turn for each pole that is not to its left. That
 * holds with delays too, and needs no eigenvalues. Up to half the sampling frequency, that of
 * sampled equations turns by a half for each pole inside the unit circle.
 */
final class Winding {
  private final Pencil pencil;
  private final double tilt;
  private final double shift;

  /** Along the line s = shift + w (tilt + j). */
  private Winding(Pencil pencil, double tilt, double shift) {
    this.pencil = pencil;
    this.tilt = tilt;
    this.shift = shift;
  }

  /** Whether the closed loop of a curve is stable. A pole on the border is not. */
  static boolean isStable(Curve loop) {
    Pencil closed = loop.transfer.closed();
    Winding winding = new Winding(closed, -Walk.TILT, 0);
    double top = winding.top();
    // Where |L| stays below 1, 1 + L makes no turn, however often a delay makes it ripple.
    double quiet = loop.lag > 0 && loop.complete ? Math.min(top, loop.quietFrom()) : top;
    double turned = winding.turnedTo(quiet);
    if (quiet < top) {
      turned +=
          new Winding(loop.transfer.open(), -Walk.TILT, 0).turned(quiet, top)
              - loop.transfer.at(quiet, -Walk.TILT).value().add(1).getArgument()
              + closed.algebraic(new Complex(0, quiet)).negate().getArgument();
    }
    return winding.isFull(turned);
  }

  /** Whether a pole is beyond the border, and not only on it. */
  static boolean grows(Pencil pencil) {
    double rate = pencil.period > 0 ? 1 / pencil.period : pencil.slowest();
    return Stream.of(
            new Winding(pencil, -Walk.TILT, 0), new Winding(pencil, Walk.TILT, 1e-5 * rate))
        .noneMatch(winding -> winding.isFull(winding.turnedTo(winding.top())));
  }

  /** Beyond this, all the poles together leave under half a radian to turn. */
  private double top() {
    return pencil.period > 0 ? pencil.nyquist() : 2 * (pencil.states + 1) * pencil.radius();
  }

  private boolean isFull(double turned) {
    return Math.abs(turned - pencil.states * Math.PI / (pencil.period > 0 ? 1 : 2)) < Math.PI / 2;
  }

  /** From 0. It is NaN if a pole is on the way, or if infinitely many are unstable. */
  private double turnedTo(double top) {
    Complex atRest = log(0);
    if (atRest.isNaN() || !(pencil.leastAlgebraic() > 1e-13)) {
      return Double.NaN;
    }
    double bottom = 1e-3 * Math.min(top, pencil.slowest());
    while (bottom > 1e-280 && !(Walk.near(log(bottom).subtract(atRest), 0).norm() < 1e-2)) {
      bottom *= 1e-3;
    }
    return turned(bottom, top);
  }

  private double turned(double from, double to) {
    Walk walk = new Walk(pencil, w -> new Complex[] {log(w)}, from, to);
    if (walk.end() < to) {
      throw new InputException(
          "the dead time is too long beside the loop's fastest motion for its stability to be found. Use simulate.");
    }
    double[] phases =
        walk.nodes.stream().mapToDouble(node -> node.logs()[0].getImaginary()).toArray();
    return Arrays.stream(phases).anyMatch(Double::isNaN)
        ? Double.NaN
        : phases[phases.length - 1] - phases[0];
  }

  /**
   * Without the factor of the algebraic row, which has no unstable zero but may ripple for ever.
   */
  private Complex log(double w) {
    Complex s = pencil.point(w, tilt).add(shift);
    return pencil.factor(s).subtract(pencil.algebraic(s).log());
  }
}
