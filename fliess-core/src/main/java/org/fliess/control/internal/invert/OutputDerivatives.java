package org.fliess.control.internal.invert;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.fliess.InputException;
import org.fliess.model.internal.linear.SymbolicModel;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;

/**
 * Differentiates each output of a model along its motion until an input appears, which gives y^(r)
 * = a(t, z) + B(t, z) u. A direct term has r = 0.
 */
final class OutputDerivatives {
  private static final int PROBES = 12;

  /** By output, its derivatives 0 to r. Only the last uses inputs. */
  final int[][] chains;

  /** a, by output, and the decoupling matrix B. */
  final int[] drift;

  final int[][] decoupling;

  private final SymbolicModel model;

  OutputDerivatives(SymbolicModel model, List<String> names) {
    this.model = model;
    int[] noInputs = new int[model.inputs];
    Arrays.fill(noInputs, model.zero);
    chains = new int[names.size()][];
    for (int i = 0; i < chains.length; i++) {
      List<Integer> chain = new ArrayList<>();
      int formula = model.outputs[i];
      while (!usesInputs(formula)) {
        if (chain.size() == model.rates.length) {
          throw new InputException(
              "the system cannot be inverted: no input reaches %s near the initial state. Choose"
                      .formatted(names.get(i))
                  + " other outputs, or another initial state.");
        }
        chain.add(model.withInputs(noInputs, formula)[0]);
        formula = model.rate(chain.get(chain.size() - 1));
      }
      chain.add(formula);
      chains[i] = chain.stream().mapToInt(node -> node).toArray();
    }
    int[] last = Arrays.stream(chains).mapToInt(chain -> chain[chain.length - 1]).toArray();
    Span term = model.nonlinearTerm(List.of(Op.INPUT), last).orElse(null);
    if (term != null) {
      throw term.error(
          "the term '%s' is not affine in the inputs, so they cannot be solved for. Declare it as"
                  .formatted(term.excerpt())
              + " an input of its own, or use track.");
    }
    drift = model.withInputs(noInputs, last);
    decoupling = model.jacobian(Op.INPUT, model.inputs, last);
  }

  /**
   * Whether the inputs change a formula at any of some points near the start. Their terms may stand
   * in it and cancel, as in the distance between two masses that one force pushes alike.
   */
  private boolean usesInputs(int formula) {
    if (!model.tape.get(formula).uses(Op.INPUT)) {
      return false;
    }
    SplittableRandom random = new SplittableRandom(1);
    boolean defined = false;
    for (int probe = 0; probe < PROBES; probe++) {
      double spread = probe % 3 == 0 ? 0.3 : 1e-3;
      double size = Math.pow(1e3, Math.floorDiv(probe, 3));
      double[] z = model.start();
      Arrays.setAll(z, i -> z[i] + spread * (z[i] == 0 ? 1 : z[i]) * random.nextDouble(-1, 1));
      double t = model.startTime + spread * random.nextDouble();
      double[] u = random.doubles(model.inputs, -size, size).toArray();
      SymbolicModel.Point driven = model.at(t, z, u);
      double free = model.at(t, z, new double[u.length]).values()[formula];
      double change = Math.abs(driven.values()[formula] - free);
      if (change > 1e-13 * driven.sizes()[formula]) {
        return true;
      }
      defined |= !Double.isNaN(change);
    }
    return !defined;
  }
}
