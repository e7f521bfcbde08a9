package org.fliess.model.internal.linear;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fliess.internal.Cancellation;
import org.fliess.internal.numeric.Eigenvalues;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The rightmost of the infinitely many poles of a loop with delays. None can be unstable at a
 * frequency where the gain through the delays is below 1, so each delay is approximated well beyond
 * the last frequency where it is near that.
 */
public final class DelayedPoles {
  private static final int LEAST_ORDER = 20;

  /** An approximation of order N is exact to rounding where |s| D is under this share of N. */
  private static final double EXACT = 2.0 / 3;

  /** Where Re(s) D is further below zero, rounding makes poles of its own. */
  private static final double FASTEST_DECAY = 8;

  private static final double NEAR_ONE = 0.7;
  private static final double FREQUENCY_RATIO = 1.2;

  private DelayedPoles() {}

  /** From the greatest real part down. */
  public static List<Complex> of(RestingLoop loop) {
    int[] orders = orders(loop, 0);
    double radius =
        IntStream.range(0, orders.length)
            .filter(k -> orders[k] > 0)
            .mapToDouble(k -> EXACT * orders[k] / loop.lags.get(k).time())
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    double longest =
        IntStream.range(0, orders.length)
            .mapToDouble(k -> orders[k] > 0 ? loop.lags.get(k).time() : 0)
            .max()
            .orElse(0);
    DelayLines lines = new DelayLines(loop, orders);
    List<Complex> all =
        lines.size == 0 ? List.of() : Eigenvalues.of(lines.rates(k -> -1).getData());
    return all.stream()
        .filter(
            s ->
                s.getReal() >= 0 || (s.norm() <= radius && -s.getReal() * longest <= FASTEST_DECAY))
        .toList();
  }

  /**
   * By lag, the order of its approximation.
   *
   * @param band the frequency up to which a delay that is in no loop matters; if 0, its order is 0
   */
  static int[] orders(RestingLoop loop, double band) {
    boolean closed = IntStream.range(0, loop.lags.size()).anyMatch(k -> isInLoop(loop, k));
    double frequency = Math.max(band, closed ? bandwidth(loop) : 0);
    return IntStream.range(0, loop.lags.size())
        .map(
            k ->
                band > 0 || isInLoop(loop, k)
                    ? (int) Math.min(1e6, LEAST_ORDER + frequency * loop.lags.get(k).time() / EXACT)
                    : 0)
        .toArray();
  }

  /** Whether a delayed value acts, by any way, on the state that it is taken from. */
  private static boolean isInLoop(RestingLoop loop, int lag) {
    int n = loop.states;
    Set<Integer> reached = new HashSet<>(Set.of(n + lag));
    for (Deque<Integer> open = new ArrayDeque<>(reached); !open.isEmpty(); ) {
      int column = open.pop();
      IntStream states =
          IntStream.range(0, n)
              .filter(
                  i ->
                      loop.rates[i][column] != 0
                          || loop.ticks.stream().anyMatch(tick -> tick.map()[i][column] != 0));
      IntStream later =
          IntStream.range(n, n + loop.lags.size())
              .filter(k -> loop.lags.get(k - n).state() == column);
      IntStream.concat(states, later).filter(reached::add).forEach(open::push);
    }
    return reached.contains(loop.lags.get(lag).state());
  }

  /** The greatest frequency at which the gain through the delays is near 1 or more. */
  private static double bandwidth(RestingLoop loop) {
    int n = loop.states;
    double[][] a =
        Arrays.stream(loop.rates).map(row -> Arrays.copyOf(row, n)).toArray(double[][]::new);
    // Beyond twice the largest sum of a row, the gain is under a half.
    double top =
        2
            * Arrays.stream(loop.rates)
                .mapToDouble(row -> Arrays.stream(row).map(Math::abs).sum())
                .max()
                .orElseThrow();
    double bottom = 1 / loop.lags.stream().mapToDouble(RestingLoop.Lag::time).max().orElseThrow();
    DoubleStream resonances =
        Eigenvalues.of(a).stream().mapToDouble(Complex::getImaginary).filter(w -> w > bottom);
    return DoubleStream.concat(
                resonances, DoubleStream.iterate(bottom, w -> w < top, w -> w * FREQUENCY_RATIO))
            .filter(w -> gain(loop, w) > NEAR_ONE)
            .max()
            .orElse(0)
        * FREQUENCY_RATIO;
  }

  /** The greatest gain round the delays at a frequency, whatever their phases. */
  private static double gain(RestingLoop loop, double frequency) {
    Cancellation.check();
    int n = loop.states;
    int m = loop.lags.size();
    // jw - A and the columns of the delayed values, with real parts above imaginary ones.
    double[][] left = new double[2 * n][2 * n];
    double[][] right = new double[2 * n][m];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        left[i][j] = -loop.rates[i][j];
        left[n + i][n + j] = -loop.rates[i][j];
      }
      left[i][n + i] = -frequency;
      left[n + i][i] = frequency;
      right[i] = Arrays.copyOfRange(loop.rates[i], n, n + m);
    }
    DecompositionSolver solver =
        new LUDecomposition(MatrixUtils.createRealMatrix(left), Double.MIN_NORMAL).getSolver();
    if (!solver.isNonSingular()) {
      return Double.POSITIVE_INFINITY;
    }
    RealMatrix response = solver.solve(MatrixUtils.createRealMatrix(right));
    double[][] sizes = new double[m][m];
    for (int k = 0; k < m; k++) {
      int row = loop.lags.get(k).state();
      Arrays.setAll(
          sizes[k], j -> Math.hypot(response.getEntry(row, j), response.getEntry(n + row, j)));
    }
    return Eigenvalues.of(sizes).get(0).getReal();
  }
}
