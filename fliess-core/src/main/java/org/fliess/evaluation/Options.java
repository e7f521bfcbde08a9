package org.fliess.evaluation;

import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.value.Settings;

/** The settings of a {@link Plan}. Immutable: start from {@link #defaults} and change a few. */
public final class Options {
  static {
    Facades.OPTIONS.define(options -> options.settings, Options::new);
  }

  private static final Options DEFAULTS = new Options(Settings.DEFAULTS);

  final Settings settings;

  private Options(Settings settings) {
    this.settings = settings;
  }

  /** Automatic method and kernel, all cores, the paper's increments and no error estimate. */
  public static Options defaults() {
    return DEFAULTS;
  }

  /** Fixes the method. */
  public Options withMethod(Method choice) {
    return new Options(settings.with(choice, settings.kernel()));
  }

  /** Fixes the kernel. A plan that cannot have it is refused. */
  public Options withKernel(Kernel choice) {
    return new Options(settings.with(settings.method(), choice));
  }

  /** The most threads that one call may use. No bit of a result depends on it. */
  public Options withThreads(int count) {
    if (count < 1) {
      throw new InputException("the number of threads cannot be " + count + ". Use 1 or more.");
    }
    return new Options(settings.withWork(count, settings.expectedSamples(), settings.progress()));
  }

  /**
   * Integrates the input as it is, rather than its mean over each step, until the integration error
   * of each output is under {@code error} times max(1, |y|). If that cannot be reached, {@link
   * Response#warnings} says so. The error of truncating the series is another matter.
   */
  public Options withTolerance(double error) {
    if (!(error > 0 && error < Double.POSITIVE_INFINITY)) {
      throw new InputException(
          "the tolerance cannot be " + error + ". Use a positive number such as 1e-9.");
    }
    return new Options(settings.withAccuracy(error, settings.errorEstimate()));
  }

  /** Whether responses carry an {@link ErrorEstimate}, which takes several times the work. */
  public Options withErrorEstimate(boolean wanted) {
    return new Options(settings.withAccuracy(settings.tolerance(), wanted));
  }

  /**
   * Says how many samples the plan will evaluate in all, so that the automatic choices can weigh
   * planning and compilation against them. Without it the plan is made for much reuse.
   */
  public Options withExpectedSamples(long count) {
    if (count < 0) {
      throw new InputException("the expected samples cannot be " + count + ". Use 0 or more.");
    }
    return new Options(settings.withWork(settings.threads(), count, settings.progress()));
  }

  /** Tells a listener, from any thread, of each further number of samples that are done. */
  public Options withProgress(LongConsumer listener) {
    return new Options(settings.withWork(settings.threads(), settings.expectedSamples(), listener));
  }
}
