package org.fliess.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class StructureCommandsTest {
  private static final String DRUG = Run.ROOT.resolve("examples/compartments.model").toString();

  @Test
  void structureSaysWhatTradesOffAndHowSureThatIs() {
    assertThat(Run.of("structure", DRUG).ok().out())
        .contains("k01, k02, k12, k21 trade off", "chance");
    assertThat(Run.of("structure", DRUG, "--free", "k01,V", "--format", "csv").ok().out())
        .contains("identifiable,2,exact");
  }

  @Test
  void seriesGivesFormulasAndBrackets() {
    assertThat(Run.of("series", DRUG, "--depth", "2", "--symbolic", "k01,V").ok().out())
        .contains("(y, x0 x1) = -k01/V - 4/V");
    assertThat(
            Run.of(
                    "series",
                    "1 + x0 + x1 + x0^2/2 + x0 x1 + x1^2/2 + O(3)",
                    "--log",
                    "--basis",
                    "lie")
                .ok()
                .out())
        .isEqualTo("y = x0 + x1 + 1/2 [x0,x1] + O(3)\n");
  }

  @Test
  void eachDepthHasAColumn() {
    Run run =
        Run.of("simulate", "x1 + x1 x1 + x1^3", "--u", "1", "--at", "6", "--depth", "3,1").ok();
    assertThat(run.last("y_depth1")).isCloseTo(6, within(1e-12));
    assertThat(run.last("y_depth3")).isCloseTo(60, within(1e-12));
  }

  @Test
  void aGainClosesALoopRoundATruncatedSeries() {
    assertThat(Run.of("combine", "feedback", "x1 + O(3)", "tf(2)", "--negative").ok().out())
        .isEqualTo("y = x1 - 2 x0 x1 + O(3)\n");
  }
}
