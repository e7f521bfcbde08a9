package org.fliess.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Series;
import org.junit.jupiter.api.Test;

class SampleStreamTest {
  @Property(seed = "1", tries = 40)
  void samplesAndChunksInAnyMixGiveTheWholeSignalsOutput(
      @ForAll long seed, @ForAll Hold hold, @ForAll boolean exact, @ForAll boolean estimate) {
    Random random = new Random(seed);
    Series series = RandomSeries.sparse(random, 2, 5, 8).withDepth(5);
    Method method =
        List.of(Method.WORDS, Method.LYNDON, Method.PBW, Method.COMPACT).get(random.nextInt(4));
    Options options = Options.defaults().withMethod(method).withErrorEstimate(estimate);
    SampleStream stream =
        Plan.of(series, exact ? options.withTolerance(1e-9) : options).stream(hold);
    Signal signal = Oracle.signal(random, 1, 200).withHold(hold);
    double[] t = signal.times();
    double[] u = signal.values(0);
    double[] y = new double[t.length];
    int k = 0;
    while (k < t.length) {
      int end = Math.min(t.length, k + 1 + random.nextInt(80));
      double[] out = new double[1];
      if (random.nextBoolean()) {
        stream.push(t[k], new double[] {u[k]}, out);
      } else {
        Signal chunk = Signal.sampled(Arrays.copyOfRange(t, k, end), Arrays.copyOfRange(u, k, end));
        out = stream.push(chunk).output(0);
      }
      System.arraycopy(out, 0, y, k, out.length);
      k += out.length;
    }
    Oracle.assertClose(y, Oracle.output(series, 0, signal, exact), 1e-12);
  }

  @Test
  void aSampleAllocatesNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Series series = RandomSeries.dense(new Random(1), 2, 4).withDepth(4);
    for (boolean estimate : new boolean[] {false, true}) {
      SampleStream stream =
          Plan.of(series, Options.defaults().withErrorEstimate(estimate)).stream(Hold.LINEAR);
      double[] u = {0.5};
      double[] y = new double[1];
      stream.push(0, u, y);
      stream.push(1e-7, u, y);
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int k = 1; k <= 50_000; k++) {
        stream.push(k * 1e-6, u, y);
      }
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(50_000);
    }
  }

  @Test
  void aRefusedSampleChangesNothing() {
    SampleStream stream = Plan.of(Series.parse("x1")).stream(Hold.LINEAR);
    double[] y = new double[1];
    stream.push(1, new double[] {2}, y);
    assertThatThrownBy(() -> stream.push(0, new double[] {5}, y)).hasMessageContaining("backwards");
    assertThatThrownBy(() -> stream.push(2, new double[] {Double.NaN}, y))
        .hasMessageContaining("NaN");
    stream.push(2, new double[] {4}, y);
    assertThat(y).containsExactly(3);
  }
}
