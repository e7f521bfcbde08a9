package org.fliess.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fliess.evaluation.Oracle.assertClose;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.InputException;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.model.Examples;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

class PlanTest {
  private static Plan plan(Series series, Method method) {
    return Plan.of(series, Options.defaults().withMethod(method));
  }

  @Property(seed = "1")
  void aProductOfIntegralsIsTheIntegralOfTheShuffle(@ForAll long seed) {
    Random random = new Random(seed);
    Series a = RandomSeries.sparse(random, 3, 4, 1);
    Series b = RandomSeries.sparse(random, 3, 4, 1);
    Series all = Series.stack(List.of(a, b, a.shuffle(b)));
    Response y = plan(all, Method.WORDS).evaluate(Oracle.signal(random, 2, 9));
    double[] product =
        IntStream.range(0, 9).mapToDouble(k -> y.value(0, k) * y.value(1, k)).toArray();
    assertClose(y.output(2), product, 1e-12);
  }

  @Test
  void theCountsOfIntegralsAreThePapers() {
    Series dense = RandomSeries.dense(new Random(1), 2, 9);
    assertThat(plan(dense, Method.WORDS).integrals()).isEqualTo(1022);
    assertThat(plan(dense, Method.LYNDON).integrals()).isEqualTo(222);
    assertThat(plan(dense, Method.PBW).integrals()).isEqualTo(127);
    assertThat(plan(Series.characteristic(2, 3), Method.LYNDON).integrals()).isEqualTo(2);
  }

  @Test
  void autoTakesWordsWhereTheyWinOrPlanningWouldNotPay() {
    Series dense = RandomSeries.dense(new Random(1), 2, 9);
    assertThat(Plan.of(dense).method()).isEqualTo(Method.COMPACT);
    assertThat(Plan.of(dense, Options.defaults().withTolerance(1e-9)).method())
        .isEqualTo(Method.PBW);
    assertThat(Plan.of(dense).kernel()).isEqualTo(Kernel.VECTOR);
    assertThat(Plan.of(Series.parse("x1 x0")).method()).isEqualTo(Method.WORDS);
    Plan once = Plan.of(dense, Options.defaults().withExpectedSamples(10));
    assertThat(once.method()).isEqualTo(Method.WORDS);
    assertThat(once.kernel()).isEqualTo(Kernel.SCALAR);
  }

  @Test
  void autoListsAModelsWordsOnlyWhereThatPays() {
    Model quadrotor = Examples.model("quadrotor");
    Options once = Options.defaults().withExpectedSamples(10);
    assertThat(Plan.of(quadrotor, 6, once).method()).isEqualTo(Method.JETS);
    assertThat(Plan.of(quadrotor, 6).method()).isNotEqualTo(Method.JETS);
    assertThat(Plan.of(Examples.model("cstr"), 30).method()).isEqualTo(Method.JETS);
  }

  @Test
  void autoKeepsTheWordsWhereAnotherBasisWouldCancelUnseen() {
    Series deep = RandomSeries.dense(new Random(1), 2, 14);
    Options options = Options.defaults().withExpectedSamples(200_000);
    assertThat(Plan.of(deep, options).method()).isEqualTo(Method.WORDS);
    assertThat(Plan.of(deep, options.withErrorEstimate(true)).method()).isEqualTo(Method.LYNDON);
  }

  @Test
  void theFirstLetterIsTheOutermostIntegral() {
    Plan plan = Plan.ofIntegrals(2, List.of(Word.of(0, 1), Word.of(1, 0)), Options.defaults());
    Response y = plan.evaluate(Signal.of(0, 1, 2000, t -> t));
    assertThat(y.outputNames()).containsExactly("x0 x1", "x1 x0");
    assertThat(y.value(0, 2000)).isCloseTo(1.0 / 6, within(1e-7));
    assertThat(y.value(1, 2000)).isCloseTo(1.0 / 3, within(1e-7));
  }

  @Test
  void incrementsOfAFormulaAreItsIntegralEvenOverLongSteps() {
    Plan plan = Plan.of(LyndonSeries.parse("l1"));
    Response wave = plan.evaluate(Signal.of(0, 3, 2, Formula.parse("4*sin(16*t)")));
    assertThat(wave.value(0, 2)).isCloseTo((1 - Math.cos(48)) / 4, within(1e-11));
    Formula pulse = Formula.parse("step(t - 0.31) - step(t - 0.3101)");
    assertThat(plan.evaluate(Signal.of(0, 1, 2, pulse)).value(0, 2)).isCloseTo(1e-4, within(1e-14));
  }

  @Test
  void longWordsAndNoInputsWork() {
    Signal signal = Signal.of(0, 20, 7, t -> 1);
    double expected =
        IntStream.rangeClosed(1, 41).mapToDouble(k -> 20.0 / k).reduce(1, (a, b) -> a * b);
    for (Method method : List.of(Method.WORDS, Method.LYNDON, Method.PBW, Method.COMPACT)) {
      Response y = plan(Series.parse("x0^40 x1"), method).evaluate(signal);
      assertThat(y.value(0, 7) / expected).isCloseTo(1, within(1e-11));
    }
    assertThat(Plan.of(Series.parse("3 + 2 x0^2", 1)).evaluate(Signal.of(0, 2, 1)).output(0))
        .containsExactly(3, 7);
    assertThat(Plan.of(Series.parse("0")).evaluate(signal).output(0)).containsOnly(0);
  }

  @Test
  void chosenTimesMayFallBetweenSamples() {
    Signal ramp = Signal.sampled(new double[] {0, 1, 1, 3}, new double[] {0, 2, 0, 4});
    double[] times = {0, 0.5, 0.5, 1, 2, 2.5, 3};
    double[] expected = {0, 0.25, 0.25, 1, 2, 3.25, 5};
    for (Method method : List.of(Method.WORDS, Method.PBW)) {
      Plan plan = plan(Series.parse("x1"), method);
      assertClose(plan.evaluateAt(ramp, times).output(0), expected, 1e-15);
      for (Response y : plan.evaluateAt(List.of(ramp, ramp, ramp, ramp, ramp, ramp), times)) {
        assertClose(y.output(0), expected, 1e-15);
      }
      assertThatThrownBy(() -> plan.evaluateAt(ramp, 4)).hasMessageContaining("0.0 to 3.0");
    }
  }

  @Test
  void noBitDependsOnTheThreads() {
    Random random = new Random(2);
    Series series = RandomSeries.dense(random, 2, 6);
    Signal recording = Oracle.signal(random, 1, 40_003);
    List<Signal> batch = new ArrayList<>();
    for (int i = 0; i < 37; i++) {
      batch.add(Oracle.signal(random, 1, 1000));
    }
    for (boolean estimate : new boolean[] {false, true}) {
      Options options = Options.defaults().withErrorEstimate(estimate);
      Plan one = Plan.of(series, options.withThreads(1));
      AtomicLong done = new AtomicLong();
      Plan many = Plan.of(series, options.withThreads(3).withProgress(done::addAndGet));
      assertThat(many.evaluate(recording).output(0)).isEqualTo(one.evaluate(recording).output(0));
      assertThat(done).hasValue(40_002);
      assertThat(many.evaluate(batch).stream().map(y -> y.output(0)).toArray())
          .isEqualTo(one.evaluate(batch).stream().map(y -> y.output(0)).toArray());
    }
  }

  @Test
  void onePlanServesManyThreads() {
    Plan plan = Plan.of(RandomSeries.dense(new Random(3), 2, 5));
    List<Signal> signals =
        IntStream.range(0, 64).mapToObj(i -> Oracle.signal(new Random(i), 1, 300)).toList();
    assertThat(signals.parallelStream().map(s -> plan.evaluate(s).output(0)).toArray())
        .isEqualTo(signals.stream().map(s -> plan.evaluate(s).output(0)).toArray());
  }

  @Test
  void badSignalsAndOverflowAreErrors() {
    Plan plan = Plan.of(Series.parse("x1^3"));
    assertThatThrownBy(() -> plan.evaluate(Signal.of(0, 1, 10, t -> 1e200)))
        .isInstanceOf(ArithmeticException.class)
        .hasMessageContaining("overflows");
    assertThatThrownBy(() -> plan.evaluate(Signal.of(0, 1, 10, t -> Math.sqrt(0.5 - t))))
        .hasMessageContaining("undefined at t = 0.5");
    assertThatThrownBy(() -> plan.evaluate(Signal.of(0, 1, 10))).hasMessageContaining("Add u.");
    assertThatThrownBy(() -> Signal.sampled(new double[] {0, 2, 1}, new double[3]))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("backwards at index 2");
  }
}
