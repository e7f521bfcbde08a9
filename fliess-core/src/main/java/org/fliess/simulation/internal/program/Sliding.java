package org.fliess.simulation.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.LinearSolution;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Filippov's motion along surfaces towards which both sides push. With f the rates below all of
 * them and f_j those above surface j, the rates are f + Σ λ_j (f_j − f), and the shares λ_j are
 * those that keep each switching function constant. With no such surface, that is just f.
 */
final class Sliding {
  /** The most times that a switching function is differentiated until its own switch shows. */
  private static final int MOST_DERIVATIVES = 4;

  final List<Surface> surfaces = new ArrayList<>();
  final int[] rates;

  /** For each surface λ, which must stay from 0 to 1. */
  final int[] shares;

  /** For each surface, how much its switch raises its function's rate; it must stay negative. */
  final int[] effects;

  private final Switches switches;
  private final Folding folding;
  private final Setup setup;

  Sliding(Problem problem, Switches switches) {
    this.switches = switches;
    folding = switches.folding;
    setup = problem.setup;
    int[] below = switches.rates(problem.rates, null);
    List<int[]> above = new ArrayList<>();
    for (Surface next; (next = nextSurface()) != null; ) {
      surfaces.add(next);
      above.add(switches.rates(problem.rates, next));
    }
    int count = surfaces.size();
    int[][] system = new int[count][];
    Arrays.setAll(system, i -> equation(i, below, above));
    effects = IntStream.range(0, count).map(i -> system[i][i]).toArray();
    int[] right = Arrays.stream(system).mapToInt(row -> row[count]).toArray();
    shares =
        count == 0
            ? right
            : new LinearSolution(folding, system, right, effects, surfaces.get(0).term()).x;
    rates = blend(below, above);
    for (Surface surface : surfaces) {
      int[] fixed = switches.fixedState(offset(surface));
      if (fixed != null) {
        rates[fixed[0]] = folding.number(0, surface.term());
      }
    }
  }

  /** The same blend of the outputs, so that one such as a friction force has its true value. */
  int[] outputs(int[] roots) {
    int[] below = switches.outputs(roots, null);
    return blend(below, surfaces.stream().map(s -> switches.outputs(roots, s)).toList());
  }

  /** A surface's function, less its level if it has one. */
  int offset(Surface surface) {
    if (surface.kind() != Surface.Kind.STAIRCASE) {
      return surface.function();
    }
    int level = folding.tape.level(surface.key(), surface.term());
    return folding.apply(Op.SUBTRACT, surface.function(), level, surface.term());
  }

  private @Nullable Surface nextSurface() {
    for (Surface surface : switches.surfaces.values()) {
      if (switches.side(surface) == Side.SLIDING && !surfaces.contains(surface)) {
        return surface;
      }
    }
    return null;
  }

  /** One row of the linear system for the shares, with its right-hand side last. */
  private int[] equation(int i, int[] below, List<int[]> above) {
    Span span = surfaces.get(i).term();
    int function = surfaces.get(i).function();
    for (int k = 1;
        k < MOST_DERIVATIVES && rate(function, below) == rate(function, above.get(i));
        k++) {
      function = rate(function, below);
    }
    int drift = rate(function, below);
    int[] row = new int[above.size() + 1];
    for (int j = 0; j < above.size(); j++) {
      row[j] = folding.apply(Op.SUBTRACT, rate(function, above.get(j)), drift, span);
    }
    row[above.size()] = folding.apply(Op.NEGATE, drift, span);
    return row;
  }

  /** The derivative in time of a node, under these rates. */
  private int rate(int function, int[] field) {
    Tape tape = folding.tape;
    Span span = tape.get(function).span();
    IntUnaryOperator seeds =
        index -> {
          Tape.Node leaf = tape.get(index);
          return switch (leaf.op()) {
            case TIME -> folding.number(1, span);
            case STATE -> field[leaf.a()];
            case INPUT -> tape.leaf(Op.INPUT, leaf.a() + setup.channels(), span);
            default -> Derivatives.ZERO;
          };
        };
    int slope = Derivatives.along(tape, tape.needed(new int[] {function}), seeds)[function];
    return slope == Derivatives.ZERO ? folding.number(0, span) : slope;
  }

  private int[] blend(int[] below, List<int[]> above) {
    int[] blend = below.clone();
    for (int j = 0; j < shares.length; j++) {
      Span span = surfaces.get(j).term();
      for (int i = 0; i < blend.length; i++) {
        int change = folding.apply(Op.SUBTRACT, above.get(j)[i], below[i], span);
        blend[i] =
            folding.apply(
                Op.ADD, blend[i], folding.apply(Op.MULTIPLY, shares[j], change, span), span);
      }
    }
    return blend;
  }
}
