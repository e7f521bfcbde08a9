package org.fliess.control.internal.equations;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.control.internal.calibrate.FittedModel;
import org.fliess.control.internal.calibrate.Prediction;
import org.fliess.control.internal.equations.StructureSearch.Found;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.control.internal.polynomial.DataSet;
import org.fliess.control.internal.polynomial.Scaling;

/** The search for state equations in some recordings, and the choice among its finalists. */
public final class EquationSearch {
  public static final int MOST_STATES = StructureSearch.MOST_STATES;

  /** The fewest measured values for each state and for each recording. */
  private static final int FEWEST = 10;

  /** A warm-up must divide the mean square by this, since a drift often goes on by chance. */
  private static final double CLEARLY = 1.25;

  private final Request request;
  private final List<MeasuredRun> runs;
  private final Scaling scaling;
  private final DataSet data;
  private final List<Found> finalists;

  /**
   * What is asked for.
   *
   * @param states 0 to choose them
   * @param smooth whether dead times, and sensors with a corner, are ruled out
   * @param progress is told the samples of each run, on any thread, and throws to cancel
   */
  public record Request(
      int states,
      int degree,
      boolean smooth,
      List<String> inputNames,
      List<String> outputNames,
      LongConsumer progress) {}

  /**
   * The result, with the runs on the data held out.
   *
   * @param heldOut those of the finalist that won
   * @param linear those of the best linear one
   */
  public record Choice(FittedModel model, List<Prediction> heldOut, List<Prediction> linear) {}

  public EquationSearch(Request request, List<MeasuredRun> runs) {
    double order = request.states == 0 ? MOST_STATES : request.states;
    double unknowns = (order + request.inputNames.size()) * (order + request.outputNames.size());
    Limit.UNKNOWNS.check(unknowns, "this search", "Use fewer columns or states.");
    if (!isEnough(runs, request.states)) {
      throw new InputException(
          "there are too few samples to find state equations. Record at least %s, at different times."
              .formatted(fewest(runs, request.states)));
    }
    this.request = request;
    this.runs = runs;
    scaling = Scaling.of(runs);
    data = new DataSet(runs.stream().map(scaling::stretch).toList(), request.progress);
    finalists = new StructureSearch(Excerpt.of(data), request).finalists();
    if (finalists.isEmpty()) {
      throw new InputException(
          "no state equations could be fitted to these %s samples. Record more, or use fewer states."
              .formatted(data.counted));
    }
  }

  /** Whether the samples suffice for so many states, or for 0 to choose them. */
  public static boolean isEnough(List<MeasuredRun> runs, int states) {
    long samples =
        runs.stream()
            .mapToLong(
                run -> Arrays.stream(run.signal().times()).skip(run.skipped()).distinct().count())
            .sum();
    return samples >= fewest(runs, states);
  }

  private static int fewest(List<MeasuredRun> runs, int states) {
    double values = FEWEST * (Math.max(1, states) + runs.size());
    return (int) Math.max(FEWEST * runs.size(), Math.ceil(values / runs.get(0).outputs().length));
  }

  /** The search's own choice, for when nothing is held out. */
  public FittedModel best() {
    return fitted(finalists.get(0));
  }

  /**
   * The finalist of this search whose counterpart predicts the data held out best.
   *
   * @param blind a search that has not seen those data, which may be this one
   */
  public Choice choose(EquationSearch blind, Function<FittedModel, List<Prediction>> heldOut) {
    Map<Found, Choice> tried = new HashMap<>();
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int j = 0; j < finalists.size(); j++) {
      Choice trial =
          tried.computeIfAbsent(
              blind.finalists.get(j),
              found -> {
                FittedModel model = blind.fitted(found);
                return new Choice(model, heldOut.apply(model), List.of());
              });
      double error = error(trial) * (j == StructureSearch.WARMING ? CLEARLY : 1);
      if (error < least) {
        best = j;
        least = error;
      }
    }
    Found won = blind.finalists.get(best);
    Found linear = won.model().isLinear() ? won : blind.finalists.get(StructureSearch.LINEAR);
    Choice winner = Objects.requireNonNull(tried.get(won));
    return new Choice(
        blind == this ? winner.model : fitted(finalists.get(best)),
        winner.heldOut,
        Objects.requireNonNull(tried.get(linear)).heldOut);
  }

  /** The sum over the outputs of the mean square, each in its own variance. */
  private double error(Choice choice) {
    double[] errors = Prediction.errors(choice.heldOut);
    Arrays.setAll(errors, i -> Math.pow(errors[i] / scaling.outputs().get(i).size(), 2));
    return Arrays.stream(errors).sum();
  }

  private FittedModel fitted(Found found) {
    return new FoundEquations(request, runs, scaling, data, found);
  }
}
