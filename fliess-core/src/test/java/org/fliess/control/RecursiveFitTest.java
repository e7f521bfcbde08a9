package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Series;
import org.fliess.evaluation.Hold;
import org.junit.jupiter.api.Test;

class RecursiveFitTest {
  private final Random random = new Random(3);

  @Test
  void equalsTheBatchFitAfterEachExperiment() {
    List<Experiment> data =
        Recordings.of(RandomSeries.dense(random, 2, 3), random, 6).stream()
            .map(experiment -> Recordings.noisy(experiment, random, 0.01))
            .toList();
    Identification settings =
        Identification.defaults().withoutWindow().withDepth(3).withRegularisation(1e-3);
    RecursiveFit live = settings.recursive(1, 1, Hold.ZERO);
    for (int n = 1; n <= data.size(); n++) {
      push(live, data.get(n - 1), 1);
      live.restart();
      Fit batch = settings.fit(data.subList(0, n));
      assertThat(Recordings.distance(live.fit().series(), batch.series())).isLessThan(1e-9);
      assertThat(live.fit().trainingError(0))
          .isCloseTo(batch.error(data.subList(0, n))[0], within(1e-10));
    }
  }

  @Test
  void takesTheSettingsThatAWindowedFitChose() {
    Experiment data =
        Recordings.noisy(Recordings.lag(Recordings.steps(random, 1, 200, 200, 6), 1), random, 0.02);
    Fit batch = Identification.defaults().withWindow(20).fit(List.of(data));
    RecursiveFit live = batch.settings().recursive(1, 1, Hold.ZERO);
    push(live, data, 1);
    assertThat(live.fit().evaluate(data.inputs()).output(0))
        .containsExactly(batch.evaluate(data.inputs()).output(0), within(1e-10));
  }

  @Test
  void forgettingFollowsASystemThatChanges() {
    RecursiveFit live = Identification.defaults().withDepth(2).recursive(1, 1, Hold.ZERO);
    for (String system : List.of("x1 + x0 x1", "1 + 2 x1 - x1 x0")) {
      for (Experiment experiment : Recordings.of(Series.parse(system), random, 8)) {
        push(live, experiment, 0.9);
        live.restart();
      }
      assertThat(Recordings.distance(live.fit().series(), Series.parse(system))).isLessThan(1e-6);
    }
  }

  @Test
  void aRefusedSampleChangesNothing() {
    Experiment data = Recordings.of(Series.parse("1 + x1"), random, 1).get(0);
    Identification plain = Identification.defaults().withDepth(1);
    for (Identification settings : List.of(plain, plain.withWindow(0.5))) {
      RecursiveFit live = settings.recursive(1, 1, Hold.ZERO);
      assertThatThrownBy(live::fit).hasMessageContaining("nothing to fit");
      push(live, data, 1);
      double before = live.fit().trainingError(0);
      double[] one = {1};
      double[] gap = {Double.NaN};
      assertThatThrownBy(() -> live.push(1, one, one)).hasMessageContaining("backwards");
      assertThatThrownBy(() -> live.push(3, gap, one)).hasMessageContaining("t = 3");
      assertThatThrownBy(() -> live.push(3, one, gap)).hasMessageContaining("finite");
      assertThat(live.fit().trainingError(0)).isEqualTo(before);
    }
  }

  @Test
  void needsItsDepth() {
    assertThatThrownBy(() -> Identification.defaults().recursive(1, 1, Hold.ZERO))
        .hasMessageContaining("cannot choose its depth");
  }

  private static void push(RecursiveFit live, Experiment experiment, double memory) {
    double[] t = experiment.inputs().times();
    double[] u = experiment.inputs().values(0);
    double[] y = experiment.output(0);
    for (int k = 0; k < t.length; k++) {
      live.forget(memory);
      live.push(t[k], new double[] {u[k]}, new double[] {y[k]});
    }
  }
}
