package org.fliess.cli.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.fliess.InputException;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.run.OutputRequest;
import org.fliess.evaluation.internal.value.ResponseData;
import org.fliess.evaluation.internal.value.SignalData;
import org.jspecify.annotations.Nullable;

/** Gives a stream's outputs at chosen times only, by adding those times to its chunks. */
final class ChosenRows implements ChunkRunner {
  private final ChunkRunner stream;
  private final double[] chosen;
  private final double start;
  private int done;

  /** The last sample so far, with which the next chunk begins again. */
  private @Nullable SignalData last;

  ChosenRows(ChunkRunner stream, double[] chosen, double start) {
    this.stream = stream;
    this.chosen = chosen;
    this.start = start;
    double latest = Arrays.stream(chosen).max().orElseThrow();
    if (Arrays.stream(chosen).anyMatch(time -> time < start - 4 * Math.ulp(start))) {
      throw new InputException(
          "an output time is outside the signal. Choose times from %s on.".formatted(start));
    }
    OutputRequest.check(span(latest), chosen);
  }

  @Override
  public void evaluate(Signal chunk, Consumer<Outcome> receiver) {
    if (done == chosen.length) {
      return;
    }
    SignalData data = afterLast(Facades.SIGNAL.open(chunk));
    int end = data.samples() - 1;
    last = data.from(end);
    // A time at the very end waits, since the next chunk may begin with a jump.
    int stop = done;
    while (stop < chosen.length && chosen[stop] < data.times()[end]) {
      stop++;
    }
    run(data, stop, receiver);
  }

  @Override
  public void finish(Consumer<Outcome> receiver) {
    if (done < chosen.length && last != null) {
      OutputRequest.check(span(last.times()[0]), chosen);
      run(last, chosen.length, receiver);
    }
  }

  @Override
  public List<String> facts() {
    return stream.facts();
  }

  /** Goes through the samples, and hands on the chosen rows before {@code stop}. */
  private void run(SignalData data, int stop, Consumer<Outcome> receiver) {
    double[] times = Arrays.copyOfRange(chosen, done, stop);
    int[] rows = {};
    if (times.length > 0) {
      OutputRequest request = OutputRequest.at(data, times);
      data = request.signal();
      rows = afterJumps(request);
      data = stop == chosen.length ? data.upTo(rows[rows.length - 1]) : data;
    }
    done = stop;
    int[] picked = rows;
    stream.evaluate(
        Facades.SIGNAL.wrap(data),
        outcome -> {
          ResponseData some = Facades.RESPONSE.open(outcome.response()).at(picked, times);
          receiver.accept(
              new Outcome(Facades.RESPONSE.wrap(some), outcome.swept(), outcome.warnings()));
        });
  }

  private static int[] afterJumps(OutputRequest request) {
    double[] grid = request.signal().times();
    int[] rows = Objects.requireNonNull(request.wanted()).clone();
    for (int i = 0; i < rows.length; i++) {
      while (rows[i] + 1 < grid.length && grid[rows[i] + 1] == grid[rows[i]]) {
        rows[i]++;
      }
    }
    return rows;
  }

  private SignalData afterLast(SignalData chunk) {
    SignalData before = last;
    if (before == null) {
      return chunk;
    }
    double[][] values = new double[chunk.values().length][];
    Arrays.setAll(values, i -> joined(before.values()[i], chunk.values()[i]));
    return new SignalData(
        joined(before.times(), chunk.times()),
        values,
        chunk.formulas(),
        chunk.lazyBreaks(),
        chunk.hold());
  }

  private static double[] joined(double[] first, double[] second) {
    return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }

  private SignalData span(double end) {
    return Facades.SIGNAL.open(Signal.sampled(new double[] {start, Math.max(start, end)}));
  }
}
