package org.fliess.model;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The models in examples/. */
public final class Examples {
  private Examples() {}

  public static Model model(String name) {
    Path file = Path.of(System.getProperty("fliess.root"), "examples", name + ".model");
    try {
      return Model.parse(Files.readString(file), name + ".model");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
