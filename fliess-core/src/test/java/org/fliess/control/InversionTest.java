package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fliess.algebra.Series.parse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

class InversionTest {
  /** Vector relative degree (2, 1), with functions of every kind of recurrence, and the time. */
  private static final Model COUPLED =
      Model.parse(
          """
          input a, b
          state p = 0, v = 0, w = 0.3
          p' = v
          v' = -sin(p) + a*cos(w) + b/(2 + p) + t
          w' = v*w + a - exp(p)*b
          output position = p
          output heading = w
          """);

  @Test
  void derivesTheAttackOnTheReactor() throws IOException {
    Series u = Inversion.of(example("cstr")).follow(targets("0"), 60).series();
    assertThat(u.outputNames()).containsExactly("u");
    assertThat(u.depth()).hasValue(60);
    for (int k = 0; k <= 60; k++) {
      assertThat(u.coefficient(Word.of(new int[k])))
          .isEqualTo(k == 0 ? Real.of(-1) : Real.of(-2).pow(k - 1));
    }
  }

  @Test
  void invertsAPolynomial() {
    assertThat(Inversion.of(parse("x1 + x1 x1")).follow(targets("t"), 4).series())
        .isEqualTo(parse("1 - x0 + 3 x0^2 - 15 x0^3 + 105 x0^4 + O(5)", 1));
  }

  @Property(seed = "1", tries = 40)
  void modelAndSeriesAgreeAndTheCascadeIsTheTarget(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(2);
    Model model = RandomSystem.of(random, "c", size, size).model();
    Series c = model.series(5).withDepth(5);
    Assume.that(RelativeDegree.of(c).exists());
    // The output under a known input is a target that can be followed, and by that input only.
    Series u = parse(size == 1 ? "2 - x0 + 3 x0^3" : "1 + x0; -1 + 2 x0^2", 1);
    Series y = Interconnection.cascade(c, u).series(5);
    List<Formula> targets = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      StringBuilder text = new StringBuilder("0");
      for (int k = 5; k >= 0; k--) {
        Real derivative = y.coefficient(i, Word.of(new int[k]));
        text.insert(0, "%s + t/%s*(".formatted(derivative, k + 1)).append(')');
      }
      targets.add(Formula.parse(text.toString()));
    }
    Series found = Inversion.of(c).follow(targets).series();
    int depth = found.depth().getAsInt();
    assertThat(found).isEqualTo(u.withDepth(depth));
    assertThat(Inversion.of(model).follow(targets, depth).series()).isEqualTo(found);
  }

  @Test
  void invertingThenSimulatingGivesTheTargets() {
    List<Formula> targets = targets("1 - cos(t)", "0.3 + sin(2*t)/4");
    Inversion inversion = Inversion.of(COUPLED);
    assertThat(inversion.relativeDegree().degrees()).containsExactly(2, 1);
    Feedforward input = inversion.follow(targets);
    Signal u = input.signal(input.trustedUntil().getAsDouble() / 2, 20);
    Response y = Plan.of(COUPLED, 30, Options.defaults().withTolerance(1e-10)).evaluate(u);
    for (int i = 0; i < 2; i++) {
      assertThat(y.output(i))
          .containsExactly(Arrays.stream(u.times()).map(targets.get(i)).toArray(), within(1e-7));
    }
    Series bySeries = Inversion.of(COUPLED.series(7)).follow(targets).series();
    assertThat(bySeries.depth()).hasValue(5);
    for (int i = 0; i < 2; i++) {
      assertThat(bySeries.subtract(input.series()).terms(i).values())
          .allMatch(gap -> Math.abs(gap.doubleValue()) < 1e-9);
    }
  }

  @Test
  void findsADegreeBeyondTheDefaultDepth() {
    StringBuilder chain = new StringBuilder("input u\nstate z12 = 0\nz12' = u - z1\noutput y = z1");
    for (int i = 1; i < 12; i++) {
      chain.append("\nstate z%s = 0\nz%s' = z%s".formatted(i, i, i + 1));
    }
    assertThat(Inversion.of(Model.parse(chain.toString())).follow(targets("t^12"), 12).series())
        .isEqualTo(parse("479001600 + 479001600 x0^12 + O(13)", 1));
  }

  @Test
  void theTrustedTimeIsSafeAndNotTimid() throws IOException {
    for (int depth : new int[] {3, 8, 20, 80}) {
      assertTrust(Inversion.of(example("cstr")).follow(targets("0"), depth), InversionTest::attack);
      assertTrust(
          Inversion.of(parse("x1 + x1 x1")).follow(targets("-t"), depth),
          t -> -1 / Math.sqrt(1 - 2 * t));
      assertTrust(
          Inversion.of(parse("x1")).follow(targets("sin(1e6*t)"), depth),
          t -> 1e6 * Math.cos(1e6 * t));
      assertTrust(
          Inversion.of(parse("x1")).follow(targets("sin(t/1e6)"), depth),
          t -> Math.cos(t / 1e6) / 1e6);
    }
  }

  @Test
  void trustEndsWhereTheTargetLeavesItsSeries() {
    Inversion integrator = Inversion.of(parse("x1"));
    assertThat(integrator.follow(targets("t^2")).trustedUntil()).isEmpty();
    assertThat(integrator.follow(targets("t + t^40")).trustedUntil().getAsDouble()).isLessThan(1);
    Feedforward ramp = integrator.follow(targets("min(t, 2)"));
    assertThat(ramp.trustedUntil().getAsDouble()).isBetween(1.9, 2.0);
    assertThat(ramp.warnings(1.5)).isEmpty();
    assertThat(ramp.warnings(3)).singleElement().asString().contains("do not trust");
  }

  @Test
  void invertsANoisySeriesAndWarnsOfWhatItAssumes() throws IOException {
    Feedforward attack = Inversion.of(noisy(example("cstr").series(5))).follow(targets("0"));
    assertThat(attack.series().depth()).hasValue(4);
    assertThat(attack.warnings()).anyMatch(warning -> warning.contains("stays in the output"));
    Signal u = attack.signal(0.3, 10);
    assertThat(u.values(0))
        .containsExactly(
            Arrays.stream(u.times()).map(InversionTest::attack).toArray(), within(1e-3));
    Series pendulum = noisy(example("pendulum").series(5));
    for (Inversion inverse : List.of(Inversion.of(pendulum), Inversion.of(pendulum, 0.001))) {
      Feedforward torque = inverse.follow(targets("t^2"));
      assertThat(torque.signal(0.1, 1).values(0))
          .containsExactly(new double[] {2, 2.02 + Math.sin(0.01)}, within(1e-3));
      assertThat(torque.warnings()).anyMatch(warning -> warning.contains("is taken as 2"));
      assertThatThrownBy(() -> inverse.follow(targets("0.1"))).hasMessageContaining("derivative 0");
    }
    assertThatThrownBy(() -> Inversion.of(pendulum, 1e-9).follow(targets("t^2")))
        .hasMessageContaining("With the threshold 0.01");
  }

  @Test
  void noiseInLongWordsDoesNotHideTheDegree() {
    Series fitted = parse("~1e-6 x1 + ~1 x0 x1 + ~1e-4 x1 x0 + ~0.3 x1 x0 x0 + O(4)");
    assertThat(Inversion.of(fitted).relativeDegree().degrees()).containsExactly(2);
    assertThatThrownBy(() -> Inversion.of(parse("~1 x0 x1 + ~0.3 x1 x0 x0 + O(4)")))
        .hasMessageContaining("x1 x0 x0");
  }

  @Test
  void noiseDoesNotMakeASingularSystemInvertible() throws IOException {
    Series unicycle = noisy(example("unicycle").series(3));
    assertThatThrownBy(() -> Inversion.of(unicycle)).hasMessageContainingAll("in doubt", "rank 1");
    assertThatThrownBy(() -> Inversion.of(noisy(parse("x1 x1 + O(4)"))))
        .hasMessageContainingAll("in doubt", "x1 x1");
    Feedforward insisted =
        Inversion.of(parse("~1 x1; ~1 x1 + ~1e-3 x2"), 1e-9).follow(targets("0", "t"));
    assertThat(insisted.signal(1, 1).values(1)).containsOnly(new double[] {1000}, within(1e-9));
    assertThat(insisted.warnings()).anyMatch(warning -> warning.contains("in doubt"));
  }

  @Test
  void quickGrowthIsNotTakenForTheNoiseOfAFit() {
    Model cart =
        Model.parse(
            """
        input F; state p = 0, v = 0, a = 0.1, w = 0
        let push = (F - 0.1*v + 0.2*sin(a)*(0.3*w^2 - 9.81*cos(a)))/(0.5 + 0.2*sin(a)^2)
        p' = v; v' = push; a' = w; w' = (9.81*sin(a) - push*cos(a))/0.3; output p""");
    Feedforward input = Inversion.of(cart.series(8)).follow(targets("t^2"), 3);
    assertThat(input.warnings()).noneMatch(warning -> warning.contains("fit"));
    assertThat(input.signal(0.01, 1).values(0)[0])
        .isCloseTo(1 + 0.4 * Math.pow(Math.sin(0.1), 2) + 0.981 * Math.sin(0.2), within(1e-12));
  }

  @Test
  void aSmallCouplingIsStillCompensated() {
    Signal u =
        Inversion.of(parse("~1 x1 + ~0.005 x2; ~1 x2"), 0.01)
            .follow(targets("0", "t"))
            .signal(1, 1);
    assertThat(u.values(0)).containsOnly(new double[] {-0.005}, within(1e-15));
  }

  @Test
  void aRunOfZerosIsNotTakenForTheEnd() {
    Model late = Model.parse("input u\nstate z = 0\nz' = u + z^10\noutput y = z");
    assertTrust(Inversion.of(late).follow(targets("t^3")), t -> 3 * t * t - Math.pow(t, 30));
    assertTrust(
        Inversion.of(parse("1000 + x1")).follow(targets("1000 + t + t^30")),
        t -> 1 + 30 * Math.pow(t, 29));
    assertThat(Inversion.of(parse("x0 + x1 + O(4)")).follow(targets("0")).warnings())
        .anyMatch(warning -> warning.contains("known only to depth 3"));
  }

  @Test
  void refusesWhatCannotBeFollowed() throws IOException {
    Model pendulum = example("pendulum");
    assertThatThrownBy(() -> Inversion.of(pendulum).follow(targets("sin(t)")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("derivative 1 of y is 0 whatever the input, but the target's is 1");
    Inversion raised = Inversion.of(pendulum.with("angle", "pi/4"));
    assertThat(raised.follow(targets("atan(1)")).signal(1, 1).values(0)[1])
        .isCloseTo(Math.sqrt(0.5), within(1e-15));
    assertThatThrownBy(() -> raised.follow(targets("0.7854"))).hasMessageContaining("its value");
    assertThatThrownBy(() -> Inversion.of(parse("x1 x1"))).hasMessageContaining("x1 x1");
    assertThatThrownBy(() -> Inversion.of(parse("x1 + x2")))
        .hasMessageContaining("2 inputs (u1, u2) and 1 output (y)");
    assertThatThrownBy(() -> Inversion.of(pendulum.series(6)).follow(targets("0"), 5))
        .hasMessageContaining("Use depth 4 or less");
    Inversion two = Inversion.of(parse("x0 + x1; x2"));
    assertThat(two.follow(targets("0"), 1).series()).isEqualTo(parse("-1; 0", 1).withDepth(1));
    assertThatThrownBy(() -> two.follow(targets("t"))).hasMessageContaining("one for each output");
  }

  /** The error is within 0.1% of the size until the trusted time, and not at twice that time. */
  private static void assertTrust(Feedforward input, DoubleUnaryOperator exact) {
    double until = input.trustedUntil().getAsDouble();
    assertThat(relativeError(input.signal(until, 200), exact)).isLessThan(1e-3);
    assertThat(relativeError(input.signal(2 * until, 200), exact) < 1e-3).isFalse();
  }

  private static double relativeError(Signal u, DoubleUnaryOperator exact) {
    double size = 0;
    double error = 0;
    double[] values = u.values(0);
    double[] expected = Arrays.stream(u.times()).map(exact).toArray();
    for (int k = 0; k < values.length; k++) {
      size = Math.max(size, Math.abs(expected[k]));
      error = Math.max(error, Math.abs(values[k] - expected[k]));
    }
    return error / size;
  }

  /** Every coefficient off by up to 1e-4, the zeros too, as after a fit. */
  private static Series noisy(Series c) {
    Random random = new Random(1);
    List<Map<Word, Real>> outputs = new ArrayList<>();
    for (int i = 0; i < c.outputs(); i++) {
      Map<Word, Real> noise = new HashMap<>();
      for (int length = 0; length <= c.depth().getAsInt(); length++) {
        Word.all(c.letters(), length)
            .forEach(w -> noise.put(w, Real.inexact(random.nextDouble(-1e-4, 1e-4))));
      }
      outputs.add(noise);
    }
    return c.add(Series.of(c.letters(), outputs));
  }

  private static double attack(double t) {
    return -(1 + Math.exp(-2 * t)) / 2;
  }

  private static List<Formula> targets(String... formulas) {
    return Arrays.stream(formulas).map(Formula::parse).toList();
  }

  private static Model example(String name) throws IOException {
    return Model.parse(
        Files.readString(Path.of(System.getProperty("fliess.root"), "examples", name + ".model")));
  }
}
