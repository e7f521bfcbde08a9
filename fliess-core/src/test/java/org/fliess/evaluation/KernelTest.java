package org.fliess.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fliess.evaluation.Oracle.assertClose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Series;
import org.fliess.evaluation.internal.kernel.RowKernels;
import org.junit.jupiter.api.Test;

/** What every method must do on every kernel. The build runs it again at each vector width. */
class KernelTest {
  private static final List<Method> METHODS =
      List.of(Method.WORDS, Method.LYNDON, Method.PBW, Method.COMPACT);

  private static List<Options> choices() {
    List<Options> all = new ArrayList<>();
    for (Method method : METHODS) {
      all.add(Options.defaults().withMethod(method).withKernel(Kernel.SCALAR));
      all.add(Options.defaults().withMethod(method).withKernel(Kernel.VECTOR));
    }
    return all;
  }

  private static Series series(Random random, int letters) {
    return Series.stack(
        List.of(
            RandomSeries.sparse(random, letters, 5, 8), RandomSeries.dense(random, letters, 2)));
  }

  @Test
  void theVectorKernelHasTheWidthThatWasAskedFor() {
    int lanes = RowKernels.vector().lanes();
    assertThat(lanes).isGreaterThan(1);
    assertThat(lanes * Double.SIZE).isEqualTo(Integer.getInteger("fliess.vector.bits", lanes * 64));
  }

  @Property(seed = "1", tries = 3)
  void allAgreeWithTheDefinitionAroundEveryBlockSize(@ForAll long seed) {
    Random random = new Random(seed);
    Series series = series(random, 2 + random.nextInt(2));
    List<Plan> plans = choices().stream().map(options -> Plan.of(series, options)).toList();
    for (int block : new int[] {1, 4, 8, 16, 32, 64, 68, 128}) {
      for (int steps = block - 1; steps <= block + 1; steps++) {
        Signal signal = Oracle.signal(random, series.inputs(), steps + 1);
        signal = signal.withHold(random.nextBoolean() ? Hold.ZERO : Hold.LINEAR);
        for (int output = 0; output < 2; output++) {
          double[] expected = Oracle.output(series, output, signal, false);
          for (Plan plan : plans) {
            assertClose(plan.evaluate(signal).output(output), expected, 1e-12);
          }
        }
      }
    }
  }

  /** Two integrals make all its terms, so past a low power their products are too many to share. */
  @Test
  void aShufflePowerIsThatPowerOfItsOutput() {
    Series base = Series.parse("2 + x0 - x1");
    Signal signal = Oracle.signal(new Random(1), 1, 70);
    double[] first = Oracle.output(base, 0, signal, false);
    double[] expected = first.clone();
    Series power = base;
    for (int exponent = 2; exponent <= 7; exponent++) {
      power = power.shuffle(base);
      Arrays.setAll(expected, k -> expected[k] * first[k]);
      for (Options options : choices()) {
        assertClose(Plan.of(power, options).evaluate(signal).output(0), expected, 1e-12);
      }
    }
  }

  @Property(seed = "2", tries = 5)
  void aToleranceFollowsTheLinesBetweenSamples(@ForAll long seed) {
    Random random = new Random(seed);
    Series series = RandomSeries.sparse(random, 2, 9, 6);
    Signal signal = Oracle.signal(random, 1, 4);
    for (Options options : choices()) {
      Response response = Plan.of(series, options.withTolerance(1e-12)).evaluate(signal);
      assertClose(response.output(0), Oracle.output(series, 0, signal, true), 1e-12);
    }
  }

  @Property(seed = "3", tries = 4)
  void aBatchIsItsSignalsOneByOne(@ForAll long seed) {
    Random random = new Random(seed);
    Series series = series(random, 3);
    List<Signal> signals = new ArrayList<>();
    int samples = 1 + random.nextInt(20);
    for (int i = 0; i < 23; i++) {
      signals.add(Oracle.signal(random, 2, i == 9 ? 5 : samples));
    }
    for (Options options : choices()) {
      List<Response> responses = Plan.of(series, options).evaluate(signals);
      for (int i = 0; i < signals.size(); i++) {
        assertClose(
            responses.get(i).output(0), Oracle.output(series, 0, signals.get(i), false), 1e-12);
      }
    }
  }

  @Property(seed = "4", tries = 4)
  void anErrorEstimateLeavesTheOutputAlone(@ForAll long seed) {
    Random random = new Random(seed);
    Series series = series(random, 2).withDepth(4);
    Signal signal = Oracle.signal(random, 1, 70);
    for (Options options : choices()) {
      Response response = Plan.of(series, options.withErrorEstimate(true)).evaluate(signal);
      assertClose(response.output(1), Oracle.output(series, 1, signal, false), 1e-12);
      assertThat(response.errorEstimate().orElseThrow().rounding(1)[69]).isBetween(1e-17, 1e-12);
    }
  }

  @Property(seed = "5", tries = 4)
  void gradientsAreFiniteDifferences(@ForAll long seed) {
    Random random = new Random(seed);
    Series series = series(random, 3);
    int samples = 2 + random.nextInt(150);
    Hold hold = random.nextBoolean() ? Hold.ZERO : Hold.LINEAR;
    Signal signal = Oracle.signal(random, 2, samples).withHold(hold);
    double[][] weights = new double[2][samples];
    weights[0][samples - 1] = 1;
    weights[1][random.nextInt(samples)] = -2;
    double[][] direction = {random.doubles(samples).toArray(), random.doubles(samples).toArray()};
    double h = 1e-5;
    double expected =
        (loss(series, signal, direction, h, weights) - loss(series, signal, direction, -h, weights))
            / (2 * h);
    for (Options options : choices()) {
      double[][] gradient = Plan.of(series, options).gradient(signal, weights);
      double slope = dot(gradient[0], direction[0]) + dot(gradient[1], direction[1]);
      assertClose(new double[] {slope}, new double[] {expected}, 1e-7);
    }
  }

  private static double loss(
      Series series, Signal signal, double[][] direction, double h, double[][] weights) {
    double[][] u = {signal.values(0), signal.values(1)};
    for (int k = 0; k < signal.samples(); k++) {
      u[0][k] += h * direction[0][k];
      u[1][k] += h * direction[1][k];
    }
    Signal moved = Signal.sampled(signal.times(), u).withHold(signal.hold());
    return dot(weights[0], Oracle.output(series, 0, moved, false))
        + dot(weights[1], Oracle.output(series, 1, moved, false));
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
