package org.fliess.control.internal.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.fliess.control.internal.polynomial.DataSet;
import org.fliess.control.internal.polynomial.Minimiser;
import org.fliess.control.internal.polynomial.NormalEquations;
import org.fliess.control.internal.polynomial.NormalEquations.Removal;
import org.fliess.control.internal.polynomial.PolynomialModel;
import org.fliess.control.internal.polynomial.Term;
import org.fliess.control.internal.polynomial.TrialRun;

/** Adds the terms that lower the error of simulation most, and drops those that no longer help. */
final class TermSearch {
  /** The terms that are fitted in earnest at each step, of those that promise most. */
  private static final int TRIALS = 3;

  /** The steps that may bring nothing before the search ends. */
  private static final int PATIENCE = 3;

  /** Above this degree, only powers of one variable are tried. */
  private static final int MOST_MIXED = 3;

  /** About the most terms that are screened. Products of the highest degrees are left out first. */
  private static final int MOST_SCREENED = 500;

  /** In the units of {@link TrialRun#work}, summed over the steps: about ten seconds. */
  static final double MOST_WORK = 4e7;

  /** A term is tried if, to first order, it saves this share of its burden of {@link Evidence}. */
  private static final double PLAUSIBLE = 0.75;

  /** The most terms that are tested for that. */
  private static final int MOST_TESTED = 60;

  /**
   * So is one that takes this share off the error of simulation, and more than usual noise has of
   * the output's variance. A model of the noise can hide errors that are large and smooth.
   */
  private static final double STRIKING = 0.3;

  private static final double NOISE = 0.002;

  /** A term's removal is tried if, to first order, it is worth less than so many times its cost. */
  private static final double DOUBTFUL = 1.5;

  /** A fit ends when its steps gain less than this share. */
  private static final double TOLERANCE = 1e-3;

  private final DataSet data;

  /** The data with ever shorter steps of integration. */
  private final List<DataSet> levels;

  private final int degree;
  private final boolean lags;

  /** {@code lags} allows terms that cost a state of their own: see {@link Term#needsLag}. */
  TermSearch(DataSet data, int degree, boolean lags) {
    this.data = data;
    levels = List.of(data, data.finer(2), data.finer(4));
    this.degree = degree;
    this.lags = lags;
  }

  /** The better a model fits, the shorter its steps: else terms would be added for their error. */
  Optional<Candidate> fit(PolynomialModel model, int iterations) {
    return fit(model, data, iterations);
  }

  private Optional<Candidate> fit(PolynomialModel model, DataSet first, int iterations) {
    Optional<Candidate> fit =
        Candidate.fit(TrialRun.of(model, first), first, iterations, TOLERANCE);
    return fit.flatMap(
        found -> {
          DataSet finer = suiting(found.fit().run);
          boolean rough = levels.indexOf(finer) > levels.indexOf(first);
          return rough ? fit(found.model(), finer, iterations) : fit;
        });
  }

  private DataSet suiting(TrialRun run) {
    double error = Math.sqrt(run.cost() / data.counted / data.outputs);
    return levels.get(error > 0.02 ? 0 : error > 0.002 ? 1 : 2);
  }

  /** The best model met within so many steps. A model that is costly to run gets fewer. */
  Candidate grow(Candidate start, int steps) {
    return grow(start, steps, MOST_WORK);
  }

  Candidate grow(Candidate start, int steps, double mostWork) {
    Candidate best = start;
    Candidate here = start;
    double work = 0;
    for (int step = 0, idle = 0; step < steps && idle < PATIENCE && work < mostWork; step++) {
      Optional<Candidate> next = best.isExact() ? Optional.empty() : add(here);
      if (next.isEmpty()) {
        break;
      }
      here = next.get();
      work += here.fit().run.work(data);
      Candidate lean = prune(here);
      idle = lean.lead(best) > 0.2 ? 0 : idle + 1;
      best = lean.beats(best) ? lean : best;
      // Terms that look useless may be needed together with the next ones, above all linear terms.
      here = idle == 0 && count(lean) < count(here) ? lean : here;
    }
    return best;
  }

  private static long count(Candidate candidate) {
    return candidate.model().terms().stream().filter(term -> term.degree() > 1).count();
  }

  private Optional<Candidate> add(Candidate here) {
    PolynomialModel model = here.model();
    if (4 * (model.unknowns() + 1) > data.counted * data.outputs) {
      return Optional.empty();
    }
    List<Term> promising = promising(here);
    List<NormalEquations> trials =
        Parallel.tryEach(
            promising,
            term ->
                Minimiser.likeliest(
                    TrialRun.of(model.with(term), here.data()), here.data(), 6, 3 * TOLERANCE));
    return Candidate.best(Parallel.tryEach(trials, fit -> Candidate.of(fit, here.data())))
        .flatMap(best -> fit(best.model(), best.data(), 15));
  }

  /**
   * The lacking terms that lower the error most, and that noise does not explain. For most plants
   * there soon are none.
   */
  private List<Term> promising(Candidate here) {
    List<Term> all = lacking(here.model());
    double[] gains = new NormalEquations(here.fit().run, here.data(), all).gains();
    double cost = here.fit().leastCost();
    List<Integer> best =
        IntStream.range(0, gains.length)
            .filter(c -> gains[c] > 0.25 * here.price() * cost)
            .boxed()
            .sorted(Comparator.comparingDouble(c -> -gains[c] / (Candidate.size(all.get(c)) + 3)))
            .limit(MOST_TESTED)
            .toList();
    List<Term> terms = best.stream().map(all::get).toList();
    NormalEquations white = here.evidence().fit();
    double[] saved = new NormalEquations(white.run, white.data, terms).gains();
    double striking = STRIKING * cost + NOISE * data.counted * data.outputs;
    return IntStream.range(0, saved.length)
        .filter(
            j ->
                saved[j] > PLAUSIBLE * here.evidence().burden(terms.get(j))
                    || gains[best.get(j)] > striking)
        .limit(TRIALS)
        .mapToObj(terms::get)
        .toList();
  }

  /** Drops the least useful term for as long as that gives a better choice. */
  Candidate prune(Candidate here) {
    List<Removal> simulated = here.fit().removals();
    List<Removal> whitened = here.evidence().fit().removals();
    double price = here.price() * here.heldOut() * data.counted * data.outputs;
    double[] worth = new double[simulated.size()];
    Arrays.setAll(
        worth,
        j -> {
          Term term = here.model().terms().get(j);
          // A term that the model's risk hangs on may be worth more, and still go.
          return Math.min(
                  simulated.get(j).loss() / (price * Candidate.size(term)),
                  whitened.get(j).loss() / here.evidence().burden(term))
              / (1 + 3 * here.risk());
        });
    return IntStream.range(0, worth.length)
        .filter(j -> worth[j] < DOUBTFUL && worth.length > 1 && simulated.get(j).model().isDriven())
        .boxed()
        .sorted(Comparator.comparingDouble(j -> worth[j]))
        .limit(2)
        .map(j -> fit(simulated.get(j).model(), here.data(), 4).filter(fewer -> fewer.beats(here)))
        .filter(Optional::isPresent)
        .map(Optional::get)
        .findFirst()
        .map(this::prune)
        .orElse(here);
  }

  /** Linear terms are among them: once there is a nonlinear one, they turn its coordinates. */
  private List<Term> lacking(PolynomialModel model) {
    int n = model.states();
    int rows = n + model.outputs();
    int variables = n + model.inputs();
    Set<List<Integer>> monomials =
        new LinkedHashSet<>(
            Term.monomials(variables, Math.min(degree, MOST_MIXED), MOST_SCREENED / rows));
    for (int v = 0; v < variables; v++) {
      for (int power = 1; power <= degree; power++) {
        monomials.add(Collections.nCopies(power, v));
      }
    }
    Set<Term> present = model.all().keySet();
    List<Term> lacking = new ArrayList<>();
    for (List<Integer> monomial : monomials) {
      for (int row = 0; row < rows; row++) {
        Term term = new Term(row, monomial);
        if ((lags || !term.needsLag(n)) && !present.contains(term)) {
          lacking.add(term);
        }
      }
    }
    return lacking;
  }
}
