package org.fliess.control.internal.calibrate;

import static org.fliess.internal.numeric.PivotedQr.dot;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.simulation.internal.sensitivity.ParameterSensitivity;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Multiple shooting over one recording. Each piece but the first starts from the state that fits it
 * best, which Gauss-Newton steps find from the end of the piece before. Those states are thus
 * functions of the free values, and the fit never sees them (variable projection).
 */
final class Pieces {
  private static final int MOST_RUNS = 10;

  /** A state is found once a further step would remove less than this share of the squares. */
  private static final double SETTLED = 1e-3;

  /** The square of an error that is lost in that of the simulation. */
  private static final double NEGLIGIBLE = 1e-14;

  /** On the scaled normal equations. It keeps still the states that a piece does not show. */
  private static final double RIDGE = 1e-7;

  /** Stands for the effect of a state that has none. */
  private static final double UNSEEN = 1e-100;

  /**
   * A piece is begun so many dead times early. It has its delayed inputs after one, and its fast
   * states have followed them after two.
   */
  private static final double LEAD = 2;

  /** So many squarings leave a matrix's norm as a power of its largest eigenvalue. */
  private static final int SQUARINGS = 10;

  /** By measured output and sample. */
  final double[][] outputs;

  /** The same by each free name, with the pieces' states following it. */
  final double[][][] derivatives;

  private final Shots shots;
  private final MeasuredRun run;
  private final double[] noise;
  private final SignalData signal;
  private final int[] states;

  /** How a small error in the state has grown, over e^logSize, in the steps spanned so far. */
  private RealMatrix transition;

  private double logSize;
  private int spanned;

  /** It throws as the simulator does. */
  Pieces(Shots shots, MeasuredRun run, double[] values, double[] noise) {
    this.shots = shots;
    this.run = run;
    this.noise = noise;
    signal = Facades.SIGNAL.open(run.signal());
    states = shots.states();
    int last = signal.samples() - 1;
    outputs = new double[noise.length][last + 1];
    derivatives = new double[values.length][noise.length][last + 1];
    transition = MatrixUtils.createRealIdentityMatrix(states.length);
    double lead = LEAD * shots.deadTime(values);
    Shot shot = new Shot(values, 0, 0, Math.min(last, shots.steps()));
    for (int begin = 0; ; ) {
      double[] step = shot.isSettled() ? shot.step : new double[shot.step.length];
      keep(shot, step);
      if (shot.to == last) {
        break;
      }
      while (begin < shot.to && signal.times()[begin + 1] <= signal.times()[shot.to] - lead) {
        begin++;
      }
      double[] point = handOver(shot, step, begin);
      // The last piece takes what is left over.
      int to = last - shot.to < 2L * shots.steps() ? last : shot.to + shots.steps();
      shot = fitted(new Shot(point, begin, shot.to + 1, to));
    }
  }

  private Shot fitted(Shot start) {
    Shot best = start;
    double share = 1;
    for (int runs = 1; runs < MOST_RUNS && !best.isSettled(); runs++) {
      double[] point = best.point.clone();
      for (int s = 0; s < states.length; s++) {
        point[states[s]] += share * best.step[s];
      }
      share /= 4;
      try {
        Shot next = new Shot(point, best.begin, best.from, best.to);
        if (next.squares < best.squares) {
          best = next;
          share = 1;
        }
      } catch (InputException | ArithmeticException tooFar) {
        // A shorter step is tried.
      }
    }
    return best;
  }

  private void keep(Shot shot, double[] step) {
    shot.write(0, step, outputs);
    for (int j = 0; j < derivatives.length; j++) {
      double[] following = shot.solve(shot.column(1 + j));
      Arrays.setAll(following, s -> -following[s]);
      shot.write(1 + j, following, derivatives[j]);
    }
  }

  /** The point from which the next piece is first tried: this one's, with its state at a sample. */
  private double[] handOver(Shot shot, double[] step, int sample) {
    int size = Math.max(shot.point.length, IntStream.of(states).max().orElse(0) + 1);
    double[] point = Arrays.copyOf(shot.point, size);
    double[][] slopes = new double[states.length][states.length];
    for (int s = 0; s < states.length; s++) {
      int column = shots.model().outputs().size() + s;
      point[states[s]] = shot.value(0, step, column, sample);
      for (int by = 0; by < step.length; by++) {
        slopes[s][by] = shot.blocks[1 + states[by]][column][sample - shot.begin];
      }
    }
    if (step.length > 0) {
      transition = MatrixUtils.createRealMatrix(slopes).multiply(transition);
      double norm = transition.getNorm1() + Double.MIN_NORMAL;
      transition = transition.scalarMultiply(1 / norm);
      logSize += Math.log(norm);
      spanned += sample - shot.begin;
    }
    return point;
  }

  /** The power of e by which a small error in the state grows in a step, on average. */
  double growthRate() {
    double growth = logSize;
    RealMatrix power = transition;
    for (int i = 1; i <= SQUARINGS; i++) {
      power = power.multiply(power);
      double norm = power.getNorm1() + Double.MIN_NORMAL;
      growth += Math.scalb(Math.log(norm), -i);
      power = power.scalarMultiply(1 / norm);
    }
    return spanned == 0 ? 0 : growth / spanned;
  }

  /** A run from one sample, and the step towards the state there that best fits some later ones. */
  private final class Shot {
    final double[] point;
    final int begin;
    final int from;
    final int to;

    /** The outputs and states, and then their derivatives by each entry of the point. */
    final double[][][] blocks;

    final double squares;

    /** Empty for the first piece, which starts from the model's own initial state. */
    final double[] step;

    private final double[][] columns;
    private final double gain;

    Shot(double[] point, int begin, int from, int to) {
      this.point = point;
      this.begin = begin;
      this.from = from;
      this.to = to;
      ParameterSensitivity runs = from == 0 ? shots.whole() : shots.restarted();
      blocks = Shots.finite(runs.derivatives(signal.part(begin, to), point, true, rows -> {}));
      columns = new double[from == 0 ? 0 : states.length][];
      Arrays.setAll(columns, s -> column(1 + states[s]));
      double[] errors = vector((i, k) -> run.outputs()[i][k] - simulated(0, i, k));
      squares = dot(errors, errors, 0);
      step = solve(errors);
      gain =
          IntStream.range(0, step.length)
              .mapToDouble(s -> step[s] * dot(columns[s], errors, 0))
              .sum();
    }

    boolean isSettled() {
      return gain <= SETTLED * squares + NEGLIGIBLE;
    }

    double[] column(int block) {
      return vector((i, k) -> simulated(block, i, k));
    }

    private double simulated(int block, int output, int sample) {
      return blocks[block][shots.measured()[output]][sample - begin];
    }

    /** Weighted values, by output and sample; 0 where nothing was measured. */
    private double[] vector(ToDoubleBiFunction<Integer, Integer> value) {
      double[] vector = new double[noise.length * (to - from + 1)];
      for (int i = 0, at = 0; i < noise.length; i++) {
        for (int k = from; k <= to; k++) {
          vector[at++] =
              Double.isNaN(run.outputs()[i][k]) ? 0 : value.applyAsDouble(i, k) / noise[i];
        }
      }
      return vector;
    }

    /** The change of the state whose effect is nearest to such a vector. */
    double[] solve(double[] wanted) {
      if (columns.length == 0) {
        return new double[0];
      }
      double[][] normal = new double[columns.length][columns.length];
      double[] right = new double[columns.length];
      for (int s = 0; s < right.length; s++) {
        double[] column = columns[s];
        Arrays.setAll(normal[s], other -> dot(column, columns[other], 0));
        normal[s][s] += RIDGE * normal[s][s] + UNSEEN;
        right[s] = dot(column, wanted, 0);
      }
      DecompositionSolver solver =
          new LUDecomposition(MatrixUtils.createRealMatrix(normal), 0).getSolver();
      return solver.solve(new ArrayRealVector(right)).toArray();
    }

    /** An entry of the blocks after a small change of the state. */
    double value(int block, double[] change, int column, int sample) {
      double value = blocks[block][column][sample - begin];
      for (int s = 0; s < change.length; s++) {
        value += change[s] * blocks[1 + states[s]][column][sample - begin];
      }
      return value;
    }

    void write(int block, double[] change, double[][] byOutput) {
      for (int i = 0; i < byOutput.length; i++) {
        for (int k = from; k <= to; k++) {
          byOutput[i][k] = value(block, change, shots.measured()[i], k);
        }
      }
    }
  }
}
