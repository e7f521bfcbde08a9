package org.fliess.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.internal.Decimals;
import org.fliess.internal.numeric.Eigenvalues;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.linear.Equilibrium;
import org.fliess.model.internal.linear.LinearPart;
import org.fliess.model.internal.linear.Zeros;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;
import org.hipparchus.complex.Complex;

/**
 * A model's linear part about a state z₀ and constant inputs u₀. For small deviations from those,
 * δz' = f(z₀, u₀) + A δz + B δu and δy = C δz + D δu. The derivatives come from the formulas, not
 * from differences. A model that uses t is taken at its starting time. Immutable.
 */
public final class Linearisation {
  /** A pole or a zero. */
  public record Root(double real, double imaginary) {
    /** To six digits, such as "-0.05+0.998749j". */
    @Override
    public String toString() {
      String rest = (imaginary > 0 ? "+" : "") + Decimals.brief(imaginary) + "j";
      return Decimals.brief(real) + (imaginary == 0 ? "" : rest);
    }
  }

  private final double[] state;
  private final double[] input;
  private final double[] output;

  /** [A B; C D]. */
  private final double[][] system;

  private final boolean equilibrium;
  private final List<String> warnings;

  private Linearisation(Model model, double[] given, boolean search) {
    Equations equations = Models.MODEL.open(model);
    input = Equilibrium.inputs(equations, given);
    equations.require(
        "the model has no matrices A, B, C and D. Ask for its stability, which analyze reports.",
        Feature.UNKNOWNS,
        Feature.DIRECT_TERM);
    Equilibrium rest = search ? Equilibrium.of(equations, input, Map.of()) : null;
    state =
        rest == null ? model.initial().values().stream().mapToDouble(z -> z).toArray() : rest.state;
    equilibrium = search || Equilibrium.isStart(equations, input);
    LinearPart linear = new LinearPart(equations, state, input);
    output = linear.output;
    int columns = state.length + input.length;
    Limit.VALUES.check(
        (double) columns * (state.length + output.length),
        "this linearisation",
        "Use bode, which keeps the matrices sparse.");
    system =
        Stream.concat(linear.rates.stream(), linear.outputs.stream())
            .map(row -> row.dense(columns))
            .toArray(double[][]::new);
    warnings = new ArrayList<>(rest == null ? List.of() : rest.warnings);
    warnings.addAll(linear.warnings);
  }

  /**
   * About the initial state, whether or not that is an equilibrium.
   *
   * @param inputs a value for each input; none stands for zeros
   * @throws InputException if an equation has no finite derivative there
   */
  public static Linearisation of(Model model, double... inputs) {
    return new Linearisation(model, inputs, false);
  }

  /**
   * About the equilibrium under constant inputs that is nearest to the initial state, so change
   * that to find another.
   *
   * @throws InputException if none is found, or as {@link #of} does
   */
  public static Linearisation atEquilibrium(Model model, double... inputs) {
    return new Linearisation(model, inputs, true);
  }

  /** The state z₀. */
  public double[] state() {
    return state.clone();
  }

  /** The inputs u₀. */
  public double[] input() {
    return input.clone();
  }

  /** The outputs at that point. */
  public double[] output() {
    return output.clone();
  }

  /** Whether every rate is zero there, up to rounding. */
  public boolean isEquilibrium() {
    return equilibrium;
  }

  /** ∂z'/∂z, by row and column. */
  public double[][] a() {
    return block(0, state.length, 0, state.length);
  }

  /** ∂z'/∂u. */
  public double[][] b() {
    return block(0, state.length, state.length, input.length);
  }

  /** ∂y/∂z. */
  public double[][] c() {
    return block(state.length, output.length, 0, state.length);
  }

  /** ∂y/∂u. */
  public double[][] d() {
    return block(state.length, output.length, state.length, input.length);
  }

  /** The eigenvalues of A, from the greatest real part down. */
  public List<Root> poles() {
    return roots(Eigenvalues.of(a()));
  }

  /**
   * The invariant zeros, in the same order: the s at which [A − sI, B; C, D] loses rank. They
   * include those that cancel a pole.
   */
  public List<Root> zeros() {
    return roots(Zeros.of(system, state.length));
  }

  /** Sentences for users on what the matrices leave out. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  private double[][] block(int row, int rows, int column, int columns) {
    double[][] block = new double[rows][];
    Arrays.setAll(block, i -> Arrays.copyOfRange(system[row + i], column, column + columns));
    return block;
  }

  static List<Root> roots(List<Complex> values) {
    return values.stream().map(s -> new Root(s.getReal(), s.getImaginary())).toList();
  }
}
