package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import org.fliess.InputException;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Facades;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.simulation.internal.sensitivity.ParameterSensitivity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@link ModelIdentification} with a model of the user's own. */
class FreeValuesTest {
  private static final String LAG =
      "input u\nparam a = 1, b = 1\nstate z = 0\nz' = b*u - a*z\noutput y = z";
  private static final Plant TRUE_LAG = (z, u) -> new double[] {2 * u - 0.5 * z[0]};

  private static ModelIdentification freeing(String text, String... names) {
    ModelIdentification settings = ModelIdentification.of(Model.parse(text));
    for (String name : names) {
      settings = settings.withFree(name);
    }
    return settings;
  }

  private static Experiment lag(int seed, double initial) {
    Experiment exact = TRUE_LAG.record(Plant.times(100, 0.2), Plant.sines(seed, 3), initial);
    return Recordings.noisy(exact, new Random(seed), 0.01);
  }

  @ParameterizedTest
  @CsvSource({"3, 3, 3", "0.33, 0.33, 0.33", "3, 0.33, 3", "0.33, 3, 0.33"})
  void findsAResonanceWithValuesOfAnySizeFromAPoorGuess(double c, double r, double g) {
    Plant circuit = (z, u) -> new double[] {z[1], (u - z[0]) / (1e-3 * 1e-9) - 5e4 * z[1]};
    Experiment data = circuit.record(Plant.times(400, 4e-7), Plant.sines(2, 2e6), 0, 0);
    String text =
        "input u\nparam C = %s, R = %s, gain = %s\nstate v = 0, i = 0\nv' = i/C\ni' = (gain*u/1e10 - v - R*i)/1e-3\noutput v"
            .formatted(c * 1e-9, r * 50, g * 1e10);
    ModelFit fit = freeing(text, "C", "R", "gain").fit(List.of(data));
    assertThat(fit.values().get("C")).isCloseTo(1e-9, withinPercentage(0.01));
    assertThat(fit.values().get("R")).isCloseTo(50, withinPercentage(0.01));
    assertThat(fit.values().get("gain")).isCloseTo(1e10, withinPercentage(0.01));
    assertThat(fit.warnings()).isEmpty();
  }

  /** With the two time constants swapped, the fit is good but not the best. */
  @Test
  void leavesAFalseMinimum() {
    Plant tank = (z, u) -> new double[] {(z[1] - Math.sqrt(z[0]) / 2) / 2, (u - z[1]) / 2};
    Experiment data =
        tank.record(
            Plant.times(200, 0.5), t -> 0.5 + 0.2 * Plant.sines(3, 0.8).applyAsDouble(t), 1, 0.5);
    String text =
        "input u\nparam lag = 5, area = 1\nstate h = 1, q = 0.5\nh' = (q - sqrt(h)/2)/area\nq' = (u - q)/lag\noutput h";
    ModelFit fit = freeing(text, "lag", "area").fit(List.of(data));
    assertThat(fit.values().values())
        .allSatisfy(value -> assertThat(value).isCloseTo(2, within(1e-3)));
  }

  @Test
  void recordingsShareParamsAndHaveTheirOwnInitialValues() {
    ModelFit fit = freeing(LAG, "a", "b", "z").fit(List.of(lag(1, 1), lag(2, -3), lag(3, 40)));
    assertThat(fit.values())
        .containsOnlyKeys("a", "b", "z", "z in recording 2", "z in recording 3");
    assertThat(new ArrayList<>(fit.values().values()))
        .zipSatisfy(
            List.of(0.5, 2.0, 1.0, -3.0, 40.0),
            (found, truth) -> assertThat(found).isCloseTo(truth, within(0.02)));
    assertThat(fit.heldOutError(0).orElseThrow()).isCloseTo(0.01, within(0.003));
    assertThat(fit.simulated(2, 0)).containsExactly(lag(3, 40).output(0), within(0.05));
  }

  @Test
  void validationChangesNothingButTheErrorHeldOut() {
    ModelIdentification settings = freeing(LAG, "a", "b", "z");
    Experiment other = Recordings.noisy(lag(2, -3), new Random(5), 0.5);
    ModelFit quiet = settings.fit(List.of(lag(1, 1)), List.of(lag(2, -3)));
    ModelFit loud = settings.fit(List.of(lag(1, 1)), List.of(other));
    assertThat(loud.text()).isEqualTo(quiet.text());
    assertThat(quiet.heldOutError(0).orElseThrow()).isCloseTo(0.01, within(0.003));
    assertThat(loud.heldOutError(0).orElseThrow()).isCloseTo(0.5, within(0.1));
  }

  @Test
  void aBoundHoldsAndIsReported() {
    ModelFit fit = freeing(LAG, "b").withFree("a", 0.6, 5).fit(List.of(lag(1, 0)));
    assertThat(fit.values()).containsEntry("a", 0.6);
    assertThat(fit.warnings()).singleElement().asString().contains("a is at its bound, 0.6");
    ModelFit fixed = freeing(LAG.replace("a = 1", "a = 0.6"), "b").fit(List.of(lag(1, 0)));
    assertThat(fit.values().get("b")).isCloseTo(fixed.values().get("b"), within(1e-3));
  }

  @Test
  void namesValuesThatTheDataLeaveOpen() {
    String text =
        "input u\nparam a = 1, b = 1, c = 3, d = 2\nstate z = 0, w = 0\nz' = b*c*u - a*z\nw' = d*z\noutput y = z";
    ModelFit fit = freeing(text, "a", "b", "c", "d").fit(List.of(lag(1, 0)));
    assertThat(fit.warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("cannot tell b and c apart"),
            second -> assertThat(second).startsWith("d has no effect"));
    assertThat(fit.standardErrors().get("a")).isLessThan(0.01);
    assertThat(fit.standardErrors().get("b")).isInfinite();
    assertThat(fit.values().get("b") * fit.values().get("c")).isCloseTo(2, within(0.01));
    assertThat(fit.values()).containsEntry("d", 2.0);
  }

  @Test
  void changesOnlyTheNumbersInTheText() {
    String text =
        "# a = 1\ninput u\n\nparam a   = %s ,b=%s  # rates\nparam k = 2/2\nstate z = 0\nz' = k*(b*u-a*z)\noutput y = z\n";
    Experiment exact = TRUE_LAG.record(Plant.times(50, 0.2), Plant.sines(1, 3), 0);
    assertThat(freeing(text.formatted("1", "3/2"), "b", "a").fit(List.of(exact)).text())
        .isEqualTo(text.formatted("0.5", "2"));
  }

  @Test
  void fitsTheOutputsThatWereMeasuredEachByItsOwnNoise() {
    String text = LAG + "\noutput hidden = z^2\noutput loud = z";
    Experiment quiet = lag(1, 0);
    double[] loud = Recordings.noisy(quiet, new Random(9), 1).output(0);
    ModelFit fit =
        freeing(text, "a", "b")
            .withOutputNames(List.of("loud", "y"))
            .fit(List.of(Experiment.of(quiet.inputs(), loud, quiet.output(0))));
    assertThat(fit.outputNames()).containsExactly("loud", "y");
    assertThat(fit.values().get("a")).isCloseTo(0.5, within(0.003));
    assertThat(fit.trainingError(1)).isLessThan(0.012);
  }

  @Test
  void startsFromAGuessThatBlowsUpAndNeedsNoInput() {
    double[] t = Plant.times(60, 0.1);
    Experiment data =
        Experiment.of(Signal.sampled(t), Arrays.stream(t).map(s -> 1 / (1 - 0.1 * s)).toArray());
    ModelFit fit =
        freeing("param k = 0.3\nstate z = 1\nz' = k*z^2\noutput z", "k").fit(List.of(data));
    assertThat(fit.values().get("k")).isCloseTo(0.1, within(1e-6));
  }

  private static Experiment sampled(double[] t, DoubleUnaryOperator y) {
    return Experiment.of(Signal.sampled(t), Arrays.stream(t).map(y).toArray());
  }

  @Test
  void onlyAWrittenStartComesBeforeTheFirstSample() {
    String dose = "param k = 0.3, V = 7\nstate a = 100\na' = -k*a\noutput c = a/V\n";
    List<Experiment> late =
        List.of(sampled(new double[] {1, 2, 3, 4, 6, 8}, t -> 10 * Math.exp(-0.2 * t)));
    // The line must outlast printing, which is how a model is pickled.
    ModelFit fit = freeing(Model.parse(dose + "start t = 0").toString(), "k", "V").fit(late);
    assertThat(fit.values().get("V")).isCloseTo(10, within(1e-4));
    assertThat(fit.simulated(0, 0)).containsExactly(late.get(0).output(0), within(1e-5));
    assertThat(freeing(dose, "k", "V").fit(late).values().get("V"))
        .isCloseTo(10 * Math.exp(0.2), within(1e-4));
    assertThatThrownBy(() -> freeing(dose + "start t = 2", "k").fit(late))
        .hasMessageContaining("starts at t = 2, after the first sample");
  }

  /** From a sample's own time, and from the start, the derivative holds to one side only. */
  @ParameterizedTest
  @ValueSource(doubles = {8, 0})
  void findsTheStartOfAnInfusion(double guess) {
    DoubleUnaryOperator rise = t -> t > 0 ? 25 / 0.15 * (1 - Math.exp(-0.15 * t)) : 0;
    Experiment data =
        sampled(
            Plant.times(25, 1), t -> rise.applyAsDouble(t - 6.3) - rise.applyAsDouble(t - 10.3));
    String text =
        "param lag = %s, k = 0.1\nstate c = 0\nc' = 25*(t > lag)*(t < lag + 4) - k*c\noutput c";
    assertThat(freeing(text.formatted(guess), "lag", "k").fit(List.of(data)).values().get("lag"))
        .isCloseTo(6.3, within(1e-5));
  }

  @Test
  void findsTheTimeOfAJumpInAnOutputToTheSample() {
    Experiment data = sampled(Plant.times(200, 0.1), t -> t > 6.35 ? 3 : 0);
    ModelFit fit =
        freeing(
                "param at = 9, size = 2\nstate z = 0\nz' = 0\noutput y = size*(t > at)",
                "at",
                "size")
            .fit(List.of(data));
    assertThat(fit.values().get("at")).isBetween(6.3, 6.4);
    assertThat(fit.warnings()).noneMatch(warning -> warning.contains("no effect"));
  }

  /** x' = x + u(t − dead steps) under a sampled gain, in closed form, with a noisy sensor. */
  private static Experiment heldUp(int samples, int dead) {
    double[] t = Plant.times(samples, 0.1);
    double[] u = new double[samples];
    double[] y = new double[samples];
    Random random = new Random(3);
    double x = 0;
    for (int k = 0; k < samples; k++) {
      y[k] = x + 0.005 * random.nextGaussian();
      u[k] = 2 * (0.3 * Plant.sines(1, 2).applyAsDouble(t[k]) - y[k]);
      x += Math.expm1(0.1) * (x + (k < dead ? 0 : u[k - dead]));
    }
    return Experiment.of(Signal.sampled(t, u).withHold(Hold.ZERO), y);
  }

  /** In the short recording one shot can be tuned to fit, but it then predicts nothing. */
  @ParameterizedTest
  @CsvSource({"400, 0, 1, u", "300, 0, -0.5, u", "150, 0, 1, u", "160, 2, 0.7, u(t - 0.2)"})
  void fitsAnUnstablePlantInItsLoop(int samples, int dead, double guess, String input) {
    String text = "input u\nparam a = %s, b = 1\nstate x = 0\nx' = a*x + b*%s\noutput x";
    ModelFit fit =
        freeing(text.formatted(guess, input), "a", "b").fit(List.of(heldUp(samples, dead)));
    for (String name : List.of("a", "b")) {
      assertThat(fit.standardErrors().get(name)).isBetween(1e-4, 0.01);
      assertThat(fit.values().get(name)).isCloseTo(1, within(4 * fit.standardErrors().get(name)));
    }
    assertThat(fit.heldOutError(0).orElseThrow()).isLessThan(0.01);
    assertThat(fit.warnings()).singleElement().asString().contains("unstable", "in pieces");
  }

  @Test
  void namesTheLineThatKeepsAModelInOnePiece() {
    String text =
        "input u\nparam a = 1\nstate x = 0, v = 0\nx' = a*x + v\nevery 2: v = u\noutput x";
    assertThat(freeing(text, "a").fit(List.of(heldUp(100, 0))).warnings())
        .anyMatch(warning -> warning.contains("line 5") && warning.contains("in pieces"));
  }

  @Test
  void aRateTooFastToSeeKeepsItsValueAndTheRestIsFitted() {
    String text =
        "input u\nparam a = 1, k = 1e8\nstate z = 0, w = 0\nz' = 2*w - a*z\nw' = k*(u - w)\noutput z";
    ModelFit fit = freeing(text, "a", "k").fit(List.of(lag(1, 0)));
    assertThat(fit.values().get("a")).isCloseTo(0.5, within(0.005));
    assertThat(fit.values()).containsEntry("k", 1e8);
    assertThat(fit.warnings()).singleElement().asString().startsWith("k has no effect");
  }

  /** w lags u by u'/k, so the derivative by k is that lag's effect over k. */
  @Test
  void theDerivativeByAVeryFastRateTakesFewSteps() {
    Model valve =
        Model.parse(
            "input u\nparam k = 1e8\nstate x = 0, w = 0\nx' = w - x\nw' = k*(u - w)\noutput x");
    double[] t = Plant.times(41, 0.05);
    Signal input = Signal.sampled(t, Arrays.stream(t).map(Math::sin).toArray());
    double[][][] dy =
        new ParameterSensitivity(Models.MODEL.open(valve), List.of("k"), 1e-9)
            .limitedTo(10_000)
            .derivatives(Facades.SIGNAL.open(input), new double[] {1e8});
    assertThat(1e16 * dy[1][0][40])
        .isCloseTo((Math.cos(2) + Math.sin(2) - Math.exp(-2)) / 2, within(1e-3));
  }

  private static Experiment twoLags() {
    Plant lags = (z, u) -> new double[] {(z[1] - z[0]) / 4, (u - z[1]) / 0.5};
    Experiment exact = lags.record(Plant.times(150, 0.3), Plant.sines(4, 3), 0, 0);
    return Recordings.noisy(exact, new Random(1), 0.005);
  }

  @Test
  void warnsOfSwappedLagsUnlessBoundsRuleThemOut() {
    String text =
        "input u\nparam slow = 3, fast = 1\nstate z = 0, w = 0\nz' = (w - z)/slow\nw' = (u - w)/fast\noutput z";
    ModelFit fit = freeing(text, "slow", "fast").fit(List.of(twoLags()));
    assertThat(fit.values().get("slow")).isCloseTo(4, within(0.05));
    assertThat(fit.warnings())
        .singleElement()
        .asString()
        .containsPattern("another minimum.* slow = 0.(49|50)\\d*, fast = (3.9|4.0)");
    assertThat(freeing(text, "slow").withFree("fast", 0, 1.2).fit(List.of(twoLags())).warnings())
        .isEmpty();
  }

  /** Only the last fifth tells g = 3 from g = 1. */
  @Test
  void theMinimumIsChosenOnAllTheData() {
    String text =
        "param g = 1\nstate z = 0\nz' = 1\noutput y = (g - 2)^2*sin(z) + 0.02*g*(z > 17.05)";
    Experiment exact = sampled(Plant.times(200, 0.1), t -> Math.sin(t) + (t > 17.05 ? 0.06 : 0));
    ModelFit fit = freeing(text, "g").fit(List.of(Recordings.noisy(exact, new Random(1), 0.03)));
    assertThat(fit.values().get("g")).isCloseTo(3, within(0.01));
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void residualsShowAMissingLag() {
    ModelFit right = freeing(LAG, "a", "b").fit(List.of(lag(1, 0)));
    assertThat(right.residualsWhite(0)).isTrue();
    assertThat(right.residualsFreeOfInput(0)).isTrue();
    ModelFit wrong = freeing(LAG, "a", "b").fit(List.of(twoLags()));
    assertThat(wrong.residualsWhite(0)).isFalse();
    assertThat(wrong.residualsFreeOfInput(0)).isFalse();
  }

  @Test
  void anOutputMayLackSamples() {
    Experiment fast = lag(1, 0);
    double[] exact = TRUE_LAG.record(fast.inputs().times(), Plant.sines(1, 3), 0).output(0);
    double[] lab = new double[exact.length];
    Arrays.setAll(lab, k -> k % 20 == 10 && k < 80 ? 5 * exact[k] : Double.NaN);
    List<Experiment> data = List.of(Experiment.of(fast.inputs(), fast.output(0), lab));
    ModelFit fit = freeing(LAG + "\nparam c = 2\noutput lab = c*z", "a", "b", "c").fit(data);
    assertThat(fit.values().get("c")).isCloseTo(5, within(0.03));
    assertThat(fit.heldOutError(0)).isPresent();
    assertThat(fit.heldOutError(1)).isEmpty();
    assertThatThrownBy(() -> Identification.defaults().fit(data))
        .hasMessageContaining("NaN at index 0");
    assertThatThrownBy(() -> ModelIdentification.defaults().fit(data)).hasMessageContaining("NaN");
  }

  @Test
  void refusesWhatCannotBeFitted() {
    List<Experiment> data = List.of(lag(1, 0));
    assertThatThrownBy(() -> freeing(LAG).fit(data)).hasMessageContaining("nothing is free");
    assertThatThrownBy(() -> freeing(LAG, "a", "a")).hasMessageContaining("twice");
    assertThatThrownBy(() -> freeing(LAG).withFree("a", 2, 1))
        .hasMessageContaining("lower bound first");
    assertThatThrownBy(() -> freeing(LAG).withStates(2)).hasMessageContaining("already fixes");
    assertThatThrownBy(() -> ModelIdentification.defaults().withFree("a"))
        .hasMessageContaining("no model");
    assertThatThrownBy(() -> freeing(LAG.replace("b*u", "log(-1 - z^2)"), "a").fit(data))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cannot be run");
  }

  @Test
  void anInterruptEndsTheFit() {
    Thread caller = Thread.currentThread();
    ModelIdentification settings = freeing(LAG, "a").withProgress(samples -> caller.interrupt());
    try {
      assertThatThrownBy(() -> settings.fit(List.of(lag(1, 0))))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }
}
