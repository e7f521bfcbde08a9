package org.fliess.model.internal.linear;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.internal.Cancellation;
import org.fliess.internal.numeric.PivotedQr;
import org.fliess.model.internal.tape.Op;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * Finds a state at which every rate is zero under constant inputs. Newton's method comes first, as
 * it finds the equilibrium nearby, stable or not. Where it stalls, as on a saturation, the motion
 * is followed by implicit Euler steps that grow until they are Newton's steps again.
 */
public final class Equilibrium {
  /** A rate this far below the terms that make it is zero. */
  private static final double BALANCED = 1e-12;

  private static final int NEWTON_STEPS = 100;
  private static final int EULER_STEPS = 400;

  /** The multiplications, counted as n³ for each step, after which a search is given up. */
  private static final double WORK = 4e9;

  private final SymbolicModel model;
  private final int[] rateNodes;
  private final int[][] jacobian;
  private final double[] u;
  private double largest;
  private double work;

  /** For a rate for each state, under some inputs. */
  public Equilibrium(SymbolicModel model, int[] rates, double[] u) {
    this.model = model;
    this.rateNodes = rates;
    this.jacobian = model.jacobian(Op.STATE, rates.length, rates);
    this.u = u;
  }

  /** An equilibrium found from the initial state, if any is. */
  public Optional<double[]> find() {
    return newton(model.start()).or(this::follow);
  }

  /** Whether every rate is zero, up to rounding. */
  public boolean holds(double[] z) {
    SymbolicModel.Point point = model.at(model.startTime, z, u);
    for (int i = 0; i < z.length; i++) {
      double size = point.sizes()[rateNodes[i]];
      for (int j = 0; j < z.length; j++) {
        double term = Math.abs(point.values()[jacobian[i][j]] * z[j]);
        size += Double.isFinite(term) ? term : 0;
      }
      double rate = Math.abs(point.values()[rateNodes[i]]);
      // A rate that has underflowed, as exp(-z) does, is no balance.
      if (!(rate <= BALANCED * size) || Double.isInfinite(rate) || (rate > 0 && rate < 1e-290)) {
        return false;
      }
    }
    return true;
  }

  private Optional<double[]> newton(double[] start) {
    double[] z = start;
    for (int step = 0; step < NEWTON_STEPS && work < WORK; step++) {
      Optional<double[]> found = accepted(z);
      Solver solver = found.isPresent() ? null : solver(z, 0);
      if (solver == null) {
        return found;
      }
      // Deuflhard's test: the next step, with the same matrix, must be shorter.
      double[] move = solver.solve(rates(z));
      double share = 1;
      while (!(length(solver.solve(rates(moved(z, share, move)))) < length(move))) {
        share /= 2;
        if (share < 1e-9) {
          return Optional.empty();
        }
      }
      z = moved(z, share, move);
    }
    return Optional.empty();
  }

  private Optional<double[]> follow() {
    double[] z = model.start();
    double speed = 0;
    for (double[] row : model.at(model.startTime, z, u).of(jacobian)) {
      speed = Math.max(speed, length(row));
    }
    double step = speed > 0 && Double.isFinite(speed) ? 0.1 / speed : 1e-3;
    for (int k = 0; k < EULER_STEPS && work < WORK; k++) {
      Solver solver = solver(z, 1 / step);
      double[] rates = rates(z);
      double[] move = solver == null ? rates : solver.solve(rates);
      double[] next = moved(z, solver == null ? step : 1, move);
      double[] after = rates(next);
      boolean overshot = PivotedQr.dot(rates, after, 0) < 0;
      if (!(length(after) <= (overshot ? 0.5 : 3) * length(rates))) {
        step /= 4;
        continue;
      }
      z = next;
      step *= 1.3;
      Optional<double[]> found = k % 20 == 19 ? newton(z) : Optional.empty();
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /**
   * The state if it is an equilibrium, with what is only rounding set to zero if that holds too.
   */
  private Optional<double[]> accepted(double[] z) {
    largest = Math.max(largest, length(z));
    double[] clean = Arrays.stream(z).map(x -> Math.abs(x) < 1e-14 * largest ? 0 : x).toArray();
    return Stream.of(clean, z).filter(this::holds).findFirst();
  }

  private interface Solver {
    double[] solve(double[] rates);
  }

  /** Solves (shift I − J) x = f, by least squares if that is singular; null if J is not finite. */
  private @Nullable Solver solver(double[] z, double shift) {
    Cancellation.check();
    work += Math.pow(z.length, 3);
    double[][] matrix = model.at(model.startTime, z, u).of(jacobian);
    double[] units = new double[z.length];
    for (int i = 0; i < z.length; i++) {
      matrix[i][i] -= shift;
      double unit = length(matrix[i]);
      if (!Double.isFinite(unit)) {
        return null;
      }
      units[i] = unit == 0 ? 1 : -unit;
      for (int j = 0; j < z.length; j++) {
        matrix[i][j] /= units[i];
      }
    }
    DecompositionSolver lu =
        new LUDecomposition(MatrixUtils.createRealMatrix(matrix), 1e-14).getSolver();
    work += lu.isNonSingular() ? 0 : 10 * Math.pow(z.length, 3);
    DecompositionSolver chosen =
        lu.isNonSingular()
            ? lu
            : new SingularValueDecomposition(MatrixUtils.createRealMatrix(matrix)).getSolver();
    return rates -> {
      double[] scaled = new double[rates.length];
      Arrays.setAll(scaled, i -> -rates[i] / units[i]);
      return chosen.solve(new ArrayRealVector(scaled, false)).toArray();
    };
  }

  private double[] rates(double[] z) {
    return model.at(model.startTime, z, u).of(rateNodes);
  }

  private static double[] moved(double[] z, double share, double[] move) {
    return IntStream.range(0, z.length).mapToDouble(i -> z[i] + share * move[i]).toArray();
  }

  private static double length(double[] vector) {
    return Arrays.stream(vector).reduce(0, Math::hypot);
  }
}
