package org.fliess.control.internal.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.fliess.control.internal.polynomial.DataSet;
import org.fliess.control.internal.polynomial.Minimiser;
import org.fliess.control.internal.polynomial.NormalEquations;
import org.fliess.control.internal.polynomial.PolynomialModel;
import org.fliess.control.internal.polynomial.TrialRun;

/** The best linear model of each order in turn, for one guess of the dead times. */
final class LinearSearch {
  /** The starts that are fitted in earnest. */
  private static final int TRIALS = 2;

  /** Above this order, an unstable pole is far more likely to follow a drift than to be real. */
  private static final int MOST_UNSTABLE = 3;

  /** The unstable start's pole, times the length of the recording. */
  private static final double GROWTH = 3;

  private final DataSet data;
  private final boolean direct;
  private final double[] guess;
  private final List<Subspace> subspaces;

  /** By order, from 1. */
  final List<Candidate> found = new ArrayList<>();

  /** {@code direct} lets the inputs act on the outputs at once. */
  LinearSearch(DataSet data, double[] delays, boolean direct) {
    this.data = data;
    this.direct = direct;
    guess = delays;
    subspaces =
        Parallel.tryEach(
            EvenSamples.steps(data),
            step -> Optional.of(new Subspace(EvenSamples.of(data, step, delays))));
  }

  Candidate best() {
    return Candidate.best(found).orElseThrow();
  }

  /** Goes on to an order, or until so many orders in a row have brought nothing. */
  LinearSearch extend(int most, int patience) {
    while (found.size() < most
        && (found.isEmpty() || found.size() - best().model().states() < patience)) {
      Optional<Candidate> next = fit(found.size() + 1);
      if (next.isEmpty()) {
        break;
      }
      found.add(next.get());
    }
    return this;
  }

  /** Starts from each subspace, and from a lower order's modes with one more pole or pair. */
  private Optional<Candidate> fit(int order) {
    List<Supplier<PolynomialModel>> starts = new ArrayList<>();
    for (Subspace subspace : subspaces) {
      starts.add(() -> LinearForms.tridiagonal(subspace.modes(order), data, guess, direct));
    }
    for (double pole : new double[] {0.7, 0.06, 0.005}) {
      starts.add(() -> grown(-pole / data.step));
    }
    if (order > 2) {
      starts.add(() -> withMissedPair(found.get(order - 3).fit().run));
    }
    List<TrialRun> runs =
        new ArrayList<>(Parallel.tryEach(starts, start -> driven(start.get(), order)));
    runs.sort(Comparator.comparingDouble(TrialRun::cost));
    runs.subList(Math.min(TRIALS, runs.size()), runs.size()).clear();
    if (order <= MOST_UNSTABLE) {
      double toBeat = runs.isEmpty() ? Double.POSITIVE_INFINITY : runs.get(0).cost();
      runs.addAll(
          Parallel.tryEach(
              List.of(GROWTH / data.span()),
              pole -> driven(grown(pole), order).filter(run -> run.cost() < toBeat)));
    }
    return Candidate.best(Parallel.tryEach(runs, run -> Candidate.fit(run, data, 20, 2e-3)));
  }

  /** A start of this order, with the best initial states and gains for its modes. */
  private Optional<TrialRun> driven(PolynomialModel modes, int order) {
    return Optional.of(modes)
        .filter(model -> model.states() == order)
        .map(model -> TrialRun.of(model, data))
        .filter(run -> !run.failed())
        .map(
            run ->
                Minimiser.solveFor(new NormalEquations(run, data), term -> !term.hasState(order)));
  }

  /** Adds the two modes that stand out in a run's errors. A stronger resonance may hide them. */
  private PolynomialModel withMissedPair(TrialRun run) {
    double[] delays = run.model().delays();
    List<Mode> modes = new ArrayList<>(new LinearForms(run.model()).modes());
    modes.addAll(
        new Subspace(EvenSamples.of(data.with(run.errors(data)), data.step, delays)).modes(2));
    return LinearForms.tridiagonal(modes, data, delays, direct);
  }

  private PolynomialModel grown(double pole) {
    List<Mode> modes = new ArrayList<>();
    double[] delays = guess;
    if (!found.isEmpty()) {
      PolynomialModel last = found.get(found.size() - 1).model();
      modes.addAll(new LinearForms(last).modes());
      delays = last.delays();
    }
    double[] seen = new double[data.outputs];
    Arrays.setAll(seen, i -> i == found.size() % seen.length ? 1 : 0.1);
    modes.add(new Mode(pole, 0, new double[][] {seen}));
    return LinearForms.tridiagonal(modes, data, delays, direct);
  }
}
