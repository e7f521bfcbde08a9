package org.fliess.analysis.internal.frequency;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.fliess.simulation.internal.figures.Arc;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.complex.Complex;

/** The harmonics of an output over one period, by Gauss's rule on each of its smooth arcs. */
final class Fourier {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(20, 0, 1);

  /** The weights add up to 1. */
  private record Sample(double angle, double weight, double value) {}

  private final List<Sample> samples = new ArrayList<>();
  private final double start;
  private final double period;

  /** For the period that starts after so many. */
  Fourier(double period, int before) {
    this.period = period;
    start = before * period;
  }

  void add(Arc arc) {
    double from = Math.max(arc.start, start);
    double length = Math.min(arc.start + arc.length, start + period) - from;
    // No part has more than one turn of the highest harmonic.
    int parts = (int) Math.ceil(Rows.HARMONICS * length / period);
    for (int part = 0; part < parts; part++) {
      for (int k = 0; k < RULE.getNumberOfPoints(); k++) {
        double t = from + (part + RULE.getPoint(k)) * length / parts;
        samples.add(
            new Sample(
                2 * Math.PI * (t - start) / period,
                RULE.getWeight(k) * length / parts / period,
                arc.at((t - arc.start) / arc.length)));
      }
    }
  }

  /**
   * The distortion comes from what the fundamental leaves, which keeps the digits of a small one.
   */
  Harmonics harmonics() {
    double mean = mean(Sample::value);
    List<Complex> sines = new ArrayList<>();
    for (int k = 1; k <= Rows.HARMONICS; k++) {
      int turns = k;
      sines.add(
          new Complex(
              2 * mean(s -> (s.value - mean) * Math.sin(turns * s.angle)),
              2 * mean(s -> (s.value - mean) * Math.cos(turns * s.angle))));
    }
    Complex first = sines.get(0);
    ToDoubleFunction<Sample> rest =
        s ->
            s.value
                - mean
                - first.getReal() * Math.sin(s.angle)
                - first.getImaginary() * Math.cos(s.angle);
    return new Harmonics(mean, sines, Math.sqrt(2 * mean(s -> Math.pow(rest.applyAsDouble(s), 2))));
  }

  private double mean(ToDoubleFunction<Sample> f) {
    return samples.stream().mapToDouble(s -> s.weight * f.applyAsDouble(s)).sum();
  }
}
