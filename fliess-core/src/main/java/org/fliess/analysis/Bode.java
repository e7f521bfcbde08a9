package org.fliess.analysis;

import java.util.List;
import java.util.Map;
import org.fliess.InputException;

/** The rows of a {@link FrequencyResponse}, one for each frequency asked for. Immutable. */
public final class Bode {
  private final Map<String, double[]> columns;
  private final List<String> warnings;

  Bode(Map<String, double[]> columns, List<String> warnings) {
    this.columns = columns;
    this.warnings = List.copyOf(warnings);
  }

  /** The names of the columns. The first is {@code w}, the frequency. */
  public List<String> columnNames() {
    return List.copyOf(columns.keySet());
  }

  /** A column by its name. NaN stands where there is no answer, and a warning says why. */
  public double[] column(String name) {
    double[] column = columns.get(name);
    if (column == null) {
      throw new InputException(
          "there is no column '%s'. Choose among %s.".formatted(name, columns.keySet()));
    }
    return column.clone();
  }

  /** Sentences for users on the operating point, and on rows that are not to be trusted. */
  public List<String> warnings() {
    return warnings;
  }
}
