package org.fliess.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fliess.io.Recordings.columns;
import static org.fliess.io.Recordings.open;
import static org.fliess.io.Recordings.options;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.evaluation.Hold;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Several inputs, experiments, chunks and limits. */
class DataFileTest {
  private static DataFile experiment(String header, String options) {
    byte[] text = (header + "\n0,1,2\n1,3,4\n").getBytes(UTF_8);
    return DataFile.openExperiment(new ByteArrayInputStream(text), "run", options(options));
  }

  private static InputStream endless(String repeated) {
    return new InputStream() {
      private int at;

      @Override
      public int read() {
        return repeated.charAt(at++ % repeated.length());
      }

      @Override
      public int read(byte[] into, int offset, int length) {
        for (int i = 0; i < length; i++) {
          into[offset + i] = (byte) read();
        }
        return length;
      }
    };
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t,turn,speed           | 2 | 1
          t,Turn (rad/s),SPEED   | 2 | 1
          t,u2,u1                | 2 | 1
          t,Input 2,Input 1      | 2 | 1
          t,a,b                  | 1 | 2
          t,wheel speed,yaw rate | 1 | 2
          """)
  void twoInputsAreFoundByNameBeforePosition(String header, double speed, double turn) {
    assertThat(columns(open(header + "\n0,1,2\n1,1,2", "", "speed", "turn")))
        .isDeepEqualTo(new double[][] {{0, 1}, {speed, speed}, {turn, turn}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t,turn,a                | speed turn | for the input 'speed'
          t,turn rate,wheel speed | speed turn | not clear
          t,u0,u1                 | u1 u2      | counted from u0
          t,v[0],v[1]             | v1         | count from 0
          """)
  void anUncertainOrderIsRefused(String header, String inputs, String message) {
    assertThatThrownBy(() -> open(header + "\n0,1,2\n1,1,2", "", inputs.split(" ", -1)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(message, "--input-columns");
  }

  @Test
  void whatTheFirstRowsShowedIsCheckedToTheEnd() {
    StringBuilder log = new StringBuilder("t,sensor,u0,u1\n");
    IntStream.range(0, 1500).forEach(k -> log.append(k).append(",a,1,5\n"));
    assertThatThrownBy(() -> columns(Recordings.open(log + "1500,a,0,5\n", "", "u")))
        .hasMessageContainingAll("line 1502", "no longer 1");
    String late = log + "1500,b,1,7\n1501,b,1,8\n";
    assertThatThrownBy(() -> columns(Recordings.open(late, "", "u")))
        .hasMessageContainingAll("line 1502", "--where sensor=a");
    assertThat(columns(Recordings.open(late, "--where sensor=b", "u")))
        .isDeepEqualTo(new double[][] {{1500, 1501}, {7, 8}});
  }

  @Test
  void signalsCountedFromZeroAreAllTaken() {
    String text = "t,u1,u0,y0,y1\n0,5,2,7,8\n1,6,3,7,8\n";
    assertThat(columns(Recordings.open(text, "", "u1", "u2")))
        .isDeepEqualTo(new double[][] {{0, 1}, {2, 3}, {5, 6}});
    try (DataFile data =
        DataFile.openExperiment(
            new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)),
            "run",
            DataOptions.defaults())) {
      assertThat(data.inputNames()).containsExactly("u0", "u1");
      assertThat(data.outputNames()).containsExactly("y0", "y1");
    }
  }

  @Test
  void gzipFilesThatWereJoinedAreReadToTheirEndFromAPipe() throws IOException {
    List<InputStream> parts = new ArrayList<>();
    for (String part : List.of("t,u\n0,5\n", "t,u\n1,6\n")) {
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      try (OutputStream out = new GZIPOutputStream(packed)) {
        out.write(
            (part + "# " + new Random(1).doubles(40).boxed().toList() + "\n")
                .getBytes(StandardCharsets.UTF_8));
      }
      parts.add(new ByteArrayInputStream(packed.toByteArray()));
    }
    InputStream pipe = new SequenceInputStream(Collections.enumeration(parts));
    assertThat(columns(DataFile.open(pipe, "run", List.of("u"), DataOptions.defaults())))
        .isDeepEqualTo(new double[][] {{0, 1}, {5, 6}});
  }

  @Test
  void anExperimentHasOutputs() {
    try (DataFile data = experiment("t,Y (m),u", "")) {
      assertThat(data.read().values(0)).containsExactly(2, 4);
      assertThat(data.outputs()).isDeepEqualTo(new double[][] {{1, 3}});
      assertThat(data.outputNames()).containsExactly("Y");
    }
    try (DataFile data = experiment("t,pump,level", "--output-columns pump")) {
      assertThat(data.inputNames()).containsExactly("level");
      assertThat(data.notes()).anyMatch(note -> note.contains("'level') was taken as the input"));
    }
    assertThatThrownBy(() -> experiment("a,b,c", "--dt 1"))
        .hasMessageContaining("--output-columns");
  }

  @Test
  void anEndlessStreamIsReadInChunks() {
    DataOptions options = options("--dt 0.5").withHold(Hold.ZERO);
    try (DataFile data = DataFile.open(endless("7\n8\n9\n"), "pipe", List.of("u"), options)) {
      assertThat(data.read(4000).orElseThrow().hold()).isEqualTo(Hold.ZERO);
      var next = data.read(2).orElseThrow();
      assertThat(next.times()).containsExactly(2000, 2000.5);
      assertThat(next.values(0)).containsExactly(8, 9);
      assertThat(data.expectedSamples()).isEmpty();
    }
  }

  @Test
  void damageFarFromTheStartIsFound() {
    String text = "t;u\n" + "0;1\n".repeat(5000);
    for (String last : List.of("0;1,234", "0;", "0;1;5", "-1;1", "0;1e")) {
      assertThatThrownBy(() -> columns(open(text + last, "", "u")), last)
          .hasMessageContaining("line 5002");
    }
  }

  @Test
  void compressedTextIsReadOnlyIfWhole() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write("t,u\n0,1\n2,3\n".getBytes(UTF_8));
    }
    assertThat(columns(open(bytes.toByteArray(), "", "u")))
        .isDeepEqualTo(new double[][] {{0, 2}, {1, 3}});
    byte[] cut = Arrays.copyOf(bytes.toByteArray(), bytes.size() - 10);
    assertThatThrownBy(() -> columns(open(cut, "", "u"))).isInstanceOf(InputException.class);
  }

  @Test
  void whatIsTooWideIsRecognisedAsTransposed() {
    assertThatThrownBy(() -> DataFile.open(endless("0.5,"), "pipe", List.of("u"), options("")))
        .hasMessageContainingAll("line 1", "characters in a line", "transposed");
    String row = "1,".repeat((int) Limit.COLUMNS.maximum()) + "1\n";
    assertThatThrownBy(() -> open(row + row, "", "u"))
        .hasMessageContainingAll("16,385 columns", "transposed");
  }

  @Test
  void whatIsNoTableIsNamed(@TempDir Path folder) {
    assertThatThrownBy(() -> DataFile.open(folder, List.of("u"), options("")))
        .hasMessageContaining("is a folder");
    assertThatThrownBy(() -> DataFile.open(folder.resolve("no"), List.of("u"), options("")))
        .hasMessageContaining("no such file");
    assertThatThrownBy(() -> open(new byte[] {-48, -49, 17, -32, 0}, "", "u"))
        .hasMessageContaining("old .xls");
    assertThatThrownBy(() -> open("\177ELF\2\1\1x", "", "u")).hasMessageContaining("is not text");
  }

  private static DataFile sparse(String text, String options) {
    return DataFile.openExperiment(
        new ByteArrayInputStream(text.getBytes(UTF_8)),
        "run",
        Recordings.options(options).withSparseOutputs(true));
  }

  @Test
  void sparseOutputsKeepTheirRowsAndInputsDoNot() {
    String text = "t,u,y1,y2\n0,1,,\n1,2,5,NaN\n2,,6,7\n3,4,8,9\n4,5,1";
    try (DataFile data = sparse(text, "--gaps skip")) {
      assertThat(data.read().times()).containsExactly(0, 1, 3, 4);
      assertThat(Arrays.deepToString(data.outputs()))
          .isEqualTo("[[NaN, 5.0, 8.0, 1.0], [NaN, NaN, 9.0, NaN]]");
    }
    assertThatThrownBy(() -> Recordings.columns(sparse(text, ""))).hasMessageContaining("line 4");
    // Between spaces, the 7 may be either output's.
    assertThatThrownBy(() -> Recordings.columns(sparse("t u y1 y2\n0 1 2 3\n1 1 2 3\n2 1 7", "")))
        .hasMessageContaining("line 4");
  }

  @Test
  void aStepThatChangesFarDownIsRefused() {
    String text = "u,Ts\n" + "1,4\n".repeat(1200) + "1,5\n";
    assertThatThrownBy(() -> Recordings.columns(Recordings.open(text, "", "u")))
        .hasMessageContainingAll("line 1202", "'Ts'", "--dt");
  }
}
