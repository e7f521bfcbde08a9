package org.fliess.control.internal.polynomial;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A part of a recording that is simulated from an initial state of its own, in scaled units.
 *
 * @param source the inputs of the whole recording, which a dead time reaches back into
 * @param outputs by output and sample
 * @param skipped the first samples, which are not fitted
 */
@SuppressWarnings("ArrayRecordComponent") // never changed or compared
public record Stretch(Source source, double[] times, double[][] outputs, int skipped) {
  /** Sampled inputs, by input and sample. Before the first sample they keep its value. */
  public record Source(double[] times, double[][] values, boolean staircase) {
    /** The value at a time within the interval that starts at a sample. */
    double within(int input, int sample, double time) {
      double[] u = values[input];
      if (sample < 0 || staircase || sample + 1 == times.length) {
        return u[Math.max(sample, 0)];
      }
      double share = (time - times[sample]) / (times[sample + 1] - times[sample]);
      return u[sample] + share * (u[sample + 1] - u[sample]);
    }

    /** The inputs scaled about their means, and perhaps in reverse order. */
    Source scaled(double factor, boolean reverse) {
      double[][] changed = new double[values.length][times.length];
      for (int i = 0; i < values.length; i++) {
        double[] u = values[i];
        double mean = Arrays.stream(u).sum() / u.length;
        Arrays.setAll(changed[i], k -> mean + factor * (u[reverse ? u.length - 1 - k : k] - mean));
      }
      return new Source(times, changed, staircase);
    }

    /** The samples at which any input changes. */
    long changes() {
      return IntStream.range(1, times.length)
          .filter(k -> Arrays.stream(values).anyMatch(u -> u[k] != u[k - 1]))
          .count();
    }

    /** The last sample before a time, or -1. */
    int before(double time) {
      int found = Arrays.binarySearch(times, time);
      int sample = found < 0 ? -found - 2 : found;
      while (sample >= 0 && times[sample] >= time) {
        sample--;
      }
      return sample;
    }
  }

  /**
   * One input as the integrator sees it. Over the interval that ends at sample k it is a straight
   * line with {@code mean[k]} that changes by {@code rise[k]}; {@code last[k]} is its value just
   * before that sample.
   */
  public record Drive(double[] mean, double[] rise, double[] last) {
    /** A constant, as sample 0. */
    static Drive held(double level) {
      return new Drive(new double[] {level}, new double[1], new double[] {level});
    }
  }

  public int samples() {
    return times.length;
  }

  public int counted() {
    return times.length - skipped;
  }

  public Stretch withOutputs(double[][] others) {
    return new Stretch(source, times, others, skipped);
  }

  /** Samples from one up to, but without, another. */
  public Stretch part(int from, int to) {
    double[][] kept = new double[outputs.length][];
    Arrays.setAll(kept, i -> Arrays.copyOfRange(outputs[i], from, to));
    int skip = Math.min(to - from, Math.max(0, skipped - from));
    return new Stretch(source, Arrays.copyOfRange(times, from, to), kept, skip);
  }

  /** The first sample, and then one at the mean time and output of each group of samples. */
  public Stretch thinned(int group) {
    int count = 1 + (samples() - 1) / group;
    double[][] means = new double[outputs.length][];
    Arrays.setAll(means, i -> groupMeans(outputs[i], group, count));
    int skip = Math.min(count - 1, (skipped + group - 1) / group);
    return new Stretch(source, groupMeans(times, group, count), means, skip);
  }

  private static double[] groupMeans(double[] values, int group, int count) {
    double[] means = new double[count];
    means[0] = values[0];
    for (int k = 1; k <= (count - 1) * group; k++) {
      means[1 + (k - 1) / group] += values[k] / group;
    }
    return means;
  }

  /** The input after a dead time, with the least-squares line over each interval. */
  public Drive drive(int input, double delay) {
    return drive(source, times, input, delay);
  }

  public static Drive drive(Source source, double[] times, int input, double delay) {
    int count = times.length;
    Drive drive = new Drive(new double[count], new double[count], new double[count]);
    double[] knots = source.times;
    int sample = source.before(times[0] - delay);
    drive.last[0] = source.within(input, sample, times[0] - delay);
    for (int k = 1; k < count; k++) {
      double from = times[k - 1] - delay;
      double until = times[k] - delay;
      double width = until - from;
      drive.last[k] = drive.last[k - 1];
      for (double a = from; a < until; ) {
        while (sample + 1 < knots.length && knots[sample + 1] <= a) {
          sample++;
        }
        double b = sample + 1 < knots.length ? Math.min(until, knots[sample + 1]) : until;
        double first = source.within(input, sample, a);
        double second = source.within(input, sample, b);
        double share = (b - a) / width;
        double centre = ((a - from) + (b - from)) / (2 * width) - 0.5;
        drive.mean[k] += share * (first + second) / 2;
        drive.rise[k] += share * (6 * centre * (first + second) + share * (second - first));
        drive.last[k] = second;
        a = b;
      }
    }
    return drive;
  }
}
