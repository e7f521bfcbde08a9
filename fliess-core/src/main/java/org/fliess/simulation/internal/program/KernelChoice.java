package org.fliess.simulation.internal.program;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * The kernels for one {@link Code}. Runs share them, also when their numbers differ. Bytecode is
 * generated once the interpreter has done enough work to show that it will repay its warm-up.
 */
public final class KernelChoice {
  /** The codes that are remembered, with whatever has been generated for them. */
  private static final int REMEMBERED = 128;

  /** The calls of the interpreter after which generated code is likely to be worth its warm-up. */
  private static final int CALLS = 20_000;

  /** The same for a recurrence, which is made only for long runs, and is slow when interpreted. */
  private static final int ROUNDS = 2000;

  /** The same for a large program's operations, since loops are soon compiled. */
  private static final double LARGE_WORK = 5e7;

  /**
   * Past this many multiplications in a step, straight code would not fit the processor's caches.
   */
  static final int MOST_WORK = 40_000;

  private static final Map<Code, KernelChoice> RECENT = new LinkedHashMap<>(16, 0.75f, true);

  /** The multiplications and additions of a step of the highest order. */
  public final int work;

  private final Code code;
  private volatile StepKernel best;
  private volatile boolean tried;
  private int calls;

  private KernelChoice(Code code) {
    this.code = code;
    best = new Interpreter(code);
    work = code.work(code.order());
  }

  static synchronized KernelChoice of(Code code) {
    if (code.stages().length < code.order()
        || code.values().length > MOST_WORK * Code.VALUE_WIDTH) {
      // The code is too large to keep.
      return new KernelChoice(code);
    }
    KernelChoice kernels = RECENT.computeIfAbsent(code, KernelChoice::new);
    if (RECENT.size() > REMEMBERED) {
      RECENT.remove(RECENT.keySet().iterator().next());
    }
    return kernels;
  }

  /** The kernel to use from now on, after so many more calls of the last one. */
  public StepKernel after(int moreCalls) {
    if (!tried) {
      count(moreCalls);
    }
    return best;
  }

  /** Whether bytecode needs loops. Without repeated shapes, such a program stays interpreted. */
  public boolean isLarge() {
    return work > MOST_WORK;
  }

  private synchronized void count(int moreCalls) {
    calls += moreCalls;
    if (!tried
        && (isLarge()
            ? (double) calls * work >= LARGE_WORK
            : calls >= (code.recurrence() == null ? CALLS : ROUNDS))) {
      best = Objects.requireNonNullElse(KernelGenerator.generate(code, isLarge()), best);
      tried = true;
    }
  }
}
