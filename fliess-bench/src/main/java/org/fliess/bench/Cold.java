package org.fliess.bench;

import java.util.concurrent.TimeUnit;
import org.fliess.algebra.Series;
import org.fliess.evaluation.Method;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Plan;
import org.fliess.lyndon.LyndonSeries;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Work that is done once, timed as the first call in a new JVM with a 1 GB heap. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Fork(
    value = 3,
    jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "-Xmx1g"})
public class Cold {
  /** A dense exact series of the shape "letters x depth". */
  @State(Scope.Thread)
  @SuppressWarnings("NullAway.Init") // JMH sets the fields.
  public static class Shape {
    @Param({"2x9", "2x12", "3x6", "4x5", "2x14"})
    String shape;

    Series series;

    @Setup
    public void prepare() {
      String[] sizes = shape.split("x", -1);
      series = Workloads.dense(Integer.parseInt(sizes[0]), Integer.parseInt(sizes[1]));
    }
  }

  @Benchmark
  public Plan planning(Shape given) {
    return Plan.of(given.series, Options.defaults().withMethod(Method.LYNDON));
  }

  @Benchmark
  public Plan automaticPlanning(Shape given) {
    return Plan.of(given.series);
  }

  @Benchmark
  public LyndonSeries changeOfBasis(Shape given) {
    return LyndonSeries.of(given.series);
  }

  @Benchmark
  public Series reactorSeries() {
    return Workloads.example("cstr").series(12);
  }

  @Benchmark
  public Series quadrotorSeries() {
    return Workloads.example("quadrotor").series(6);
  }
}
