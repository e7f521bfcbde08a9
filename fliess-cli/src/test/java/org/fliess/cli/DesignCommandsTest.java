package org.fliess.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that take and give models. */
class DesignCommandsTest {
  private static final String PENDULUM = Run.example("pendulum.model");

  @TempDir private Path folder;

  @Test
  void aJoinedModelHasTheSeriesOfTheConnection() {
    for (String connection : List.of("sum", "product", "cascade", "feedback")) {
      for (String other : List.of(PENDULUM, "1 + x0 x1 - x1 x1", "tf(3/(s + 2))")) {
        run("combine", connection, PENDULUM, other, "--format=model", "--out=j.model").ok();
        assertThat(run("series", "j.model", "--depth=5").ok().out())
            .isEqualTo(run("combine", connection, PENDULUM, other, "--depth=5").ok().out());
      }
    }
  }

  @Test
  void aControllerWithADirectTermGivesTheSeriesOfTheLoop() {
    Run loop = run("combine", "feedback", "tf(1/s)", "tf(2 + 1/s)", "--negative", "--depth=4");
    assertThat(loop.ok().out()).isEqualTo(run("series", "tf(s/(s + 1)^2)", "--depth=4").out());
  }

  @Test
  void mistakes() {
    run("combine", "feedback", "tf(1 + 1/s)", "tf(1)", "--format=model").refused("algebraic loop");
    run("combine", "sum", PENDULUM, "x1 + O(3)", "--format=model").refused("only to depth 2");
    run("combine", "sum", PENDULUM, "x1", "--format=model", "--depth=3").refused("--depth");
    run("series", PENDULUM, "--format=model").refused("is for combine");
    run("series", "tf(1/s)*tf(1/s)").refused("not one transfer function");
    run("analyze", PENDULUM, "--u=1", "--u=2").refused("once for each");
    run("analyze", "x1", "--u=1").refused("for a model");
    run("invert", PENDULUM, "--target=0", "--plot=u.png").refused("--until");
    run("track", PENDULUM, "--target=1", "--until=1", "--bounds=1").refused("LOW:HIGH");
  }

  @Test
  void analyzeGivesTheEquilibriumAndItsPoles() {
    String table = run("analyze", PENDULUM, "--u=0.5", "--format=csv").ok().out();
    assertThat(table).contains("J_X,", "state angle,0.523598775598", "pole 1 real,-0.05");
    assertThat(run("analyze", PENDULUM, "--u=2").ok().out())
        .contains("no equilibrium was found", "the initial state, which is no");
    assertThat(run("analyze", "tf((s - 3)/(s + 1))").ok().out())
        .containsPattern("zeros +1 .*\n +3 +in the right half-plane");
  }

  @Test
  void analyzeSaysWhetherASampledOrDelayedLoopIsStable() {
    assertThat(run("analyze", "tf(0.5/(z - 0.5), 0.1)", "--u=3", "--format=csv").ok().out())
        .contains("output y,3", "stable,1,", "period,0.1,", "pole 1 real,0.5,");
    assertThat(run("analyze", "tf(1/(z + 2), 1)").ok().out())
        .contains("not stable", "outside the unit circle");
    assertThat(run("analyze", "tf(exp(-s)/(s - 1))", "--format=csv").ok().out())
        .contains("stable,0,");
    run("analyze", "tf(exp(-s))", "--about=start").refused("Leave out --about");
    run("combine", "sum", "tf(exp(-s)/s)", "x1").refused("--format model");
  }

  @Test
  void invertHoldsForAllTime() {
    Run attack = run("invert", Run.example("cstr.model"), "--target=0", "--until=40").ok();
    double[] exact =
        Arrays.stream(attack.numbers("t")).map(t -> -(1 + Math.exp(-2 * t)) / 2).toArray();
    assertThat(attack.numbers("u")).containsExactly(exact, within(1e-9));
    assertThat(attack.err()).isEmpty();
  }

  @Test
  void trackTakesGoalsLimitsSamplesAndAPlant() throws IOException {
    String[] task = {"track", "tf(1/s)", "--until=2", "--steps=2"};
    Function<String, Run> track =
        options ->
            run(
                Stream.concat(Stream.of(task), Stream.of(options.split(" ")))
                    .toArray(String[]::new));
    track.apply("--final=y=2 --keep=y<=t^2/2 --out=best.csv --plot=best.svg").ok();
    assertThat(Files.readString(folder.resolve("best.svg"))).contains("limit", "goal");
    assertThat(track.apply("--data=best.csv --guess=best.csv --weights=3").ok().numbers("u"))
        .containsExactly(new double[] {0.5, 1.5, 1.5}, within(1e-4));
    Files.writeString(
        folder.resolve("slow.model"), "input u; state z1 = 0; z1' = u/2; output y = z1");
    Run loop = track.apply("--target=1 --horizon=1 --plant=slow.model --set=z1=-1").ok();
    assertThat(loop.numbers("y")).containsExactly(new double[] {-1, 0, 0.5}, within(1e-6));
    assertThat(loop.err()).contains("in the median");
    track.apply("--final=y=3 --bounds=-1:1").refused("y = 3 is missed by 1");
    track.apply("--target=1 --data=best.csv").refused("Leave one out");
  }

  @Test
  void trackWritesEachInputFromItsTimeOn() throws IOException {
    Run best =
        run(
            "track",
            "tf(1/s)",
            "--target=1.5",
            "--bounds=:1",
            "--until=3",
            "--steps=3",
            "--plot=t.svg");
    assertThat(best.ok().header()).containsExactly("t", "u", "y");
    assertThat(best.numbers("u")).containsExactly(new double[] {1, 0.5, 0, 0}, within(1e-6));
    assertThat(best.numbers("y")).containsExactly(new double[] {0, 1, 1.5, 1.5}, within(1e-6));
    assertThat(Files.readString(folder.resolve("t.svg"))).contains("target", "output y", "input u");
  }

  private Run run(String... args) {
    return Run.in(folder, args);
  }
}
