package org.fliess.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.transfer.Polynomial;
import org.fliess.model.internal.transfer.RationalFunction;
import org.fliess.model.internal.transfer.Realisation;
import org.fliess.model.internal.transfer.Sampling;
import org.fliess.model.internal.transfer.TransferFormula;
import org.fliess.model.internal.transfer.TransferText;

/**
 * Models from transfer functions, matrices and polynomial series. Each starts at rest, and is exact
 * where its numbers are.
 */
public final class Systems {
  private Systems() {}

  /**
   * The system with input u and output y whose transfer function is a formula in s, such as {@code
   * 2 + 1/s}. Common factors cancel if their numbers are exact. The text may also be two lists of
   * coefficients by falling powers, such as {@code [2 1], [1 0]}. A factor {@code exp(-2*s)} is a
   * dead time. With a period after a comma, as in {@code 0.5/(z - 0.5), 0.1}, it is {@link
   * #discrete}.
   *
   * @throws InputException if the function is not rational, or not proper
   */
  public static Model transferFunction(String formula) {
    return Models.MODEL.wrap(TransferText.parse(formula));
  }

  /**
   * The discrete system whose equations are those of a model, with x[k + 1] in place of x', and so
   * z in place of s. It samples its inputs once in each period, and holds its outputs. Each output
   * becomes one more state.
   *
   * @throws InputException if the model has updates or delays, or the period is not positive
   */
  public static Model discrete(Model equations, Real period) {
    return Models.MODEL.wrap(Sampling.of(Models.MODEL.open(equations), period));
  }

  /**
   * The system gain·Π(s − zero)/Π(s − pole), with input u and output y. It is built from these
   * factors, so its poles are the ones given at any order.
   *
   * @param zeros each as {real, imaginary}; a complex one's conjugate must be listed too
   * @param poles in the same way
   * @throws InputException if a conjugate is missing, or there are more zeros than poles
   */
  public static Model zerosPolesGain(double[][] zeros, double[][] poles, double gain) {
    return Models.MODEL.wrap(
        TransferText.single(
            "the transfer function", TransferFormula.of(RationalFunction.of(zeros, poles, gain))));
  }

  /**
   * The system with a matrix of transfer functions. Nothing cancels.
   *
   * @param numerators by output and input, the coefficients by falling powers of s
   * @param denominators in the same way
   * @throws InputException if an entry is not proper, or the sizes do not fit the names
   */
  public static Model transferFunction(
      Real[][][] numerators, Real[][][] denominators, List<String> inputs, List<String> outputs) {
    checkShape("the numerators", numerators, outputs.size(), inputs.size());
    checkShape("the denominators", denominators, outputs.size(), inputs.size());
    List<List<RationalFunction>> entries = new ArrayList<>();
    for (int i = 0; i < outputs.size(); i++) {
      entries.add(new ArrayList<>());
      for (int j = 0; j < inputs.size(); j++) {
        Polynomial top = Polynomial.falling(List.of(numerators[i][j]));
        Polynomial bottom = Polynomial.falling(List.of(denominators[i][j]));
        entries.get(i).add(RationalFunction.of(top, bottom));
      }
    }
    return Models.MODEL.wrap(
        new Realisation("the transfer function", inputs, outputs).ofTransferMatrix(entries));
  }

  /**
   * The system z' = A z + B u, y = C z + D u, with the states z1, z2, ….
   *
   * @throws InputException if the sizes do not fit each other or the names
   */
  public static Model stateSpace(
      Real[][] a, Real[][] b, Real[][] c, Real[][] d, List<String> inputs, List<String> outputs) {
    int n = a.length;
    checkShape("A", a, n, n);
    checkShape("B", b, n, inputs.size());
    checkShape("C", c, outputs.size(), n);
    checkShape("D", d, outputs.size(), inputs.size());
    List<List<Real>> rows = new ArrayList<>();
    for (int i = 0; i < n + outputs.size(); i++) {
      rows.add(new ArrayList<>(List.of(i < n ? a[i] : c[i - n])));
      rows.get(i).addAll(List.of(i < n ? b[i] : d[i - n]));
    }
    return Models.MODEL.wrap(
        new Realisation("the linear system", inputs, outputs).ofMatrices(rows, n));
  }

  /**
   * The model whose series is a polynomial. It has a state for each iterated integral.
   *
   * @throws InputException if the series is known only to some depth
   */
  public static Model polynomial(Series series) {
    if (series.depth().isPresent()) {
      throw new InputException(
          ("a series that is known only to depth %s holds for a short time, so it makes no model."
                  + " Give the model that it came from, or a whole polynomial.")
              .formatted(series.depth().getAsInt()));
    }
    return Models.MODEL.wrap(
        new Realisation("a polynomial", series.inputNames(), series.outputNames())
            .ofPolynomial(series));
  }

  private static void checkShape(String name, Object[][] matrix, int rows, int columns) {
    if (matrix.length != rows || Arrays.stream(matrix).anyMatch(row -> row.length != columns)) {
      throw new InputException(
          "%s must have %s row(s) of %s, to fit the states, inputs and outputs. Check the sizes."
              .formatted(name, rows, columns));
    }
  }

  /** The gain of a model that only multiplies its one input by a number, such as {@code tf(2)}. */
  public static Optional<Real> gain(Model model) {
    if (model.inputs() != 1 || model.outputs() != 1 || !model.stateNames().isEmpty()) {
      return Optional.empty();
    }
    try {
      // A gain has no series, but its integral has.
      Series integral = ModelConnection.cascade(transferFunction("1/s"), model).model().series(1);
      Word input = Word.of(1);
      return Optional.of(integral.coefficient(input))
          .filter(
              gain -> integral.depth().isEmpty() && Set.of(input).containsAll(integral.support()));
    } catch (InputException nonlinear) {
      return Optional.empty();
    }
  }
}
