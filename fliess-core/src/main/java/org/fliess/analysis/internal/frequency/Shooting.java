package org.fliess.analysis.internal.frequency;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.numeric.Eigenvalues;
import org.fliess.simulation.internal.sensitivity.ParameterSensitivity;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * Periodic motions under one frequency, as fixed points of a period's run. Newton's method on that
 * run's sensitivities finds them however slowly they settle. Distances between states are in shares
 * of each state's swing.
 */
final class Shooting {
  private static final int NEWTON_STEPS = 12;
  private static final double CONVERGED = 1e-8;

  /** A step this short that is no shorter than the last is the runs' own error. */
  private static final double NOISE = 1e-5;

  /** A motion this near to the one predicted is on the same branch. */
  private static final double SAME_BRANCH = 0.1;

  /**
   * The least step in the amplitude beside that reached, and the least first one beside the last.
   */
  private static final double LEAST_STEP = 1.0 / 256;

  private static final double LEAST_FIRST_STEP = 1e-6;

  /** The most periods for which a motion that has lost its branch is followed. */
  private static final int MOST_PERIODS = 1 << 14;

  /** A factor of growth in one period that is this near 1 is that of a conserved total. */
  private static final double NEUTRAL = 1e-9;

  /**
   * @param state at the start of the period
   * @param guessed where Newton's first step led
   * @param multipliers the factors by which deviations grow in a period
   */
  @SuppressWarnings("ArrayRecordComponent") // never changed or compared
  record Orbit(double[] state, double[] guessed, double[] swings, List<Complex> multipliers) {
    boolean isUnstable() {
      return multipliers.stream().anyMatch(m -> m.norm() > 1 + 1e-7);
    }

    boolean isNeutral() {
      return multipliers.stream().anyMatch(m -> m.subtract(1).norm() < NEUTRAL);
    }

    double distance(double[] other) {
      return size(minus(state, other), swings);
    }
  }

  private final ParameterSensitivity runs;
  private final double w;
  private final SignalData period;

  /** The largest change of each state at which the amplitude's rise left a branch. */
  private final double[] jump;

  private String failure = "";

  /** The runs take the initial states, and then the amplitude and the frequency. */
  Shooting(ParameterSensitivity runs, int states, double w) {
    this.runs = runs;
    this.w = w;
    period = PeriodicResponse.periods(w, 1);
    jump = new double[states];
  }

  /** Why the last run that failed did; empty if none has. */
  String failure() {
    return failure;
  }

  boolean hasJumpedTo(Orbit orbit) {
    return size(jump, orbit.swings) > SAME_BRANCH;
  }

  /** The motion to which an amplitude leads that rises slowly from 0. */
  Optional<Orbit> rising(double[] rest, double amplitude) {
    double[] z = rest;
    double[] slope = new double[z.length];
    double reached = 0;
    double step = amplitude / 64;
    while (true) {
      double next = Math.min(amplitude, reached + step);
      double[] guess = plus(z, next - reached, slope);
      Orbit orbit = solve(guess, next).orElse(null);
      boolean goesOn =
          orbit != null && orbit.distance(reached == 0 ? orbit.guessed : guess) < SAME_BRANCH;
      if (!goesOn
          && next - reached > Math.max(LEAST_STEP * reached, LEAST_FIRST_STEP * amplitude)) {
        step = (next - reached) / (reached == 0 ? 16 : 3);
        continue;
      }
      orbit =
          orbit != null && (goesOn || !orbit.isUnstable()) ? orbit : settled(z, next).orElse(orbit);
      if (orbit == null) {
        return Optional.empty();
      }
      double[] change = minus(orbit.state, z);
      slope = plus(new double[z.length], goesOn ? 1 / (next - reached) : 0, change);
      if (!goesOn && reached > 0) {
        Arrays.setAll(jump, i -> Math.max(jump[i], Math.abs(change[i])));
      }
      if (next == amplitude) {
        return Optional.of(orbit);
      }
      step = reached == 0 && goesOn ? 64 * next : 2 * (next - reached);
      reached = next;
      z = orbit.state;
    }
  }

  /** Newton's method from a guess. */
  Optional<Orbit> solve(double[] guess, double amplitude) {
    int n = guess.length;
    double[] z = guess;
    double[] guessed = guess;
    double before = Double.POSITIVE_INFINITY;
    for (int k = 0; k < NEWTON_STEPS; k++) {
      double[][][] run = run(z, amplitude).orElse(null);
      if (run == null) {
        break;
      }
      double[][] map = new double[n][];
      Arrays.setAll(
          map, i -> IntStream.range(0, n).mapToDouble(j -> last(run[1 + j], n)[i]).toArray());
      double[] swings = swings(run[0], n);
      double[] gap = minus(last(run[0], n), z);
      Orbit here = new Orbit(z, guessed, swings, Eigenvalues.of(map));
      double[] move = n == 0 ? gap : move(map, gap, here.isNeutral());
      z = plus(z, 1, move);
      guessed = k == 0 ? z : guessed;
      double size = size(move, swings);
      if (size < CONVERGED || (size < NOISE && size > before / 2)) {
        return Optional.of(new Orbit(z, guessed, swings, here.multipliers))
            .filter(unused -> size(gap, swings) < 10 * NOISE);
      } else if (!(size < before) && (k > 1 || !Double.isFinite(size))) {
        break;
      }
      before = size;
    }
    return Optional.empty();
  }

  /** Lets the motion run for ever longer, until Newton's method finds a stable one from there. */
  private Optional<Orbit> settled(double[] from, double amplitude) {
    double[] z = from;
    for (int count = 4; count <= MOST_PERIODS; count *= 2) {
      try {
        z = last(runs.states(PeriodicResponse.periods(w, count), values(z, amplitude)), z.length);
      } catch (InputException | ArithmeticException e) {
        failure = String.valueOf(e.getMessage());
        break;
      }
      Optional<Orbit> found = solve(z, amplitude).filter(orbit -> !orbit.isUnstable());
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  double[] values(double[] z, double amplitude) {
    double[] values = Arrays.copyOf(z, z.length + 2);
    values[z.length] = amplitude;
    values[z.length + 1] = w;
    return values;
  }

  private Optional<double[][][]> run(double[] z, double amplitude) {
    try {
      return Optional.of(runs.derivatives(period, values(z, amplitude), true, rows -> {}));
    } catch (InputException | ArithmeticException e) {
      failure = String.valueOf(e.getMessage());
      return Optional.empty();
    }
  }

  /** Solves (I − map) d = gap. What a period conserves, the move conserves too. */
  private static double[] move(double[][] map, double[] gap, boolean neutral) {
    int n = gap.length;
    RealMatrix left =
        MatrixUtils.createRealIdentityMatrix(n).subtract(MatrixUtils.createRealMatrix(map));
    RealVector right = MatrixUtils.createRealVector(gap);
    if (!neutral) {
      return new QRDecomposition(left, -1).getSolver().solve(right).toArray();
    }
    SingularValueDecomposition parts = new SingularValueDecomposition(left);
    for (int k = 0; k < n; k++) {
      if (parts.getSingularValues()[k] < 10 * NEUTRAL) {
        RealVector total = parts.getU().getColumnVector(k);
        left = left.add(total.outerProduct(total));
        right = right.subtract(total.mapMultiply(total.dotProduct(right)));
      }
    }
    return new SingularValueDecomposition(left).getSolver().solve(right).toArray();
  }

  /** The states are the last columns of a run. */
  private static double[] last(double[][] columns, int states) {
    return Arrays.stream(columns, columns.length - states, columns.length)
        .mapToDouble(column -> column[column.length - 1])
        .toArray();
  }

  /** A swing counts as no less than what the runs' errors can make. */
  private static double[] swings(double[][] columns, int states) {
    double[] swings = new double[states];
    for (int i = 0; i < states; i++) {
      DoubleSummaryStatistics range =
          Arrays.stream(columns[columns.length - states + i]).summaryStatistics();
      swings[i] = (range.getMax() - range.getMin()) / 2 + 1e-4 * Math.abs(range.getAverage());
    }
    double least = 1e-9 * Arrays.stream(swings).max().orElse(0) + Double.MIN_NORMAL;
    return Arrays.stream(swings).map(swing -> swing + least).toArray();
  }

  private static double size(double[] change, double[] swings) {
    return IntStream.range(0, change.length)
        .mapToDouble(i -> Math.abs(change[i]) / swings[i])
        .max()
        .orElse(0);
  }

  private static double[] minus(double[] a, double[] b) {
    return plus(a, -1, b);
  }

  private static double[] plus(double[] a, double factor, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] + factor * b[i]).toArray();
  }
}
