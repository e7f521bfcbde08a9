package org.fliess.model.internal.tape;

import java.util.List;

/**
 * The entry for the interval in which a value lies, all as nodes. Entry k holds from knot k − 1 up
 * to knot k, so there is one more entry than knots. A table is made of lookups in such a way that
 * it does not jump.
 */
public record Lookup(int value, List<Integer> knots, List<Integer> entries) {
  /** A binary search as a tree of choices, which whatever reads a tape can take. */
  public int asChoices(Formulas w) {
    return choices(w, 0, knots.size());
  }

  private int choices(Formulas w, int first, int last) {
    if (first == last) {
      return entries.get(first);
    }
    int middle = (first + last) / 2;
    int below = choices(w, first, middle);
    int above = choices(w, middle + 1, last);
    int passed = w.op(Op.STEP, w.op(Op.SUBTRACT, value, knots.get(middle)), w.number(1));
    return below == above ? below : w.tape().apply(Op.IF, passed, above, below, w.span());
  }
}
