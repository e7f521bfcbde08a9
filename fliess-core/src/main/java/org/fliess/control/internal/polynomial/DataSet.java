package org.fliess.control.internal.polynomial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.fliess.control.internal.polynomial.Stretch.Drive;
import org.fliess.internal.Lazy;

/**
 * The stretches that a model is fitted to, how finely it is integrated, and how its errors count.
 * Thread-safe.
 */
public final class DataSet {
  /** The step times the fastest rate. Errors of about 1e-3 do not mislead the search. */
  private static final double COARSE = 0.8;

  /** An input holds a level if that is its mean over this share of a stretch. */
  private static final int SUSTAINED = 20;

  public final List<Stretch> stretches;
  public final int inputs;
  public final int outputs;

  /** The samples that are fitted. */
  public final int counted;

  /** The median time between samples. */
  public final double step;

  /** The most that a step of integration may be, times the model's fastest rate. */
  final double fineness;

  /** For each output. If it is empty, the errors count as they are. */
  public final List<Noise> noise;

  /** Whether each stretch starts at rest. */
  public final boolean resting;

  /** Is told the samples of each run, and throws to cancel the search. */
  public final LongConsumer progress;

  /** The inputs for the dead times last asked for, which often are asked for again. */
  private final AtomicReference<Prepared> prepared;

  private final Lazy<DataSet> larger = new Lazy<>(() -> scaled(1.2, false));
  private final Lazy<DataSet> smaller = new Lazy<>(() -> scaled(0.25, false));
  private final Lazy<DataSet> reversed = new Lazy<>(() -> scaled(1.2, true));

  @SuppressWarnings("ArrayRecordComponent") // never changed or compared
  private record Prepared(double[] delays, Drive[][] drives) {}

  public DataSet(List<Stretch> stretches, LongConsumer progress) {
    this(stretches, COARSE, progress);
  }

  /** The same stretches, fitted in another way. */
  private DataSet(DataSet same, double fineness, List<Noise> noise, boolean resting) {
    stretches = same.stretches;
    inputs = same.inputs;
    outputs = same.outputs;
    counted = same.counted;
    step = same.step;
    progress = same.progress;
    prepared = same.prepared;
    this.fineness = fineness;
    this.noise = noise;
    this.resting = resting;
  }

  private DataSet(List<Stretch> stretches, double fineness, LongConsumer progress) {
    this.stretches = List.copyOf(stretches);
    this.fineness = fineness;
    this.progress = progress;
    noise = List.of();
    resting = false;
    prepared = new AtomicReference<>();
    inputs = stretches.get(0).source().values().length;
    outputs = stretches.get(0).outputs().length;
    counted = stretches.stream().mapToInt(Stretch::counted).sum();
    step = medianStep(stretches.stream().map(Stretch::times).toList());
  }

  /** The median of the steps that are not 0; 1 if there are none. */
  static double medianStep(List<double[]> times) {
    double[] steps =
        times.stream()
            .flatMapToDouble(t -> IntStream.range(1, t.length).mapToDouble(k -> t[k] - t[k - 1]))
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    return steps.length == 0 ? 1 : steps[steps.length / 2];
  }

  public DataSet with(List<Stretch> others) {
    return new DataSet(others, fineness, progress);
  }

  /** The same data, with steps of integration that are shorter by a factor. */
  public DataSet finer(double factor) {
    return new DataSet(this, fineness / factor, noise, resting);
  }

  /** The same data, with errors that are whitened by the noise that a run leaves. */
  public DataSet whitened(TrialRun run) {
    List<Stretch> errors = run.errors(this);
    List<Noise> each = IntStream.range(0, outputs).mapToObj(i -> new Noise(errors, i)).toList();
    return new DataSet(this, fineness, each, resting);
  }

  public DataSet atRest() {
    return new DataSet(this, fineness, noise, true);
  }

  /**
   * The weight of the rates at the start of a stretch. At rest, each counts as the error that it
   * would build up. That means nothing until links fix the scales of the states.
   */
  double restWeight(PolynomialModel model) {
    double size = noise.stream().mapToDouble(Noise::unpredictable).min().orElse(1);
    return resting && !model.links().isEmpty() ? span() / size : 0;
  }

  /** Fresh filters for the rows of one stretch; none if the errors count as they are. */
  Noise.Filter[] filters(int width) {
    return noise.stream().map(own -> own.new Filter(width)).toArray(Noise.Filter[]::new);
  }

  /** How often the inputs change, or start at another level, in all the recordings. */
  public long changes() {
    return stretches.stream().map(Stretch::source).distinct().mapToLong(s -> s.changes() + 1).sum()
        - 1;
  }

  /** The duration of the longest recording. */
  public double span() {
    return stretches.stream()
        .map(stretch -> stretch.source().times())
        .mapToDouble(t -> t[t.length - 1] - t[0])
        .max()
        .orElseThrow();
  }

  /** The inputs at the times when one of them holds its lowest or its highest level. */
  List<double[]> heldInputs() {
    List<double[]> means = new ArrayList<>();
    for (Stretch stretch : stretches) {
      double[][] u = stretch.source().values();
      int samples = stretch.source().times().length;
      int width = Math.max(1, samples / SUSTAINED);
      for (int k = 0; k + width <= samples; k += width) {
        int from = k;
        means.add(
            Arrays.stream(u)
                .mapToDouble(v -> Arrays.stream(v, from, from + width).sum() / width)
                .toArray());
      }
    }
    List<double[]> held = new ArrayList<>();
    for (int i = 0; i < inputs; i++) {
      int input = i;
      means.sort(Comparator.comparingDouble(levels -> levels[input]));
      held.addAll(List.of(means.get(0), means.get(means.size() - 1)));
    }
    return inputs == 0 ? means.subList(0, 1) : held;
  }

  /** The inputs by stretch and input. No dead times stand for zeros. */
  Drive[][] drives(double[] delays) {
    Prepared known = prepared.get();
    if (known == null || !Arrays.equals(known.delays, delays)) {
      Drive[][] drives = new Drive[stretches.size()][inputs];
      for (int s = 0; s < drives.length; s++) {
        for (int i = 0; i < inputs; i++) {
          drives[s][i] = stretches.get(s).drive(i, delays.length == 0 ? 0 : delays[i]);
        }
      }
      known = new Prepared(delays, drives);
      prepared.set(known);
    }
    return known.drives;
  }

  /** Each stretch cut into parts of so many samples, of which the last may be up to twice that. */
  public DataSet cut(int samples) {
    List<Stretch> parts = new ArrayList<>();
    for (Stretch stretch : stretches) {
      int count = Math.max(1, stretch.samples() / samples);
      for (int j = 0; j < count; j++) {
        parts.add(stretch.part(j * samples, j + 1 < count ? (j + 1) * samples : stretch.samples()));
      }
    }
    return with(parts);
  }

  /** A model of other stretches of the same recordings, with the nearest initial states known. */
  public PolynomialModel adopt(PolynomialModel model, DataSet from) {
    double[][] initial = new double[stretches.size()][];
    for (int s = 0; s < initial.length; s++) {
      initial[s] = model.initial()[0];
      for (int j = 0; j < from.stretches.size(); j++) {
        Stretch known = from.stretches.get(j);
        if (known.source().equals(stretches.get(s).source())
            && known.times()[0] <= stretches.get(s).times()[0]) {
          initial[s] = model.initial()[j];
        }
      }
    }
    return model.withInitial(initial);
  }

  /** The inputs a fifth larger, to try a model on. The outputs no longer belong to them. */
  public DataSet largerInputs() {
    return larger.get();
  }

  /** The inputs a quarter as large. */
  public DataSet smallerInputs() {
    return smaller.get();
  }

  /** The inputs a fifth larger, and reversed in time. */
  public DataSet otherInputs() {
    return reversed.get();
  }

  private DataSet scaled(double factor, boolean reverse) {
    Map<Stretch.Source, Stretch.Source> sources = new HashMap<>();
    List<Stretch> changed = new ArrayList<>();
    for (Stretch stretch : stretches) {
      Stretch.Source source =
          sources.computeIfAbsent(stretch.source(), s -> s.scaled(factor, reverse));
      changed.add(new Stretch(source, stretch.times(), stretch.outputs(), stretch.skipped()));
    }
    return with(changed);
  }
}
