package org.fliess.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.algebra.Series;
import org.fliess.control.Experiment;
import org.fliess.control.ModelIdentification;
import org.fliess.control.Systems;
import org.fliess.evaluation.Signal;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

class StructureTest {
  private static final List<String> RANKS =
      List.of("accessible", "bracket_length", "observable", "minimal_order");

  private static Structure of(String text, String... free) {
    return Structure.of(Model.parse(text), List.of(free));
  }

  private static List<Integer> ranks(Structure structure) {
    return RANKS.stream().map(structure::value).toList();
  }

  private static List<String> statuses(Structure structure) {
    return structure.findings().stream().map(Structure.Finding::status).toList();
  }

  private static String trailers(int n) {
    return """
        input v, w; param n = %s
        state x = 0, y = 0
        state q[i] = 0 for i in 0:n
        let speed[0] = v
        let speed[i] = speed[i-1]*cos(q[i-1] - q[i]) for i in 1:n
        q[0]' = w
        q[i]' = speed[i-1]*sin(q[i-1] - q[i]) for i in 1:n
        x' = speed[n]*cos(q[n]); y' = speed[n]*sin(q[n])
        output x, y"""
        .formatted(n);
  }

  @Test
  void aCarWithTrailersInLineNeedsTwoMoreLetters() {
    for (int n = 1; n <= 4; n++) {
      Structure car = Structure.of(Model.parse(trailers(n)));
      assertThat(ranks(car)).containsExactly(n + 3, n + 2, n + 3, n + 3);
      assertThat(statuses(car)).doesNotContain("bound");
    }
    assertThat(Structure.of(Model.parse(trailers(2)).with("q[0]", "pi/2")).value("bracket_length"))
        .isEqualTo(5);
  }

  @Test
  void namesEachGroupThatTradesOff() {
    Structure found =
        of(
            "input u; param a = 1, b = 2, c = 3, d = 4, k = 5, spare = 6; state x = 0\n x' = a*b*u - (c + d)*x - k*x^3; output x",
            "a",
            "b",
            "c",
            "d",
            "k",
            "spare");
    assertThat(found.tradeOffs())
        .containsExactly(List.of("a", "b"), List.of("c", "d"), List.of("spare"));
    assertThat(found.value("identifiable")).isEqualTo(3);
    assertThat(found.value("identifiable k")).isEqualTo(1);
  }

  @Test
  void aRankThatPausesIsNotTakenAsFinal() {
    Structure late =
        of("input u; param k = 1; state x = 0, z = 0; x' = u - k*x^15; z' = x^9; output x", "k");
    assertThat(late.value("identifiable")).isEqualTo(1);
    assertThat(ranks(late)).containsExactly(2, 10, 1, 1);
    Structure later = of("input u; param k = 1; state x = 0; x' = u - k*x^150; output x", "k");
    assertThat(later.findings())
        .filteredOn(row -> row.name().equals("identifiable"))
        .allMatch(row -> row.status().equals("bound"));
  }

  /** Each formula is zero, and would show the hidden state if that were missed. */
  @Test
  void knowsTheIdentitiesOfItsFunctions() {
    for (String zero :
        List.of(
            "exp(2*x) - exp(x)^2",
            "sin(2*x) - 2*sin(x)*cos(x)",
            "sqrt(x)^2 - x",
            "log(x^3) - 3*log(x)",
            "cbrt(-x)^3 + x",
            "tan(atan(x)) - x + asin(x) + acos(x) - pi/2",
            "tanh(atanh(x)) + sinh(asinh(x)) - 2*x",
            "cosh(acosh(1 + x)) - x^1.5/sqrt(x) - 1",
            "erf(x) + erfc(x) - 1 + expm1(log1p(x)) - x",
            "atan2(sin(x + 2), cos(x + 2)) - x - 2",
            "2^log2(x) - 10^log10(x)")) {
      String model = "input u; state x = 0.3, z = 1; x' = u + z*(%s); z' = -z; output x";
      assertThat(of(model.formatted(zero)).value("observable")).as(zero).isEqualTo(1);
    }
    assertThat(
            of("input u; state x = 0.3, z = 1; x' = u + z*(exp(2*x + 1e-40) - exp(x)^2); z' = -z; output x")
                .value("observable"))
        .isEqualTo(2);
  }

  @Test
  void scalesThatDefeatDoublesDoNotMatter() {
    Structure stiff =
        of(
            "input u; param a = 1e-30, b = 1e30; state x = 0.1, z = 0.2; x' = a*sin(z) - x; z' = u - b*z; output x",
            "a",
            "b");
    assertThat(ranks(stiff)).containsExactly(2, 1, 2, 2);
    assertThat(stiff.value("identifiable")).isEqualTo(2);
  }

  /** New states a, b, c stand for x = a, y = b + f(a), z = c + g(a, b). */
  @Property(seed = "4", tries = 8)
  void ranksSurviveAChangeOfCoordinates(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> terms =
        List.of("0", "u", "x", "-y", "z", "u*x", "x^2", "k*x*y", "u*z", "sin(y)", "k*z");
    Supplier<String> term = () -> terms.get(random.nextInt(terms.size()));
    String common =
        "input u; param k = 2; let p = u + %s, q = %s, r = %s + %s; output w = x + %s\n"
            .formatted(
                term.get(), term.get(), term.get(), term.get(), random.nextBoolean() ? "0" : "y^2");
    int start = random.nextInt(2);
    Structure plain =
        of(common + "state x = 0, y = %s, z = 0; x' = p; y' = q; z' = r".formatted(start), "k");
    Structure changed =
        of(
            common
                + """
        state a = 0, b = %s, c = 0; let x = a, y = b + %s, z = c + a*b
        a' = p; let db = q - %s*p; b' = db; c' = r - p*b - a*db"""
                    .formatted(
                        random.nextBoolean()
                            ? new Object[] {start, "a^2", "2*a"}
                            : new Object[] {start, "sin(a)", "cos(a)"}),
            "k");
    assertThat(ranks(changed)).as(common).isEqualTo(ranks(plain));
    assertThat(changed.value("identifiable")).isEqualTo(plain.value("identifiable"));
  }

  @Test
  void theLieRankOfAPolynomialIsTheLeastOrderOfItsModel() {
    for (String text : List.of("x1 x1", "x0 x1", "[x1,x2]", "x1 x0 x1 + x1 x1 x0; x0")) {
      Series c = Series.parse(text);
      assertThat(Structure.of(c).value("minimal_order"))
          .as(text)
          .isEqualTo(Structure.of(Systems.polynomial(c)).value("minimal_order"));
    }
    assertThat(Structure.of(Series.parse("x1 x1")).value("minimal_order")).isEqualTo(1);
    assertThat(Structure.of(Series.parse("x1 x1")).value("hankel_rank")).isEqualTo(3);
  }

  @Test
  void takesTimeSwitchesAndInputsThatAreNotAffine() {
    assertThat(ranks(of("input u; state x = 0, z = 0; x' = u; z' = t*u; output z")))
        .containsExactly(2, 2, 1, 2);
    assertThat(
            of("input u; state x = 0, z = 0; x' = u; z' = u^2; output y = x + u")
                .value("accessible"))
        .isEqualTo(2);
    Structure drag = of("input u; param c = 1; state v = 0; v' = u - c*v*abs(v); output v", "c");
    assertThat(drag.value("identifiable")).isEqualTo(1);
    assertThat(drag.warnings()).singleElement().asString().contains("abs(v)");
  }

  @Test
  void aFitIsWarnedOnlyOfWhatIsCertain() {
    Experiment run =
        Experiment.of(
            Signal.sampled(new double[] {0, 1}, new double[] {1, 1}), new double[] {0, 1});
    Function<String, ModelIdentification> fit =
        rate ->
            ModelIdentification.of(
                    Model.parse(
                        "input u; param a = 1, b = 2; state x = 0, z = 1; z' = 0; output x, y = a*x; x' = "
                            + rate))
                .withFree("a")
                .withFree("b");
    assertThat(fit.apply("a*b*u").warnings(List.of(run))).isEmpty();
    assertThat(fit.apply("a*b*sin(u)").withOutputNames(List.of("x")).warnings(List.of(run)))
        .singleElement()
        .asString()
        .contains("a, b trade off");
    for (String rate :
        List.of("min(a*u, b)", "a*u - x(t - b)", "a*u - b*sqrt(x)", "a*u - b*x^150")) {
      assertThat(fit.apply(rate).withOutputNames(List.of("x")).warnings(List.of(run)))
          .as(rate)
          .isEmpty();
    }
    ModelIdentification starts =
        fit.apply("(a + b*z)*u + z").withOutputNames(List.of("x")).withFree("z");
    assertThat(starts.warnings(List.of(run))).hasSize(1);
    assertThat(starts.warnings(List.of(run, run))).isEmpty();
  }

  @Test
  void refusesWhatItCannotTakeWithTheLine() {
    assertThatThrownBy(() -> of("state x = 1\nx' = -x(t - 1)\noutput x"))
        .hasMessageContainingAll("line 2", "delayed");
    assertThatThrownBy(() -> of("input u; state h = 0\nh' = u - sqrt(h)\noutput h"))
        .hasMessageContainingAll("line 2", "sqrt(h)");
    assertThatThrownBy(() -> of(trailers(1), "n")).hasMessageContaining("decides an index");
    assertThatThrownBy(() -> of(trailers(1), "x", "x")).hasMessageContaining("twice");
  }
}
