package org.fliess.cli.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.cli.internal.option.SystemArgument;
import org.fliess.control.Reach;
import org.fliess.evaluation.Signal;

/** The inputs that attain the extremes of a {@link Reach} at one time, as one table. */
public final class ExtremeInputs {
  private ExtremeInputs() {}

  public static List<String> columns(SystemArgument system) {
    List<String> columns = new ArrayList<>(List.of("t"));
    for (String output : system.outputNames()) {
      for (String extreme : List.of("_min_", "_max_")) {
        system.inputNames().forEach(input -> columns.add(output + extreme + input));
      }
    }
    return columns;
  }

  /** Each time at which any input switches stands twice, so the hold makes no difference. */
  public static double[][] samples(Reach reach, int row) {
    List<Signal> signals = new ArrayList<>();
    for (int i = 0; i < reach.outputNames().size(); i++) {
      signals.add(reach.minInput(i, row));
      signals.add(reach.maxInput(i, row));
    }
    double[] switches =
        signals.stream()
            .flatMapToDouble(s -> Arrays.stream(s.times()))
            .sorted()
            .distinct()
            .toArray();
    double[] times = new double[Math.max(1, 2 * (switches.length - 1))];
    Arrays.setAll(times, k -> switches[(k + 1) / 2]);
    List<double[]> columns = new ArrayList<>();
    columns.add(times);
    for (Signal signal : signals) {
      double[] own = signal.times();
      for (int i = 0; i < signal.inputs(); i++) {
        double[] levels = signal.values(i);
        double[] column = new double[times.length];
        for (int k = 0, latest = 0; k < times.length; k++) {
          while (latest + 1 < own.length && own[latest + 1] <= switches[k / 2]) {
            latest++;
          }
          column[k] = levels[latest];
        }
        columns.add(column);
      }
    }
    return columns.toArray(new double[0][]);
  }
}
