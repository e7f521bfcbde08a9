package org.fliess.simulation.internal.run;

import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.simulation.internal.step.Failures;
import org.jspecify.annotations.Nullable;

/** Reports the progress of a call, and ends all its threads once the caller's is interrupted. */
public final class Watch {
  private final Thread caller = Thread.currentThread();
  private final LongConsumer progress;
  private final long mostSteps;
  private volatile @Nullable RuntimeException stop;

  /** A run is given up after {@code mostSteps}. */
  public Watch(LongConsumer progress, long mostSteps) {
    this.progress = progress;
    this.mostSteps = mostSteps;
  }

  boolean isCaller() {
    return Thread.currentThread().equals(caller);
  }

  /** Tells the listener of so many more rows, perhaps none. It may throw. */
  public void report(long rows) {
    rethrow();
    try {
      if (caller.isInterrupted()) {
        throw new CancellationException();
      }
      progress.accept(rows);
    } catch (RuntimeException e) {
      stop = e;
      throw e;
    }
  }

  /** Throws whatever has ended the call, so that it is not taken for a fault of the model. */
  void rethrow() {
    RuntimeException cause = stop;
    if (cause != null) {
      throw cause;
    }
  }

  void check(long steps, double time) {
    if (steps > mostSteps) {
      throw new InputException(
          "the solution was followed only to t = %s, in %s steps."
              .formatted(Failures.when(time), mostSteps));
    }
  }
}
