package org.fliess.simulation.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Simd;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.run.RunResult;
import org.fliess.simulation.internal.run.Runs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A run on a vector lane must give the bits that it gives alone. This runs at each width. */
class LanesTest {
  /** Among the cases are runs that blow up, that are stiff, and whose output is not a state. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -sin(x) - k*v + u                  | x             | 67 | 1e-12 | false
          k*(1 - x^2)*v - x + u              | x*v + u       | 33 | 1e-7  | true
          -x/(1 + x^2) - k*tanh(v) + cos(x)  | exp(v)        | 9  | 1e-10 | false
          k*x^3 - x + u                      | x             | 35 | 1e-9  | true
          -x - 10^(3*k)*v + u                | v             | 17 | 1e-8  | false
          -x - k*v + exp(-(10*(x - 0.3))^2)  | x             | 8  | 1e-5  | true
          """)
  void lanesChangeNoDigit(
      String rate, String output, int runs, double tolerance, boolean estimates) {
    assertThat(Simd.usable()).isTrue();
    Model model =
        Model.parse(
            "input u; param k = 1; state x = 0.6, v = 0; x' = v; v' = %s; output y = %s"
                .formatted(rate, output));
    SignalData signal = Facades.SIGNAL.open(Signal.of(0, 9, runs, Formula.parse("0.2*sin(t)")));
    Problem problem =
        Problem.of(
            Runs.setup(
                Models.MODEL.open(model),
                signal,
                false,
                List.of("k"),
                Setup.Tangents.NONE,
                tolerance));
    Sweep sweep =
        new Sweep(Map.of("k", IntStream.range(0, runs).mapToDouble(i -> 2.0 * i / runs).toArray()));
    Options options = Options.defaults().withTolerance(tolerance).withErrorEstimate(estimates);
    RunResult[] alone =
        sweep.run(
            problem,
            signal,
            signal.times(),
            0,
            Facades.OPTIONS.open(options.withThreads(1)),
            work -> false);
    for (int threads : new int[] {1, 3}) {
      AtomicBoolean offered = new AtomicBoolean();
      RunResult[] together =
          sweep.run(
              problem,
              signal,
              signal.times(),
              0,
              Facades.OPTIONS.open(options.withThreads(threads)),
              work -> !offered.getAndSet(true));
      assertThat(offered).isTrue();
      for (int i = 0; i < runs; i++) {
        assertThat(together[i].values()).isDeepEqualTo(alone[i].values());
        assertThat(together[i].errors()).isEqualTo(alone[i].errors());
        assertThat(together[i].counts()).isEqualTo(alone[i].counts());
        assertThat("" + together[i].failure()).isEqualTo("" + alone[i].failure());
      }
    }
  }
}
