package org.fliess.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs the lines of {@code sh} blocks that start with {@code ./fliess}, in this process. It knows
 * quotes, comments, continued lines, {@code <}, {@code >}, a closing {@code | head} or {@code |
 * tail}, and {@code cat > FILE <<'EOF'} to make a file. Other syntax in such a line is a failure.
 */
final class ShellExamples {
  private static final Pattern HERE_DOCUMENT = Pattern.compile("cat > *(\\S+) *<< *'(\\w+)'");
  private static final Pattern WORD =
      Pattern.compile(
          "\\G\\s*+(?:(#.*|\\| *(?:head|tail)\\b[^|<>]*)$"
              + "|((?:[^\\s\"'\\\\$`&;|()*?]|\"[^\"\\\\$`]*\"|'[^']*')++)(?=\\s|$))");

  private ShellExamples() {}

  static void run(Page page, Path directory) throws IOException {
    for (Page.Block block : page.blocks("sh")) {
      Iterator<String> lines =
          String.join("\n", block.lines()).replace("\\\n", " ").lines().iterator();
      while (lines.hasNext()) {
        String line = lines.next().strip();
        Matcher document = HERE_DOCUMENT.matcher(line);
        if (document.matches()) {
          List<String> text = new ArrayList<>();
          for (String next = lines.next(); !next.equals(document.group(2)); next = lines.next()) {
            text.add(next);
          }
          Files.write(directory.resolve(document.group(1)), text);
        } else if (line.startsWith("./fliess ")) {
          run(line, directory);
        }
      }
    }
  }

  /** Runs a command line, whose first word is the program, and asserts success. */
  static void run(String line, Path directory) throws IOException {
    List<String> words = words(line);
    Path source = redirection(words, "<", directory);
    Path target = redirection(words, ">", directory);
    String[] args = words.stream().skip(1).map(ShellExamples::unquoted).toArray(String[]::new);
    Run run = Run.piped(source == null ? "" : Files.readString(source), directory, args);
    assertThat(run.status()).as("exit status of %s%n%s", line, run.err()).isZero();
    if (target != null) {
      Files.writeString(target, run.out());
    }
  }

  private static List<String> words(String line) {
    List<String> words = new ArrayList<>();
    Matcher word = WORD.matcher(line);
    int end = 0;
    while (word.find()) {
      if (word.group(2) != null) {
        words.add(word.group(2));
      }
      end = word.end();
    }
    assertThat(line.substring(end))
        .as("what the shell would expand or split in %s", line)
        .isEmpty();
    return words;
  }

  private static String unquoted(String word) {
    return word.replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2");
  }

  /** Takes the sign and its file out of the words; null if they are not there. */
  private static Path redirection(List<String> words, String sign, Path directory) {
    int at = words.indexOf(sign);
    if (at < 0) {
      return null;
    }
    words.remove(at);
    return directory.resolve(unquoted(words.remove(at)));
  }
}
