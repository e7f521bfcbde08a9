package org.fliess.cli.internal.command;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.fliess.algebra.Series;
import org.fliess.analysis.Realization;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.OutputOptions;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.option.SystemOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fliess realize}. */
@Command(
    description =
        "Write the smallest bilinear model that has a series, as a model file. It can be run for all"
            + " time. It is exact if the coefficients are; otherwise the singular values of the"
            + " Hankel matrix are shown, and a clear gap in them gives the order.",
    footer = {
      "  fliess realize \"x1 - x0 x1 + x0^2 x1 - x0^3 x1 + x0^4 x1 + O(6)\"",
      "  fliess realize examples/pendulum.model --depth 8 --order 3 --out near.model"
    })
final class RealizeCommand implements Subcommand {
  @Parameters(paramLabel = "SYSTEM", description = SystemOptions.SYSTEM)
  private String argument = "";

  @Option(names = "--depth", paramLabel = "N", description = SystemOptions.DEPTH)
  private @Nullable Integer depth;

  @Option(
      names = "--order",
      paramLabel = "N",
      description = "The number of states. Default: the Hankel rank, which must have settled.")
  private @Nullable Integer order;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write to a file instead of standard output.")
  private @Nullable Path out;

  @Mixin private SystemOptions systems;

  @Override
  public void run(Terminal terminal) throws IOException {
    Series series = systems.read(terminal, argument).series(depth);
    Realization found;
    try (var unused = terminal.progress("realizing", 0)) {
      found = order == null ? Realization.of(series) : Realization.of(series, order);
    }
    terminal.note(found.toString());
    found.warnings().forEach(terminal::warn);
    OutputOptions.write(
        terminal,
        out,
        stream -> stream.write(found.model().toString().getBytes(StandardCharsets.UTF_8)));
  }
}
