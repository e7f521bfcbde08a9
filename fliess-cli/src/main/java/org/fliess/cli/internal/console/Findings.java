package org.fliess.cli.internal.console;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Named results, each with how far it can be relied on: under headings for people, or a table. */
public final class Findings {
  private static final int WIDTH = 92;
  private static final int NAME_AND_VALUE = 27;
  private static final int MEANING_COLUMN = 39;

  private final StringBuilder text = new StringBuilder();
  private final List<List<?>> rows = new ArrayList<>();

  public void section(String title) {
    text.append(text.isEmpty() ? "" : "\n").append(title).append('\n');
  }

  /** The value is a cell of a {@link Table}. */
  public void add(String name, Object value, String status, String meaning) {
    String shown = value instanceof Double number ? Table.rounded(number) : value.toString();
    boolean infinite = value instanceof Double number && number.isInfinite();
    rows.add(List.of(name, infinite ? shown : value, status, meaning));
    // A long name takes room from a short value.
    String gap = " ".repeat(Math.max(1, NAME_AND_VALUE - name.length() - shown.length()));
    wrap(
        String.format(Locale.ROOT, "  %s%s%s  %-7s", name, gap, shown, status),
        meaning,
        MEANING_COLUMN);
  }

  /** A line for people only, as it is. */
  public void line(String words) {
    text.append("  ").append(words).append('\n');
  }

  /** A paragraph for people only. */
  public void remark(String words) {
    text.append('\n');
    wrap(" ", words, 2);
  }

  public String text() {
    return text.toString();
  }

  public Table table() {
    return Table.of(List.of("name", "value", "status", "meaning"), rows);
  }

  private void wrap(String start, String words, int indent) {
    StringBuilder line = new StringBuilder(start);
    for (String word : words.split("\\s+", -1)) {
      if (line.length() + 1 + word.length() > WIDTH) {
        text.append(line).append('\n');
        line = new StringBuilder(" ".repeat(indent - 1));
      }
      line.append(' ').append(word);
    }
    text.append(line.toString().stripTrailing()).append('\n');
  }
}
