package org.fliess.simulation.internal.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RootsTest {
  private final Roots roots = new Roots(12);

  /** Π (root − x), which is positive at 0. */
  private static double[] withRoots(double... all) {
    double[] q = new double[13];
    q[0] = 1;
    for (double root : all) {
      for (int k = all.length; k >= 0; k--) {
        q[k] = root * q[k] - (k > 0 ? q[k - 1] : 0);
      }
    }
    return q;
  }

  @Test
  void theFirstOfManyRootsIsFound() {
    Random random = new Random(5);
    for (int trial = 0; trial < 500; trial++) {
      double[] all = random.doubles(1 + trial % 6, 0.01, 2).toArray();
      double first = Arrays.stream(all).min().orElseThrow();
      double found = roots.firstNegative(withRoots(all), all.length, 0);
      assertThat(found).isCloseTo(first > 1 ? Roots.NONE : first, within(1e-8));
    }
  }

  @Test
  void twoRootsCloseTogetherAreNotMissed() {
    double[] q = withRoots(0.3, 0.3 + 1e-6, 5);
    assertThat(roots.firstNegative(q, 3, 0)).isCloseTo(0.3, within(1e-9));
    assertThat(roots.firstNegative(q, 3, 1e-11)).isEqualTo(Roots.NONE);
  }

  @Test
  void aStartFromZeroIsDecidedByTheFirstTerm() {
    assertThat(roots.firstNegative(new double[] {0, 0, 0, -1, 50}, 4, 0)).isZero();
    assertThat(roots.firstNegative(new double[] {0, 0, 0, 1, -2}, 4, 0))
        .isCloseTo(0.5, within(1e-14));
  }

  @Test
  void theLastPointThatHoldsIsTheRootBeforeTheBreak() {
    double[] q = withRoots(0.2, 0.4, 0.7);
    assertThat(roots.lastNotNegative(q, 3, 0.9)).isCloseTo(0.7, within(1e-13));
    assertThat(roots.lastNotNegative(q, 3, 0.3)).isCloseTo(0.2, within(1e-13));
  }
}
