package org.fliess.io;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.io.internal.FileErrors;
import org.fliess.io.internal.InputFiles;
import org.fliess.io.internal.TextDecoder;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.syntax.ModelParser;
import org.fliess.model.internal.transfer.TextSources;

/** Reads a model file, and the files that it names by paths from its own folder. */
final class FileSources extends TextSources {
  private static final String REMEDY = "If it holds a recording, give it with --data.";

  private final Path file;

  /** The parts that are being read, one inside the other, and those that have been. */
  private final Set<Path> open;

  private final Map<Path, ModelBuilder> known;

  FileSources(Path file) {
    this(file, new LinkedHashSet<>(), new HashMap<>());
  }

  private FileSources(Path file, Set<Path> open, Map<Path, ModelBuilder> known) {
    super(Map.of());
    this.file = file;
    this.open = open;
    this.known = known;
  }

  /** Gives the file's statements to a function, whose errors get advice on the encoding too. */
  <T> T read(Function<ModelBuilder, T> use) {
    StringWriter text = new StringWriter();
    boolean assumed;
    try (InputStream in = InputFiles.open(file, Limit.MODEL_BYTES, REMEDY)) {
      // A pipe does not tell its size beforehand.
      byte[] bytes = in.readNBytes((int) Limit.MODEL_BYTES.maximum() + 1);
      Limit.MODEL_BYTES.check(bytes.length, file + ", as far as it was read,", REMEDY);
      TextDecoder decoder = new TextDecoder(new ByteArrayInputStream(bytes), null);
      decoder.transferTo(text);
      assumed = decoder.assumedCodePage();
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
    String source = text.toString().replace("\r\n", "\n").replace('\r', '\n');
    if (source.indexOf('\0') >= 0) {
      throw new InputException(file + " is not text, so it is not a model. " + REMEDY);
    }
    try {
      return use.apply(ModelParser.parse(source, file.toString(), this));
    } catch (InputException e) {
      String advice =
          "\nThe file is not UTF-8, and was read as Windows-1252. If letters look wrong,"
              + " save it as UTF-8.";
      throw assumed ? new InputException(e.getMessage() + advice, e) : e;
    }
  }

  @Override
  public ModelBuilder model(String path) {
    Path part = beside(path);
    Path real;
    try {
      real = part.toRealPath();
    } catch (IOException e) {
      throw FileErrors.reading(part, e);
    }
    ModelBuilder model = known.get(real);
    if (model == null) {
      if (!open.add(real)) {
        throw new InputException(part + " is a part of itself. Remove one link of that circle.");
      }
      Limit.NESTING.check(open.size(), part.toString(), "Put fewer parts inside one another.");
      model = new FileSources(part, open, known).read(statements -> statements);
      open.remove(real);
      known.put(real, model);
    }
    return model;
  }

  @Override
  public Map<String, double[]> columns(String path) {
    return TableReader.read(beside(path));
  }

  /** A device or a pipe could keep the reader waiting for ever. */
  private Path beside(String path) {
    Path named;
    try {
      named = file.resolveSibling(path);
    } catch (InvalidPathException e) {
      throw new InputException("this is not a path. Write the name of a file.", e);
    }
    if (!Files.isRegularFile(named)) {
      throw new InputException(
          "cannot read %s: %s. A path starts from the folder of the model that names it."
              .formatted(
                  named, Files.exists(named) ? "it is not a plain file" : "there is no such file"));
    }
    return named;
  }
}
