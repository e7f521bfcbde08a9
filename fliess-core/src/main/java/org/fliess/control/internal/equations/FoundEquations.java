package org.fliess.control.internal.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.control.internal.calibrate.FittedModel;
import org.fliess.control.internal.calibrate.Prediction;
import org.fliess.control.internal.equations.EquationSearch.Request;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.control.internal.polynomial.DataSet;
import org.fliess.control.internal.polynomial.FarRun;
import org.fliess.control.internal.polynomial.Minimiser;
import org.fliess.control.internal.polynomial.NormalEquations;
import org.fliess.control.internal.polynomial.PolynomialModel;
import org.fliess.control.internal.polynomial.Scaling;
import org.fliess.control.internal.polynomial.Stretch;
import org.fliess.control.internal.polynomial.TrialRun;
import org.fliess.internal.Decimals;
import org.fliess.model.Model;

/** A finalist of the search: its last fit to all the data, its warnings, and its file. */
final class FoundEquations implements FittedModel {
  /** In samples. It changes an input by a twentieth of its change over a sample. */
  private static final double LAG = 0.05;

  /** The lag for data that are precise enough to show the longer one. It makes the model stiff. */
  private static final double SHORT_LAG = 0.005;

  /** Rounding, or a lag, may add this share to the error. */
  private static final double SLACK = 0.01;

  /** The samples on which the ways to write the model are compared. */
  private static final int COMPARED = 2000;

  /** Errors above this share of the variance are no mere noise, and are minimised as they are. */
  private static final double POOR = 0.15;

  private final Request request;
  private final List<MeasuredRun> runs;
  private final Scaling scaling;
  private final DataSet data;
  private final PolynomialModel found;
  private final EquationWriter writer;
  private final List<String> warnings = new ArrayList<>();

  FoundEquations(
      Request request,
      List<MeasuredRun> runs,
      Scaling scaling,
      DataSet data,
      StructureSearch.Found first) {
    this.request = request;
    this.runs = runs;
    this.scaling = scaling;
    this.data = data;
    boolean chaotic = first.horizon() < Integer.MAX_VALUE;
    DataSet fitted = chaotic ? first.data() : first.data().resting ? data.atRest() : data;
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
    warnOfLongRuns(fate(model, fitted));
    warnOfConstantInputs();
  }

  private static FarRun.Fate fate(PolynomialModel model, DataSet on) {
    TrialRun run = TrialRun.of(model, on);
    return run.failed() ? FarRun.Fate.UNSTABLE : FarRun.of(run, on);
  }

  private void warnOfLongRuns(FarRun.Fate fate) {
    if (fate == FarRun.Fate.UNSTABLE) {
      warnings.add(
          "the model is unstable: it grows without bound if it runs far past the recording, even"
              + " under constant inputs. Unless the plant does that too, record for longer.");
    } else if (fate == FarRun.Fate.INTEGRATING) {
      warnings.add(
          "the model is integrating: it does not settle within several times the length of the"
              + " recording, so its errors add up. If the plant does settle, record for longer.");
    } else if (!found.isLinear() && Candidate.runsAway(found, data)) {
      warnings.add(
          "the model blows up under inputs a fifth larger than those recorded, or much smaller."
              + " Keep to inputs like them, or use a lower degree.");
    }
  }

  private void warnOfConstantInputs() {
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
                .formatted(request.inputNames().get(i)));
      }
    }
  }

  /** Fits all the samples, with steps so short that the model does not make up for their error. */
  private PolynomialModel refined(PolynomialModel start, DataSet all, DataSet searched) {
    PolynomialModel model = start;
    if (all.counted > searched.counted && start.isDriven()) {
      TermSearch terms =
          new TermSearch(all, start.isLinear() ? 1 : request.degree(), request.states() == 0);
      model =
          terms.fit(start, 10).map(fit -> terms.prune(terms.grow(fit, 3)).model()).orElse(start);
    }
    DataSet fine = all.finer(4);
    TrialRun run = TrialRun.of(model, fine);
    // A model of the noise would take a warm-up for a drift.
    boolean warming = !model.isDriven();
    if (!warming) {
      run =
          Minimiser.likeliest(run, fine, 20, 1e-5)
              .map(fit -> TrialRun.of(fit.run.model(), fine))
              .orElse(run);
    }
    if (run.failed()) {
      return model;
    } else if (warming || run.cost() > POOR * fine.counted * fine.outputs) {
      run = Minimiser.minimise(run, fine, 30, 1e-5).run;
    }
    // A last small gain is not worth a model that runs away.
    boolean harmed =
        fate(run.model(), all) == FarRun.Fate.UNSTABLE && fate(model, all) != FarRun.Fate.UNSTABLE;
    return harmed ? model : run.model();
  }

  /** The longest lag, and then the fewest digits, that cost little accuracy. */
  private EquationWriter shortest() {
    boolean shows =
        !found.laggedInputs().isEmpty()
            && error(writer(LAG, 12)) > (1 + 5 * SLACK) * error(writer(SHORT_LAG, 12));
    double lag = shows ? SHORT_LAG : LAG;
    double least = error(writer(lag, 17));
    int digits = 5;
    while (digits < 17 && !(error(writer(lag, digits)) <= (1 + SLACK / 10) * least)) {
      digits += 2;
    }
    return writer(lag, digits);
  }

  private EquationWriter writer(double lag, int digits) {
    return new EquationWriter(
        found, scaling, request.inputNames(), request.outputNames(), lag, digits);
  }

  /** Of a file run by the simulator, in scaled units, on the start of the first recordings. */
  private double error(EquationWriter trial) {
    double squares = 0;
    for (int s = 0, left = COMPARED; s < runs.size() && left > 0; s++) {
      MeasuredRun head = runs.get(s).head(runs.get(s).skipped() + left);
      request.progress().accept(head.counted());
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
      here = Minimiser.solveFor(new NormalEquations(here, opening), term -> false);
    }
    return predict(writer, here.model().initial()[0], start, run);
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
