package org.fliess.cli.internal.command;

import java.io.IOException;
import java.util.List;
import org.fliess.InputException;
import org.fliess.analysis.FrequencyResponse;
import org.fliess.analysis.Margins;
import org.fliess.cli.internal.console.Findings;
import org.fliess.cli.internal.console.Table;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.FrequencyArguments;
import org.fliess.cli.internal.option.OutputOptions;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.option.SystemArgument;
import org.fliess.cli.internal.option.SystemOptions;
import org.fliess.cli.internal.run.FrequencyPlot;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code fliess margins}. */
@Command(
    description =
        "Report the gain, phase and delay margins of an open loop under negative feedback, and"
            + " whether the closed loop is stable. With --break the model is the closed loop. The"
            + " plot has the Bode plot and the Nyquist curve.",
    footer = {
      "  fliess margins \"tf(2*exp(-1.5*s)/(5*s + 1))\" --plot loop.png",
      "  fliess margins examples/pendulum.model --trim angle=0.5"
    })
final class MarginsCommand implements Subcommand {
  private static final String NUMERIC = "numeric";

  @Parameters(paramLabel = "SYSTEM", description = SystemOptions.SYSTEM)
  private String argument = "";

  @Mixin private FrequencyArguments frequency;
  @Mixin private SystemOptions systems;
  @Mixin private OutputOptions output;

  @Override
  public void run(Terminal terminal) throws IOException {
    output.check();
    SystemArgument system = systems.read(terminal, argument);
    Findings findings = new Findings();
    findings.section(frequency.title(system));
    try (var unused = terminal.progress("finding margins", 0)) {
      List<FrequencyArguments.Pair> pairs = frequency.pairs(system);
      if (pairs.size() > 1) {
        throw new InputException(
            "%s has the input(s) %s and the output(s) %s, and a loop has one of each. Choose with --input and --output; or, if this is the closed loop, open it with --break NAME."
                .formatted(system.name(), system.inputNames(), system.outputNames()));
      }
      FrequencyResponse loop = pairs.get(0).response();
      Margins margins = loop.margins();
      add(findings, margins);
      frequency
          .plot()
          .ifPresent(
              file ->
                  FrequencyPlot.ofLoop(frequency.title(system), frequency.unit(), loop, margins)
                      .save(file));
    }
    output.print(terminal, findings);
  }

  private void add(Findings findings, Margins margins) {
    String unit = frequency.unit() + " for each unit of time";
    boolean crosses = Double.isFinite(margins.gainMargin());
    boolean passes = Double.isFinite(margins.phaseMargin());
    findings.add(
        "gain_margin",
        margins.gainMargin(),
        NUMERIC,
        crosses
            ? "a factor on the gain: "
                + Table.rounded(20 * Math.log10(margins.gainMargin()))
                + " dB"
            : "the phase never passes -180 degrees");
    findings.add(
        "phase_crossover",
        margins.phaseCrossover(),
        crosses ? NUMERIC : "none",
        crosses ? unit : "");
    findings.add(
        "phase_margin",
        margins.phaseMargin(),
        NUMERIC,
        passes ? "degrees" : "the gain never passes 1");
    findings.add(
        "gain_crossover", margins.gainCrossover(), passes ? NUMERIC : "none", passes ? unit : "");
    findings.add(
        "delay_margin",
        margins.delayMargin(),
        NUMERIC,
        "the further dead time that the loop can bear");
    findings.add(
        "peak_sensitivity", margins.peakSensitivity(), NUMERIC, "the greatest |1/(1 + L)|");
    findings.add(
        "stable",
        margins.isStable() ? 1 : 0,
        NUMERIC,
        margins.isStable() ? "the closed loop is stable" : "the closed loop is not stable");
    margins.warnings().forEach(warning -> findings.add("caution", "", "", warning));
  }
}
