package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.fliess.InputException;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdentificationTest {
  private static final Identification SERIES = Identification.defaults().withoutWindow();

  private final Random random = new Random(8);

  @ParameterizedTest
  @CsvSource({"2, 12", "3, 40"})
  void recoversADepthFourSeries(int letters, int experiments) {
    Series truth =
        Series.stack(
                List.of(
                    RandomSeries.dense(random, letters, 4), RandomSeries.dense(random, letters, 4)))
            .withOutputNames(List.of("y1", "y2"));
    Fit fit = Identification.defaults().withDepth(4).fit(Recordings.of(truth, random, experiments));
    assertThat(Recordings.distance(fit.series(), truth)).isLessThan(1e-8);
    assertThat(fit.rank()).isEqualTo(fit.unknowns()).isEqualTo(truth.support().size());
    assertThat(fit.heldOutError(1).orElseThrow()).isLessThan(1e-8);
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void findsTheDepthAndTheFewTermsByItself() {
    Series truth = Series.parse("2 + x1 - 3 x0 x1 + 1/2 x1 x0 x1 x1");
    Fit fit = Identification.defaults().fit(Recordings.of(truth, random, 10));
    assertThat(fit.depth()).isEqualTo(4);
    assertThat(Recordings.distance(fit.series(), truth)).isLessThan(1e-8);
    assertThat(fit.series().support()).isEqualTo(truth.support());
  }

  @Test
  void oneExperimentWithAnUnevenGridIsEnough() {
    Series truth = RandomSeries.dense(random, 2, 4);
    double[] times = random.doubles(300, 5, 9).sorted().toArray();
    Signal input = Signal.sampled(times, random.doubles(300, -9, 9).toArray());
    Experiment exact = Recordings.experiment(input, Plan.of(truth).evaluate(input));
    Fit fit = Identification.defaults().withDepth(4).fit(List.of(exact));
    assertThat(Recordings.distance(fit.series(), truth)).isLessThan(1e-8);
  }

  @Test
  void aToleranceFollowsTheInputBetweenSamples() {
    // For u = a + b t, E of x0 x1 is a t^2/2 + b t^3/6, which the steps' means only approach.
    double[] t = Signal.of(0, 1, 8).times();
    List<Experiment> ramps = new ArrayList<>();
    for (int n = 0; n < 6; n++) {
      double a = random.nextGaussian();
      double b = random.nextGaussian();
      ramps.add(
          Experiment.of(
              Signal.sampled(t, Arrays.stream(t).map(s -> a + b * s).toArray()),
              Arrays.stream(t).map(s -> a * s * s / 2 + b * s * s * s / 6).toArray()));
    }
    Series truth = Series.parse("x0 x1");
    Identification plain = SERIES.withDepth(2);
    assertThat(Recordings.distance(plain.fit(ramps).series(), truth)).isGreaterThan(1e-4);
    Fit close = plain.withTolerance(1e-12).fit(ramps);
    assertThat(Recordings.distance(close.series(), truth)).isLessThan(1e-10);
    assertThat(close.heldOutError(0).orElseThrow()).isLessThan(1e-10);
  }

  @Test
  void unitsMakeNoDifference() {
    Experiment plain = Recordings.noisy(lag(300, 0.5), random, 0.02);
    Signal scaled =
        Signal.sampled(
                Arrays.stream(plain.inputs().times()).map(t -> 1e3 + t / 1024).toArray(),
                Arrays.stream(plain.inputs().values(0)).map(u -> 1e5 * u + 3e6).toArray())
            .withHold(Hold.ZERO);
    double[] tiny = Arrays.stream(plain.output(0)).map(y -> 1e-9 * y).toArray();
    Identification settings = Identification.defaults().withWindow().withDepth(3);
    assertThat(1e9 * settings.fit(List.of(Experiment.of(scaled, tiny))).trainingError(0))
        .isCloseTo(settings.fit(List.of(plain)).trainingError(0), within(1e-8));
  }

  @Test
  void regularisationIsTheStatedPenalty() {
    // For y = c0 + c1 t, the ridge solution has a closed form.
    double[] t = {0, 1, 2, 3};
    Experiment line = Experiment.of(Signal.sampled(t, new double[4]), new double[] {1, 3, 5, 7});
    Series fitted = SERIES.withDepth(1).withRegularisation(0.5).fit(List.of(line)).series();
    double slope = 10 / (5 + 0.25 * 14);
    assertThat(fitted.coefficient(Word.of(0)).doubleValue()).isCloseTo(slope, within(1e-12));
    assertThat(fitted.coefficient(Word.EMPTY).doubleValue())
        .isCloseTo(4 - 1.5 * slope, within(1e-12));
  }

  @Test
  void aConstantInputDeterminesOneCombinationForEachLength() {
    Signal constant = Signal.of(0, 1, 50, t -> 2);
    Series truth = RandomSeries.dense(random, 2, 3);
    Experiment step = Recordings.experiment(constant, Plan.of(truth).evaluate(constant));
    Fit fit = SERIES.withDepth(3).fit(List.of(step));
    assertThat(fit.unknowns()).isEqualTo(15);
    assertThat(fit.rank()).isEqualTo(4);
    assertThat(fit.trainingError(0)).isLessThan(1e-9);
    assertThat(fit.warnings()).anyMatch(w -> w.contains("do not determine") && w.contains(" 4 "));
  }

  @Test
  void inputsThatMoveTogetherAreReported() {
    Signal one = Recordings.steps(random, 1, 200, 2, 3);
    Signal twins = Signal.sampled(one.times(), one.values(0), one.values(0));
    Experiment experiment =
        Recordings.experiment(twins, Plan.of(Series.parse("x1 + 3 x2")).evaluate(twins));
    Fit fit = SERIES.withDepth(1).fit(List.of(experiment));
    assertThat(fit.rank()).isEqualTo(3);
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("do not determine"));
    assertThat(Recordings.distance(fit.series(), Series.parse("2 x1 + 2 x2"))).isLessThan(1e-4);
  }

  @Test
  void coefficientsLostInNoiseAreReported() {
    List<Experiment> noisy =
        Recordings.of(Series.parse("x1 - x0 x1"), random, 5).stream()
            .map(experiment -> Recordings.noisy(experiment, random, 0.05))
            .toList();
    assertThat(SERIES.withDepth(4).fit(noisy).warnings()).anyMatch(w -> w.contains("only weakly"));
    List<Experiment> clearer =
        Recordings.of(Series.parse("x1 - x0 x1"), random, 20).stream()
            .map(experiment -> Recordings.noisy(experiment, random, 0.005))
            .toList();
    assertThat(SERIES.withDepth(2).fit(clearer).warnings()).isEmpty();
  }

  @Test
  void aLongNoisyRecordingGetsAWindowThatPredictsFreshData() {
    Fit fit =
        Identification.defaults()
            .withDepth(5)
            .fit(List.of(Recordings.noisy(lag(500, 0.5), random, 0.02)));
    assertThat(fit.windowed()).isPresent();
    assertThat(fit.order()).isEqualTo(2);
    assertThat(fit.heldOutError(0).orElseThrow()).isBetween(0.015, 0.03);
    assertThat(fit.error(List.of(lag(1000, 0.5).withSkip(30)))[0]).isLessThan(0.01);
    assertThat(fit.warnings()).isEmpty();
    assertThatThrownBy(fit::series).hasMessageContaining("windowed model");
  }

  @ParameterizedTest
  @CsvSource({"0", "1"})
  void aStepTestGetsASmallModelFromRest(double wait) {
    double[] u = new double[60];
    Arrays.fill(u, 1, 60, 1);
    double[] t = Signal.of(0, 59, 59).times();
    t[0] = 1 - wait;
    Signal step = Signal.sampled(t, u).withHold(Hold.ZERO);
    Experiment test = Recordings.noisy(Recordings.lag(step, 0), random, 0.005);
    Fit fit = Identification.defaults().fit(List.of(test));
    assertThat(fit.order()).isEqualTo(1);
    assertThat(fit.windowed().orElseThrow().offsets()).containsExactly(0);
    assertThat(fit.error(List.of(lag(300, 0)))[0]).isLessThan(0.02);
  }

  @Test
  void anOutputThatIgnoresTheInputIsReported() {
    Experiment noise =
        Experiment.of(Recordings.steps(random, 1, 199, 199, 4), random.doubles(200).toArray());
    assertThat(Identification.defaults().withDepth(3).fit(List.of(noise)).warnings())
        .anyMatch(warning -> warning.contains("predicts y poorly"));
  }

  @Test
  void dataHeldOutHaveNoPartInTheModelThatPredictsThem() {
    Series truth = Series.parse("x1 + x0 x1");
    List<Experiment> training = new ArrayList<>(Recordings.of(truth, random, 4));
    Experiment odd = Recordings.of(truth.add(Series.parse("7")), random, 1).get(0);
    Fit validated = SERIES.withDepth(2).fit(training, List.of(odd));
    assertThat(Recordings.distance(validated.series(), truth)).isLessThan(1e-10);
    assertThat(validated.heldOutError(0).orElseThrow()).isCloseTo(7, within(1e-9));
    training.add(odd);
    assertThat(SERIES.withDepth(2).fit(training).heldOutError(0).orElseThrow())
        .isCloseTo(7, within(1e-9));
  }

  @Test
  void skippedSamplesAreNotFitted() {
    Series truth = Series.parse("1 + x1");
    Experiment exact = Recordings.of(truth, random, 1).get(0);
    double[] spoilt = exact.output(0);
    Arrays.fill(spoilt, 0, 5, 100);
    Experiment skipping = Experiment.of(exact.inputs(), spoilt).withSkip(5);
    assertThat(Recordings.distance(SERIES.withDepth(1).fit(List.of(skipping)).series(), truth))
        .isLessThan(1e-10);
  }

  @Test
  void anInterruptEndsTheWork() {
    List<Experiment> data = List.of(lag(30, 0));
    double[] one = {1};
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> SERIES.fit(data)).isInstanceOf(CancellationException.class);
      assertThatThrownBy(() -> Reach.of(Series.parse("x1"), one, one, 0, 1, 1))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void badRequestsAreRefused() {
    List<Experiment> data = List.of(lag(30, 0));
    Experiment other = Recordings.of(Series.parse("x2"), random, 1).get(0);
    refused(() -> SERIES.withDepth(40).fit(data), "Use depth 11 or less");
    refused(() -> SERIES.fit(List.of()), "no experiments");
    refused(() -> SERIES.fit(List.of(data.get(0), other)), "experiment 2 has 2 input(s)");
    refused(() -> SERIES.withOffsets(1, 2).fit(data), "2 offset(s) for 1 input(s)");
    refused(() -> SERIES.withWindow(0), "positive length");
    refused(() -> SERIES.withRegularisation(Double.NaN), "regularisation cannot be NaN");
    refused(() -> Experiment.of(other.inputs(), new double[3]), "3 values for 41 times");
  }

  private Experiment lag(int steps, double bend) {
    return Recordings.lag(Recordings.steps(random, 1, steps, steps, 6), bend);
  }

  private static void refused(Runnable request, String piece) {
    assertThatThrownBy(request::run).isInstanceOf(InputException.class).hasMessageContaining(piece);
  }
}
