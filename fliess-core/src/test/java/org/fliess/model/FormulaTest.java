package org.fliess.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulaTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -t^2                                  | -9
          2^t^2                                 | 512
          2^-1*t                                | 1.5
          t - 1 - 1                             | 1
          36/t/2                                | 6
          2t^2 + 2(t + 1)(t - 1)                | 34
          cos(2πt) + cos(2 pi t)                | 2
          e^t/E**t + t⁻¹ + √(t + 1)             | 3.3333333333333333
          1e−1×t                                | 0.3
          Abs(-t) + Heaviside(t - 3, 1/2)       | 3.5
          step(t - 3) + sign(1 - t)             | 0
          (t > 3) + 2(t >= 3) + 4(t < 4)        | 6
          Max(1, t, 2) + min(t, 0)              | 3
          mod(-t, 2) + floor(t/2) + ceiling(t/2)| 4
          round(t/2) + frac(t/2) + ramp(-t)     | 2.5
          clamp(t, 0, 1) + hypot(t, 4)          | 6
          square(t) - square(t + 1)             | 2
          sawtooth(pi*t/2)                      | 0.5
          log(t^2, t) + ln(E) + log2(t + 5)     | 6
          """)
  void valuesAtThree(String text, double expected) {
    assertThat(Formula.parse(text).applyAsDouble(3)).isCloseTo(expected, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "1/2t",
        "e^2t",
        "e^-2t",
        "e^-2 t",
        "2 3",
        "1.2.3",
        "0,5",
        "t(1 - t)",
        "x",
        "0 < t < 1",
        "t!",
        "u = t",
        "sin()",
        "sin(t, t)",
        "(t]",
        "1; 2",
        "1e99999"
      })
  void unclearTextIsRefused(String text) {
    assertThatThrownBy(() -> Formula.parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("column");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0.1 + exp(0) + log(1) + cos(0)    | 21/10
          sqrt(4) + 8^(1/3) + (4/9)^-1.5    | 59/8
          cbrt(-27) + log10(0.01) + log(E)  | -4
          sin(pi) + cos(pi/3) + tan(3pi/4)  | -1/2
          sin(-7pi/6) + cot(pi/2)           | 1/2
          (asin(1/2) + acos(-1))/atan(1)    | 14/3
          atan2(-2, -2)/pi                  | -3/4
          sqrt(0) + abs(0) + 0^0            | 1
          """)
  void exactValues(String text, String expected) {
    assertThat(Formula.parse(text).derivatives(Real.ZERO, 1))
        .containsExactly(Real.parse(expected), Real.ZERO);
  }

  @Test
  void exactDerivatives() {
    assertThat(Formula.parse("tan(t)").derivatives(Real.ZERO, 7))
        .hasToString("[0, 1, 0, 2, 0, 16, 0, 272]");
    assertThat(Formula.parse("sqrt(t)").derivatives(Real.of(4), 3))
        .hasToString("[2, 1/4, -1/32, 3/256]");
    assertThat(Formula.parse("sin(pi/2 + t)").derivatives(Real.ZERO, 2)).hasToString("[1, 0, -1]");
    assertThat(Formula.parse("sqrt(2)").derivatives(Real.ZERO, 0).get(0).isExact()).isFalse();
    assertThatThrownBy(() -> Formula.parse("step(t)").derivatives(Real.ZERO, 1))
        .hasMessageContaining("not analytic");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "exp(x)",
        "expm1(x)",
        "log(x)",
        "log1p(x)",
        "log2(x)",
        "log10(x)",
        "sqrt(x)",
        "cbrt(-x)",
        "sin(x)",
        "cos(x)",
        "tan(x)",
        "cot(x)",
        "sec(x)",
        "csc(x)",
        "arcsin(x)",
        "acos(x)",
        "atan(x)",
        "acot(x)",
        "sinh(x)",
        "cosh(x)",
        "tanh(x)",
        "coth(x)",
        "sech(x)",
        "csch(x)",
        "asinh(x)",
        "acosh(1 + x)",
        "atanh(x)",
        "erf(x)",
        "erfc(x)",
        "x^-3",
        "x^pi",
        "x^x",
        "2^x",
        "atan2(x, -t)",
        "atan2(-t, x)",
        "hypot(x, t)",
        "abs(-x)",
        "min(x, t)",
        "max(x, t)",
        "mod(x, t)",
        "x*sign(-x) + ceil(x)",
        "t/x"
      })
  void theTaylorSumGivesTheValueNearby(String text) {
    Formula formula = Formula.parse(text.replaceAll("\\bx\\b", "(t + t^2)"));
    List<Real> derivatives = formula.derivatives(Real.parse("0.4"), 20);
    double sum = 0;
    for (int k = 20; k >= 0; k--) {
      sum = derivatives.get(k).doubleValue() + sum * 0.04 / (k + 1);
    }
    assertThat(sum).isCloseTo(formula.applyAsDouble(0.44), within(1e-13));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          step(t - 0.5) - step(t - 0.5001)            | 0.5 0.5001
          step(1e-9 - abs(t - 0.3))                   | 0.299999999 0.3 0.300000001
          exp(-((t - 0.7)/1e-7)^2) > exp(-1)          | 0.6999999 0.7000001
          (t - 0.31)*(t - 0.310001) < 0               | 0.31 0.310001
          abs(sin(3 pi t))                            | 0.333333333333333 0.666666666666667
          max(t, 1 - t) + step(0.5 - t)               | 0.5
          mod(t, 0.4) + floor(2t)                     | 0.4 0.5 0.8
          sign(ramp(t - 0.2))                         | 0.2
          atan2(sin(8t), cos(8t))                     | 0.392699081698724
          step(sqrt(t - 0.3) - 0.1)                   | 0.31
          step(t) + step(t - 1) + abs(-2) + max(t, t) |
          sin(t)                                      |
          """)
  void breakpointsBetweenZeroAndOne(String text, String times) {
    double[] expected =
        times == null
            ? new double[0]
            : Arrays.stream(times.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(Formula.parse(text).breakpoints(0, 1)).containsExactly(expected, within(1e-14));
  }

  @Test
  void manyBreakpoints() {
    assertThat(Formula.parse("sign(sin(1024 pi t))").breakpoints(0, 8)).hasSize(8191);
    assertThat(Formula.parse("step(t - 0.1) + step(0.3 - t)").breakpoints(-7, 9))
        .containsExactly(0.1, 0.3);
    assertThatThrownBy(() -> Formula.parse("floor(1e9 t)").breakpoints(0, 1))
        .hasMessageContaining("limit");
  }

  @Test
  void lengthIsFreeAndNestingIsLimited() {
    assertThat(Formula.parse("t" + " - -t".repeat(100_000)).applyAsDouble(2)).isEqualTo(200_002);
    assertThat(Formula.parse("-".repeat(100_001) + "t").applyAsDouble(2)).isEqualTo(-2);
    assertThat(Formula.parse("t + t*(".repeat(200) + "t" + ")".repeat(200)).applyAsDouble(1))
        .isEqualTo(201);
    for (String opening : List.of("(", "sin(", "t^", "√")) {
      assertThatThrownBy(() -> Formula.parse(opening.repeat(100_000) + "t"))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("limit is 200");
    }
  }

  @Test
  void evaluationAllocatesNothing() {
    Formula formula = Formula.parse("-(1 + exp(-2t))/2 + sin(t)*step(t - 1)");
    ThreadMXBean bean = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double sum = formula.applyAsDouble(0);
    long before = bean.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 100_000; i++) {
      sum += formula.applyAsDouble(0);
    }
    assertThat(bean.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000);
    assertThat(sum).isEqualTo(-100_001);
  }
}
