package org.fliess.cli;

/** How a series or a table is written. */
enum Format {
  TEXT,
  CSV,
  JSON,
  LATEX
}
