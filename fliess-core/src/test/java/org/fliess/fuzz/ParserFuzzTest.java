package org.fliess.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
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
}
