package org.fliess.cli.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.fliess.cli.internal.chart.Chart;
import org.fliess.cli.internal.chart.Trace;
import org.fliess.evaluation.ErrorEstimate;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;

/** The plot of a simulation, gathered a piece at a time: outputs, then states, then inputs. */
final class ResponsePlot {
  /** With more outputs than this, they share one panel; and so for states. */
  private static final int MOST_PANELS = 6;

  /** Of a larger sweep, this many runs are drawn, evenly spread. */
  private static final int MOST_RUNS = 64;

  /** The runs of a sweep that the legend names. With more, colours go from first to last. */
  private static final int MOST_NAMED = 6;

  /** The curves of one run, for each output and then each state. */
  private record Run(String label, List<Trace> values, List<Trace> solved) {}

  private final Subject subject;
  private final Chart.Style style;
  private final String method;
  private final List<Trace> inputs;
  private final List<Trace> measured;
  private final List<Run> runs = new ArrayList<>();
  private long seen;
  private double untrustedFrom = Double.POSITIVE_INFINITY;

  /**
   * Outputs at chosen times are drawn as points, since nothing is known between them.
   *
   * @param method what the legend calls the result
   */
  ResponsePlot(Subject subject, boolean chosenTimes, String method) {
    this.subject = subject;
    this.style = chosenTimes ? Chart.Style.POINTS : Chart.Style.LINE;
    this.method = method;
    inputs = traces(subject.inputNames().size());
    measured = traces(subject.outputNames().size());
  }

  void addInput(Signal signal) {
    double[] grid = signal.times();
    for (int i = 0; i < inputs.size(); i++) {
      add(inputs.get(i), grid, signal.values(i), signal.hold() == Hold.ZERO);
    }
  }

  void add(ResultRows rows) {
    int outputs = subject.outputNames().size();
    if (runs.isEmpty()) {
      subject
          .depths()
          .forEach(depth -> runs.add(new Run("depth " + depth, traces(outputs), traces(outputs))));
    }
    if (runs.isEmpty() || !rows.swept().isEmpty()) {
      if (seen++ * (MOST_RUNS - 1) < runs.size() * (subject.runs() - 1)) {
        return;
      }
      runs.add(
          new Run(
              Subject.label(rows.swept()),
              traces(outputs + subject.stateNames().size()),
              traces(outputs)));
    }
    Run run = runs.get(runs.size() - 1);
    Response response = rows.response();
    double[] times = response.times();
    for (int i = 0; i < outputs; i++) {
      add(run.values.get(i), times, response.output(i), isHeld(subject.outputNames().get(i)));
      for (int r = 0; r < rows.shallower().size(); r++) {
        runs.get(r).values.get(i).add(times, rows.shallower().get(r).output(i));
      }
      if (rows.solved().length > 0) {
        run.solved.get(i).add(times, rows.solved()[i]);
      }
      if (rows.measured().length > 0) {
        measured.get(i).add(times, rows.measured()[i]);
      }
    }
    for (int i = 0; i < subject.stateNames().size(); i++) {
      String state = subject.stateNames().get(i);
      add(run.values.get(outputs + i), times, rows.state(state), isHeld(state));
    }
    response
        .errorEstimate()
        .map(ErrorEstimate::trustedUntil)
        .ifPresent(end -> untrustedFrom = Math.min(untrustedFrom, end.orElse(untrustedFrom)));
  }

  Chart chart(double start) {
    String title = subject.title().apply(start);
    if (runs.size() < subject.runs()) {
      title += ", " + runs.size() + " of " + subject.runs() + " runs";
    }
    Chart chart = new Chart(title, "time t");
    addPanels(chart, "output", subject.outputNames(), 0);
    addPanels(chart, "state", subject.stateNames(), subject.outputNames().size());
    List<String> names = subject.inputNames();
    if (!names.isEmpty()) {
      Chart.Panel panel = chart.panel(names.size() == 1 ? "input " + names.get(0) : "inputs");
      for (int i = 0; i < names.size(); i++) {
        panel.curve("input " + names.get(i), Chart.Style.LINE, inputs.get(i));
      }
    }
    return chart;
  }

  private void addPanels(Chart chart, String kind, List<String> names, int first) {
    String axis = subject.sharedAxis();
    Chart.Panel shared =
        axis.isEmpty() && names.size() <= MOST_PANELS
            ? null
            : chart.panel(axis.isEmpty() ? kind + "s" : axis);
    for (int i = 0; i < names.size(); i++) {
      Chart.Panel panel = shared != null ? shared : chart.panel(kind + " " + names.get(i));
      for (int r = 0; r < runs.size(); r++) {
        Run run = runs.get(r);
        Trace trace = run.values.get(first + i);
        if (runs.size() > MOST_NAMED) {
          int gaps = runs.size() - 1;
          boolean named = r * (MOST_NAMED - 1) % gaps < MOST_NAMED - 1;
          panel.shaded(named ? run.label : "", style, trace, (double) r / gaps);
        } else {
          panel.curve(
              !run.label.isEmpty() ? run.label : shared != null ? names.get(i) : method,
              style,
              trace);
        }
        if (first == 0 && run.solved.get(i).size() > 0) {
          panel.curve(
              "ODE solver",
              style == Chart.Style.LINE ? Chart.Style.REFERENCE : style,
              run.solved.get(i));
        }
      }
      if (first == 0 && measured.get(i).size() > 0) {
        panel.curve("measured", Chart.Style.DASHED, measured.get(i));
      }
      panel.untrustedFrom(untrustedFrom);
    }
  }

  private boolean isHeld(String name) {
    return style == Chart.Style.LINE && subject.held().contains(name);
  }

  private static void add(Trace trace, double[] times, double[] values, boolean stairs) {
    for (int k = 0; k < values.length; k++) {
      if (stairs && trace.size() > 0) {
        trace.add(times[k], trace.y(trace.size() - 1));
      }
      trace.add(times[k], values[k]);
    }
  }

  private static List<Trace> traces(int count) {
    return Stream.generate(Trace::new).limit(count).toList();
  }
}
