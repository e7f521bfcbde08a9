package org.fliess.model.internal.transfer;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.fliess.InputException;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.syntax.ModelParser;
import org.fliess.model.internal.syntax.Sources;
import org.fliess.model.internal.system.Equations;

/** The sources of a text that is no file: transfer functions, and the parts that come with it. */
public class TextSources implements Sources {
  private final Map<String, Equations> parts;
  private final Set<String> used = new HashSet<>();

  protected TextSources(Map<String, Equations> parts) {
    this.parts = parts;
  }

  public static Equations parse(String text, String name, Map<String, Equations> parts) {
    TextSources sources = new TextSources(parts);
    ModelBuilder model = ModelParser.parse(text, name, sources);
    for (String part : parts.keySet()) {
      if (!sources.used.contains(part)) {
        throw new InputException(
            "%s does not ask for a part '%2$s'. Add the line: part %2$s".formatted(name, part));
      }
    }
    return Equations.of(model);
  }

  @Override
  public ModelBuilder model(String path) {
    throw noFiles();
  }

  @Override
  public Map<String, double[]> columns(String path) {
    throw noFiles();
  }

  @Override
  public final ModelBuilder given(String name) {
    Equations part = parts.get(name);
    if (part == null) {
      throw new InputException(
          "the part '%1$s' was not given. Write part %1$s = \"FILE\", or pass it among the parts in Java or Python."
              .formatted(name));
    }
    used.add(name);
    return part.builder();
  }

  @Override
  public final ModelBuilder transferFunction(String text) {
    return TransferText.parse(text).builder();
  }

  private static InputException noFiles() {
    return new InputException(
        "a model that is given as text reads no files. Save it, and read it with ModelFile.read, or in Python with Model.load.");
  }
}
