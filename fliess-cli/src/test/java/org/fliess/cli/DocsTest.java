package org.fliess.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.fliess.cli.internal.command.Commands;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the examples of the README and the docs in a scratch directory that has a copy of examples/:
 * first a page's commands, then its Java. {@code -Dpage=data} picks the pages with that in their
 * names.
 */
class DocsTest {
  @TempDir private Path scratch;

  static List<String> pages() throws IOException {
    try (Stream<Path> top = Files.list(Run.ROOT);
        Stream<Path> docs = Files.list(Run.ROOT.resolve("docs"))) {
      return Stream.concat(top, docs)
          .map(file -> Run.ROOT.relativize(file).toString())
          .filter(name -> name.equals("README.md") || name.matches("docs.*\\.md"))
          .filter(name -> name.contains(System.getProperty("page", "")))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pages")
  void examplesRun(String name) throws IOException, InterruptedException {
    Page page = Page.read(Run.ROOT.resolve(name));
    copyExamples();
    ShellExamples.run(page, scratch);
    JavaExamples.run(page, scratch);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pages")
  void linksResolve(String name) throws IOException {
    assertThat(Page.read(Run.ROOT.resolve(name)).brokenLinks()).as("links of %s", name).isEmpty();
  }

  /** The page on the paper runs reproduce, which takes long. */
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "REPRODUCE")
  void examplesInTheHelpRun(Commands command) throws IOException {
    String help = Run.of(command.word(), "--help").ok().out();
    List<String> examples = help.substring(help.indexOf("Examples:")).lines().skip(1).toList();
    assertThat(examples).isNotEmpty().allMatch(line -> line.startsWith("  fliess "));
    assertThat(help).containsOnlyOnce(examples.get(0));
    copyExamples();
    for (String example : examples) {
      ShellExamples.run(example, scratch);
    }
  }

  @Test
  void commandsRunInOrderUntilOneFails() throws IOException {
    Page page =
        page(
            """
            ```sh
            cat > lag.model <<'EOF'
            input u; state z = 0; z' = u - z; output z
            EOF
            ./fliess series lag.model --depth 2 \\
                --format json > 'a lag.json'   # saved
            ./fliess series "a lag.json" | head -3
            ./fliess series lag.model --dept 2
            ```
            """);
    assertThatThrownBy(() -> ShellExamples.run(page, scratch))
        .hasMessageContaining("there is no option --dept");
    assertThatThrownBy(() -> ShellExamples.run("./fliess integrals --u sin(t) --depth 1", scratch))
        .hasMessageContaining("the shell would expand");
  }

  @Test
  void brokenJavaFailsWithItsLine() throws IOException {
    Page misspelt = page("Text\n```java\nSeries.prase(\"x1\");\n```\n");
    assertThatThrownBy(() -> JavaExamples.run(misspelt, scratch))
        .hasMessageContainingAll("Examples.java:3", "prase");
    Page refused = page("```java\nint n = 1;\n```\n```java\nSeries.parse(\"x1 +\");\n```\n");
    assertThatThrownBy(() -> JavaExamples.run(refused, scratch))
        .hasMessageContainingAll("Examples.java:5", "InputException");
    Page wrong =
        page("```java\nSystem.out.println(0.25); // 0.2…\nSystem.out.println(1 + 1); // 3\n```\n");
    assertThatThrownBy(() -> JavaExamples.run(wrong, scratch))
        .hasMessageContainingAll("Examples.java:3", "it prints 2, and not 3");
  }

  @Test
  void brokenLinksAreFound() throws IOException {
    Page page =
        page(
            """
            ## The `--set` option
            [a](page.md#the---set-option) [b](#nowhere) ![c](gone.png) `[d](e)`
            [f](https://example.org/g) <img src="gone.svg">
            """);
    assertThat(page.brokenLinks()).containsExactly("#nowhere", "gone.png", "gone.svg");
  }

  private Page page(String text) throws IOException {
    return Page.read(Files.writeString(scratch.resolve("page.md"), text));
  }

  private void copyExamples() throws IOException {
    try (Stream<Path> files = Files.walk(Run.ROOT.resolve("examples"))) {
      for (Path file : files.toList()) {
        Files.copy(file, scratch.resolve(Run.ROOT.relativize(file)));
      }
    }
  }
}
