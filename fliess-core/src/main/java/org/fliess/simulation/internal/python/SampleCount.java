package org.fliess.simulation.internal.python;

import java.util.function.LongConsumer;

/**
 * Adds up a fit's progress for the Python package, which cannot afford a call for each simulation.
 * It passes on the total at first, and then five times a second, on one thread at a time.
 */
public final class SampleCount implements LongConsumer {
  private static final long PERIOD_NANOS = 200_000_000;

  private final LongConsumer listener;
  private long total;
  private long last = System.nanoTime() - PERIOD_NANOS;

  public SampleCount(LongConsumer listener) {
    this.listener = listener;
  }

  @Override
  public synchronized void accept(long samples) {
    total += samples;
    if (System.nanoTime() - last >= PERIOD_NANOS) {
      listener.accept(total);
      last = System.nanoTime();
    }
  }
}
