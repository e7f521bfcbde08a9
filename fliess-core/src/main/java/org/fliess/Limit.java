package org.fliess;

import java.util.Locale;

/** The size limits of requests. A later release may raise one, and never lowers one. */
public enum Limit {
  /** Letters in an alphabet, x0 included. */
  LETTERS(100, "letters"),
  /** Length of a word, and so the depth of a series. */
  DEPTH(200, "letters in a word"),
  /** Terms in a series, over all its outputs; also the integrals in a plan. */
  TERMS(1_200_000, "terms"),
  /** Entries of the matrix blocks that one change of basis goes through. */
  MATRIX_ENTRIES(400_000_000, "matrix entries"),
  /** Bits in the numerator or the denominator of an exact number. */
  NUMBER_BITS(65_536, "bits in an exact number"),
  /** Levels of brackets, calls and definitions inside one another. */
  NESTING(200, "levels of nesting"),
  /** Jumps and kinks of a formula in t over one run. */
  SWITCHES(100_000, "jumps and kinks"),
  /** States in a model. */
  STATES(100_000, "states"),
  /** Bytes in a model file. */
  MODEL_BYTES(4L << 20, "bytes in a model file"),
  /** Bytes in a file that is read whole: a saved series, a workbook, a MATLAB or NumPy file. */
  FILE_BYTES(1L << 30, "bytes in a file that is read whole"),
  /** Characters in one line of text. */
  LINE_LENGTH(4L << 20, "characters in a line"),
  /** Columns in a table that is read. */
  COLUMNS(16_384, "columns"),
  /** Numbers in a signal, response or table that is held in memory. Streams have no limit. */
  VALUES(200_000_000, "numbers in memory"),
  /** Unknown coefficients in a fit to data. */
  UNKNOWNS(5_000, "unknown coefficients"),
  /** Names, numbers and operations in a model, with its ranges, functions and parts written out. */
  EXPANSION(5_000_000, "names, numbers and operations");

  private final long maximum;
  private final String unit;

  Limit(long maximum, String unit) {
    this.maximum = maximum;
    this.unit = unit;
  }

  /** The greatest size allowed. */
  public long maximum() {
    return maximum;
  }

  /**
   * Refuses a size past this limit.
   *
   * @param size a double, so that a count too large for a long can be given
   * @param what the thing asked for, such as "the series to depth 60"
   * @param remedy what would fit, such as "Use depth 19 or less."
   * @throws InputException if {@code size} is above {@link #maximum}
   */
  public void check(double size, String what, String remedy) {
    if (size > (double) maximum) {
      String amount = String.format(Locale.ROOT, size < 1e12 ? "%,.0f" : "%.2g", size);
      throw new InputException(
          String.format(
                  Locale.ROOT,
                  "%s needs %s %s; the limit is %,d. %s",
                  what,
                  Double.isFinite(size) ? amount : "over 1e308",
                  unit,
                  maximum,
                  remedy)
              .strip());
    }
  }
}
