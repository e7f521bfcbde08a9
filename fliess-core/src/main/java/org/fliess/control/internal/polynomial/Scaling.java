package org.fliess.control.internal.polynomial;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.evaluation.Hold;
import org.fliess.internal.Decimals;

/** The units of the search: time in samples, and each channel about its level, of size 1. */
public record Scaling(double step, List<Channel> inputs, List<Channel> outputs) {
  /**
   * With no input, an output within so many standard deviations of 0 keeps that as its level. It
   * may be an amount, whose laws have the fewest terms about 0.
   */
  private static final double AMOUNT = 5;

  /** A value is level + size × scaled value. */
  public record Channel(double level, double size) {
    /**
     * The level is a round number near the mean. It is 0 if it can be, since laws are odd in that.
     */
    static Channel of(List<MeasuredRun> runs, Function<MeasuredRun, double[]> channel) {
      double[] all = runs.stream().map(channel).flatMapToDouble(Arrays::stream).toArray();
      DoubleSummaryStatistics statistics = Arrays.stream(all).summaryStatistics();
      double range = statistics.getMax() - statistics.getMin();
      if (range == 0) {
        return new Channel(0, all[0] == 0 ? 1 : Math.abs(all[0]));
      }
      double mean = statistics.getAverage();
      double squares = Arrays.stream(all).map(v -> Math.pow((v - mean) / range, 2)).sum();
      double size = range * Math.sqrt(squares / all.length);
      if (runs.get(0).signal().inputs() == 0 && Math.abs(mean) < AMOUNT * size) {
        return new Channel(0, size);
      }
      double level = 0;
      for (int digits = 1; Math.abs(level - mean) > size / 2 && digits <= 17; digits++) {
        level = Decimals.round(mean, digits).doubleValue();
      }
      return new Channel(level, size);
    }

    double[] scaled(double[] values) {
      return Arrays.stream(values).map(value -> (value - level) / size).toArray();
    }
  }

  public static Scaling of(List<MeasuredRun> runs) {
    Channel[] inputs = new Channel[runs.get(0).signal().inputs()];
    Arrays.setAll(inputs, i -> Channel.of(runs, run -> run.signal().values(i)));
    Channel[] outputs = new Channel[runs.get(0).outputs().length];
    Arrays.setAll(outputs, i -> Channel.of(runs, run -> run.outputs()[i]));
    double step = DataSet.medianStep(runs.stream().map(run -> run.signal().times()).toList());
    return new Scaling(step, List.of(inputs), List.of(outputs));
  }

  public Stretch stretch(MeasuredRun run) {
    double[] own = run.signal().times();
    double[] times = Arrays.stream(own).map(t -> (t - own[0]) / step).toArray();
    double[][] u = new double[inputs.size()][];
    Arrays.setAll(u, i -> inputs.get(i).scaled(run.signal().values(i)));
    double[][] y = new double[outputs.size()][];
    Arrays.setAll(y, i -> outputs.get(i).scaled(run.outputs()[i]));
    Stretch.Source source = new Stretch.Source(times, u, run.signal().hold() == Hold.ZERO);
    return new Stretch(source, times, y, run.skipped());
  }
}
