package org.fliess.model.internal.taylor;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fliess.Limit;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.taylor.Germ.Kind;

/**
 * The solution of z' = ε (g0 + Σ gi ui) as a power series in ε, in doubles. The coefficient of ε^k
 * in an output is the sum of its Chen-Fliess series over the words of length k, and no word is ever
 * listed. Degree k of a state is the integral of degree k-1 of its rate, so collocation needs no
 * iteration.
 *
 * <p>A workspace for one thread, which allocates nothing after it is made. Overflow shows as parts
 * that are not finite.
 */
public final class ScaledFlow {
  private final Germ germ;
  private final int depth;
  private final int nodes;

  /** The germ's nodes for the states that affect an output. */
  private final int[] states;

  /** For each of those states, the letters whose field moves it. */
  private final int[][] letters;

  /** now[state][k]: the coefficient of ε^k at the end of the last panel, for k ≥ 1. */
  private final double[][] now;

  private final JetRows panel;
  private final JetRows end;
  private final double[][] inputs;
  private final double[] rate;

  private ScaledFlow(Germ germ, int depth, int nodes) {
    this.germ = germ;
    this.depth = depth;
    this.nodes = nodes;
    states =
        IntStream.range(0, germ.nodes.size())
            .filter(i -> germ.isDriving(i) && germ.nodes.get(i).kind() == Kind.STATE)
            .toArray();
    letters = Arrays.stream(states).mapToObj(node -> movers(germ, node)).toArray(int[][]::new);
    now = new double[states.length][depth + 1];
    panel = new JetRows(germ, germ::isDriving, depth, nodes);
    end = new JetRows(germ, germ::isObserved, depth, 1);
    inputs = new double[germ.letters()][nodes];
    rate = new double[nodes];
  }

  /**
   * A flow at the model's initial state, for panels with this many collocation nodes.
   *
   * @throws org.fliess.InputException if a term is not analytic at the start
   */
  public static ScaledFlow of(Equations model, int depth, int nodes) {
    GeneratingSeries.checkDepth(depth);
    Germ germ = Binding.of(model);
    // A chain has two sets of rows, and an array's header weighs as much as two numbers.
    Limit.VALUES.check(
        2.0 * germ.nodes.size() * (depth + 1) * (nodes + 5),
        "this model at depth " + depth,
        "Use a lower depth.");
    return new ScaledFlow(germ, depth, nodes);
  }

  /** Rough multiply-adds for each node of a panel, without the product by the matrix. */
  public static double cost(Equations model, int depth) {
    Germ germ = Binding.of(model);
    double cost = 0;
    for (int i = 0; i < germ.nodes.size(); i++) {
      if (germ.isDriving(i)) {
        cost +=
            switch (germ.nodes.get(i).kind()) {
              case CONSTANT -> 0;
              case STATE -> movers(germ, i).length + 1;
              case LINEAR -> 2;
              case PRODUCT, QUOTIENT, CHAIN -> depth / 2.0 + 2;
            };
      }
    }
    return cost * depth;
  }

  /** The integrals carried along: the depth for each state, and for the time if it is used. */
  public static int integrals(Equations model, int depth) {
    return (model.rates().size() + (model.usesTime() ? 1 : 0)) * depth;
  }

  /** Goes back to the initial state. */
  public void reset() {
    for (double[] state : now) {
      Arrays.fill(state, 0);
    }
  }

  /**
   * Advances over one panel.
   *
   * @param u at {@code letter * nodes + j}, that input at node j times the panel's length; for
   *     letter 0, the length itself
   * @param matrix at {@code j * nodes + i}, the weight of the integrand at node j in the integral
   *     from the panel's start to node i, on [0, 1]
   * @param weights the same for the integral to the panel's end
   */
  public void step(double[] u, double[] matrix, double[] weights) {
    for (int letter = 0; letter < inputs.length; letter++) {
      System.arraycopy(u, letter * nodes, inputs[letter], 0, nodes);
    }
    for (int k = 1; k <= depth; k++) {
      for (int s = 0; s < states.length; s++) {
        int state = germ.nodes.get(states[s]).a();
        Arrays.fill(rate, 0);
        for (int letter : letters[s]) {
          JetRows.addProduct(rate, inputs[letter], panel.row(germ.fields[letter][state], k - 1));
        }
        if (k < depth) {
          integrate(panel.row(states[s], k), now[s][k], matrix);
        }
        double increment = 0;
        for (int j = 0; j < nodes; j++) {
          increment += weights[j] * rate[j];
        }
        now[s][k] += increment;
      }
      if (k < depth) {
        panel.advance(k);
      }
    }
  }

  /** Writes the present part of degree k of each output at {@code output * (depth + 1) + k}. */
  public void parts(double[] into) {
    for (int k = 0; k <= depth; k++) {
      if (k > 0) {
        for (int s = 0; s < states.length; s++) {
          if (germ.isObserved(states[s])) {
            end.row(states[s], k)[0] = now[s][k];
          }
        }
        end.advance(k);
      }
      for (int output = 0; output < germ.outputs.length; output++) {
        into[output * (depth + 1) + k] = end.row(germ.outputs[output], k)[0];
      }
    }
  }

  /** Four nodes at a time, so that four sums run side by side in registers. */
  private void integrate(double[] values, double start, double[] matrix) {
    int i = 0;
    for (; i + 3 < nodes; i += 4) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int j = 0, at = i; j < nodes; j++, at += nodes) {
        s0 += rate[j] * matrix[at];
        s1 += rate[j] * matrix[at + 1];
        s2 += rate[j] * matrix[at + 2];
        s3 += rate[j] * matrix[at + 3];
      }
      values[i] = start + s0;
      values[i + 1] = start + s1;
      values[i + 2] = start + s2;
      values[i + 3] = start + s3;
    }
    for (; i < nodes; i++) {
      double sum = 0;
      for (int j = 0; j < nodes; j++) {
        sum += rate[j] * matrix[j * nodes + i];
      }
      values[i] = start + sum;
    }
  }

  private static int[] movers(Germ germ, int node) {
    int state = germ.nodes.get(node).a();
    return IntStream.range(0, germ.letters())
        .filter(letter -> !germ.nodes.get(germ.fields[letter][state]).isZero())
        .toArray();
  }
}
