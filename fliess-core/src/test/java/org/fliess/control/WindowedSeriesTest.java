package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Series;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowedSeriesTest {
  private static final double[] OFFSETS = {0.5, -2};

  private final Random random = new Random(5);

  @ParameterizedTest
  @CsvSource({"3.3, Infinity, ZERO", "3.3, 1.5, LINEAR", "0.01, 2, ZERO", "50, 7, LINEAR"})
  void equalsAPlanStartedAfreshForEachWindow(double window, double fading, Hold hold) {
    Series series = RandomSeries.sparse(random, 3, 5, 25);
    double[] t = random.doubles(80, 10, 30).sorted().toArray();
    t[41] = t[40];
    double[][] u = {random.doubles(80).toArray(), random.doubles(80).toArray()};
    Signal signal = Signal.sampled(t, u).withHold(hold);
    WindowedSeries model = WindowedSeries.of(series, window, fading, OFFSETS);
    Response response = model.evaluate(signal);
    Plan plan = Plan.of(series);
    for (int k = 0; k < t.length; k++) {
      Response whole = plan.evaluate(warped(model, signal, t[k]));
      assertThat(response.value(0, k))
          .isCloseTo(whole.value(0, whole.samples() - 1), within(1e-10));
    }
  }

  /** The window that ends now, on the clock that its weight defines, which runs from 0 to 1. */
  private static Signal warped(WindowedSeries model, Signal signal, double now) {
    double start = now - model.window();
    double[] t = signal.times();
    double[] knots =
        DoubleStream.concat(
                DoubleStream.of(start), Arrays.stream(t).filter(s -> s > start && s <= now))
            .toArray();
    double[][] levels = new double[2][knots.length];
    for (int i = 0; i < 2; i++) {
      double[] u = signal.values(i);
      for (int j = 0; j < knots.length; j++) {
        for (int k = 0; k + 1 < t.length && t[k] <= knots[j]; k++) {
          levels[i][j] = (signal.hold() == Hold.ZERO ? u[k] : (u[k] + u[k + 1]) / 2) - OFFSETS[i];
        }
      }
    }
    double rate = Math.max(1 / model.fading(), 1e-30);
    double[] clock =
        Arrays.stream(knots)
            .map(s -> Math.expm1(rate * (s - start)) / Math.expm1(rate * model.window()))
            .toArray();
    return Signal.sampled(clock, levels).withHold(Hold.ZERO);
  }

  @Test
  void aHugeInputLeavesNoRoundingOnceItIsOutOfTheWindow() {
    WindowedSeries.Stream stream =
        WindowedSeries.of(Series.parse("x1 x1"), 7.5, Double.POSITIVE_INFINITY, 0).stream(
            Hold.ZERO);
    double[] y = new double[1];
    for (int k = 0; k < 100_000; k++) {
      stream.push(1.7e9 + k, new double[] {k == 10 ? 1e30 : 3}, y);
    }
    assertThat(y[0]).isCloseTo(4.5, within(1e-13));
  }

  @Test
  void warnsOfInputsBeyondThoseFitted() {
    WindowedSeries model =
        WindowedSeries.of(Series.parse("x1"), 1, 1, 0)
            .withRanges(new double[] {0}, new double[] {1});
    assertThat(model.evaluate(Signal.of(0, 1, 4, t -> 1.05 * t)).warnings()).isEmpty();
    assertThat(model.evaluate(Signal.of(0, 2, 4, t -> t)).warnings())
        .singleElement()
        .asString()
        .contains("at t = 1.5 the input u is 1.5");
  }

  @Test
  void isRecoveredFromItsOwnOutput() {
    Series truth = Series.parse("3 + 2 x1 - x0 x2 + 4 x1 x2 + x2 x0 x1");
    Signal input = Recordings.steps(random, 2, 300, 30, 3);
    Response output = WindowedSeries.of(truth, 1.25, 2, OFFSETS).evaluate(input);
    Fit fit =
        Identification.defaults()
            .withWindow(1.25)
            .withFading(2)
            .withOffsets(OFFSETS)
            .withDepth(3)
            .fit(List.of(Recordings.experiment(input, output)));
    assertThat(Recordings.distance(fit.windowed().orElseThrow().coefficients(), truth))
        .isLessThan(1e-8);
    assertThat(fit.rank()).isEqualTo(fit.unknowns());
  }
}
