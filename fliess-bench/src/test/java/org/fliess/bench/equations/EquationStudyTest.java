package org.fliess.bench.equations;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Two plants of the study. */
class EquationStudyTest {
  /** One of its candidates has a single pole, at exactly 0. */
  @Test
  void aHeaterStaysBounded() {
    assertThat(EquationStudy.trial(1).bounded()).isTrue();
  }

  @Test
  void anIntegratorIsPredictedBetterThanByTheLinearFit() {
    EquationStudy.Trial trial = EquationStudy.trial(1032);
    assertThat(trial.bounded()).isTrue();
    assertThat(trial.error()).isLessThan(0.05).isLessThan(trial.linear());
  }
}
