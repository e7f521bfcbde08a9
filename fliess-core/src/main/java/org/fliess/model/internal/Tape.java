package org.fliess.model.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fliess.algebra.Real;
import org.jspecify.annotations.Nullable;

/**
 * Formulas as a list of nodes, each after its arguments and none twice. So one loop evaluates them
 * all, however deep they are and however often a part is shared. Not changed once it is built.
 */
final class Tape {
  /**
   * For a state or an input, {@code a} is its number. With one argument, {@code b} is {@code a}.
   */
  record Node(Op op, int a, int b, Real number, int uses, Span span) {
    boolean isConstant() {
      return uses == 0;
    }

    boolean uses(Op leaf) {
      return (uses & bit(leaf)) != 0;
    }

    /** Nodes that compute the same are equal, wherever they were written. */
    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Node other
          && op == other.op
          && a == other.a
          && b == other.b
          && number.equals(other.number);
    }

    @Override
    public int hashCode() {
      return ((op.hashCode() * 0x9E3779B1 + a) * 0x9E3779B1 + b) * 0x9E3779B1 + number.hashCode();
    }
  }

  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Integer> numbers = new HashMap<>();

  int size() {
    return nodes.size();
  }

  Node get(int node) {
    return nodes.get(node);
  }

  int number(Real value, Span span) {
    return add(new Node(Op.NUMBER, 0, 0, value, 0, span));
  }

  int leaf(Op op, int index, Span span) {
    return add(new Node(op, index, index, Real.ZERO, op == Op.PI ? 0 : bit(op), span));
  }

  int apply(Op op, int a, int second, Span span) {
    int b = op.isUnary() ? a : second;
    Node left = get(a);
    if (op == Op.POWER && isOne(b)) {
      return a;
    } else if (op == Op.POWER && left.op == Op.EXP && isOne(left.a)) {
      return apply(Op.EXP, b, b, span);
    } else if (op == Op.LOG && left.op == Op.EXP && left.isConstant()) {
      return left.a;
    }
    return add(new Node(op, a, b, Real.ZERO, left.uses | get(b).uses, span));
  }

  /** Which nodes the roots need. A negative root stands for zero. */
  boolean[] needed(int[]... roots) {
    boolean[] needed = new boolean[size()];
    for (int[] group : roots) {
      for (int root : group) {
        if (root >= 0) {
          needed[root] = true;
        }
      }
    }
    for (int i = size() - 1; i >= 0; i--) {
      if (needed[i] && !get(i).op.isLeaf()) {
        needed[get(i).a] = true;
        needed[get(i).b] = true;
      }
    }
    return needed;
  }

  /** The floating-point value of each constant node, and 0 for the others. */
  double[] constants() {
    double[] values = new double[size()];
    for (int i = 0; i < size(); i++) {
      Node node = get(i);
      if (node.op == Op.NUMBER || node.op == Op.PI) {
        values[i] = node.op == Op.PI ? Math.PI : node.number.doubleValue();
      } else if (node.isConstant()) {
        values[i] = node.op.apply(values[node.a], values[node.b]);
      }
    }
    return values;
  }

  private boolean isOne(int node) {
    return get(node).number.equals(Real.ONE);
  }

  private int add(Node node) {
    Integer known = numbers.putIfAbsent(node, size());
    if (known != null) {
      return known;
    }
    nodes.add(node);
    return size() - 1;
  }

  private static int bit(Op leaf) {
    return leaf == Op.TIME ? 1 : leaf == Op.STATE ? 2 : 4;
  }
}
