package org.fliess.cli.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fliess.analysis.Bode;
import org.fliess.analysis.FrequencyResponse;
import org.fliess.analysis.Margins;
import org.fliess.cli.internal.chart.Chart;
import org.fliess.internal.Decimals;
import org.jspecify.annotations.Nullable;

/** Gain and phase on a logarithmic axis, with the margins or the harmonics, and Nyquist's curve. */
public final class FrequencyPlot {
  /** The degrees by which a Nyquist curve may turn between two points. */
  private static final double SMOOTH = 4;

  private static final int MOST_BETWEEN = 100;

  /** A harmonic this far below the fundamental, in decibels, is taken for rounding. */
  private static final double FLOOR = -180;

  /** How far a dead time's phase is shown below the crossovers, in degrees. */
  private static final double PHASE_SHOWN = 360;

  private final String title;
  private final String unit;
  private final List<String> names = new ArrayList<>();
  private final List<Bode> responses = new ArrayList<>();
  private @Nullable Margins margins;
  private double amplitude;

  public FrequencyPlot(String title, String unit) {
    this.title = title;
    this.unit = unit;
  }

  /** The Bode plot with its margins, beside the Nyquist curve. */
  public static Chart ofLoop(String title, String unit, FrequencyResponse loop, Margins margins) {
    Bode coarse = loop.bode();
    Bode fine = loop.bode(finer(coarse));
    FrequencyPlot plot = new FrequencyPlot(title, unit);
    plot.add("", fine, Double.NaN);
    plot.mark(margins);
    return plot.chart().beside(nyquist(fine, margins));
  }

  /** With the amplitude of its input, if it has harmonics. */
  public void add(String name, Bode response, double amplitude) {
    this.amplitude = amplitude;
    names.add(name);
    responses.add(response);
  }

  /** Marks the margins of the one response. */
  public void mark(Margins found) {
    margins = found;
  }

  public Chart chart() {
    Chart chart = new Chart(title, "frequency, in " + unit + " for each unit of time").logX();
    List<String> columns = responses.get(0).columnNames();
    boolean kernel = columns.contains("real");
    Chart.Panel gain = chart.panel(kernel ? "size, in dB" : "gain, in dB");
    Chart.Panel phase = chart.panel("phase, in degrees").degrees();
    Chart.Panel distortion =
        columns.contains("thd")
            ? chart.panel(
                responses.size() > 1 ? "distortion (thd), in dB" : "harmonic/fundamental, dB")
            : null;
    for (int k = 0; k < responses.size(); k++) {
      Bode bode = responses.get(k);
      double[] w = bode.column("w");
      String name = names.get(k).isEmpty() && distortion != null ? "fundamental" : names.get(k);
      line(gain, name, w, kernel ? size(bode) : bode.column("dB"));
      line(phase, name, w, kernel ? angle(bode) : bode.column("phase"));
      if (distortion != null) {
        addDistortion(distortion, name, bode);
      }
    }
    if (margins != null) {
      addMargins(gain, phase, responses.get(0), margins);
    }
    return chart;
  }

  /** Each harmonic of one response, or their total for each of several. */
  private void addDistortion(Chart.Panel panel, String name, Bode bode) {
    double[] w = bode.column("w");
    double[] thd = bode.column("thd");
    if (responses.size() > 1) {
      line(panel, name, w, each(w, i -> decibels(thd[i])));
      return;
    }
    double[] gain = bode.column("gain");
    for (String harmonic : List.of("h2", "h3", "h4", "h5")) {
      double[] sizes = bode.column(harmonic);
      double[] shares = each(w, i -> decibels(sizes[i] / gain[i] / amplitude));
      if (Arrays.stream(shares).anyMatch(Double::isFinite)) {
        line(panel, "harmonic " + harmonic.substring(1), w, shares);
      }
    }
  }

  private static void addMargins(Chart.Panel gain, Chart.Panel phase, Bode bode, Margins margins) {
    double[] w = bode.column("w");
    double[] ends = {
      Arrays.stream(w).filter(x -> x > 0).min().orElse(1), Arrays.stream(w).max().orElse(1)
    };
    double[] phases = bode.column("phase");
    gain.reference("", ends, new double[2]);
    double lowest = Double.POSITIVE_INFINITY;
    for (boolean ofGain : new boolean[] {true, false}) {
      double at = ofGain ? margins.phaseCrossover() : margins.gainCrossover();
      if (at >= ends[0] && at <= ends[1] * (1 + 1e-9)) {
        double margin = ofGain ? 0 : margins.phaseMargin();
        int row =
            IntStream.range(0, w.length)
                .reduce((i, j) -> Math.abs(w[j] - at) < Math.abs(w[i] - at) ? j : i)
                .orElse(0);
        double axis = 360 * Math.rint((phases[row] - margin + 180) / 360) - 180;
        phase.reference("", ends, new double[] {axis, axis});
        lowest = Math.min(lowest, axis);
        double[] twice = {at, at};
        if (ofGain) {
          gain.marked(gainLabel(margins), twice, new double[] {0, -decibels(margins.gainMargin())});
        } else {
          phase.marked(phaseLabel(margins), twice, new double[] {axis, axis + margin});
        }
      }
    }
    if (Double.isFinite(lowest)) {
      phase.notBelow(lowest - PHASE_SHOWN);
    }
  }

  /** The view is round −1 and the unit circle, however far the curve goes. */
  private static Chart nyquist(Bode bode, Margins margins) {
    double[] gain = bode.column("gain");
    double[] angle = Arrays.stream(bode.column("phase")).map(Math::toRadians).toArray();
    double[] x = each(gain, i -> gain[i] * Math.cos(angle[i]));
    double[] y = each(gain, i -> gain[i] * Math.sin(angle[i]));
    double crossing = -1 / margins.gainMargin();
    double largest = Arrays.stream(gain).filter(Double::isFinite).max().orElse(1);
    double reach =
        Math.max(1.15 * Math.min(-crossing, 20), Math.max(1.3, Math.min(1.1 * largest, 2.5)));
    Chart chart =
        new Chart(
                "Nyquist curve: " + (margins.isStable() ? "stable" : "not stable"),
                "real part of L")
            .square(reach);
    double[] turn = IntStream.rangeClosed(0, 120).mapToDouble(k -> Math.PI * k / 60).toArray();
    Chart.Panel panel = chart.panel("imaginary part of L");
    panel.line("", x, y).dashed("", x, each(y, i -> -y[i]));
    panel.reference("", each(turn, i -> Math.cos(turn[i])), each(turn, i -> Math.sin(turn[i])));
    if (Double.isFinite(margins.gainMargin())) {
      panel.marked("gain margin", new double[] {-1, crossing}, new double[2]);
    }
    if (Double.isFinite(margins.phaseMargin())) {
      double lag = Math.toRadians(margins.phaseMargin());
      panel.marked(
          "phase margin", new double[] {0, -Math.cos(lag)}, new double[] {0, -Math.sin(lag)});
    }
    panel.points("-1", new double[] {-1}, new double[1]);
    return chart;
  }

  /** The frequencies, with more wherever a curve that can be seen turns fast. */
  private static double[] finer(Bode bode) {
    double[] w = bode.column("w");
    double[] gain = bode.column("gain");
    double[] phase = bode.column("phase");
    DoubleStream.Builder finer = DoubleStream.builder().add(0).add(w[0]);
    for (int i = 1; i < w.length; i++) {
      double turned = gain[i] > 0.005 ? Math.abs(phase[i] - phase[i - 1]) : 0;
      int parts = (int) Math.min(MOST_BETWEEN, turned / SMOOTH) + 1;
      for (int k = 1; k <= parts; k++) {
        finer.add(w[i - 1] + (w[i] - w[i - 1]) * k / parts);
      }
    }
    return finer.build().toArray();
  }

  private static String gainLabel(Margins margins) {
    return "gain margin %s dB at %s"
        .formatted(
            Decimals.brief(decibels(margins.gainMargin()), 3),
            Decimals.brief(margins.phaseCrossover(), 3));
  }

  private static String phaseLabel(Margins margins) {
    return "phase margin %s° at %s"
        .formatted(
            Decimals.brief(margins.phaseMargin(), 3), Decimals.brief(margins.gainCrossover(), 3));
  }

  /** From the lowest frequency up, and with markers if the rows are few. */
  private static void line(Chart.Panel panel, String name, double[] w, double[] values) {
    int[] order =
        IntStream.range(0, w.length)
            .boxed()
            .sorted((i, j) -> Double.compare(w[i], w[j]))
            .mapToInt(i -> i)
            .toArray();
    double[] x = each(w, i -> w[order[i]]);
    double[] y = each(w, i -> Double.isFinite(values[order[i]]) ? values[order[i]] : Double.NaN);
    var unused = w.length < 20 ? panel.marked(name, x, y) : panel.line(name, x, y);
  }

  private static double[] size(Bode kernel) {
    double[] real = kernel.column("real");
    double[] imaginary = kernel.column("imag");
    return each(real, i -> 20 * Math.log10(Math.hypot(real[i], imaginary[i])));
  }

  private static double[] angle(Bode kernel) {
    double[] real = kernel.column("real");
    double[] imaginary = kernel.column("imag");
    double[] angle = each(real, i -> Math.toDegrees(Math.atan2(imaginary[i], real[i])));
    for (int i = 1; i < angle.length; i++) {
      angle[i] -= Double.isNaN(angle[i - 1]) ? 0 : 360 * Math.rint((angle[i] - angle[i - 1]) / 360);
    }
    return angle;
  }

  private static double decibels(double ratio) {
    return 20 * Math.log10(ratio) > FLOOR ? 20 * Math.log10(ratio) : Double.NaN;
  }

  private static double[] each(double[] like, IntToDoubleFunction value) {
    return IntStream.range(0, like.length).mapToDouble(value).toArray();
  }
}
