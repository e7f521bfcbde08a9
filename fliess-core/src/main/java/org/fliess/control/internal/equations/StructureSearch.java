package org.fliess.control.internal.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.control.internal.polynomial.DataSet;
import org.fliess.control.internal.polynomial.FarRun;
import org.fliess.control.internal.polynomial.Minimiser;
import org.fliess.control.internal.polynomial.PolynomialModel;
import org.fliess.control.internal.polynomial.Scaling;
import org.fliess.control.internal.polynomial.TrialRun;

/** Chooses the order, the dead times and the terms, in the units of a {@link Scaling}. */
final class StructureSearch {
  static final int MOST_STATES = 12;

  /** The places of the linear model and of the warm-up among the {@link #finalists}. */
  static final int LINEAR = 1;

  static final int WARMING = 2;

  /** The order up to which guesses of the dead times are compared. */
  private static final int FIRST_LOOK = 3;

  /** The orders in a row that may bring nothing. A resonance needs two. */
  private static final int PATIENCE = 2;

  /** The most linear models, besides the best, to which nonlinear terms are added. */
  private static final int MOST_STARTS = 6;

  /** The starts in a row that may bring nothing before the others are passed over. */
  private static final int IDLE = 2;

  /** A start is near the best if the logarithm of its whitened variance is within this. */
  private static final double NEAR = 0.5;

  private static final int MOST_STEPS = 20;

  /**
   * In the units of {@link TrialRun#work}: the sum for the models found, after which no more are
   * tried.
   */
  private static final double MOST_WORK = 1e7;

  /** A linear model that leaves this share of the variance suggests false minima. */
  private static final double POOR = 0.15;

  private static final int MOST_STATES_ON_PARTS = 4;

  /** In a step test, the inputs change at no more than this share of the samples. */
  private static final double SELDOM = 0.05;

  /** A step test mostly starts at rest, so a free start must lead by this size for each state. */
  private static final double REST_EXPECTED = 1.5;

  private final DataSet data;
  private final EquationSearch.Request request;
  private final TermSearch terms;
  private final int states;
  private final int degree;

  /** A model, and the samples that it can follow from one initial state. */
  record Found(PolynomialModel model, DataSet data, int horizon) {
    Found(Candidate whole, DataSet data) {
      this(whole.model(), data, Integer.MAX_VALUE);
    }
  }

  StructureSearch(DataSet data, EquationSearch.Request request) {
    this.data = data;
    states = request.states();
    degree = request.degree();
    this.request = request;
    terms = new TermSearch(data, degree, states == 0);
  }

  /**
   * The best model, the best linear one, and the best with a warm-up. They may be the same, and
   * there are none if no model could be run on the data.
   */
  List<Found> finalists() {
    List<Candidate> starts = linearModels(data);
    if (starts.isEmpty()) {
      return List.of();
    }
    Candidate free = Candidate.best(starts).orElseThrow();
    Candidate plain = fromRest(starts, free).orElse(free);
    return new StructureSearch(plain.data().resting ? data.atRest() : data, request)
        .finalists(starts, plain);
  }

  private List<Found> finalists(List<Candidate> starts, Candidate plain) {
    List<Candidate> forms =
        Parallel.tryEach(forms(plain.model()), form -> terms.fit(form.get(), 10));
    Candidate linear = Candidate.best(forms).map(terms::prune).orElse(plain);
    List<Candidate> results = new ArrayList<>();
    Optional<Found> chaotic = Optional.empty();
    if (degree > 1) {
      results.addAll(withSensors(plain));
      if (Stream.concat(starts.stream(), results.stream()).allMatch(c -> c.training() > POOR)) {
        chaotic = multipleShooting(results);
      }
      results.addAll(grow(starts, data, results));
    }
    results.add(0, linear);
    Candidate best = simplest(Candidate.best(results).orElseThrow());
    Found found = chaotic.filter(any -> best.training() > POOR).orElse(new Found(best, data));
    return List.of(
        found,
        found.model().isLinear() ? found : new Found(linear, data),
        withWarmUp(best).orElse(found));
  }

  /**
   * The best start from rest, if the data are a step test that allows it. With a free initial
   * state, the gain would hang on the few samples before the first step.
   */
  private Optional<Candidate> fromRest(List<Candidate> starts, Candidate free) {
    boolean whole = data.stretches.stream().allMatch(stretch -> stretch.times()[0] == 0);
    if (!whole || data.changes() == 0 || data.changes() > SELDOM * data.counted) {
      return Optional.empty();
    }
    TermSearch resting = new TermSearch(data.atRest(), 1, false);
    double allowance = REST_EXPECTED * data.stretches.size() * free.model().states();
    return Candidate.best(
            Parallel.tryEach(
                starts,
                start ->
                    resting
                        .fit(new LinearForms(start.model()).derivatives(), 20)
                        .map(resting::prune)))
        .filter(best -> best.evidence().lead(free.evidence()) > -allowance);
  }

  /**
   * A rig may still be warming up when its recording starts. Within the recording that looks like
   * noise that drifts, so no evidence is asked for it, and the data held out decide.
   */
  private Optional<Found> withWarmUp(Candidate found) {
    if (states > 0 || data.inputs == 0 || data.resting || found.model().links().isEmpty()) {
      return Optional.empty();
    }
    double most = (1 - found.price()) * found.fit().leastCost();
    return IntStream.range(0, data.outputs)
        .mapToObj(output -> found.model().withTransient(output, 2 / data.span()))
        .map(model -> TrialRun.of(model, data))
        .filter(run -> !run.failed())
        .map(run -> Minimiser.minimise(run, data, 10, 1e-3).run)
        .filter(run -> run.cost() < most && FarRun.of(run, data) == FarRun.Fate.BOUNDED)
        .min(Comparator.comparingDouble(TrialRun::cost))
        .map(run -> new Found(run.model(), data, Integer.MAX_VALUE));
  }

  /** A sensor hides some of the dynamics, so where there is one, those are sought again. */
  private List<Candidate> withSensors(Candidate linear) {
    PolynomialModel seed = SensorSearch.addTo(linear, data, request.smooth()).model();
    if (seed.sensors().isEmpty()) {
      return List.of();
    }
    List<PolynomialModel> models = new ArrayList<>(List.of(seed));
    linearModels(SensorSearch.undone(seed, data))
        .forEach(behind -> models.add(behind.model().withSensors(seed.sensors())));
    models.removeIf(model -> states > 0 && model.states() != states);
    List<Candidate> best =
        Candidate.best(Parallel.tryEach(models, model -> terms.fit(model, 20))).stream().toList();
    return grow(best, data, List.of());
  }

  /**
   * A state, a dead time or a sensor may have stood in for a later term, or led past a false
   * minimum, and now be idle.
   */
  private Candidate simplest(Candidate found) {
    PolynomialModel model = found.model();
    List<PolynomialModel> simpler =
        new ArrayList<>(states > 0 ? List.of() : model.withoutEachState());
    if (model.delays().length > 0) {
      simpler.add(model.withDelays(new double[0]));
    }
    if (!model.sensors().isEmpty()) {
      simpler.add(model.withSensors(List.of()));
    }
    return Candidate.best(Parallel.tryEach(simpler, fewer -> terms.fit(fewer, 15)))
        .filter(fewer -> fewer.training() < 2 * found.training())
        .map(fewer -> terms.prune(terms.grow(fewer, degree == 1 ? 0 : 2)))
        .filter(fewer -> fewer.beats(found))
        .map(this::simplest)
        .orElseGet(() -> terms.prune(found));
  }

  /** Adds terms to each linear model in turn, for as long as that improves on those known. */
  private List<Candidate> grow(List<Candidate> starts, DataSet on, List<Candidate> known) {
    List<Candidate> results = new ArrayList<>(known);
    double work = 0;
    int idle = 0;
    for (Candidate linear : starts) {
      Candidate best = Candidate.best(results).orElse(null);
      boolean hopeful = idle < IDLE && work < MOST_WORK;
      if (best == null || hopeful || (linear.heldOut() < best.heldOut() && linear.beats(best))) {
        // A start that another fits clearly better is only worth a cheap search.
        boolean second =
            starts.stream().anyMatch(other -> other.training() < 0.9 * linear.training());
        double most = TermSearch.MOST_WORK / (second ? 3 : 1);
        List<Candidate> grown =
            Parallel.tryEach(forms(linear.model()), form -> grow(form.get(), on, most));
        results.addAll(grown);
        work += grown.stream().mapToDouble(found -> found.fit().run.work(on)).sum();
        idle =
            best == null || grown.stream().anyMatch(found -> found.lead(best) > 1) ? 0 : idle + 1;
      }
    }
    return results.subList(known.size(), results.size());
  }

  /**
   * Searches on short parts, each from a state of its own, and then joins them step by step. Over a
   * short time a wrong model stays near the data, so the error has fewer false minima.
   *
   * @param results takes the model if it follows the whole stretches
   * @return the model if it only follows parts, but those well, as that of a chaotic system does
   */
  private Optional<Found> multipleShooting(List<Candidate> results) {
    int lag = 2;
    while (lag < data.counted / 20 && Excerpt.meanSquaredChange(data, lag) < data.outputs) {
      lag++;
    }
    int length = 8 * lag;
    DataSet parts = data.cut(length);
    if (parts.stretches.size() < 4 * data.stretches.size()) {
      return Optional.empty();
    }
    List<Candidate> starts = ofOrder(parts);
    Candidate found = Candidate.best(grow(starts, parts, List.of())).orElse(null);
    while (found != null && parts.stretches.size() > data.stretches.size()) {
      DataSet longer = data.cut(2 * length);
      Candidate joined =
          new TermSearch(longer, degree, false)
              .fit(longer.adopt(found.model(), parts), 15)
              .orElse(null);
      if (joined == null || joined.training() > Math.max(POOR / 20, 10 * found.training())) {
        boolean good = found.training() < POOR / 20;
        return good ? Optional.of(new Found(found.model(), parts, length)) : Optional.empty();
      }
      found = joined;
      parts = longer;
      length *= 2;
    }
    if (found != null) {
      grow(found.model(), data, TermSearch.MOST_WORK).ifPresent(results::add);
    }
    return Optional.empty();
  }

  private List<Supplier<PolynomialModel>> forms(PolynomialModel linear) {
    LinearForms forms = new LinearForms(linear);
    return forms.isOneMode()
        ? List.of(forms::derivatives)
        : List.of(forms::derivatives, forms::modal);
  }

  private Optional<Candidate> grow(PolynomialModel form, DataSet on, double mostWork) {
    TermSearch own = new TermSearch(on, degree, states == 0);
    return own.fit(form, 5).map(start -> own.grow(start, MOST_STEPS, mostWork));
  }

  /** The linear model of the order asked for, or else those of the first few orders. */
  private List<Candidate> ofOrder(DataSet on) {
    int most = states == 0 ? MOST_STATES_ON_PARTS : states;
    return new LinearSearch(on, new double[0], false)
        .extend(most, most).found.stream()
            .filter(linear -> linear.model().states() >= states)
            .toList();
  }

  /** The linear models that are not much worse than the best, from the smallest up. */
  private List<Candidate> linearModels(DataSet on) {
    int affordable = on.counted * on.outputs / (5 * (on.inputs + on.outputs));
    int most = states > 0 ? states : Math.max(1, Math.min(MOST_STATES, affordable));
    int first = Math.min(most, FIRST_LOOK);
    int patience = Math.max(states, PATIENCE);
    LinearSearch plain = new LinearSearch(on, new double[0], states == 0);
    if (plain.extend(first, first).found.isEmpty()) {
      return List.of();
    }
    Optional<LinearSearch> delayed =
        delayed(on, first).filter(search -> search.best().beats(plain.best()));
    List<Candidate> all = new ArrayList<>(plain.extend(most, patience).found);
    if (delayed.isPresent()) {
      delayed.get().extend(most, patience).found.stream().filter(this::isDelayed).forEach(all::add);
    }
    all.removeIf(linear -> linear.model().states() < states);
    Candidate best = Candidate.best(all).orElse(null);
    if (best == null) {
      return all;
    }
    all.removeIf(
        linear ->
            on.inputs > 0
                ? linear.training() > 3 * best.training()
                    && best.evidence().gainForEach(linear.evidence()) > NEAR
                : linear.model().states() < Math.min(on.outputs, best.model().states()));
    all.removeIf(linear -> linear.model().states() > best.model().states() + 2);
    all.sort(Comparator.comparingDouble(Candidate::size));
    List<Candidate> starts = new ArrayList<>(all.subList(0, Math.min(MOST_STARTS, all.size())));
    if (!starts.contains(best)) {
      starts.add(best);
    }
    return starts;
  }

  private boolean isDelayed(Candidate candidate) {
    return Arrays.stream(candidate.model().delays()).anyMatch(delay -> delay > data.step / 2);
  }

  private Optional<LinearSearch> delayed(DataSet on, int order) {
    List<double[]> guesses = new ArrayList<>();
    for (double step : request.smooth() ? List.<Double>of() : EvenSamples.steps(on)) {
      double[] guess = DeadTimes.guess(EvenSamples.of(on, step, new double[0]));
      if (Arrays.stream(guess).anyMatch(delay -> delay > 0)
          && guesses.stream().noneMatch(known -> isWithin(known, guess, step))) {
        guesses.add(guess);
      }
    }
    return guesses.stream()
        .map(guess -> new LinearSearch(on, guess, false).extend(order, order))
        .filter(search -> !search.found.isEmpty())
        .reduce((first, second) -> second.best().beats(first.best()) ? second : first);
  }

  private static boolean isWithin(double[] a, double[] b, double distance) {
    return IntStream.range(0, a.length).allMatch(i -> Math.abs(a[i] - b[i]) < distance);
  }
}
