package org.fliess.model.internal.tape;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.fliess.algebra.Real;
import org.jspecify.annotations.Nullable;

/**
 * Formulas as a list of nodes, each after its arguments and none twice. So one loop evaluates them
 * all, however deep they are and however often a part is shared. A model's tape is never changed:
 * whatever adds nodes works on a copy.
 */
public final class Tape {
  /**
   * An operation on the nodes {@code a}, {@code b} and {@code c}. One with fewer arguments repeats
   * its last. A leaf has its index in their place.
   *
   * @param key a leaf's index or key, or what tells a param from others with the same value
   * @param uses a bit for each kind of moving leaf that it depends on
   * @param array the length of an {@link Op#ARRAY}, and then its numbers
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed.
  public record Node(
      Op op, int a, int b, int c, long key, Real number, int uses, Span span, double[] array) {
    Node(Op op, int a, int b, int c, long key, Real number, int uses, Span span) {
      this(op, a, b, c, key, number, uses, span, NO_NUMBERS);
    }

    public boolean isConstant() {
      return uses == 0;
    }

    public boolean uses(Op leaf) {
      return (uses & bit(leaf)) != 0;
    }

    /** Nodes that compute the same are equal, wherever they were written. */
    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Node other
          && op == other.op
          && a == other.a
          && b == other.b
          && c == other.c
          && key == other.key
          && number.equals(other.number)
          && Arrays.equals(array, other.array);
    }

    @Override
    public int hashCode() {
      int hash = ((op.hashCode() * 0x9E3779B1 + a) * 0x9E3779B1 + b) * 0x9E3779B1 + c;
      return (hash * 0x9E3779B1 + Long.hashCode(key)) * 31 + number.hashCode();
    }
  }

  /** Gives the node of a new tape that stands for an old one, from those for its arguments. */
  public interface Rewriter {
    int rewrite(Node node, int a, int b, int c);
  }

  private static final double[] NO_NUMBERS = {};

  private final List<Node> nodes = new ArrayList<>();

  /** A hash table of the nodes' numbers plus one, far smaller than a map. */
  private int[] table = new int[16];

  public int size() {
    return nodes.size();
  }

  public Node get(int node) {
    return nodes.get(node);
  }

  public int number(Real value, Span span) {
    return add(new Node(Op.NUMBER, 0, 0, 0, 0, value, 0, span));
  }

  public int leaf(Op op, int index, Span span) {
    return add(new Node(op, index, index, index, index, Real.ZERO, bit(op), span));
  }

  public int level(long key, Span span) {
    return add(new Node(Op.LEVEL, 0, 0, 0, key, Real.ZERO, 0, span));
  }

  public int array(double[] numbers, Span span) {
    double[] array = new double[1 + numbers.length];
    array[0] = numbers.length;
    long key = 0;
    for (int i = 0; i < numbers.length; i++) {
      array[1 + i] = numbers[i] + 0.0;
      key = Long.rotateLeft(key * 0x9E3779B97F4A7C15L, 31) + Double.doubleToLongBits(array[1 + i]);
    }
    return add(new Node(Op.ARRAY, 0, 0, 0, key, Real.ZERO, 0, span, array));
  }

  /** A value that a run can replace, and that otherwise follows a constant node. */
  public int param(int definition, Span span) {
    return add(new Node(Op.PARAM, definition, definition, definition, size(), Real.ZERO, 0, span));
  }

  /** Does here, on other arguments, what a node of any tape does. */
  public int copy(Node node, int a, int b, int c) {
    if (node.op.isLeaf()) {
      return add(node);
    }
    return node.op == Op.PARAM
        ? add(new Node(Op.PARAM, a, a, a, node.key, Real.ZERO, 0, node.span))
        : apply(node.op, a, b, c, node.span);
  }

  /** Rewrites each needed node in order, and gives the results by node. */
  public int[] rewrite(boolean[] needed, Rewriter rewriter) {
    int[] results = new int[needed.length];
    for (int i = 0; i < needed.length; i++) {
      Node node = get(i);
      if (needed[i]) {
        results[i] =
            node.op.isLeaf()
                ? rewriter.rewrite(node, 0, 0, 0)
                : rewriter.rewrite(node, results[node.a], results[node.b], results[node.c]);
      }
    }
    return results;
  }

  /** Rewrites the moving nodes under one, in a time that does not grow with the tape. */
  public int rewrite(int root, Rewriter rewriter) {
    return rewrite(root, node -> !node.isConstant(), rewriter);
  }

  /** The same for the nodes of another kind. */
  public int rewrite(int root, Predicate<Node> kind, Rewriter rewriter) {
    Map<Integer, Integer> results = new HashMap<>();
    for (int i : under(List.of(root), kind)) {
      Node node = get(i);
      results.put(
          i,
          node.op.isLeaf()
              ? rewriter.rewrite(node, 0, 0, 0)
              : rewriter.rewrite(
                  node,
                  results.getOrDefault(node.a, node.a),
                  results.getOrDefault(node.b, node.b),
                  results.getOrDefault(node.c, node.c)));
    }
    return results.getOrDefault(root, root);
  }

  /** In order, the nodes of a kind that the roots reach through such nodes alone. */
  public int[] under(List<Integer> roots, Predicate<Node> kind) {
    Set<Integer> found = new HashSet<>();
    Deque<Integer> open = new ArrayDeque<>(roots);
    while (!open.isEmpty()) {
      int i = open.pop();
      Node node = get(i);
      if (kind.test(node) && found.add(i) && !node.op.isLeaf()) {
        open.addAll(List.of(node.a, node.b, node.c));
      }
    }
    return found.stream().mapToInt(Integer::intValue).sorted().toArray();
  }

  /** The entries of an array at some nodes. */
  public static int[] select(int[] byNode, int[] nodes) {
    return Arrays.stream(nodes).map(node -> byNode[node]).toArray();
  }

  public static int[] select(int[] byNode, List<Integer> nodes) {
    return nodes.stream().mapToInt(node -> byNode[node]).toArray();
  }

  public int apply(Op op, int a, int b, Span span) {
    return apply(op, a, b, b, span);
  }

  /** Arguments beyond the operation's arity are ignored. */
  public int apply(Op op, int a, int second, int third, Span span) {
    int b = op.arity < 2 ? a : second;
    int c = op.arity < 3 ? b : third;
    Node left = get(a);
    if (op == Op.POWER && isOne(b)) {
      return a;
    } else if (op == Op.POWER && left.op == Op.EXP && isOne(left.a)) {
      return apply(Op.EXP, b, b, span);
    } else if (op == Op.LOG && left.op == Op.EXP && left.isConstant()) {
      return left.a;
    }
    return add(new Node(op, a, b, c, 0, Real.ZERO, left.uses | get(b).uses | get(c).uses, span));
  }

  public boolean[] needed(List<Integer> roots) {
    return needed(array(roots));
  }

  public static int[] array(List<Integer> nodes) {
    return nodes.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Which nodes the roots need. A negative root stands for zero. */
  public boolean[] needed(int[]... roots) {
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
        needed[get(i).c] = true;
      }
    }
    return needed;
  }

  /**
   * The floating-point value of each constant node, and 0 for the others and for what a run
   * supplies.
   */
  public double[] constants() {

    double[] values = new double[size()];
    for (int i = 0; i < size(); i++) {
      Node node = get(i);
      if (node.op == Op.NUMBER || node.op == Op.PI) {
        values[i] = node.op == Op.PI ? Math.PI : node.number.doubleValue();
      } else if (node.op == Op.INTERVAL || node.op == Op.ENTRY) {
        values[i] =
            node.isConstant()
                ? NumberArray.apply(node.op, values[node.a], get(node.b).array, 0)
                : 0;
      } else if (node.isConstant() && !node.op.isLeaf()) {
        values[i] = node.op.apply(values[node.a], values[node.b], values[node.c]);
      }
    }
    return values;
  }

  /**
   * Those of the needed nodes on which the roots depend at these values. A choice whose condition
   * is not a number takes neither branch.
   */
  public boolean[] taken(double[] values, int[]... roots) {
    boolean[] taken = new boolean[size()];
    Arrays.stream(roots).flatMapToInt(Arrays::stream).forEach(root -> taken[root] = true);
    for (int i = size() - 1; i >= 0; i--) {
      Node node = get(i);
      if (taken[i] && !node.op.isLeaf()) {
        taken[node.a] = true;
        taken[node.b] |= node.op != Op.IF || values[node.a] == 1;
        taken[node.c] |= node.op != Op.IF || values[node.a] == 0;
      }
    }
    return taken;
  }

  private boolean isOne(int node) {
    return get(node).op == Op.NUMBER && get(node).number.equals(Real.ONE);
  }

  private int add(Node node) {
    int place = place(node);
    if (table[place] != 0) {
      return table[place] - 1;
    }
    nodes.add(node);
    table[place] = size();
    if (2 * size() > table.length) {
      table = new int[2 * table.length];
      for (int i = 0; i < size(); i++) {
        table[place(get(i))] = i + 1;
      }
    }
    return size() - 1;
  }

  /** Where the table has a node, or else where it belongs. */
  private int place(Node node) {
    int place = (node.hashCode() * 0x9E3779B1) >>> Integer.numberOfLeadingZeros(table.length - 1);
    while (table[place] != 0 && !get(table[place] - 1).equals(node)) {
      place = (place + 1) & (table.length - 1);
    }
    return place;
  }

  private static int bit(Op leaf) {
    return switch (leaf) {
      case TIME -> 1;
      case STATE -> 2;
      case INPUT -> 4;
      case DELAYED -> 8;
      case PRE -> 16;
      case UNKNOWN -> 32;
      default -> 0;
    };
  }
}
