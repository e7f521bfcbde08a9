package org.fliess.control.internal.equations;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.fliess.control.internal.polynomial.DataSet;
import org.fliess.control.internal.polynomial.FarRun;
import org.fliess.control.internal.polynomial.HeldOutBlocks;
import org.fliess.control.internal.polynomial.Minimiser;
import org.fliess.control.internal.polynomial.NormalEquations;
import org.fliess.control.internal.polynomial.PolynomialModel;
import org.fliess.control.internal.polynomial.Sensor;
import org.fliess.control.internal.polynomial.Term;
import org.fliess.control.internal.polynomial.TrialRun;

/**
 * A fitted model, with what the choice between models needs. The larger of two must win twice: it
 * must simulate better, and its {@link Evidence} must show that it does not just follow the noise.
 *
 * @param training the mean squared error of simulation
 * @param heldOut the same on each block of samples, in a fit without that block
 * @param risk what speaks against it on other inputs and in the long run, in the logarithm of that
 * @param size its terms and states, with about 1 for a nonlinear term
 * @param price what a unit of size must take off that logarithm
 */
record Candidate(
    NormalEquations fit,
    Evidence evidence,
    double training,
    double heldOut,
    double risk,
    double size,
    double price) {
  /** Below this mean square, the search's own integration makes the error. */
  private static final double EXACT = 1e-7;

  /** The mean square, in variances of the outputs, at which a run has left the data behind. */
  private static final double FAR = 25;

  /** The risk of a model that blows up in the long run, or under inputs a little different. */
  private static final double UNBOUNDED = 1.5;

  /** The risk of a model that does not settle, and so can fit a drift. */
  private static final double INTEGRATING = 0.4;

  /** The most risk of a model that does worse than a constant on a second lap of the inputs. */
  private static final double ASTRAY = 3;

  /** The risk of a nonlinear model after one step, which cannot tell it from a further lag. */
  private static final double FEW_STEPS = 3;

  /** The weight of the variance under other inputs, against the error held out. */
  private static final double NOVEL = 0.5;

  /** The most that uncertain coefficients add to the risk. */
  private static final double UNCERTAIN = 1;

  /** So much risk differs by chance between forms of the same model, and is not counted. */
  private static final double HARMLESS = 0.1;

  /** A unit of risk weighs as much as the evidence that this size needs. */
  private static final double RISK_AS_SIZE = 1.5;

  /** The price is this, divided by the number of independent errors, but within two limits. */
  private static final double CHANCE = 8;

  private static final double LEAST_PRICE = 0.02;
  private static final double MOST_PRICE = 0.12;

  /** The sizes of a linear term and of a state. They are not picked from hundreds. */
  private static final double LINEAR = 0.2;

  private static final double STATE = 0.6;

  /** The size of each level of a sensor. */
  private static final double LEVEL = 0.5;

  /** Fits a model by maximum likelihood. Empty if it cannot be run. */
  static Optional<Candidate> fit(TrialRun start, DataSet data, int iterations, double tolerance) {
    return Minimiser.likeliest(start, data, iterations, tolerance).flatMap(fit -> of(fit, data));
  }

  /** For a fit to the whitened data. */
  static Optional<Candidate> of(NormalEquations whitened, DataSet data) {
    return Optional.of(TrialRun.of(whitened.run.model(), data))
        .filter(run -> !run.failed())
        .map(run -> of(new NormalEquations(run, data), Evidence.of(whitened)));
  }

  private static Candidate of(NormalEquations fit, Evidence evidence) {
    DataSet data = fit.data;
    double values = (double) data.counted * data.outputs;
    HeldOutBlocks blocks = new HeldOutBlocks(fit);
    PolynomialModel model = fit.run.model();
    // The initial states are not held out, so Akaike's final prediction error stands in for that.
    double share = Math.min(0.5, model.initial().length * model.states() / values);
    double heldOut = blocks.cost / values * (1 + share) / (1 - share) + EXACT;
    double risk =
        switch (FarRun.of(fit.run, data)) {
          case BOUNDED -> 0;
          case INTEGRATING -> INTEGRATING;
          case UNSTABLE -> UNBOUNDED;
        };
    if (data.inputs > 0) {
      risk += Math.min(ASTRAY, Math.log(Math.max(1, fit.run.secondLap(data))));
    }
    if (data.inputs > 0 && !model.isLinear()) {
      risk = risk < UNBOUNDED ? risk + riskOnOtherInputs(model, data, blocks, heldOut) : risk;
      risk += FEW_STEPS / Math.max(1, data.changes());
    }
    risk = Math.max(0, risk - HARMLESS);
    double chance = CHANCE * fit.run.correlationLength(data) / values;
    double price = Math.max(LEAST_PRICE, Math.min(MOST_PRICE, chance));
    double training = fit.run.cost() / values + EXACT;
    return new Candidate(fit, evidence, training, heldOut, risk, size(model), price);
  }

  private static double riskOnOtherInputs(
      PolynomialModel model, DataSet data, HeldOutBlocks blocks, double heldOut) {
    double values = (double) data.counted * data.outputs;
    DataSet others = data.otherInputs();
    TrialRun other = TrialRun.of(model, others, FAR * values);
    if (other.failed() || runsAway(model, data)) {
      return UNBOUNDED;
    }
    double variance = blocks.variance(new NormalEquations(other, others)) / values;
    return Math.min(UNCERTAIN, Math.log1p(NOVEL * variance / heldOut));
  }

  /**
   * Whether the outputs leave the data far behind under inputs a little larger, or much smaller.
   */
  static boolean runsAway(PolynomialModel model, DataSet data) {
    double limit = FAR * data.counted * data.outputs;
    return TrialRun.of(model, data.largerInputs(), limit).failed()
        || TrialRun.of(model, data.smallerInputs(), limit).failed();
  }

  private static double size(PolynomialModel model) {
    int n = model.states();
    double size = STATE * n + model.laggedInputs().size() + model.delays().length;
    size += LEVEL * model.sensors().stream().mapToInt(Sensor::levels).sum();
    if (model.links().isEmpty()) {
      return size + LINEAR * model.coefficientsToFind();
    }
    return size + model.terms().stream().mapToDouble(Candidate::size).sum();
  }

  /** A term is the larger, the more terms there are like it. */
  static double size(Term term) {
    int variables = Set.copyOf(term.factors()).size();
    return term.degree() <= 1 ? LINEAR : 0.4 + 0.1 * term.degree() + 0.25 * variables;
  }

  static Optional<Candidate> best(List<Candidate> candidates) {
    return candidates.stream().reduce((first, second) -> second.beats(first) ? second : first);
  }

  DataSet data() {
    return fit.data;
  }

  PolynomialModel model() {
    return fit.run.model();
  }

  /** Whether this is the better choice. */
  boolean beats(Candidate other) {
    return lead(other) > 0;
  }

  /** By how much this is the better choice, in units of size. */
  double lead(Candidate other) {
    double safer = other.risk - risk;
    // A risk is a rough figure, so where both have one, size counts for more.
    double each = Math.max(price, other.price) + 0.05 * Math.min(1, Math.min(risk, other.risk));
    double simulated = (Math.log(other.heldOut / heldOut) + safer) / each + other.size - size;
    double supported = evidence.lead(other.evidence) + RISK_AS_SIZE * safer;
    double larger = evidence.burden() - other.evidence.burden();
    return larger > 0
        ? Math.min(simulated, supported)
        : larger < 0 ? Math.max(simulated, supported) : (simulated + supported) / 2;
  }

  boolean isExact() {
    return heldOut < 2 * EXACT;
  }
}
