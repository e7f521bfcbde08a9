package org.fliess.bench.trust;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.fliess.InputException;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.StateEquations;
import org.fliess.model.Model;
import org.fliess.simulation.Simulator;

/**
 * Prints how often trust is wrong on random models. The truth is the independent ODE solver's.
 * Arguments: the number of models, and the first seed.
 */
public final class TrustStudy {
  /** With a tolerance the steps add no error, which would swamp the motion of the first few. */
  private static final Options OPTIONS =
      Options.defaults()
          .withErrorEstimate(true)
          .withThreads(1)
          .withTolerance(1e-10)
          .withExpectedSamples(400);

  /** A long run is ten times as long as a series', and loose, so that its error can be measured. */
  private static final double LONGER = 10;

  private static final double LOOSE = 1e-5;

  /** At this tolerance the error is mostly carried along the run, and can still be measured. */
  private static final double CARRIED = 1e-7;

  /** What was judged. */
  enum Kind {
    MODEL,
    SAVED,
    LONG_RUN,
    TIGHTER_RUN
  }

  record Trial(long seed, Kind kind, boolean switching, Verdict verdict) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Solved(Signal signal, double[] truth) {}

  private TrustStudy() {}

  public static void main(String[] args) {
    int models = args.length > 0 ? Integer.parseInt(args[0]) : 1500;
    List<Trial> trials = run(args.length > 1 ? Long.parseLong(args[1]) : 0, models);
    System.out.println(
        "| Result | Cases | Off by over a quarter while trusted | Of these, warned as unknown | Estimate within a factor of 10 | Trust ends much too early |");
    System.out.println("|---|---|---|---|---|---|");
    row("a long run, at 1e-5", trials, t -> t.kind == Kind.LONG_RUN);
    row("a long run, at 1e-7", trials, t -> t.kind == Kind.TIGHTER_RUN);
    row("a model's series", trials, t -> t.kind == Kind.MODEL);
    row("a saved series", trials, t -> t.kind == Kind.SAVED);
    row("… of a smooth model", trials, t -> t.kind == Kind.SAVED && !t.switching);
    row("… of a model that switches", trials, t -> t.kind == Kind.SAVED && t.switching);
  }

  static List<Trial> run(long first, int models) {
    return LongStream.range(first, first + models)
        .parallel()
        .mapToObj(TrustStudy::trials)
        .flatMap(List::stream)
        .toList();
  }

  private static List<Trial> trials(long seed) {
    RandomCase chosen = RandomCase.of(seed);
    Model model = chosen.model();
    Solved brief = solve(chosen, model, chosen.until());
    Solved lengthy = solve(chosen, model, LONGER * chosen.until());
    List<Trial> trials = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      Solved solved = kind == Kind.MODEL || kind == Kind.SAVED ? brief : lengthy;
      Response response =
          switch (kind) {
            case MODEL -> Plan.of(model, chosen.depth(), OPTIONS).evaluate(solved.signal);
            case SAVED -> Plan.of(model.series(chosen.depth()), OPTIONS).evaluate(solved.signal);
            case LONG_RUN, TIGHTER_RUN ->
                Simulator.of(model, OPTIONS.withTolerance(kind == Kind.LONG_RUN ? LOOSE : CARRIED))
                    .simulate(solved.signal)
                    .response();
          };
      boolean switching = chosen.family() == RandomCase.Family.SWITCHING;
      trials.add(new Trial(seed, kind, switching, Verdict.of(response, solved.truth)));
    }
    return trials;
  }

  /** A solution that blows up is cut short, until it ends well before that. */
  private static Solved solve(RandomCase chosen, Model model, double until) {
    for (double end = until; ; end *= 0.7) {
      try {
        // The long run is much quicker to tell.
        Simulator.of(model).simulate(chosen.signal(1.05 * end));
        Signal signal = chosen.signal(end);
        return new Solved(signal, StateEquations.solve(model, signal).output(0));
      } catch (InputException | ArithmeticException failure) {
        if (end < 1e-4 * until) {
          throw failure;
        }
      }
    }
  }

  private static void row(String name, List<Trial> trials, Predicate<Trial> kind) {
    List<Verdict> all = trials.stream().filter(kind).map(Trial::verdict).toList();
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %s | %d | %s | %s |%n",
        name,
        all.size(),
        share(all, Verdict::missed),
        all.stream().filter(verdict -> verdict.missed() && verdict.unknown()).count(),
        share(all.stream().filter(Verdict::measurable).toList(), Verdict::close),
        share(all, Verdict::early));
  }

  private static String share(List<Verdict> all, Predicate<Verdict> which) {
    long count = all.stream().filter(which).count();
    return String.format(
        Locale.ROOT, "%.1f%% (%d of %d)", 100.0 * (double) count / all.size(), count, all.size());
  }
}
