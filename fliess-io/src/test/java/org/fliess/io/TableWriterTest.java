package org.fliess.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.fliess.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableWriterTest {
  @TempDir Path folder;

  private Path write(String name, List<String> names, double[]... columns) {
    Path file = folder.resolve(name);
    try (TableWriter table = TableWriter.open(file, names)) {
      table.write(columns);
      table.commit();
    }
    return file;
  }

  @ParameterizedTest
  @ValueSource(strings = {"y.csv", "y.tsv", "y.XLSX", "y.mat", "y.npy"})
  void everyDoubleReadsBack(String name) {
    Random random = new Random(1);
    int rows = 17_000;
    double[] t = IntStream.range(0, rows).mapToDouble(i -> i / 7.0).toArray();
    double[] y =
        random.doubles(rows).map(x -> Math.scalb(x - 0.5, random.nextInt(2000) - 1000)).toArray();
    Path file = folder.resolve(name);
    try (TableWriter table = TableWriter.open(file, List.of("t", "y"))) {
      for (int from = 0; from < rows; from += 5000) {
        int to = Math.min(rows, from + 5000);
        table.write(Arrays.copyOfRange(t, from, to), Arrays.copyOfRange(y, from, to));
      }
      assertThat(file).doesNotExist();
      table.commit();
    }
    assertThat(Recordings.columns(DataFile.open(file, List.of("y"), DataOptions.defaults())))
        .isDeepEqualTo(new double[][] {t, y});
  }

  @ParameterizedTest
  @ValueSource(strings = {"y.csv", "y.xlsx", "y.mat", "y.npy"})
  void withoutACommitTheOlderFileStays(String name) throws IOException {
    Path file = Files.writeString(folder.resolve(name), "old");
    try (TableWriter table = TableWriter.open(file, List.of("t"))) {
      table.write(new double[20_000]);
    }
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly(name);
  }

  @Test
  void theMatrixIsWhatNumPyItselfWrites() {
    assertThat(
            write(
                "y.npy",
                List.of("t", "u"),
                new double[] {0, 0.5, 2, 3},
                new double[] {1.5, -2, 1250, 0.25}))
        .hasSameBinaryContentAs(Fixtures.path("made/fortran.npy"));
  }

  @Test
  void namesStayTextOrBecomeVariables() throws IOException {
    List<String> names = List.of("t", "=1+1", "x0 x1", "x0_x1", "end");
    double[][] columns = {{0, 1}, {1, 1}, {2, 2}, {3, 3}, {4, 4}};
    try (ReadableWorkbook book = new ReadableWorkbook(write("y.xlsx", names, columns).toFile())) {
      var cell = book.getFirstSheet().read().get(0).getCell(1);
      assertThat(cell.getType()).isEqualTo(CellType.STRING);
      assertThat(cell.getText()).isEqualTo("=1+1");
    }
    try (DataFile data =
        DataFile.openExperiment(
            write("y.mat", names, columns),
            Recordings.options("--input-columns 2,3,4 --output-columns 5"))) {
      assertThat(data.inputNames()).containsExactly("column2", "x0_x1", "x0_x1_");
      assertThat(data.outputNames()).containsExactly("end_");
    }
  }

  @Test
  void aNameLikeAnEscapeStaysThatText() throws IOException {
    Path file =
        write("y.xlsx", List.of("t", "a_x000D_x0041_", "b"), new double[][] {{0}, {1}, {2}});
    try (ZipFile zip = new ZipFile(file.toFile())) {
      assertThat(zip.getInputStream(zip.getEntry("xl/sharedStrings.xml")))
          .asString(StandardCharsets.UTF_8)
          .contains("a_x005F_x000D_x005F_x0041_");
    }
    try (DataFile data =
        DataFile.openExperiment(file, Recordings.options("--input-columns 2 --output-columns 3"))) {
      assertThat(data.inputNames()).containsExactly("a_x000D_x0041_");
    }
  }

  @Test
  void whatDoesNotFitLeavesNoFile() {
    assertThatThrownBy(() -> write("y.xlsx", List.of("t"), new double[1 << 20]))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("1,048,576", ".csv");
    assertThatThrownBy(() -> write("y.xls", List.of("t"), new double[1]))
        .hasMessageContaining(".xlsx");
    assertThatThrownBy(() -> write("y.csv", List.of("t", "y"), new double[1], new double[2]))
        .hasMessageContaining("one length");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aClosedStreamIsNotTheUsersFault() throws IOException {
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    try (TableWriter table = TableWriter.open(closed, List.of("t"))) {
      assertThatThrownBy(() -> table.write(new double[1])).isInstanceOf(UncheckedIOException.class);
    }
  }
}
