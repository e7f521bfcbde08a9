package org.fliess.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.simulation.Simulator;

/** Short long runs, for tests of what a model's text means. */
final class Runs {
  private Runs() {}

  static Signal signal(double until, String... inputs) {
    return Signal.of(
        0, until, 20, Arrays.stream(inputs).map(Formula::parse).toArray(Formula[]::new));
  }

  /** By output, 21 rows. */
  static double[][] outputs(Model model, double until, String... inputs) {
    Response y = Simulator.of(model).simulate(signal(until, inputs)).response();
    return IntStream.range(0, y.outputs()).mapToObj(y::output).toArray(double[][]::new);
  }
}
