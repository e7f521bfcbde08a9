package org.fliess.evaluation;

import java.util.List;
import java.util.OptionalInt;
import org.fliess.InputException;
import org.fliess.algebra.Series;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.model.Model;
import org.fliess.model.internal.ScaledFlow;

/** Chooses the method and the kernel by the {@link Costs}, and compiles the plan. */
final class Planner {
  private Planner() {}

  static Engine plan(Series series, Options options) {
    Costs costs = new Costs(options);
    Expansion expansion =
        switch (options.method) {
          case WORDS -> Expansion.words(series);
          case LYNDON -> Expansion.lyndon(LyndonSeries.of(series));
          case PBW -> Expansion.pbw(series);
          case AUTO -> cheapest(series, costs);
          case JETS ->
              throw new InputException(
                  "the method jets works from state equations, and this system is a series."
                      + " Give a model, or choose another method.");
        };
    return compile(
        expansion, series.inputNames(), series.outputNames(), series.depth(), options, costs);
  }

  static Engine plan(LyndonSeries series, Options options) {
    if (options.method != Method.AUTO && options.method != Method.LYNDON) {
      return plan(series.toSeries(), options);
    }
    return compile(
        Expansion.lyndon(series),
        series.inputNames(),
        series.outputNames(),
        series.depth(),
        options,
        new Costs(options));
  }

  static Engine plan(Model model, int depth, Options options) {
    if (options.method == Method.JETS && options.kernel == Kernel.VECTOR) {
      throw new InputException(
          "the method jets has no vector kernel. Leave the kernel at auto, or change the method.");
    }
    if (options.method == Method.JETS
        || (options.method == Method.AUTO
            && options.kernel != Kernel.VECTOR
            && new Costs(options).favourJets(model, depth))) {
      // Refuses a bad depth or a model that is not analytic now, rather than at the first run.
      ScaledFlow.of(model, depth, 1);
      return new Engine.Jets(model, depth, options);
    }
    return plan(model.series(depth), options);
  }

  /** Programs for Chen's identity, for a plan whose own method has none. */
  static Programs chen(Series series, Kernel kernel) {
    Costs costs = new Costs(Options.defaults().withKernel(kernel));
    Expansion expansion = cheapest(series, costs);
    Channels channels = new Channels(series.outputs(), 1, false);
    return new Programs(expansion, series.letters(), channels, costs.kernel(expansion));
  }

  private static Expansion cheapest(Series series, Costs costs) {
    Expansion words = Expansion.words(series);
    Method other = costs.rival(series, words);
    if (other == Method.WORDS) {
      return words;
    }
    try {
      Expansion rival =
          other == Method.PBW ? Expansion.pbw(series) : Expansion.lyndon(LyndonSeries.of(series));
      return costs.running(rival) < costs.running(words) ? rival : words;
    } catch (InputException | ArithmeticException e) {
      // The other basis is past a limit, or its coefficients are past floating point.
      return words;
    }
  }

  private static Engine compile(
      Expansion expansion,
      List<String> inputs,
      List<String> outputs,
      OptionalInt depth,
      Options options,
      Costs costs) {
    Channels channels = Channels.of(outputs.size(), depth.orElse(-1), options);
    Programs programs =
        new Programs(expansion, inputs.size() + 1, channels, costs.kernel(expansion));
    return new Engine.Expanded(programs, inputs, outputs, options);
  }
}
