package org.fliess.model.internal.system;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.fliess.Limit;
import org.fliess.internal.numeric.StrongComponents;
import org.fliess.model.internal.syntax.Declaration;
import org.fliess.model.internal.syntax.Resolver;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Implicit;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/**
 * Sorts a model's implicit equations into the smallest blocks that can be solved one after another.
 * The unknowns of a linear block become formulas. The others stay leaves.
 */
final class Unknowns {
  /**
   * The formulas that solve a block grow with the cube of its size, and each nonlinear one is a
   * program of its own.
   */
  private static final int MOST_COUPLED = 200;

  private static final int FREE = -1;

  final List<Implicit> linear = new ArrayList<>();

  /** Each after those whose unknowns it uses. */
  final List<Implicit> nonlinear = new ArrayList<>();

  private final Tape tape;
  private final Folding folding;
  private final List<Declaration> unknowns;
  private final List<Declaration> equations;

  /** By unknown, its formula so far, and its equation. */
  private final int[] values;

  private final int[] matched;

  Unknowns(Tape tape, Resolver resolver, List<Declaration> unknowns, List<Declaration> equations) {
    this.tape = tape;
    this.unknowns = unknowns;
    this.equations = equations;
    folding = Folding.exact(tape);
    values = unknowns.stream().mapToInt(resolver::named).toArray();
    int[] guesses = unknowns.stream().mapToInt(resolver::node).toArray();
    int[] residuals = equations.stream().mapToInt(resolver::node).toArray();
    int[][] uses = new int[residuals.length][];
    Arrays.setAll(
        uses,
        e ->
            IntStream.of(withUnknowns(residuals[e]))
                .filter(i -> tape.get(i).op() == Op.UNKNOWN)
                .map(i -> tape.get(i).a())
                .toArray());
    matched = new int[values.length];
    match(uses);
    for (int[] block :
        StrongComponents.of(IntStream.of(matched).mapToObj(e -> uses[e]).toArray(int[][]::new))) {
      solve(
          block, Tape.select(guesses, block), Tape.select(residuals, Tape.select(matched, block)));
    }
    resolver.solved(unknowns, values);
  }

  private int[] withUnknowns(int... roots) {
    return tape.under(IntStream.of(roots).boxed().toList(), node -> node.uses(Op.UNKNOWN));
  }

  /** Gives each equation an unknown of its own, which only a model of index 1 allows. */
  private void match(int[][] uses) {
    Arrays.fill(matched, FREE);
    int[] own = new int[uses.length];
    Arrays.fill(own, FREE);
    List<Declaration> spare = new ArrayList<>();
    for (int e = 0; e < uses.length; e++) {
      if (!augment(e, uses, own)) {
        spare.add(equations.get(e));
      }
    }
    List<Declaration> open =
        IntStream.range(0, matched.length)
            .filter(k -> matched[k] == FREE)
            .mapToObj(unknowns::get)
            .toList();
    if (!spare.isEmpty() && !open.isEmpty()) {
      throw spare
          .get(0)
          .span()
          .error(
              "this equation cannot be solved for '%s', which no other fixes, so the model's index is higher than 1. Differentiate a constraint on the states until the unknown appears in it."
                  .formatted(open.get(0).name()));
    } else if (!spare.isEmpty()) {
      throw spare
          .get(0)
          .span()
          .error("no unknown is left for this equation. Give one equation for each unknown.");
    } else if (!open.isEmpty()) {
      throw open.get(0)
          .span()
          .error(
              "no equation is left for '%s'. Give one equation for each unknown."
                  .formatted(open.get(0).name()));
    }
  }

  /**
   * Finds a free unknown, to which a chain of equations can move over to make room for this one.
   */
  private boolean augment(int equation, int[][] uses, int[] own) {
    Map<Integer, Integer> reachedFrom = new HashMap<>();
    Deque<Integer> waiting = new ArrayDeque<>(List.of(equation));
    while (!waiting.isEmpty()) {
      int e = waiting.remove();
      for (int k : uses[e]) {
        if (reachedFrom.putIfAbsent(k, e) != null) {
          continue;
        } else if (matched[k] != FREE) {
          waiting.add(matched[k]);
          continue;
        }
        for (int free = k; free != FREE; ) {
          int taker = Objects.requireNonNull(reachedFrom.get(free));
          int given = own[taker];
          matched[free] = taker;
          own[taker] = free;
          free = given;
        }
        return true;
      }
    }
    return false;
  }

  private void solve(int[] block, int[] guesses, int[] written) {
    int first = IntStream.of(Tape.select(matched, block)).min().orElseThrow();
    Span span = equations.get(first).span();
    if (block.length > MOST_COUPLED) {
      throw span.error(
          "%s equations must be solved together here; the limit is %s. Make some of their unknowns states."
              .formatted(block.length, MOST_COUPLED));
    }
    int[] leaves = Tape.select(values, block);
    int[] residuals = substituted(written, leaf -> values[leaf]);
    int[] nodes = withUnknowns(residuals);
    int[][] slopes = new int[block.length][block.length];
    for (int j = 0; j < block.length; j++) {
      int own = leaves[j];
      IntUnaryOperator slope =
          Derivatives.along(
              tape, nodes, leaf -> leaf == own ? folding.number(1, span) : Derivatives.ZERO);
      for (int i = 0; i < block.length; i++) {
        int node = slope.applyAsInt(residuals[i]);
        slopes[i][j] = node == Derivatives.ZERO ? folding.number(0, span) : node;
      }
    }
    List<String> names = IntStream.of(block).mapToObj(k -> unknowns.get(k).name()).toList();
    Implicit implicit = new Implicit(names, leaves, guesses, residuals, slopes, span);
    if (!isLinear(nodes, leaves)) {
      nonlinear.add(implicit);
      if (nonlinear.stream().mapToInt(Implicit::size).sum() > MOST_COUPLED) {
        throw span.error(
            "the limit is %s unknowns in nonlinear equations. Make some of them states."
                .formatted(MOST_COUPLED));
      }
      return;
    }
    linear.add(implicit);
    int[] rest =
        substituted(
            residuals,
            k -> Arrays.binarySearch(block, k) >= 0 ? folding.number(0, span) : values[k]);
    Arrays.setAll(rest, i -> folding.apply(Op.NEGATE, rest[i], span));
    int[] solution = implicit.divide(folding, rest);
    IntStream.range(0, block.length).forEach(j -> values[block[j]] = solution[j]);
    Limit.EXPANSION.check(
        tape.size(), span.place() + ": solved, the model", "Couple fewer unknowns.");
  }

  private int[] substituted(int[] roots, IntUnaryOperator byUnknown) {
    Tape.Rewriter rewriter =
        (node, a, b, c) ->
            node.op() == Op.UNKNOWN ? byUnknown.applyAsInt(node.a()) : folding.copy(node, a, b, c);
    return IntStream.of(roots)
        .map(root -> tape.rewrite(root, node -> node.uses(Op.UNKNOWN), rewriter))
        .toArray();
  }

  private boolean isLinear(int[] nodes, int[] leaves) {
    Set<Integer> varying = new HashSet<>(IntStream.of(leaves).boxed().toList());
    for (int i : nodes) {
      Tape.Node node = tape.get(i);
      boolean a = varying.contains(node.a());
      boolean b = varying.contains(node.b());
      if (node.op().isLeaf() || !(a || b || varying.contains(node.c()))) {
        continue;
      }
      boolean linear =
          switch (node.op()) {
            case ADD, SUBTRACT, NEGATE -> true;
            case MULTIPLY -> !a || !b;
            case DIVIDE -> !b;
            case IF -> !a;
            default -> false;
          };
      if (!linear) {
        return false;
      }
      varying.add(i);
    }
    return true;
  }
}
