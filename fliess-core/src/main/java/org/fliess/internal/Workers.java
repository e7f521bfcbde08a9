package org.fliess.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** Runs numbered tasks on several threads, the caller's among them. */
public final class Workers {
  /** Its threads end when idle, and never keep the JVM alive. */
  private static final Executor POOL =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "fliess-worker");
            thread.setDaemon(true);
            return thread;
          });

  private Workers() {}

  /** Starts a task beside the caller's thread. */
  public static CompletableFuture<Void> start(Runnable task) {
    return CompletableFuture.runAsync(task, POOL);
  }

  /**
   * Runs tasks 0 to {@code count} − 1. Each thread makes a worker of its own. If tasks fail, the
   * lowest one's exception is thrown, as it would be on one thread.
   */
  public static void run(int threads, int count, Supplier<IntConsumer> workers) {
    AtomicInteger next = new AtomicInteger();
    Throwable[] failures = new Throwable[count];
    Runnable loop =
        () -> {
          IntConsumer worker = null;
          for (int task; (task = next.getAndIncrement()) < count; ) {
            try {
              worker = worker == null ? workers.get() : worker;
              worker.accept(task);
            } catch (RuntimeException | Error e) {
              failures[task] = e;
              next.set(count);
            }
          }
        };
    List<CompletableFuture<Void>> others = new ArrayList<>();
    for (int i = 1; i < Math.min(threads, count); i++) {
      others.add(start(loop));
    }
    loop.run();
    for (CompletableFuture<Void> other : others) {
      other.join();
    }
    for (Throwable failure : failures) {
      if (failure instanceof Error error) {
        throw error;
      } else if (failure instanceof RuntimeException exception) {
        throw exception;
      }
    }
  }
}
