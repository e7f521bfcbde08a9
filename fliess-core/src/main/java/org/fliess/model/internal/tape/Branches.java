package org.fliess.model.internal.tape;

import java.util.List;
import java.util.stream.IntStream;
import org.fliess.algebra.Real;
import org.jspecify.annotations.Nullable;

/**
 * Copies formulas for a series about their start. A param becomes its formula, and if(c, a, b)
 * becomes c·a or (1 − c)·b, so that the condition is a switch like any other.
 */
public final class Branches {
  private Branches() {}

  /** Gives the copies by node. The nodes of the initial state must be among the roots. */
  public static int[] copy(
      Tape from, Tape to, List<Integer> roots, List<Integer> initial, Real time) {
    boolean[] needed = from.needed(roots);
    int[] conditions =
        IntStream.range(0, needed.length)
            .filter(i -> needed[i] && from.get(i).op() == Op.IF)
            .map(i -> from.get(i).a())
            .toArray();
    @Nullable Value[] values = new Value[needed.length];
    if (conditions.length > 0) {
      evaluate(from, from.needed(initial), initial, time, values);
      evaluate(from, from.needed(conditions), initial, time, values);
    }
    return from.rewrite(
        needed,
        (node, a, b, c) -> {
          if (node.op() != Op.IF) {
            return node.op() == Op.PARAM ? a : to.copy(node, a, b, c);
          }
          Formulas w = new Formulas(to, node.span());
          int yes = w.op(Op.MULTIPLY, a, b);
          int no = w.op(Op.MULTIPLY, w.op(Op.SUBTRACT, w.number(1), a), c);
          Value condition = values[node.a()];
          return condition == null ? w.op(Op.ADD, yes, no) : condition.real().isZero() ? no : yes;
        });
  }

  private static void evaluate(
      Tape tape, boolean[] needed, List<Integer> initial, Real time, @Nullable Value[] values) {
    for (int i = 0; i < needed.length; i++) {
      Tape.Node node = tape.get(i);
      if (needed[i]) {
        values[i] =
            switch (node.op()) {
              case TIME -> Value.of(time);
              case STATE -> values[initial.get(node.a())];
              default -> Value.of(node, values);
            };
      }
    }
  }
}
