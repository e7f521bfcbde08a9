package org.fliess.simulation.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Facades;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.step.RowWriter;
import org.junit.jupiter.api.Test;

class IntegratorTest {
  private static final double TOLERANCE = 1e-10;

  /** A block that slides to a stop: from the speed v it moves v²/2, in the time v. */
  private static Integrator block(Runnable monitor) {
    return start("state x = 0, v = 2; x' = v; v' = -sign(v); output x", monitor);
  }

  private static Integrator start(String model, Runnable monitor) {
    SignalData signal = Facades.SIGNAL.open(Signal.of(0, 1e9, 1));
    Problem problem =
        Problem.of(
            Runs.setup(
                Models.MODEL.open(Model.parse(model)),
                signal,
                false,
                List.of(),
                Setup.Tangents.NONE,
                TOLERANCE));
    double[] none = {};
    Integrator.Start start =
        new Integrator.Start(0, problem.initial(none), TOLERANCE, Runs.drive(signal, 0, TOLERANCE));
    return new Integrator(problem, none, start, Integrator.Role.PLAIN, monitor);
  }

  @Test
  void itStopsExactlyWhereItIsAskedTo() {
    Integrator run = block(() -> {});
    for (double time : new double[] {0.1, 0.1 + 1e-15, 1.3, 2, 7}) {
      run.advance(time, RowWriter.none());
      assertThat(run.state().time()).isEqualTo(time);
      assertThat(run.state().z(1)).isCloseTo(Math.max(0, 2 - time), within(1e-14));
    }
    assertThat(run.counts().events()).isEqualTo(1);
  }

  @Test
  void rowsAreWrittenUpToTheEndButNotAtIt() {
    Integrator run = block(() -> {});
    RowWriter rows = new RowWriter(new double[] {0, 1, 3, 3}, List.of("x"), 0, false);
    run.advance(3, rows);
    assertThat(rows.written()).isEqualTo(2);
    run.finish(rows);
    assertThat(rows.values[0]).containsExactly(new double[] {0, 1.5, 2, 2}, within(1e-14));
  }

  @Test
  void aJumpOfTheStatesEndsTheirSliding() {
    Integrator run = block(() -> {});
    run.advance(3, RowWriter.none());
    run.jump(new double[] {10, -4});
    run.advance(20, RowWriter.none());
    assertThat(run.state().z(0)).isCloseTo(2, within(1e-13));
    assertThat(run.state().z(1)).isZero();
  }

  @Test
  void theMonitorCanEndALongRun() {
    Integrator run =
        start(
            "state x = 1, v = 0; x' = v; v' = -x; output x",
            () -> {
              throw new IllegalStateException("enough");
            });
    assertThatThrownBy(() -> run.advance(1e9, RowWriter.none())).hasMessage("enough");
    assertThat(run.state().z(0)).isCloseTo(Math.cos(run.state().time()), within(1e-6));
  }
}
