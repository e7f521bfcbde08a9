package org.fliess.cli.internal.option;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.cli.internal.console.Table;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Plan;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.taylor.GeneratingSeries;
import org.jspecify.annotations.Nullable;

/** A SYSTEM that {@link SystemOptions} has read: a model, or a series in one of the two bases. */
public final class SystemArgument {
  private final String name;
  private final Terminal terminal;
  private @Nullable Model model;
  private @Nullable Series series;

  /** Kept as it was typed, since a short polynomial in Lyndon words can have very many words. */
  private @Nullable LyndonSeries lyndon;

  SystemArgument(String name, Model model, Terminal terminal) {
    this(name, terminal);
    this.model = model;
  }

  SystemArgument(String name, Series series, Terminal terminal) {
    this(name, terminal);
    this.series = series;
  }

  SystemArgument(String name, LyndonSeries lyndon, Terminal terminal) {
    this(name, terminal);
    this.lyndon = lyndon;
  }

  private SystemArgument(String name, Terminal terminal) {
    this.name = name;
    this.terminal = terminal;
  }

  public SystemArgument with(Model changed) {
    return new SystemArgument(name, changed, terminal);
  }

  /** The same system with its initial state at a time, which matters if a model uses t. */
  public SystemArgument startingAt(double time) {
    return model == null
        ? this
        : with(model.startingAt(Real.parse(BigDecimal.valueOf(time).toString())));
  }

  /** The time at which a run starts unless the user says otherwise. */
  public double start() {
    if (model != null) {
      return Models.MODEL.open(model).startTime.doubleValue();
    }
    return (lyndon != null ? lyndon.startTime() : words().startTime()).orElse(0);
  }

  /** The hold of samples unless the user says otherwise, which for a fit is that of its data. */
  public Hold hold() {
    boolean zero = model == null && (lyndon != null ? lyndon.zeroHold() : words().zeroHold());
    return zero ? Hold.ZERO : Hold.LINEAR;
  }

  /** The file's name or the start of the polynomial, for titles and messages. */
  public String name() {
    return name;
  }

  public Optional<Model> model() {
    return Optional.ofNullable(model);
  }

  /** Whether this is a model with an update or a delay. */
  public boolean isSampledOrDelayed() {
    return model != null
        && !Set.of(Feature.DIRECT_TERM, Feature.UNKNOWNS)
            .containsAll(Models.MODEL.open(model).features());
  }

  public List<String> inputNames() {
    if (model != null) {
      return model.inputNames();
    }
    return lyndon != null ? lyndon.inputNames() : words().inputNames();
  }

  public List<String> outputNames() {
    if (model != null) {
      return model.outputNames();
    }
    return lyndon != null ? lyndon.outputNames() : words().outputNames();
  }

  /** The depth asked for, or else the default, which for a model is reported. */
  public int depth(@Nullable Integer asked) {
    if (asked != null) {
      return asked;
    }
    if (model != null) {
      int depth = model.defaultDepth();
      terminal.note("taking " + name + " to depth " + depth + ". Choose another with --depth.");
      return depth;
    }
    return lyndon != null
        ? lyndon.depth().orElse(lyndon.degree())
        : words().depth().orElse(words().degree());
  }

  /** The series to a depth; for null, all of a series, or a model's to the default depth. */
  public Series series(@Nullable Integer depth) {
    try (var unused = terminal.progress("finding the series", 0)) {
      if (model != null) {
        model.warnings().forEach(terminal::warn);
        return model.series(depth(depth));
      }
      if (depth == null) {
        return words();
      }
      return lyndon != null ? lyndon.truncate(depth).toSeries() : words().truncate(depth);
    }
  }

  /** A bound on the terms of a model's series that are still to be listed; 0 for a series. */
  public double termsToList(int depth) {
    return model == null || depth < 0 ? 0 : GeneratingSeries.words(Models.MODEL.open(model), depth);
  }

  /** As {@link #series}, for a result that outlives the model and is tied to its starting time. */
  public Series seriesToKeep(@Nullable Integer depth) {
    if (model != null && model.startTime().isPresent()) {
      terminal.warn(
          name
              + " uses t, so this series holds only for inputs that start at t = "
              + Table.rounded(start())
              + ". For another"
              + " start, simulate the model itself.");
    }
    return series(depth);
  }

  /** A plan for {@link #series}, which does not list the words where that can be avoided. */
  public Plan plan(@Nullable Integer depth, Options options) {
    try (var unused = terminal.progress("planning", 0)) {
      if (model != null) {
        model.warnings().forEach(terminal::warn);
        return Plan.of(model, depth(depth), options);
      }
      if (lyndon != null) {
        return Plan.of(depth == null ? lyndon : lyndon.truncate(depth), options);
      }
      return Plan.of(series(depth), options);
    }
  }

  private Series words() {
    if (series == null) {
      series = Objects.requireNonNull(lyndon).toSeries();
    }
    return series;
  }
}
