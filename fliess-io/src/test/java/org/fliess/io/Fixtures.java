package org.fliess.io;

import java.nio.file.Path;

/** The sample files of these tests. */
final class Fixtures {
  static final Path ROOT = Path.of(System.getProperty("fliess.root", "."));

  private Fixtures() {}

  static Path path(String name) {
    return ROOT.resolve("fliess-io/src/test/resources/org/fliess/io").resolve(name);
  }
}
