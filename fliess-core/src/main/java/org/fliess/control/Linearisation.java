package org.fliess.control;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.internal.Decimals;
import org.fliess.internal.numeric.Eigenvalues;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.linear.Equilibrium;
import org.fliess.model.internal.linear.SymbolicModel;
import org.fliess.model.internal.linear.Zeros;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.tape.Op;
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
    input = checked(model, given);
    Models.MODEL
        .open(model)
        .require(
            "the model has no matrices A, B, C and D. Ask for its stability, which analyze reports.",
            Feature.DIRECT_TERM);
    SymbolicModel formulas = new SymbolicModel(Models.MODEL.open(model));
    int n = formulas.rates.length;
    int[] rows =
        IntStream.concat(Arrays.stream(formulas.rates), Arrays.stream(formulas.outputs)).toArray();
    int[][] byState = formulas.jacobian(Op.STATE, n, rows);
    int[][] byInput = formulas.jacobian(Op.INPUT, input.length, rows);
    Equilibrium rest = new Equilibrium(formulas, formulas.rates, input);
    state = search ? rest.find().orElseThrow(() -> noEquilibrium(given)) : formulas.start();
    equilibrium = rest.holds(state);
    SymbolicModel.Point point = formulas.at(formulas.startTime, state, input);
    output = point.of(formulas.outputs);
    double[][] left = point.of(byState);
    double[][] right = point.of(byInput);
    system = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      system[i] = DoubleStream.concat(Arrays.stream(left[i]), Arrays.stream(right[i])).toArray();
      if (!Double.isFinite(Arrays.stream(system[i]).sum() + point.values()[rows[i]])) {
        throw new InputException(
            "%s has no finite derivative at %s, so there is no linearisation. Choose another point."
                .formatted(
                    i < n ? model.stateNames().get(i) + "'" : model.outputNames().get(i - n),
                    search ? "the equilibrium" : "the initial state"));
      }
    }
    warnings = formulas.cautions(Models.MODEL.open(model), point, rows);
  }

  /** A finite value for each input; none given stands for zeros. */
  static double[] checked(Model model, double[] given) {
    double[] input = given.length == 0 ? new double[model.inputs()] : given.clone();
    if (input.length != model.inputs() || !Arrays.stream(input).allMatch(Double::isFinite)) {
      throw new InputException(
          "the model has the input(s) %s, and the values given are %s. Give a finite one for each."
              .formatted(model.inputNames(), Arrays.toString(input)));
    }
    return input;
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
   * About an equilibrium under constant inputs. The search starts at the initial state, so change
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

  private static InputException noEquilibrium(double[] inputs) {
    return new InputException(
        "no equilibrium was found from the initial state%s. Try other inputs or another start."
            .formatted(inputs.length == 0 ? "" : " under these inputs"));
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
