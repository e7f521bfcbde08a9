package org.fliess.control.internal.polynomial;

import static org.fliess.internal.numeric.PivotedQr.dot;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.MultivariateJacobianFunction;
import org.hipparchus.util.Pair;

/**
 * Minimises the error of simulation by Hipparchus' Levenberg-Marquardt method.
 *
 * <p>The optimiser is shown a small square problem with the same cost and normal equations, so its
 * work grows with neither the samples nor the stretches. Its unknowns are the shared ones, and one
 * for how far the initial states move towards their best values.
 *
 * <p>Linear dynamics that start stable stay so: a pole would cross the axis to follow any drift.
 */
public final class Minimiser implements MultivariateJacobianFunction {
  /** The first step, with each unknown measured by its own effect, in lengths of the error. */
  private static final double FIRST_STEP = 10;

  private static final double RIDGE = 1e-9;

  /**
   * The noise is estimated at most so often, and not again once the cost stays above this share.
   */
  private static final int ROUNDS = 4;

  private static final double SETTLED = 0.95;

  private final DataSet data;
  private final int size;
  private final double tolerance;
  private final boolean stable;

  /** The steps in a row that have gained less than the tolerance. */
  private int slow;

  private boolean blocked;
  private NormalEquations best;
  private RealVector position;
  private Pair<RealVector, RealMatrix> problem;

  private Minimiser(TrialRun start, DataSet data, double tolerance) {
    this.data = data;
    this.tolerance = tolerance;
    size = start.model().shared();
    stable = start.model().hasLinearDynamics() && !FarRun.grows(start.model(), data);
    best = new NormalEquations(start, data);
    position = new ArrayRealVector(size + 1);
    problem = condensed(best);
  }

  /** Stops when steps gain less than a share of the cost. The start must not have failed. */
  public static NormalEquations minimise(
      TrialRun start, DataSet data, int iterations, double tolerance) {
    Minimiser search = new Minimiser(start, data, tolerance);
    if (search.isDone()) {
      return search.best;
    }
    try {
      new LevenbergMarquardtOptimizer()
          .withInitialStepBoundFactor(FIRST_STEP * Math.sqrt(start.cost()))
          .optimize(
              new LeastSquaresBuilder()
                  .start(search.position)
                  .model(search)
                  .target(new double[search.size + 2])
                  .checker((done, before, now) -> done >= iterations || search.isDone())
                  .maxIterations(iterations + 1)
                  .maxEvaluations(2 * iterations + 6)
                  .build());
    } catch (MathIllegalStateException stuck) {
      // No step lowers the cost. The best point so far stands.
    }
    return search.blocked ? search.withBestGains() : search.best;
  }

  /** A search that has run into the edge of stability may have left the rest unfinished. */
  private NormalEquations withBestGains() {
    int states = best.run.model().states();
    TrialRun run = solveFor(best, term -> !term.hasState(states));
    return run.cost() < (1 - tolerance) * best.run.cost() ? new NormalEquations(run, data) : best;
  }

  /** Minimises the whitened errors, with the noise estimated anew while that gains much. */
  public static Optional<NormalEquations> likeliest(
      TrialRun start, DataSet data, int iterations, double tolerance) {
    NormalEquations fit = null;
    TrialRun run = start;
    for (int round = 0; round < ROUNDS && !run.failed(); round++) {
      DataSet white = data.whitened(run);
      TrialRun from = TrialRun.of(run.model(), white);
      if (from.failed()) {
        break;
      }
      fit = minimise(from, white, (iterations + 1) / 2, tolerance);
      run = fit.run;
      if (!(run.cost() < SETTLED * from.cost())) {
        break;
      }
    }
    return Optional.ofNullable(fit);
  }

  private boolean isDone() {
    double gain = Math.pow(problem.getFirst().getSubVector(0, size + 1).getNorm(), 2);
    return slow == 2
        || !(gain > tolerance * best.run.cost())
        || best.run.cost() < 1e-12 * data.counted;
  }

  @Override
  public Pair<RealVector, RealMatrix> value(RealVector point) {
    if (point.equals(position)) {
      return problem;
    }
    double[] step = point.subtract(position).toArray();
    double share = best.initialGain > 0 ? step[size] / Math.sqrt(best.initialGain) : 0;
    double limit = 2 * best.run.cost();
    PolynomialModel moved = best.moved(step, share);
    boolean crosses = stable && FarRun.grows(moved, data);
    if (crosses) {
      blocked = true;
      moved = moved.damped(FarRun.growth(moved));
      crosses = FarRun.grows(moved, data);
    }
    TrialRun next = crosses ? TrialRun.failed(moved) : TrialRun.of(moved, data, limit);
    if (next.cost() < best.run.cost()) {
      slow = next.cost() > (1 - tolerance) * best.run.cost() ? slow + 1 : 0;
      best = new NormalEquations(next, data);
      position = point.copy();
      problem = condensed(best);
      return problem;
    }
    // Of a step that it will refuse, the optimiser reads only the cost.
    double each = Math.sqrt(Math.min(limit, next.cost()) / (size + 2));
    return new Pair<>(new ArrayRealVector(size + 2, each), problem.getSecond());
  }

  private static Pair<RealVector, RealMatrix> condensed(NormalEquations fit) {
    int size = fit.diagonal.length;
    RidgeFactor factor = new RidgeFactor(fit.normal, fit.diagonal, RIDGE);
    double[] errors = Arrays.copyOf(factor.forward(fit.gradient()), size + 2);
    errors[size] = Math.sqrt(fit.initialGain);
    errors[size + 1] = Math.sqrt(Math.max(0, fit.run.cost() - dot(errors, errors, 0)));
    RealMatrix jacobian = new Array2DRowRealMatrix(size + 2, size + 1);
    jacobian.setSubMatrix(factor.root(), 0, 0);
    jacobian.setEntry(size, size, 1);
    return new Pair<>(new ArrayRealVector(errors, false).mapMultiplyToSelf(-1), jacobian);
  }

  /** One full step in the initial states and in some terms. It is exact if they act linearly. */
  public static TrialRun solveFor(NormalEquations here, Predicate<Term> wanted) {
    TrialRun start = here.run;
    PolynomialModel model = start.model();
    double[] diagonal = new double[model.shared()];
    for (int j = model.firstTerm(); j < diagonal.length; j++) {
      boolean free = wanted.test(model.terms().get(j - model.firstTerm()));
      diagonal[j] = free ? here.diagonal[j] : 0;
    }
    double[] step = new RidgeFactor(here.normal, diagonal, 1e-8).solve(here.gradient());
    TrialRun next = TrialRun.of(here.moved(step, 1), here.data);
    return next.cost() < start.cost() ? next : start;
  }
}
