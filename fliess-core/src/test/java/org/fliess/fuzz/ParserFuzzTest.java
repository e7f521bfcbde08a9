package org.fliess.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import org.fliess.InputException;
import org.fliess.model.Formula;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A short seeded run of the fuzz targets, which needs no fuzzer, and the faults once found. */
class ParserFuzzTest {
  private static final int RUNS = 1500;

  @ParameterizedTest
  @EnumSource(Target.class)
  void splicedSeedsAreTakenOrRefused(Target target) {
    List<String> seeds = target.seeds();
    assertThat(seeds).allMatch(target::accepts);
    Random random = new Random(1);
    int taken = 0;
    for (int run = 0; run < RUNS; run++) {
      StringBuilder text = new StringBuilder(seeds.get(run % seeds.size()));
      for (int edits = random.nextInt(3); edits >= 0; edits--) {
        String donor = seeds.get(random.nextInt(seeds.size()));
        int from = random.nextInt(donor.length());
        int at = random.nextInt(text.length() + 1);
        text.replace(
            at,
            at + random.nextInt(3),
            donor.substring(from, Math.min(donor.length(), from + random.nextInt(4))));
      }
      taken += target.accepts(text.toString()) ? 1 : 0;
    }
    assertThat(taken).isBetween(RUNS / 100, RUNS - RUNS / 100);
  }

  @Test
  void aSteepStaircaseIsRefusedBeforeEachStairIsFound() {
    Formula stairs = Formula.parse("floor(acot(t - 0.5) - (5 floor(4πt))^3 πt)");
    assertThatThrownBy(() -> stairs.breakpoints(0, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("switches too often");
  }
}
