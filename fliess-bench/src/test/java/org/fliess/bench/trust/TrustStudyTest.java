package org.fliess.bench.trust;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.fliess.bench.trust.TrustStudy.Kind;
import org.fliess.bench.trust.TrustStudy.Trial;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The first models of the calibration. */
class TrustStudyTest {
  private static final List<Trial> TRIALS = TrustStudy.run(0, 36);

  @ParameterizedTest
  @EnumSource(Kind.class)
  void whatIsTrustedIsRightAndItsEstimateIsClose(Kind kind) {
    List<Trial> trials = TRIALS.stream().filter(trial -> trial.kind() == kind).toList();
    // A saved series cannot show terms that first appear beyond its depth. One of these has such.
    assertThat(trials.stream().filter(trial -> trial.verdict().missed()))
        .hasSize(kind == Kind.SAVED ? 1 : 0);
    // Its trust ends at a switch, however mild that is.
    assertThat(
            trials.stream()
                .filter(trial -> !(kind == Kind.SAVED && trial.switching()))
                .filter(trial -> trial.verdict().early()))
        .hasSizeLessThan(4);
    assertThat(
            trials.stream()
                .filter(trial -> trial.verdict().measurable() && !trial.verdict().close()))
        .hasSizeLessThan(trials.size() / 5);
  }
}
