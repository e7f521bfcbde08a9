package org.fliess.evaluation.internal.generated;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fliess.internal.Lazy;
import org.jspecify.annotations.Nullable;

/**
 * Replaces interpreted code by generated code that gives the same bits. New code is up to a hundred
 * times slower until the JIT has compiled it, so a background thread exercises it, and runs get it
 * only once it has proved faster. Thread-safe.
 */
final class Promotion<T> implements Runnable {
  /** Code whose generated methods can be called without doing their work. */
  interface Nudged {
    void nudge();
  }

  /** Overrides the steps after which code is generated. With 0 it is used at once, however slow. */
  private static final String PROPERTY = "fliess.generate.after";

  /** HotSpot drops a method from its queue after 50 ms without a call. */
  private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(10);

  /** The calls between pauses. The JIT wants a method after thousands, however short. */
  private static final int NUDGES = 2000;

  /** A plan that takes no step for this long is left, so that the compiler is free for others. */
  private static final long IDLE = TimeUnit.MILLISECONDS.toNanos(300);

  /** Code that is still slower is given up when it has not gained a percent for this long. */
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(20);

  /** One thread, which ends when idle and never keeps the JVM alive. */
  private static final class Background implements ThreadFactory {
    static final Executor THREAD =
        new ThreadPoolExecutor(
            0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), new Background());

    @Override
    public Thread newThread(Runnable task) {
      Thread thread = new Thread(task, "fliess-compiler");
      thread.setDaemon(true);
      return thread;
    }
  }

  private final T interpreted;
  private final Lazy<T> generated;
  private final Function<T, Runnable> trial;
  private final AtomicLong stepsLeft;
  private final long wait;
  private volatile T code;
  private volatile boolean settled;

  /**
   * Without a generator the interpreted code stays.
   *
   * @param trial gives a job that runs all of some code once, on arrays of its own
   */
  Promotion(
      T interpreted, @Nullable Supplier<T> generator, long steps, Function<T, Runnable> trial) {
    this.interpreted = interpreted;
    generated = new Lazy<>(generator != null ? generator : () -> interpreted);
    this.trial = trial;
    wait = Long.getLong(PROPERTY, steps);
    stepsLeft = new AtomicLong(wait);
    settled = generator == null || wait == 0;
    code = settled ? generated.get() : interpreted;
  }

  /** The best code for now, to a run that is about to take this many steps. */
  T code(long steps) {
    if (!settled) {
      long left = stepsLeft.addAndGet(-steps);
      if (left <= 0 && left + steps > 0) {
        Background.THREAD.execute(this);
      }
    }
    return code;
  }

  @Override
  public void run() {
    Runnable old = trial.apply(interpreted);
    Runnable fresh = trial.apply(generated.get());
    Runnable nudge = generated.get() instanceof Nudged methods ? methods::nudge : fresh;
    long least = Long.MAX_VALUE;
    long left = stepsLeft.get();
    long used = System.nanoTime();
    for (long gained = used; System.nanoTime() - gained < PATIENCE; LockSupport.parkNanos(PAUSE)) {
      long begun = System.nanoTime();
      for (int i = 0; i < NUDGES && System.nanoTime() - begun < PAUSE; i++) {
        nudge.run();
      }
      // The machine's speed varies, so the two are timed side by side.
      long limit = leastTime(old, Long.MAX_VALUE);
      long time = leastTime(fresh, 4 * limit);
      if (time < limit) {
        code = generated.get();
        break;
      }
      if (time < least - least / 100) {
        least = time;
        gained = System.nanoTime();
      }
      if (left != stepsLeft.get()) {
        left = stepsLeft.get();
        used = System.nanoTime();
      } else if (System.nanoTime() - used > IDLE) {
        stepsLeft.set(wait);
        return;
      }
    }
    settled = true;
  }

  /** Runs a job three times, since the first fills the caches, unless it is hopelessly slow. */
  private static long leastTime(Runnable job, long hopeless) {
    long least = Long.MAX_VALUE;
    for (int call = 0; call < 3 && (call == 0 || least < hopeless); call++) {
      long start = System.nanoTime();
      job.run();
      least = Math.min(least, System.nanoTime() - start);
    }
    return least;
  }
}
