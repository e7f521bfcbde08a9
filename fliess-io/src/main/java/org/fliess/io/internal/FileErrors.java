package org.fliess.io.internal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.fliess.InputException;

/** Failures of the file system, in a user's words. */
public final class FileErrors {
  private FileErrors() {}

  /** The message for a file that could not be read. */
  public static InputException reading(Object file, IOException cause) {
    String reason =
        cause instanceof NoSuchFileException
            ? "there is no such file. Check its name and folder."
            : reason(cause);
    return new InputException("cannot read " + file + ": " + reason, cause);
  }

  /** The message for a file that could not be written. */
  public static InputException writing(Object file, IOException cause) {
    String reason =
        cause instanceof NoSuchFileException
            ? "its folder does not exist. Create the folder first."
            : reason(cause) + " Write to another place, or free space if the disk is full.";
    return new InputException("cannot write " + file + ": " + reason, cause);
  }

  private static String reason(IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission is denied.";
    }
    String reason = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    return reason == null ? "the transfer was cut short." : reason + ".";
  }
}
