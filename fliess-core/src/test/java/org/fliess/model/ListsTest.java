package org.fliess.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.util.Map;
import org.fliess.InputException;
import org.fliess.model.internal.Models;
import org.fliess.simulation.Simulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lists, ranges and functions mean what they would if written out in full. */
class ListsTest {
  private static final String ROD =
      """
      input edge
      param n = 3, k = n^2
      state T[i] = i/10 for i in 1:n
      let T[0] = edge, T[n+1] = T[n]
      let flow(i) = k*(T[i] - T[i+1])
      T[i]' = flow(i - 1) - flow(i) for i in 1:n
      output mean = sum(T[i] for i in 1:n)/n, top = max(T[i] for i in 1:n)
      """;

  @Test
  void aModelHasTheDigitsOfItsTwin() {
    Model twin =
        Model.parse(
            """
            input edge
            state a = 1/10, b = 2/10, c = 3/10
            a' = 9*(edge - a) - 9*(a - b); b' = 9*(a - b) - 9*(b - c); c' = 9*(b - c) - 9*(c - c)
            output mean = (a + b + c)/3, top = max(a, b, c)
            """);
    Model rod = Model.parse(ROD);
    assertThat(Runs.outputs(rod, 2, "sin(3t)")).isDeepEqualTo(Runs.outputs(twin, 2, "sin(3t)"));
    assertThat(rod.series(4)).isEqualTo(twin.series(4));
  }

  @Test
  void valuesAreSetByEntryByListAndBySize() {
    Model rod = Model.parse(ROD).with("T[ 2 ]", "7").with("n", "4");
    assertThat(rod.initial())
        .containsExactly(
            entry("T[1]", 0.1), entry("T[2]", 7.0), entry("T[3]", 0.3), entry("T[4]", 0.4));
    assertThat(rod.with("T", "[1, 2, 3, 4]").with("T[4]", "k").initial().values())
        .containsExactly(1.0, 2.0, 3.0, 16.0);
    assertThat(Model.parse(Models.MODEL.open(rod).text()).with("n", "2").initial().values())
        .containsExactly(0.1, 7.0);
    Model gains = Model.parse("param K = [[1, 2], [3, 4]], m = [5,]; output y = K[2,1]*m[1]");
    assertThat(
            gains
                .with("K[1, 2]", "0")
                .with("K", "[[6, 7], [8, 9]]")
                .with("m", "[1, 2]")
                .parameters()
                .values())
        .containsExactly(6.0, 7.0, 8.0, 9.0, 1.0, 2.0);
    assertThatThrownBy(() -> rod.with("T", "[1, 2]")).hasMessageContaining("has 4 entries");
    assertThatThrownBy(() -> rod.with("k", "[1, 2]")).hasMessageContaining("is one number");
    assertThatThrownBy(() -> gains.with("m", "2")).hasMessageContaining("is a list");
    assertThatThrownBy(
            () -> Simulator.of(rod).sweep(Runs.signal(1, "1"), Map.of("n", new double[] {3, 4})))
        .hasMessageContaining("decides an index");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          output y = sum(i*j for i in 1:3, j in i:3)                                 | 25
          output y = product(i for i in 1:5) + product(i for i in 1:0)               | 121
          output y = min(i^2 for i in -2:-1) + sum(i for i in 2:1)                   | 1
          param a[i] = 2*i for i in -1:1; output y = a[-1]                           | -2
          output y = v[at[2]]; param at = [3, 1], v = [10, 20, 30]                   | 10
          param n = 0.3/0.1; let c[i] = c[i-1] + i for i in 1:n; let c[0] = 0; output y = c[n] | 6
          let f(x, t) = x - t; let g(x) = f(x, 1)*f(2, x); output y = g(5)           | -12
          let f[i](x) = i*x for i in 1:2; output y = f[2](3)                         | 6
          let f(x) = sum(x for i in 1:2); output y = sum(f(i) for i in 1:3)          | 12
          param i = 5; let f(x) = x + i; output y = sum(f(i) for i in 1:2)           | 13
          state z = 4; z' = 0; output y = sqrt[z[t]] + 2[1 + 2]                      | 8
          param step = [3, 4]; output y = step[1]                                    | 3
          param for = 2, sum = 3, in = 4, with = 5; output y = for sum in with       | 120
          state x[i] = i for i in 1:2; dx[i]/dt = 0 for i in 1:2; output y = x[2](t) | 2
          """)
  void formulasHaveTheirValues(String text, double value) {
    Model model = Model.parse(text);
    assertThat(Runs.outputs(model, 1)[0][0]).isEqualTo(value);
    assertThat(Runs.outputs(Model.parse(model.toString()), 1)[0][0]).isEqualTo(value);
  }

  @Test
  void assignmentsOverARangeShareTheirUpdate() {
    String states = "state x[i] = i for i in 1:3; output x[3]; x[1]' = 0\n";
    Model shift = Model.parse(states + "every 1 from 1: x[i] = pre(x[i-1]) for i in 2:3");
    Model apart = Model.parse(states + "every i from i: x[i] = x[i-1] - 1 for i in 2:3");
    assertThat(Runs.outputs(shift, 1.5)[0][20]).isEqualTo(2);
    assertThat(Runs.outputs(apart, 2.5)[0][20]).isEqualTo(3);
    assertThat(Runs.outputs(apart, 3.5)[0][20]).isEqualTo(-1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          state x[i] = 1 for i in 1:3; x[i]' = x[i+1] for i in 1:3 | for i = 3: 'x[4]' is not declared
          state x[i] = 0 for i in 1:1e9                    | the limit is 100,000
          let a[i,j] = 0 for i in 1:1e5, j in 1:1e5        | the limit is 5,000,000
          let a = sum(1 for i in 1:1e30)                   | limit
          let a[i] = 0 for i in 1:2.5                      | must be a whole number
          let a[i] = 0 for i in 1:2:9                      | no step
          let a = 0 for i in 1:2                           | declared twice
          state z = 1; z' = 0; let a[z] = 1                | 'z' is not a param
          param n = m[n], m = [1, 2]                       | 'n' is not a param
          param n = n; let a[n] = 1                        | defined by itself
          let f(x) = f(x); let a = f(1)                    | cannot call itself
          let f(x) = x; let a = f(1, 2)                    | takes 1 argument
          let sin(x) = x                                   | is taken
          param m = [1, 2]; let a = 2*m                    | a list stands where
          let a = max(i for i in 1:0)                      | range is empty
          let a = sin(i for i in 1:2)                      | only sum
          with k = 1                                       | no param or state 'k'
          """)
  void faultsAreNamed(String text, String message) {
    assertThatThrownBy(() -> Model.parse(text + "; output y = 1"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("line 1")
        .hasMessageContaining(message);
  }

  @Test
  void functionsThatDoubleAreRefused() {
    assertThatThrownBy(
            () ->
                Model.parse(
                    "let f(x) = x + x; output y = " + "f(".repeat(40) + "t" + ")".repeat(40)))
        .hasMessageContaining("the limit is 5,000,000");
  }
}
