package org.fliess.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CombineCommandTest {
  @TempDir private Path folder;

  private static String combine(String... args) {
    String[] line = new String[args.length + 1];
    line[0] = "combine";
    System.arraycopy(args, 0, line, 1, args.length);
    return Run.of(line).ok().out().strip();
  }

  @Test
  void connectsPolynomialsInEveryWay() {
    assertThat(combine("sum", "x1", "x2 - 1")).isEqualTo("y = -1 + x1 + x2");
    assertThat(combine("product", "x0", "x1")).isEqualTo("y = x0 x1 + x1 x0");
    assertThat(combine("product", "x0", "x1", "--basis", "lyndon")).isEqualTo("y = l1 l0");
    assertThat(combine("cascade", "x2 - x1", "x1; 3")).isEqualTo("y = 3 x0 - x0 x1");
    // 1/s with 1/s fed back is s/(s^2 - 1), or s/(s^2 + 1).
    assertThat(combine("feedback", "x1", "x1", "--depth", "5"))
        .isEqualTo("y = x1 + x0^2 x1 + x0^4 x1 + O(6)");
    assertThat(combine("feedback", "x1", "x1", "--depth", "5", "--negative"))
        .isEqualTo("y = x1 - x0^2 x1 + x0^4 x1 + O(6)");
  }

  @Test
  void aLoopWithTwoSignalsIsPairedByNameAndEqualsTheJoinedEquations() throws IOException {
    String tanks =
        """
        state upper = 1, lower = 4
        upper' = a + b/2 - sqrt(upper)
        lower' = b + sqrt(upper) - sqrt(lower)
        output upper, lower
        """;
    String law = "state p = 0, q = 1\np' = upper - p\nq' = lower*p\n";
    Files.writeString(folder.resolve("c.model"), "input a, b\n" + tanks);
    Files.writeString(
        folder.resolve("d.model"), "input lower, upper\n" + law + "output b = q\noutput a = p^2");
    Files.writeString(
        folder.resolve("joined.model"),
        "input v, w\nlet a = v - p^2\nlet b = w - q\n" + tanks + law);
    Run loop =
        Run.in(folder, "combine", "feedback", "c.model", "d.model", "--negative", "--depth", "5");
    assertThat(loop.ok().err()).contains("paired by name");
    assertThat(loop.out())
        .isEqualTo(Run.in(folder, "series", "joined.model", "--depth", "5").ok().out());
  }

  @Test
  void aSavedResultKeepsTheDepthToWhichItIsRight() {
    Run.in(folder, "series", Run.example("cstr.model"), "--depth", "3", "--out", "c.json").ok();
    Run deeper = Run.in(folder, "combine", "cascade", "x0 x1", "c.json", "--out", "d.json").ok();
    assertThat(deeper.err()).contains("goes to depth 5");
    assertThat(Run.in(folder, "series", "d.json").ok().out()).contains("O(6)");
    Run.in(folder, "combine", "sum", "d.json", "x1", "--depth", "6").refused("only to depth 5");
  }

  @Test
  void aConstantFedBackIsNotTakenForAGainInSilence() {
    assertThat(Run.of("combine", "feedback", "x1", "2 + x1", "--depth", "3").ok().err())
        .contains("not a gain");
  }

  @Test
  void refusesWhatDoesNotConnect() {
    Run.of("combine", "cascade", "examples/cstr.model", "examples/unicycle.model")
        .refused("1 input (u)", "2 outputs (east, north)");
    Run.of("combine", "product", "x1; x1", "x1").refused("2 outputs", "1 output");
    Run.of("combine", "feedback", "x1; x2", "x1; x1").refused("+ 0 x2");
    Run.of("combine", "feedback", "x1", "x1").refused("Give a depth");
    Run.of("combine", "sum", "x1", "x1", "--negative").refused("feedback only");
  }
}
