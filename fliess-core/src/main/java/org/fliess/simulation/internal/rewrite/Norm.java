package org.fliess.simulation.internal.rewrite;

import java.util.LinkedHashMap;
import java.util.Map;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.jspecify.annotations.Nullable;

/**
 * The length of a vector, √Σ weight·part².
 *
 * @param weights the weight of each part's node
 */
public record Norm(Map<Integer, Double> weights) {
  /** The norm that a node is, if it is the root of a sum of squares. */
  public static @Nullable Norm of(Folding folding, int root) {
    if (folding.tape.get(root).op() != Op.SQRT) {
      return null;
    }
    Sum sum = Sum.of(folding, folding.tape.get(root).a());
    Map<Integer, Double> weights = new LinkedHashMap<>();
    for (Map.Entry<Integer, Double> term : sum.terms().entrySet()) {
      Tape.Node node = folding.tape.get(term.getKey());
      boolean square =
          node.op() == Op.POWER
              ? folding.value(node.b()) == 2
              : node.op() == Op.MULTIPLY && node.a() == node.b();
      if (!square || node.isConstant() || !(term.getValue() > 0)) {
        return null;
      }
      weights.merge(node.a(), term.getValue(), Double::sum);
    }
    return sum.number() == 0 && !weights.isEmpty() ? new Norm(weights) : null;
  }

  /** The norm of which a node is one part over the whole, if it is. */
  public static @Nullable Norm ofDirection(Folding folding, Tape.Node node) {
    Norm norm = node.op() == Op.DIVIDE ? of(folding, node.b()) : null;
    return norm != null && norm.weights.containsKey(node.a()) ? norm : null;
  }
}
