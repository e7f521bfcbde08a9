package org.fliess.control.internal.track;

import java.util.List;
import org.fliess.evaluation.Response;

/** What a user is shown of a run. Arrays are by channel and time. */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Outcome(
    double[][] inputs,
    Response output,
    Response states,
    Response limits,
    double[][] targets,
    double cost,
    double violation,
    boolean converged,
    double[] moveTimes,
    String summary) {

  /** That of an inversion. */
  public static Outcome exact(
      double[][] inputs, Response output, Response states, double[][] targets) {
    Response none = Response.of(output.times(), new double[0][], List.of(), List.of());
    String summary = "the input under which the outputs equal their targets.";
    return new Outcome(inputs, output, states, none, targets, 0, 0, true, new double[0], summary);
  }
}
