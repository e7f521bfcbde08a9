package org.fliess.control.internal.calibrate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.evaluation.internal.Facades;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.tape.Op;
import org.fliess.simulation.internal.sensitivity.ParameterSensitivity;

/**
 * How a model is run over a recording: in one shot, or in {@link Pieces}. Thread-safe.
 *
 * @param plain for the outputs alone
 * @param whole for their derivatives by the free names
 * @param restarted for those, and then by the other states
 * @param states the place of each state among the latter
 * @param measured the model's output for each measured one
 * @param steps those of a piece; 0 for one shot
 * @param progress is told the samples of each run, and throws to cancel
 */
@SuppressWarnings("ArrayRecordComponent") // never changed or compared
record Shots(
    Equations model,
    List<String> free,
    ParameterSensitivity plain,
    ParameterSensitivity whole,
    ParameterSensitivity restarted,
    int[] states,
    int[] measured,
    int steps,
    LongConsumer progress) {
  /** Of a step of the simulator. Tighter than its default, since differences of runs are used. */
  private static final double TOLERANCE = 1e-9;

  /**
   * Trial values can make a model chatter or ring so fast that its run would never end. So a run
   * may take only so many times the usual steps, which count as no fewer than this.
   */
  private static final long MOST_STEPS = 60;

  private static final long FEWEST_STEPS = 400;

  /** Past this many, as the derivative by a very fast rate takes, differences of runs cost less. */
  private static final long MOST_WITH_DERIVATIVES = 8;

  static Shots of(ValueFit.Request request, List<MeasuredRun> runs) {
    Equations model = Models.MODEL.open(request.model());
    List<String> free = request.free().stream().map(Unknown::name).toList();
    List<String> all =
        Stream.concat(free.stream(), model.stateNames().stream()).distinct().toList();
    ParameterSensitivity whole = new ParameterSensitivity(model, free, TOLERANCE);
    long usual = usualSteps(request, whole, runs);
    return new Shots(
        model,
        free,
        whole.limitedTo(MOST_STEPS * usual),
        whole.limitedTo(MOST_WITH_DERIVATIVES * usual),
        new ParameterSensitivity(model, all, TOLERANCE).limitedTo(MOST_WITH_DERIVATIVES * usual),
        model.stateNames().stream().mapToInt(all::indexOf).toArray(),
        request.outputNames().stream().mapToInt(model.outputNames()::indexOf).toArray(),
        0,
        request.progress());
  }

  /** Those of the longest run from the model's own values. */
  private static long usualSteps(
      ValueFit.Request request, ParameterSensitivity whole, List<MeasuredRun> runs) {
    double[] guess = request.free().stream().mapToDouble(Unknown::guess).toArray();
    long most = FEWEST_STEPS;
    for (MeasuredRun run : runs) {
      most = Math.max(most, run.signal().samples());
      try {
        most = Math.max(most, whole.steps(Facades.SIGNAL.open(run.signal()), guess));
      } catch (InputException | ArithmeticException cannotStart) {
        // Other values may do.
      }
    }
    return most;
  }

  /**
   * Refuses a model that cannot go on from a state alone, and names its line. Dead time in an input
   * is no obstacle, since the recording has the input's past.
   */
  void requirePieces() {
    boolean deadTimes =
        model.delays().stream()
            .allMatch(
                delay ->
                    model.tape.get(delay.signal()).op() == Op.INPUT
                        && model.tape.get(delay.lag()).isConstant());
    model.require(
        "the recording cannot be fitted in pieces, as that of an unstable plant must be.",
        Feature.JUMPS,
        Feature.UNKNOWNS,
        Feature.DIRECT_TERM,
        deadTimes ? Feature.DELAYS : Feature.JUMPS);
  }

  /** The longest delay, with these values for the free names. */
  double deadTime(double[] values) {
    if (model.delays().isEmpty()) {
      return 0;
    }
    Equations set = with(values);
    double[] constants = set.tape.constants();
    return set.delays().stream().mapToDouble(delay -> constants[delay.lag()]).max().orElseThrow();
  }

  /** The model with these values for the free names. */
  Equations with(double[] values) {
    Map<String, String> numbers = new HashMap<>();
    for (int j = 0; j < values.length; j++) {
      numbers.put(free.get(j), new Decimals(15, -4, 5, "e%d").format(values[j]));
    }
    return model.with(numbers);
  }

  Shots inPieces(int length) {
    return new Shots(model, free, plain, whole, restarted, states, measured, length, progress);
  }

  /** By measured output and sample. It throws as the simulator does. */
  double[][] outputs(MeasuredRun run, double[] values, double[] noise) {
    return steps > 0
        ? new Pieces(this, run, values, noise).outputs
        : pick(plain.outputs(Facades.SIGNAL.open(run.signal()), values));
  }

  /** The same by each free name. */
  double[][][] derivatives(MeasuredRun run, double[] values, double[] noise) {
    if (steps > 0) {
      return new Pieces(this, run, values, noise).derivatives;
    }
    double[][][] all = finite(whole.derivatives(Facades.SIGNAL.open(run.signal()), values));
    return Arrays.stream(all).skip(1).map(this::pick).toArray(double[][][]::new);
  }

  /** Puts 0 for a derivative that has no value, as at the very start of sqrt(z) from z = 0. */
  static double[][][] finite(double[][][] blocks) {
    for (int j = 1; j < blocks.length; j++) {
      for (double[] row : blocks[j]) {
        Arrays.setAll(row, k -> Double.isFinite(row[k]) ? row[k] : 0);
      }
    }
    return blocks;
  }

  private double[][] pick(double[][] outputs) {
    return Arrays.stream(measured).mapToObj(i -> outputs[i]).toArray(double[][]::new);
  }
}
