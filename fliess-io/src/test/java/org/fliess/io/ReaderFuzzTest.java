package org.fliess.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A short seeded run of the fuzz targets, which needs no fuzzer, and the faults once found. */
class ReaderFuzzTest {
  @ParameterizedTest
  @EnumSource(FuzzTarget.class)
  void damagedSeedsAreTakenOrRefused(FuzzTarget target) throws IOException {
    List<byte[]> seeds = target.seeds();
    Random random = new Random(1);
    int runs = target == FuzzTarget.SHEET ? 150 : 600;
    int taken = 0;
    for (int run = 0; run < runs; run++) {
      byte[] seed = seeds.get(run % seeds.size());
      byte[] donor = seeds.get(random.nextInt(seeds.size()));
      int at = random.nextInt(seed.length);
      int from = random.nextInt(donor.length);
      int length = Math.min(1 + random.nextInt(3), donor.length - from);
      int end = Math.min(seed.length, at + (run % 4 == 0 ? 0 : length));
      ByteArrayOutputStream damaged = new ByteArrayOutputStream();
      damaged.write(seed, 0, at);
      damaged.write(donor, from, length);
      damaged.write(seed, end, seed.length - end);
      taken += target.accepts(damaged.toByteArray()) ? 1 : 0;
    }
    assertThat(taken).isBetween(runs / 100, runs - runs / 100);
  }

  @Test
  void aCellBeyondTheLastColumnIsRefusedAtOnce() throws IOException {
    String sheet =
        new String(FuzzTarget.SHEET.seeds().get(0), UTF_8).replace("\"A1\"", "\"XFDA1\"");
    byte[] workbook = FuzzTarget.workbook(sheet.getBytes(UTF_8));
    assertThatThrownBy(() -> Recordings.open(workbook, "", "u"))
        .hasMessageContainingAll("row 1", "the limit is 16,384");
  }
}
