package org.fliess.cli.internal.option;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fliess.InputException;
import org.fliess.analysis.OperatingPoint;
import org.fliess.model.Model;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The mixin for {@code --u} and {@code --trim}, which choose an operating point. */
public final class PointArguments {
  @Option(
      names = "--u",
      paramLabel = "VALUE",
      description =
          "The constant value of an input at the operating point, once for each. Default: 0.")
  private List<Double> inputs = new ArrayList<>();

  @Option(
      names = "--trim",
      paramLabel = "NAME=VALUE",
      description =
          "Find the constant inputs too, such that this output, state, let or input has this value."
              + " Once for each input; --u is then a first guess.")
  private List<String> trims = new ArrayList<>();

  public boolean areGiven() {
    return !inputs.isEmpty() || trims();
  }

  public boolean trims() {
    return !trims.isEmpty();
  }

  /** A value for each input, or none. */
  public double[] inputs(List<String> names) {
    if (!inputs.isEmpty() && inputs.size() != names.size()) {
      throw new InputException(
          "there are values for %s of %s input(s). Give --u once for each of %s."
              .formatted(inputs.size(), names.size(), names));
    }
    return inputs.stream().mapToDouble(Double::doubleValue).toArray();
  }

  public OperatingPoint find(Model model) {
    double[] u = inputs(model.inputNames());
    return trims()
        ? OperatingPoint.trimmed(model, named("--trim", trims), u)
        : OperatingPoint.of(model, u);
  }

  /** The values of an option that is given as NAME=VALUE, in order. */
  public static Map<String, Double> named(String option, List<String> texts) {
    Map<String, Double> targets = new LinkedHashMap<>();
    for (String text : texts) {
      String[] parts = text.split("=", 2);
      try {
        if (parts.length < 2 || parts[0].isBlank() || parts[1].isBlank()) {
          throw new InputException("it needs a name and a value. Write NAME=VALUE.");
        } else if (targets.put(parts[0].strip(), Arguments.number(parts[1])) != null) {
          throw new InputException(parts[0].strip() + " is named twice. Give it one value.");
        }
      } catch (InputException | TypeConversionException e) {
        throw new InputException(
            option + " " + Arguments.shortened(text) + ": " + e.getMessage(), e);
      }
    }
    return targets;
  }
}
