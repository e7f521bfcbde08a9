package org.fliess.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fliess.io.Recordings.columns;
import static org.fliess.io.Recordings.options;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.fliess.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files from NumPy, SciPy, pandas, Octave, openpyxl and XlsxWriter; see make_samples.py. */
class BinaryFormatsTest {
  private static final double[] T = {0, 0.5, 2, 3};
  private static final double[] U = {1.5, -2, 1250, 0.25};

  private static Path made(String name) {
    return Fixtures.path("made").resolve(name);
  }

  private static double[][] read(String name, String options, String... inputs) {
    return columns(DataFile.open(made(name), List.of(inputs), options(options)));
  }

  @ParameterizedTest
  @CsvSource({
    "columns.npy,",
    "rows.npy,",
    "fortran-big-endian-single.npy,",
    "records.npy,",
    "named.npz,",
    "unnamed.npz,",
    "durations.npz,",
    "compressed.npz, --variable run",
    "vectors.mat,",
    "vectors.mat, --variable u",
    "compressed.mat,",
    "two-runs.mat, --variable b",
    "simulink.mat,",
    "two-inputs.mat, --input-columns u2",
    "nanoseconds.mat,",
    "octave-6.mat,",
    "octave-7.mat,",
    "octave-ascii.mat,",
    "titled.xlsx,",
    "two-sheets.xlsx, --sheet second",
    "two-sheets.xlsx, --sheet 2",
    "dates.xlsx,",
    "date-and-time.xlsx,",
    "pandas.xlsx,",
    "formulas.xlsx,",
    "version-4.mat,",
    "version-4-big-endian.mat,",
    "dymola.mat,",
    "openmodelica.mat, --input-columns pid.u",
    "version-7.3-kinds.mat,",
    "version-7.3-matrix.mat,",
    "version-7.3-simulink.mat, --input-columns out.signals(2).values",
    "two-clocks.mat, --time-column run.input.time --input-columns run.input.signal",
    "two-clocks.mat, --input-columns input.signal",
    "two-clocks.mat, --variable run.input",
    "twin-clocks.mat,",
    "two-times.mat, --time-column t_u",
    "gaps.mat, --gaps skip",
    "piped.npz,",
    "piped-compressed.npz,",
    "nested.npy,",
    "subarray.npy, --input-columns xyz2",
    "odd-names.npy, --input-columns it's\\x.1",
    "one-record.npy,",
    "half.npy,",
    "ticks.npz,",
    "picoseconds.npz,",
    "text-times.npz,",
    "turns.npy, --where sensor=b",
    "conditional.xlsx,",
    "strict.xlsx,",
    "iso-dates.xlsx,",
    "iso-clock.xlsx,",
    "before-trigger.xlsx,",
    "shared-formulas.xlsx,",
    "minutes.xlsx,",
    "lost-sample.xlsx, --dt 0.5 --gaps skip"
  })
  void isReadFromAFileAndFromAStream(String name, String options) throws IOException {
    assertThat(read(name, options, "u")).isDeepEqualTo(new double[][] {T, U});
    assertThat(columns(Recordings.open(Files.readAllBytes(made(name)), options, "u")))
        .isDeepEqualTo(new double[][] {T, U});
  }

  @Test
  void otherShapesAndTypes() {
    assertThat(read("vector.npy", "--dt 2", "u")).isDeepEqualTo(new double[][] {{0, 2, 4, 6}, U});
    assertThat(read("months.npz", "", "u")[0])
        .containsExactly(0, 31 * 86_400, 60 * 86_400, 91 * 86_400);
    assertThat(read("step.mat", "", "u")).isDeepEqualTo(new double[][] {{0, 0.1, 0.2, 0.3}, U});
    assertThat(read("openmodelica.mat", "--input-columns gain", "u")[1])
        .containsExactly(7, 7, 7, 7);
    assertThat(read("unsigned.npy", "", "u")[1]).containsExactly(200, 65535);
    assertThat(read("two-inputs.mat", "", "speed", "turn")[2]).isEqualTo(U);
    assertThat(read("records.npy", "", "θ")[1]).containsExactly(-1.5, 2, -1250, -0.25);
  }

  @ParameterizedTest
  @CsvSource({
    "complex.npy, , complex",
    "objects.npy, , Python objects",
    "compressed.npz, , --variable",
    "two-runs.mat, , --variable",
    "two-runs.mat, --variable c, 'b'",
    "unequal.mat, , length 4",
    "unequal-capital.mat, , length 4",
    "zeros.xlsx, , the formula has no saved value",
    "complex.mat, , complex",
    "version-7.3-kinds.mat, --input-columns c, a cell array",
    "version-7.3-kinds.mat, --input-columns z, complex",
    "version-7.3.mat, , Add a column",
    "version-4-text.mat, --input-columns note, text",
    "plain.h5, , HDF5",
    "two-clocks.mat, , differ in length",
    "two-times.mat, , length 6",
    "turns.npy, , --where sensor=a",
    "gaps.mat, , --gaps skip",
    "lost-sample.xlsx, --dt 0.5, row 4",
    "two-sheets.xlsx, , --sheet",
    "two-sheets.xlsx, --sheet 3, no sheet",
    "columns.npy, --sheet 1, not a workbook",
    "uncalculated.xlsx, , 'row 4, column 2 (''u''): the formula has no saved value'"
  })
  void isRefusedWithAdviceThatWorks(String name, String options, String message) {
    assertThatThrownBy(() -> read(name, options, "u"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(name, message)
        .satisfies(
            e ->
                Advice.assertWorks(
                    more -> DataFile.open(made(name), List.of("u"), options(more)),
                    options == null ? "" : options,
                    e.getMessage()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "columns.npy",
        "compressed.mat",
        "pandas.xlsx",
        "piped.npz",
        "version-7.3-matrix.mat"
      })
  void aFileCutShortIsRefused(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(made(name));
    for (int length = 130; length < bytes.length; length += 1 + bytes.length / 100) {
      byte[] cut = Arrays.copyOf(bytes, length);
      assertThatThrownBy(() -> columns(Recordings.open(cut, "", "u")), "%s bytes", length)
          .isInstanceOf(InputException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"chunked", "plain"})
  void aLongArrayIsReadAcrossItsBlocks(String variable) {
    double[][] read =
        read(
            "version-7.3-long.mat",
            "--variable " + variable + " --dt 1 --input-columns 3,1",
            "a",
            "b");
    assertThat(read[1])
        .containsExactly(IntStream.range(0, 1100).mapToDouble(i -> 3 * i + 2).toArray());
    assertThat(read[2]).containsExactly(IntStream.range(0, 1100).mapToDouble(i -> 3 * i).toArray());
  }

  @Test
  void aUnitThatOnlyTheFormatShowsIsPointedOut() {
    try (DataFile data = DataFile.open(made("unit-in-format.xlsx"), List.of("u"), options(""))) {
      assertThat(data.notes()).anyMatch(note -> note.contains("milliseconds"));
    }
  }

  @Test
  void aWorkbookWithAChangedDigitIsRefused() throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    try (ZipFile book = new ZipFile(made("pandas.xlsx").toFile());
        ZipOutputStream zip = new ZipOutputStream(stored)) {
      zip.setLevel(Deflater.NO_COMPRESSION);
      for (ZipEntry entry : Collections.list(book.entries())) {
        zip.putNextEntry(new ZipEntry(entry.getName()));
        book.getInputStream(entry).transferTo(zip);
      }
    }
    assertThat(columns(Recordings.open(stored.toByteArray(), "", "u"))[1]).isEqualTo(U);
    byte[] changed = stored.toString(ISO_8859_1).replace(">1250<", ">1251<").getBytes(ISO_8859_1);
    assertThatThrownBy(() -> Recordings.open(changed, "", "u")).hasMessageContaining("not a whole");
  }

  @Test
  void damageInsideACompressedVariableIsNeverData() throws IOException {
    byte[] bytes = Files.readAllBytes(made("compressed.mat"));
    for (int bit = 136 * 8; bit < bytes.length * 8; bit++) {
      byte[] damaged = bytes.clone();
      damaged[bit / 8] ^= (byte) (1 << (bit % 8));
      try {
        assertThat(columns(Recordings.open(damaged, "", "u"))).isDeepEqualTo(new double[][] {T, U});
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith("run");
      }
    }
  }

  @Test
  void whatWasNeverWrittenHasTheFillValue() {
    assertThat(read("version-7.3-unwritten.mat", "", "zeros", "sevens", "chunkless", "plain"))
        .isDeepEqualTo(
            new double[][] {T, {0, 0, 1250, 0.25}, {7, 7, 1250, 0.25}, {3, 3, 3, 3}, {5, 5, 5, 5}});
  }
}
