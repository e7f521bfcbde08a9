package org.fliess.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.algebra.Series;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One signal, model or series, saved in many ways at once, must read as it did when clean. */
class RewritingTest {
  private static final int SIGNALS = Integer.getInteger("rewritten.signals", 400);
  private static final String MARK = String.valueOf((char) 0xFEFF);
  private static final List<String> LINE_ENDS = List.of("\n", "\r\n", "\r");

  /** A name that starts with + has a byte-order mark. */
  private static final List<String> ENCODINGS =
      List.of(
          "UTF-8",
          "+UTF-8",
          "+UTF-16LE",
          "+UTF-16BE",
          "UTF-16LE",
          "UTF-16BE",
          "+UTF-32LE",
          "windows-1252",
          "windows-1250",
          "windows-1251");

  @TempDir Path folder;

  private static byte[] save(String text, String encoding, String lineEnd) {
    return ((encoding.startsWith("+") ? MARK : "") + text.replace("\n", lineEnd))
        .getBytes(Charset.forName(encoding.replace("+", "")));
  }

  static Stream<String> encodings() {
    return ENCODINGS.stream();
  }

  @Test
  void aSignal() {
    List<String> faults = new ArrayList<>();
    for (int seed = 0; seed < SIGNALS; seed++) {
      Saved saved = new Saved(new Random(seed * 7919L));
      String text = saved.text();
      byte[] bytes = save(text, saved.pick(ENCODINGS), saved.pick(LINE_ENDS));
      try {
        assertThat(Recordings.columns(Recordings.open(bytes, "", "u")))
            .isDeepEqualTo(saved.expected);
      } catch (InputException | AssertionError e) {
        faults.add(e.getMessage() + "\n" + text.substring(0, Math.min(150, text.length())));
      }
    }
    assertThat(faults).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("encodings")
  void aModelAndItsSeries(String encoding) throws IOException {
    String text = "# 20 °C\ninput u\nparam k = 0.4\nstate z = 2\nz' = u - k*z^2\noutput y = z\n";
    Series series = Model.parse(text).series(4);
    Path file = folder.resolve("saved");
    for (String end : LINE_ENDS) {
      assertThat(ModelFile.read(Files.write(file, save(text, encoding, end))).series(4))
          .isEqualTo(series);
      assertThat(SeriesFile.read(Files.write(file, save(SeriesFile.toJson(series), encoding, end))))
          .isEqualTo(series);
      Files.write(file, save(text.replace("k*", "kk*"), encoding, end));
      assertThatThrownBy(() -> ModelFile.read(file)).hasMessageContainingAll("line 5", "kk");
    }
  }

  /** A random signal as text, with each habit of saving chosen at random. */
  private static final class Saved {
    private static final LocalDateTime START = LocalDateTime.of(2024, 2, 29, 23, 59, 58);

    final double[][] expected;
    private final Random random;
    private final String delimiter;
    private final boolean spaces;
    private final boolean comma;
    private final boolean quotes;
    private final String numbers;
    private final String clock;

    Saved(Random random) {
      this.random = random;
      expected = new double[2][6 + random.nextInt(30)];
      delimiter = pick(List.of(",", ", ", ";", "\t", " ", "   "));
      spaces = delimiter.isBlank() && !delimiter.equals("\t");
      comma = !delimiter.startsWith(",") && random.nextBoolean();
      quotes = random.nextInt(6) == 0;
      numbers = pick(List.of("", "", "%.6f", "%.8e", "%+.8E", "D"));
      clock =
          pick(
              List.of(
                  "s",
                  "s",
                  "ms",
                  "uuuu-MM-dd'T'HH:mm:ss.SSS",
                  "uuuu-MM-dd HH:mm:ss.SSS",
                  "HH:mm:ss.SSS"));
    }

    <T> T pick(List<T> choices) {
      return choices.get(random.nextInt(choices.size()));
    }

    String text() {
      boolean named = clock.equals("ms") || random.nextInt(5) > 0;
      boolean unitsRow = named && clock.length() < 3 && random.nextInt(3) == 0;
      boolean index = named && !spaces && random.nextInt(4) == 0;
      boolean swap = named && random.nextInt(4) == 0;
      String time = pick(List.of("t", "time", "Time", "TIME", "Zeit"));
      if (!unitsRow && (clock.equals("ms") || (clock.equals("s") && random.nextBoolean()))) {
        time += pick(List.of(" (%s)", " [%s]", "(%s)", "/%s", "_%s")).formatted(clock);
      }
      List<List<String>> rows = new ArrayList<>();
      if (named) {
        rows.add(List.of(time, pick(List.of("u", "U", "u (V)", "Input", "Heater [°C]")), ""));
      }
      if (unitsRow) {
        rows.add(List.of(pick(List.of("%s", "[%s]", "(%s)")).formatted(clock), "V", ""));
      }
      for (int i = 0, millis = 0;
          i < expected[0].length;
          i++, millis += 10 + 10 * random.nextInt(50)) {
        BigDecimal u = BigDecimal.valueOf(random.nextInt(2_000_000) - 1_000_000, 4);
        expected[0][i] = millis / 1000.0;
        expected[1][i] = u.doubleValue();
        rows.add(List.of(time(millis), number(u), "" + i));
      }
      String end = !spaces && random.nextInt(5) == 0 ? delimiter : "";
      StringBuilder text =
          new StringBuilder(
              pick(
                  List.of(
                      "",
                      "",
                      "\n",
                      "Rig 4, run 2\n",
                      "# logged at 20 °C\n# by hand\n",
                      "Step test\n\n",
                      "% 2024-03-05\n",
                      "Model" + delimiter + "X1\nPoints" + delimiter + "30\n\n")));
      boolean gaps = random.nextInt(4) == 0;
      for (List<String> row : rows) {
        List<String> cells = new ArrayList<>(row.subList(0, 2));
        Collections.rotate(cells, swap ? 1 : 0);
        cells.addAll(0, row.subList(2, index ? 3 : 2));
        cells.replaceAll(cell -> quotes ? '"' + cell + '"' : cell);
        text.append(String.join(delimiter, cells)).append(end).append('\n');
        text.append(gaps ? pick(List.of("", "", "", "\n", delimiter + "\n", "# pause\n")) : "");
      }
      return random.nextBoolean() ? text.toString() : text.substring(0, text.length() - 1);
    }

    private String time(int millis) {
      return clock.length() < 3
          ? number(BigDecimal.valueOf(millis, clock.equals("s") ? 3 : 0))
          : START.plusNanos(millis * 1_000_000L).format(DateTimeFormatter.ofPattern(clock));
    }

    private String number(BigDecimal value) {
      String text =
          switch (numbers) {
            case "" -> value.stripTrailingZeros().toPlainString();
            case "D" -> String.format(Locale.ROOT, "%.8E", value).replace('E', 'D');
            default -> String.format(Locale.ROOT, numbers, value);
          };
      return comma ? text.replace('.', ',') : text;
    }
  }
}
