package org.fliess.evaluation.internal;

import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;

/** A progress listener that ends an evaluation once its calling thread has been interrupted. */
public final class Cancellation implements LongConsumer {
  @Override
  public void accept(long samples) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
  }
}
