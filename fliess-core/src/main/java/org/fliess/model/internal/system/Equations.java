package org.fliess.model.internal.system;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.model.internal.syntax.Declaration;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression;
import org.fliess.model.internal.syntax.ExpressionParser;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.syntax.Names;
import org.fliess.model.internal.syntax.Overrides;
import org.fliess.model.internal.syntax.Printer;
import org.fliess.model.internal.syntax.Resolver;
import org.fliess.model.internal.syntax.Statement;
import org.fliess.model.internal.syntax.Unrolling;
import org.fliess.model.internal.tape.Delays;
import org.fliess.model.internal.tape.Implicit;
import org.fliess.model.internal.tape.Lookup;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Rescaling;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.jspecify.annotations.Nullable;

/**
 * A checked model z' = f(t, z, u), y = h(t, z, u) with its updates and delays, on one tape.
 * Immutable.
 */
public final class Equations {
  /** What messages call the model, such as its file's name. */
  public final String source;

  /** The statements written out in full, with no ranges, functions or parts. */
  public final List<Declaration> declarations;

  /** Those of its tables, by node. */
  public final Map<Integer, Lookup> lookups;

  public final Real startTime;

  /** The same; null if the model does not say when it starts. */
  public final @Nullable Real writtenStart;

  public final Tape tape = new Tape();

  private final List<Integer> initial = new ArrayList<>();
  private final List<Integer> rates = new ArrayList<>();
  private final List<Integer> outputs;
  private final List<Implicit> implicit;
  private final BitSet held = new BitSet();
  private final List<Update> updates = new ArrayList<>();
  private final List<Delay> delays = new ArrayList<>();

  /** The param node of each param and initial value, by name. */
  private final Map<String, Integer> settable = new LinkedHashMap<>();

  /** Where a feature is first used, and a clause that says so. */
  private record Use(Span span, String clause) {}

  private final Map<Feature, Use> features = new EnumMap<>(Feature.class);

  /** They need no other file. */
  private final List<Statement> statements;

  /** The statements as their text has them; none if that has another start, or names files. */
  private final List<Statement> written;

  /** The param nodes that decide an index, a range or the knots of a table. */
  private final BitSet structural = new BitSet();

  private final Map<Role, List<String>> namesByRole = new ConcurrentHashMap<>();
  private final Map<Class<?>, Object> memos = new ConcurrentHashMap<>();

  /** Checks statements and puts them on a tape. */
  public static Equations of(ModelBuilder model) {
    List<Statement> statements = model.statements();
    return new Equations(
        model.source,
        statements,
        model.hasImports() ? List.of() : statements,
        model.writtenStart());
  }

  private Equations(
      String source, List<Statement> statements, List<Statement> written, @Nullable Real start) {
    this.written = written;
    this.source = source;
    this.statements = List.copyOf(statements);
    Unrolling expansion = new Unrolling(statements);
    declarations = List.copyOf(expansion.declarations);
    writtenStart = start;
    startTime = start == null ? Real.ZERO : start;
    List<Declaration> states = all(declarations, Role.STATE);
    int letters = all(declarations, Role.INPUT).size() + 1;
    Limit.STATES.check(states.size(), source, "Use a smaller model.");
    Limit.LETTERS.check(letters, source, "Use fewer inputs.");
    Resolver resolver = new Resolver(tape, declarations);
    Unknowns unknowns =
        new Unknowns(
            tape, resolver, all(declarations, Role.UNKNOWN), all(declarations, Role.CONSTRAINT));
    implicit = List.copyOf(unknowns.nonlinear);
    for (Implicit block : implicit) {
      features.putIfAbsent(
          Feature.UNKNOWNS,
          new Use(block.span(), "this equation is not linear in " + Span.list(block.names())));
    }
    resolver.defineAll(declarations);
    for (Declaration state : states) {
      initial.add(resolver.node(state));
      Optional<Declaration> equation = resolver.equation(state);
      held.set(rates.size(), equation.isEmpty());
      rates.add(equation.map(resolver::node).orElseGet(() -> tape.number(Real.ZERO, state.span())));
    }
    outputs = all(declarations, Role.OUTPUT).stream().map(resolver::node).toList();
    if (outputs.isEmpty()) {
      throw new InputException(
          "%s has no output. Add a line such as: output y = %s"
              .formatted(source, states.isEmpty() ? "z" : states.get(0).name()));
    }
    boolean driven =
        implicit.stream()
            .flatMapToInt(block -> IntStream.of(block.residuals()))
            .anyMatch(node -> tape.get(node).uses(Op.INPUT));
    for (Declaration output : all(declarations, Role.OUTPUT)) {
      String clause = "the output '%s' depends directly on an input, through '%s'";
      resolver
          .directTerm(
              output,
              node -> tape.get(node).uses(Op.INPUT) || (driven && tape.get(node).uses(Op.UNKNOWN)))
          .ifPresent(
              term ->
                  features.putIfAbsent(
                      Feature.DIRECT_TERM,
                      new Use(term, clause.formatted(output.name(), term.excerpt()))));
    }
    Iterator<Integer> starts = initial.iterator();
    for (Declaration d : declarations) {
      if (d.role() == Role.PARAM || d.role() == Role.STATE) {
        settable.put(d.name(), d.role() == Role.PARAM ? resolver.named(d) : starts.next());
      }
    }
    addUpdates(resolver);
    addDelays(resolver);
    double[] constants = tape.constants();
    updates.forEach(update -> update.check(constants));
    resolver.delays().check(constants);
    resolver.tables().check(constants);
    lookups = resolver.tables().lookups();
    expansion.sizes.forEach(name -> structural.set(paramNode(name)));
    IntStream.of(tape.under(resolver.tables().knots(), node -> true)).forEach(structural::set);
    requireSolvable(unknowns.linear);
  }

  private void requireSolvable(List<Implicit> linear) {
    double[] values = linear.isEmpty() ? new double[0] : RootFinder.atStart(this);
    for (Implicit block : linear) {
      if (RootFinder.isSingular(block, values)) {
        throw block
            .span()
            .error(
                "the equations for %s have no single solution at the start. If they are an algebraic loop, its gain is 1; otherwise the index is higher than 1. Change them so that they fix each unknown."
                    .formatted(Span.list(block.names())));
      }
    }
  }

  private void addUpdates(Resolver resolver) {
    for (List<Declaration> lines : Declaration.updates(declarations)) {
      Map<Role, Integer> clauses = new EnumMap<>(Role.class);
      List<Update.Assignment> assignments = new ArrayList<>();
      for (Declaration d : lines) {
        if (d.role() == Role.ASSIGNMENT) {
          assignments.add(new Update.Assignment(tape.get(resolver.named(d)).a(), resolver.node(d)));
        } else {
          clauses.put(d.role(), resolver.node(d));
        }
      }
      Update update =
          new Update(
              clauses.getOrDefault(Role.EVERY, Update.NONE),
              clauses.getOrDefault(Role.FROM, Update.NONE),
              clauses.getOrDefault(Role.WHEN, Update.NONE),
              List.copyOf(assignments),
              lines.get(0).span());
      updates.add(update);
      requireFreshUnknowns(update);
      features.putIfAbsent(
          update.ticks() ? Feature.TICKS : Feature.JUMPS,
          new Use(
              update.span(),
              update.ticks()
                  ? "'every' samples and holds here"
                  : "'when' makes a state jump here"));
    }
  }

  /** Nonlinear equations are solved between updates, but not between the assignments of one. */
  private void requireFreshUnknowns(Update update) {
    if (implicit.isEmpty()) {
      return;
    }
    List<Integer> residuals =
        implicit.stream().flatMapToInt(block -> IntStream.of(block.residuals())).boxed().toList();
    Set<Integer> used = new HashSet<>(leaves(Op.STATE, residuals));
    boolean moved = false;
    for (Update.Assignment assignment : update.assignments()) {
      if (moved && tape.get(assignment.value()).uses(Op.UNKNOWN)) {
        throw update
            .span()
            .error(
                "this update reads an unknown after it has assigned a state in the implicit equations. Make it two statements, so that they are solved in between.");
      }
      moved |= used.contains(assignment.state());
    }
  }

  private void addDelays(Resolver resolver) {
    Map<Integer, Integer> histories = new HashMap<>();
    all(declarations, Role.HISTORY)
        .forEach(d -> histories.put(resolver.named(d), resolver.node(d)));
    for (Delays.Past past : resolver.delays().all()) {
      Tape.Node signal = tape.get(past.signal());
      Span span = past.span();
      int rest = signal.op() == Op.STATE ? initial.get(signal.a()) : tape.number(Real.ZERO, span);
      delays.add(
          new Delay(past.signal(), past.lag(), histories.getOrDefault(past.signal(), rest), span));
      features.putIfAbsent(Feature.DELAYS, new Use(span, "'" + span.excerpt() + "' is delayed"));
    }
  }

  /** The statements, to be a part of another model. */
  public ModelBuilder builder() {
    ModelBuilder model = new ModelBuilder(source);
    statements.forEach(model::add);
    model.startAt(usesTime() ? startTime : Real.ZERO);
    return model;
  }

  public Set<Feature> features() {
    return Collections.unmodifiableSet(features.keySet());
  }

  /**
   * Refuses a model with any other feature than these, and names the line.
   *
   * @param consequence ends "…, so ", and gives the remedy
   */
  public void require(String consequence, Feature... taken) {
    features.forEach(
        (feature, use) -> {
          if (!List.of(taken).contains(feature)) {
            throw use.span.error(use.clause + ", so " + consequence);
          }
        });
  }

  /** The param node of each state's initial value. */
  public List<Integer> initial() {
    return Collections.unmodifiableList(initial);
  }

  public List<Integer> rates() {
    return Collections.unmodifiableList(rates);
  }

  public List<Integer> outputs() {
    return outputs;
  }

  /** The nodes of all the formulas. */
  public List<Integer> roots() {
    List<Integer> roots = new ArrayList<>();
    List.of(initial, rates, outputs).forEach(roots::addAll);
    updates.forEach(update -> roots.addAll(update.roots()));
    implicit.forEach(block -> IntStream.of(block.residuals()).forEach(roots::add));
    delays.forEach(delay -> roots.addAll(List.of(delay.signal(), delay.lag(), delay.history())));
    return roots;
  }

  /** The indices of the leaves of one kind in some formulas. */
  public List<Integer> leaves(Op kind, List<Integer> roots) {
    boolean[] needed = tape.needed(roots);
    return IntStream.range(0, needed.length)
        .filter(i -> needed[i] && tape.get(i).op() == kind)
        .mapToObj(i -> tape.get(i).a())
        .toList();
  }

  /** The nonlinear equations, each block after those whose unknowns it uses. */
  public List<Implicit> implicit() {
    return implicit;
  }

  /** By the index of its leaf, the number that an unknown gets if they follow the states. */
  public Map<Integer, Integer> unknownsAsStates() {
    Map<Integer, Integer> states = new HashMap<>();
    for (Implicit block : implicit) {
      for (int leaf : block.leaves()) {
        states.put(tape.get(leaf).a(), rates.size() + states.size());
      }
    }
    return states;
  }

  /** Whether a state has no equation, so that its rate is 0. */
  public boolean isHeld(int state) {
    return held.get(state);
  }

  /** In the order in which they act. */
  public List<Update> updates() {
    return Collections.unmodifiableList(updates);
  }

  /** By the index of their leaves. */
  public List<Delay> delays() {
    return Collections.unmodifiableList(delays);
  }

  /** The value of each param or of each initial state, in the order declared. */
  public Map<String, Double> values(Role role) {
    double[] plain = tape.constants();
    Map<String, Double> values = new LinkedHashMap<>();
    for (String name : names(role)) {
      int node = paramNode(name);
      values.put(name, Double.isFinite(plain[node]) ? plain[node] : Rescaling.value(tape, node));
    }
    return Collections.unmodifiableMap(values);
  }

  /** The param node of a param or of a state's initial value. */
  public int paramNode(String name) {
    Integer node = settable.get(settable.containsKey(name) ? name : Names.typed(name));
    if (node == null) {
      throw notSettable(name);
    }
    return node;
  }

  private InputException notSettable(String name) {
    List<String> names = List.copyOf(settable.keySet());
    return new InputException(
        "%s has no param or state '%s'.%s These can be set: %s."
            .formatted(
                source,
                name,
                Span.suggestion(Names.typed(name), names),
                names.isEmpty() ? "none" : Span.list(names)));
  }

  /** What other code has worked out from these equations. It is kept as long as they are. */
  public <T> T memo(Class<T> kind, Function<Equations, T> maker) {
    return kind.cast(memos.computeIfAbsent(kind, unused -> maker.apply(this)));
  }

  /** Whether {@link #settable} takes a param or a state. */
  public boolean isSettable(String name) {
    return !structural.get(paramNode(name));
  }

  /** The same node as {@link #paramNode}, if one tape can hold for all its values. */
  public int settable(String name) {
    int node = paramNode(name);
    if (structural.get(node)) {
      throw tape.get(node)
          .span()
          .error(
              "'%s' decides an index or the points of a table, so it cannot be swept or fitted. Give it one value at a time, with --set."
                  .formatted(name));
    }
    return node;
  }

  public Equations with(String name, String formula) {
    return with(Map.of(name, formula));
  }

  /** These equations with other formulas for some params, initial values, guesses or lists. */
  public Equations with(Map<String, String> formulas) {
    Map<String, String> names = new HashMap<>();
    Set<String> open = new HashSet<>();
    for (Declaration d : declarations) {
      names.put(d.name(), d.name());
      names.put(Names.stem(d.name()), Names.stem(d.name()));
      if (Overrides.canSet(d.role())) {
        open.addAll(List.of(d.name(), Names.list(d.name())));
      }
    }
    Map<String, Expression> values = new LinkedHashMap<>();
    formulas.forEach(
        (typed, formula) -> {
          String name = Names.typed(typed);
          if (!open.contains(name)) {
            throw notSettable(typed);
          }
          values.put(
              name,
              ExpressionParser.parse("the value for " + name, formula, names.keySet())
                  .renamed(names));
        });
    return new Equations(source, Overrides.changed(statements, values), written, writtenStart);
  }

  /** These equations from another initial time. */
  public Equations startingAt(Real time) {
    return usesTime() && !time.equals(startTime)
        ? new Equations(source, statements, List.of(), time)
        : this;
  }

  /** The initial time, if the equations use the time. */
  public OptionalDouble start() {
    return usesTime() ? OptionalDouble.of(startTime.doubleValue()) : OptionalDouble.empty();
  }

  /** The inputs, in the order declared. */
  public List<String> inputNames() {
    return names(Role.INPUT);
  }

  /** The declared states, in order. */
  public List<String> stateNames() {
    return names(Role.STATE);
  }

  /** The outputs, in the order declared. */
  public List<String> outputNames() {
    return names(Role.OUTPUT);
  }

  /** The model file. */
  @Override
  public String toString() {
    return Printer.print(statements, writtenStart);
  }

  /** The file as it was written, with its comments, and with the values that were set since. */
  public String text() {
    return written.isEmpty() ? toString() : Printer.edited(written, statements);
  }

  public boolean usesTime() {
    return roots().stream().anyMatch(node -> tape.get(node).uses(Op.TIME))
        || updates.stream().anyMatch(update -> update.first() != Update.NONE);
  }

  private List<String> names(Role role) {
    return namesByRole.computeIfAbsent(
        role, unused -> all(declarations, role).stream().map(Declaration::name).toList());
  }

  private static List<Declaration> all(List<Declaration> declarations, Role role) {
    return declarations.stream().filter(d -> d.role() == role).toList();
  }
}
