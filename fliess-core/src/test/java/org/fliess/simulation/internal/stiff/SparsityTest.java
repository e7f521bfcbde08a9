package org.fliess.simulation.internal.stiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Interpreter;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.program.Variables;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparsityTest {
  private static final int STATES = 60;

  /** A, B and C are neighbours in a ring, and `all` depends on every state. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          A - 2*B + C | A - B | 3
          A*C - B^2 + sin(A*t)*cos(A) | 1 | 5
          -A/B + exp(C)/3 - t*B + 2/C | B | 5
          sqrt(A) + B^C + tanh(C) | all | 6
          A + B*z0 | all*B | 6
          all*B - A | all | 60
          """)
  void aFewPassesGiveTheDerivatives(String rate, String firstRate, int mostPasses) {
    FlatProgram program = program(rate, firstRate);
    double[] w = program.workspace(Variables.of());
    Random random = new Random(1);
    IntStream.range(0, STATES).forEach(i -> w[program.row(i)] = random.nextDouble(0.5, 1.5));
    w[program.time] = 0.3;
    new Interpreter(program.code).values(w);
    Jacobian jacobian = new Jacobian(STATES, STATES);
    jacobian.prepare(program);
    assertThat(jacobian.update(Sparsity.of(program, STATES), w)).isTrue();
    assertThat(Sparsity.of(program, STATES).passes()).isLessThanOrEqualTo(mostPasses);
    for (int j = 0; j < STATES; j++) {
      double[] column = new double[STATES];
      for (int k = 0; k < jacobian.rows[j].length; k++) {
        column[jacobian.rows[j][k]] = jacobian.columns[j][k];
      }
      double[] above = rates(program, w, j, 1e-6);
      double[] below = rates(program, w, j, -1e-6);
      Arrays.setAll(above, i -> (above[i] - below[i]) / 2e-6);
      assertThat(column).containsExactly(above, within(1e-6));
    }
  }

  private static double[] rates(FlatProgram program, double[] point, int state, double change) {
    double[] w = point.clone();
    w[program.row(state)] += change;
    new Interpreter(program.code).values(w);
    return Arrays.stream(program.results).mapToDouble(slot -> w[slot]).toArray();
  }

  private static FlatProgram program(String rate, String firstRate) {
    StringBuilder text = new StringBuilder("output z0\nlet all = ");
    text.append(
        IntStream.range(0, STATES).mapToObj(i -> "z" + i + "^2").collect(Collectors.joining("+")));
    for (int i = 0; i < STATES; i++) {
      String own =
          (i == 0 ? firstRate : rate)
              .replace("A", "z" + (i + STATES - 1) % STATES)
              .replace("B", "z" + i)
              .replace("C", "z" + (i + 1) % STATES);
      text.append("\nstate z%s = 1; z%s' = %s".formatted(i, i, own));
    }
    Setup setup =
        new Setup(
            Models.MODEL.open(Model.parse(text.toString())),
            List.of(),
            0,
            false,
            List.of(),
            Setup.Tangents.NONE,
            8);
    return Problem.of(setup).piece(Map.of()).program;
  }
}
