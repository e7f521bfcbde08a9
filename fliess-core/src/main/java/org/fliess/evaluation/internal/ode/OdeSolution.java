package org.fliess.evaluation.internal.ode;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.fliess.InputException;
import org.fliess.evaluation.internal.value.ResponseData;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Cancellation;
import org.fliess.internal.Decimals;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Dynamics;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.tape.Op;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.ode.sampling.ODEStateInterpolator;
import org.jspecify.annotations.Nullable;

/**
 * One run of the library's solver over a signal, piece by piece. The input is smooth on each piece.
 * The solver sees the fraction of the piece that has passed, so that neither a very short piece nor
 * a late start costs it digits.
 */
public final class OdeSolution implements OrdinaryDifferentialEquation {
  private static final double RELATIVE_TOLERANCE = 1e-12;

  /** The shortest step, as a fraction of a piece. */
  private static final double SHORTEST = 1e-14;

  /** The operations allowed beyond a few steps for each piece: some seconds' worth. */
  private static final double WORK = 1e9;

  /** A few units in the last place. */
  private static final double NUDGE = 1e-15;

  private static final int EVALUATIONS_PER_PIECE = 200;
  private static final int EVALUATIONS_PER_RESTART = 100;

  /** A trial point outside the domain of the equations, which a shorter step may avoid. */
  private static final class OutsideDomain extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OutsideDomain() {
      super(null, null, false, false);
    }
  }

  private final Model model;
  private final SmoothPieces pieces;
  private final Dynamics dynamics;
  private final DormandPrince853Integrator solver;
  private final StateSizes sizes;
  private final SplittableRandom random = new SplittableRandom(1);
  private final SignalData signal;
  private final boolean feedthrough;
  private final double[] absoluteTolerances;
  private final double[] relativeTolerances;
  private final double[] times;
  private final double[][] values;
  private final double[] u;
  private final double[] y;

  /** The solver must not stride over an input that the grid shows, while the state is at rest. */
  private final double longestStep;

  private double[] state;
  private double evaluationsLeft;
  private int written;
  private double stepLength = Double.POSITIVE_INFINITY;

  /** The fraction of the present piece that is solved. */
  private double done;

  private OdeSolution(Model model, SignalData signal, @Nullable StateSizes known) {
    this.model = model;
    this.signal = signal;
    Equations equations = Models.MODEL.open(model);
    equations.require(
        "the independent solver cannot check this model. Simulate it without --compare, and use the error estimate.",
        Feature.UNKNOWNS,
        Feature.DIRECT_TERM);
    dynamics = new Dynamics(equations);
    feedthrough =
        equations.outputs().stream().anyMatch(node -> equations.tape.get(node).uses(Op.INPUT));
    times = signal.times();
    values = new double[model.outputs()][times.length];
    u = new double[model.inputs()];
    y = new double[model.outputs()];
    double[] initial = dynamics.initial();
    state = Arrays.copyOf(initial, Math.max(1, initial.length));
    sizes = known != null ? known : new StateSizes(state);
    double end = times[times.length - 1];
    longestStep = (end - times[0]) / Math.min(4096, Math.max(64, times.length / 4));
    pieces = new SmoothPieces(signal, dynamics.breakpoints(times[0], end));
    evaluationsLeft = WORK / (dynamics.cost() + 10.0 * state.length + 30);
    absoluteTolerances = sizes.tolerances();
    relativeTolerances = Arrays.stream(state).map(z -> RELATIVE_TOLERANCE).toArray();
    solver = new DormandPrince853Integrator(SHORTEST, 1, absoluteTolerances, relativeTolerances);
    solver.addStepHandler(this::accept);
  }

  /** The outputs at every sample. While some state proves small, it solves again for that size. */
  public static ResponseData of(Model model, SignalData signal) {
    OdeSolution solution = new OdeSolution(model, signal, null);
    solution.solve();
    List<String> warnings = List.of();
    while (warnings.isEmpty() && solution.sizes.unresolved().findAny().isPresent()) {
      OdeSolution finer = new OdeSolution(model, signal, solution.sizes.refined());
      try {
        finer.solve();
        solution = finer;
      } catch (InputException | ArithmeticException e) {
        warnings =
            List.of(
                "the state equations could not be solved to the small size of %s, which may be wrong. At that size, %s"
                    .formatted(
                        solution
                            .sizes
                            .unresolved()
                            .mapToObj(model.stateNames()::get)
                            .collect(Collectors.joining(", ")),
                        e.getMessage()));
      }
    }
    return new ResponseData(signal.times(), solution.values, model.outputNames(), null, warnings);
  }

  private void solve() {
    while (true) {
      while (written < times.length && times[written] <= pieces.until) {
        write(state);
      }
      if (written == times.length) {
        return;
      }
      pieces.next(written - 1);
      evaluationsLeft += EVALUATIONS_PER_PIECE;
      solvePiece();
    }
  }

  @Override
  public int getDimension() {
    return state.length;
  }

  @Override
  public double[] computeDerivatives(double fraction, double[] z) {
    if (--evaluationsLeft < 0) {
      throw tooStiff(stepLength);
    }
    double t = pieces.inputs(fraction, u);
    double[] rates = new double[z.length];
    if (!dynamics.rates(t, z, u, rates)) {
      throw new OutsideDomain();
    }
    for (int i = 0; i < rates.length; i++) {
      rates[i] *= pieces.length();
    }
    return rates;
  }

  private void solvePiece() {
    double length = pieces.length();
    double longest = Math.min(1, longestStep / length);
    double first = Math.max(SHORTEST, Math.min(longest, 4 * stepLength / length));
    done = 0;
    // The library refuses an interval of less than a thousand units in the last place.
    while (1 - done > 1e-12) {
      solver.setStepSizeControl(SHORTEST, longest, absoluteTolerances, relativeTolerances);
      solver.setInitialStepSize(first);
      try {
        solver.integrate(this, new ODEState(done, state), 1);
      } catch (OutsideDomain e) {
        first = Math.min(first, stepLength / length) / 8;
        if (first < SHORTEST) {
          throw failure(false, now());
        }
      } catch (MathRuntimeException e) {
        stepOverJump();
        evaluationsLeft -= EVALUATIONS_PER_RESTART;
      }
    }
  }

  /**
   * No step is short enough. At a jump that nobody announced, however high, the rates are steady on
   * one side or the other, and one tiny Euler step crosses it. At a singularity they keep growing.
   */
  private void stepOverJump() {
    double jump = 16 * SHORTEST;
    try {
      double[] before = computeDerivatives(done, state);
      double[] after = computeDerivatives(done + jump, moved(state, jump, before));
      double[] crossed = moved(state, jump, after);
      double[] later = computeDerivatives(done + 2 * jump, moved(crossed, jump, after));
      for (int i = 0; i < state.length; i++) {
        double change = jump * Math.max(Math.abs(before[i]), Math.abs(after[i]));
        boolean harmless =
            change <= 1e-8 * (sizes.assumed[i] + Math.abs(state[i]))
                || steady(before[i], after[i])
                || steady(after[i], later[i]);
        if (!harmless || Math.abs(state[i]) > 1e150) {
          throw before[i] * after[i] < 0 ? tooStiff(jump * pieces.length()) : blowUp(i);
        }
      }
      state = crossed;
    } catch (OutsideDomain e) {
      throw failure(false, now());
    }
    done += jump;
  }

  private static double[] moved(double[] z, double time, double[] rates) {
    double[] moved = new double[z.length];
    Arrays.setAll(moved, i -> z[i] + time * rates[i]);
    return moved;
  }

  private static boolean steady(double rate, double next) {
    return Math.abs(next - rate) <= 1e-6 * Math.abs(rate);
  }

  private void accept(ODEStateInterpolator interpolator) {
    double length = pieces.length();
    double from = pieces.from;
    double reached = interpolator.getCurrentState().getTime();
    while (times[written] < pieces.until && times[written] - from <= reached * length) {
      write(interpolator.getInterpolatedState((times[written] - from) / length).getPrimaryState());
    }
    // The last step of a piece is cut short, and says nothing against a longer one.
    double taken = (reached - done) * length;
    stepLength = reached < 1 - 1e-12 ? taken : Math.max(taken, stepLength);
    double fraction = reached - done;
    done = reached;
    state = interpolator.getCurrentState().getPrimaryState();
    if (sizes.observe(state)) {
      measureNoise(fraction);
    }
    Cancellation.check();
  }

  /** Sees how much the last bits of the time and the state change a step of this length. */
  private void measureNoise(double fraction) {
    double[] nudged =
        Arrays.stream(state).map(z -> z * (1 + NUDGE * random.nextDouble(-1, 1))).toArray();
    try {
      double[] rates = computeDerivatives(done, state);
      double[] others = computeDerivatives(done * (1 - NUDGE), nudged);
      for (int i = 0; i < rates.length; i++) {
        double change = fraction * Math.abs(others[i] - rates[i]);
        if (change > RELATIVE_TOLERANCE / 10 * Math.abs(state[i])) {
          sizes.observeNoise(i, change);
        }
      }
    } catch (OutsideDomain e) {
      // The state is at the edge of the domain, where there is nothing to measure.
    }
    evaluationsLeft += 2;
  }

  private void write(double[] z) {
    for (int i = 0; feedthrough && i < u.length; i++) {
      u[i] = signal.isSampled() ? signal.values()[i][written] : signal.value(i, 0, times[written]);
    }
    if (!dynamics.outputs(times[written], z, u, y)) {
      throw failure(true, "t = " + brief(times[written]));
    }
    for (int i = 0; i < y.length; i++) {
      values[i][written] = y[i];
    }
    written++;
  }

  private RuntimeException failure(boolean inOutputs, String when) {
    return dynamics
        .domainError(inOutputs, when)
        .map(RuntimeException.class::cast)
        .orElseGet(
            () ->
                new ArithmeticException(
                    "the solution of the state equations blows up at %s. End before then."
                        .formatted(when)));
  }

  private InputException tooStiff(double steps) {
    return new InputException(
        "the state equations were solved only to %s, where the solver's steps are %s long."
                .formatted(now(), brief(steps))
            + " They are too stiff or too fast for it, or a term switches back and forth. Use a"
            + " shorter time, or leave out the comparison.");
  }

  private ArithmeticException blowUp(int index) {
    return new ArithmeticException(
        "the solution of the state equations blows up at %s, where %s is %s and its rate has no"
                .formatted(now(), model.stateNames().get(index), brief(state[index]))
            + " bound. End before then.");
  }

  private String now() {
    return "t = " + brief(pieces.from + done * pieces.length());
  }

  private static String brief(double x) {
    return Double.isFinite(x) ? new Decimals(6, -4, 5, "e%+03d").format(x) : "unknown";
  }
}
