package org.fliess.simulation.internal.program;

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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Generated code must give the interpreter's bits. */
class KernelGeneratorTest {
  private static final List<String> TERMS =
      List.of(
          "A*B",
          "A^2",
          "-A/B",
          "sin(A*t)",
          "cos(A)*sin(A)",
          "exp(A - B)",
          "log(A + B)",
          "sqrt(A)",
          "A^B",
          "A^2.5",
          "tanh(A)",
          "atan2(A, B)",
          "erf(A)",
          "abs(A - B)",
          "tan(A/2)",
          "A^3*t");

  /** The larger cases need several methods for one stage. */
  @ParameterizedTest
  @CsvSource({"1, 1", "1, 7", "2, 2", "3, 16", "5, 23", "17, 9", "41, 20"})
  void generatedStepsEqualInterpretedOnes(int states, int order) {
    Random random = new Random(31L * states + order);
    StringBuilder text = new StringBuilder("output z0\n");
    for (int i = 0; i < states; i++) {
      String rate =
          IntStream.range(3 * i, 3 * i + 4)
              .mapToObj(k -> TERMS.get((k + order) % TERMS.size()))
              .map(term -> term.replace("A", "z" + random.nextInt(states)))
              .map(term -> term.replace("B", "z" + random.nextInt(states)))
              .collect(Collectors.joining(" + "));
      text.append("state z%s = 1; z%s' = %s\n".formatted(i, i, rate));
    }
    assertSameBits(text.toString(), order, false, random);
  }

  /** A long body needs several methods, and a sum reads what the round before has written. */
  @ParameterizedTest
  @CsvSource({"1, 6", "3, 12", "12, 5"})
  void loopsOverCellsEqualInterpretedSteps(int terms, int order) {
    String rate =
        TERMS.stream()
            .limit(terms)
            .map(term -> term.replace("A", "z[i]").replace("B", "z[i + 1]"))
            .collect(Collectors.joining(" + "));
    String text =
        """
        state z[i] = 1 for i in 1:41
        z[i]' = %s + i*z[i] for i in 1:40
        z[41]' = sum(z[i]^2 for i in 1:40)
        output y = z[1]
        """
            .formatted(rate);
    Code code = assertSameBits(text, order, true, new Random(terms));
    for (int[] list : List.of(code.values(), code.stage(order - 1))) {
      int width = Arrays.equals(list, code.values()) ? Code.VALUE_WIDTH : Code.STAGE_WIDTH;
      assertThat(Repeat.in(list, width).stream().mapToInt(Repeat::length).sum())
          .isLessThan(list.length / 4);
    }
  }

  private static Code assertSameBits(String text, int order, boolean withLoops, Random random) {
    Setup setup =
        new Setup(
            Models.MODEL.open(Model.parse(text)),
            List.of(),
            0,
            false,
            List.of(),
            Setup.Tangents.NONE,
            order);
    FlatProgram program = Problem.of(setup).piece(Map.of()).program;
    double[] expected = program.workspace(Variables.of());
    for (int i = 0; i < program.states; i++) {
      expected[program.row(i)] = random.nextDouble(0.5, 1.5);
    }
    expected[program.time] = 0.3;
    expected[program.time + 1] = 0.01;
    for (int k = 0; k < order; k++) {
      expected[program.units + k] = 0.01 / (k + 1);
    }
    double[] actual = expected.clone();
    StepKernel interpreter = new Interpreter(program.code);
    interpreter.values(expected);
    interpreter.stages(expected, 0, order);
    StepKernel generated = KernelGenerator.generate(program.code, withLoops);
    generated.values(actual);
    generated.stages(actual, 0, order / 2);
    generated.stages(actual, order / 2, order);
    int kept = program.code.firstScratch();
    assertThat(Arrays.copyOf(actual, kept)).isEqualTo(Arrays.copyOf(expected, kept));
    assertThat(actual[program.row(0) + order]).isFinite().isNotZero();
    return program.code;
  }

  @Test
  void sinesAndCosinesAreThoseOfTheLibrary() {
    Random random = new Random(1);
    double[] pair = new double[2];
    for (int i = 0; i < 20_000; i++) {
      double angle = random.nextGaussian() * Math.pow(10, random.nextInt(-8, 12));
      Circular.sineAndCosine(angle, pair, 0, 1);
      assertThat(pair[0]).isCloseTo(Math.sin(angle), within(5e-16 * Math.min(1, Math.abs(angle))));
      assertThat(pair[1]).isCloseTo(Math.cos(angle), within(5e-16));
    }
  }
}
