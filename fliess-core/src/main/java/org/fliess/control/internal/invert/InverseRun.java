package org.fliess.control.internal.invert;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.fliess.InputException;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Cancellation;
import org.fliess.internal.Decimals;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.simulation.internal.sensitivity.SampleSensitivity;
import org.hipparchus.complex.Complex;

/**
 * Runs an {@link InverseLoop}, and says what went wrong or could. The run goes in stretches, after
 * each of which the state is put back on its {@link Course}.
 */
public final class InverseRun {
  /** An error of a step is integrated r times over the rest of its stretch, so it must be small. */
  private static final double TOLERANCE = 1e-13;

  /** A stretch is halved while it drifts by more than this share of a derivative's own size. */
  private static final double DRIFT = 1e-9;

  /** What drifts by more than this in the shortest stretch has jumped, and is not put back. */
  private static final double JUMP = 1e-5;

  /** The shares of the whole time of the longest stretch, and of the shortest for a drift. */
  private static final double LONGEST = 1.0 / 64;

  private static final double SHORTEST = 1.0 / 16_384;

  /** The share to which the time of a failure is found. */
  private static final double MOMENT = 1e-7;

  /** By input, output or state, and sample. */
  public final double[][] inputs;

  public final double[][] outputs;
  public final double[][] states;
  public final List<String> warnings = new ArrayList<>();

  private final InverseLoop loop;
  private final SampleSensitivity simulator;
  private final double[] times;

  /** The inputs, the outputs and the loop's states, by sample. */
  private final double[][] columns;

  /** Times about evenly apart, with the loop's states, at which the zero dynamics are judged. */
  private final List<Double> probeTimes = new ArrayList<>();

  private final List<double[]> probes = new ArrayList<>();

  /** {@code wanted} holds the targets at the times. */
  public InverseRun(Model model, List<Formula> targets, double[] times, double[][] wanted) {
    this.times = times;
    int m = model.inputs();
    loop = new InverseLoop(model, targets, times[times.length - 1]);
    simulator = new SampleSensitivity(Models.MODEL.open(loop.model), TOLERANCE);
    columns = new double[2 * m + loop.model.stateNames().size()][times.length];
    run(loop.model.initial().values().stream().mapToDouble(value -> value).toArray());
    inputs = Arrays.copyOf(columns, m);
    outputs = Arrays.copyOfRange(columns, m, 2 * m);
    states = Arrays.copyOfRange(columns, 2 * m, columns.length - 1);
    String unstable = zeroDynamics();
    if (!unstable.isEmpty()) {
      warnings.add(unstable);
    }
    for (int i = 0; i < m; i++) {
      checkFollowed(model.outputNames().get(i), outputs[i], wanted[i]);
    }
  }

  private void run(double[] z) {
    double end = times[times.length - 1];
    double span = end - times[0];
    double length = LONGEST * span;
    double failing = times[0];
    boolean lost = false;
    int row = 0;
    for (double now = times[0]; now < end; ) {
      Cancellation.check();
      if (probes.size() * LONGEST * span <= now - times[0]) {
        probeTimes.add(now);
        probes.add(z.clone());
      }
      double until = Math.min(end, Math.max(now + length, Math.nextUp(now)));
      int next = row;
      while (next < times.length && (times[next] < until || until == end)) {
        next++;
      }
      double[][] part;
      try {
        part = stretch(now, row, next, until, z);
      } catch (InputException | ArithmeticException e) {
        if (length < Math.max(MOMENT * span, 4 * Math.ulp(now))) {
          throw failure(now, z, length, String.valueOf(e.getMessage()));
        }
        length /= 32;
        failing = until;
        continue;
      }
      double[] after = new double[z.length];
      Arrays.setAll(after, i -> part[part.length - z.length + i][part[0].length - 1]);
      double drift = lost ? 0 : loop.course.error(until, after, until - now);
      if (drift > DRIFT && length > SHORTEST * span) {
        length /= 2;
        continue;
      }
      lost |= drift > JUMP;
      double[] sizes = new double[z.length];
      Arrays.setAll(sizes, i -> Math.abs(z[i]) + Math.abs(after[i]));
      System.arraycopy(after, 0, z, 0, z.length);
      if (!lost) {
        loop.course.restore(until, z, sizes);
      }
      for (int c = 0; c < columns.length; c++) {
        System.arraycopy(part[c], 1, columns[c], row, next - row);
      }
      row = next;
      now = until;
      length = drift < DRIFT / 100 && now > failing ? Math.min(LONGEST * span, 2 * length) : length;
    }
  }

  /** The columns at the start of a stretch, at some rows within it, and at its end. */
  private double[][] stretch(double from, int row, int next, double until, double[] z) {
    DoubleStream first =
        DoubleStream.concat(DoubleStream.of(from), Arrays.stream(times, row, next));
    double[] at = DoubleStream.concat(first, DoubleStream.of(until)).toArray();
    return simulator.simulate(new SignalData(at, new double[0][], Hold.ZERO), z);
  }

  /** A sentence if the fastest mode of the zero dynamics grows on average; otherwise nothing. */
  private String zeroDynamics() {
    if (loop.freeStates() == 0) {
      return "";
    }
    double[] at = probeTimes.stream().mapToDouble(time -> time).toArray();
    List<Complex> leading =
        loop.zeros(at, probes.toArray(double[][]::new)).stream()
            .filter(zeros -> !zeros.isEmpty())
            .map(zeros -> zeros.get(0))
            .toList();
    double growth = leading.stream().mapToDouble(Complex::getReal).average().orElse(0);
    double size = leading.stream().mapToDouble(Complex::norm).average().orElse(0);
    long growing = leading.stream().filter(zero -> zero.getReal() > 0).count();
    double time = at.length * LONGEST * (times[times.length - 1] - times[0]);
    if (growth <= 1e-6 * size || growth * time < 1e-4 || 2 * growing <= leading.size()) {
      return "";
    }
    return ("the zero dynamics are unstable: the states that the outputs do not show grow about as"
            + " exp(%s t), and the input can grow with them. For a bounded input use track.")
        .formatted(Decimals.brief(growth, 3));
  }

  private InputException failure(double good, double[] z, double moment, String cause) {
    if (loop.isSingularNear(good, z, 2 * moment)) {
      return new InputException(
          ("the decoupling matrix becomes singular at t = %s: the inputs no longer move the outputs"
                  + " independently there. End before then, change the target, or use track.")
              .formatted(Decimals.brief(good + moment)));
    }
    String unstable = zeroDynamics();
    return new InputException(
        "the target cannot be followed to the end: %s%s"
            .formatted(cause, unstable.isEmpty() ? "" : "\nThe likely cause is that " + unstable));
  }

  /**
   * A kink in the model can make a derivative of an output jump, which the feedback cannot undo.
   */
  private void checkFollowed(String name, double[] y, double[] wanted) {
    DoubleSummaryStatistics target = Arrays.stream(wanted).summaryStatistics();
    double range = target.getMax() - target.getMin();
    // A constant target has no range, so the motion of the states stands in for it.
    DoubleStream motion = probes.stream().flatMapToDouble(z -> Arrays.stream(z, 0, states.length));
    double scale = range > 0 ? range : motion.map(Math::abs).max().orElse(0);
    for (int k = 0; k < y.length; k++) {
      if (Math.abs(y[k] - wanted[k]) > 1e-5 * scale + 1e-9 * Math.abs(wanted[k])) {
        warnings.add(
            ("do not trust the input from about t = %s on: %s leaves its target there. A switch in"
                    + " the model, or growing rounding errors, can do that. Shorten the time, or use"
                    + " track.")
                .formatted(Decimals.brief(times[k], 3), name));
        return;
      }
    }
  }
}
