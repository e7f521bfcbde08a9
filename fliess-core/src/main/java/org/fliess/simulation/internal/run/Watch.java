package org.fliess.simulation.internal.run;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.simulation.internal.step.Failures;
import org.jspecify.annotations.Nullable;

/** Reports the progress of a call, and ends all its threads once the caller's is interrupted. */
public final class Watch {
  private static final long NANOS_BETWEEN_REPORTS = 20_000_000;

  private final Thread caller = Thread.currentThread();
  private final LongConsumer progress;
  private final long mostSteps;
  private volatile @Nullable RuntimeException stop;

  /** A run is given up after {@code mostSteps}. */
  public Watch(LongConsumer progress, long mostSteps) {
    this.progress = progress;
    this.mostSteps = mostSteps;
  }

  /** Waits for another thread's part of the call, and goes on telling the listener meanwhile. */
  void await(CompletableFuture<Void> other) {
    Thread waiting = Thread.currentThread();
    CompletableFuture<Void> ended =
        other.whenComplete((done, fault) -> LockSupport.unpark(waiting));
    try {
      while (!other.isDone()) {
        LockSupport.parkNanos(NANOS_BETWEEN_REPORTS);
        report(0);
      }
    } finally {
      // If the listener has ended the call, the other thread is about to see that.
      ended.exceptionally(fault -> null).join();
    }
    try {
      other.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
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
