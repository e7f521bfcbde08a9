package org.fliess.cli;

/** The basis in which a series is shown. */
enum Basis {
  WORDS,
  LYNDON
}
