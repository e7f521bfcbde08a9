package org.fliess.io;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;

/**
 * Reads numbers as files spell them: either decimal mark, grouped thousands, the typographic minus,
 * digits of any script, and Fortran's 1.5D+03 and 1.5-103. A workspace for one thread.
 */
final class Numeral {
  /** Enough for any double written out in full. */
  private static final int LONGEST = 1100;

  private char[] plain = new char[32];
  private int size;
  private boolean punctuated;

  /** The value under whichever decimal mark fits, or NaN. Good enough to see a table's layout. */
  static double roughValue(Object cell) {
    if (cell instanceof Double number) {
      return number;
    }
    Numeral numeral = new Numeral();
    double value = numeral.parse(cell.toString(), '.');
    if (Double.isNaN(value) || numeral.punctuated) {
      double withComma = numeral.parse(cell.toString(), ',');
      return Double.isNaN(withComma) ? value : withComma;
    }
    return value;
  }

  /** Whether the last number had thousands grouped by a point or a comma. */
  boolean wasPunctuated() {
    return punctuated;
  }

  /** The last number in Java's spelling. */
  String plain() {
    return new String(plain, 0, size);
  }

  /** The nearest double, or NaN if the text is not a number with this decimal mark. */
  double parse(String text, char mark) {
    int end = text.length();
    size = 0;
    punctuated = false;
    if (end == 0 || end > LONGEST) {
      return Double.NaN;
    }
    if (plain.length <= end) {
      plain = new char[end + 1];
    }
    int at = sign(text, 0);
    int start = size;
    at = groups(text, digits(text, at), start, mark);
    if (at < 0) {
      return Double.NaN;
    }
    int whole = size - start;
    boolean marked = at < end && text.charAt(at) == mark;
    if (marked) {
      plain[size++] = '.';
      at = digits(text, at + 1);
      // "5." is a number, but "5," is one with its delimiter.
      if (size == start + whole + 1 && (whole == 0 || (mark == ',' && at == end))) {
        return Double.NaN;
      }
    } else if (whole == 0) {
      return Double.NaN;
    }
    return at == end || (!punctuated && exponent(text, at, marked))
        ? JavaDoubleParser.parseDouble(plain, 0, size)
        : Double.NaN;
  }

  private int sign(String text, int at) {
    char c = at < text.length() ? text.charAt(at) : ' ';
    if (c == '-' || c == '−' || c == '–' || c == '－') {
      plain[size++] = '-';
      return at + 1;
    }
    return c == '+' ? at + 1 : at;
  }

  private int digits(String text, int from) {
    int at = from;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c >= '0' && c <= '9') {
        plain[size++] = c;
      } else if (c > 127 && Character.isDigit(c)) {
        plain[size++] = (char) ('0' + Character.digit(c, 10));
      } else {
        break;
      }
    }
    return at;
  }

  /** Reads further groups of exactly three digits. Gives the position after them, or -1. */
  private int groups(String text, int from, int start, char mark) {
    char between = from < text.length() ? text.charAt(from) : mark;
    boolean punctuation = between == '.' || between == ',';
    if (between == mark
        || !(punctuation || between == '\'' || between == '’' || Character.isSpaceChar(between))) {
      return from;
    }
    if (size == start || size > start + 3 || plain[start] == '0') {
      return -1;
    }
    int at = from;
    while (at < text.length() && text.charAt(at) == between) {
      if (digits(text, at + 1) != at + 4) {
        return -1;
      }
      at += 4;
    }
    punctuated = punctuation;
    return at;
  }

  /** Fortran drops the letter to make room for an exponent of three digits. */
  private boolean exponent(String text, int at, boolean marked) {
    boolean lettered = "eEdDqQ".indexOf(text.charAt(at)) >= 0;
    plain[size++] = 'e';
    int first = sign(text, lettered ? at + 1 : at);
    int last = digits(text, first);
    return last == text.length()
        && (lettered ? last > first : marked && last == first + 3 && text.charAt(first) != '0');
  }
}
