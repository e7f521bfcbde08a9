package org.fliess.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fliess.simulation.Trajectories.assertClose;
import static org.fliess.simulation.Trajectories.assertFollows;
import static org.fliess.simulation.Trajectories.formulas;
import static org.fliess.simulation.Trajectories.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Signal;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stiff models with too many states for full matrices. */
class LargeModelTest {
  private static String each(int n, IntFunction<String> line) {
    return IntStream.rangeClosed(1, n).mapToObj(line).collect(Collectors.joining("\n", "\n", "\n"));
  }

  /** Cells x1 to xn on a rod of length 1. An I in a formula is the cell's number. */
  private static String rod(int n, String start, String leftEnd, String source) {
    return "param d = 1; let x0 = %s; let x%s = 0".formatted(leftEnd, n + 1)
        + each(
            n,
            i ->
                "state xI = %s; xI' = d*%s*(x%s - 2*xI + x%s) + %s"
                    .formatted(start, (n + 1) * (n + 1), i - 1, i + 1, source)
                    .replace("I", "" + i));
  }

  /** The rate at which the shape sin(m π x) decays on such a rod. */
  private static double decay(int n, int m) {
    return Math.pow(2 * (n + 1) * Math.sin(m * Math.PI / (2 * n + 2)), 2);
  }

  private static Solution plainly(String model, Signal signal) {
    return Simulator.of(Model.parse(model), Options.defaults().withErrorEstimate(false))
        .simulate(signal);
  }

  @Test
  void aRodFollowsItsInputWithItsErrorEstimated() {
    String rod = rod(499, "sin(pi*I/500)", "0", "u*sin(pi*I/500)");
    Solution solution = simulate("input u; output x250\n" + rod, formulas(1, "t"));
    double a = decay(499, 1);
    assertFollows(solution, t -> (1 + 1 / (a * a)) * Math.exp(-a * t) + (t - 1 / a) / a, 1e-9);
    assertThat(solution.steps()).isLessThan(150);
    assertThat(solution.response().warnings()).isEmpty();
  }

  @Test
  void theStepsForAColdRodDoNotGrowWithItsCells() {
    int n = 999;
    Solution solution = plainly("output x500\n" + rod(n, "0", "1", "0"), formulas(1));
    assertFollows(
        solution,
        t ->
            0.5
                - IntStream.rangeClosed(1, n)
                    .mapToDouble(
                        m ->
                            Math.sin(m * Math.PI / 2)
                                * Math.exp(-decay(n, m) * t)
                                / (Math.tan(m * Math.PI / (2 * n + 2)) * (n + 1)))
                    .sum(),
        1e-9);
    assertThat(solution.steps()).isLessThan(600);
  }

  @Test
  void aPlateCools() {
    int n = 21;
    StringBuilder plate = new StringBuilder("output x11_11\n");
    for (int i = 0; i <= n + 1; i++) {
      for (int j = 0; j <= n + 1; j++) {
        String line =
            i % (n + 1) == 0 || j % (n + 1) == 0
                ? "let xI_J = 0\n"
                : "state xI_J = sin(pi*I/22)*sin(pi*J/22); xI_J' = 484*(x%s_J + x%s_J + xI_%s + xI_%s - 4*xI_J) + 19*xI_J\n"
                    .formatted(i - 1, i + 1, j - 1, j + 1);
        plate.append(line.replace("I", "" + i).replace("J", "" + j));
      }
    }
    Solution solution = plainly(plate.toString(), formulas(5));
    assertFollows(solution, t -> Math.exp((19 - 2 * decay(n, 1)) * t), 1e-9);
    assertThat(solution.stiffSteps()).isPositive();
  }

  /** Only the first stages of the large program are listed, and all of the small one's. */
  @Test
  void manyCopiesOfAnEquationMoveAsOneDoes() {
    String text =
        "input u; state x[i] = 1 for i in 1:%s; output y = x[1]\n"
            + "x[i]' = t^4*sin(x[i])*u - x[i]^2/(1 + t*x[i]) + exp(-x[i]*t^2) for i in 1:%1$s";
    assertClose(
        plainly(text.formatted(1), formulas(2, "1 - t")).response().output(0),
        plainly(text.formatted(300), formulas(2, "1 - t")).response().output(0),
        1e-9);
  }

  @Test
  void aStiffModelWithTooFullAJacobianIsRefused() {
    String model =
        "state x[i] = 1 for i in 1:1500; let all = sum(x[i] for i in 1:1500); output all\n"
            + "x[i]' = 1e9*(1 - x[i]) + all for i in 1:1500";
    assertThatThrownBy(() -> plainly(model, formulas(1000)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("make that sum a state");
  }

  @Test
  void aRodHasSensitivities() {
    Model rod = Model.parse("output x50\n" + rod(99, "sin(pi*I/100)", "0", "0"));
    Signal signal = formulas(1);
    double a = decay(99, 1);
    assertClose(
        Arrays.stream(signal.times()).map(t -> -a * t * Math.exp(-a * t)).toArray(),
        Simulator.of(rod).sensitivities(signal, List.of("d")).derivative(0, "d"),
        1e-8);
  }

  /** The rod's heat is the integral of what enters at one end less what leaves at both. */
  @Test
  void aSwitchedRodKeepsItsBalanceOfHeat() {
    String heat = each(200, i -> "+ x" + i).replace("\n", " ");
    String model =
        rod(200, "0", "q", "0")
            + "state q = 0, entered = 0; let heat = (0 %s)/201\n".formatted(heat)
            + "q' = if(t < 1, 0.3 - heat, -heat); entered' = 201*(q - x1 - x200)\n"
            + "output heat, entered";
    Solution solution = plainly(model, formulas(2));
    assertClose(solution.response().output(1), solution.response().output(0), 1e-8);
    assertThat(solution.events()).isOne();
    assertThat(solution.steps()).isLessThan(1000);
  }

  /**
   * Each mode is fast and stable at first, and so near its branch that no error of a step shows it.
   * It depends on the rod and the rod on it. Its size at the end is that of the new, stable branch.
   * The last grows only for a while, from far below the tolerance. So its size is not fixed, but a
   * step that passed over it would leave 1e-9.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a' = 1e4*((t - 1)*p - p^3) + 1e-11*x50; b' = -b | abs(p) | 1
          a' = 300*(g*p - b) + 1e-9*x50; b' = 300*(g*b + p) | hypot(p, b) | 1
          a' = 1e-3*b; b' = 600*(t - 1 - p^2)*b - 1e10*p + 1e-2*x50 | hypot(p, b/sqrt(1e13)) | 2
          a' = 2e4*(0.01 - (t - 1.5)^2)*p + 1e-9; b' = 1 + p | abs(b - 2) > 1e-3 | 1
          """)
  void aFastModeThatBeginsToGrowIsFollowed(String mode, String size, double expected) {
    String model =
        rod(99, "1", "1 + 1e-3*p", "-xI^2")
            + "state a = 1, b = 0; let p = a - 1; let g = t - 1 - p^2 - b^2\n"
            + mode
            + "\noutput y = "
            + size;
    Solution solution = plainly(model, formulas(2));
    assertThat(solution.stiffSteps()).isPositive();
    assertThat(solution.response().value(0, 200)).isCloseTo(expected, within(0.1 * expected));
  }

  /** No single cell is unstable. The rod's first shape is, once the reaction outweighs its loss. */
  @Test
  void aShapeThatBeginsToGrowIsFollowed() {
    String model =
        rod(99, "1", "1", "1e4*((t*%s - (xI - 1)^2)*(xI - 1)) + 1e-8".formatted(decay(99, 1)))
            .replace("d = 1;", "d = 1e4;")
            .replace("x100 = 0", "x100 = 1");
    Solution solution = plainly(model + "output y = x50 - 1", formulas(1.1));
    // Near the threshold the height A of sin(π x) has 3 A²/4 = the excess of the reaction.
    assertThat(solution.response().value(0, 200))
        .isCloseTo(Math.sqrt(0.1 * decay(99, 1) * 4 / 3), within(0.03));
  }
}
