package org.fliess.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Locale;
import org.fliess.Limit;
import org.junit.jupiter.api.Test;

class LimitsPageTest {
  @Test
  void thePageListsEveryLimitWithItsValue() throws IOException {
    assertThat(Files.readAllLines(Fixtures.ROOT.resolve("docs/limits.md")))
        .filteredOn(line -> line.matches("\\| `[A-Z_]+` .*"))
        .map(line -> line.replaceFirst("\\| `(\\w+)` \\| (\\S+) .*", "$1 $2"))
        .containsExactlyInAnyOrderElementsOf(
            Arrays.stream(Limit.values())
                .map(limit -> String.format(Locale.ROOT, "%s %,d", limit, limit.maximum()))
                .toList());
  }
}
