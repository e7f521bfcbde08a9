package org.fliess.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.cli.internal.console.Terminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code simulate} does to files and streams: it loses nothing, and does not hoard. */
class SimulateFilesTest {
  private static final int ROWS = 300_000;

  /** u = t, on more rows than one chunk holds. */
  private static final String RAMP =
      IntStream.range(0, ROWS)
          .mapToObj(k -> k + "," + k)
          .collect(Collectors.joining("\n", "t,u\n", "\n"));

  @TempDir private Path folder;

  private Run simulate(String arguments) {
    return Run.in(folder, ("simulate " + arguments).split(" ", -1));
  }

  @Test
  void rowsGoOutWhileTheInputStillComes() {
    ByteArrayInputStream in = new ByteArrayInputStream(RAMP.getBytes(UTF_8));
    int[] unreadAtFirstRow = {-1};
    ByteArrayOutputStream out =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void write(byte[] bytes, int offset, int length) {
            unreadAtFirstRow[0] = size() == 0 ? in.available() : unreadAtFirstRow[0];
            super.write(bytes, offset, length);
          }
        };
    Terminal terminal = new Terminal(in, out, OutputStream.nullOutputStream(), folder, "");
    assertThat(Main.run(terminal, List.of("simulate", "x1", "--data", "-"))).isZero();
    assertThat(unreadAtFirstRow[0]).isGreaterThan(RAMP.length() / 4);
    double[] y = new Run(0, out.toString(UTF_8), "").numbers("y");
    assertThat(y).hasSize(ROWS);
    assertThat(IntStream.range(0, ROWS).filter(k -> y[k] != 0.5 * k * k)).isEmpty();
  }

  @Test
  void aLateFaultLeavesTheOldFileAndNothingElse() throws IOException {
    Path out = Files.writeString(folder.resolve("y.csv"), "old");
    Run.piped(RAMP + "1,1\n", folder, "simulate", "x1", "--data", "-", "--out", "y.csv")
        .refused("line " + (ROWS + 2));
    simulate("x1^100 --u 1e10 --out y.csv --plot y.png").refused("overflows");
    assertThat(out).hasContent("old");
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(out);
    }
  }

  @Test
  void anInputIsNeverOverwritten() throws IOException {
    String samples = "t,u\n0,1\n1,1\n";
    String model = "input u; state z = 0; z' = u; output z";
    Path data = Files.writeString(folder.resolve("u.csv"), samples);
    Path system = Files.writeString(folder.resolve("m.svg"), model);
    Files.createSymbolicLink(folder.resolve("soft.csv"), data);
    Files.createLink(folder.resolve("hard.csv"), data);
    for (String name : List.of("u.csv", "./u.csv", "soft.csv", "hard.csv")) {
      simulate("x1 --data u.csv --out " + name).refused("would overwrite an input");
    }
    simulate("m.svg --u 1 --plot m.svg").refused("would overwrite an input");
    simulate("x1 --u 1 --out y.svg --plot y.svg").refused("a file of its own");
    assertThat(data).hasContent(samples);
    assertThat(system).hasContent(model);
  }

  @Test
  void aClosedPipeEndsQuietlyAndThePlotIsStillDrawn() {
    OutputStream closed =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            throw new IOException("Broken pipe");
          }
        };
    for (String more : List.of("", " --plot y.svg")) {
      ByteArrayOutputStream err = new ByteArrayOutputStream();
      Terminal terminal = new Terminal(InputStream.nullInputStream(), closed, err, folder, "");
      String line = "simulate x1 --u t --until 1 --steps 20000" + more;
      assertThat(Main.run(terminal, List.of(line.split(" ")))).isZero();
      assertThat(err.toString(UTF_8)).isEmpty();
    }
    assertThat(folder.resolve("y.svg")).isNotEmptyFile();
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "tsv", "xlsx", "mat", "npy"})
  void aResultIsDataForTheNextRun(String ending) {
    assertThat(simulate("x1 --u 1 --until 3 --steps 6 --out y." + ending).ok().out()).isEmpty();
    Run next = simulate("x1 --time-column 1 --input-columns 2 --data y." + ending);
    assertThat(next.ok().last("y")).isCloseTo(4.5, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-DE", "tr-TR", "ar-EG"})
  void resultsAndMessagesIgnoreTheLocale(String tag) throws IOException {
    Files.writeString(folder.resolve("m.model"), "INPUT u; state z = 0.5; z' = SIN(z)*u; output z");
    String job = "m.model --u 9.5 --until 1.5 --steps 3 --hold LINEAR --compare";
    Run plain = simulate(job).ok();
    Locale before = Locale.getDefault();
    try {
      Locale.setDefault(Locale.forLanguageTag(tag));
      assertThat(simulate(job)).isEqualTo(plain);
    } finally {
      Locale.setDefault(before);
    }
  }

  /** The run would fail at t = 1, had it begun. */
  @Test
  void tooManyRowsForAWorkbookAreRefusedBeforeTheWork() throws IOException {
    Files.writeString(folder.resolve("up.model"), "param k = 1\nstate z = 1\nz' = k*z^2\noutput z");
    for (String rows : List.of("--steps 2000000", "--steps 1000 --sweep k=1:2:2000")) {
      Run.in(folder, ("simulate up.model --until 1000 --out y.xlsx " + rows).split(" ", -1))
          .refused("the limit of a spreadsheet");
    }
  }
}
