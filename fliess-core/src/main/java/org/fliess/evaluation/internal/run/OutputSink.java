package org.fliess.evaluation.internal.run;

import org.fliess.evaluation.internal.program.Channels;
import org.fliess.internal.Decimals;
import org.jspecify.annotations.Nullable;

/** Takes a run's channels at the wanted samples, in order, and keeps the outputs. */
public final class OutputSink {
  private final Channels channels;
  private final @Nullable ErrorTracker tracker;
  private final double[] times;
  private final int @Nullable [] wanted;
  private final double[][] values;
  private int slot;
  private int end;

  /**
   * A recorder that fills every slot of {@code values}, which is by output and slot.
   *
   * @param times the signal's grid
   * @param wanted the sample of each slot, in order; null if slots are samples
   */
  public OutputSink(
      Channels channels,
      @Nullable ErrorTracker tracker,
      double[] times,
      int @Nullable [] wanted,
      double[][] values) {
    this.channels = channels;
    this.tracker = tracker;
    this.times = times;
    this.wanted = wanted;
    this.values = values;
    this.end = values[0].length;
  }

  /** From now on fills only the slots from {@code first} up to, but without, {@code last}. */
  public OutputSink slots(int first, int last) {
    slot = first;
    end = last;
    return this;
  }

  /** The next sample that is wanted; beyond any sample if there is none. */
  public int next() {
    return slot == end ? Integer.MAX_VALUE / 2 : wanted == null ? slot : wanted[slot];
  }

  /** The slots that are still to fill. */
  public int remaining() {
    return end - slot;
  }

  /** Takes the channels of the next wanted sample, channel c being at {@code at + c * stride}. */
  public void accept(double[] source, int at, int stride) {
    int parts = channels.parts();
    for (int output = 0; output < values.length; output++) {
      double value = source[at + (parts - 1) * stride];
      for (int part = parts - 2; part >= 0; part--) {
        value += source[at + part * stride];
      }
      if (!Double.isFinite(value)) {
        throw overflow(times[next()]);
      }
      values[output][slot] = value;
      if (tracker != null) {
        tracker.observe(output, slot, next(), source, at, stride);
      }
      at += channels.perOutput() * stride;
    }
    if (tracker != null && times[next()] > times[0]) {
      tracker.setUnderWay();
    }
    slot++;
  }

  /**
   * A short cut for {@code count} consecutive samples from {@code first} on, each at its position.
   * It takes them only if all are wanted, plain and finite, and otherwise leaves them to {@link
   * #accept}.
   */
  public void acceptAll(
      double[] source, int at, int stride, int[] positions, int first, int count) {
    if (wanted != null
        || tracker != null
        || channels.perOutput() > 1
        || slot != first
        || end - slot < count) {
      return;
    }
    for (double[] output : values) {
      for (int i = 0; i < count; i++) {
        double value = source[at + positions[i]];
        if (!Double.isFinite(value)) {
          return;
        }
        output[first + i] = value;
      }
      at += stride;
    }
    slot += count;
  }

  public static ArithmeticException overflow(double time) {
    return new ArithmeticException(
        "the result overflows floating point near t = %s. Use a shorter time, a smaller input or a lower depth."
            .formatted(Decimals.brief(time, 6)));
  }
}
