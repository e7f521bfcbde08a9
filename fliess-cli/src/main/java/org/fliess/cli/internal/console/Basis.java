package org.fliess.cli.internal.console;

/** The basis in which a series is shown. */
public enum Basis {
  WORDS,
  LYNDON,
  /** The standard brackets of the Lyndon words. */
  LIE
}
