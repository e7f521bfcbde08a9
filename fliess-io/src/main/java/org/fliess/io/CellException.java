package org.fliess.io;

/** What is wrong with a cell, and the remedy. The reader that catches it knows the place. */
final class CellException extends Exception {
  private static final long serialVersionUID = 1L;

  CellException(String message) {
    super(message, null, false, false);
  }
}
