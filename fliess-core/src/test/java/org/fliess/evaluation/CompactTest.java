package org.fliess.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fliess.evaluation.Oracle.assertClose;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.InputException;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Series;
import org.junit.jupiter.api.Test;

class CompactTest {
  private static final Options COMPACT = Options.defaults().withMethod(Method.COMPACT);

  @Test
  void itComesToOrNearThePapersLowerBound() {
    Random random = new Random(1);
    assertThat(Plan.of(RandomSeries.dense(random, 3, 6), COMPACT).integrals())
        .isLessThanOrEqualTo(196);
    assertThat(Plan.of(RandomSeries.dense(random, 4, 5), COMPACT).integrals())
        .isLessThanOrEqualTo(294);
    assertThat(Plan.of(RandomSeries.dense(random, 2, 9), COMPACT).integrals()).isBetween(127, 142);
  }

  /** With one or two outputs the longest words are folded, and with three they are not. */
  @Property(seed = "2", tries = 40)
  void itIsTheDefinitionForAnySeries(@ForAll long seed) {
    Random random = new Random(seed);
    int letters = 2 + random.nextInt(3);
    int degree = 1 + random.nextInt(letters == 2 ? 8 : 4);
    List<Series> parts =
        List.of(
            RandomSeries.sparse(random, letters, degree, 6),
            RandomSeries.dense(random, letters, 1 + random.nextInt(degree)),
            RandomSeries.sparse(random, letters, degree, 2));
    Series series = Series.stack(parts.subList(0, 1 + random.nextInt(3)));
    Signal signal = Oracle.signal(random, letters - 1, 12);
    Plan plan = Plan.of(series, COMPACT);
    Response batched = plan.evaluate(Collections.nCopies(8, signal)).get(5);
    for (int output = 0; output < series.outputs(); output++) {
      double[] expected = Oracle.output(series, output, signal, false);
      assertClose(plan.evaluate(signal).output(output), expected, 1e-12);
      assertClose(batched.output(output), expected, 1e-12);
    }
  }

  /** Over a long time the top degree leads, and shows any error in its coefficients. */
  @Test
  void aDeepSeriesKeepsItsDigits() {
    Series series = RandomSeries.dense(new Random(3), 2, 11);
    Signal signal = Signal.of(0, 10, 100, t -> 0.3 + Math.cos(0.3 * t));
    Plan words = Plan.of(series, Options.defaults().withMethod(Method.WORDS));
    double expected = words.evaluate(signal).value(0, 100);
    Response y = Plan.of(series, COMPACT.withErrorEstimate(true)).evaluate(signal);
    assertThat(Math.abs(y.value(0, 100) - expected))
        .isLessThan(y.errorEstimate().orElseThrow().rounding(0)[100])
        .isLessThan(1e-7 * Math.abs(expected));
  }

  @Test
  void vastBlocksAreRefusedAndAutoGoesRoundThem() {
    Series lyndonWord = Series.parse("x0^20 x1^20");
    assertThatThrownBy(() -> Plan.of(lyndonWord, COMPACT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the method lyndon or words");
    assertThat(Plan.of(lyndonWord).integrals()).isEqualTo(40);
  }
}
