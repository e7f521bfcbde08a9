package org.fliess.bench.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.fliess.bench.coverage.CoverageStudy.Noise;
import org.fliess.bench.coverage.CoverageStudy.Shares;
import org.junit.jupiter.api.Test;

/** The first seeds of the study. Error bars that took the noise for white would cover a half. */
class CoverageStudyTest {
  @Test
  void intervalsCoverTheTruthUnderCorrelatedNoise() {
    Shares shares = CoverageStudy.run(CoverageStudy.LAG, 150, new Noise(0.9, 0), 0, 30);
    assertThat(Arrays.stream(shares.covered()).average().orElseThrow()).isBetween(0.87, 0.99);
    assertThat(shares.white()).isZero();
    assertThat(shares.freeOfInput()).isGreaterThan(0.9);
  }
}
