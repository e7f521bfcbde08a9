package org.fliess.model.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Update;
import org.fliess.model.internal.tape.Op;

/**
 * The state nearest to the initial one at which, under constant inputs, every rate is zero and no
 * update changes anything.
 */
public final class Equilibrium {
  public final double[] state;
  public final double[] input;
  public final List<String> warnings;

  private Equilibrium(double[] state, double[] input, List<String> warnings) {
    this.state = state;
    this.input = input;
    this.warnings = warnings;
  }

  /** A finite value for each input; none given stands for zeros. */
  public static double[] inputs(Equations model, double[] given) {
    List<String> names = model.inputNames();
    double[] input = given.length == 0 ? new double[names.size()] : given.clone();
    if (input.length != names.size() || !Arrays.stream(input).allMatch(Double::isFinite)) {
      throw new InputException(
          "the model has the input(s) %s, and the values given are %s. Give a finite one for each."
              .formatted(names, Arrays.toString(input)));
    }
    return input;
  }

  /** Whether the initial state of a model without updates is an equilibrium. */
  public static boolean isStart(Equations equations, double[] u) {
    SymbolicModel model = SymbolicModel.resting(equations);
    return new Balance(model, model.rates, u).holds(model.start());
  }

  /**
   * Finds it, or refuses.
   *
   * @param targets none, or for each input the value that some signal is to have. The inputs are
   *     then a first guess.
   */
  public static Equilibrium of(Equations equations, double[] u, Map<String, Double> targets) {
    check(equations, targets);
    List<String> names = List.copyOf(targets.keySet());
    Equations shown = names.isEmpty() ? equations : Rewiring.showing(equations, names);
    SymbolicModel model = SymbolicModel.resting(shown);
    List<int[]> changes = changes(shown, model);
    int n = model.rates.length;
    // The sum of the rate and the updates' changes is made zero, and then each is checked.
    int[] rows = new int[n + names.size()];
    for (int i = 0; i < n; i++) {
      rows[i] = model.zero;
      for (int[] change : changes) {
        rows[i] = model.apply(Op.ADD, rows[i], change[i]);
      }
    }
    for (int k = 0; k < names.size(); k++) {
      int signal = model.outputs[equations.outputs().size() + k];
      int value =
          model.folding.number(
              targets.getOrDefault(names.get(k), 0.0), model.tape.get(signal).span());
      rows[n + k] = model.apply(Op.SUBTRACT, signal, value);
    }
    Balance balance = new Balance(model, rows, u);
    RootSearch search = new RootSearch(balance);
    double[] root = search.nearest().orElseThrow(() -> none(equations, targets));
    double[] state = balance.state(root);
    double[] input = balance.input(root);
    if (changes.size() > 1
        && !changes.stream().allMatch(change -> new Balance(model, change, input).holds(state))) {
      throw none(equations, targets);
    }
    String free =
        "the equilibria here are not isolated, and no conserved total singles one out, so this choice was free. The model may settle at another; to choose one, start there.";
    return new Equilibrium(state, input, search.isFree(root) ? List.of(free) : List.of());
  }

  /** The rates, and then what each update adds to the states. */
  private static List<int[]> changes(Equations equations, SymbolicModel model) {
    List<int[]> changes = new ArrayList<>(List.of(model.rates));
    for (Update update : equations.updates()) {
      int[] map = model.map(equations, update);
      changes.add(
          IntStream.range(0, map.length)
              .map(i -> model.apply(Op.SUBTRACT, map[i], model.state(i)))
              .toArray());
    }
    return changes;
  }

  private static void check(Equations equations, Map<String, Double> targets) {
    List<String> inputs = equations.inputNames();
    if (!targets.isEmpty() && targets.size() != inputs.size()) {
      throw new InputException(
          "the trim has %s value(s), and the model has the input(s) %s. Give one for each; to keep an input as it is, name it with its value."
              .formatted(targets.size(), inputs));
    }
    targets.forEach(
        (name, value) -> {
          if (!Double.isFinite(value)) {
            throw new InputException(
                "%s cannot be trimmed to %s. Give a finite value.".formatted(name, value));
          }
        });
  }

  private static InputException none(Equations equations, Map<String, Double> targets) {
    if (!targets.isEmpty()) {
      List<String> wanted = new ArrayList<>();
      targets.forEach((name, value) -> wanted.add(name + " = " + Decimals.brief(value)));
      return new InputException(
          "no equilibrium was found with %s. Check that the inputs can hold that, or guess them and the initial state better."
              .formatted(String.join(" and ", wanted)));
    }
    return new InputException(
        equations.updates().isEmpty()
            ? "no equilibrium was found from the initial state. Try other inputs or another start."
            : "no state was found at which the rates are zero and the updates change nothing. Try other inputs or another start; the motion may also be periodic.");
  }
}
