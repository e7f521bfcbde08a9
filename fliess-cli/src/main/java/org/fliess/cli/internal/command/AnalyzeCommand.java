package org.fliess.cli.internal.command;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.fliess.InputException;
import org.fliess.algebra.Series;
import org.fliess.analysis.OperatingPoint;
import org.fliess.cli.internal.console.Findings;
import org.fliess.cli.internal.console.Format;
import org.fliess.cli.internal.console.Table;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.OutputOptions;
import org.fliess.cli.internal.option.PointArguments;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.option.SystemArgument;
import org.fliess.cli.internal.option.SystemOptions;
import org.fliess.cli.internal.run.LinearFindings;
import org.fliess.control.Linearisation;
import org.fliess.control.RelativeDegree;
import org.fliess.evaluation.Convergence;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Plan;
import org.fliess.lyndon.Efficiency;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fliess analyze}. */
@Command(
    description =
        "Report what a system costs to evaluate, its relative degree, how its coefficients grow,"
            + " and for how long and for what inputs its series converges. Each number is marked as"
            + " exact, proved, or fitted to finitely many coefficients. For a model, also find an"
            + " equilibrium, and the linearisation there with its poles and zeros; or, if it is sampled or delayed, whether it is stable. --out FILE.mat or FILE.npz writes A, B, C, D and the operating point x0, u0, y0.",
    footer = {
      "  fliess analyze examples/cstr.model --depth 9",
      "  fliess analyze examples/pendulum.model --u 0.5",
      "  fliess analyze examples/pendulum.model --trim angle=0.5 --out linear.mat",
      "  fliess analyze examples/pendulum.model --depth 8 --until 0.2 --amplitude 0.5 --format json"
    })
final class AnalyzeCommand implements Subcommand {
  @Parameters(paramLabel = "SYSTEM", description = SystemOptions.SYSTEM)
  private String argument = "";

  @Option(names = "--depth", paramLabel = "N", description = SystemOptions.DEPTH)
  private @Nullable Integer depth;

  @Option(
      names = "--amplitude",
      paramLabel = "A",
      description = "The bound on every |u(t)|, for the horizon and the tail. Default: 1.")
  private double amplitude = 1;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description =
          "The length of time, for the input size and the tail. Default: half the horizon, or 1 for"
              + " a polynomial.")
  private @Nullable Double until;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "The steps of the run for which a method is chosen. Default: 1000.")
  private long steps = 1000;

  enum About {
    EQUILIBRIUM,
    START
  }

  @Mixin private PointArguments point;

  @Option(
      names = "--about",
      paramLabel = "POINT",
      description =
          "Where to linearise a model: equilibrium (the default), the nearest to the initial"
              + " state, or start, the initial state itself.")
  private @Nullable About about;

  @Mixin private SystemOptions options;
  @Mixin private OutputOptions output;

  @Override
  public void run(Terminal terminal) throws IOException {
    boolean matrices = List.of("mat", "npz").contains(output.ending());
    if (!matrices) {
      output.check();
    }
    if (amplitude < 0 || steps < 1 || (until != null && until <= 0)) {
      throw new InputException(
          amplitude < 0
              ? "--amplitude bounds |u|, so it cannot be negative."
              : (steps < 1 ? "--steps" : "--until") + " must be more than 0.");
    }
    boolean text = !matrices && output.format() == Format.TEXT;
    SystemArgument system = options.read(terminal, argument);
    Model model = system.model().orElse(null);
    if (model == null && (about != null || point.areGiven() || matrices)) {
      throw new InputException(
          "--u, --trim, --about and a file of matrices are for a model. Leave them out for a series.");
    } else if (point.trims() && about == About.START) {
      throw new InputException("--trim finds an equilibrium. Leave out --about start.");
    }
    double[] u = point.inputs(system.inputNames());
    List<String> cautions = List.of();
    if (model != null && point.trims()) {
      OperatingPoint trimmed = point.find(model);
      model = trimmed.model();
      u = trimmed.input();
      cautions = trimmed.warnings();
    }
    if (model != null && matrices) {
      cautions.forEach(terminal::warn);
      LinearFindings.save(
          terminal,
          output,
          about == About.START
              ? Linearisation.of(model, u)
              : Linearisation.atEquilibrium(model, u));
      return;
    }
    Findings findings = new Findings();
    findings.section(system.name());
    InputException noSeries = null;
    try {
      series(terminal, findings, system);
    } catch (InputException e) {
      if (model == null || depth != null || until != null) {
        throw e;
      }
      noSeries = e;
      findings.add("series", "none", "", String.valueOf(e.getMessage()).split("\n", 2)[0]);
    }
    if (model != null) {
      try (var unused = terminal.progress("linearising", 0)) {
        if (system.isSampledOrDelayed()) {
          if (about == About.START) {
            throw new InputException(
                "a sampled or delayed model is judged at an equilibrium. Leave out --about.");
          }
          LinearFindings.addStability(findings, model, u, text);
        } else if (!LinearFindings.add(findings, model, u, about == About.START, text)
            && noSeries != null) {
          throw noSeries;
        }
      }
    }
    cautions.forEach(warning -> findings.add("caution", "", "", warning));
    output.print(terminal, findings);
  }

  private void series(Terminal terminal, Findings findings, SystemArgument system) {
    int cut = system.depth(depth);
    Series series = system.series(cut);
    // The terms of a saved series or polynomial beyond the depth are known, and belong in the tail.
    Series known = system.model().isPresent() ? series : system.series(null);
    try (var unused = terminal.progress("analyzing", 0)) {
      findings.add("depth", cut, "exact", "");
      findings.add("inputs", series.inputs(), "exact", String.join(", ", series.inputNames()));
      findings.add("outputs", series.outputs(), "exact", String.join(", ", series.outputNames()));
      integrals(findings, series);
      methods(findings, system, series, cut);
      relativeDegree(findings, known);
      convergence(findings, system.model(), known, cut);
    }
  }

  private static void integrals(Findings findings, Series series) {
    findings.section("Cost");
    int words = Efficiency.integrals(series);
    findings.add("J_X", words, "exact", "integrals in words");
    try {
      int lyndon = Efficiency.integrals(LyndonSeries.of(series));
      findings.add("J_L", lyndon, "exact", "integrals in the Lyndon basis");
      findings.add(
          "saving",
          words == 0 ? 0.0 : (double) (words - lyndon) / words,
          "exact",
          lyndon > words ? "1 - J_L/J_X: words need fewer here" : "1 - J_L/J_X");
    } catch (InputException | ArithmeticException tooLarge) {
      findings.add("J_L", "", "unknown", String.valueOf(tooLarge.getMessage()));
    }
  }

  private void methods(Findings findings, SystemArgument system, Series series, int cut) {
    Options once = Options.defaults().withErrorEstimate(true).withExpectedSamples(steps + 1);
    findings.add(
        "method",
        method(system, series, cut, once),
        "chosen",
        "by auto, to simulate " + steps + " steps");
    findings.add(
        "method_reused",
        method(system, series, cut, Options.defaults()),
        "chosen",
        "by auto, for a plan that is used many times");
  }

  private static String method(SystemArgument system, Series series, int cut, Options choice) {
    Plan plan =
        system
            .model()
            .map(model -> Plan.of(model, cut, choice))
            .orElseGet(() -> Plan.of(series, choice));
    return plan.method().name().toLowerCase(Locale.ROOT);
  }

  private static void relativeDegree(Findings findings, Series known) {
    findings.section("Structure");
    RelativeDegree degree = RelativeDegree.of(known);
    List<Integer> degrees = degree.degrees();
    Object value =
        switch (degrees.size()) {
          case 0 -> "none";
          case 1 -> degrees.get(0);
          default -> degrees.stream().map(String::valueOf).collect(joining(" "));
        };
    findings.add(
        "relative_degree", value, degree.isProved() ? "proved" : "fitted", degree.toString());
  }

  private void convergence(Findings findings, Optional<Model> model, Series known, int cut) {
    findings.section("Convergence");
    Convergence growth;
    try {
      growth = model.isPresent() ? Convergence.of(model.get(), cut) : Convergence.of(known);
    } catch (InputException constant) {
      findings.add("M", "", "unknown", String.valueOf(constant.getMessage()));
      return;
    }
    String status = growth.isProved() ? "proved" : "fitted";
    boolean bilinear = !growth.isProved() && Double.isInfinite(growth.radius());
    String reach = bilinear && model.isPresent() ? "proved" : status;
    double horizon = growth.horizon(amplitude);
    double time = until != null ? until : Double.isFinite(horizon) ? horizon / 2 : 1;
    double tail = growth.tailBound(cut, time, amplitude);
    String forInputs = "|u| <= " + Table.rounded(amplitude);
    String forTime = "t <= " + Table.rounded(time);
    findings.add(
        "K",
        growth.scale(),
        status,
        "|(c, w)| <= K M^k" + (bilinear ? "" : " k!") + " for words w of length k");
    findings.add("M", growth.rate(), status, "");
    findings.add(
        "radius",
        growth.radius(),
        reach,
        bilinear
            ? "converges for all time and every input"
            : "converges while t + the integrals of |u| is less");
    findings.add("horizon", horizon, reach, "converges before this time if " + forInputs);
    double largest = growth.amplitude(time);
    findings.add(
        "input_size",
        largest,
        reach,
        largest > 0
            ? "converges for " + forTime + " if |u| is less"
            : "no guarantee for " + forTime);
    findings.add(
        "tail",
        tail,
        status,
        time < horizon
            ? "bounds the terms beyond depth %s for %s, %s".formatted(cut, forTime, forInputs)
            : "no bound for %s, which reaches the horizon".formatted(forTime));
    if (bilinear) {
      findings.remark(
          (model.isPresent()
                  ? "The equations are linear or bilinear, so the series converges for all time."
                  : "The known terms are those of a linear or bilinear model. If the longer ones are too, the series converges for all time.")
              + " K and M are fitted to the known terms, and the tail follows from them.");
      return;
    }
    findings.remark(
        growth.isProved()
            ? "Proved: this is a polynomial, so all its coefficients are known and it converges for"
                + " every input."
            : ("Fitted: K and M hold for every coefficient to length %s. The other numbers follow"
                    + " from them by proof, but only if the longer words grow no faster, which is"
                    + " not proved. They allow for the worst input and no cancellation, so the"
                    + " series is often good for much longer; simulate estimates the error for a"
                    + " given input.")
                .formatted(known.depth().orElseThrow()));
  }
}
