package org.fliess.simulation.internal.program;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;

/**
 * Runs a program's {@link Code} on formulas in place of numbers. A whole step then becomes one
 * formula, in which zeros and ones are folded away, and of which a shorter program can be made.
 */
public final class Tracing {
  private final FlatProgram program;
  private final Folding folding;
  private final Span span;
  private final IntUnaryOperator unwritten;

  /** By slot, the node that it holds now, or -1. */
  private final int[] nodes;

  /**
   * Starts with the program's constants, and with zeros for the states' higher coefficients.
   *
   * @param unwritten gives the node for any other slot that is read before it is written
   */
  public Tracing(FlatProgram program, Folding folding, Span span, IntUnaryOperator unwritten) {
    this.program = program;
    this.folding = folding;
    this.span = span;
    this.unwritten = unwritten;
    nodes = new int[program.slots()];
    Arrays.fill(nodes, -1);
    for (int i = 0; i < program.states; i++) {
      Arrays.fill(nodes, program.row(i) + 1, program.row(i + 1), folding.number(0, span));
    }
    program.copyConstantLeaves(folding, span, nodes);
    int[] list = program.constants;
    for (int i = 0; i < list.length; i += Code.VALUE_WIDTH) {
      set(list[i + 1], apply(Code.op(list[i]), get(list[i + 2]), get(list[i + 3])));
    }
  }

  public int get(int slot) {
    nodes[slot] = nodes[slot] < 0 ? unwritten.applyAsInt(slot) : nodes[slot];
    return nodes[slot];
  }

  public void set(int slot, int node) {
    nodes[slot] = node;
  }

  /** Works out all the values. */
  public void values() {
    BitSet all = new BitSet();
    all.set(0, nodes.length);
    values(all);
  }

  /** The same, but a function is left unwritten unless it depends on one of these slots. */
  public void values(BitSet changed) {
    int[] list = program.code.values();
    for (int i = 0; i < list.length; i += Code.VALUE_WIDTH) {
      int operation = list[i];
      int result = list[i + 1];
      int a = list[i + 2];
      int b = list[i + 3];
      boolean pair = operation == Code.SINE_AND_COSINE;
      boolean moves = changed.get(a) || (!pair && changed.get(b));
      changed.set(result, moves);
      if (pair && moves) {
        changed.set(b);
        set(result, apply(Op.SIN, get(a), get(a)));
        set(b, apply(Op.COS, get(a), get(a)));
      } else if (!pair && (moves || operation <= Code.MULTIPLY || operation == Code.NEGATE)) {
        set(result, apply(Code.op(operation), get(a), get(b)));
      }
    }
  }

  /** Works out the first stages, in the unit of time that the program's slot holds. */
  public void stages(int count) {
    for (int k = 0; k < count; k++) {
      int share = folding.number(1.0 / (k + 1), span);
      set(program.units + k, apply(Op.MULTIPLY, get(program.time + 1), share));
      int[] list = program.code.stage(k);
      for (int i = 0; i < list.length; i += Code.STAGE_WIDTH) {
        int a = list[i + 2];
        int b = list[i + 3];
        IntStream products =
            IntStream.range(0, list[i + 4]).map(j -> apply(Op.MULTIPLY, get(a + j), get(b - j)));
        set(
            list[i + 1],
            list[i] < Code.CONVOLVE
                ? apply(Code.op(list[i]), get(a), get(b))
                : apply(Op.MULTIPLY, sum(products), get(list[i + 5])));
      }
    }
  }

  /** The sum of some nodes, in a tree whose branches can run side by side. */
  public int sum(IntStream terms) {
    int[] all = terms.filter(node -> folding.value(node) != 0).toArray();
    for (int count = all.length; count > 1; count = (count + 1) / 2) {
      for (int i = 0; 2 * i < count; i++) {
        all[i] = 2 * i + 1 < count ? apply(Op.ADD, all[2 * i], all[2 * i + 1]) : all[2 * i];
      }
    }
    return all.length == 0 ? folding.number(0, span) : all[0];
  }

  /** Factors are put in order, so that the two halves of a square are found to be equal. */
  private int apply(Op op, int a, int b) {
    return op == Op.MULTIPLY && a > b
        ? folding.apply(op, b, a, span)
        : folding.apply(op, a, b, span);
  }
}
