package org.fliess.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.fliess.control.Linearisation.Root;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.linear.DelayedPoles;
import org.fliess.model.internal.linear.Equilibrium;
import org.fliess.model.internal.linear.LinearPart;
import org.fliess.model.internal.linear.RestingLoop;
import org.fliess.model.internal.linear.SampledLoop;
import org.fliess.model.internal.system.Equations;
import org.hipparchus.complex.Complex;

/**
 * An equilibrium of a model under constant inputs, and whether small deviations from it die out.
 * The model may have delays and updates with {@code every}; at its equilibrium no update changes
 * anything. The answer comes from the linearised equations. Immutable.
 */
public final class Stability {
  /** A pole that is this close to the border, beside the size of the poles, is on it. */
  private static final double BORDER = 1e-11;

  private final LinearPart linear;
  private final double[] input;
  private final List<Root> poles;
  private final OptionalDouble period;
  private final boolean stable;
  private final List<String> warnings;

  private Stability(Model model, double[] inputs) {
    input = Equilibrium.inputs(Models.MODEL.open(model), inputs);
    Equations equations = Models.MODEL.open(model);
    Equilibrium rest = Equilibrium.of(equations, input, Map.of());
    linear = new LinearPart(equations, rest.state, input);
    RestingLoop loop = new RestingLoop(linear, false);
    SampledLoop sampled = equations.updates().isEmpty() ? null : new SampledLoop(loop);
    List<Complex> roots = sampled == null ? DelayedPoles.of(loop) : sampled.poles();
    poles = Linearisation.roots(roots);
    period = sampled == null ? OptionalDouble.empty() : OptionalDouble.of(sampled.period);
    double size =
        sampled != null ? 1 : roots.stream().mapToDouble(Complex::norm).max().orElse(0) / 100;
    double growth =
        roots.isEmpty()
            ? Double.NEGATIVE_INFINITY
            : sampled == null ? roots.get(0).getReal() : roots.get(0).norm() - 1;
    stable = growth < -BORDER * size;
    warnings = new ArrayList<>(rest.warnings);
    warnings.addAll(linear.warnings);
    if (Math.abs(growth) <= BORDER * size) {
      warnings.add(
          "a pole is on the border of stability, so to first order a deviation does not die out, and the nonlinear terms decide whether it grows.");
    }
  }

  /**
   * The equilibrium is the one nearest to the initial state, so change that to find another.
   *
   * @param inputs a value for each input; none stands for zeros
   * @throws org.fliess.InputException if no equilibrium is found, if the model has a {@code when},
   *     or if a delay or the common period is too long beside the fastest motion
   */
  public static Stability of(Model model, double... inputs) {
    return new Stability(model, inputs);
  }

  /** The state at the equilibrium. */
  public double[] state() {
    return linear.state.clone();
  }

  /** The constant inputs. */
  public double[] input() {
    return input.clone();
  }

  /** The outputs there. */
  public double[] output() {
    return linear.output.clone();
  }

  /** Whether every pole is strictly inside the left half-plane, or the unit circle if sampled. */
  public boolean isStable() {
    return stable;
  }

  /** For a sampled model, the time after which its ticks repeat. */
  public OptionalDouble period() {
    return period;
  }

  /**
   * The poles, from the least stable on. With a {@link #period} they are in z: the factors by which
   * a deviation grows in that time, without those that are 0. Otherwise they are in s. A loop
   * through a delay has infinitely many, of which these are the ones that decide its stability.
   */
  public List<Root> poles() {
    return poles;
  }

  /** Sentences for users on what the linearisation leaves out. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
