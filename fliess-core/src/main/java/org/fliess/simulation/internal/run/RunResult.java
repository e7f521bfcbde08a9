package org.fliess.simulation.internal.run;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What a run gives, with its arrays shared.
 *
 * @param values by column and row; only the first {@code rows} are written if the run failed
 * @param estimate the errors of those, if they were estimated
 */
@SuppressWarnings("ArrayRecordComponent") // Shared on purpose, and never compared.
public record RunResult(
    double[] times,
    double[][] values,
    int rows,
    @Nullable Errors estimate,
    OptionalDouble trustedUntil,
    List<String> warnings,
    @Nullable RuntimeException failure,
    Counts counts) {

  /**
   * The steps of all kinds, the Radau steps, Chen-Fliess steps and hops among them, and the events.
   */
  public record Counts(long steps, long stiffSteps, long seriesSteps, long hops, long events) {}

  /** What the steps have accumulated, and what rounding leaves, in the shape of the values. */
  public record Errors(double[][] integration, double[][] rounding) {}

  /** The errors that the steps have accumulated, if they were estimated. */
  public double @Nullable [][] errors() {
    return estimate == null ? null : estimate.integration;
  }

  /** This result, unless the run failed. */
  public RunResult orThrow() {
    if (failure != null) {
      throw failure;
    }
    return this;
  }
}
