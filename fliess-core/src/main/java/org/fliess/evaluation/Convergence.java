package org.fliess.evaluation;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.rank.Hankel;
import org.fliess.model.internal.system.AffineForm;
import org.hipparchus.special.Gamma;

/**
 * Growth constants K and M, for which |(c, w)| ≤ K M^|w| |w|! in every output, and what follows
 * from them. Immutable.
 *
 * <p>Let the <em>size</em> of an input on [0, T] be s = T + Σ ∫|ui|. The integrals of the words of
 * length k add up in absolute value to at most s^k / k!. So the series converges absolutely and
 * uniformly if M s &lt; 1, and its terms beyond depth n come to at most K (M s)^(n+1) / (1 − M s).
 * The condition is sufficient; a series may converge far beyond it.
 *
 * <p>Those conclusions are theorems, but finitely many coefficients cannot prove their hypothesis:
 * see {@link #isProved}. The bounds are taken in words. They hold in the Lyndon basis too, since
 * each degree has the same value in both.
 */
public final class Convergence {
  private enum Source {
    POLYNOMIAL,
    GIVEN,
    /** Fitted, to coefficients that grow without the factorial. */
    BILINEAR,
    FITTED
  }

  /** The least power of k that a fit may find. That of a square root's series is −3/2. */
  private static final double LEAST_POWER = -3;

  /** A constant, a rate and a power need so many lengths. */
  private static final int POWER_FIT_LENGTHS = 3;

  /** A fitted power is taken as this much greater in size, to keep the radius on the safe side. */
  private static final double POWER_MARGIN = 1.1;

  /** The lengths that must confirm a Hankel rank before a series is taken to be bilinear. */
  private static final int CONFIRMING_LENGTHS = 2;

  // Beyond these sizes, a Hankel rank that does not settle would take seconds.
  private static final int MOST_HANKEL_DEPTH = 30;
  private static final int MOST_HANKEL_TERMS = 20_000;

  private final Source source;
  private final int inputs;
  private final double logK;
  private final double logM;

  /** For each known length k, the logarithm of the greatest |(c, w)| / k!. */
  private final double[] known;

  private Convergence(Source source, int inputs, double logK, double logM, double[] known) {
    this.source = source;
    this.inputs = inputs;
    this.logK = logK;
    this.logM = logM;
    this.known = known;
  }

  /**
   * Constants that hold for every known coefficient. log M is the least-squares slope of log(max
   * |(c, w)| / k!) against the length k, over the upper half of the lengths that have terms. If a
   * falling power of k fits beside it, M is raised by what that power hides. K is the least that
   * goes with M.
   *
   * <p>If the known terms are those of a linear or bilinear model, with two lengths to spare, the
   * series is taken to be that model's. Then |(c, w)| ≤ K M^|w|, and it converges for all time.
   *
   * @throws InputException if the series is not a whole polynomial and no known term but a constant
   *     is nonzero, so that there is nothing to fit
   */
  public static Convergence of(Series series) {
    return fit(series, isBilinear(series));
  }

  /**
   * The same for a model's series to a depth. It converges for all time only if the form of the
   * equations proves it: rates that are linear in the states, and outputs that are polynomials.
   */
  public static Convergence of(Model model, int depth) {
    return fit(model.series(depth), new AffineForm(Models.MODEL.open(model)).isBilinear());
  }

  private static boolean isBilinear(Series series) {
    int shorter = Math.min(series.depth().orElse(0) - CONFIRMING_LENGTHS, MOST_HANKEL_DEPTH);
    if (shorter < 1 || series.support().size() > MOST_HANKEL_TERMS) {
      return false;
    }
    Hankel start = new Hankel(series.withDepth(shorter), false);
    return start.settled && new Hankel(series, false).rank == start.rank;
  }

  private static Convergence fit(Series series, boolean bilinear) {
    boolean whole = series.depth().isEmpty();
    double[] known = new double[series.depth().orElse(series.degree()) + 1];
    Arrays.fill(known, Double.NEGATIVE_INFINITY);
    for (int output = 0; output < series.outputs(); output++) {
      for (Map.Entry<Word, Real> term : series.terms(output).entrySet()) {
        int length = term.getKey().length();
        known[length] = Math.max(known[length], logSize(term.getValue()));
      }
    }
    double[] fitted = bilinear && !whole ? known.clone() : known;
    Arrays.setAll(known, k -> known[k] - Gamma.logGamma(k + 1.0));
    int[] lengths =
        IntStream.range(0, known.length).filter(k -> Double.isFinite(known[k])).toArray();
    if (!whole && series.degree() == 0) {
      throw new InputException(
          "to depth %s the series is constant, so its growth cannot be fitted. Use a greater depth."
              .formatted(known.length - 1));
    }
    double logM = slope(fitted, lengths);
    double logK =
        Arrays.stream(lengths)
            .mapToDouble(k -> fitted[k] - k * logM)
            .max()
            .orElse(Double.NEGATIVE_INFINITY);
    return new Convergence(
        whole ? Source.POLYNOMIAL : bilinear ? Source.BILINEAR : Source.FITTED,
        series.inputs(),
        logK,
        logM,
        known);
  }

  /** For any series of so many inputs that the caller knows to have these constants. */
  public static Convergence ofBound(int inputs, double k, double m) {
    if (inputs < 0 || !(k > 0 && m > 0 && Double.isFinite(k) && Double.isFinite(m))) {
      throw new InputException(
          "%s inputs, K = %s and M = %s make no growth bound. K and M must be positive and finite."
              .formatted(inputs, k, m));
    }
    return new Convergence(Source.GIVEN, inputs, Math.log(k), Math.log(m), new double[0]);
  }

  /**
   * For a series in the Lyndon basis that the caller knows to have |(c_L, l)| ≤ K_L M_L^|l|. The
   * norm of T_k⁻¹ is at most k! / (ln 2)^k, so K = K_L and M = M_L / ln 2. A locally convergent
   * series need not have such a bound.
   */
  public static Convergence ofLyndonBound(int inputs, double k, double m) {
    return ofBound(inputs, k, m / Math.log(2));
  }

  /**
   * Whether the results hold for the whole series: it is a polynomial, or the constants were given.
   * Otherwise they hold only if the unknown coefficients grow no faster than the known ones.
   */
  public boolean isProved() {
    return source == Source.POLYNOMIAL || source == Source.GIVEN;
  }

  /** K. */
  public double scale() {
    return Math.exp(logK);
  }

  /** M. */
  public double rate() {
    return Math.exp(logM);
  }

  /**
   * The series converges for inputs of a size below this: 1/M, or infinity for a polynomial or a
   * bilinear series.
   */
  public double radius() {
    return source == Source.POLYNOMIAL || source == Source.BILINEAR
        ? Double.POSITIVE_INFINITY
        : Math.exp(-logM);
  }

  /** The time before which the series converges for all inputs with |ui(t)| ≤ amplitude. */
  public double horizon(double amplitude) {
    return radius() / size(1, amplitude);
  }

  /**
   * The bound on every |ui(t)| below which the series converges for a duration; 0 if the duration
   * alone reaches the {@link #radius}.
   */
  public double amplitude(double duration) {
    return size(duration, 0) >= radius() ? 0 : (radius() - duration) / (inputs * duration);
  }

  /**
   * A bound on what the terms beyond a depth add to any output, for a duration and all inputs with
   * |ui(t)| ≤ amplitude. Known coefficients count as they are. Infinite from the {@link #horizon}
   * on.
   */
  public double tailBound(int depth, double duration, double amplitude) {
    if (depth < 0) {
      throw new InputException("a depth cannot be " + depth + ". Use 0 or more.");
    }
    double size = size(duration, amplitude);
    double tail = 0;
    for (int k = known.length - 1; k > depth; k--) {
      tail += Math.exp(known[k] + k * Math.log(size));
    }
    if (source == Source.POLYNOMIAL) {
      return tail;
    }
    double first = Math.max(depth + 1.0, known.length);
    if (source == Source.BILINEAR) {
      // K times the tail of the series of exp(M s).
      double x = rate() * size;
      return tail
          + (Double.isInfinite(Math.exp(x))
              ? Math.exp(x)
              : Math.exp(logK + x) * Gamma.regularizedGammaP(first, x));
    }
    if (size >= radius()) {
      return Double.POSITIVE_INFINITY;
    }
    double ratio = size / radius();
    return tail + Math.exp(logK + first * Math.log(ratio)) / (1 - ratio);
  }

  private double size(double duration, double amplitude) {
    if (!(duration >= 0 && amplitude >= 0 && Double.isFinite(duration + amplitude))) {
      throw new InputException(
          "a duration and an amplitude must be finite, and 0 or more; got %s."
              .formatted(duration >= 0 && Double.isFinite(duration) ? amplitude : duration));
    }
    return duration * (1 + inputs * amplitude);
  }

  private static double slope(double[] known, int[] lengths) {
    if (lengths.length < 2) {
      return lengths.length == 0 || lengths[0] == 0 ? 0 : known[lengths[0]] / lengths[0];
    }
    int from = Math.max(lengths[0] == 0 ? 1 : 0, lengths.length - POWER_FIT_LENGTHS);
    int[] upper =
        Arrays.copyOfRange(lengths, Math.min(from, (lengths.length - 1) / 2), lengths.length);
    double slope = regression(upper, k -> k, k -> known[k]);
    if (upper.length < POWER_FIT_LENGTHS || upper[0] == 0) {
      return slope;
    }
    // With the line taken out of both, what is left of log k gives the power of k.
    double logSlope = regression(upper, k -> k, Math::log);
    double power = regression(upper, k -> Math.log(k) - logSlope * k, k -> known[k] - slope * k);
    // A rising power stays in the slope, since K M^k must also bound the longer words.
    return slope - POWER_MARGIN * Math.max(LEAST_POWER, Math.min(0, power)) * logSlope;
  }

  /** The least-squares slope of y against x, at these lengths. */
  private static double regression(int[] lengths, IntToDoubleFunction x, IntToDoubleFunction y) {
    double mean = Arrays.stream(lengths).mapToDouble(x).average().orElseThrow();
    return Arrays.stream(lengths)
            .mapToDouble(k -> (x.applyAsDouble(k) - mean) * y.applyAsDouble(k))
            .sum()
        / Arrays.stream(lengths).mapToDouble(k -> Math.pow(x.applyAsDouble(k) - mean, 2)).sum();
  }

  /** log |value|, also for a fraction beyond the range of doubles. */
  private static double logSize(Real value) {
    double size = Math.abs(value.doubleValue());
    if (!value.isExact() || (size >= Double.MIN_NORMAL && Double.isFinite(size))) {
      return Math.log(size);
    }
    int bits = value.numerator().bitLength() - value.denominator().bitLength();
    return Math.log(value.abs().divide(Real.of(2).pow(bits)).doubleValue()) + bits * Math.log(2);
  }
}
