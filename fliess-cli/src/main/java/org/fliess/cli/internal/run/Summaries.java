package org.fliess.cli.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.fliess.simulation.Solution;
import org.fliess.simulation.Summary;

/** The table of {@code --summary}: a row for each run and output. */
final class Summaries {
  private static final List<String> FIGURES =
      List.of(
          "output",
          "final",
          "min",
          "max",
          "rms",
          "overshoot",
          "peak_time",
          "rise_time",
          "settling_time");

  final List<String> columns = new ArrayList<>();
  final List<List<Object>> rows = new ArrayList<>();

  private final Subject subject;

  /** From the columns of the samples, whose leading ones are a sweep's. */
  Summaries(Subject subject, List<String> sampleColumns) {
    this.subject = subject;
    sampleColumns
        .subList(0, subject.sweep().names().size())
        .forEach(name -> columns.add(FIGURES.contains(name) ? name + "_swept" : name));
    columns.addAll(FIGURES);
  }

  void add(Solution solution) {
    List<Summary> all = solution.summary();
    for (int i = 0; i < all.size(); i++) {
      Summary of = all.get(i);
      if (i < subject.outputNames().size() || subject.stateNames().contains(of.output())) {
        List<Object> row = new ArrayList<>(solution.values().values());
        row.add(of.output());
        DoubleStream.of(
                of.finalValue(),
                of.min(),
                of.max(),
                of.rms(),
                of.overshoot(),
                of.peakTime(),
                of.riseTime(),
                of.settlingTime())
            .forEach(row::add);
        rows.add(row);
      }
    }
  }
}
