package org.fliess.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.fliess.InputException;
import org.jspecify.annotations.Nullable;

/** Tells formats apart by their first bytes. */
final class Formats {
  private static final int SIGNATURE = 128;

  private Formats() {}

  static RowSource open(
      InputStream raw, @Nullable Path file, String name, Request request, Consumer<String> notes)
      throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, SIGNATURE);
    byte[] first = in.readNBytes(SIGNATURE);
    in.unread(first);
    String start = new String(first, ISO_8859_1);
    if (start.startsWith("PK\3\4")
        || start.startsWith("MATLAB ")
        || start.startsWith("\223NUMPY")) {
      throw new InputException(name + " is not text. Export it as CSV.");
    }
    return new TextRows(
        in, name, file != null && Files.isRegularFile(file) ? Files.size(file) : 0, request);
  }
}
