package org.fliess.io.internal.workbook;

import static org.fliess.io.internal.workbook.WorkbookArchive.attribute;

import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.fliess.io.internal.cell.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What the styles of a workbook say of its numbers: a date is a count of days with such a style.
 */
final class CellFormats {
  /** The last day that a spreadsheet can show, counted from 1900. */
  private static final int LAST_DAY = 2_958_465;

  private static final Pattern ISO_FRACTION = Pattern.compile("(.*\\.\\d{9})\\d+(.*)");

  private enum Kind {
    NUMBER,
    DATE,
    CLOCK
  }

  /** A style, with the unit of time other than seconds that it prints after the number. */
  private record Style(Kind kind, @Nullable TimeUnit shown) {}

  private final Map<Integer, String> patterns = new HashMap<>();
  private final List<Style> styles = new ArrayList<>();
  private final LocalDate zero;

  /** The list being read. Conditional formats have a list of their own, whose numbers may clash. */
  private String list = "";

  CellFormats(WorkbookArchive archive) throws IOException, XMLStreamException {
    zero = archive.countsFrom1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
    archive.scanRelated("styles", this::read);
  }

  /** The unit of time that a style prints, unless that is seconds. */
  @Nullable TimeUnit unitShown(int style) {
    return style < styles.size() ? styles.get(style).shown : null;
  }

  /** A number as a cell of a row: itself, or the text of a timestamp. */
  Object value(double number, int style) {
    Kind kind = style < styles.size() ? styles.get(style).kind : Kind.NUMBER;
    if (kind == Kind.NUMBER || !(Math.abs(number) <= LAST_DAY)) {
      return number;
    }
    // Days in 15 digits resolve about 10 µs, so a time that close to a millisecond is put on it.
    double micros = number * 86_400e6;
    long millis = Math.round(micros / 1000);
    boolean snap = Math.abs(micros - 1000.0 * (double) millis) < Math.abs(number) * 2e-4;
    Duration time =
        snap ? Duration.ofMillis(millis) : Duration.ofNanos(1000).multipliedBy(Math.round(micros));
    // Before day 61, spreadsheets count a 29 February 1900. Such numbers are durations anyway,
    // and so are negative ones.
    return number < (kind == Kind.CLOCK ? 10_000 : 61)
        ? clock(time)
        : zero.atStartOfDay().plus(time).toString();
  }

  /** A date, a time of day or a duration in ISO 8601, as the text of a timestamp. */
  static String isoValue(String text) {
    // More than nine decimals come from a count of days, whose last few microseconds are noise.
    Matcher digits = ISO_FRACTION.matcher(text);
    boolean noisy = digits.matches();
    String iso = (noisy ? digits.group(1) + digits.group(2) : text).replaceFirst("^T", "");
    try {
      if (iso.startsWith("P") || iso.startsWith("-P")) {
        Duration time = Duration.parse(iso);
        return clock(time.plusNanos(noisy ? rounding(time.toNanosPart()) : 0));
      }
      if (noisy && iso.contains("T")) {
        LocalDateTime time = LocalDateTime.parse(iso);
        return time.plusNanos(rounding(time.get(ChronoField.NANO_OF_SECOND))).toString();
      }
      if (noisy) {
        Duration time = Duration.ofNanos(LocalTime.parse(iso).toNanoOfDay());
        return clock(time.plusNanos(rounding(time.toNanosPart())));
      }
    } catch (DateTimeParseException e) {
      return text;
    }
    return iso;
  }

  /** What takes nanoseconds to a millisecond within 10 µs, or else to a microsecond. */
  private static long rounding(int nanos) {
    long toMillis = Math.round(nanos / 1e6) * 1_000_000 - nanos;
    return Math.abs(toMillis) < 10_000 ? toMillis : Math.round(nanos / 1e3) * 1000 - nanos;
  }

  private static String clock(Duration time) {
    if (time.isNegative()) {
      return "-" + clock(time.negated());
    }
    return String.format(
        Locale.ROOT,
        "%d:%02d:%02d.%06d",
        time.toHours(),
        time.toMinutesPart(),
        time.toSecondsPart(),
        time.toNanosPart() / 1000);
  }

  private void read(XMLStreamReader element) {
    String name = element.getLocalName();
    if (name.matches("numFmts|cellStyleXfs|cellXfs|cellStyles|dxfs|extLst")) {
      list = name;
    } else if (name.equals("numFmt") && list.equals("numFmts")) {
      patterns.put(formatId(element), attribute(element, "formatCode"));
    } else if (name.equals("xf") && list.equals("cellXfs")) {
      styles.add(style(formatId(element)));
    }
  }

  private static int formatId(XMLStreamReader element) {
    return Integer.parseInt("0" + attribute(element, "numFmtId"));
  }

  private Style style(int id) {
    String pattern = patterns.get(id);
    if (pattern == null) {
      // The built-in formats, with those of the East Asian and Thai versions.
      boolean clock = (id >= 18 && id <= 21) || (id >= 45 && id <= 47);
      boolean date =
          (id >= 14 && id <= 22)
              || (id >= 27 && id <= 36)
              || (id >= 50 && id <= 58)
              || (id >= 71 && id <= 81);
      return new Style(clock ? Kind.CLOCK : date ? Kind.DATE : Kind.NUMBER, null);
    }
    TimeUnit shown = TimeUnit.of(pattern.replaceAll(";.*|\\P{L}", ""));
    String codes =
        pattern
            .toLowerCase(Locale.ROOT)
            .replaceAll("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|general", "");
    return new Style(
        codes.matches(".*([dy]|mmm).*")
            ? Kind.DATE
            : codes.matches(".*([hs]|\\[m+\\]).*") ? Kind.CLOCK : Kind.NUMBER,
        shown != TimeUnit.SECONDS && pattern.matches("[0#].*[\"\\\\].*") ? shown : null);
  }
}
