package org.fliess.model.internal.linear;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The linear part of a loop with further states that stand for its delayed values. The first states
 * are the loop's own.
 */
final class DelayLines {
  /** The most states in all, whose eigenvalues take a second or so. */
  static final int MOST = 600;

  final int size;

  private final RestingLoop loop;
  private final int states;

  /** By lag, its first state. */
  private final int[] starts;

  private final int[] lengths;

  DelayLines(RestingLoop loop, int[] lengths) {
    this.loop = loop;
    this.lengths = lengths;
    states = loop.states;
    starts = new int[lengths.length];
    int next = states;
    for (int k = 0; k < lengths.length; k++) {
      starts[k] = next;
      next += lengths[k];
      if (next - states > MOST) {
        throw loop.lags
            .get(k)
            .span()
            .error(
                "this delay is too long beside the loop's fastest motion for its stability to be found. Use simulate.");
      }
    }
    size = next;
  }

  int start(int lag) {
    return starts[lag];
  }

  /** A square matrix that starts with these {@link #rows}. */
  RealMatrix widened(double[][] rows, IntUnaryOperator taps) {
    RealMatrix square = MatrixUtils.createRealMatrix(size, size);
    square.setSubMatrix(rows(rows, taps).getData(), 0, 0);
    return square;
  }

  /**
   * Derivatives by the loop's states and delayed values, as those by all the states.
   *
   * @param taps by lag, the one state of its line that is the delayed value, or −1 for their sum
   */
  RealMatrix rows(double[][] rows, IntUnaryOperator taps) {
    double[][] wide = new double[rows.length][size];
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(rows[i], 0, wide[i], 0, states);
      for (int k = 0; k < starts.length; k++) {
        int tap = taps.applyAsInt(k);
        int from = starts[k] + Math.max(0, tap);
        Arrays.fill(wide[i], from, tap < 0 ? from + lengths[k] : from + 1, rows[i][states + k]);
      }
    }
    return MatrixUtils.createRealMatrix(wide);
  }

  /**
   * The rates. A line without a tap holds the Legendre coefficients of its state's recent past,
   * which makes it the Padé approximation [N − 1/N] of the delay.
   */
  RealMatrix rates(IntUnaryOperator taps) {
    RealMatrix rates = widened(loop.rates, taps);
    for (int k = 0; k < starts.length; k++) {
      for (int i = 0; taps.applyAsInt(k) < 0 && i < lengths[k]; i++) {
        double speed = (2 * i + 1) / loop.lags.get(k).time();
        rates.setEntry(starts[k] + i, loop.lags.get(k).state(), i % 2 == 0 ? speed : -speed);
        for (int j = 0; j < lengths[k]; j++) {
          rates.setEntry(starts[k] + i, starts[k] + j, i < j || (i - j) % 2 == 0 ? -speed : speed);
        }
      }
    }
    return rates;
  }
}
