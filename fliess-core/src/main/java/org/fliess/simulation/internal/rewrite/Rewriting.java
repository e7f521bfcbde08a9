package org.fliess.simulation.internal.rewrite;

import java.util.Arrays;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/** All the rewriting of this package, in one pass. */
public final class Rewriting {
  private Rewriting() {}

  /** The new node for each node that some roots need, on the same tape. */
  public static int[] of(Folding folding, int[]... roots) {
    Tape tape = folding.tape;
    boolean[] needed = tape.needed(roots);
    boolean[] whole = wholeProducts(folding, needed, roots);
    Directions directions = new Directions(folding);
    Quotients quotients = new Quotients(folding);
    int[] results = new int[needed.length];
    for (int i = 0; i < needed.length; i++) {
      Tape.Node node = tape.get(i);
      results[i] = i;
      if (needed[i] && !node.op().isLeaf()) {
        int a = results[node.a()];
        int b = results[node.b()];
        int copy =
            node.op() == Op.IF
                ? choice(folding, a, b, results[node.c()], node.span())
                : directions.function(folding.apply(node.op(), a, b, node.span()));
        results[i] = whole[i] ? quotients.product(directions.product(copy)) : copy;
      }
    }
    return results;
  }

  /** For a condition that is 0 or 1. In a run, what is multiplied by 0 need have no value. */
  static int choice(Folding folding, int condition, int then, int otherwise, Span span) {
    int opposite = folding.apply(Op.SUBTRACT, folding.number(1, span), condition, span);
    return folding.apply(
        Op.ADD,
        folding.apply(Op.MULTIPLY, condition, then, span),
        folding.apply(Op.MULTIPLY, opposite, otherwise, span),
        span);
  }

  /** The products that are roots, or that something other than a product uses. */
  private static boolean[] wholeProducts(Folding folding, boolean[] needed, int[][] roots) {
    boolean[] whole = new boolean[needed.length];
    Arrays.stream(roots).flatMapToInt(Arrays::stream).forEach(root -> whole[root] = true);
    for (int i = needed.length - 1; i >= 0; i--) {
      Tape.Node node = folding.tape.get(i);
      boolean product = Product.isProduct(folding, node);
      whole[i] &= product && !node.isConstant();
      if (needed[i] && !product && !node.op().isLeaf()) {
        whole[node.a()] = true;
        whole[node.b()] = true;
        whole[node.c()] = true;
      }
    }
    return whole;
  }
}
