package org.fliess.evaluation.internal.generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Series;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Kernel;
import org.fliess.evaluation.Method;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.SampleStream;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.expansion.Expansion;
import org.fliess.evaluation.internal.kernel.RowKernel;
import org.fliess.evaluation.internal.kernel.RowKernels;
import org.fliess.evaluation.internal.kernel.ScalarKernel;
import org.fliess.evaluation.internal.program.Channels;
import org.fliess.evaluation.internal.program.ChenStep;
import org.fliess.evaluation.internal.program.RowLayout;
import org.fliess.lyndon.LyndonSeries;
import org.junit.jupiter.api.Test;

/** Generated code against the kernels, to the bit. The build runs it again at each vector width. */
class GeneratedCodeTest {
  private static final String PROPERTY = "fliess.generate.after";

  private final Random random = new Random(1);

  /** From no term at all to sums and levels that span several methods. */
  private List<ChenStep> steps() {
    List<ChenStep> steps = new ArrayList<>();
    for (Series series :
        List.of(
            Series.parse("0").withLetters(2),
            Series.parse("3 + x1"),
            Series.parse("x0^17 x1 - 2 x1^3"),
            Series.parse("x0^9 + x1^9 + x1^8 + x0^8"),
            RandomSeries.dense(random, 2, 8),
            RandomSeries.dense(random, 17, 2),
            Series.stack(
                List.of(RandomSeries.dense(random, 3, 4), RandomSeries.sparse(random, 3, 7, 9))))) {
      int letters = series.letters();
      Channels plain = new Channels(series.outputs(), 1, false);
      Channels estimated = new Channels(series.outputs(), 19, true);
      LyndonSeries lyndon = LyndonSeries.of(series);
      steps.add(new ChenStep(Expansion.words(series), letters, plain, false));
      steps.add(new ChenStep(Expansion.lyndon(lyndon), letters, estimated, false));
      steps.add(new ChenStep(Expansion.compact(lyndon), letters, plain, true));
    }
    return steps;
  }

  @Test
  void aGeneratedBlockHasTheBitsOfTheVectorKernel() {
    RowKernel kernel = RowKernels.vector();
    for (ChenStep step : steps()) {
      compare(step, new GeneratedBlock(step, kernel, false), kernel, kernel.block(), 3, false);
      compare(step, new GeneratedBlock(step, kernel, true), kernel, kernel.block(), 0, true);
    }
  }

  @Test
  void aGeneratedBatchHasTheBitsOfTheVectorKernel() {
    RowKernel kernel = RowKernels.vector();
    int width = kernel.block();
    int base = 5;
    for (ChenStep step : steps()) {
      BatchCode generated = new GeneratedBatch(step, kernel);
      double[][] increments = new double[step.layout.letters()][];
      Arrays.setAll(increments, letter -> random.doubles(3L * width, -1, 1).toArray());
      double[] expected = random.doubles((long) step.states * kernel.lanes(), -1, 1).toArray();
      double[] state = expected.clone();
      double[] rows = new double[base + generated.size()];
      Arrays.fill(rows, Double.NaN);
      Arrays.fill(rows, base + RowLayout.ONES * width, base + (RowLayout.ONES + 1) * width, 1);
      generated.take(increments, width, 3 * width, rows, base, state);
      for (int block = 1; block < 3; block++) {
        BatchCode.load(increments, block * width, rows, base, width);
        kernel.step(step, rows, base, width, expected, true, false);
      }
      assertThat(state).isEqualTo(expected);
    }
  }

  @Test
  void aGeneratedStepHasTheBitsOfThePlainLoops() {
    for (ChenStep step : steps()) {
      compare(step, new GeneratedStep(step), ScalarKernel.INSTANCE, 1, 0, false);
    }
  }

  private void compare(
      ChenStep step, BlockCode generated, RowKernel kernel, int width, int base, boolean across) {
    double[] expectedState = random.doubles((long) step.states * kernel.lanes(), -1, 1).toArray();
    double[] state = expectedState.clone();
    for (boolean outputs : new boolean[] {true, false, true}) {
      // Whatever the rows held before must not matter.
      double[] expected = random.doubles(base + generated.size(), -1, 1).toArray();
      Arrays.fill(expected, base + RowLayout.ONES * width, base + (RowLayout.ONES + 1) * width, 1);
      double[] rows = expected.clone();
      Arrays.fill(rows, base + step.layout.firstKept() * width, rows.length, Double.NaN);
      kernel.step(step, expected, base, width, expectedState, across, outputs);
      generated.take(rows, base, state, outputs);
      assertThat(state).isEqualTo(expectedState);
      int from = base + step.layout.firstChannel() * width;
      int to = outputs ? base + step.layout.firstScratch() * width : from;
      assertThat(Arrays.copyOfRange(rows, from, to))
          .isEqualTo(Arrays.copyOfRange(expected, from, to));
    }
  }

  @Test
  void plansGiveTheSameBitsAroundEveryBlockSize() {
    Series series = RandomSeries.dense(random, 2, 5).withDepth(5);
    for (boolean estimate : new boolean[] {false, true}) {
      Options options =
          Options.defaults()
              .withMethod(Method.COMPACT)
              .withKernel(Kernel.VECTOR)
              .withErrorEstimate(estimate);
      double[][] interpreted = results(Plan.of(series, options));
      System.setProperty(PROPERTY, "0");
      try {
        assertThat(results(Plan.of(series, options))).isDeepEqualTo(interpreted);
      } finally {
        System.clearProperty(PROPERTY);
      }
    }
  }

  private static double[][] results(Plan plan) {
    Random random = new Random(2);
    List<Response> responses = new ArrayList<>();
    List<double[]> singles = new ArrayList<>();
    SampleStream stream = plan.stream(Hold.LINEAR);
    int start = 0;
    for (int steps : new int[] {0, 1, 2, 4, 5, 15, 16, 17, 33, 63, 64, 65, 69, 129, 137}) {
      double[] times = new double[steps + 1];
      for (int k = 0; k <= steps; k++) {
        times[k] = 0.01 * start++;
      }
      List<Signal> batch =
          Stream.generate(() -> Signal.sampled(times, random.doubles(times.length).toArray()))
              .limit(11)
              .toList();
      responses.add(plan.evaluate(batch.get(0)));
      responses.addAll(plan.evaluateAt(batch, times[steps]));
      responses.addAll(plan.evaluateAt(batch, times[0], times[steps / 2], times[steps]));
      responses.add(stream.push(batch.get(1)));
      double[] y = new double[1];
      stream.push(0.01 * start++, new double[] {random.nextDouble()}, y);
      singles.add(y);
    }
    return Stream.concat(responses.stream().map(y -> y.output(0)), singles.stream())
        .toArray(double[][]::new);
  }

  @Test
  void fasterCodeTakesOverInTheBackgroundAfterEnoughSteps() throws InterruptedException {
    Runnable slow = () -> LockSupport.parkNanos(10_000);
    Runnable fast = () -> {};
    CountDownLatch asked = new CountDownLatch(1);
    Promotion<Runnable> promotion =
        new Promotion<>(
            slow,
            () -> {
              asked.countDown();
              return fast;
            },
            100,
            code -> code);
    assertThat(promotion.code(99)).isSameAs(slow);
    assertThat(asked.await(20, TimeUnit.MILLISECONDS)).isFalse();
    await(promotion, fast);
  }

  @Test
  void anIdlePlanMakesWayAndGoesOnWhenItWorksAgain() throws InterruptedException {
    AtomicBoolean compiled = new AtomicBoolean();
    Runnable slow = () -> LockSupport.parkNanos(10_000);
    Runnable late = () -> LockSupport.parkNanos(compiled.get() ? 0 : 50_000_000);
    Runnable fast = () -> {};
    Promotion<Runnable> idle = new Promotion<>(slow, () -> late, 1, code -> code);
    Promotion<Runnable> busy = new Promotion<>(slow, () -> fast, 1, code -> code);
    idle.code(1);
    await(busy, fast);
    compiled.set(true);
    await(idle, late);
  }

  /** Plans of other tests may be ahead in the queue. */
  private static void await(Promotion<Runnable> promotion, Runnable expected)
      throws InterruptedException {
    for (int wait = 0; wait < 30_000 && promotion.code(1) != expected; wait++) {
      Thread.sleep(10);
    }
    assertThat(promotion.code(1)).isSameAs(expected);
  }
}
