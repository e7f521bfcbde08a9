package org.fliess.cli.internal.option;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fliess.InputException;
import org.fliess.io.TableReader;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The mixin for the options that only a long run of a model has. */
public final class LongRunArguments {
  private static final String FORMS = "Write NAME=FIRST:LAST:COUNT or NAME=V1,V2,V3.";

  @Option(names = "--with-states", description = "Add a column for each state of a model.")
  private boolean withStates;

  @Option(
      names = "--sweep",
      paramLabel = "NAME=VALUES",
      description =
          "Run a model for each value of a param or an initial value: FIRST:LAST:COUNT, or"
              + " V1,V2,V3. If repeated, for each combination.")
  private List<String> sweeps = new ArrayList<>();

  @Option(
      names = "--cases",
      paramLabel = "FILE",
      description =
          "Run a model for each row of a table whose columns name params or initial values.")
  private @Nullable Path cases;

  public boolean withStates() {
    return withStates;
  }

  /** Refuses these options where the run is not a long one, and says what to do. */
  public void refuse(String remedy) {
    if (withStates || !sweeps.isEmpty() || cases != null) {
      throw new InputException(
          (withStates ? "--with-states" : cases != null ? "--cases" : "--sweep")
              + " needs a model's state equations, and a series has none. "
              + remedy);
    }
  }

  /** The values of each name, in the order given; empty if nothing is swept. */
  public SweptValues sweep(Model model) {
    if (cases == null) {
      return new SweptValues(combinations(model), false);
    }
    if (!sweeps.isEmpty()) {
      throw new InputException(
          "--cases and --sweep both say which runs to make. Put all the values in the table.");
    }
    Map<String, double[]> columns = TableReader.read(cases);
    try {
      columns.keySet().forEach(Models.MODEL.open(model)::settable);
    } catch (InputException e) {
      throw new InputException("--cases " + cases + ": " + e.getMessage(), e);
    }
    return new SweptValues(columns, true);
  }

  private Map<String, double[]> combinations(Model model) {
    Map<String, double[]> sweep = new LinkedHashMap<>();
    for (String text : sweeps) {
      String[] parts = text.split("=", 2);
      String name = parts[0].strip();
      try {
        if (parts.length < 2 || name.isEmpty() || parts[1].isBlank()) {
          throw new InputException("it needs a name and values. " + FORMS);
        }
        double[] values = NumberLists.inEqualSteps(parts[1]);
        var unused = Models.MODEL.open(model).settable(name);
        if (sweep.put(name, values) != null) {
          throw new InputException(name + " is swept twice. Give all its values in one list.");
        }
      } catch (InputException | TypeConversionException e) {
        throw new InputException("--sweep " + Arguments.shortened(text) + ": " + e.getMessage(), e);
      }
    }
    return sweep;
  }
}
