package org.fliess.evaluation.internal.plan;

import java.util.Optional;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Series;
import org.fliess.algebra.internal.Derived;
import org.fliess.evaluation.Kernel;
import org.fliess.evaluation.Method;
import org.fliess.evaluation.internal.chen.CompiledExpansion;
import org.fliess.evaluation.internal.expansion.CompactBasis;
import org.fliess.evaluation.internal.expansion.Expansion;
import org.fliess.evaluation.internal.program.Channels;
import org.fliess.evaluation.internal.run.SwitchWatch;
import org.fliess.evaluation.internal.value.Settings;
import org.fliess.internal.Lazy;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.lyndon.internal.Forecast;
import org.fliess.lyndon.internal.Monomials;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.taylor.GeneratingSeries;

/** Chooses the method and the kernel by the {@link CostModel}, and compiles the plan. */
public final class Planner {
  private Planner() {}

  public static CompiledMethod plan(Series series, Settings options) {
    return plan(series, options, origin(series));
  }

  private static Origin origin(Series series) {
    Lazy<Optional<CompiledExpansion>> functions =
        new Lazy<>(
            () ->
                Optional.of(Derived.switches(series))
                    .filter(switches -> !switches.isEmpty())
                    .map(switches -> chen(Series.of(series.letters(), switches), Kernel.AUTO)));
    return new Origin(
        series.fitErrors(),
        () -> functions.get().<SwitchWatch>map(SwitchRun::new).orElse(SwitchWatch.NONE));
  }

  private static CompiledMethod plan(Series series, Settings options, Origin origin) {
    if (options.method() == Method.COMPACT) {
      checkCompact(new Forecast(series::truncate, series.degree(), series.support().size()));
    }
    Expansion expansion =
        switch (options.method()) {
          case WORDS -> Expansion.words(series);
          case LYNDON -> Expansion.lyndon(LyndonSeries.of(series));
          case COMPACT -> Expansion.compact(LyndonSeries.of(series));
          case PBW -> Expansion.pbw(series);
          case AUTO -> new MethodSelector(series, options, Double.POSITIVE_INFINITY).fastest();
          case JETS ->
              throw new InputException(
                  "the method jets works from state equations, and this system is a series."
                      + " Give a model, or choose another method.");
        };
    return compile(expansion, series, options, origin);
  }

  public static CompiledMethod plan(LyndonSeries series, Settings options) {
    if (options.method() != Method.AUTO && options.method() != Method.LYNDON) {
      return plan(series.toSeries(), options);
    }
    return compile(Expansion.lyndon(series), series, options);
  }

  /** The same, but the automatic method may be compact. */
  public static CompiledMethod planOrCompact(LyndonSeries series, Settings options) {
    if (options.method() != Method.AUTO) {
      return plan(series, options);
    }
    Expansion lyndon = Expansion.lyndon(series);
    return compile(
        MethodSelector.compactIfItPays(lyndon, series.letters(), options), series, options);
  }

  private static CompiledMethod compile(
      Expansion expansion, LyndonSeries series, Settings options) {
    Series monomials = Monomials.AS_WORDS.open(series);
    return compile(expansion, monomials, options, origin(monomials));
  }

  public static CompiledMethod plan(Model model, int depth, Settings options) {
    if (options.method() == Method.JETS && options.kernel() == Kernel.VECTOR) {
      throw new InputException(
          "the method jets has no vector kernel. Leave the kernel at auto, or change the method.");
    }
    if (options.method() == Method.JETS) {
      return new CompiledMethod(model, depth, options);
    }
    if (options.method() == Method.LYNDON) {
      GeneratingSeries.forecast(Models.MODEL.open(model), depth).checkBasisChange();
    } else if (options.method() == Method.COMPACT) {
      checkCompact(GeneratingSeries.forecast(Models.MODEL.open(model), depth));
    }
    if (options.method() != Method.AUTO || options.kernel() == Kernel.VECTOR || depth < 0) {
      return plan(model.series(depth), options, new Origin(model));
    }
    CostModel costs = new CostModel(options);
    double jets = costs.jets(model, depth);
    if (jets <= costs.listing(model, depth)) {
      return new CompiledMethod(model, depth, options);
    }
    Series series = model.series(depth);
    Expansion best = new MethodSelector(series, options, jets).fastest();
    return jets < costs.running(best)
        ? new CompiledMethod(model, depth, options)
        : compile(best, series, options, new Origin(model));
  }

  /** The programs for Chen's identity, for a plan whose own method has none. */
  public static CompiledExpansion chen(Series series, Kernel kernel) {
    Settings options = Settings.DEFAULTS.with(Method.AUTO, kernel);
    Expansion expansion = new MethodSelector(series, options, Double.POSITIVE_INFINITY).fastest();
    Channels channels = new Channels(series.outputs(), 1, false);
    return new CompiledExpansion(
        expansion, series.letters(), channels, new CostModel(options).kernel(expansion));
  }

  /** The exact check comes only after the change to Lyndon words. */
  private static void checkCompact(Forecast forecast) {
    forecast.check(
        Limit.MATRIX_ENTRIES,
        low ->
            new CompactBasis(low.letters(), Expansion.lyndon(LyndonSeries.of(low)).words).entries(),
        1,
        "the method compact",
        ", or the method lyndon or words");
  }

  private static CompiledMethod compile(
      Expansion expansion, Series series, Settings options, Origin origin) {
    Channels channels = Channels.of(series.outputs(), series.depth().orElse(-1), options);
    CompiledExpansion programs =
        new CompiledExpansion(
            expansion, series.letters(), channels, new CostModel(options).kernel(expansion));
    programs.prepare(options.tolerance() > 0);
    return new CompiledMethod(programs, series.inputNames(), series.outputNames(), options, origin);
  }
}
