package org.fliess.cli.internal.option;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The params and initial values that differ between the runs of a command.
 *
 * @param byRow whether each row of the values is a run, and not each combination
 */
public record SweptValues(Map<String, double[]> values, boolean byRow) {
  public static final SweptValues NONE = new SweptValues(Map.of(), false);

  public boolean isEmpty() {
    return values.isEmpty();
  }

  public Set<String> names() {
    return values.keySet();
  }

  public String option() {
    return byRow ? "--cases" : "--sweep";
  }

  public double runs() {
    return values.values().stream()
        .mapToDouble(list -> list.length)
        .reduce(1, (a, b) -> byRow ? b : a * b);
  }

  /** Two or more runs as the earlier ones and the later ones. */
  public List<SweptValues> halves() {
    Map<String, double[]> earlier = new LinkedHashMap<>(values);
    Map<String, double[]> later = new LinkedHashMap<>(values);
    values.entrySet().stream()
        .filter(entry -> entry.getValue().length > 1)
        .limit(byRow ? values.size() : 1)
        .forEach(
            entry -> {
              double[] list = entry.getValue();
              earlier.put(entry.getKey(), Arrays.copyOf(list, list.length / 2));
              later.put(entry.getKey(), Arrays.copyOfRange(list, list.length / 2, list.length));
            });
    return List.of(new SweptValues(earlier, byRow), new SweptValues(later, byRow));
  }
}
