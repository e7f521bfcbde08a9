package org.fliess.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Run by the Maven profile {@code fuzz}. Logs, corpora and faults go to target/fuzz. */
@EnabledIfSystemProperty(named = "fuzz.seconds", matches = "\\d+")
class JazzerRun {
  @ParameterizedTest
  @EnumSource(Target.class)
  void findsNoFault(Target target) throws IOException, InterruptedException {
    Path work = Path.of("target", "fuzz", target.name()).toAbsolutePath();
    Path corpus = Files.createDirectories(work.resolve("corpus"));
    List<String> seeds = target.seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.writeString(corpus.resolve("seed" + i), seeds.get(i));
    }
    Path log = work.resolve("log");
    Process jazzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-Dfuzz.target=" + target.name(),
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Target.class.getName(),
                "--instrumentation_includes=org.fliess.**",
                "-max_total_time=" + System.getProperty("fuzz.seconds"),
                "-timeout=10",
                "-print_final_stats=1",
                corpus.toString())
            .directory(work.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(jazzer.waitFor()).as("Jazzer's exit status; see %s", log).isZero();
  }
}
