package org.fliess.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.fliess.InputException;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.value.Settings;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.model.Formula;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.run.LongRun;
import org.fliess.simulation.internal.run.RunResult;
import org.fliess.simulation.internal.run.Runs;
import org.fliess.simulation.internal.run.Watch;
import org.jspecify.annotations.Nullable;

/**
 * A run whose signal arrives in chunks, so that memory does not grow with its length. The initial
 * state is at the first time of the first chunk. Not thread-safe.
 */
public final class SolutionStream {
  private final Function<SignalData, Problem> problems;
  private final Settings settings;
  private final Hold hold;
  private @Nullable LongRun run;
  private List<String> columns = List.of();

  /** The last sample so far, or the last time with the formulas. */
  private @Nullable SignalData last;

  SolutionStream(Function<SignalData, Problem> problems, Settings settings, Hold hold) {
    this.problems = problems;
    this.settings = settings;
    this.hold = hold;
  }

  /**
   * Runs on to the end of a chunk, and gives the outputs at its times. For samples the stream's
   * hold applies, also from the sample before the chunk to its first. Formulas must be the same in
   * each.
   *
   * @throws InputException if the chunk does not fit, which leaves the stream as it was; or as
   *     {@link Simulator#simulate(Signal)} does, which ends it
   */
  public Solution push(Signal chunk) {
    SignalData data = Facades.SIGNAL.open(chunk);
    SignalData joined = joined(data);
    Problem problem = problems.apply(joined);
    LongRun current = run;
    if (current == null) {
      current =
          new LongRun(
              problem,
              new double[0],
              Runs.tolerance(settings.tolerance()),
              settings.errorEstimate());
      columns = problem.columnNames;
      run = current;
    }
    Watch watch = new Watch(settings.progress(), Long.MAX_VALUE);
    int firstRow = joined.samples() - data.samples();
    RunResult result = current.push(joined, data.times(), firstRow, watch, settings.threads());
    last = data;
    return new Solution(result.orThrow(), columns, List.of(), null);
  }

  private SignalData joined(SignalData chunk) {
    SignalData before = last;
    if (before == null) {
      return chunk.isSampled() ? new SignalData(chunk.times(), chunk.values(), hold) : chunk;
    }
    double time = before.times()[before.samples() - 1];
    if (chunk.times()[0] < time) {
      throw new InputException(
          "time runs backwards, from %s to %s. Push the chunks in order."
              .formatted(time, chunk.times()[0]));
    } else if (chunk.values().length != before.values().length
        || !describe(chunk).equals(describe(before))) {
      throw new InputException(
          "this chunk has other inputs than the last. Give samples of the same inputs, or the same formulas.");
    } else if (!chunk.isSampled()) {
      return chunk;
    }
    double[][] values = new double[chunk.inputs()][];
    Arrays.setAll(values, i -> after(before.values()[i], chunk.values()[i]));
    return new SignalData(after(before.times(), chunk.times()), values, hold);
  }

  private static List<String> describe(SignalData chunk) {
    return Arrays.stream(chunk.formulas())
        .map(f -> f instanceof Formula ? f.toString() : "")
        .toList();
  }

  private static double[] after(double[] before, double[] chunk) {
    double[] joined = new double[chunk.length + 1];
    joined[0] = before[before.length - 1];
    System.arraycopy(chunk, 0, joined, 1, chunk.length);
    return joined;
  }
}
