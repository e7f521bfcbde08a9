package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fliess.algebra.Series.parse;
import static org.fliess.control.RandomSystem.lines;

import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.InputException;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

class InterconnectionTest {
  private static final int DEPTH = 4;

  @Property(seed = "1", tries = 40)
  void cascadeIsTheJoinedStateEquations(@ForAll long seed) {
    Random random = new Random(seed);
    RandomSystem c = RandomSystem.of(random, "c", 1 + random.nextInt(3), 1 + random.nextInt(2));
    RandomSystem d = RandomSystem.of(random, "d", random.nextInt(3), c.inputs());
    String wires = lines("input du#", d.inputs()) + lines("let cu# = dy#", c.inputs());
    assertJoined(Interconnection.cascade(series(c), series(d)), c, d, wires);
  }

  @Property(seed = "2", tries = 40)
  void feedbackIsTheJoinedStateEquations(@ForAll long seed, @ForAll boolean negative) {
    Random random = new Random(seed);
    RandomSystem c = RandomSystem.of(random, "c", 1 + random.nextInt(3), 1 + random.nextInt(2));
    RandomSystem d =
        RandomSystem.of(random, "d", /* inputs= */ c.outputs(), /* outputs= */ c.inputs());
    String wires =
        lines("input v#", c.inputs())
            + lines(negative ? "let cu# = v# - dy#" : "let cu# = v# + dy#", c.inputs())
            + lines("let du# = cy#", d.inputs());
    Interconnection loop =
        negative
            ? Interconnection.negativeFeedback(series(c), series(d))
            : Interconnection.feedback(series(c), series(d));
    assertJoined(loop, c, d, wires);
  }

  @Property(seed = "3", tries = 20)
  void sumAndProductAreTheJoinedStateEquations(@ForAll long seed) {
    Random random = new Random(seed);
    RandomSystem c = RandomSystem.of(random, "c", 2, 2);
    RandomSystem d = RandomSystem.of(random, "d", 2, 2);
    String both = c.equations() + d.equations() + lines("input cu#\nlet du# = cu#", 2);
    assertThat(Interconnection.sum(series(c), series(d)).series(DEPTH))
        .isEqualTo(series(Model.parse(both + lines("output y# = cy# + dy#", 2))));
    assertThat(Interconnection.product(series(c), series(d)).series(DEPTH))
        .isEqualTo(series(Model.parse(both + lines("output y# = cy# * dy#", 2))));
  }

  @Property(seed = "4", tries = 30)
  void feedbackIsTheFormulaOfTheGroup(@ForAll long seed) {
    Random random = new Random(seed);
    Series c = twoOutputs(random);
    Series d = twoOutputs(random);
    Series open = Interconnection.cascade(d, c).series(5).negate();
    Series inverse = Interconnection.groupInverse(open).series(5);
    assertThat(Interconnection.modifiedComposition(c, inverse).series(5).withDepth(5))
        .isEqualTo(Interconnection.feedback(c, d).series(5).withDepth(5));
    // The inverse is defined from one side; in a group it is the inverse from the other too.
    assertThat(open.add(Interconnection.modifiedComposition(inverse, open).series(5)).support())
        .isEmpty();
  }

  @Property(seed = "5", tries = 100)
  void unknownTermsDoNotReachTheStatedDepth(@ForAll long seed) {
    Random random = new Random(seed);
    Series c = RandomSeries.sparse(random, 2, 5, 5);
    Series d = RandomSeries.sparse(random, 2, 5, 5);
    Series cutC = random.nextBoolean() ? c : c.withDepth(random.nextInt(6));
    Series cutD = d.withDepth(random.nextInt(4));
    List<BiFunction<Series, Series, Interconnection>> connections =
        List.of(
            Interconnection::sum,
            Interconnection::product,
            Interconnection::cascade,
            Interconnection::feedback,
            Interconnection::modifiedComposition);
    for (BiFunction<Series, Series, Interconnection> connect : connections) {
      Series result = connect.apply(cutC, cutD).series();
      int depth = result.depth().orElse(9);
      assertThat(result.withDepth(depth))
          .isEqualTo(connect.apply(c, d).series(depth).withDepth(depth));
    }
  }

  @Test
  void aGainRoundATruncatedSeriesGivesTheSeriesOfTheClosedModel() {
    String plant = "input v; state a = 1, w = 0; a' = w*a; w' = (v + %s*a)*(1 + w) - a^2; output a";
    Series open = Model.parse(plant.formatted(0)).series(5);
    for (int gain : new int[] {-1, 0, 3}) {
      assertThat(Interconnection.feedback(open, Real.of(gain)).series())
          .isEqualTo(Model.parse(plant.formatted(gain)).series(5));
    }
    assertThat(Systems.gain(Systems.transferFunction("-1/3"))).hasValue(Real.of(-1, 3));
    assertThat(Systems.gain(Model.parse("input u; output y = u + 1"))).isEmpty();
    assertThat(Systems.gain(Model.parse("input u; output y = u^2"))).isEmpty();
  }

  @Test
  void inversesHaveTheirKnownValues() {
    assertThat(Interconnection.groupInverse(parse("2 x1 + x0 x1")).series(3))
        .isEqualTo(parse("-2 x1 + 3 x0 x1 - 4 x0 x0 x1 + O(4)"));
    assertThat(Interconnection.shuffleInverse(parse("1 + x0 + x1")).series(2))
        .isEqualTo(parse("1 - x0 - x1 + 2 x0 x0 + 2 x0 x1 + 2 x1 x0 + 2 x1 x1 + O(3)"));
    Series c = parse("3 + x1 - x0 x2; -1/2 + x2 x1");
    assertThat(Interconnection.shuffleInverse(c).series(6).shuffle(c))
        .isEqualTo(parse("1; 1", 3).withDepth(6));
    assertThatThrownBy(() -> Interconnection.shuffleInverse(parse("1; x1")))
        .hasMessageContaining("y2 starts at 0");
  }

  @Test
  void polynomialsStayWholeExceptInALoop() {
    assertThat(Interconnection.cascade(parse("2 + x1 x1"), parse("1 + x1")).series())
        .isEqualTo(parse("2 + x0^2 + 2 x0^2 x1 + x0 x1 x0 + x0 x1 x0 x1 + 2 x0^2 x1^2"));
    assertThat(Interconnection.product(parse("x0 x1"), parse("1 + x1")).series(3))
        .isEqualTo(parse("x0 x1 + 2 x0 x1 x1 + x1 x0 x1"));
    assertThat(Interconnection.product(parse("x0 x1"), parse("1 + x1")).series(2))
        .isEqualTo(parse("x0 x1 + O(3)"));
    assertThat(Interconnection.feedback(parse("x1"), parse("3")).series())
        .isEqualTo(parse("x1 + 3 x0"));
    Interconnection loop = Interconnection.negativeFeedback(parse("x1"), parse("x1"));
    assertThatThrownBy(loop::series).hasMessageContaining("Give a depth");
    assertThat(loop.series(5)).isEqualTo(parse("x1 - x0^2 x1 + x0^4 x1 + O(6)"));
    assertThat(loop.series(200).terms(0)).hasSize(100);
  }

  @Test
  void integratorsAfterATruncationDeepenIt() {
    Interconnection cascade = Interconnection.cascade(parse("x0 x1"), parse("x1 + O(3)"));
    assertThat(cascade.series()).isEqualTo(parse("x0^2 x1 + O(5)"));
    assertThatThrownBy(() -> cascade.series(5)).hasMessageContaining("only to depth 4");
  }

  @Test
  void signalsArePairedByNameWhereTheNamesAgree() {
    Series c = parse("x1 x2").withInputNames(List.of("a", "b"));
    Interconnection swapped = Interconnection.sum(c, c.withInputNames(List.of("b", "a")));
    assertThat(swapped.series()).isEqualTo(parse("x1 x2 + x2 x1"));
    assertThat(swapped.warnings()).singleElement().asString().contains("by name");
    assertThat(Interconnection.sum(c, c).warnings()).isEmpty();
    assertThat(Interconnection.product(c, c.withInputNames(List.of("p", "q"))).warnings())
        .singleElement()
        .asString()
        .contains("a with p, b with q");
    assertThatThrownBy(() -> Interconnection.sum(c, c.withInputNames(List.of("b", "q"))))
        .hasMessageContainingAll("(a, b)", "(b, q)");
    Series source = parse("1; 0").withOutputNames(List.of("b", "a"));
    Series first = parse("x1 + 5 x2").withInputNames(List.of("a", "b"));
    assertThat(Interconnection.cascade(first, source).series()).isEqualTo(parse("5 x0"));
  }

  @Test
  void mismatchesNameBoth() {
    assertThatThrownBy(() -> Interconnection.cascade(parse("x1 x2"), parse("x1")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("C has 2 inputs (u1, u2), but D has 1 output (y)");
    assertThatThrownBy(() -> Interconnection.feedback(parse("x1; x0"), parse("x1")))
        .hasMessageContaining("C has 2 outputs (y1, y2), but D has 1 input (u)");
    assertThatThrownBy(() -> Interconnection.groupInverse(parse("x2")))
        .hasMessageContainingAll("2 inputs", "1 output");
  }

  @Test
  void aResultThatWillNotFitIsRefusedEarly() {
    assertThatThrownBy(() -> Interconnection.shuffleInverse(parse("1 + x0 + x1")).series(60))
        .hasMessageContaining("Use depth 19 or less");
  }

  private static void assertJoined(
      Interconnection connection, RandomSystem c, RandomSystem d, String wires) {
    String outputs = lines("output y# = cy#", c.outputs());
    assertThat(connection.series(DEPTH))
        .isEqualTo(series(Model.parse(wires + c.equations() + d.equations() + outputs)));
  }

  private static Series series(RandomSystem system) {
    return series(system.model());
  }

  private static Series series(Model model) {
    return model.series(DEPTH).withDepth(DEPTH);
  }

  private static Series twoOutputs(Random random) {
    return Series.stack(
        List.of(RandomSeries.sparse(random, 3, 2, 4), RandomSeries.sparse(random, 3, 2, 4)));
  }
}
