package org.fliess.control.internal.equations;

import org.fliess.control.internal.polynomial.DataSet;
import org.fliess.control.internal.polynomial.Noise;
import org.fliess.control.internal.polynomial.NormalEquations;
import org.fliess.control.internal.polynomial.PolynomialModel;
import org.fliess.control.internal.polynomial.Sensor;
import org.fliess.control.internal.polynomial.Term;

/**
 * Schwarz's criterion for a model together with the {@link Noise} that it leaves. A slow mode that
 * only follows a drift lowers the error of simulation much, and this hardly at all.
 *
 * @param fit to the data whitened by that noise
 * @param deviance −2 log of the likelihood
 * @param burden how much of that its unknowns must save
 */
record Evidence(NormalEquations fit, double deviance, double burden) {
  /**
   * The further burden of what is the best of some hundred, about twice their logarithm: a
   * nonlinear term, a sensor, or a third and later state, whose pole may match a wave in the noise.
   */
  private static final double PICKED = 9;

  /** About the burden of a unit of {@link Candidate#size}. */
  private static final double UNIT = 15;

  static Evidence of(NormalEquations fit) {
    DataSet data = fit.data;
    PolynomialModel model = fit.run.model();
    double values = (double) data.counted * data.outputs;
    double deviance = 0;
    for (Noise noise : data.noise) {
      double left = fit.run.cost() / values + noise.resolution();
      deviance += data.counted * Math.log(left * Math.pow(noise.unpredictable(), 2));
    }
    int stretches = data.stretches.size();
    int unknowns =
        model.coefficientsToFind()
            + model.delays().length
            + model.sensors().stream().mapToInt(Sensor::levels).sum();
    long picked = model.terms().stream().filter(term -> term.degree() > 1).count();
    double burden =
        unknowns * Math.log(values)
            + stretches * model.states() * Math.log(values / stretches)
            + PICKED
                * (picked
                    + model.sensors().size()
                    + model.laggedInputs().size()
                    + Math.max(0, model.states() - 2));
    return new Evidence(fit, deviance, burden);
  }

  /** What one term must save. */
  double burden(Term term) {
    return Math.log((double) fit.data.counted * fit.data.outputs)
        + (term.degree() > 1 ? PICKED : 0);
  }

  /** What this saves of another's deviance, for each value fitted. */
  double gainForEach(Evidence other) {
    return (other.deviance - deviance) / fit.data.counted / fit.data.outputs;
  }

  /** By how much this is the stronger, in units of size. */
  double lead(Evidence other) {
    return (other.deviance + other.burden - deviance - burden) / UNIT;
  }
}
