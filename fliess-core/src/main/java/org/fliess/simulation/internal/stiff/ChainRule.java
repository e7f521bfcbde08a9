package org.fliess.simulation.internal.stiff;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fliess.simulation.internal.program.Code;
import org.fliess.simulation.internal.program.FlatProgram;

/**
 * The first order of a Taylor program as a graph, which can be followed either way. The first nodes
 * are the changes of the states, and the next is zero. Each other is the sum of two earlier ones,
 * times values of the program. Immutable.
 */
final class ChainRule {
  final int states;
  final int nodes;

  /** The node of each rate's change. */
  final int[] rates;

  /** For each node its two earlier ones, and the slots of their weights. */
  private final int[] sources;

  private final int[] weightSlots;

  ChainRule(FlatProgram program, int states) {
    this.states = states;
    int[] list = program.code.stages()[1];
    int[] nodeOf = new int[program.slots()];
    Arrays.fill(nodeOf, states);
    for (int i = 0; i < states; i++) {
      nodeOf[program.row(i) + 1] = i;
    }
    rates = new int[states];
    Arrays.fill(rates, states);
    int[] from = new int[2 * (states + 1 + list.length / Code.STAGE_WIDTH)];
    int[] slots = new int[from.length];
    int count = states + 1;
    for (int i = 0; i < list.length; i += Code.STAGE_WIDTH) {
      int result = list[i + 1];
      int a = list[i + 2];
      int b = list[i + 3];
      if (result >= program.firstState && result < program.row(program.states)) {
        int state = (result - program.firstState) / (program.order + 1);
        if (state < states) {
          rates[state] = nodeOf[a];
        }
        continue;
      }
      int[] terms =
          switch (list[i]) {
            case Code.ADD -> new int[] {a, Code.ONE, b, Code.ONE};
            case Code.SUBTRACT -> new int[] {a, Code.ONE, b, Code.MINUS_ONE};
            case Code.MULTIPLY ->
                nodeOf[a] == states
                    ? new int[] {b, a, Code.ONE, Code.ONE}
                    : new int[] {a, b, Code.ONE, Code.ONE};
            case Code.CONVOLVE, Code.SQUARE -> new int[] {b, a, a + 1, b - 1};
            default -> throw new IllegalStateException("no such instruction: " + list[i]);
          };
      from[2 * count] = nodeOf[terms[0]];
      from[2 * count + 1] = nodeOf[terms[2]];
      boolean first = from[2 * count] != states;
      boolean second = from[2 * count + 1] != states;
      slots[2 * count] = first ? terms[1] : Code.ONE;
      slots[2 * count + 1] = second ? terms[3] : Code.ONE;
      nodeOf[result] = first || second ? count++ : states;
    }
    nodes = count;
    sources = Arrays.copyOf(from, 2 * count);
    weightSlots = Arrays.copyOf(slots, 2 * count);
  }

  /** Copies two weights for each node from a program's values. Tells whether any has changed. */
  boolean weigh(double[] values, double[] weights) {
    boolean changed = false;
    for (int k = 2 * (states + 1); k < weights.length; k++) {
      double weight = values[weightSlots[k]];
      changed |= weight != weights[k];
      weights[k] = weight;
    }
    return changed;
  }

  /** From the changes of the states, with zero after them, those of the other nodes. */
  void forward(double[] weights, double[] changes) {
    for (int k = states + 1; k < nodes; k++) {
      changes[k] =
          weights[2 * k] * changes[sources[2 * k]]
              + weights[2 * k + 1] * changes[sources[2 * k + 1]];
    }
  }

  /** The derivatives of one rate by each node, and so by the states. */
  void backward(int rate, double[] weights, double[] derivatives) {
    Arrays.fill(derivatives, 0);
    derivatives[rates[rate]] = 1;
    for (int k = rates[rate]; k > states; k--) {
      if (derivatives[k] != 0) {
        derivatives[sources[2 * k]] += weights[2 * k] * derivatives[k];
        derivatives[sources[2 * k + 1]] += weights[2 * k + 1] * derivatives[k];
      }
    }
  }

  /**
   * For each rate, its own state and those on which it depends. It gives up once they are more than
   * so many in all, and gives no rates then.
   */
  int[][] dependences(long most) {
    int[][] found = new int[states][];
    int[] seenBy = new int[nodes];
    Arrays.fill(seenBy, -1);
    int[] pending = new int[2 * nodes + 2];
    long count = 0;
    for (int i = 0; i < states && count <= most; i++) {
      IntStream.Builder used = IntStream.builder();
      seenBy[states] = i;
      pending[0] = i;
      pending[1] = rates[i];
      for (int left = 2; left > 0; ) {
        int node = pending[--left];
        if (seenBy[node] != i && node < states) {
          used.add(node);
        } else if (seenBy[node] != i) {
          pending[left++] = sources[2 * node];
          pending[left++] = sources[2 * node + 1];
        }
        seenBy[node] = i;
      }
      found[i] = used.build().toArray();
      count += found[i].length;
    }
    return count <= most ? found : new int[0][];
  }
}
