package org.fliess.control;

import org.fliess.evaluation.internal.Cancellation;

/** Lets a long fit or search end early. */
final class Interruption {
  private static final Cancellation CANCELLATION = new Cancellation();

  private Interruption() {}

  /** Throws {@link java.util.concurrent.CancellationException} if this thread is interrupted. */
  static void check() {
    CANCELLATION.accept(0);
  }
}
