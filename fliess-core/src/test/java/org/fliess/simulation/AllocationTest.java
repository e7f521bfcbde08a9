package org.fliess.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Signal;
import org.fliess.model.Model;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /**
   * The smallest object has 16 bytes. The cases are Taylor steps, those with a guard, Radau steps,
   * ticks and a delay.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "-sin(x)",
        "-sin(x) + max(x - 5, 0)",
        "-1e6*(v - cos(t))",
        "k; state k = 0; every 0.5: k = cos(t) - x/9 - v",
        "sin(t) - v - x(t - 0.5)"
      })
  void aStepAllocatesNothing(String rate) {
    Model model = Model.parse("state x = 1, v = 0; x' = v; v' = %s; output x".formatted(rate));
    Simulator simulator = Simulator.of(model, Options.defaults().withThreads(1));
    Signal signal = Signal.of(0, 20_000, 10);
    // This run takes the memory for generating code.
    simulator.simulate(signal);
    long before = THREADS.getCurrentThreadAllocatedBytes();
    long steps = simulator.simulate(signal).steps();
    assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(4 * steps);
  }
}
