package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.BiFunction;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

class ModelConnectionTest {
  /** Two inputs and outputs each, with names that clash in every role, and with built-in ones. */
  private static final List<String> MODELS =
      List.of(
          "input u1, u2; param k = 2; state z = 1/2, y1 = k; let r = z*y1"
              + "; z' = u1 - r; y1' = k*u2*z; output y1; output y2 = z^2 + y1",
          "input k, z; param y1 = 3, pi = 1/3; state e = 0, u1 = 1"
              + "; e' = 2k(t) - y1*e; u1' = z*pi + r; output r = e*u1; output y2_2 = r + u1",
          "input a, b; param exp = 2, k_2 = 1; state r = 1"
              + "; r' = exp*a + k_2*b*r + t; output p = r; output q = r*t",
          "input v, w; state z = 0, k = 0; z' = e^z*v + sin(pi/2 + k); k' = exp(z)*w"
              + "; output z = z + k; output v = k",
          "input f, g; state t = 1; t' = f + t*g; output y = t; output h = t^2");

  @Test
  void theSeriesIsThatOfTheConnectedSeries() {
    int compared = 0;
    for (String first : MODELS) {
      for (String second : MODELS) {
        Model c = Model.parse(first);
        Model d = Model.parse(second);
        compared += agree(c, d, Interconnection::sum, ModelConnection::sum);
        compared += agree(c, d, Interconnection::product, ModelConnection::product);
        compared += agree(c, d, Interconnection::cascade, ModelConnection::cascade);
        compared += agree(c, d, Interconnection::feedback, ModelConnection::feedback);
        compared +=
            agree(c, d, Interconnection::negativeFeedback, ModelConnection::negativeFeedback);
      }
    }
    assertThat(compared).isGreaterThan(110);
  }

  @Test
  void signalsArePairedByName() {
    Model c = Model.parse("input a, b; state z = 0; z' = a + 2*b*z; output p = z; output q = z^2");
    Model d = Model.parse("input q, p; state w = 1; w' = q - 3*p; output b = w; output a = w^3");
    assertThat(agree(c, d, Interconnection::feedback, ModelConnection::feedback)).isOne();
    assertThat(ModelConnection.feedback(c, d).warnings()).hasSize(2);
  }

  @Test
  void everyParamStaysSettable() {
    Model lag = Model.parse("input u; param k = 1, m = 2*k; state z = 0; z' = u - m*z; output z");
    ModelConnection both = ModelConnection.cascade(lag, lag);
    assertThat(both.warnings()).anyMatch(warning -> warning.contains("k_2"));
    Model read = Model.parse(both.toString()).with("k", "3").with("k_2", "5").with("z_2", "1");
    Series c = lag.with("k", "3").series(4);
    Series d = lag.with("k", "5").with("z", "1").series(4);
    assertThat(read.series(4)).isEqualTo(Interconnection.cascade(c, d).series(4));
  }

  @Test
  void aLoopThroughNoStateIsSolvedIfItCanBe() {
    Model plant = Model.parse("input a, b; state z = 0; z' = b; output p = z; output q = a");
    Model straight = Model.parse("input p, q; output a = p; output b = q");
    Model crossed = Model.parse("input p, q; output a = q; output b = p");
    // a = p = z and b = q = a, so z' = z + both inputs.
    assertThat(Linearisation.of(ModelConnection.feedback(plant, straight).model()).poles())
        .containsExactly(new Linearisation.Root(1, 0));
    assertThatThrownBy(() -> ModelConnection.feedback(plant, crossed))
        .hasMessageContaining("algebraic loop");
    Model lead = Systems.transferFunction("(2*s + 1)/(s + 3)");
    ModelConnection loop = ModelConnection.negativeFeedback(lead, Systems.transferFunction("1"));
    Model rest =
        ModelConnection.sum(Model.parse(loop.toString()), Systems.transferFunction("-2/3")).model();
    Model lag = Systems.transferFunction("1/s");
    assertThat(ModelConnection.cascade(lag, rest).model().series(4))
        .isEqualTo(Systems.transferFunction("((2*s + 1)/(3*s + 4) - 2/3)/s").series(4));
  }

  @Test
  void wordsAndHistoriesSurviveAConnection() {
    Model c =
        Model.parse(
            "input u; param every = 2, and = 3; state x = 1; history x = t, u = 1; x' = every and u(t - 1) - x(t - 1); output x");
    Model d = Model.parse("input v; state x = 0; every 1: x = v > 0 and x < 1; output w = x");
    ModelConnection joined = ModelConnection.cascade(c, d);
    assertThat(joined.toString())
        .contains(
            "x' = every_2*and_2*u(t - 1)", "history x = t\n", "every 1: x_2 = v > 0 and x_2 < 1");
    assertThat(Model.parse(joined.toString()).toString()).isEqualTo(joined.model().toString());
    assertThat(joined.warnings()).anyMatch(warning -> warning.contains("history of C's input u"));
    assertThatThrownBy(() -> ModelConnection.sum(c, c)).hasMessageContaining("would act on both");
    assertThatThrownBy(
            () ->
                ModelConnection.feedback(
                    Systems.transferFunction("exp(-s)"), Systems.transferFunction("1")))
        .hasMessageContaining("passes through no state");
  }

  @Test
  void theStartingTimeIsKept() {
    Model timed = Model.parse("input u; state z = 0; z' = t*u; output z");
    Model late = timed.startingAt(Real.of(2));
    assertThat(ModelConnection.sum(Systems.transferFunction("1/s"), late).model().startTime())
        .hasValue(2);
    assertThatThrownBy(() -> ModelConnection.sum(timed, late)).hasMessageContaining("same time");
  }

  /** 1 if both ways give the same series, and 0 if both refuse the pairing. */
  private static int agree(
      Model c,
      Model d,
      BiFunction<Series, Series, Interconnection> ofSeries,
      BiFunction<Model, Model, ModelConnection> ofModels) {
    Series first = c.series(3);
    Series second = d.series(3);
    Series expected;
    try {
      expected = ofSeries.apply(first, second).series(3);
    } catch (InputException refusal) {
      assertThatThrownBy(() -> ofModels.apply(c, d)).hasMessage(refusal.getMessage());
      return 0;
    }
    ModelConnection joined = ofModels.apply(c, d);
    Series found = joined.model().series(3);
    assertThat(found.outputNames()).as("%s", joined).isEqualTo(expected.outputNames());
    assertThat(found.polynomial().toString())
        .as("%s", joined)
        .isEqualTo(expected.polynomial().toString());
    return 1;
  }
}
