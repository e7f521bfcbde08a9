package org.fliess.control.internal.calibrate;

import static org.fliess.internal.numeric.PivotedQr.dot;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.ValueAndJacobianFunction;
import org.hipparchus.util.MathArrays;
import org.hipparchus.util.Pair;

/**
 * The nearest minimum, by Hipparchus' Levenberg-Marquardt method, within the bounds. A weak pull
 * towards the start keeps still what the data do not determine.
 */
final class LocalFit implements ValueAndJacobianFunction {
  /** No step changes a value by much more than this power of e, which would make models stiff. */
  private static final double LONGEST_STEP = 1.5;

  /** The steps of a glance. */
  private static final int GLANCE = 7;

  /** A longer fit goes on with a weaker pull if it has left only this share of the mean square. */
  private static final double GREAT_FALL = 0.01;

  /** A position, and the mean square there. */
  @SuppressWarnings("ArrayRecordComponent") // never changed or compared
  record Point(double[] position, double cost) {
    /** The most by which an unknown's position differs. */
    double distance(double[] other) {
      return MathArrays.distanceInf(position, other);
    }
  }

  private final Residuals residuals;
  private final double[] start;
  private final double pull;
  private Point best;
  private double least;
  private double[] bestErrors;

  private LocalFit(Residuals residuals, double[] start, double[] errors, double strength) {
    this.residuals = residuals;
    this.start = start;
    bestErrors = errors;
    best = new Point(start, Residuals.meanSquare(errors));
    least = best.cost * errors.length;
    pull = strength * Math.sqrt(least);
  }

  /** A quick fit, for a start that may be far off. */
  static Point rough(Residuals residuals, double[] start) {
    return from(residuals, start, 0.01, 1e-3, 25);
  }

  /** A few steps, to see where a start leads. */
  static Point glance(Residuals residuals, double[] start) {
    return from(residuals, start, 0.01, 1e-2, GLANCE);
  }

  /** A fit to a small share of a standard error. */
  static Point exact(Residuals residuals, double[] start) {
    return from(residuals, start, 1e-3 / Math.sqrt(residuals.size), 1e-3 / residuals.size, 80);
  }

  private static Point from(
      Residuals residuals, double[] start, double strength, double tolerance, int steps) {
    LocalFit fit;
    try {
      fit = new LocalFit(residuals, start, residuals.at(start), strength);
    } catch (InputException | ArithmeticException cannotRun) {
      return new Point(start, Double.POSITIVE_INFINITY);
    }
    double before = fit.best.cost;
    if (fit.least > 0 && Double.isFinite(fit.least)) {
      fit.minimise(tolerance, steps);
    }
    // The pull is in proportion to the errors at the start, so it may now be far too strong. And a
    // step that a bound has cut short can pass for the last.
    boolean again =
        fit.best.cost < GREAT_FALL * before
            || fit.atBounds(fit.best.position) > fit.atBounds(start);
    return again && steps > GLANCE
        ? from(residuals, fit.best.position, strength, tolerance, steps / 2)
        : fit.best;
  }

  private long atBounds(double[] position) {
    return IntStream.range(0, position.length)
        .filter(j -> residuals.unknowns.get(j).isAtBound(position[j]))
        .count();
  }

  private void minimise(double tolerance, int steps) {
    try {
      new LevenbergMarquardtOptimizer()
          .withCostRelativeTolerance(tolerance)
          .withParameterRelativeTolerance(1e-11)
          .optimize(
              new LeastSquaresBuilder()
                  .start(start)
                  .model(this)
                  .target(new double[residuals.size + start.length])
                  .parameterValidator(this::allowed)
                  .lazyEvaluation(true)
                  .maxIterations(steps)
                  .maxEvaluations(3 * steps)
                  .build());
    } catch (MathIllegalStateException stopped) {
      // It ran out of steps. The best point so far stands.
    }
  }

  private RealVector allowed(RealVector wanted) {
    double[] from = best.position;
    double longest = Math.max(LONGEST_STEP, wanted.getLInfDistance(new ArrayRealVector(from)));
    double[] position = new double[from.length];
    for (int j = 0; j < position.length; j++) {
      double step = (wanted.getEntry(j) - from[j]) * LONGEST_STEP / longest;
      position[j] =
          residuals
              .unknowns
              .get(j)
              .bounded(longest == LONGEST_STEP ? wanted.getEntry(j) : from[j] + step);
    }
    return new ArrayRealVector(position, false);
  }

  @Override
  public RealVector computeValue(double[] position) {
    int size = residuals.size;
    double[] value = new double[size + position.length];
    try {
      double[] errors =
          Arrays.equals(position, best.position) ? bestErrors : residuals.at(position);
      Arrays.setAll(
          value, k -> k < size ? -errors[k] : pull * (position[k - size] - start[k - size]));
      double squares = dot(value, value, 0);
      if (squares < least) {
        least = squares;
        bestErrors = errors;
        best = new Point(position.clone(), Residuals.meanSquare(errors));
      }
      if (Double.isFinite(squares)) {
        return new ArrayRealVector(value, false);
      }
    } catch (InputException | ArithmeticException cannotRun) {
      // The optimiser takes a far worse value as a sign to step back.
    }
    return new ArrayRealVector(value.length, 10 * Math.sqrt(least));
  }

  /** An unknown that is pressed against a bound has no column, so that the others move freely. */
  @Override
  public RealMatrix computeJacobian(double[] position) {
    double[][] columns = residuals.columns(position);
    int size = residuals.size;
    double[][] rows = new double[size + position.length][position.length];
    for (int j = 0; j < position.length; j++) {
      double downhill = position[j] + Math.signum(dot(columns[j], bestErrors, 0));
      if (residuals.unknowns.get(j).bounded(downhill) != position[j]) {
        for (int k = 0; k < size; k++) {
          rows[k][j] = columns[j][k];
        }
      }
      rows[size + j][j] = pull;
    }
    return new Array2DRowRealMatrix(rows, false);
  }

  @Override
  public Pair<RealVector, RealMatrix> value(RealVector point) {
    return new Pair<>(computeValue(point.toArray()), computeJacobian(point.toArray()));
  }
}
