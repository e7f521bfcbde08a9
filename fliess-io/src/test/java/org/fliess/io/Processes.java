package org.fliess.io;

import java.nio.file.Path;
import java.util.List;

/** Further JVMs, for tests that need their own heap or their own end. */
final class Processes {
  private Processes() {}

  /** Java with the tests' class path, and with both its streams as one. */
  static ProcessBuilder java(String... arguments) {
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:+UseSerialGC",
            "-Dfliess.root=" + Fixtures.ROOT.toAbsolutePath(),
            "-cp",
            System.getProperty("java.class.path"));
    java.command().addAll(List.of(arguments));
    return java.redirectErrorStream(true);
  }
}
