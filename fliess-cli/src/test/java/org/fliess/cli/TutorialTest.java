package org.fliess.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What docs/tutorial.md says of the files that its own commands write. */
class TutorialTest {
  @TempDir private static Path folder;

  @BeforeAll
  static void runTheCommands() throws IOException {
    Path examples = Files.createDirectory(folder.resolve("examples"));
    Files.copy(Path.of(Run.example("cstr.model")), examples.resolve("cstr.model"));
    ShellExamples.run(Page.read(Run.ROOT.resolve("docs/tutorial.md")), folder);
  }

  @Test
  void theAttackMovesTheConcentrationAndNotTheTemperature() throws IOException {
    Run attacked = read("attacked.csv");
    assertThat(attacked.numbers("temperature_ode")).containsExactly(new double[1001], within(1e-7));
    assertThat(attacked.last("concentration_ode")).isCloseTo((1 - Math.exp(-2)) / 2, within(1e-6));
  }

  @Test
  void theLoopIsItsStateEquations() throws IOException {
    assertThat(folder.resolve("loop.json")).hasSameTextualContentAs(folder.resolve("joined.json"));
    int untilOne = 668;
    assertThat(Arrays.copyOf(read("loop.csv").numbers("angle"), untilOne))
        .containsExactly(
            Arrays.copyOf(read("joined.csv").numbers("angle_ode"), untilOne), within(1e-5));
  }

  @Test
  void theAttackFromDataIsWithinOnePercent() throws IOException {
    Run found = read("found.csv");
    double[] t = found.numbers("t");
    double[] u = found.numbers("u");
    assertThat(t).startsWith(0).endsWith(0.3);
    for (int k = 0; k < t.length; k++) {
      assertThat(u[k]).isCloseTo(-(1 + Math.exp(-2 * t[k])) / 2, withinPercentage(1));
    }
  }

  private static Run read(String csv) throws IOException {
    return new Run(0, Files.readString(folder.resolve(csv)), "");
  }
}
