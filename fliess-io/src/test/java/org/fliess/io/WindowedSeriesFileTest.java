package org.fliess.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fliess.InputException;
import org.fliess.algebra.Series;
import org.fliess.control.WindowedSeries;
import org.fliess.evaluation.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowedSeriesFileTest {
  private static final Path SAMPLE = Fixtures.path("windowed-version-1.json");

  @TempDir private Path folder;

  @Test
  void theSampleOfVersionOneKeepsItsMeaningAndItsText() throws IOException {
    WindowedSeries model = WindowedSeriesFile.read(SAMPLE);
    double share = Math.expm1(-10 / 5.0) / Math.expm1(-20 / 5.0);
    assertThat(model.evaluate(Signal.of(0, 10, 1, t -> 1.5)).value(0, 1))
        .isCloseTo(1.5 + 2 * share - 0.25 * share * share / 2, within(1e-14));
    assertThat(model.high()).containsExactly(2.5);
    assertThat(WindowedSeriesFile.toJson(model)).isEqualTo(Files.readString(SAMPLE));
  }

  @Test
  void anEvenWindowWithoutRangesComesBack() {
    Path file = folder.resolve("even.json");
    Series series = Series.parse("1/3 x1 x2; x0 x2");
    WindowedSeriesFile.write(
        WindowedSeries.of(series, 0.1, Double.POSITIVE_INFINITY, 0.1, -7), file);
    WindowedSeries model = WindowedSeriesFile.read(file);
    assertThat(model.coefficients()).isEqualTo(series);
    assertThat(model.window()).isEqualTo(0.1);
    assertThat(model.fading()).isInfinite();
    assertThat(model.offsets()).containsExactly(0.1, -7);
    assertThat(model.low()).containsOnly(Double.NEGATIVE_INFINITY);
  }

  @Test
  void theTwoKindsAreNeverConfused() {
    Path plain = Fixtures.path("series-version-1.json");
    assertThat(WindowedSeriesFile.isWindowedSeriesFile(SAMPLE)).isTrue();
    assertThat(WindowedSeriesFile.isWindowedSeriesFile(plain)).isFalse();
    assertThatThrownBy(() -> SeriesFile.read(SAMPLE)).hasMessageContaining("windowed model");
    assertThatThrownBy(() -> WindowedSeriesFile.read(plain)).hasMessageContaining("no window");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          20.0            | -1         | positive length
          20.0            | "20"       | must be as in
          5.0,            | 1e999,     | finite
          [0.5]           | [0.5, 1]   | 2 offset(s) for 1 input(s)
          [0.0]           | [3]        | ranges do not fit
          "low": [0.0],   | ''         | ranges do not fit
          "length": 20.0, | ''         | must be there
          "fading"        | "length"   | must be as in
          "fading"        | "shape"    | unknown
          """)
  void damageIsRefused(String from, String to, String message) throws IOException {
    Path file =
        Files.writeString(folder.resolve("bad.json"), Files.readString(SAMPLE).replace(from, to));
    assertThatThrownBy(() -> WindowedSeriesFile.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("bad.json", message);
  }
}
