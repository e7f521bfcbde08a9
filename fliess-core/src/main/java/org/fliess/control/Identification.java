package org.fliess.control;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.control.internal.identify.FitSettings;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.control.internal.identify.SettingsSearch;
import org.fliess.control.internal.window.Window;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Options;

/**
 * Fits a series, or a {@link WindowedSeries}, to recorded experiments by regularised least squares
 * on the iterated integrals. Immutable: start from {@link #defaults} and fix what you know.
 * Whatever is not fixed is chosen by blocked cross-validation on the training data alone.
 *
 * <p>A series describes experiments that all start from one state. A window describes a recording
 * of any length, of a system that forgets its past.
 *
 * <p>A fit whose thread is interrupted throws {@link java.util.concurrent.CancellationException}.
 */
public final class Identification {
  private final FitSettings choices;

  Identification(FitSettings choices) {
    this.choices = choices;
  }

  /** Everything is chosen from the data, even whether to use a window. */
  public static Identification defaults() {
    return new Identification(new FitSettings());
  }

  /** Fixes the length of the longest words. */
  public Identification withDepth(int depth) {
    if (depth < 0) {
      throw new InputException("the depth cannot be " + depth + ". Use 0 or more.");
    }
    Limit.DEPTH.check(depth, "this depth", "Use a lower one.");
    return with(next -> next.depth = depth);
  }

  /**
   * Fixes the most input letters in a word, which is the order of the Volterra series: 1 gives a
   * linear model. Without it a series has all the words, and a window's order is chosen.
   */
  public Identification withOrder(int order) {
    if (order < 1) {
      throw new InputException("the order cannot be " + order + ". Use 1 or more.");
    }
    return with(next -> next.order = order);
  }

  /**
   * Fixes λ, from 0 up. The fit minimises the squared error plus the sum of (λ p_w (c, w))² over
   * the non-empty words, where p_w is the norm of E_w over the samples, doubled for each input
   * letter of w after the first. So λ has no units, and 1 is very strong.
   */
  public Identification withRegularisation(double lambda) {
    if (!(lambda >= 0 && lambda <= 1e12)) {
      throw new InputException(
          "the regularisation cannot be " + lambda + ". Use 0, or a small number such as 1e-3.");
    }
    return with(next -> next.regularisation = lambda);
  }

  /**
   * Asks for a series whose integrals follow the input within each step, as with {@link
   * Options#withTolerance}. Otherwise each step uses the input's mean.
   */
  public Identification withTolerance(double error) {
    var unused = Options.defaults().withTolerance(error);
    return with(next -> next.tolerance = error);
  }

  /** Asks for a series from the starting time. */
  public Identification withoutWindow() {
    return with(next -> next.windowed = false);
  }

  /** Asks for a window, whose length is chosen. */
  public Identification withWindow() {
    return with(
        next -> {
          next.windowed = true;
          next.window = null;
        });
  }

  /** Asks for a window of this length, in units of time. */
  public Identification withWindow(double length) {
    return withWindow().with(next -> next.window = Window.checkedLength(length));
  }

  /** Asks for a window with this {@link WindowedSeries#fading}, which may be infinite. */
  public Identification withFading(double time) {
    return with(
        next -> {
          next.windowed = true;
          next.fading = Window.checkedFading(time);
        });
  }

  /** Asks for a window with these {@link WindowedSeries#offsets}, one for each input. */
  public Identification withOffsets(double... offsets) {
    return with(
        next -> {
          next.windowed = true;
          next.offsets = Window.checkedOffsets(offsets);
        });
  }

  /** Names the model's inputs. */
  public Identification withInputNames(List<String> names) {
    return with(next -> next.inputNames = List.copyOf(names));
  }

  /** Names the model's outputs. */
  public Identification withOutputNames(List<String> names) {
    return with(next -> next.outputNames = List.copyOf(names));
  }

  /**
   * Fits all the experiments. For the held-out error, the whole procedure is also run without the
   * last fifth of the data and scored on that fifth: whole experiments if there are three or more,
   * and otherwise the end of each.
   */
  public Fit fit(List<Experiment> training) {
    Fit fit = unscored(training);
    Holdout split = Holdout.of(training);
    List<Experiment> heldOut = split.heldOut();
    return fit.scored(heldOut.isEmpty() ? null : unscored(split.kept()).error(heldOut), training);
  }

  /** Fits the training experiments. The others give the held-out error, and affect nothing else. */
  public Fit fit(List<Experiment> training, List<Experiment> validation) {
    Fit fit = unscored(training);
    return fit.scored(fit.error(validation), training);
  }

  /**
   * A fit for samples that arrive one at a time. With no data to choose from, the depth must be
   * fixed, as must the length of a window if one is asked for. The rest defaults to all the words,
   * no regularisation, no fading and zero offsets. {@link Fit#settings} fixes them all.
   */
  public RecursiveFit recursive(int inputs, int outputs, Hold hold) {
    checkSizes(inputs, outputs);
    if (choices.depth == null || (choices.isWindowed() && choices.window == null)) {
      throw new InputException(
          "a recursive fit cannot choose its depth or the length of its window. Fix them, or take"
              + " the settings of a fit to earlier data.");
    }
    return new RecursiveFit(choices, inputs, outputs, hold);
  }

  private Fit unscored(List<Experiment> training) {
    int inputs = training.isEmpty() ? 0 : training.get(0).run.signal().inputs();
    int outputs = training.isEmpty() ? 0 : training.get(0).run.outputs().length;
    checkShapes(training, inputs, outputs);
    checkSizes(inputs, outputs);
    List<MeasuredRun> runs = training.stream().map(experiment -> experiment.run).toList();
    Hold hold =
        runs.stream().allMatch(run -> run.signal().hold() == Hold.ZERO) ? Hold.ZERO : Hold.LINEAR;
    var fit = new RecursiveFit(SettingsSearch.choose(choices, runs), inputs, outputs, hold);
    runs.forEach(fit::add);
    return fit.fit();
  }

  private void checkSizes(int inputs, int outputs) {
    if (inputs < 1 || outputs < 1) {
      throw new InputException(
          "there are %s input(s) and %s output(s) to fit. Give at least one of each."
              .formatted(inputs, outputs));
    }
    if (choices.isWindowed() && choices.tolerance != null) {
      throw new InputException(
          "a window takes each step's mean input, so it has no tolerance. Leave one of them out.");
    }
    Limit.COLUMNS.check(outputs, "this fit", "Fit fewer outputs.");
    choices.named(Series.of(inputs + 1, Collections.nCopies(outputs, Map.<Word, Real>of())));
    Window.checkCount(choices.offsets == null ? inputs : choices.offsets.length, inputs);
  }

  /** Checks the channels, and that every output was measured at every sample. */
  static void checkShapes(List<Experiment> experiments, int inputs, int outputs) {
    checkChannels(experiments, inputs, outputs);
    for (int n = 0; n < experiments.size(); n++) {
      for (int i = 0; i < outputs; i++) {
        double[] y = experiments.get(n).run.outputs()[i];
        for (int k = 0; k < y.length; k++) {
          if (Double.isNaN(y[k])) {
            throw new InputException(
                "in experiment %s, output %s is NaN at index %s. Only the fit of your own model takes gaps. Fill the gap, or leave the sample out."
                    .formatted(n + 1, i + 1, k));
          }
        }
      }
    }
  }

  static void checkChannels(List<Experiment> experiments, int inputs, int outputs) {
    if (experiments.isEmpty()) {
      throw new InputException("there are no experiments. Give at least one.");
    }
    for (int i = 0; i < experiments.size(); i++) {
      MeasuredRun run = experiments.get(i).run;
      if (run.signal().inputs() != inputs || run.outputs().length != outputs) {
        throw new InputException(
            ("experiment %s has %s input(s) and %s output(s), but the fit has %s and %s. Give all"
                    + " the experiments the same ones.")
                .formatted(i + 1, run.signal().inputs(), run.outputs().length, inputs, outputs));
      }
    }
  }

  private Identification with(Consumer<FitSettings> change) {
    return new Identification(choices.with(change));
  }
}
