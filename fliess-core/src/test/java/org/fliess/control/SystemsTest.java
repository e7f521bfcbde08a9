package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SystemsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3/(2 s + 1)             | 3/2 x1 - 3/4 x0 x1 + 3/8 x0^2 x1 - 3/16 x0^3 x1",
        "1/(s(s + 1))            | x0 x1 - x0^2 x1 + x0^3 x1",
        "(s - 1)/(s + 1)^2       | x1 - 3 x0 x1 + 5 x0^2 x1 - 7 x0^3 x1",
        "1/s + 0.1/s^2           | x1 + 1/10 x0 x1",
        "(1/s)/(1 + 2/s)         | x1 - 2 x0 x1 + 4 x0^2 x1 - 8 x0^3 x1",
        "[1, 0], [1 0 4]         | x1 - 4 x0^2 x1",
        "-s^2/((s - 2)(s^2 + 1)) | -x1 - 2 x0 x1 - 3 x0^2 x1 - 6 x0^3 x1"
      })
  void theSeriesIsTheExpansionAtInfinity(String formula, String markov) {
    assertThat(Systems.transferFunction(formula).series(4).polynomial())
        .isEqualTo(Series.parse(markov));
  }

  @Test
  void exactCommonFactorsCancel() {
    assertThat(Systems.transferFunction("(s - 1)/(s^2 - 1)").stateNames()).hasSize(1);
    assertThat(Systems.transferFunction("1/(s + 1) - 1/(s + 1)").stateNames()).isEmpty();
    assertThat(Systems.transferFunction("(~1*s - 1)/(s^2 - 1)").stateNames()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"(s + 1e6)^3", "(s + 1e6)^5", "(s + 1e4)^2*(s^2 + 1e5*s + 1e12)", "(s + 1e-3)^4"})
  void zerosFarFromThePolesAreKept(String below) {
    Linearisation linear =
        Linearisation.of(Systems.transferFunction("(s+1)*(s+2)*(s+3)/(" + below + ")"));
    assertThat(linear.zeros()).hasSize(3);
    for (int k = 0; k < 3; k++) {
      assertThat(linear.zeros().get(k).real()).isCloseTo(-1 - k, within(1e-4));
      assertThat(linear.zeros().get(k).imaginary()).isZero();
    }
  }

  @Test
  void factorsGiveTheSystemOfTheirProduct() {
    Random random = new Random(2);
    for (int n = 0; n < 40; n++) {
      List<List<Real>> sides = new ArrayList<>();
      List<String> texts = new ArrayList<>();
      for (int least : new int[] {n % 5, 6}) {
        Series product = Series.parse("1 + 0 x1");
        String text = "1";
        int degree = 0;
        while (degree < least) {
          int a = random.nextInt(4) * 7 + least / 6;
          boolean pair = random.nextBoolean();
          text += (pair ? "*(s^2 + s + %s)" : "*(s + %s)").formatted(a);
          product =
              product.concatenate(
                  Series.parse((pair ? "1 + x1 + %s x1^2" : "1 + %s x1").formatted(a)));
          degree += pair ? 2 : 1;
        }
        Series all = product;
        sides.add(
            IntStream.rangeClosed(0, degree)
                .mapToObj(
                    k -> all.coefficient(Word.of(IntStream.range(0, k).map(i -> 1).toArray())))
                .toList());
        texts.add(text);
      }
      Model expanded = Systems.transferFunction(sides.get(0) + ", " + sides.get(1));
      Model factored = Systems.transferFunction("%s/(%s)".formatted(texts.get(0), texts.get(1)));
      assertThat(factored.series(9).polynomial()).isEqualTo(expanded.series(9).polynomial());
    }
  }

  @Test
  void aNarrowBandKeepsItsPoles() {
    double[][] poles = new double[16][];
    Arrays.setAll(
        poles, k -> new double[] {-0.1 * (1 + k % 8), (k < 8 ? 1 : -1) * (990 + 2.5 * (k % 8))});
    Model filter = Systems.zerosPolesGain(new double[8][2], poles, 1e6);
    assertThat(filter.stateNames()).hasSize(16).startsWith("z1").endsWith("z16");
    List<Linearisation.Root> found = Linearisation.of(filter).poles();
    for (int k = 0; k < 8; k++) {
      assertThat(found.get(2 * k).real()).isCloseTo(poles[k][0], within(1e-12));
      assertThat(found.get(2 * k).imaginary()).isCloseTo(poles[k][1], within(1e-9));
    }
    assertThatThrownBy(() -> Systems.zerosPolesGain(new double[0][], new double[][] {{-1, 2}}, 1))
        .hasMessageContaining("no conjugate");
  }

  @Test
  void aDeadTimeDelaysTheInput() {
    assertThat(Systems.transferFunction("(1 - e^(-0.2s))*exp(-s)^2/s").toString())
        .isEqualTo(
            """
            input u
            state z1 = 0
            state z2 = 0
            let u_late = u(t - 2)
            let u_late_2 = u(t - 2.2)
            z1' = u_late
            z2' = u_late_2
            output y = z1 - z2
            """);
  }

  @Test
  void aHighOrderKeepsItsPoles() {
    Linearisation linear = Linearisation.of(Systems.transferFunction("(s - 3)/(s/1e6 + 1)^60"));
    assertThat(linear.poles()).hasSize(60).containsOnly(new Linearisation.Root(-1e6, 0));
    assertThat(linear.zeros()).hasSize(1);
    assertThat(linear.zeros().get(0).real()).isCloseTo(3, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2 + s|not proper",
        "exp(s)/s|into the future",
        "exp(-s^2)|not a rational function",
        "1/(s + exp(-s))|combine feedback",
        "1/z|needs its period",
        "1/s, 0.1|only a formula in z",
        "0,5|decimals with a point",
        "1/z, 0|the period is 0",
        "z, 1|not proper",
        "exp(-z), 1|not a rational function",
        "s^(1/2)|not a rational function",
        "1/(s - s)|no finite real value",
        "t/s|not a rational function",
        "k/s|unknown name 'k'",
        "1/s(s + 1)|unclear",
        "1/(s + 1)^5000|lower order",
        "[1], [0]|denominator"
      })
  void refusals(String formula, String message) {
    assertThatThrownBy(() -> Systems.transferFunction(formula))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aPolynomialIsItsModelsSeries() {
    Random random = new Random(3);
    for (int n = 0; n < 10; n++) {
      Series c = RandomSeries.sparse(random, 3, 4, 6);
      assertThat(Systems.polynomial(c).series(5).polynomial()).isEqualTo(c);
    }
    Series named = Series.parse("x1").withOutputNames(List.of("Flow [l/s]"));
    assertThat(Systems.polynomial(named).outputNames()).containsExactly("Flow_l_s");
    assertThatThrownBy(() -> Systems.polynomial(Series.parse("x1 + O(3)")))
        .hasMessageContaining("known only to depth 2");
  }
}
