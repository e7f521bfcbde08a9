package org.fliess.model.internal.linear;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fliess.internal.Cancellation;
import org.fliess.internal.Decimals;
import org.fliess.internal.numeric.Eigenvalues;
import org.fliess.model.internal.tape.Span;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The map that takes a sampled loop through the time after which its ticks repeat, and its
 * eigenvalues. That time is cut into equal cells, with every tick at the start of one.
 *
 * <p>The delay of a held state, or one that only updates read, is exactly a register with one value
 * for each cell. Any other delay is approximated, to an order that doubles until the poles agree.
 */
public final class SampledLoop {
  /** Times that agree to this share are the same. */
  private static final double SAME = 1e-9;

  private static final int MOST_CELLS = 10_000;
  private static final int LONGEST_REGISTER = 300;

  /** The multiplications after which the map is given up. */
  private static final double WORK = 2e10;

  /** Poles of two orders that are this close are reported. */
  private static final double AGREED = 1e-6;

  /** A pole this small is the 0 of a value that an update overwrites. */
  private static final double ZERO = 1e-10;

  /** The time after which the ticks repeat. */
  public final double period;

  /** The derivatives of the states after a period, those of the delays too, by those before. */
  public final RealMatrix map;

  /** The derivatives of the outputs just after the period's first ticks, by the same. */
  public final RealMatrix outputs;

  private final RestingLoop loop;
  private final int[] lengths;
  private final double cell;
  private final int cells;

  /** By lag, its time in cells if it is a register, and otherwise NaN. */
  private final double[] registers;

  /** A delay that is approximated, if one is. */
  private @Nullable Span approximated;

  private record Passage(RealMatrix map, RealMatrix outputs) {}

  public SampledLoop(RestingLoop loop) {
    this.loop = loop;
    cell =
        loop.ticks.stream()
            .flatMapToDouble(tick -> DoubleStream.of(tick.period(), offset(tick)))
            .reduce(0, SampledLoop::divisor);
    double count = 1;
    for (RestingLoop.Tick tick : loop.ticks) {
      double own = whole(tick.period() / cell);
      count = Math.rint(count * own / divisor(count, own));
      if (!(count <= MOST_CELLS) || own != Math.rint(own)) {
        throw tick.span()
            .error(
                "the ticks do not repeat within %s steps of one length, so no stability can be found. Use periods and first times with a common divisor."
                    .formatted(MOST_CELLS));
      }
    }
    cells = (int) count;
    period = Decimals.round(cells * cell, 14).doubleValue();
    lengths = DelayedPoles.orders(loop, loop.hasInputs ? Math.PI / period : 0);
    registers = new double[lengths.length];
    for (int k = 0; k < lengths.length; k++) {
      RestingLoop.Lag lag = loop.lags.get(k);
      int column = loop.states + k;
      boolean flows = Arrays.stream(loop.rates).anyMatch(row -> row[column] != 0);
      boolean exact =
          lengths[k] > 0 && (isHeld(k) || !flows) && lag.time() / cell <= LONGEST_REGISTER;
      registers[k] = exact ? whole(lag.time() / cell) : Double.NaN;
      lengths[k] = exact ? (int) registers[k] + 2 : lengths[k];
      if (!exact && lengths[k] > 0) {
        requireSmooth(k);
        approximated = lag.span();
      }
    }
    Passage passage = passage(loop, lengths);
    map = passage.map;
    outputs = passage.outputs;
  }

  /** From the greatest size down. */
  public List<Complex> poles() {
    return (approximated == null ? poles(lengths) : converged(lengths.clone(), approximated))
        .stream().filter(z -> z.norm() > ZERO).toList();
  }

  /** The map of a loop that differs from this one only in its gains, with the same states. */
  public RealMatrix mapOf(RestingLoop other) {
    return passage(other, lengths).map;
  }

  /** An approximation takes the middle of a jump, which an update that samples it would not. */
  private void requireSmooth(int lag) {
    int state = loop.lags.get(lag).state();
    boolean jumps =
        loop.isHeld(state)
            || loop.equations.updates().stream()
                .flatMap(update -> update.assignments().stream())
                .anyMatch(a -> a.state() == state);
    boolean read =
        loop.ticks.stream()
            .flatMap(tick -> Arrays.stream(tick.map()))
            .anyMatch(row -> row[loop.states + lag] != 0);
    if (jumps && read) {
      throw loop.lags
          .get(lag)
          .span()
          .error(
              "an update reads this delayed value, which jumps. Stability is then found only for a delay of up to %s ticks that no rate reads, or of a held state. Use simulate."
                  .formatted(LONGEST_REGISTER));
    }
  }

  private List<Complex> converged(int[] lengths, Span place) {
    List<Complex> coarse = poles(lengths);
    while (true) {
      Arrays.setAll(lengths, k -> Double.isNaN(registers[k]) ? 2 * lengths[k] : lengths[k]);
      List<Complex> fine = poles(lengths);
      List<Complex> before = coarse;
      List<Complex> agreed =
          fine.stream()
              .takeWhile(
                  z ->
                      before.stream()
                          .anyMatch(other -> other.subtract(z).norm() <= AGREED * z.norm()))
              .toList();
      double change = Math.abs(fine.get(0).norm() - coarse.get(0).norm());
      if (!agreed.isEmpty() && change <= ZERO + Math.abs(fine.get(0).norm() - 1) / 100) {
        return agreed;
      } else if (2 * Arrays.stream(lengths).sum() > DelayLines.MOST) {
        throw place.error(
            "the poles of this sampled loop with this delay do not settle. Use simulate.");
      }
      coarse = fine;
    }
  }

  private List<Complex> poles(int[] lengths) {
    return Eigenvalues.of(passage(loop, lengths).map.getData()).stream()
        .sorted(Comparator.comparingDouble(z -> -z.norm()))
        .toList();
  }

  private Passage passage(RestingLoop loop, int[] lengths) {
    DelayLines lines = new DelayLines(loop, lengths);
    if (Math.pow(lines.size, 3) * cells > WORK) {
      throw loop.ticks
          .get(0)
          .span()
          .error(
              "there are too many ticks and states in the common period for stability to be found. Use simulate.");
    }
    RealMatrix flow = acrossCell(lines, lengths);
    // Before it is shifted, a register starts with the value in the cell before.
    IntUnaryOperator taps =
        k -> Double.isNaN(registers[k]) ? -1 : (int) Math.ceil(registers[k]) - 1;
    List<RealMatrix> maps =
        loop.ticks.stream().map(tick -> lines.widened(tick.map(), taps)).toList();
    maps.forEach(
        map -> IntStream.range(loop.states, lines.size).forEach(i -> map.setEntry(i, i, 1)));
    RealMatrix all = MatrixUtils.createRealIdentityMatrix(lines.size);
    RealMatrix ticked = all;
    for (int c = 0; c < cells; c++) {
      Cancellation.check();
      for (int k = 0; k < maps.size(); k++) {
        RestingLoop.Tick tick = loop.ticks.get(k);
        if ((c - Math.round(offset(tick) / cell)) % Math.round(tick.period() / cell) == 0) {
          all = maps.get(k).multiply(all);
        }
      }
      ticked = c == 0 ? all : ticked;
      all = flow.multiply(all);
    }
    if (!Double.isFinite(all.getNorm1())) {
      throw loop.ticks
          .get(0)
          .span()
          .error(
              "a deviation overflows within one period, so the loop is unstable beyond measure. Use a shorter period.");
    }
    return new Passage(all, lines.rows(loop.outputs, taps).multiply(ticked));
  }

  /**
   * The motion through one cell. Each register takes one value, and its delayed value steps once.
   */
  private RealMatrix acrossCell(DelayLines lines, int[] lengths) {
    // A state that moves is taken at the time that a later tick asks for.
    double[] takes = new double[registers.length];
    Arrays.setAll(
        takes,
        k -> isHeld(k) && !Double.isNaN(registers[k]) ? 0 : Math.ceil(registers[k]) - registers[k]);
    DoubleStream events =
        DoubleStream.concat(Arrays.stream(takes), Arrays.stream(registers).map(lag -> lag % 1));
    double[] ends =
        DoubleStream.concat(events.filter(share -> share > 0), DoubleStream.of(1))
            .distinct()
            .sorted()
            .toArray();
    RealMatrix flow = MatrixUtils.createRealIdentityMatrix(lines.size);
    double done = 0;
    for (double end : ends) {
      for (int k = 0; k < takes.length; k++) {
        for (int j = lengths[k] - 1; j >= 0 && takes[k] == done; j--) {
          int row = lines.start(k) + j;
          flow.setRow(row, flow.getRow(j == 0 ? loop.lags.get(k).state() : row - 1));
        }
      }
      RealMatrix rates =
          lines.rates(
              k ->
                  Double.isNaN(registers[k])
                      ? -1
                      : (int) registers[k] + (end <= registers[k] % 1 ? 1 : 0));
      flow = exponential(rates.scalarMultiply((end - done) * cell)).multiply(flow);
      done = end;
    }
    return flow;
  }

  private boolean isHeld(int lag) {
    return loop.isHeld(loop.lags.get(lag).state());
  }

  /** The library's own scaling overflows for a very stiff matrix. */
  private static RealMatrix exponential(RealMatrix a) {
    int halvings = Math.max(0, Math.getExponent(a.getNorm1()) - 20);
    RealMatrix power = MatrixUtils.matrixExponential(a.scalarMultiply(Math.scalb(1.0, -halvings)));
    for (int k = 0; k < halvings; k++) {
      power = power.multiply(power);
    }
    return power;
  }

  /** How long after the start of the period an update's ticks come. */
  private double offset(RestingLoop.Tick tick) {
    double turns = whole((tick.first() - loop.origin) / tick.period());
    return (turns - Math.floor(turns)) * tick.period();
  }

  private static double whole(double x) {
    return Math.abs(x - Math.rint(x)) <= SAME * Math.abs(x) ? Math.rint(x) : x;
  }

  /** Euclid's greatest common divisor, where a remainder that is only rounding is none. */
  private static double divisor(double first, double second) {
    double largest = Math.max(first, second);
    double a = largest;
    double b = Math.min(first, second);
    while (b > SAME * largest) {
      double rest = Math.abs(Math.IEEEremainder(a, b));
      a = b;
      b = rest;
    }
    return largest == 0 ? 0 : largest / Math.rint(largest / a);
  }
}
