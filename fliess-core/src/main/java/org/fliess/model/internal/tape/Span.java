package org.fliess.model.internal.tape;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.fliess.InputException;

/** A stretch of a user's text, which can point at itself in a message. */
public record Span(Source source, int start, int end) {
  /** The place of what a program has made, until it is printed. */
  public static final Span NOWHERE = new Span(new Source("", "", false), 0, 0);

  private static final int EXCERPT = 60;
  private static final int LISTED = 12;

  /**
   * A text whose lines end in line feeds, and what to call it.
   *
   * @param context follows each place in it, as in ", for i = 3"
   */
  public record Source(String name, String text, boolean hasLines, String context) {
    public Source(String name, String text, boolean hasLines) {
      this(name, text, hasLines, "");
    }

    public static Source of(String name, String text, boolean hasLines) {
      String unmarked = text.startsWith("\uFEFF") ? text.substring(1) : text;
      return new Source(
          name,
          unmarked.replace("\r\n", "\n").replaceAll("[\r\u0085\u2028\u2029]", "\n"),
          hasLines);
    }
  }

  /** From the start of this to the end of a later one. */
  public Span to(Span last) {
    return new Span(source, start, last.end);
  }

  public String text() {
    return source.text.substring(start, end);
  }

  /** The text on one line, shortened if it is long. */
  public String excerpt() {
    String shown = source.text.substring(start, Math.min(end, start + EXCERPT));
    return printable(shown) + (end - start > EXCERPT ? "..." : "");
  }

  public int line() {
    int line = 1;
    for (int i = 0; i < start; i++) {
      line += source.text.charAt(i) == '\n' ? 1 : 0;
    }
    return line;
  }

  /** Such as "tank.model, line 3, column 7". */
  public String place() {
    int column = source.text.codePointCount(lineStart(), start) + 1;
    return source.name
        + (source.hasLines ? ", line " + line() : "")
        + ", column "
        + column
        + source.context;
  }

  /** The place, the message, and the line with a caret under this. */
  public InputException error(String message) {
    String text = source.text;
    int feed = text.indexOf('\n', start);
    int lineEnd = feed < 0 ? text.length() : feed;
    int from = Math.max(lineStart(), start - EXCERPT);
    int until = Math.min(lineEnd, start + EXCERPT);
    String before = (from > lineStart() ? "..." : "") + text.substring(from, start);
    String after = text.substring(start, until) + (until < lineEnd ? "..." : "");
    int marked = text.codePointCount(start, Math.min(end, until));
    return new InputException(
        "%s: %s\n  %s\n  %s^%s"
            .formatted(
                place(),
                message,
                printable(before + after),
                " ".repeat(before.codePointCount(0, before.length())),
                "~".repeat(Math.max(0, marked - 1))));
  }

  /** " Did you mean 'x'?" if one of the names is close to this one, and otherwise nothing. */
  public static String suggestion(String name, Collection<String> names) {
    String best = null;
    int least = Math.min(3, (name.length() + 1) / 3) + 1;
    for (String other : names) {
      if (name.length() <= EXCERPT && Math.abs(other.length() - name.length()) <= least) {
        int distance = distance(name.toLowerCase(Locale.ROOT), other.toLowerCase(Locale.ROOT));
        boolean doubled = best != null && distance == least && name.startsWith(other);
        if (distance < least || doubled) {
          least = distance;
          best = other;
        }
      }
    }
    return best == null ? "" : " Did you mean '" + best + "'?";
  }

  /** The first few names, with commas. */
  public static String list(List<String> names) {
    return String.join(", ", names.subList(0, Math.min(LISTED, names.size())))
        + (names.size() > LISTED ? ", ..." : "");
  }

  /** The fewest insertions, deletions, replacements and swaps that turn one word into another. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }

  private int lineStart() {
    return source.text.lastIndexOf('\n', start - 1) + 1;
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
