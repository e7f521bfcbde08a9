package org.fliess.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fliess.InputException;
import org.fliess.algebra.Series;
import org.fliess.analysis.internal.structure.BracketSearch;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.rank.Echelon;
import org.fliess.model.internal.rank.Echelon.Group;
import org.fliess.model.internal.rank.Hankel;
import org.fliess.model.internal.rank.Identifiability;
import org.fliess.model.internal.rank.SmoothModel;
import org.fliess.model.internal.rank.Spans;
import org.fliess.model.internal.rank.Spans.Answer;
import org.fliess.model.internal.rank.Spans.Status;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Span;

/**
 * What a system's inputs can steer, what its outputs tell, and how small it could be. Immutable.
 *
 * <p>A model has the findings {@code accessible}, {@code bracket_length}, {@code observable},
 * {@code observable NAME} for each state, {@code identifiable}, {@code identifiable NAME} for each
 * free value, and {@code minimal_order}. A series has {@code hankel_rank}, and if it is exact,
 * {@code minimal_order}.
 */
public final class Structure {
  private static final String EXACT = "exact";
  private static final String BOUND = "bound";

  /**
   * One number, and a sentence on what it means.
   *
   * @param status {@code exact}; {@code random}, for one that is wrong with a chance below 1e-9;
   *     {@code digits}, if it rests on numbers that are zero in arithmetic of 70 digits or more;
   *     {@code numeric}, for a series in floating point; or {@code bound}, if the true rank may be
   *     higher, or the true length shorter
   */
  public record Finding(String name, int value, String status, String meaning) {}

  private final List<Finding> findings = new ArrayList<>();
  private final List<List<String>> tradeOffs = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private Structure() {}

  /** With all params free, except those that decide an index or the points of a table. */
  public static Structure of(Model model) {
    Equations equations = Models.MODEL.open(model);
    return of(
        model,
        equations.values(Role.PARAM).keySet().stream().filter(equations::isSettable).toList());
  }

  /**
   * With these params and initial values to be identified, and the rest known.
   *
   * @throws InputException with the line, if the model has updates, delays or nonlinear implicit
   *     equations, or is not analytic at its start
   */
  public static Structure of(Model model, List<String> free) {
    Equations equations = Models.MODEL.open(model);
    SmoothModel fixed = Identifiability.smooth(equations, List.of());
    SmoothModel open = Identifiability.smooth(equations, free);
    Spans spans = new Spans(fixed);
    Structure structure = new Structure();
    structure.addEach(
        "observable",
        model.stateNames(),
        spans.ask(s -> s.observed().groups()),
        "states, near a general state");
    if (!free.isEmpty()) {
      Answer<List<Group>> groups = Identifiability.of(open);
      structure.addEach("identifiable", free, groups, "free values, under a rich input");
      groups
          .value()
          .forEach(
              group -> structure.tradeOffs.add(group.columns().stream().map(free::get).toList()));
    }
    structure.addMinimalOrder(fixed, spans);
    // Last, since the brackets make the tape long.
    structure.findings.addAll(0, accessibility(fixed, spans));
    open.firstSwitch()
        .ifPresent(
            term ->
                structure.warnings.add(
                    "%s: these findings are for the piece of '%s', and of any other switch, that holds at the start. On other pieces more may be reached and told."
                        .formatted(term.place(), term.excerpt())));
    return structure;
  }

  /** The ranks that the known terms of a series show. */
  public static Structure of(Series series) {
    Hankel hankel = Hankel.of(series);
    Structure structure = new Structure();
    String known =
        series.depth().isPresent()
            ? "these terms to depth " + series.depth().getAsInt()
            : "this series";
    structure.findings.add(
        new Finding(
            "hankel_rank",
            hankel.rank,
            !hankel.settled ? BOUND : series.isExact() ? "random" : "numeric",
            hankel.settled
                ? "the fewest states of a bilinear model with " + known + ", which realize gives"
                : "a bilinear model needs at least so many states; the rank has not settled, and there may be none"));
    if (series.isExact()) {
      boolean whole = series.depth().isEmpty();
      structure.findings.add(
          new Finding(
              "minimal_order",
              hankel.lieRank(),
              whole ? "random" : BOUND,
              whole
                  ? "the fewest states of any model with this series"
                  : "any model with " + known + " needs at least so many states"));
    }
    return structure;
  }

  /** All the findings, in the order in which they are shown. */
  public List<Finding> findings() {
    return List.copyOf(findings);
  }

  /** The value of the finding with this name, such as {@code "identifiable k"}. */
  public int value(String name) {
    List<String> names = findings.stream().map(Finding::name).toList();
    if (!names.contains(name)) {
      throw new InputException(
          "there is no finding '%s'. There are: %s.".formatted(name, Span.list(names)));
    }
    return findings.get(names.indexOf(name)).value();
  }

  /**
   * The groups of free values that can change together and leave the outputs as they are. A value
   * that is alone in its group has no effect.
   */
  public List<List<String>> tradeOffs() {
    return List.copyOf(tradeOffs);
  }

  /** Sentences for users on what the findings leave out. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  private void addEach(String kind, List<String> names, Answer<List<Group>> answer, String what) {
    List<Group> groups = answer.value();
    int rank = names.size() - groups.stream().mapToInt(g -> g.columns().size() - g.rank()).sum();
    String status = groups.isEmpty() ? EXACT : word(answer.status());
    String count =
        groups.isEmpty()
            ? "all " + rank
            : (answer.status() == Status.OPEN ? "at least " : "only ")
                + rank
                + " combination(s) of the "
                + names.size();
    findings.add(new Finding(kind, rank, status, "the outputs fix " + count + " " + what));
    for (int i = 0; i < names.size(); i++) {
      int column = i;
      Optional<Group> own = groups.stream().filter(g -> g.columns().contains(column)).findFirst();
      findings.add(
          new Finding(
              kind + " " + names.get(i),
              own.isPresent() ? 0 : 1,
              status,
              own.map(
                      group ->
                          group.columns().get(0) == column
                              ? Identifiability.describe(group, names)
                              : "trades off with " + names.get(group.columns().get(0)))
                  .orElse("the outputs fix it")));
    }
  }

  private void addMinimalOrder(SmoothModel model, Spans spans) {
    int states = model.rates.length;
    Answer<Integer> order = spans.ask(s -> s.seen().rankOn(accessible(model, s, states)));
    findings.add(
        new Finding(
            "minimal_order",
            order.value(),
            order.value() == states ? EXACT : word(order.status()),
            "the fewest states that give these outputs from this start"
                + (states > model.declared ? ", with the time as one of them" : "")
                + (order.status() == Status.OPEN && order.value() < states ? ", or more" : "")));
  }

  private static List<Finding> accessibility(SmoothModel model, Spans spans) {
    int states = model.declared;
    Answer<Integer> answer = spans.ask(s -> accessible(model, s, states).rank());
    int rank = answer.value();
    Status status = answer.status();
    // The motion gives a length that is enough. The brackets show whether a shorter one is.
    int length = rank == 0 ? 0 : answer.spans().reached().order() + 1;
    boolean shortest = length <= 1;
    if (model.isAffine()) {
      boolean open = status == Status.OPEN && rank < states && model.firstSwitch().isEmpty();
      BracketSearch search =
          new BracketSearch(
              model,
              answer.spans(),
              open ? states : rank,
              open ? 2 * (length + states) : length - 1);
      shortest = search.rank() >= rank || !search.ranOutOfRoom();
      length = search.rank() >= rank ? search.length() : length;
      rank = Math.max(rank, search.rank());
      status = open && search.isFinished() ? spans.zeroTest() : status;
    }
    String reach =
        rank == states
            ? "the state can be moved in every direction"
            : "the state can be moved in "
                + (status == Status.OPEN ? "at least " : "only ")
                + rank
                + " of its "
                + states
                + " directions";
    return List.of(
        new Finding(
            "accessible",
            rank,
            rank == states ? EXACT : word(status),
            "by the inputs and the drift, " + reach + " from the start"),
        new Finding(
            "bracket_length",
            length,
            !shortest ? BOUND : length <= 1 ? EXACT : word(spans.zeroTest()),
            "Lie brackets of this length give those directions"
                + (shortest
                    ? "; the longer, the slower they are to steer"
                    : ", and shorter ones may too")));
  }

  /** The span of all brackets at the start, in the first so many states. */
  private static Echelon accessible(SmoothModel model, Spans spans, int states) {
    Echelon span = spans.reached().first(states);
    span.add(spans.start().values(model.rates));
    return span;
  }

  private static String word(Status status) {
    return switch (status) {
      case SURE -> "random";
      case DIGITS -> "digits";
      case OPEN -> BOUND;
    };
  }
}
