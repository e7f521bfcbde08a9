package org.fliess.model.internal.syntax;

import java.util.Map;

/** Where a model's text gets its parts and its lists. Each method may throw an InputException. */
public interface Sources {
  /** The statements of the model file at a path. */
  ModelBuilder model(String path);

  /** The columns of the data file at a path, by their headings. */
  Map<String, double[]> columns(String path);

  /** The statements of a part that the caller gives. */
  ModelBuilder given(String name);

  /** The statements of the system with this text between the brackets of tf(…). */
  ModelBuilder transferFunction(String text);
}
