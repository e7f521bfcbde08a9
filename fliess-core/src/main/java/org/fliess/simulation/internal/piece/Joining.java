package org.fliess.simulation.internal.piece;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.model.internal.system.CompiledFormula;
import org.fliess.model.internal.system.Delay;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Update;
import org.fliess.model.internal.tape.Formulas;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.program.Variables;

/**
 * Puts a model and the formulas of its inputs on one tape, in which only the varying params are
 * still params. The earlier value of an input that is a formula is a formula too.
 */
final class Joining {
  /** An update reads an input so much later, over the time's size: just beyond its rounding. */
  private static final double JUST_AFTER = 0x1p-49;

  final Tape tape = new Tape();
  final RunFormulas formulas;

  private final Setup setup;
  private final Equations model;
  private final Map<Tape.Node, Integer> keys = new HashMap<>();
  private final Map<Integer, Integer> unknowns;
  private final TableSearch tables;

  /** Refuses a name that cannot be set. */
  Joining(Setup setup) {
    this.setup = setup;
    model = setup.model();
    for (String name : setup.varying()) {
      if (keys.putIfAbsent(model.tape.get(model.settable(name)), keys.size()) != null) {
        throw new InputException("'%s' is named twice. Give each name once.".formatted(name));
      }
    }
    unknowns = model.unknownsAsStates();
    tables = new TableSearch(model.tape, model.lookups, keys::containsKey, tape);
    List<Integer> roots = model.roots();
    model.implicit().forEach(block -> IntStream.of(block.roots()).forEach(roots::add));
    int[] copies = copy(roots, -1, Map.of(), false);
    int[] columns = Arrays.copyOf(Tape.select(copies, model.outputs()), setup.columnNames().size());
    for (int i = 0; i < columns.length - model.outputs().size(); i++) {
      columns[model.outputs().size() + i] =
          tape.leaf(Op.STATE, i, model.tape.get(model.initial().get(i)).span());
    }
    List<Update> updates = model.updates();
    formulas =
        new RunFormulas(
            Tape.select(copies, model.initial()),
            Tape.select(copies, model.rates()),
            columns,
            updates.stream()
                .flatMapToInt(
                    u -> IntStream.of(u.period(), u.first()).map(node -> orZero(copies, node, u)))
                .toArray(),
            updates.stream().mapToInt(u -> orZero(copies, u.condition(), u)).toArray(),
            model.delays().stream().mapToInt(delay -> copies[delay.lag()]).toArray(),
            model.delays().stream().mapToInt(delay -> copies[delay.history()]).toArray(),
            updates.stream().map(this::assigned).toList(),
            model.implicit().stream()
                .map(block -> block.map(nodes -> Tape.select(copies, nodes)))
                .toList());
  }

  /** The states that an update assigns, each once. */
  static int[] targets(Update update) {
    return update.assignments().stream().mapToInt(Update.Assignment::state).distinct().toArray();
  }

  private int orZero(int[] copies, int node, Update update) {
    return node == Update.NONE ? tape.number(Real.ZERO, update.span()) : copies[node];
  }

  private int[] assigned(Update update) {
    Map<Integer, Integer> states = new HashMap<>();
    for (Update.Assignment assignment : update.assignments()) {
      states.put(
          assignment.state(),
          copy(List.of(assignment.value()), -1, states, true)[assignment.value()]);
    }
    return Arrays.stream(targets(update))
        .map(state -> Objects.requireNonNull(states.get(state)))
        .toArray();
  }

  /**
   * By node of the model, the copies that some roots need.
   *
   * @param time the node that stands for t, or -1 for t itself
   * @param states the nodes that stand for some states
   * @param inUpdate whether inputs are read just after the time, and so after a jump there
   */
  private int[] copy(
      List<Integer> roots, int time, Map<Integer, Integer> states, boolean inUpdate) {
    return model.tape.rewrite(
        model.tape.needed(roots),
        (node, a, b, c) ->
            switch (node.op()) {
              case PARAM ->
                  keys.containsKey(node) ? tape.leaf(Op.VARYING, keys.get(node), node.span()) : a;
              case TIME -> time >= 0 ? time : tape.copy(node, a, b, c);
              case STATE -> states.getOrDefault(node.a(), tape.copy(node, a, b, c));
              case UNKNOWN ->
                  tape.leaf(Op.STATE, Objects.requireNonNull(unknowns.get(node.a())), node.span());
              case BEGUN ->
                  tape.get(a).op() == Op.TIME
                      ? tape.number(Real.ONE, node.span())
                      : begun(a, node.span(), inUpdate);
              case PRE -> tape.leaf(Op.STATE, node.a(), node.span());
              case INPUT -> input(node, tape.leaf(Op.TIME, 0, node.span()), inUpdate);
              case DELAYED -> delayed(node, states, inUpdate);
              default -> tables.copy(node, a, b, c);
            });
  }

  private int input(Tape.Node leaf, int time, boolean inUpdate) {
    CompiledFormula formula = setup.formulas().get(leaf.a());
    if (formula == null) {
      return tape.copy(leaf, 0, 0, 0);
    }
    TableSearch own = new TableSearch(formula.tape, formula.lookups, node -> false, tape);
    boolean[] needed = formula.tape.needed(new int[] {formula.root});
    int soon = inUpdate ? justAfter(time, leaf.span()) : time;
    int[] later =
        formula.tape.rewrite(
            needed, (node, a, b, c) -> node.op() == Op.TIME ? soon : own.copy(node, a, b, c));
    if (!inUpdate) {
      return later[formula.root];
    }
    // Only the jumps are decided by the later time.
    Formulas w = new Formulas(tape, leaf.span());
    return formula
        .tape
        .rewrite(
            needed,
            (node, a, b, c) ->
                switch (node.op()) {
                  case TIME -> time;
                  case STEP, SIGN, FLOOR, CEIL ->
                      tape.apply(node.op(), later[node.a()], b, node.span());
                  case MOD ->
                      w.op(
                          Op.SUBTRACT,
                          a,
                          w.op(
                              Op.MULTIPLY,
                              b,
                              w.op(Op.FLOOR, w.op(Op.DIVIDE, later[node.a()], later[node.b()]))));
                  default -> own.copy(node, a, b, c);
                })[formula.root];
  }

  private int delayed(Tape.Node leaf, Map<Integer, Integer> states, boolean inUpdate) {
    Delay delay = model.delays().get(leaf.a());
    if (!setup.isFormula(delay)) {
      return tape.copy(leaf, 0, 0, 0);
    }
    Formulas w = new Formulas(tape, delay.span());
    int lag = copy(List.of(delay.lag()), -1, states, inUpdate)[delay.lag()];
    int then = w.op(Op.SUBTRACT, tape.leaf(Op.TIME, 0, delay.span()), lag);
    return tape.apply(
        Op.IF,
        begun(then, delay.span(), inUpdate),
        input(model.tape.get(delay.signal()), then, inUpdate),
        copy(List.of(delay.history()), then, Map.of(), false)[delay.history()],
        delay.span());
  }

  private int begun(int then, Span span, boolean inUpdate) {
    int time = inUpdate ? justAfter(then, span) : then;
    Formulas w = new Formulas(tape, span);
    return w.op(Op.STEP, w.op(Op.SUBTRACT, time, tape.level(Variables.START, span)), w.number(1));
  }

  private int justAfter(int time, Span span) {
    Formulas w = new Formulas(tape, span);
    int size =
        w.op(
            Op.MAX,
            w.op(Op.ABS, tape.leaf(Op.TIME, 0, span)),
            tape.number(Real.inexact(1e-100), span));
    return w.op(Op.ADD, time, w.op(Op.MULTIPLY, size, tape.number(Real.inexact(JUST_AFTER), span)));
  }
}
