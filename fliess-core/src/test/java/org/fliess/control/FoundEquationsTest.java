package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.StateEquations;
import org.fliess.model.Model;
import org.fliess.simulation.Simulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@link ModelIdentification} from data alone. */
class FoundEquationsTest {
  private static final ModelIdentification OPEN = ModelIdentification.defaults();

  private static ModelFit fit(
      ModelIdentification settings, Experiment exact, double noise, Experiment other) {
    return settings.fit(List.of(Recordings.noisy(exact, new Random(1), noise)), List.of(other));
  }

  @Test
  void findsTheOneNonlinearTermOfAHardeningSpring() {
    Plant spring = (z, u) -> new double[] {z[1], u - z[0] - 0.3 * z[1] - 0.5 * Math.pow(z[0], 3)};
    double[] t = Plant.times(180, 0.4);
    Experiment other = spring.record(t, s -> 0.3 * Math.sin(1.2 * s), 0, 0);
    Experiment exact = spring.record(t, s -> 0.4 * Plant.sines(1, 2.5).applyAsDouble(s), 0, 0);
    ModelFit fit = fit(OPEN.withDegree(3), exact, 0.002, other);
    assertThat(fit.text())
        .contains("z1' = z2\n", "output y = z1\n")
        .containsPattern(
            "z2' = -((0.99|1.00)\\d*\\*)?z1 - 0.(299|30)\\d*\\*z2 \\+ ((0.99|1.00)\\d*\\*)?u - 0.(49|50)\\d*\\*z1\\^3\n");
    Model saved = Model.parse(fit.text());
    assertThat(StateEquations.solve(saved, other.inputs()).output(0))
        .containsExactly(other.output(0), within(0.005));
    assertThat(fit.warnings()).isEmpty();
    assertThat(fit.linearHeldOutError(0).orElseThrow())
        .isGreaterThan(5 * fit.heldOutError(0).orElseThrow());
  }

  @Test
  void copesWithOffsetsDeadTimeAndUnevenSamples() {
    Random random = new Random(4);
    double[] t = Plant.times(200, 1);
    Arrays.setAll(t, k -> k + 0.6 * random.nextDouble());
    Plant heater = (z, u) -> new double[] {(300 + 2 * (u - 50) - z[0]) / 12};
    Experiment[] runs = new Experiment[2];
    for (int r = 0; r < 2; r++) {
      DoubleUnaryOperator sines = Plant.sines(r, 0.5);
      DoubleUnaryOperator u =
          s -> 50 + 5 * Math.tanh(Math.max(0, s - 1) / 10) * sines.applyAsDouble(s);
      double[] y = heater.record(t, s -> u.applyAsDouble(s - 6.3), 300).output(0);
      runs[r] = Experiment.of(Signal.sampled(t, Arrays.stream(t).map(u).toArray()), y);
    }
    ModelFit fit =
        fit(OPEN.withDegree(1).withInputNames(List.of("power (W)")), runs[0], 0.1, runs[1]);
    assertThat(fit.text())
        .containsPattern("param power_W_delay = 6.[23]")
        .contains("power_W(t - power_W_delay)");
    assertThat(fit.model().stateNames()).hasSize(1);
    assertThat(fit.heldOutError(0).orElseThrow()).isLessThan(0.06);
    ModelFit smooth = fit(OPEN.withStates(1).withDegree(1).withSmooth(true), runs[0], 0.1, runs[1]);
    assertThat(smooth.model().series(2).outputs()).isEqualTo(1);
  }

  @Test
  void findsAWeakResonanceBesideAStrongOneAndTheSameEachTime() {
    Plant modes =
        (z, u) ->
            new double[] {
              z[1] + z[3],
              u - 0.64 * (z[0] - z[2]) - 0.01 * z[1],
              z[3],
              0.1 * u - 0.12 * z[2] - 0.01 * z[3]
            };
    double[] t = Plant.times(200, 1);
    ModelIdentification settings = OPEN.withStates(4).withDegree(1).withSmooth(true);
    Experiment exact = modes.record(t, Plant.sines(1, 1.2), 1, 0, 0, 0);
    Experiment other = modes.record(t, Plant.sines(2, 1.2), 0, 0, 0, 0);
    ModelFit fit = fit(settings, exact, 0.01, other);
    assertThat(fit.model().stateNames()).hasSize(4);
    assertThat(fit.heldOutError(0).orElseThrow()).isLessThan(0.05);
    assertThat(fit(settings, exact, 0.01, other).text()).isEqualTo(fit.text());
  }

  @Test
  void severalRecordingsAndOutputsEachKeepTheirOwnStartAndUnits() {
    Plant lag = (z, u) -> new double[] {u - z[0]};
    List<Experiment> runs =
        List.of(-2.0, 0.0, 3.0).stream()
            .map(
                start -> lag.record(Plant.times(60, 0.2), Plant.sines(start.longValue(), 3), start))
            .map(
                run ->
                    Experiment.of(
                        run.inputs(),
                        run.output(0),
                        Arrays.stream(run.output(0)).map(y -> 1e9 - 1e6 * y).toArray()))
            .toList();
    ModelFit fit = OPEN.withStates(1).fit(runs);
    assertThat(fit.outputNames()).containsExactly("y1", "y2");
    assertThat(fit.simulated(2, 0)).containsExactly(runs.get(2).output(0), within(1e-3));
    assertThat(fit.heldOutError(1).orElseThrow()).isLessThan(1e3);
  }

  @Test
  void aStepTestWithNoiseThatDriftsGivesTheGainOfTheHeater() {
    double[] t = Plant.times(150, 1);
    Experiment exact =
        ((Plant) (z, u) -> new double[] {(20 + 0.4 * u - z[0]) / 35})
            .record(t, s -> s < 2 ? 0 : 50, 20);
    Random random = new Random(2);
    double[] y = exact.output(0);
    double drift = 0;
    for (int k = 0; k < y.length; k++) {
      drift += 0.03 * random.nextGaussian();
      y[k] += drift + 0.03 * random.nextGaussian();
    }
    ModelFit fit = OPEN.fit(List.of(Experiment.of(exact.inputs(), y)));
    assertThat(last(fit, Signal.of(0, 5000, 1, s -> 100))).isCloseTo(60, within(2.0));
    assertThat(fit.warnings()).noneMatch(warning -> warning.contains("the model is"));
  }

  @ParameterizedTest
  @CsvSource({"0, integrating", "0.03, unstable"})
  void saysSoWhenThePlantDoesNotSettle(double pole, String word) {
    Plant plant = (z, u) -> new double[] {pole * z[0] + u};
    DoubleUnaryOperator u = Plant.sines(1, 1);
    Experiment exact = plant.record(Plant.times(120, 1), u, 1);
    ModelFit fit = fit(OPEN.withDegree(1), exact, 0.05, exact);
    assertThat(fit.warnings()).anyMatch(warning -> warning.startsWith("the model is " + word));
    Experiment longer = plant.record(Plant.times(160, 1), u, 1);
    assertThat(last(fit, longer.inputs())).isCloseTo(longer.output(0)[159], withinPercentage(5));
  }

  @Test
  void findsTheLawOfTwoSpeciesFromFewSamplesAndNoInput() {
    Plant prey = (z, u) -> new double[] {z[0] * (0.6 - 0.03 * z[1]), z[1] * (0.025 * z[0] - 0.8)};
    Plant hunters =
        (z, u) -> new double[] {z[0] * (0.025 * z[1] - 0.8), z[1] * (0.6 - 0.03 * z[0])};
    double[] t = Plant.times(25, 1);
    Experiment counts =
        Experiment.of(
            Signal.sampled(t),
            prey.record(t, s -> 0, 30, 6).output(0),
            hunters.record(t, s -> 0, 6, 30).output(0));
    ModelFit fit = OPEN.withStates(2).withDegree(2).fit(List.of(counts), List.of(counts));
    double[] longer = Plant.times(60, 1);
    assertThat(StateEquations.solve(fit.model(), Signal.sampled(longer)).output(0))
        .containsExactly(prey.record(longer, s -> 0, 30, 6).output(0), within(0.1));
  }

  @ParameterizedTest
  @CsvSource({"abs(", "min(", "tanh("})
  void findsASensorBehindLinearDynamics(String function) {
    DoubleUnaryOperator sensor =
        v ->
            function.equals("abs(")
                ? Math.abs(v)
                : function.equals("min(") ? Math.min(0.5, v) : Math.tanh(v);
    Plant lag = (z, u) -> new double[] {(2 * u - z[0]) / 4};
    Experiment[] runs = new Experiment[2];
    for (int r = 0; r < 2; r++) {
      Experiment inner = lag.record(Plant.times(150, 1), Plant.sines(r, 1), 0);
      runs[r] = Experiment.of(inner.inputs(), Arrays.stream(inner.output(0)).map(sensor).toArray());
    }
    ModelFit fit = fit(OPEN.withStates(1), runs[0], 0.01, runs[1]);
    assertThat(fit.text()).contains(function);
    assertThat(fit.heldOutError(0).orElseThrow()).isLessThan(0.01);
  }

  @Test
  void aLinearModelThatPredictsTheRowsHeldOutBetterIsChosen() {
    double[] t = Plant.times(120, 1);
    Plant bent = (z, u) -> new double[] {(u - z[0] - 0.5 * Math.pow(z[0], 3)) / 3};
    Experiment training = bent.record(t, Plant.sines(1, 1), 0);
    ModelIdentification settings = OPEN.withStates(1).withDegree(3);
    assertThat(fit(settings, training, 0.01, training).text()).contains("^3");
    // The linear model's own output is what it predicts best.
    Model linear = fit(settings.withDegree(1), training, 0.01, training).model();
    Signal other = bent.record(t, Plant.sines(2, 1), 0).inputs();
    Experiment straight = Experiment.of(other, StateEquations.solve(linear, other).output(0));
    ModelFit fit = fit(settings, training, 0.01, straight);
    assertThat(fit.text()).doesNotContain("^3");
    assertThat(fit.heldOutError(0)).isEqualTo(fit.linearHeldOutError(0));
  }

  private static double last(ModelFit fit, Signal inputs) {
    return Simulator.of(fit.model())
        .simulate(List.of(inputs))
        .get(0)
        .response()
        .output(0)[inputs.samples() - 1];
  }

  @Test
  void saysSoWhenTheInputExplainsNothing() {
    Random random = new Random(3);
    Signal input = Signal.sampled(Plant.times(100, 1), random.doubles(100).toArray());
    ModelFit fit =
        OPEN.withStates(1).fit(List.of(Experiment.of(input, random.doubles(100).toArray())));
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("predicts y poorly"));
  }

  @Test
  void refusesWhatCannotBeFound() {
    double[] t = Plant.times(12, 1);
    assertThatThrownBy(() -> OPEN.fit(List.of(Experiment.of(Signal.sampled(t, t), t))))
        .hasMessageContaining("too few samples");
    assertThatThrownBy(() -> OPEN.withStates(0)).hasMessageContaining("from 1 to");
    assertThatThrownBy(() -> OPEN.withDegree(0)).hasMessageContaining("from 1 to");
  }
}
