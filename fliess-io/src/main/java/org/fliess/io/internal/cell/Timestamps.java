package org.fliess.io.internal.cell;

import static org.fliess.io.internal.InputFiles.quote;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns dates and clock times into seconds since the first of them. Differences are taken in whole
 * seconds and nanoseconds, so nothing is lost to the size of a date. The machine's time zone plays
 * no part.
 */
public final class Timestamps {
  private static final int DAY = 86_400;
  private static final Pattern SUFFIX =
      Pattern.compile(
          "(?:([AP])\\.?M\\.?)?\\h*(?:(?:UTC|GMT)?([-+])(\\d\\d?)(?::?(\\d\\d))?|([A-Z]{1,5}))?");

  /**
   * The parts of a timestamp.
   *
   * @param date empty if there is only a clock
   * @param fields how many numbers the clock has between its colons: 0, 2 or 3
   * @param nanos the fraction of the last field, or -1 if it has none
   * @param suffix AM or PM, and the time zone
   * @param sign −1 for a negative duration, and otherwise 1
   */
  private record Stamp(
      String date, int fields, int a, int b, int c, int nanos, String suffix, int sign) {
    int signedNanos() {
      return sign * Math.max(nanos, 0);
    }
  }

  private final Dates dates;
  private final Consumer<String> notes;
  private @Nullable TimeUnit leadingUnit;
  private @Nullable Stamp first;
  private long firstSecond;
  private long lastSecond;
  private long midnights;

  private @Nullable String suffix;
  private @Nullable String zone;
  private char halfDay;
  private int offset;

  /**
   * Learns the order of dates from the first cells.
   *
   * @param leadingUnit what 12:30 starts with, minutes or hours, if that is known
   */
  public Timestamps(
      List<String> head,
      @Nullable String dateOrder,
      @Nullable TimeUnit leadingUnit,
      Consumer<String> notes) {
    this.dates = new Dates(dateOrder);
    this.leadingUnit = leadingUnit;
    this.notes = notes;
    List<Stamp> stamps = head.stream().map(Timestamps::split).filter(s -> s != null).toList();
    List<String> days = stamps.stream().map(Stamp::date).distinct().toList();
    days.forEach(dates::learn);
    days.forEach(dates::preferDayFirst);
    if (stamps.stream().anyMatch(stamp -> stamp.fields == 2 && stamp.nanos >= 0)) {
      this.leadingUnit = TimeUnit.MINUTES;
    }
  }

  public static boolean matches(String text) {
    Stamp stamp = split(text);
    return stamp != null
        && (stamp.date.isEmpty() ? stamp.fields > 0 : Dates.matches(stamp.date))
        && SUFFIX.matcher(stamp.suffix.toUpperCase(Locale.ROOT)).matches();
  }

  /** Whether the text is a time of day without a date. */
  public static boolean isClock(String text) {
    Stamp stamp = split(text);
    return stamp != null && stamp.date.isEmpty() && matches(text);
  }

  /** The date alone, if the text is a date without a clock or at midnight; otherwise null. */
  public static @Nullable String wholeDay(String text) {
    Stamp stamp = split(text);
    return stamp != null && !stamp.date.isEmpty() && stamp.a + stamp.b + stamp.c == 0
        ? stamp.date
        : null;
  }

  /** How often a clock without a date has passed midnight. */
  public long midnights() {
    return midnights;
  }

  public double seconds(String text) throws CellException {
    Stamp stamp = split(text);
    if (stamp == null
        || (stamp.fields == 0 && !Dates.matches(stamp.date))
        || (first != null && first.date.isEmpty() != stamp.date.isEmpty())) {
      throw unreadable(text);
    }
    long second = stamp.sign * clock(stamp, text);
    if (!stamp.date.isEmpty()) {
      second += DAY * dates.count(stamp.date);
    } else if (first != null && stamp.fields == 3) {
      second += DAY * midnights;
      long back = lastSecond - second;
      if (back >= DAY - 3600 && back < DAY) {
        notes.accept("the clock goes back by almost a day, which was taken as passing midnight.");
        midnights++;
        second += DAY;
      }
    }
    if (first == null) {
      first = stamp;
      firstSecond = second;
    }
    lastSecond = second;
    int nanos = stamp.signedNanos() - first.signedNanos();
    return ((double) (second - firstSecond) * 1e9 + nanos) / 1e9;
  }

  private long clock(Stamp stamp, String text) throws CellException {
    if (stamp.fields == 0) {
      return -offset;
    }
    readSuffix(stamp.suffix, text);
    boolean ofDay = !stamp.date.isEmpty() || !stamp.suffix.isEmpty();
    if (stamp.b > 59 || stamp.c > 60 || (ofDay && stamp.a > (halfDay == 0 ? 24 : 12))) {
      throw unreadable(text);
    }
    if (stamp.fields == 2 && !ofDay) {
      if (leadingUnit == TimeUnit.MINUTES) {
        return 60L * stamp.a + stamp.b;
      } else if (leadingUnit != TimeUnit.HOURS) {
        throw new CellException(
            quote(text)
                + " may be minutes and seconds, or hours and minutes. Name the first of the two"
                + " with --time-unit min or --time-unit h.");
      }
    }
    if (stamp.fields == 2 && stamp.nanos >= 0) {
      throw unreadable(text);
    }
    int hour = halfDay == 0 ? stamp.a : stamp.a % 12 + (halfDay == 'P' ? 12 : 0);
    return 3600L * hour + 60L * stamp.b + stamp.c - offset;
  }

  private void readSuffix(String next, String text) throws CellException {
    if (next.equals(suffix)) {
      return;
    }
    Matcher parts = SUFFIX.matcher(next.toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      throw unreadable(text);
    }
    String name = parts.group(5) == null ? "" : parts.group(5);
    String kind = parts.group(2) != null || name.matches("Z|UTC|GMT") ? "UTC" : name;
    if (zone != null && !zone.equals(kind)) {
      throw new CellException(
          quote(text)
              + " gives its time zone in another way than the rows before it. Give every row an"
              + " offset such as +01:00, or use --dt.");
    }
    suffix = next;
    zone = kind;
    halfDay = parts.group(1) == null ? '\0' : parts.group(1).charAt(0);
    offset = 0;
    if (parts.group(2) != null) {
      int minutes = parts.group(4) == null ? 0 : Integer.parseInt(parts.group(4));
      offset = 60 * (60 * Integer.parseInt(parts.group(3)) + minutes);
      offset *= parts.group(2).equals("-") ? -1 : 1;
    }
  }

  /** Cuts at the clock without a regular expression, as this runs for every row. */
  private static @Nullable Stamp split(String text) {
    int colon = text.indexOf(':');
    if (text.length() > 80) {
      return null;
    } else if (colon < 0) {
      return new Stamp(text, 0, 0, 0, 0, -1, "", 1);
    }
    int start = colon;
    while (start > 0 && isDigit(text, start - 1)) {
      start--;
    }
    int at = skipDigits(text, colon + 1);
    if (start == colon || colon - start > 6 || at == colon + 1 || at > colon + 3) {
      return null;
    }
    int a = Integer.parseInt(text, start, colon, 10);
    int b = Integer.parseInt(text, colon + 1, at, 10);
    int c = -1;
    if (text.startsWith(":", at) && isDigit(text, at + 1)) {
      int end = Math.min(skipDigits(text, at + 1), at + 3);
      c = Integer.parseInt(text, at + 1, end, 10);
      at = end;
    }
    int nanos = -1;
    // Some loggers put a third colon before the milliseconds.
    boolean millis = text.startsWith(":", at) && skipDigits(text, at + 1) == at + 4;
    if (isDigit(text, at + 1) && (millis || text.charAt(at) == '.' || text.charAt(at) == ',')) {
      nanos = 0;
      for (int place = 100_000_000; isDigit(text, ++at); place /= 10) {
        nanos += place * (text.charAt(at) - '0');
      }
    }
    int dateEnd = start;
    while (dateEnd > 0 && isGap(text.charAt(dateEnd - 1))) {
      dateEnd--;
    }
    boolean negative = start == 1 && (text.charAt(0) == '-' || text.charAt(0) == '−');
    if (start > 0 && dateEnd == 0 && !negative) {
      return null;
    }
    String date = negative ? "" : text.substring(0, dateEnd);
    String suffix = Cells.trim(text, at, text.length());
    return new Stamp(date, c < 0 ? 2 : 3, a, b, Math.max(c, 0), nanos, suffix, negative ? -1 : 1);
  }

  private static boolean isGap(char c) {
    return c == 'T' || c == '_' || c == ',' || c == '-' || Character.isSpaceChar(c);
  }

  private static boolean isDigit(String text, int at) {
    return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }

  private static int skipDigits(String text, int from) {
    int at = from;
    while (isDigit(text, at)) {
      at++;
    }
    return at;
  }

  private static CellException unreadable(String text) {
    return Cells.isGap(text)
        ? new CellException(
            "the time is missing. Put it there, or leave such rows out with --gaps skip.")
        : new CellException(
            "%s is not a time like the others. Write it as in 2024-03-05 14:30:00.25.",
            quote(text));
  }
}
