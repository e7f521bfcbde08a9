package org.fliess.simulation.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.program.Setup;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CarriedErrorTest {
  private static final double TOLERANCE = 1e-9;

  private static LongRun run(String model, SignalData signal, double tolerance) {
    Setup setup =
        Runs.setup(
            Models.MODEL.open(Model.parse(model)),
            signal,
            false,
            List.of(),
            Setup.Tangents.NONE,
            tolerance);
    return new LongRun(Problem.of(setup), new double[0], tolerance, true);
  }

  private static RunResult whole(LongRun run, SignalData signal, int threads) {
    return run.whole(signal, signal.times(), 0, new Watch(rows -> {}, Long.MAX_VALUE), threads);
  }

  /** The truth is a run whose tolerance is a million times tighter. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -x | x | 3000
          -sin(x) | x | 1000
          -x/(x^2 + 0.1)^1.5 | v | 200
          (1 - x^2)*v - x + sin(1.2*t)/2 | x | 300
          -x - v/5 - x^3 + cos(t) | x*v | 100
          -x - max(v, 0)/9 + (t > 20) | exp(x) | 60
          x/9 | x | 60
          -x^3 | x | 3
          """)
  void itIsNearTheTrueError(String rate, String output, double until) {
    String model = "state x = 1.5, v = 0; x' = v; v' = %s; output y = %s".formatted(rate, output);
    SignalData signal = Facades.SIGNAL.open(Signal.of(0, until, 300));
    LongRun run = run(model, signal, TOLERANCE);
    RunResult result = whole(run, signal, 1);
    double[] truth = whole(run(model, signal, 1e-15), signal, 1).values()[0];
    double error =
        IntStream.range(0, truth.length)
            .mapToDouble(k -> Math.abs(result.values()[0][k] - truth[k]))
            .max()
            .orElseThrow();
    assertThat(run.legs()).as("no shadow").hasSize(1);
    assertThat(Arrays.stream(result.errors()[0]).max().orElseThrow())
        .isBetween(error / 5, 5 * error);
  }

  /** Chaos, a start at an unstable state, a jump, a stiff model, and an output that cancels. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          state x = 1, y = 1, z = 1; x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z; output x | true
          state x = pi, v = 0; x' = v; v' = -9*sin(x); output x | true
          state x = 1, v = 0; x' = v; v' = -x - sign(v)/99; output x | false
          state x = 0; x' = 1e5*(cos(t) - x); output x | false
          state x = 1, v = 0; x' = v; v' = -x; output y = x^2 + v^2 | false
          """)
  void whereItCouldMatterAShadowDecides(String model, boolean doubted) {
    SignalData signal = Facades.SIGNAL.open(Signal.of(0, 60, 300));
    RunResult shadowed =
        run(model, signal, TOLERANCE)
            .push(signal, signal.times(), 0, new Watch(rows -> {}, Long.MAX_VALUE), 1);
    assertThat(shadowed.trustedUntil().isPresent()).isEqualTo(doubted);
    for (int threads = 1; threads <= 2; threads++) {
      RunResult result = whole(run(model, signal, TOLERANCE), signal, threads);
      assertThat(result.errors()).isDeepEqualTo(shadowed.errors());
      assertThat(result.warnings()).isEqualTo(shadowed.warnings());
    }
  }
}
