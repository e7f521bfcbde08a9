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
  void theTankSettlesWhereItsOutflowMeetsThePump() throws IOException {
    assertThat(read("step.csv").last("level")).isCloseTo(Math.pow(0.3 / 0.2, 2), within(0.003));
    assertThat(Files.readString(folder.resolve("tank.txt"))).contains("2.25", "-0.2", "-0.0666667");
  }

  @Test
  void theLoopOvershootsAndSettles() throws IOException {
    Run loop = read("loop.csv");
    assertThat(greatest(loop.numbers("level"), 0)).isCloseTo(2.36, within(0.005));
    assertThat(loop.last("level")).isCloseTo(2, within(1e-3));
    assertThat(greatest(read("gains.csv").numbers("level"), 3003)).isCloseTo(2.29, within(0.005));
  }

  @Test
  void aWiderPhaseMarginEndsTheOvershoot() throws IOException {
    assertThat(read("before.csv").out()).contains("phase_margin,34.6");
    assertThat(read("after.csv").out()).contains("phase_margin,74.9");
    assertThat(read("tuned.csv").out()).contains(",0,,26.5");
  }

  @Test
  void feedforwardFollowsTheTarget() throws IOException {
    Run followed = read("followed.csv");
    double[] target =
        Arrays.stream(followed.numbers("t"))
            .map(t -> 1.5 - Math.cos(Math.PI * Math.min(t, 20) / 20) / 2)
            .toArray();
    assertThat(followed.numbers("level")).containsExactly(target, within(1e-3));
  }

  @Test
  void trackingRunsFlatOutAndArrivesAfterTenSeconds() throws IOException {
    Run best = read("best.csv");
    assertThat(Arrays.copyOf(best.numbers("pump"), 8)).containsOnly(0.45);
    assertThat(Arrays.stream(best.numbers("level")).skip(10))
        .allMatch(level -> Math.abs(level - 2) < 0.02);
  }

  @Test
  void theAttackMovesTheConcentrationAndNotTheTemperature() throws IOException {
    Run attacked = read("attacked.csv");
    assertThat(attacked.numbers("y")).containsExactly(new double[1001], within(1e-6));
    assertThat(attacked.last("z1")).isCloseTo((1 - Math.exp(-6)) / 2, within(1e-6));
    assertThat(read("series.csv").last("y")).isCloseTo(0.108, within(5e-4));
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

  private static double greatest(double[] values, int from) {
    return Arrays.stream(values).skip(from).max().orElseThrow();
  }

  private static Run read(String csv) throws IOException {
    return new Run(0, Files.readString(folder.resolve(csv)), "");
  }
}
