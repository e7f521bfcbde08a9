package org.fliess.analysis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fliess.InputException;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.linear.Equilibrium;
import org.fliess.model.internal.linear.LinearPart;
import org.fliess.model.internal.system.Equations;

/**
 * A state and constant inputs at which a model rests: every rate is zero, and no update changes
 * anything. Of several it is the nearest found to the initial state. The search keeps the weighted
 * sums of states that the model conserves, and never crosses a point where an equation has no
 * value. Immutable.
 */
public final class OperatingPoint {
  final Equations equations;
  private final double[] state;
  private final double[] input;
  private final List<String> warnings;

  private OperatingPoint(
      Equations equations, double[] state, double[] input, List<String> warnings) {
    this.equations = equations;
    this.state = state;
    this.input = input;
    this.warnings = warnings;
  }

  /**
   * Under constant inputs. A linear model that has no equilibrium under them responds alike
   * everywhere, so it gives its initial state, with a warning.
   *
   * @param inputs a value for each input; none stands for zeros
   * @throws InputException if no equilibrium is found, or if the model has a {@code when}
   */
  public static OperatingPoint of(Model model, double... inputs) {
    Equations equations = Models.MODEL.open(model);
    double[] input = Equilibrium.inputs(equations, inputs);
    try {
      return trimmed(model, Map.of(), input);
    } catch (InputException none) {
      if (!LinearPart.isAffine(equations)) {
        throw none;
      }
      double[] start = model.initial().values().stream().mapToDouble(x -> x).toArray();
      String warning =
          "the model has no equilibrium under these inputs. It is linear, so it is taken about its initial state.";
      return new OperatingPoint(equations, start, input, List.of(warning));
    }
  }

  /**
   * With the inputs found too, such that some signals have given values.
   *
   * @param targets as many as there are inputs, each by the name of an output, a state, a let or an
   *     input
   * @param guess a first guess for each input; none stands for zeros
   * @throws InputException if no such point is found
   */
  public static OperatingPoint trimmed(Model model, Map<String, Double> targets, double... guess) {
    Equations equations = Models.MODEL.open(model);
    Equilibrium rest = Equilibrium.of(equations, Equilibrium.inputs(equations, guess), targets);
    return new OperatingPoint(equations, rest.state, rest.input, rest.warnings);
  }

  /** The value of each state. */
  public double[] state() {
    return state.clone();
  }

  /** The value of each input. */
  public double[] input() {
    return input.clone();
  }

  /** The model that starts at this state, to linearise it or to simulate from here. */
  public Model model() {
    Map<String, String> values = new HashMap<>();
    List<String> names = equations.stateNames();
    for (int i = 0; i < state.length; i++) {
      values.put(names.get(i), Double.toString(state[i]));
    }
    return Models.MODEL.wrap(equations.with(values));
  }

  /** Sentences for users, such as that the equilibria are not isolated. */
  public List<String> warnings() {
    return warnings;
  }
}
