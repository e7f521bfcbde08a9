package org.fliess.control.internal.polynomial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.control.internal.polynomial.Stretch.Drive;
import org.fliess.internal.numeric.Eigenvalues;
import org.hipparchus.complex.Complex;
import org.hipparchus.util.MathArrays;

/** What becomes of a model far past the end of the recordings, when its inputs are held. */
public final class FarRun {
  /** From the best to the worst. */
  public enum Fate {
    BOUNDED,
    /** It ramps on, or settles only after many times the length of the recordings. */
    INTEGRATING,
    UNSTABLE
  }

  /** The run lasts so many recordings. */
  private static final int LENGTH = 20;

  /** A pole times the length of a recording: a smaller one is as good as an integrator. */
  private static final double SLOW = 0.25;

  /** The same for its real part: a smaller one adds only 2% within the run. */
  private static final double GROWING = 1e-3;

  /** The step times the fastest rate. Longer steps would damp a growing oscillation. */
  private static final double FINENESS = 0.5;

  /** The steps between two looks at the run, and the most looks: some hundred periods. */
  private static final int STEPS = 16;

  private static final int MOST_LOOKS = 200;

  /** In standard deviations of the data. Outputs that stay within this are bounded. */
  private static final double NEAR = 5;

  /** The second half of the run multiplies the peak by 2 for a ramp, and by 4 for a parabola. */
  private static final double RAMP = 1.5;

  private static final double EXPONENTIAL = 5;

  /** A run has settled if its present speed would move it less than this over its whole length. */
  private static final double STILL = 1e-3;

  private FarRun() {}

  /** The poles settle it if the states act linearly. Otherwise the model is run. */
  public static Fate of(TrialRun run, DataSet data) {
    PolynomialModel model = run.model();
    if (model.hasLinearDynamics()) {
      boolean slow = poles(model).stream().anyMatch(pole -> pole.norm() * data.span() < SLOW);
      return grows(model, data) ? Fate.UNSTABLE : slow ? Fate.INTEGRATING : Fate.BOUNDED;
    }
    RungeKutta integrator = new RungeKutta(model);
    Fate worst = Fate.BOUNDED;
    for (double[] levels : data.heldInputs()) {
      Drive[] held = Arrays.stream(levels).mapToObj(Drive::held).toArray(Drive[]::new);
      integrator.restart(model.initial()[0]);
      Fate fate = follow(integrator, held, run.density(), data);
      worst = fate.compareTo(worst) > 0 ? fate : worst;
    }
    return worst;
  }

  /** Whether the linear terms have a pole in the right half-plane. */
  static boolean grows(PolynomialModel model, DataSet data) {
    return !(growth(model) * data.span() <= GROWING);
  }

  /** The greatest real part of those poles. */
  static double growth(PolynomialModel model) {
    boolean finite = Arrays.stream(model.coefficients()).allMatch(Double::isFinite);
    return finite ? poles(model).get(0).getReal() : Double.POSITIVE_INFINITY;
  }

  private static List<Complex> poles(PolynomialModel model) {
    int n = model.states();
    double[][] matrix = new double[n][n];
    model
        .all()
        .forEach(
            (term, value) -> {
              if (term.row() < n && term.hasState(n)) {
                matrix[term.row()][term.factors().get(0)] = value;
              }
            });
    return Eigenvalues.of(matrix);
  }

  private static Fate follow(RungeKutta integrator, Drive[] held, double density, DataSet data) {
    double[] y = new double[data.outputs];
    List<double[]> peaks = new ArrayList<>(List.of(new double[][] {{0, NEAR}}));
    double time = 0;
    double peak = NEAR;
    double step = 1 / density;
    while (time < LENGTH * data.span() && peaks.size() <= MOST_LOOKS) {
      double[] before = integrator.state.clone();
      integrator.advance(held, 0, STEPS * step, 1 / step);
      integrator.observe(held, 0, y);
      time += STEPS * step;
      peak = Arrays.stream(y).map(Math::abs).reduce(peak, Math::max);
      step = Math.min(2 * step, FINENESS / integrator.fastestRate());
      if (!Double.isFinite(peak + Arrays.stream(integrator.state).sum()) || !(step > 0)) {
        return Fate.UNSTABLE;
      }
      double moved = MathArrays.distanceInf(before, integrator.state);
      if (moved * LENGTH * data.span() < STILL * STEPS * step) {
        return Fate.BOUNDED;
      }
      peaks.add(new double[] {time, peak});
    }
    double half = time / 2;
    double growth = peak / peaks.stream().filter(p -> p[0] >= half).findFirst().orElseThrow()[1];
    // A state that escapes in a finite time shortens the steps without end.
    boolean escapes = peak > NEAR * NEAR && step * density < 1e-2;
    return escapes || growth > EXPONENTIAL
        ? Fate.UNSTABLE
        : growth > RAMP ? Fate.INTEGRATING : Fate.BOUNDED;
  }
}
