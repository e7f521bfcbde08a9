package org.fliess.cli.internal.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.fliess.InputException;
import org.fliess.algebra.Series;
import org.fliess.analysis.SymbolicSeries;
import org.fliess.cli.internal.console.Basis;
import org.fliess.cli.internal.console.SeriesText;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.Arguments;
import org.fliess.cli.internal.option.OutputOptions;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.option.SystemArgument;
import org.fliess.cli.internal.option.SystemOptions;
import org.fliess.lyndon.internal.Forecast;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fliess series}. */
@Command(
    description =
        "Print the generating series of a system, exactly where its numbers are rational. Saved as"
            + " JSON, it is a SYSTEM for the other commands.",
    footer = {
      "  fliess series examples/cstr.model --depth 4 --basis lyndon",
      "  fliess series examples/pendulum.model --set damping=0.2 --depth 8 --out pendulum.json",
      "  fliess series examples/pendulum.model --depth 4 --symbolic damping,angle",
      "  fliess series \"x0 + [x0,x1]\" --exp --depth 3",
      "  fliess series \"l1 l2 - 2 l4\""
    })
final class SeriesCommand implements Subcommand {
  @Parameters(paramLabel = "SYSTEM", description = SystemOptions.SYSTEM)
  private String argument = "";

  @Option(names = "--depth", paramLabel = "N", description = SystemOptions.DEPTH)
  private @Nullable Integer depth;

  @Option(
      names = "--basis",
      paramLabel = "BASIS",
      description =
          "words (the default), lyndon for a polynomial in the Lyndon words, or lie for a sum of their brackets, if the series is one.")
  private Basis basis = Basis.WORDS;

  @Option(names = "--exp", description = "Take the exponential, under concatenation, to --depth.")
  private boolean exp;

  @Option(names = "--log", description = "Take the logarithm in the same way.")
  private boolean log;

  @Option(
      names = "--symbolic",
      paramLabel = "NAME",
      split = Arguments.BETWEEN_NAMES,
      splitSynopsisLabel = ",",
      description = "Give a model's coefficients as formulas in these params and initial values.")
  private List<String> symbols = new ArrayList<>();

  @Mixin private SystemOptions system;
  @Mixin private OutputOptions output;

  @Override
  public void run(Terminal terminal) throws IOException {
    output.check();
    SystemArgument read = system.read(terminal, argument);
    if (!symbols.isEmpty()) {
      printSymbolic(terminal, read);
      return;
    }
    if (depth != null && output.changesBasis(basis)) {
      new Forecast(read::series, depth, read.termsToList(depth)).checkBasisChange();
    }
    Series series = read.seriesToKeep(depth);
    if (exp || log) {
      if ((exp && log) || (depth == null && series.depth().isEmpty())) {
        throw new InputException("give one of --exp and --log, and for a polynomial a --depth.");
      }
      int length = depth != null ? depth : series.depth().orElseThrow();
      series = exp ? series.exp(length) : series.log(length);
    }
    try (var unused =
        terminal.progress(basis == Basis.LYNDON ? "changing the basis" : "writing", 0)) {
      output.print(terminal, series, basis);
    }
  }

  private void printSymbolic(Terminal terminal, SystemArgument read) throws IOException {
    Model model = read.model().orElse(null);
    if (model == null || exp || log || basis == Basis.LIE) {
      throw new InputException(
          "--symbolic takes a model, in words or the Lyndon basis, without --exp or --log.");
    }
    model.warnings().forEach(terminal::warn);
    SymbolicSeries series;
    try (var unused = terminal.progress("finding the series", 0)) {
      SymbolicSeries words =
          SymbolicSeries.of(model, read.depth(depth), symbols.stream().map(String::strip).toList());
      series = basis == Basis.LYNDON ? words.toLyndon() : words;
    }
    output.write(
        terminal, stream -> SeriesText.write(series, model, basis, output.format(), stream));
  }
}
