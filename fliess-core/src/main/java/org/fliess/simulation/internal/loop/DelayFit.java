package org.fliess.simulation.internal.loop;

import java.util.Arrays;
import java.util.List;
import org.fliess.model.internal.tape.Op;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Rounding;
import org.fliess.simulation.internal.step.Channels;
import org.fliess.simulation.internal.step.Chebyshev;
import org.fliess.simulation.internal.step.Failures;
import org.fliess.simulation.internal.step.Polynomials;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;
import org.jspecify.annotations.Nullable;

/**
 * Gives each delayed value a polynomial for the next step, by interpolating its past. So a step
 * sees it as an input, and needs no derivatives of old steps, which are poor near their ends. Where
 * the step reaches beyond the delay, or the lag depends on the states, it is made again from its
 * own polynomial until the two agree.
 */
final class DelayFit {
  /**
   * A stretch is at most so many times the last, and aims at this share of what its error allows.
   */
  private static final double GROWTH = 4;

  private static final double SAFETY = 0.8;

  /** It always tries to grow by this much, since its error may be mere rounding. */
  private static final double LEAST_GROWTH = 1.25;

  /** A stretch must be so many lags long to repay being made again and again. */
  private static final double WORTH_REPEATING = 16;

  /** After so many rounds without agreement the stretch is halved. */
  private static final int MOST_ROUNDS = 30;

  /**
   * A value need only be right to the tolerance times this share of its peak; a derivative, to
   * this.
   */
  private static final double PEAK_SHARE = 1e-5;

  private static final double TANGENT_SHARE = 100;

  /** Where an old polynomial passes through zero, it is rounded to this share of the peak. */
  private static final double PEAK_ROUNDING = 16 * Rounding.UNIT;

  /** The error at a point may be so many times the last Chebyshev terms. */
  private static final double ELSEWHERE = 8;

  /** A stretch of this share of the horizon is too short to matter, and may hold a jump. */
  private static final double SHORTEST = 1e-14;

  /** Under a lag that moves, a stretch reads at most so many segments, so that it skips none. */
  private static final int MOST_SEGMENTS = 3;

  private final State state;
  private final List<Past> pasts;
  private final Channels channels;
  private final double tolerance;
  private final double[][] samples;
  private final double[] peaks;
  private final double[] allowed;

  private double proposal = Double.POSITIVE_INFINITY;
  private double length;
  private int rounds;

  /** Of the last fit, over what is allowed: its error, and how far it moved from the one before. */
  private double error;

  private double change;

  DelayFit(State state, List<Past> pasts, int directions) {
    this.state = state;
    this.pasts = pasts;
    channels = state.delayed();
    tolerance = Math.max(1e-14, state.tolerance());
    samples = new double[1 + directions][Chebyshev.POINTS];
    peaks = new double[channels.channels()];
    allowed = new double[1 + directions];
  }

  /** Fits a first time, and gives the length that the step may have. */
  double begin(double remaining) {
    length = Math.min(proposal, remaining);
    for (int k = 0; k < pasts.size(); k++) {
      Past past = pasts.get(k);
      past.lookAheadBy(null);
      double lag = past.lag.isFormula() || past.lag.kind() == Op.INPUT ? 0 : past.lagAt(0);
      length =
          lag < length && length < WORTH_REPEATING * lag && past.lag.isConstant() ? lag : length;
    }
    rounds = 0;
    fit(null);
    while (error > 1 && !looksAhead() && halve()) {
      fit(null);
    }
    return length;
  }

  /** After a step has been made: 0 if it stands, or else the length with which to make it again. */
  double review(Step step, FlatProgram layout) {
    boolean whole = step.duration() >= length * (1 - 1e-9);
    if (looksAhead()) {
      double before = change;
      // Beyond an event the step's polynomial goes on smoothly, and the event may yet move.
      length =
          step.event() == null
              ? Math.min(length, step.duration())
              : Math.min(length, 2 * step.duration() + shortest());
      fit(layout);
      boolean fails =
          change <= 1 ? error > 1 : ++rounds > MOST_ROUNDS || (rounds > 3 && !(change < before));
      if (fails && halve()) {
        rounds = 0;
        fit(layout);
        return length;
      } else if (!fails && change > 1) {
        return length;
      }
    }
    if (error > 1 && samples.length > 1) {
      throw Failures.noDerivatives(state.time());
    }
    double growth =
        Math.max(LEAST_GROWTH, Math.min(GROWTH, SAFETY * Math.pow(error, -1.0 / Chebyshev.DEGREE)));
    double next =
        whole || step.event() != null
            ? growth * length
            : Math.min(growth * length, GROWTH * step.duration());
    // A stretch that something else cut short says nothing against a longer one.
    proposal =
        Math.min(
            state.span(),
            whole && length < proposal
                ? Math.max(next, (growth > 2 ? LEAST_GROWTH : 1) * proposal)
                : next);
    return 0;
  }

  /**
   * Sets one delay's channels to its value and slope at the run's point, so much later or earlier.
   */
  void setInstant(int k, double nudge) {
    Past past = pasts.get(k);
    past.lookAheadBy(null);
    double slope = past.read(nudge - Math.max(0, past.lagAt(0)));
    for (int d = 0; d < samples.length; d++) {
      double[] polynomial = channels.polynomial(k + d * pasts.size());
      Arrays.fill(polynomial, 0);
      polynomial[1] = d == 0 ? slope / channels.rate() : 0;
      polynomial[0] = past.values[d] + polynomial[1];
    }
  }

  /** The same for all. */
  void setInstant(double nudge) {
    channels.begin(state, Math.max(State.SMALLEST, state.timeRounding()));
    for (int k = 0; k < pasts.size(); k++) {
      if (!pasts.get(k).lag.isFormula()) {
        setInstant(k, nudge);
      }
    }
  }

  private boolean halve() {
    if (length <= shortest()) {
      return false;
    }
    length /= 2;
    proposal = length;
    return true;
  }

  private double shortest() {
    return Math.max(SHORTEST * state.horizon(), 8 * state.timeRounding());
  }

  private boolean looksAhead() {
    for (int k = 0; k < pasts.size(); k++) {
      if (pasts.get(k).hasLookedAhead()) {
        return true;
      }
    }
    return false;
  }

  private void fit(@Nullable FlatProgram ahead) {
    double oldRate = channels.rate();
    channels.begin(state, length);
    error = 0;
    change = 0;
    for (int k = 0; k < pasts.size(); k++) {
      Past past = pasts.get(k);
      past.lookAheadBy(ahead);
      if (!past.lag.isFormula()) {
        interpolate(k, ahead == null ? Double.NaN : oldRate);
        error = error > 1 ? error : Math.max(error, errorElsewhere(k));
      }
    }
    if (error > 1 && length <= shortest()) {
      // A jump lies here. The value after it holds throughout.
      for (int c = 0; c < peaks.length; c++) {
        double[] polynomial = channels.polynomial(c);
        polynomial[0] = Polynomials.value(polynomial, 0, Chebyshev.DEGREE, Chebyshev.point(0));
        Arrays.fill(polynomial, 1, polynomial.length, 0);
      }
    }
  }

  /** The old rate is that of the polynomials which are replaced, if they are to be compared. */
  private void interpolate(int k, double oldRate) {
    Past past = pasts.get(k);
    for (int j = Chebyshev.POINTS - 1; j >= 0; j--) {
      read(past, length / 2 * (1 + Chebyshev.point(j)));
      for (int d = 0; d < samples.length; d++) {
        samples[d][j] = past.values[d];
      }
    }
    for (int d = 0; d < samples.length; d++) {
      int c = k + d * pasts.size();
      double[] polynomial = channels.polynomial(c);
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      double moved = 0;
      for (int j = 0; j < Chebyshev.POINTS; j++) {
        low = Math.min(low, samples[d][j]);
        high = Math.max(high, samples[d][j]);
        if (!Double.isNaN(oldRate)) {
          double x = length / 2 * (1 + Chebyshev.point(j)) * oldRate - 1;
          moved =
              Math.max(
                  moved,
                  Math.abs(samples[d][j] - Polynomials.value(polynomial, 0, Chebyshev.DEGREE, x)));
        }
      }
      double size = Math.max(high, -low);
      int signal = past.lag.signal() + d * state.ownStates();
      peaks[c] = past.lag.kind() == Op.STATE ? state.peak(signal) : Math.max(peaks[c], size);
      // The lag and the history see a time that is rounded.
      double jitter = Math.min(1e-6, 2 * state.timeRounding() / length) * (high - low);
      allowed[d] =
          tolerance
                  * (d == 0
                      ? Math.max(size, PEAK_SHARE * peaks[c])
                      : TANGENT_SHARE * Math.max(size, peaks[c]))
              + jitter
              + PEAK_ROUNDING * peaks[c]
              + State.SMALLEST;
      error =
          Math.max(
              error, Chebyshev.fit(samples[d], 4 * Rounding.UNIT * size, polynomial) / allowed[d]);
      change =
          Math.max(change, Double.isNaN(oldRate) ? Double.POSITIVE_INFINITY : moved / allowed[d]);
      channels.setError(c, high > low ? allowed[d] : 0);
    }
  }

  /** Just inside the ends, which the points do not reach, and in each short segment of the past. */
  private double errorElsewhere(int k) {
    Past past = pasts.get(k);
    double margin =
        Math.min(2 * state.timeRounding() + 4 * Math.ulp(length + past.lagAt(0)), length / 4);
    double worst = Math.max(miss(k, margin), miss(k, length - margin));
    double first = margin - past.lagAt(margin);
    double last = length - margin - past.lagAt(length - margin);
    int count = 0;
    for (double from = past.nextBoundary(Math.min(first, last));
        worst <= 1 && from < Math.max(first, last);
        count++) {
      double until = past.nextBoundary(from);
      if (!past.lag.isConstant()) {
        worst = count < MOST_SEGMENTS ? worst : Double.POSITIVE_INFINITY;
      } else if (until < last && until - from < length / 4) {
        worst = Math.max(worst, miss(k, (from + until) / 2 - first + margin));
      }
      from = until;
    }
    return worst;
  }

  private double miss(int k, double later) {
    Past past = pasts.get(k);
    read(past, later);
    double fitted =
        Polynomials.value(channels.polynomial(k), 0, Chebyshev.DEGREE, 2 * later / length - 1);
    return Math.abs(fitted - past.values[0]) / (ELSEWHERE * allowed[0]);
  }

  /** A lag that is negative is refused once a step with it stands. */
  private static void read(Past past, double later) {
    double lag = past.lagAt(later);
    past.read(later - (lag > 0 ? lag : 0));
  }
}
