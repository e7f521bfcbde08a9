package org.fliess.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;

/**
 * Compiles each {@code java} block of a page as the body of a method, and runs them in order. They
 * get a JVM of their own, since that is the only way to give them a working directory. A line
 * number in an error is that of the page. A comment after {@code System.out.println} is what that
 * must print, or with … at its end, how that starts.
 */
final class JavaExamples {
  private static final List<String> IMPORTED =
      List.of(
          "java.nio.file",
          "java.util",
          "java.util.function",
          "java.util.stream",
          "org.fliess",
          "org.fliess.algebra",
          "org.fliess.lyndon",
          "org.fliess.model",
          "org.fliess.evaluation",
          "org.fliess.simulation",
          "org.fliess.analysis",
          "org.fliess.control",
          "org.fliess.io");

  private static final Pattern CLAIM =
      Pattern.compile("System\\.out\\.println\\((.*)\\);\\s*// (.*)");

  private static final String CHECK =
      """
      static void prints(Object value, String claim) {
        String text = String.valueOf(value).strip();
        if (claim.endsWith("…") ? !text.startsWith(claim.replace("…", "")) : !text.equals(claim)) {
          throw new AssertionError("it prints " + text + ", and not " + claim);
        }
      }
      """;

  private JavaExamples() {}

  static void run(Page page, Path directory) throws IOException, InterruptedException {
    if (page.blocks("java").isEmpty()) {
      return;
    }
    Path source = Files.writeString(directory.resolve("Examples.java"), source(page));
    String classPath = System.getProperty("java.class.path") + File.pathSeparator + directory;
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    String[] options = {"-proc:none", "-encoding", "UTF-8", "-cp", classPath, source.toString()};
    int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, options);
    assertThat(status).as("compiling %s:%n%s", page.file(), errors.toString(UTF_8)).isZero();

    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-ea",
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-cp",
                classPath,
                "Examples")
            .directory(directory.toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    java.getOutputStream().close();
    String trace = new String(java.getErrorStream().readAllBytes(), UTF_8);
    assertThat(java.waitFor()).as("running %s:%n%s", page.file(), trace).isZero();
  }

  private static String source(Page page) {
    String[] lines = new String[page.prose().size()];
    Arrays.fill(lines, "");
    StringBuilder imports = new StringBuilder();
    IMPORTED.forEach(name -> imports.append("import ").append(name).append(".*; "));
    StringBuilder calls = new StringBuilder();
    for (Page.Block block : page.blocks("java")) {
      int at = block.line() - 1;
      lines[at++] = "static void line" + block.line() + "() throws Exception {";
      calls.append("line").append(block.line()).append("(); ");
      for (String line : block.lines()) {
        boolean isImport = line.startsWith("import ");
        imports.append(isImport ? line.substring(0, line.indexOf(';') + 1) : "");
        lines[at++] = isImport ? "" : checked(line);
      }
      lines[at] = "}";
    }
    return "%s class Examples { %s\n%s public static void main(String[] args) throws Exception { %s} }"
        .formatted(imports, String.join("\n", lines), CHECK, calls);
  }

  private static String checked(String line) {
    Matcher claim = CLAIM.matcher(line.strip());
    if (!claim.matches()) {
      return line;
    }
    String text = claim.group(2).replace("\\", "\\\\").replace("\"", "\\\"");
    return "prints(%s, \"%s\");".formatted(claim.group(1), text);
  }
}
