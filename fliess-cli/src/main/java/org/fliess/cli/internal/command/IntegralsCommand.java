package org.fliess.cli.internal.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Word;
import org.fliess.cli.internal.console.Basis;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.InputArguments;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.run.Simulation;
import org.fliess.cli.internal.run.Subject;
import org.fliess.evaluation.Plan;
import org.fliess.lyndon.LyndonWord;
import org.fliess.lyndon.internal.Brackets;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fliess integrals}. */
@Command(
    description =
        "Write the iterated integrals of an input as CSV, with a column for each word. The first"
            + " letter is the outermost integral, and x0 integrates 1.",
    footer = {
      "  fliess integrals --u \"sin(t)\" --until \"2*pi\" --depth 2 --plot integrals.png",
      "  fliess integrals --u \"cos(t)\" --u \"sin(t)\" --words \"x1 x2, x2 x1\" --at pi",
      "  fliess integrals --data examples/step.csv --depth 4 --basis lyndon"
    })
final class IntegralsCommand implements Subcommand {
  @Option(names = "--depth", paramLabel = "N", description = "All words up to this length.")
  private @Nullable Integer depth;

  @Option(
      names = "--words",
      paramLabel = "WORD",
      split = "[,;]",
      splitSynopsisLabel = ",",
      description = "These words only, such as \"x0 x1, x1^2\". l2 stands for that Lyndon word.")
  private List<String> listed = new ArrayList<>();

  @Option(
      names = "--basis",
      paramLabel = "BASIS",
      description =
          "words (the default); lyndon for the Lyndon words only, in whose integrals all others"
              + " are polynomials; or lie for the logarithm of the sum of all words times their"
              + " integrals, with a column for each Lyndon word's bracket.")
  private Basis basis = Basis.WORDS;

  @Option(
      names = "--letters",
      paramLabel = "N",
      description = "Size of the alphabet. Default: x0 and a letter for each input given.")
  private @Nullable Integer letters;

  @Mixin private Simulation simulation;

  @Override
  public void run(Terminal terminal) {
    if (listed.isEmpty() == (depth == null)) {
      throw new InputException(
          "give either --depth, for all words up to a length, or --words, for a list of them.");
    }
    if (simulation.inputs().measuredOutputs() > 0) {
      throw new InputException(
          "integrals depend on the inputs alone. Name those with --input-columns, and leave out"
              + " --output-columns.");
    }
    int alphabet = letters != null ? letters : alphabet(terminal);
    List<String> inputNames = InputArguments.defaultNames(alphabet - 1);
    List<Word> words = depth != null ? upTo(depth, alphabet) : listed(alphabet);
    boolean lie = basis == Basis.LIE;
    simulation.run(
        terminal,
        new Subject(
            inputNames,
            words.stream().map(lie ? Brackets::name : Word::toString).toList(),
            Optional.empty(),
            0,
            start -> lie ? "Logarithm of the iterated integrals" : "Iterated integrals",
            lie ? "coordinate" : "integral"),
        (start, options) -> {
          try (var unused = terminal.progress("planning", 0)) {
            return List.of(
                lie
                    ? Plan.ofLogarithm(
                        alphabet, words.stream().map(LyndonWord::of).toList(), options)
                    : Plan.ofIntegrals(alphabet, words, options));
          }
        });
  }

  private int alphabet(Terminal terminal) {
    int least = 2;
    for (String text : listed) {
      least = Math.max(least, isIndex(text) ? 0 : Word.parse(text).alphabetSize());
    }
    return simulation.inputs().count(terminal).orElse(least - 1) + 1;
  }

  private List<Word> upTo(int length, int alphabet) {
    if (length < 1) {
      throw new InputException("--depth " + length + " leaves no word. Use 1 or more.");
    }
    Limit.DEPTH.check(length, "--depth " + length, "Use a lower one.");
    if (basis != Basis.WORDS) {
      return LyndonWord.all(alphabet, length).stream().map(LyndonWord::word).toList();
    }
    double count = 0;
    int fits = 0;
    for (int k = 1; k <= length; k++) {
      count += Math.pow(alphabet, k);
      fits = count <= (double) Limit.TERMS.maximum() ? k : fits;
    }
    Limit.TERMS.check(count, "--depth " + length, "Use depth " + fits + " or less, or --words.");
    List<Word> words = new ArrayList<>();
    for (int k = 1; k <= length; k++) {
      words.addAll(Word.all(alphabet, k));
    }
    return words;
  }

  private List<Word> listed(int alphabet) {
    List<Word> words = new ArrayList<>();
    for (String text : listed) {
      Word word =
          isIndex(text)
              ? LyndonWord.ofIndex(alphabet, Long.parseLong(text.strip().substring(1))).word()
              : Word.parse(text);
      if (word.alphabetSize() > alphabet) {
        throw new InputException(
            "the word %s needs %s input(s), and there are %s. Give --u or a column for each."
                .formatted(word, word.alphabetSize() - 1, alphabet - 1));
      }
      if (basis != Basis.WORDS && !LyndonWord.isLyndon(word)) {
        throw new InputException(word + " is not a Lyndon word. Leave out --basis.");
      }
      words.add(word);
    }
    return words.stream().distinct().toList();
  }

  private static boolean isIndex(String text) {
    return text.strip().matches("l[0-9]{1,18}");
  }
}
