package org.fliess.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntegralsCommandTest {
  private static Run integrals(String arguments) {
    return Run.of(("integrals " + arguments).split(" ", -1));
  }

  @Test
  void theFirstLetterIsTheOutermostIntegral() {
    Run run = integrals("--u t --at 3 --depth 2 --tolerance 1e-12").ok();
    assertThat(run.header()).containsExactly("t", "x0", "x1", "x0 x0", "x0 x1", "x1 x0", "x1 x1");
    assertThat(run.header().stream().mapToDouble(run::last).toArray())
        .containsExactly(new double[] {3, 3, 4.5, 4.5, 4.5, 9, 81.0 / 8}, within(1e-11));
  }

  @Test
  void twoInputsSweepTheAreaOfACircle() {
    Run run = integrals("--u cos(t) --u sin(t) --words x1x2,x2x1 --at 2pi --tolerance 1e-12").ok();
    assertThat(run.last("x2 x1")).isCloseTo(Math.PI, within(1e-11));
    assertThat(run.last("x1 x2")).isCloseTo(-Math.PI, within(1e-11));
  }

  @Test
  void lyndonWordsByDepthOrByIndex() {
    assertThat(integrals("--u 1 --depth 3 --basis lyndon").ok().header())
        .containsExactly("t", "x0", "x1", "x0 x1", "x0 x0 x1", "x0 x1 x1");
    Run run = integrals("--u 2 --words l4,1 --until 3").ok();
    assertThat(run.last("x0 x1 x1")).isCloseTo(18, within(1e-11));
    assertThat(run.last("1")).isEqualTo(1);
  }

  @Test
  void aFileTellsHowManyInputsThereAre(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("u.csv"), "t,u1,u2\n0,1,5\n2,3,5\n");
    Run run = Run.in(folder, "integrals", "--data", "u.csv", "--depth", "1").ok();
    assertThat(run.out().lines()).containsExactly("t,x0,x1,x2", "0,0,0,0", "2,2,4,10");
  }

  @Test
  void standardInputLosesNoColumn() {
    String text = "t,u1,u2\n0,1,5\n2,3,5\n";
    Run.piped(text, Run.ROOT, "integrals", "--data=-", "--depth=1").refused("--input-columns");
    Run run = Run.piped(text, Run.ROOT, "integrals", "--data=-", "--depth=1", "--letters=3");
    assertThat(run.ok().out().lines()).containsExactly("t,x0,x1,x2", "0,0,0,0", "2,2,4,10");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --u 1                                      | either --depth
          --u 1 --depth 2 --words x1                 | either --depth
          --u 1 --depth 0                            | 1 or more
          --u 1 --depth 60                           | Use depth 19 or less
          --u 1 --depth 13 --steps 20000             | with --steps or --at
          --u 1 --words x2                           | needs 2 input(s)
          --u 1 --words x1x0 --basis lyndon          | not a Lyndon word
          --depth 2                                  | no formula for u
          --data u.csv --depth 2 --output-columns y  | inputs alone
          """)
  void mistakesAreRefused(String arguments, String cause) {
    Run run = integrals(arguments);
    run.refused(cause);
    assertThat(run.out()).isEmpty();
  }
}
