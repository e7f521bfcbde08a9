package org.fliess.analysis.internal.frequency;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.hipparchus.complex.Complex;

/**
 * Follows the logarithms of some complex functions up the frequencies, so that their phases are
 * continuous. A step counts only if each ends near where the last two points predict. The logarithm
 * of a size bends sharply near a pole or a zero, however narrow, so no step passes over one.
 */
final class Walk {
  /** How far beside the axis a walk goes, so that it passes a pole on it. */
  static final double TILT = 1e-10;

  /** The miss, in radians or in the logarithm of the size, that a step may have. */
  private static final double MISS = 0.15;

  /** Steps are in the logarithm of the frequency. */
  private static final double FIRST_STEP = 1e-5;

  private static final double SHORTEST_STEP = 1e-13;
  private static final double LONGEST_STEP = 0.4;
  private static final double GROWTH = 1.5;

  /** The fewest steps to half the sampling frequency. */
  private static final int SAMPLED_STEPS = 64;

  /** The evaluations that a walk may take, times the terms in each. */
  private static final double WORK = 1e8;

  /** A logarithm is NaN where rounding decides it. */
  @SuppressWarnings("ArrayRecordComponent") // never changed or compared
  record Node(double w, Complex[] logs) {}

  final List<Node> nodes = new ArrayList<>();

  /** The last phase that each function has had. */
  private final double[] phases;

  /** It may end early, when its work is spent. */
  Walk(Pencil pencil, DoubleFunction<Complex[]> logs, double from, double to) {
    Complex[] first = logs.apply(from);
    phases = new double[first.length];
    add(from, first);
    double step = FIRST_STEP;
    for (double work = 0; end() < to && work < WORK; work += 500 + pencil.terms.size()) {
      step = Math.min(step, Math.log1p(pencil.nyquist() / SAMPLED_STEPS / end()));
      double w = Math.min(to, end() * Math.exp(step));
      Complex[] next = logs.apply(w);
      double miss = 0;
      for (int k = 0; k < next.length; k++) {
        Complex expected = predicted(k, w);
        next[k] = near(next[k], expected.isNaN() ? phases[k] : expected.getImaginary());
        miss =
            Math.max(
                miss, next[k].isNaN() || expected.isNaN() ? 0 : next[k].subtract(expected).norm());
      }
      if (miss <= MISS || step <= SHORTEST_STEP) {
        add(w, next);
        step = Math.min(LONGEST_STEP, miss < MISS / 2 ? GROWTH * step : step);
      } else {
        step = Math.log(w / end()) / 2;
      }
    }
  }

  double end() {
    return nodes.get(nodes.size() - 1).w;
  }

  /** The same logarithm on the branch nearest to a phase. */
  static Complex near(Complex log, double phase) {
    return new Complex(
        log.getReal(), phase + Math.IEEEremainder(log.getImaginary() - phase, 2 * Math.PI));
  }

  private void add(double w, Complex[] logs) {
    nodes.add(new Node(w, logs));
    for (int k = 0; k < logs.length; k++) {
      phases[k] = logs[k].isNaN() ? phases[k] : logs[k].getImaginary();
    }
  }

  /** The size goes on as a power of w, and the phase as a delay's does. */
  private Complex predicted(int k, double w) {
    if (nodes.size() < 2) {
      return Complex.NaN;
    }
    Node last = nodes.get(nodes.size() - 1);
    Node before = nodes.get(nodes.size() - 2);
    Complex change = last.logs[k].subtract(before.logs[k]);
    return last.logs[k].add(
        new Complex(
            change.getReal() * Math.log(w / last.w) / Math.log(last.w / before.w),
            change.getImaginary() * (w - last.w) / (last.w - before.w)));
  }
}
