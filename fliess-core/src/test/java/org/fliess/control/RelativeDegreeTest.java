package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.junit.jupiter.api.Test;

class RelativeDegreeTest {
  private static RelativeDegree of(String series) {
    return RelativeDegree.of(Series.parse(series));
  }

  @Test
  void countsTheIntegratorsBeforeTheInput() {
    assertThat(of("3 + x0 + x1 + x1 x1")).hasToString("The relative degree is 1.");
    assertThat(of("x0 + 2 x0^2 x1 + x0^2 x1 x1 + x0^5 x1").degrees()).containsExactly(3);
    assertThat(of("x0^40 x1").degrees()).containsExactly(41);
  }

  @Test
  void saysWhatATruncationLeavesOpen() {
    assertThat(of("x1 + O(3)")).hasToString("The relative degree is 1.");
    assertThat(of("x0 x1 + O(5)"))
        .hasToString("The relative degree is 2, as far as the words to depth 4 show.");
    assertThat(of("x0 + O(4)").toString()).contains("to depth 3", "if it has one");
  }

  @Test
  void givesTheReasonForNone() {
    assertThat(of("x0 x1 + 5 x1 x0 x0").toString())
        .contains("no relative degree", "derivative 1 of y", "x1 x0 x0", "5");
    assertThat(of("x1 x1").degrees()).isEmpty();
    assertThat(of("1 + x0").toString()).contains("does not depend on any input");
    assertThat(RelativeDegree.of(Series.parse("x0", 1)).toString()).contains("has no input");
    assertThat(of("x1 + 2 x2; 2 x0 x1 + 4 x0 x2").toString()).contains("(1, 2)", "rank 1, not 2");
  }

  @Test
  void findsTheVectorDegreeAndItsMatrix() {
    RelativeDegree degree = of("x2 + x0 x1; 3 x0 x1 + x0 x2 + x0 x0 x2");
    assertThat(degree).hasToString("The vector relative degree is (1, 2) for y1, y2.");
    assertThat(degree.decouplingMatrix())
        .containsExactly(List.of(Real.ZERO, Real.ONE), List.of(Real.of(3), Real.ONE));
    assertThat(of("x1; x0 x1").degrees()).containsExactly(1, 2);
    assertThat(of("x0 x2").degrees()).containsExactly(2);
  }

  @Test
  void tellsNoiseFromSmallAndFromFast() {
    assertThat(of("~1e-17 x1 + ~3e-17 x0 x1 + ~1 x0^2 x1 + ~1e-16 x1^4").degrees())
        .containsExactly(3);
    assertThat(of("1e-30 x1 + x0 x1").degrees()).containsExactly(1);
    assertThat(of("~1e-20 x1 + ~1e-20 x0 x1").degrees()).containsExactly(1);
    assertThat(of("~1e12 x1 + ~1e24 x0 x1 + ~1e36 x0^2 x1").degrees()).containsExactly(1);
    assertThat(of("~0.1 x1 + ~0.3 x2; ~0.7 x1 + ~2.1 x2").exists()).isFalse();
    assertThat(of("~1e-12 x1 + ~1e-12 x2; ~1e9 x1 + ~2e9 x2").exists()).isTrue();
  }

  @Test
  void pointsToTheToleranceThatSuitsAFit() {
    Series fitted = Series.parse("~1e-5 x1 + ~1 x0 x1 + ~1e-4 x1 x0 - ~0.1 x0^2 x1");
    assertThat(RelativeDegree.of(fitted).toString())
        .contains("degree is 1.", "1e-9", "With the threshold 0.01", "degree is 2.");
    assertThat(RelativeDegree.of(fitted, 1e-3).degrees()).containsExactly(2);
    assertThatThrownBy(() -> RelativeDegree.of(fitted, Double.NaN))
        .isInstanceOf(InputException.class);
  }
}
