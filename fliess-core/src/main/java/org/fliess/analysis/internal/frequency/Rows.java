package org.fliess.analysis.internal.frequency;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.fliess.internal.Decimals;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/** A table by frequency in the making, and warnings that name the frequencies of their rows. */
public final class Rows {
  /** The highest harmonic that has a column. */
  static final int HARMONICS = 5;

  private static final int MOST_NAMED = 6;

  public final Map<String, double[]> columns = new LinkedHashMap<>();

  /** As the user counts them. */
  private final double[] frequencies;

  private final double unit;
  private final Map<String, SortedSet<Double>> doubts = new LinkedHashMap<>();
  private String failure = "";

  public Rows(double[] frequencies, double unit) {
    this.frequencies = frequencies.clone();
    this.unit = unit;
    columns.put("w", this.frequencies);
  }

  int size() {
    return frequencies.length;
  }

  /** In radians for each unit of time. */
  double w(int row) {
    return frequencies[row] * unit;
  }

  public double highest() {
    return Arrays.stream(frequencies).max().orElse(0) * unit;
  }

  void set(String column, int row, double value) {
    columns.computeIfAbsent(column, unused -> new double[size()])[row] = value + 0.0;
  }

  /** Fills in the linear response. */
  public void setLinear(Curve curve) {
    for (int row = 0; row < size(); row++) {
      Curve.Point point = curve.at(w(row));
      setGain(row, Math.exp(point.gain()), point.phase());
      if (point.doubt() > 1e-4) {
        doubt(
            row,
            "at %s the terms of the response cancel, so rounding decides it. The gain is too small, or too near a pole, to be found.");
      } else if (Double.isNaN(point.phase()) && !curve.points.isEmpty()) {
        doubt(
            row,
            "at %s the phase could not be followed: the gain is 0 or infinite, or the turns are too many.");
      }
      if (w(row) > curve.transfer.open().nyquist() * (1 + 1e-9)) {
        doubt(
            row,
            "at %s the samples cannot be told from those of a frequency below half the sampling frequency, whose response they repeat.");
      }
    }
  }

  /**
   * Fills in a row for a periodic output.
   *
   * @param curve the linear response, which chooses the turn of the phase
   */
  void setPeriodic(int row, double amplitude, Harmonics output, @Nullable Curve curve) {
    Complex ratio = output.sines().get(0).divide(amplitude);
    double phase = curve == null ? ratio.getArgument() : curve.phaseNear(w(row), ratio);
    setGain(row, ratio.norm(), ratio.norm() == 0 ? Double.NaN : phase);
    set("mean", row, output.mean());
    for (int k = 2; k <= HARMONICS; k++) {
      set("h" + k, row, output.sines().get(k - 1).norm());
    }
    set("thd", row, output.distortion() / output.sines().get(0).norm());
  }

  /** The sentence has %s where the frequencies belong. */
  void doubt(int row, String sentence) {
    doubts.computeIfAbsent(sentence, unused -> new TreeSet<>()).add(frequencies[row]);
  }

  /** Keeps why the first run that failed did. An empty reason is none. */
  void explain(String failure) {
    this.failure = this.failure.isEmpty() ? failure : this.failure;
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    doubts.forEach((sentence, at) -> warnings.add(sentence.replace("%s", named(at))));
    if (!failure.isEmpty()) {
      warnings.add("one of those runs failed: " + failure);
    }
    return warnings;
  }

  private void setGain(int row, double gain, double phase) {
    set("gain", row, gain);
    set("dB", row, 20 * Math.log10(gain));
    set("phase", row, Math.toDegrees(phase));
  }

  private static String named(SortedSet<Double> at) {
    return at.size() <= MOST_NAMED
        ? "w = " + at.stream().map(Decimals::brief).collect(joining(", "))
        : "%s frequencies from w = %s to %s"
            .formatted(at.size(), Decimals.brief(at.first()), Decimals.brief(at.last()));
  }
}
