package org.fliess.evaluation;

/**
 * The order of a plan's rows: the fixed ones, each letter's increments, the integrals that the
 * output needs, the channels, and then scratch space.
 *
 * @param kept the number of integrals that the output needs
 */
record Layout(int letters, int kept, Channels channels) {
  /** The row that holds 1 everywhere. */
  static final int ONES = 0;

  /** A row that any single operation may overwrite. */
  static final int SPARE = 1;

  static int increments(int letter) {
    return 2 + letter;
  }

  int firstKept() {
    return increments(letters);
  }

  int firstChannel() {
    return firstKept() + kept;
  }

  int firstScratch() {
    return firstChannel() + channels.count();
  }
}
