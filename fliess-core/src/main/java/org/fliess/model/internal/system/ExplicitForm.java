package org.fliess.model.internal.system;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.fliess.algebra.Real;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Implicit;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.fliess.model.internal.tape.Value;
import org.jspecify.annotations.Nullable;

/** A model in which each unknown is a further state, which starts at its root and follows it. */
final class ExplicitForm {
  /** A root is exact if it solves its equations when it is rounded to so many digits. */
  private static final int EXACT_DIGITS = 10;

  final Tape tape;
  final List<Integer> initial = new ArrayList<>();
  final List<Integer> rates = new ArrayList<>();
  final List<Integer> outputs = new ArrayList<>();

  ExplicitForm(Equations model) {
    List<Implicit> blocks = model.implicit();
    tape = blocks.isEmpty() ? model.tape : new Tape();
    if (blocks.isEmpty()) {
      initial.addAll(model.initial());
      rates.addAll(model.rates());
      outputs.addAll(model.outputs());
      return;
    }
    Map<Integer, Integer> states = model.unknownsAsStates();
    List<Integer> roots = new ArrayList<>(model.roots());
    blocks.forEach(block -> IntStream.of(block.roots()).forEach(roots::add));
    int[] copies =
        model.tape.rewrite(
            model.tape.needed(roots),
            (node, a, b, c) ->
                node.op() == Op.UNKNOWN
                    ? tape.leaf(Op.STATE, Objects.requireNonNull(states.get(node.a())), node.span())
                    : tape.copy(node, a, b, c));
    model.initial().forEach(node -> initial.add(copies[node]));
    model.rates().forEach(node -> rates.add(copies[node]));
    model.outputs().forEach(node -> outputs.add(copies[node]));
    Map<Integer, Real> start = start(model);
    Folding folding = Folding.exact(tape);
    for (Implicit block : blocks) {
      for (int leaf : block.leaves()) {
        initial.add(tape.number(Objects.requireNonNull(start.get(leaf)), block.span()));
      }
      int one = folding.number(1, block.span());
      IntStream.of(
              block
                  .map(nodes -> Tape.select(copies, nodes))
                  .rates(
                      folding,
                      i -> tape.get(i).op() == Op.STATE ? rates.get(tape.get(i).a()) : one))
          .forEach(rates::add);
    }
  }

  List<Integer> roots() {
    List<Integer> roots = new ArrayList<>();
    List.of(initial, rates, outputs).forEach(roots::addAll);
    return roots;
  }

  /** The root at the start, by leaf. */
  private static Map<Integer, Real> start(Equations model) {
    for (Implicit block : model.implicit()) {
      if (IntStream.of(block.residuals()).anyMatch(i -> model.tape.get(i).uses(Op.INPUT))) {
        throw block
            .span()
            .error(
                "this equation has an input and is not linear in %s, so the model is not affine in the inputs, and has no series. Use simulate."
                    .formatted(block.names().get(0)));
      }
    }
    double[] values = RootFinder.atStart(model);
    RootFinder finder = new RootFinder(model.tape, model.implicit());
    finder.guess(values);
    Implicit failed = finder.solve(values);
    if (failed != null) {
      throw failed.noRoot("at the start");
    }
    Map<Integer, Real> start = new HashMap<>();
    @Nullable Value[] exact = roundedStart(model, values);
    for (Implicit block : model.implicit()) {
      boolean solves = true;
      for (int residual : block.residuals()) {
        Value g = exact[residual];
        solves &= g != null && g.real().isExact() && g.real().isZero();
      }
      for (int leaf : block.leaves()) {
        start.put(
            leaf, solves ? Objects.requireNonNull(exact[leaf]).real() : Real.inexact(values[leaf]));
      }
    }
    return start;
  }

  private static @Nullable Value[] roundedStart(Equations model, double[] values) {
    @Nullable Value[] exact = new Value[values.length];
    // An initial value may stand later on the tape than its state.
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < values.length; i++) {
        Tape.Node node = model.tape.get(i);
        exact[i] =
            switch (node.op()) {
              case STATE -> exact[model.initial().get(node.a())];
              case TIME -> Value.of(model.startTime);
              case UNKNOWN ->
                  Double.isFinite(values[i])
                      ? Value.of(Real.parse(Decimals.brief(values[i], EXACT_DIGITS)))
                      : null;
              default -> Value.of(node, exact);
            };
      }
    }
    return exact;
  }
}
