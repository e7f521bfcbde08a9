package org.fliess.control.internal.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.control.internal.calibrate.FittedModel;
import org.fliess.control.internal.calibrate.Prediction;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.control.internal.polynomial.DataSet;
import org.fliess.control.internal.polynomial.Minimiser;
import org.fliess.control.internal.polynomial.PolynomialModel;
import org.fliess.control.internal.polynomial.Scaling;
import org.fliess.control.internal.polynomial.Stretch;
import org.fliess.control.internal.polynomial.TrialRun;
import org.fliess.internal.Decimals;
import org.fliess.model.Model;

/**
 * State equations found from recordings: the search, the last fit to all the data, and the file.
 */
public final class EquationSearch implements FittedModel {
  public static final int MOST_STATES = StructureSearch.MOST_STATES;

  /** The fewest samples for each state and for each recording. */
  private static final int FEWEST = 10;

  private static final int MOST_PADE_ORDER = 20;

  /** In samples. It changes an input by a twentieth of its change over a sample. */
  private static final double LAG = 0.05;

  /** The lag for data that are precise enough to show the longer one. It makes the model stiff. */
  private static final double SHORT_LAG = 0.005;

  /** Rounding, or approximating a dead time, may add this share to the error. */
  private static final double SLACK = 0.01;

  /** The samples on which the ways to write the model are compared. */
  private static final int COMPARED = 2000;

  private final Request request;
  private final List<MeasuredRun> runs;
  private final Scaling scaling;
  private final DataSet data;
  private final PolynomialModel found;
  private final EquationWriter writer;
  private final List<String> warnings = new ArrayList<>();

  /**
   * What is asked for.
   *
   * @param states 0 to choose them
   * @param progress is told the samples of each run, on any thread, and throws to cancel
   */
  public record Request(
      int states,
      int degree,
      List<String> inputNames,
      List<String> outputNames,
      LongConsumer progress) {}

  public EquationSearch(Request request, List<MeasuredRun> runs) {
    check(request, runs);
    this.request = request;
    this.runs = runs;
    scaling = Scaling.of(runs);
    data = new DataSet(runs.stream().map(scaling::stretch).toList(), request.progress);
    StructureSearch.Found first =
        new StructureSearch(Excerpt.of(data), request.states, request.degree)
            .find()
            .orElseThrow(this::nothingFound);
    boolean chaotic = first.horizon() < Integer.MAX_VALUE;
    DataSet fitted = chaotic ? first.data() : data;
    PolynomialModel model =
        refined(fitted.adopt(first.model(), first.data()), fitted, first.data());
    found = data.adopt(model, fitted);
    if (chaotic) {
      warnings.add(
          "the equations follow the data over about %s in time, but not much longer. The system may"
                  .formatted(
                      Decimals.brief(first.horizon() * first.data().step * scaling.step(), 2))
              + " be chaotic, or be driven by something that was not recorded.");
    }
    writer = shortest();
    if (found.degree() > 1 && Candidate.runsAway(found, data)) {
      warnings.add(
          "the model blows up under inputs a fifth larger than those recorded, or much smaller."
              + " Keep to inputs like them, or use a lower degree.");
    }
    for (int i = 0; i < data.inputs; i++) {
      int input = i;
      if (data.stretches.stream()
              .flatMapToDouble(s -> Arrays.stream(s.source().values()[input]))
              .distinct()
              .limit(2)
              .count()
          < 2) {
        warnings.add(
            "the input %s never changes, so the data do not show what it does. Record while it varies."
                .formatted(request.inputNames.get(i)));
      }
    }
  }

  private static void check(Request request, List<MeasuredRun> runs) {
    if (request.inputNames.isEmpty()) {
      throw new InputException("there are no inputs to find equations for. Give at least one.");
    }
    double order = request.states == 0 ? MOST_STATES : request.states;
    double unknowns = (order + request.inputNames.size()) * (order + request.outputNames.size());
    Limit.UNKNOWNS.check(unknowns, "this search", "Use fewer columns or states.");
    if (!isEnough(runs, request.states)) {
      throw new InputException(
          "there are too few samples to find state equations. Record at least %s, at different times."
              .formatted(FEWEST * (Math.max(1, request.states) + runs.size())));
    }
  }

  /** Whether the samples suffice for so many states, or for 0 to choose them. */
  public static boolean isEnough(List<MeasuredRun> runs, int states) {
    long samples =
        runs.stream()
            .mapToLong(
                run -> Arrays.stream(run.signal().times()).skip(run.skipped()).distinct().count())
            .sum();
    return samples >= (long) FEWEST * (Math.max(1, states) + runs.size());
  }

  private InputException nothingFound() {
    return new InputException(
        "no state equations could be fitted to these %s samples. Record more, or use fewer states."
            .formatted(data.counted));
  }

  /** Fits all the samples, with steps so short that the model does not make up for their error. */
  private PolynomialModel refined(PolynomialModel start, DataSet all, DataSet searched) {
    PolynomialModel model = start;
    TermSearch terms = new TermSearch(all, request.degree, request.states == 0);
    if (all.counted > searched.counted) {
      model = terms.fit(start, 10).map(fit -> terms.grow(fit, 3).model()).orElse(start);
    }
    DataSet fine = all.finer(4);
    TrialRun run = TrialRun.of(model, fine);
    return run.failed() ? model : Minimiser.minimise(run, fine, 12, 1e-5).run.model();
  }

  /**
   * The longest lag, the fewest states for the dead times, and then the fewest digits, that cost
   * little accuracy.
   */
  private EquationWriter shortest() {
    int order = found.delays().length > 0 ? MOST_PADE_ORDER : 0;
    boolean shows =
        !found.laggedInputs().isEmpty()
            && error(writer(LAG, order, 12))
                > (1 + 5 * SLACK) * error(writer(SHORT_LAG, order, 12));
    double lag = shows ? SHORT_LAG : LAG;
    if (order > 0) {
      double least = error(writer(lag, order, 12));
      order = 1;
      while (order < MOST_PADE_ORDER && !(error(writer(lag, order, 12)) <= (1 + SLACK) * least)) {
        order += 1 + order / 6;
      }
    }
    double least = error(writer(lag, order, 17));
    int digits = 5;
    while (digits < 17 && !(error(writer(lag, order, digits)) <= (1 + SLACK / 10) * least)) {
      digits += 2;
    }
    return writer(lag, order, digits);
  }

  private EquationWriter writer(double anyLag, int order, int digits) {
    double longest = Arrays.stream(found.delays()).max().orElse(0);
    List<InputDelay> delays = new ArrayList<>();
    for (int i = 0; i < found.inputs(); i++) {
      double lag = found.laggedInputs().contains(i) ? anyLag : 0;
      double delay = found.delays().length == 0 ? 0 : found.delays()[i] - lag;
      int own = delay > LAG ? (int) Math.ceil(order * delay / longest) : 0;
      delays.add(new InputDelay(own > 0 ? delay * scaling.step() : 0, own, lag * scaling.step()));
    }
    return new EquationWriter(
        found, scaling, request.inputNames, request.outputNames, delays, digits);
  }

  /** Of a file run by the simulator, in scaled units, on the start of the first recordings. */
  private double error(EquationWriter trial) {
    double squares = 0;
    for (int s = 0, left = COMPARED; s < runs.size() && left > 0; s++) {
      MeasuredRun head = runs.get(s).head(runs.get(s).skipped() + left);
      request.progress.accept(head.counted());
      Prediction prediction = predict(trial, found.initial()[s], data.stretches.get(s), head);
      for (int i = 0; i < data.outputs; i++) {
        squares +=
            Math.pow(prediction.norm(i) / scaling.outputs().get(i).size(), 2)
                + 1e-10 * head.counted();
      }
      left -= head.counted();
    }
    return Math.sqrt(squares);
  }

  private static Prediction predict(
      EquationWriter with, double[] initial, Stretch stretch, MeasuredRun run) {
    Model model = with.model(initial, stretch);
    return Prediction.of(model, model.outputNames(), run);
  }

  @Override
  public Model model() {
    return writer.model(found.initial()[0], data.stretches.get(0));
  }

  @Override
  public Prediction predict(int recording, MeasuredRun run) {
    return predict(writer, found.initial()[recording], data.stretches.get(recording), run);
  }

  @Override
  public Prediction predictNew(MeasuredRun run) {
    Stretch start = scaling.stretch(FittedModel.opening(run));
    DataSet opening = data.with(List.of(start)).finer(4);
    TrialRun here = TrialRun.of(found.withInitial(new double[][] {found.initial()[0]}), opening);
    for (int step = 0; step < 8 && !here.failed(); step++) {
      here = Minimiser.solveFor(here, opening, term -> false);
    }
    return predict(writer, here.model().initial()[0], start, run);
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
