package org.fliess.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Run by the Maven profile {@code fuzz}. Each target's corpus and faults go to target/fuzz. */
@EnabledIfSystemProperty(named = "fuzz.seconds", matches = "\\d+")
class JazzerRun {
  @ParameterizedTest
  @EnumSource(FuzzTarget.class)
  void findsNoFault(FuzzTarget target) throws IOException, InterruptedException {
    Path corpus = Files.createDirectories(Path.of("target", "fuzz", target.name()));
    int count = 0;
    for (byte[] seed : target.seeds()) {
      Files.write(corpus.resolve("seed" + count++), seed);
    }
    Path log = Path.of(corpus + ".log");
    ProcessBuilder jazzer =
        Processes.java(
            "-Xmx256m",
            "-Dfuzz.target=" + target,
            "com.code_intelligence.jazzer.Jazzer",
            "--target_class=" + FuzzTarget.class.getName(),
            "--instrumentation_includes=org.fliess.io.**:us.hebi.**",
            "--reproducer_path=" + corpus.getParent(),
            "-artifact_prefix=" + corpus + "-",
            "-timeout=10",
            "-max_total_time=" + Integer.getInteger("fuzz.seconds"),
            corpus.toString());
    assertThat(jazzer.redirectOutput(log.toFile()).start().waitFor()).as("see %s", log).isZero();
  }
}
