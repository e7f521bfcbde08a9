package org.fliess.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fliess.algebra.Series;
import org.fliess.io.SeriesFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code simulate MODEL} without a depth or method, against closed forms. */
class LongRunCommandTest {
  @TempDir private Path folder;

  @BeforeEach
  void writeModels() throws IOException {
    write("lag.model", "input u; param k = 1; state z = 0; z' = k*(u - z); output y = 2*z");
    write("square.model", "param k = 1; state z = 1; z' = k*z^2; output z");
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private Run simulate(String arguments) {
    return Run.in(folder, ("simulate " + arguments).split(" ", -1));
  }

  private static void follows(Run run, String column, DoubleUnaryOperator exact) {
    double[] t = run.ok().numbers("t");
    double[] y = run.numbers(column);
    assertThat(
            IntStream.range(0, t.length)
                .mapToDouble(k -> Math.abs(y[k] - exact.applyAsDouble(t[k])))
                .max()
                .orElseThrow())
        .isLessThan(1e-7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "k,z/2,3/0.5,1/",
        "k [1:s];z/2;3/0,5;1/",
        ",k,z/0,2,3/1,0.5,1//",
        "# runs/k z/2 3/0.5 1"
      })
  void eachRowOfTheCasesIsARun(String table) throws IOException {
    write("cases.csv", table.replace('/', '\n'));
    Run run = simulate("lag.model --u 0 --at 1 --cases cases.csv").ok();
    assertThat(run.header()).containsExactly("k", "z", "t", "y");
    assertThat(run.numbers("y"))
        .containsExactly(new double[] {6 * Math.exp(-2), 2 * Math.exp(-0.5)}, within(1e-9));
  }

  @Test
  void casesThatAreTooLargeToHoldKeepTheirOrder() throws IOException {
    write(
        "cases.csv",
        IntStream.range(0, 6000)
            .mapToObj(i -> i % 3 + "," + i)
            .collect(Collectors.joining("\n", "k,z\n", "")));
    double[] y = simulate("lag.model --u 0 --at 1 --cases cases.csv").ok().numbers("y");
    double[] exact = new double[6000];
    Arrays.setAll(exact, i -> 2 * i * Math.exp(-(i % 3)));
    assertThat(y).containsExactly(exact, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "k,z/1,2/3,/4,5 | | line 3, column 2",
        "k,z/1,2/3,4/five,6 | | line 4",
        "k,z/1,/3,4/4,5 | | line 2",
        "k,z/x,y/3,4/4,5 | | 'x'",
        "1,2/3,4 | | no name",
        "k,k/3,4 | | no name",
        "kk/1 | | Did you mean 'k'",
        "k/1 | --sweep=z=1,2 | both say",
        "k/1 | --depth=2 | --cases needs"
      })
  void badCasesAreRefused(String table, String option, String message) throws IOException {
    write("cases.csv", table.replace('/', '\n'));
    simulate("lag.model --u 0 --cases cases.csv" + (option == null ? "" : " " + option))
        .refused(message);
  }

  @Test
  void aModelRunsForTheWholeTimeWithItsStates() {
    Run run = simulate("lag.model --u 1 --until 50 --with-states --compare");
    assertThat(run.ok().header()).containsExactly("t", "y", "z", "y_ode");
    follows(run, "z", t -> -Math.expm1(-t));
    follows(run, "y", t -> -2 * Math.expm1(-t));
    follows(run, "y_ode", t -> -2 * Math.expm1(-t));
    assertThat(run.err()).isEmpty();
  }

  @Test
  void aDepthOrAMethodGivesTheTruncatedSeries() {
    assertThat(simulate("lag.model --u 1 --at 3 --depth 2").ok().last("y"))
        .isCloseTo(-3, within(1e-12));
    assertThat(simulate("lag.model --u 1 --at 9 --method words").ok().err())
        .contains("depth 9", "do not trust");
    follows(simulate("lag.model --u 1 --at 9 --method auto"), "y", t -> -2 * Math.expm1(-t));
  }

  @Test
  void chosenTimesAreComparedToo() {
    Run run = simulate("lag.model --u step(t-1) --from -1 --at 0.5,1.2345,30 --compare");
    assertThat(run.ok().numbers("t")).containsExactly(0.5, 1.2345, 30);
    follows(run, "y", t -> -2 * Math.expm1(-Math.max(0, t - 1)));
    follows(run, "y_ode", t -> -2 * Math.expm1(-Math.max(0, t - 1)));
  }

  @Test
  void chunksJoinWithoutASeam() throws IOException {
    int steps = 100_000;
    write(
        "u.csv",
        IntStream.rangeClosed(0, steps)
            .mapToObj(k -> k + "e-4," + k + "e-4\n")
            .collect(Collectors.joining("", "t,u\n", "")));
    for (String input : new String[] {"--data u.csv", "--u t --until 10 --steps " + steps}) {
      Run run = simulate("lag.model " + input);
      double[] times = IntStream.rangeClosed(0, steps).mapToDouble(k -> 10.0 * k / steps).toArray();
      assertThat(Arrays.mismatch(run.ok().numbers("t"), times)).isEqualTo(-1);
      follows(run, "y", t -> 2 * (t + Math.expm1(-t)));
      // The first chunk ends at the second of these times.
      Run chosen = simulate("lag.model " + input + " --at 0,8.738,8.73805,9.12345,9.12345,10");
      assertThat(chosen.ok().numbers("t")).containsExactly(0, 8.738, 8.73805, 9.12345, 9.12345, 10);
      follows(chosen, "y", t -> 2 * (t + Math.expm1(-t)));
    }
    simulate("lag.model --data u.csv --at 1,11").refused("from 0.0 to 10.0");
    simulate("lag.model --data u.csv --at 9,1").refused("rising order");
    simulate("lag.model --data u.csv --at -1").refused("outside");
    follows(simulate("square.model --until 2 --steps 1e6 --at 0.5"), "z", t -> 1 / (1 - t));
  }

  @Test
  void aSystemsOwnStartAndHoldAreTheDefaults() throws IOException {
    write("late.model", "input u; start t = 2; state z = 0; z' = t*u; output z");
    Run.in(folder, "series", "late.model", "--depth", "3", "--out", "late.json").ok();
    for (String system : new String[] {"late.model", "late.model --depth 3", "late.json"}) {
      Run run = simulate(system + " --u 1");
      assertThat(run.ok().numbers("t")).startsWith(2).endsWith(3);
      follows(run, "z", t -> (t * t - 4) / 2);
    }
    follows(simulate("late.model --u 1 --from 0"), "z", t -> t * t / 2);
    SeriesFile.write(Series.parse("x1").withZeroHold(true), folder.resolve("held.json"));
    write("u.csv", "t,u\n0,1\n1,3\n");
    assertThat(simulate("held.json --data u.csv").ok().last("y")).isEqualTo(1);
    assertThat(simulate("held.json --data u.csv --hold linear").ok().last("y")).isEqualTo(2);
  }

  @Test
  void aSweepGoesThroughEveryCombinationRunByRun() {
    Run run =
        simulate(
            "lag.model --u 0 --at 1,2 --sweep k=0.1:0.3:3 --sweep z=1,max(1,2) --with-states --compare");
    assertThat(run.ok().header()).containsExactly("k", "z_initial", "t", "y", "z", "y_ode");
    double[] k = run.numbers("k");
    double[] start = run.numbers("z_initial");
    double[] t = run.numbers("t");
    assertThat(k).containsExactly(0.1, 0.1, 0.1, 0.1, 0.2, 0.2, 0.2, 0.2, 0.3, 0.3, 0.3, 0.3);
    assertThat(start).startsWith(1, 1, 2, 2, 1);
    double[] exact =
        IntStream.range(0, k.length)
            .mapToDouble(i -> 2 * start[i] * Math.exp(-k[i] * t[i]))
            .toArray();
    assertThat(run.numbers("y")).containsExactly(exact, within(1e-8));
    assertThat(run.numbers("y_ode")).containsExactly(exact, within(1e-8));
  }

  @Test
  void aRunThatFailsIsNamedAndTheOthersGoOn() {
    Run run = simulate("square.model --until 1.5 --steps 2 --sweep k=-1,1,0").ok();
    assertThat(run.numbers("k")).containsExactly(-1, -1, -1, 1, 1, 0, 0, 0);
    assertThat(run.numbers("z"))
        .containsExactly(new double[] {1, 1 / 1.75, 0.4, 1, 4, 1, 1, 1}, within(1e-6));
    assertThat(run.err()).containsOnlyOnce("warning").contains("k = 1 failed");
  }

  @Test
  void statisticsKeepTheirLinesAndCountTheWork() throws IOException {
    write("m.model", "state z = 1; z' = -1 + abs(z)/2; output z");
    assertThat(simulate("m.model --until 3 --stats").ok().err())
        .contains(
            "method: taylor", "kernel: ", "integrals: 1\n", "working memory: ", "samples: 1001\n")
        .contains("estimated truncation error: ", "estimated integration error: ", "events: 1\n")
        .containsPattern("\nsteps: [1-9]")
        .doesNotContain("trust");
  }

  @Test
  void plotsShowStatesAndSweeps() throws IOException {
    simulate("lag.model --u 1 --until 3 --with-states --sweep k=1:100:100 --steps 20 --plot y.svg")
        .ok();
    assertThat(Files.readString(folder.resolve("y.svg")))
        .contains("output y", "state z", "input u", ">k = 1<", ">k = 100<", "64 of 100 runs");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          square.model --until 2                      | t = 1
          square.model --until 2 --at 2 --sweep k=1,2 | every run
          square.model --sweep kk=1,2                 | 'kk'
          square.model --sweep k                      | NAME=FIRST:LAST:COUNT
          square.model --sweep k=1:2                  | count
          square.model --sweep k=1:2:0.5              | count
          square.model --sweep k=1,,2                 | not a finite number
          square.model --sweep k=1:2:1e12             | limit
          square.model --sweep k=1 --sweep k=2        | twice
          square.model --sweep k=1 --depth 3          | Leave out --depth
          x1 --u 1 --with-states                      | Give a model file
          lag.model --u 1 --steps 0                   | 1 or more
          lag.model --u 1 --until 1 --at 2            | outside
          lag.model --u log(t-0.5)                    | at t = 0
          """)
  void mistakesAreRefusedWithoutARow(String arguments, String cause) {
    Run run = simulate(arguments);
    run.refused(cause);
    assertThat(run.out()).isEmpty();
  }
}
