package org.fliess.control.internal.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.internal.Workers;

/**
 * A model's errors on recordings, as a function of the unknowns' positions. There is one for each
 * value that was measured, in the order of recording, output and sample. Thread-safe.
 */
final class Residuals {
  /** The errors of one output in one recording, which start at an index among all. */
  @SuppressWarnings("ArrayRecordComponent") // never changed or compared
  record Block(int run, int output, int[] samples, int from) {
    int to() {
      return from + samples.length;
    }
  }

  /** A part of a recording keeps at least so many samples. */
  private static final int FEWEST = 12;

  /** Where the derivatives fail, differences over this much of a position stand for them. */
  private static final double NARROW = 1e-3;

  /** And over this much where they are all zero, as for the time of a jump in an output. */
  private static final double WIDE = 0.1;

  final Shots shots;

  /** Those that act in one recording are in the order of the free names. */
  final List<Unknown> unknowns;

  final List<MeasuredRun> runs;

  /** By which each output's errors are divided. */
  final double[] noise;

  final List<Block> blocks = new ArrayList<>();
  final int size;

  Residuals(Shots shots, List<Unknown> unknowns, List<MeasuredRun> runs, double[] noise) {
    this.shots = shots;
    this.unknowns = unknowns;
    this.runs = runs;
    this.noise = noise;
    int count = 0;
    for (int r = 0; r < runs.size(); r++) {
      for (int i = 0; i < noise.length; i++) {
        Block block = new Block(r, i, runs.get(r).measured(i), count);
        blocks.add(block);
        count = block.to();
      }
    }
    size = count;
  }

  int samples() {
    return runs.stream().mapToInt(MeasuredRun::counted).sum();
  }

  /** The samples of the longest recording. */
  int longest() {
    return runs.stream().mapToInt(run -> run.signal().samples()).max().orElseThrow();
  }

  /** The initial values of pieces that are fitted besides the unknowns. */
  long fittedStates() {
    int steps = shots.steps();
    return steps == 0
        ? 0
        : shots.states().length
            * runs.stream().mapToLong(run -> Math.max(0, run.counted() / steps - 1)).sum();
  }

  /** The sum of the squares of the outputs about their means, weighted as the errors are. */
  double signalSquares() {
    double[] spreads = Prediction.spreads(runs);
    return blocks.stream()
        .filter(block -> block.samples.length > 0)
        .mapToDouble(
            block ->
                block.samples.length * Math.pow(spreads[block.output] / noise[block.output], 2))
        .sum();
  }

  /** Only about this share of each recording, from its start. */
  Residuals head(double share) {
    List<MeasuredRun> heads = new ArrayList<>();
    for (MeasuredRun run : runs) {
      int kept = (int) Math.max(FEWEST, Math.ceil(share * run.counted()));
      heads.add(run.head(run.skipped() + kept));
    }
    Residuals head = new Residuals(shots, unknowns, heads, noise);
    return head.size > 0 ? head : this;
  }

  /** With the recordings cut into pieces of so many steps. */
  Residuals inPieces(int steps) {
    return new Residuals(shots.inPieces(steps), unknowns, runs, noise);
  }

  /** With one unknown kept at a position. */
  Residuals holding(int unknown, double position) {
    List<Unknown> held = new ArrayList<>(unknowns);
    held.set(unknown, held.get(unknown).heldAt(held.get(unknown).value(position)));
    return new Residuals(shots, held, runs, noise);
  }

  /** With each output weighted by its own error at a point, as maximum likelihood asks. */
  Residuals reweighted(double[] position) {
    double[] errors = at(position);
    double[] sizes = new double[noise.length];
    for (int i = 0; i < sizes.length; i++) {
      double[] own = of(i, errors).stream().flatMapToDouble(Arrays::stream).toArray();
      // The unknowns can absorb most of the error of an output with few samples.
      double variance = meanSquare(own) * own.length / Math.max(1, own.length - unknowns.size());
      sizes[i] = noise[i] * (own.length == 0 ? 1 : Math.max(1e-7, Math.sqrt(variance)));
    }
    // The mean square stays a share of that of the outputs.
    double ratio = new Residuals(shots, unknowns, runs, sizes).signalSquares() / signalSquares();
    Arrays.setAll(sizes, i -> ratio > 0 ? sizes[i] * Math.sqrt(ratio) : sizes[i]);
    return new Residuals(shots, unknowns, runs, sizes);
  }

  /** One output's part of a vector such as the errors, by recording. */
  List<double[]> of(int output, double[] vector) {
    return blocks.stream()
        .filter(block -> block.output == output)
        .map(block -> Arrays.copyOfRange(vector, block.from, block.to()))
        .toList();
  }

  /** The mean square; infinite where the model cannot be run. */
  double cost(double[] position) {
    try {
      return meanSquare(at(position));
    } catch (InputException | ArithmeticException cannotRun) {
      return Double.POSITIVE_INFINITY;
    }
  }

  static double meanSquare(double[] errors) {
    double mean = Arrays.stream(errors).map(error -> error * error).sum() / errors.length;
    return Double.isNaN(mean) ? Double.POSITIVE_INFINITY : mean;
  }

  /** Measured less simulated. It throws as the simulator does. */
  double[] at(double[] position) {
    double[] errors = new double[size];
    forEachRun(
        r -> {
          gather(r, shots.outputs(runs.get(r), values(position, r), noise), -1, errors);
          gather(r, runs.get(r).outputs(), 1, errors);
        });
    return errors;
  }

  /** The derivatives of the simulated part, by unknown and residual. */
  double[][] columns(double[] position) {
    double[][] columns = new double[unknowns.size()][size];
    try {
      forEachRun(
          r -> {
            double[][][] dy = shots.derivatives(runs.get(r), values(position, r), noise);
            int[] acting = acting(r);
            for (int j = 0; j < acting.length; j++) {
              double slope = unknowns.get(acting[j]).slope(position[acting[j]]);
              gather(r, dy[j], slope, columns[acting[j]]);
            }
          });
    } catch (InputException | ArithmeticException noDerivatives) {
      Arrays.setAll(columns, j -> difference(position, j, NARROW));
    }
    for (int j = 0; j < columns.length; j++) {
      if (Arrays.stream(columns[j]).allMatch(derivative -> derivative == 0)) {
        columns[j] = difference(position, j, WIDE);
      }
    }
    return columns;
  }

  /** The slope of the simulated part between two points; 0 if one of them cannot be run. */
  private double[] difference(double[] position, int j, double reach) {
    double[] low = position.clone();
    double[] high = position.clone();
    low[j] = unknowns.get(j).bounded(position[j] - reach);
    high[j] = unknowns.get(j).bounded(position[j] + reach);
    double[] slopes = new double[size];
    try {
      if (low[j] < high[j]) {
        double[] below = at(low);
        double[] above = at(high);
        Arrays.setAll(slopes, k -> (below[k] - above[k]) / (high[j] - low[j]));
      }
    } catch (InputException | ArithmeticException cannotRun) {
      // The unknown stays where it is.
    }
    return slopes;
  }

  /** Adds a multiple of a recording's values, by output and sample, to a vector like the errors. */
  private void gather(int run, double[][] values, double factor, double[] vector) {
    for (Block block : blocks.subList(run * noise.length, (run + 1) * noise.length)) {
      for (int k = 0; k < block.samples.length; k++) {
        vector[block.from + k] +=
            factor * values[block.output][block.samples[k]] / noise[block.output];
      }
    }
  }

  /** The unknown for each free name in a recording. */
  int[] acting(int run) {
    return IntStream.range(0, unknowns.size()).filter(j -> unknowns.get(j).actsIn(run)).toArray();
  }

  /** The value of each free name in a recording. */
  double[] values(double[] position, int run) {
    return Arrays.stream(acting(run))
        .mapToDouble(j -> unknowns.get(j).value(position[j]))
        .toArray();
  }

  private void forEachRun(IntConsumer task) {
    shots.progress().accept(samples());
    Workers.run(Runtime.getRuntime().availableProcessors(), runs.size(), () -> task);
  }
}
