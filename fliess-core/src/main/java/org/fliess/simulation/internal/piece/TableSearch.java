package org.fliess.simulation.internal.piece;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.fliess.model.internal.tape.Lookup;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/**
 * Copies formulas with a search in an array of numbers in place of each lookup's tree of choices.
 * So one piece holds for all the intervals of a table. A lookup whose entries vary stays a tree.
 */
final class TableSearch {
  /** The far edge of the first interval and of the last. */
  private static final double FAR = 1e300;

  private final Tape target;
  private final Map<Tape.Node, Lookup> lookups = new HashMap<>();
  private final double[] constants;

  /**
   * @param varies whether each run supplies a node's value
   */
  TableSearch(Tape source, Map<Integer, Lookup> all, Predicate<Tape.Node> varies, Tape target) {
    this.target = target;
    constants = all.isEmpty() ? new double[0] : source.constants();
    boolean[] fixed = new boolean[constants.length];
    for (int i = 0; i < fixed.length; i++) {
      Tape.Node node = source.get(i);
      fixed[i] =
          node.isConstant()
              && !varies.test(node)
              && Double.isFinite(constants[i])
              && (node.op().isLeaf() || (fixed[node.a()] && fixed[node.b()] && fixed[node.c()]));
    }
    // The lookups of one table must all switch as one, or it would jump between their switches.
    Set<Integer> trees = new HashSet<>();
    all.values().stream()
        .filter(lookup -> !lookup.entries().stream().allMatch(entry -> fixed[entry]))
        .forEach(lookup -> trees.add(lookup.value()));
    all.forEach(
        (node, lookup) -> {
          if (!trees.contains(lookup.value())) {
            lookups.put(source.get(node), lookup);
          }
        });
  }

  int copy(Tape.Node node, int a, int b, int c) {
    Lookup lookup = node.op() == Op.IF ? lookups.get(node) : null;
    if (lookup == null) {
      return target.copy(node, a, b, c);
    }
    Span span = node.span();
    // The condition is a step of the value less a knot.
    int value = target.get(target.get(a).a()).a();
    double[] edges =
        DoubleStream.concat(
                DoubleStream.concat(DoubleStream.of(-FAR), numbers(lookup.knots())),
                DoubleStream.of(FAR))
            .toArray();
    int interval = target.apply(Op.INTERVAL, value, target.array(edges, span), span);
    return target.apply(
        Op.ENTRY, interval, target.array(numbers(lookup.entries()).toArray(), span), span);
  }

  private DoubleStream numbers(List<Integer> nodes) {
    return nodes.stream().mapToDouble(node -> constants[node]);
  }
}
