package org.fliess.bench.trust;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The first models of the study. */
class HardRunStudyTest {
  /** Its release is located with a load just inside the disc. */
  @Test
  void aPuckBreaksAwayAgainAfterItHasStopped() {
    HardRunStudy.Trial trial = HardRunStudy.trial(316);
    assertThat(trial.refusal()).isNull();
    assertThat(trial.judged()).isGreaterThan(HardCase.ROWS);
    assertThat(trial.error()).isLessThan(0.01);
  }

  @Test
  void noneIsWrongOrRefused() {
    List<HardRunStudy.Trial> trials = HardRunStudy.run(0, 15);
    assertThat(trials).noneMatch(trial -> trial.isWrong() || trial.refusal() != null);
    assertThat(trials.stream().mapToInt(HardRunStudy.Trial::judged).average().orElseThrow())
        .isGreaterThan(0.75 * HardCase.ROWS);
  }
}
