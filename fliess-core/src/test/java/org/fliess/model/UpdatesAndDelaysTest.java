package org.fliess.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.algebra.Series;
import org.fliess.control.Inversion;
import org.fliess.control.Linearisation;
import org.fliess.control.Reach;
import org.fliess.control.Tracking;
import org.fliess.evaluation.Method;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.StateEquations;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Update;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.fliess.model.internal.transfer.TextSources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the statements of a sampled or delayed model become, and what is refused. */
class UpdatesAndDelaysTest {
  private static Equations read(String text) {
    return TextSources.parse(text, "loop", Map.of());
  }

  /** A node's value at t = 10, where state i is 2 + i, was 20 + i, and delay k is 100 (k + 1). */
  private static double value(Equations model, int root) {
    double[] values = model.tape.constants();
    for (int i = 0; i <= root; i++) {
      Tape.Node node = model.tape.get(i);
      values[i] =
          switch (node.op()) {
            case NUMBER, PI, INPUT -> values[i];
            case TIME -> 10;
            case STATE -> 2 + node.a();
            case PRE -> 20 + node.a();
            case DELAYED -> 100 * (node.a() + 1);
            default -> node.op().apply(values[node.a()], values[node.b()], values[node.c()]);
          };
    }
    return values[root];
  }

  /** Before the start v is t, and then 2. The second delay reads it through another let. */
  @Test
  void aLetMayHaveAHistory() {
    Model model =
        Model.parse(
            "input u; let v = 2*u, w = v + 1; history v = t; state x = 0; x' = v(t - 1); output x, y = w(t - 1.55)");
    double[][] y = Runs.outputs(model, 2, "1");
    assertThat(y[0][20]).isCloseTo(-0.5 + 2, within(1e-9));
    assertThat(y[1][10]).isCloseTo(-0.55 + 1, within(1e-9));
    assertThat(y[1][20]).isCloseTo(3, within(1e-9));
    assertThatThrownBy(() -> Model.parse("let v = 1; history v = v; output y = v(t - 1)"))
        .hasMessageContaining("cyclic");
  }

  @Test
  void aDelayedLetIsMadeOfDelayedStatesAndInputs() {
    Equations model =
        read(
            "input u; state x = 7; let v = x(t - t/5) + t*u; x' = v(t - 4 + 1); output y = x(t - 0)");
    assertThat(
            model.delays().stream()
                .map(
                    d ->
                        model.tape.get(d.signal()).op()
                            + " "
                            + value(model, d.lag())
                            + " "
                            + value(model, d.history())))
        .containsExactly("STATE 2.0 7.0", "INPUT 3.0 0.0", "STATE 4.4 7.0");
    assertThat(value(model, model.rates().get(0))).isEqualTo(300 + 7 * 200);
    assertThat(model.tape.get(model.outputs().get(0)).op()).isEqualTo(Op.STATE);
  }

  @Test
  void updatesKeepTheirOrder() {
    Equations model =
        read(
            """
            param P = 0.5
            state x = 0, h = 0
            let both = x + h
            x' = h
            when x > 1 and
                h == 3: x = pre(both)
            every P from 2*P:
              h = both,
              x = pre(h)
                + 1, h = 0
            output x
            """);
    Update jump = model.updates().get(0);
    Update tick = model.updates().get(1);
    assertThat(
            Stream.concat(jump.roots().stream(), tick.roots().stream()).map(n -> value(model, n)))
        .containsExactly(1.0, 41.0, 0.5, 1.0, 5.0, 22.0, 0.0);
    assertThat(tick.assignments()).extracting(Update.Assignment::state).containsExactly(1, 0, 1);
    assertThat(List.of(model.isHeld(0), model.isHeld(1))).containsExactly(false, true);
    assertThat(model.start()).hasValue(0);
  }

  @Test
  void theNewWordsStayNamesWhereTheyAreDeclared() {
    Model model =
        Model.parse(
            """
            x' = -every not x + when and from or + if(t) pre
            input when
            state x = 1, if = 2; if' = 0
            params every = max(2, 1), and = 3,
              from = 1, or = 1, not = 1, pre = history
            let history = 5
            output x
            """);
    assertThat(model.series(1)).isEqualTo(Series.parse("1 + 8 x0 + 3 x1 + O(2)"));
    assertThat(Model.parse(model.with("x", "2 and").toString()).initial()).containsEntry("x", 6.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          every 1: k = 2*k            | 'k' is declared with param
          every 1: u = 0              | only a state can jump
          every 1: w = 0              | 'w' is not declared
          every 1 - k: x = 0          | the period is 0
          every x: x = 0              | a period cannot depend
          every 1 from t: x = 0       | the first time of an update cannot
          every 1 x = 0               | write ':' there
          when x = 1: x = 0           | compare with ==
          when pre(x) > 1: x = 0      | only in the assignments
          when x > 1: x' = 0          | write '=' there
          let a = pre(x)              | only in the assignments
          let a = x(t + 1)            | into the future
          let a = x(t - 1 + 2*k)      | is -1, and a negative one
          let a = x(t - 1/0)          | Make it 0 or more
          let a = k(t - 1)            | k*(...)
          let a = x(1 - t)            | x*(...)
          let a = u + a(t - 1)        | a -> a
          let a = if(x, 1)            | takes 3 arguments
          history x = u               | Use t and params
          history k = 1               | only a state, an input or a let
          history x = 1, x = 2        | two histories
          let when = 1; when x: x = 0 | declares it as a name
          """)
  void refusals(String line, String cause) {
    assertThatThrownBy(() -> read("input u; param k = 1\nstate x = 1; x' = u; output x\n" + line))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("line 3", cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x' = u(t - 1)", "every 1: x = u", "when u > 1: x = 0"})
  void tasksThatCannotTakeThemNameTheLine(String line) {
    Model model = Model.parse("input u; state x = 0; output x\n" + line);
    List<Formula> target = List.of(Formula.parse("t"));
    double[] bound = {1};
    List<Runnable> tasks =
        List.of(
            () -> model.series(2),
            () -> Plan.of(model, 2, Options.defaults().withMethod(Method.JETS)),
            () -> Inversion.of(model),
            () -> Linearisation.of(model),
            () -> Reach.of(model, 2, new double[1], bound, 0, 1, 4),
            () -> Tracking.invert(model, target, 1, 4),
            () -> Tracking.track(model, target, new double[1], bound, 1, 4, 0),
            () -> StateEquations.solve(model, Signal.of(0, 1, 4, target.get(0))));
    for (Runnable task : tasks) {
      assertThatThrownBy(task::run)
          .isInstanceOf(InputException.class)
          .hasMessageContaining("line 2");
    }
  }
}
