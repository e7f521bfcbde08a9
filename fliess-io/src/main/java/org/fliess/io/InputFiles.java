package org.fliess.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.fliess.InputException;
import org.fliess.Limit;

/** What the readers share: opening a file, and showing a piece of it in a message. */
final class InputFiles {
  private static final int SHOWN = 40;

  private InputFiles() {}

  static InputStream open(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InputException("cannot read " + file + ": it is a folder. Name a file in it.");
    }
    return Files.newInputStream(file);
  }

  /** Opens a file whose size is within a limit. */
  static InputStream open(Path file, Limit limit, String remedy) throws IOException {
    limit.check((double) Files.size(file), file.toString(), remedy);
    return open(file);
  }

  /** The file name's ending after its last dot, in lower case; empty if it has none. */
  static String extension(Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  /** Text from a file in quotes, cut short, and with nothing that would steer a terminal. */
  static String quote(String text) {
    String shown = text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
  }
}
