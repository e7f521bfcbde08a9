package org.fliess.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code identify} with {@code --free} or {@code --states}. */
class IdentifyModelTest {
  private static final String LAG =
      "# in °C\r\ninput heat\r\nparam a = %s\r\nstate z = %s\r\nz' = heat - a*z\r\noutput temp = z\r\n";

  @TempDir private Path folder;

  /** The response of z' = sin(t) − z/2 from z = 3, in closed form. */
  @BeforeEach
  void record() throws IOException {
    StringBuilder table = new StringBuilder("t,temp,heat\n");
    for (int k = 0; k <= 200; k++) {
      double t = k / 20.0;
      table.append(t + "," + response(t) + "," + Math.sin(t) + "\n");
    }
    Files.writeString(folder.resolve("run.csv"), table);
    Files.writeString(folder.resolve("lag.model"), LAG.formatted(1, 1), ISO_8859_1);
  }

  private static double response(double t) {
    return 3.8 * Math.exp(-t / 2) + 0.4 * Math.sin(t) - 0.8 * Math.cos(t);
  }

  private Run identify(String args) {
    return Run.in(
        folder,
        Stream.concat(Stream.of("identify"), Stream.of(args.split(" "))).toArray(String[]::new));
  }

  @Test
  void theCovarianceHoldsTheSquaredStandardErrors() throws IOException {
    Run run = identify("lag.model --data run.csv --free a,z --covariance-out c.csv").ok();
    Run table = new Run(0, Files.readString(folder.resolve("c.csv")), "");
    double shown = Double.parseDouble(run.err().replaceFirst("(?s).*\\bz: \\S+ ± (\\S+).*", "$1"));
    assertThat(Math.sqrt(table.last("z")) / shown).isBetween(0.95, 1.05);
    assertThat(table.last("a")).isEqualTo(table.numbers("z")[0]);
    identify("--data run.csv --covariance-out c.csv").refused("--free");
  }

  @Test
  void setsValuesTakesGapsAndGivesTables() throws IOException {
    Path data = folder.resolve("run.csv");
    Files.writeString(data, Files.readString(data).replaceAll("(?m)^(\\d\\.\\d+5),[^,]*", "$1,"));
    Run run =
        identify("lag.model --data run.csv --free a --set z=3 --format csv --values-out v.json")
            .ok();
    assertThat(run.out()).matches("name,value,standard_error\na,0.(499|500)\\d*,\\d.*\n");
    assertThat(run.err()).contains("not measured", "residuals of temp: ");
    assertThat(Files.readString(folder.resolve("v.json")))
        .containsPattern("\"name\": \"a\", \"value\": 0.(499|500)\\d*, \"standard_error\": \\d");
  }

  @Test
  void writesTheUsersFileBackInItsOwnEncoding() throws IOException {
    Run run =
        identify("lag.model --data run.csv --free a=0:,z --out fit.model --plot fit.svg").ok();
    assertThat(run.err())
        .containsPattern("a: 0.(499|500)\\d* ± \\d")
        .contains("held-out RMSE of temp")
        .doesNotContain("warning");
    assertThat(Files.readString(folder.resolve("fit.model"), ISO_8859_1))
        .matches(LAG.replace("*", "\\*").formatted("0.(499|500)\\d*", "(2.99|3.00)\\d*"));
    assertThat(Files.readString(folder.resolve("fit.svg")))
        .contains("measured", "fitted", "error", "Correlation of the residuals");
  }

  @Test
  void foundEquationsHaveTheColumnsNamesAndRun() {
    Run run =
        identify(
                "--data run.csv --input-columns heat --output-columns temp --states 1 --out found.model")
            .ok();
    assertThat(run.err())
        .contains("states: 1", "held-out RMSE of temp for the best linear model: ");
    Run again =
        Run.in(folder, "simulate", "found.model", "--data", "run.csv", "--depth", "30").ok();
    assertThat(again.numbers("temp")[100]).isCloseTo(response(5), within(1e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lag.model --data run.csv | --free NAME",
        "--data run.csv --free a | needs a model file",
        "lag.model --data run.csv --free a=1 | k=0:10",
        "lag.model --data run.csv --free a=2:1 | lower bound first",
        "lag.model --data run.csv --free a --states 2 | from data alone",
        "lag.model --data run.csv --free a --depth 2 | --depth is for a series",
        "--data run.csv --states 1 --out fit.json | written as a model file",
        "lag.model --data run.csv --free a --values-out v.mat | .csv or .json",
        "lag.model --data run.csv --free a --set b=1 | no param or state 'b'",
        "--data run.csv --set a=1 | --set needs a model file",
        "--data run.csv --states many | a whole number, or auto",
        "--data run.csv --smooth | Add --states auto",
        "--data run.csv --degree 2 | Add --states auto"
      })
  void refusesWithARemedy(String args, String remedy) {
    identify(args).refused(remedy);
  }
}
