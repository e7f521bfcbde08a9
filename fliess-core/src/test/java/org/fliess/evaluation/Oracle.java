package org.fliess.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;

/** Iterated integrals from their definition: polynomials in time, integrated term by term. */
final class Oracle {
  private Oracle() {}

  /** Random samples on an uneven grid of [0, about 1], with a jump now and then. */
  static Signal signal(Random random, int inputs, int samples) {
    double[] t = new double[samples];
    for (int k = 1; k < samples; k++) {
      t[k] = t[k - 1] + (random.nextInt(10) == 0 ? 0 : 2 * random.nextDouble() / samples);
    }
    double[][] u = new double[inputs][];
    for (int i = 0; i < inputs; i++) {
      u[i] = random.doubles(samples, -1, 2).toArray();
    }
    return Signal.sampled(t, u);
  }

  /** The output for the signal itself if {@code exact}, and otherwise for its mean on each step. */
  static double[] output(Series series, int output, Signal signal, boolean exact) {
    double[] t = signal.times();
    double[][] u =
        IntStream.range(0, signal.inputs()).mapToObj(signal::values).toArray(double[][]::new);
    double[] y = new double[t.length];
    series
        .terms(output)
        .forEach(
            (word, coefficient) -> {
              Map<Integer, Double> state = new HashMap<>();
              y[0] += word.length() == 0 ? coefficient.doubleValue() : 0;
              for (int k = 1; k < t.length; k++) {
                y[k] +=
                    coefficient.doubleValue() * step(word, state, t, u, k, signal.hold(), exact);
              }
            });
    return y;
  }

  private static double step(
      Word word,
      Map<Integer, Double> state,
      double[] t,
      double[][] u,
      int k,
      Hold hold,
      boolean exact) {
    double[] polynomial = {1};
    double end = 1;
    for (int i = word.length() - 1; i >= 0; i--) {
      int letter = word.letter(i);
      double first = letter == 0 ? 1 : u[letter - 1][k - 1];
      double rise = letter == 0 || hold == Hold.ZERO ? 0 : u[letter - 1][k] - first;
      double constant = (t[k] - t[k - 1]) * (exact ? first : first + rise / 2);
      double slope = exact ? (t[k] - t[k - 1]) * rise : 0;
      double[] next = new double[polynomial.length + 2];
      next[0] = state.getOrDefault(i, 0.0);
      for (int p = 0; p < polynomial.length; p++) {
        next[p + 1] += constant * polynomial[p] / (p + 1);
        next[p + 2] += slope * polynomial[p] / (p + 2);
      }
      polynomial = next;
      end = 0;
      for (double term : next) {
        end += term;
      }
      state.put(i, end);
    }
    return end;
  }

  static void assertClose(double[] actual, double[] expected, double tolerance) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int k = 0; k < expected.length; k++) {
      assertThat(Math.abs(actual[k] - expected[k]))
          .as("sample %s: %s against %s", k, actual[k], expected[k])
          .isLessThanOrEqualTo(tolerance * Math.max(1, Math.abs(expected[k])));
    }
  }
}
