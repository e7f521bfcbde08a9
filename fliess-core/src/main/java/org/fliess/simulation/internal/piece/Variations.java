package org.fliess.simulation.internal.piece;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.program.Setup;

/**
 * The variational equations: derivatives of formulas in each direction of {@link Setup.Tangents}.
 */
final class Variations {
  private Variations() {}

  /** The initial values, and then their derivatives by direction and state. */
  static int[] ofInitial(Setup setup, Folding folding, int[] initial) {
    int[] all = of(setup, folding, initial);
    if (setup.tangents() == Setup.Tangents.SAMPLE) {
      for (int i = 0; i < initial.length; i++) {
        all[initial.length * (1 + i) + i] = folding.number(1, folding.tape.get(initial[i]).span());
      }
    }
    return all;
  }

  /** Some nodes, and then their derivatives by direction and node. */
  static int[] of(Setup setup, Folding folding, int[] nodes) {
    Tape tape = folding.tape;
    int[] all = Arrays.copyOf(nodes, nodes.length * (1 + setup.directions()));
    boolean[] needed = tape.needed(nodes);
    for (int d = 0; d < setup.directions(); d++) {
      int direction = d;
      int[] slopes =
          Derivatives.along(tape, needed, leaf -> seed(setup, folding, tape.get(leaf), direction));
      for (int i = 0; i < nodes.length; i++) {
        int slope = slopes[nodes[i]];
        all[nodes.length * (1 + d) + i] =
            slope == Derivatives.ZERO ? folding.number(0, tape.get(nodes[i]).span()) : slope;
      }
    }
    return all;
  }

  /** How a leaf other than a state changes with the time. */
  static int rate(Setup setup, Folding folding, Tape.Node leaf) {
    return switch (leaf.op()) {
      case TIME -> folding.number(1, leaf.span());
      case INPUT -> folding.tape.leaf(Op.INPUT, leaf.a() + setup.channels(), leaf.span());
      case DELAYED ->
          folding.tape.leaf(Op.DELAYED, leaf.a() + setup.delayedChannels(), leaf.span());
      default -> Derivatives.ZERO;
    };
  }

  /** As {@link #of}, and then the nodes' derivatives by the time while the states stand still. */
  static int[] withTime(Setup setup, Folding folding, int[] nodes) {
    Tape tape = folding.tape;
    if (setup.directions() == 0) {
      return nodes;
    }
    int[] slopes =
        Derivatives.along(tape, tape.needed(nodes), leaf -> rate(setup, folding, tape.get(leaf)));
    IntStream byTime =
        Arrays.stream(nodes)
            .map(
                node ->
                    slopes[node] == Derivatives.ZERO
                        ? folding.number(0, tape.get(node).span())
                        : slopes[node]);
    return IntStream.concat(Arrays.stream(of(setup, folding, nodes)), byTime).toArray();
  }

  private static int seed(Setup setup, Folding folding, Tape.Node leaf, int direction) {
    int states = setup.states();
    int inputs = setup.formulas().size();
    boolean bySample = setup.tangents() == Setup.Tangents.SAMPLE;
    if (leaf.op() == Op.STATE) {
      return folding.tape.leaf(Op.STATE, states * (1 + direction) + leaf.a(), leaf.span());
    } else if (leaf.op() == Op.DELAYED) {
      return folding.tape.leaf(
          Op.DELAYED, leaf.a() + setup.model().delays().size() * (1 + direction), leaf.span());
    } else if (leaf.op() == Op.INPUT && bySample && direction >= states) {
      int channel = leaf.a() % setup.channels();
      if (direction == states + inputs + channel) {
        return folding.tape.leaf(Op.INPUT, leaf.a() - channel + inputs, leaf.span());
      } else if (direction == states + channel && leaf.a() == channel) {
        return folding.number(1, leaf.span());
      }
    } else if (leaf.op() == Op.VARYING && !bySample && leaf.a() == direction) {
      return folding.number(1, leaf.span());
    }
    return Derivatives.ZERO;
  }
}
