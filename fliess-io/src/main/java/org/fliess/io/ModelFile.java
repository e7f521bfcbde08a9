package org.fliess.io;

import java.nio.file.Path;
import org.fliess.InputException;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Equations;

/** Reads model files, as any editor saves them. */
public final class ModelFile {
  private ModelFile() {}

  /**
   * Reads a model in UTF-8, UTF-16 or UTF-32, with any line ends. Other text is read as
   * Windows-1252; with another code page the numbers are the same, but names may look wrong. The
   * files that it names after {@code part} and {@code from} are read too.
   *
   * @throws InputException if the file cannot be read or is not a valid model
   */
  public static Model read(Path file) {
    return new FileSources(file).read(model -> Models.MODEL.wrap(Equations.of(model)));
  }
}
