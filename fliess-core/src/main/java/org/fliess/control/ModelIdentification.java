package org.fliess.control;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.control.internal.calibrate.FittedModel;
import org.fliess.control.internal.calibrate.Prediction;
import org.fliess.control.internal.calibrate.Unknown;
import org.fliess.control.internal.calibrate.ValueFit;
import org.fliess.control.internal.equations.EquationSearch;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.internal.Workers;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.rank.Identifiability;
import org.jspecify.annotations.Nullable;

/**
 * Fits state equations to recorded experiments, by least squares on the error of simulation.
 * Immutable. There are two ways to start:
 *
 * <ul>
 *   <li>{@link #of} fits the params and initial values of your own model that {@link #withFree}
 *       names, starting from the model's values.
 *   <li>{@link #defaults} finds polynomial equations with few terms from the data alone.
 * </ul>
 *
 * <p>Each experiment has its own unknown initial values. A fit uses all cores, and its result does
 * not depend on their number. If its thread is interrupted, it throws {@link
 * CancellationException}.
 */
public final class ModelIdentification {
  private static final Search OPEN = new Search(0, 5, false, List.of());
  private static final int MOST_DEGREE = 9;

  private final @Nullable Model model;
  private final List<Unknown> free;
  private final Search search;
  private final List<String> outputNames;
  private final LongConsumer progress;

  /** What applies only without a model. With 0 states their number is chosen. */
  private record Search(int states, int degree, boolean smooth, List<String> inputNames) {}

  private ModelIdentification(
      @Nullable Model model,
      List<Unknown> free,
      Search search,
      List<String> outputNames,
      LongConsumer progress) {
    this.model = model;
    this.free = List.copyOf(free);
    this.search = search;
    this.outputNames = List.copyOf(outputNames);
    this.progress = progress;
  }

  /** Finds equations from data alone. The number of states is chosen; the degree is at most 5. */
  public static ModelIdentification defaults() {
    return new ModelIdentification(null, List.of(), OPEN, List.of(), samples -> {});
  }

  /** Fits this model, with nothing free yet, and all of its outputs measured. */
  public static ModelIdentification of(Model model) {
    return new ModelIdentification(model, List.of(), OPEN, model.outputNames(), samples -> {});
  }

  /** Frees a param of the model, or a state's initial value. */
  public ModelIdentification withFree(String name) {
    return withFree(name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /**
   * Frees it within bounds, which may be infinite. A value outside them starts at the nearer one.
   */
  public ModelIdentification withFree(String name, double low, double high) {
    if (model == null) {
      throw new InputException("there is no model in which to free " + name + ". Give one.");
    }
    Unknown unknown = Unknown.of(model, name, low, high);
    if (free.stream().anyMatch(other -> other.name().equals(unknown.name()))) {
      throw new InputException(unknown.name() + " is freed twice. Name it once.");
    }
    List<Unknown> more = new ArrayList<>(free);
    more.add(unknown);
    return new ModelIdentification(model, more, search, outputNames, progress);
  }

  /** Fixes the number of states to find. */
  public ModelIdentification withStates(int count) {
    if (count < 1 || count > EquationSearch.MOST_STATES) {
      throw new InputException(
          "there cannot be %s states to find. Use from 1 to %s."
              .formatted(count, EquationSearch.MOST_STATES));
    }
    return with(
        new Search(count, search.degree, search.smooth, search.inputNames), "the number of states");
  }

  /** Limits the degree of the terms; 1 gives a linear model. Above 3, only powers are tried. */
  public ModelIdentification withDegree(int highest) {
    if (highest < 1 || highest > MOST_DEGREE) {
      throw new InputException(
          "the degree cannot be %s. Use from 1 to %s.".formatted(highest, MOST_DEGREE));
    }
    return with(new Search(search.states, highest, search.smooth, search.inputNames), "the degree");
  }

  /**
   * Rules out dead times, and sensors that clip or drop the sign, so that the model has a series.
   */
  public ModelIdentification withSmooth(boolean smooth) {
    return with(new Search(search.states, search.degree, smooth, search.inputNames), "its form");
  }

  /** Names the inputs of the equations to find. What a name cannot hold becomes an underscore. */
  public ModelIdentification withInputNames(List<String> names) {
    return with(
        new Search(search.states, search.degree, search.smooth, List.copyOf(names)), "the inputs");
  }

  /**
   * Names the outputs that the experiments hold, in their order. For your own model these are some
   * or all of its outputs.
   */
  public ModelIdentification withOutputNames(List<String> names) {
    if (model != null
        && (names.isEmpty()
            || !model.outputNames().containsAll(names)
            || Set.copyOf(names).size() < names.size())) {
      throw new InputException(
          "the measured outputs cannot be %s. Name some of the model's, each once: %s."
              .formatted(names, String.join(", ", model.outputNames())));
    }
    return new ModelIdentification(model, free, search, names, progress);
  }

  /** A listener that is told the samples of each simulation, on any thread. */
  public ModelIdentification withProgress(LongConsumer listener) {
    return new ModelIdentification(model, free, search, outputNames, listener);
  }

  private ModelIdentification with(Search changed, String what) {
    if (model != null) {
      throw new InputException(
          "the model already fixes %s. Leave that out, or leave out the model to find equations from the data alone."
              .formatted(what));
    }
    return new ModelIdentification(model, free, changed, outputNames, progress);
  }

  /**
   * Sentences for users, before a fit, on free values that no data from such experiments can fix.
   * Only what is certain and quick to find is said: {@code Structure} has the whole test.
   */
  public List<String> warnings(List<Experiment> training) {
    if (model == null) {
      return List.of();
    }
    // Several unknown starts can tell more than one, and so can another starting time.
    boolean varied =
        training.size() > 1 && free.stream().anyMatch(unknown -> unknown.recording() >= 0);
    OptionalDouble start = model.startTime();
    return varied
            || (start.isPresent()
                && training.stream()
                    .anyMatch(run -> run.inputs().times()[0] != start.getAsDouble()))
        ? List.of()
        : Identifiability.warnings(
            Models.MODEL.open(model), free.stream().map(Unknown::name).toList(), outputNames);
  }

  /**
   * Fits all the experiments. The held-out error is that of a fit without the last fifth of the
   * data, as in {@link Identification#fit(List)}.
   */
  public ModelFit fit(List<Experiment> training) {
    checkShapes(training, List.of());
    List<MeasuredRun> all = runs(training);
    Holdout split = Holdout.of(training);
    List<MeasuredRun> kept = runs(split.kept());
    LongConsumer watch = cancellable();
    if (split.heldOut().isEmpty() || !isEnough(kept)) {
      FittedModel only =
          model == null ? searched(all, watch).best() : fitted(model, all, watch, true);
      return new ModelFit(only, all, List.of(), false);
    }
    int threads = Runtime.getRuntime().availableProcessors();
    if (model == null) {
      EquationSearch[] both = new EquationSearch[2];
      Workers.run(threads, 2, () -> i -> both[i] = searched(i == 0 ? all : kept, watch));
      return new ModelFit(both[0].choose(both[1], split::predictedBy), all, false);
    }
    Model own = model;
    FittedModel[] fits = new FittedModel[2];
    Workers.run(threads, 2, () -> i -> fits[i] = fitted(own, i == 0 ? all : kept, watch, i == 0));
    return new ModelFit(fits[0], all, split.predictedBy(fits[1]), false);
  }

  /**
   * Fits the training experiments. The others give the held-out error, with their unknown initial
   * values fitted to their first tenth, and affect no coefficient. Of equations that are found,
   * they choose between the best model, the best linear one, and one with a warm-up.
   */
  public ModelFit fit(List<Experiment> training, List<Experiment> validation) {
    checkShapes(training, List.of(validation));
    List<MeasuredRun> all = runs(training);
    Function<FittedModel, List<Prediction>> heldOut =
        fitted -> runs(validation).stream().map(fitted::predictNew).toList();
    if (model == null) {
      EquationSearch only = searched(all, cancellable());
      return new ModelFit(only.choose(only, heldOut), all, true);
    }
    FittedModel fitted = fitted(model, all, cancellable(), true);
    return new ModelFit(fitted, all, heldOut.apply(fitted), true);
  }

  private void checkShapes(List<Experiment> training, List<List<Experiment>> others) {
    if (model != null && free.isEmpty()) {
      throw new InputException("nothing is free to be fitted. Free a param or an initial value.");
    }
    if (model == null) {
      int inputs = training.isEmpty() ? 0 : training.get(0).run.signal().inputs();
      int outputs = training.isEmpty() ? 0 : training.get(0).run.outputs().length;
      Identification.checkShapes(training, inputs, outputs);
      others.forEach(experiments -> Identification.checkShapes(experiments, inputs, outputs));
      return;
    }
    Identification.checkChannels(training, model.inputs(), outputNames.size());
    others.forEach(some -> Identification.checkChannels(some, model.inputs(), outputNames.size()));
    for (int i = 0; i < outputNames.size(); i++) {
      if (Prediction.measured(runs(training), i).length == 0) {
        throw new InputException(
            "%s has no measured value to fit. Leave it out of the outputs."
                .formatted(outputNames.get(i)));
      }
    }
  }

  private boolean isEnough(List<MeasuredRun> runs) {
    return model == null
        ? EquationSearch.isEnough(runs, search.states)
        : IntStream.range(0, outputNames.size()).map(i -> Prediction.measured(runs, i).length).sum()
            > (long) free.size() * runs.size();
  }

  /** Unless it is {@code shown}, a fit only gives the error held out. */
  private FittedModel fitted(Model own, List<MeasuredRun> runs, LongConsumer watch, boolean shown) {
    return new ValueFit(new ValueFit.Request(own, free, outputNames, watch), runs, shown);
  }

  private EquationSearch searched(List<MeasuredRun> runs, LongConsumer watch) {
    List<String> inputs = named(search.inputNames, runs.get(0).signal().inputs(), "u");
    List<String> outputs = named(outputNames, runs.get(0).outputs().length, "y");
    return new EquationSearch(
        new EquationSearch.Request(
            search.states, search.degree, search.smooth, inputs, outputs, watch),
        runs);
  }

  private static List<String> named(List<String> names, int count, String letter) {
    if (names.isEmpty()) {
      return IntStream.rangeClosed(1, count)
          .mapToObj(i -> count == 1 ? letter : letter + i)
          .toList();
    }
    if (names.size() != count) {
      throw new InputException(
          "the names %s are for %s channel(s), but there are %s. Give one for each."
              .formatted(names, names.size(), count));
    }
    return names;
  }

  private static List<MeasuredRun> runs(List<Experiment> experiments) {
    return experiments.stream().map(experiment -> experiment.run).toList();
  }

  /** The listener, which also ends the work on any thread once the calling one is interrupted. */
  private LongConsumer cancellable() {
    Thread caller = Thread.currentThread();
    return samples -> {
      if (caller.isInterrupted()) {
        throw new CancellationException();
      }
      progress.accept(samples);
    };
  }
}
