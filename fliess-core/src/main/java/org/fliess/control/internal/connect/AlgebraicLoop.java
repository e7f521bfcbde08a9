package org.fliess.control.internal.connect;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fliess.InputException;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Op;

/** Finds a way round a feedback loop that passes through no state. */
final class AlgebraicLoop {
  /** A way from one input of C to another through direct terms, and the signals along it. */
  private record Pass(int to, String signals) {}

  private final List<List<Pass>> passes = new ArrayList<>();
  private final Set<Integer> cleared = new HashSet<>();

  private AlgebraicLoop() {}

  /**
   * @param forth the input of D that each output of C drives
   * @param back the output of D that is added to each input of C
   */
  static void refuse(Equations c, Equations d, List<Integer> forth, List<Integer> back) {
    AlgebraicLoop search = new AlgebraicLoop();
    back.forEach(unused -> search.passes.add(new ArrayList<>()));
    for (int to = 0; to < back.size(); to++) {
      for (int inner : directInputs(d, back.get(to))) {
        int output = forth.indexOf(inner);
        for (int from : directInputs(c, output)) {
          String signals =
              "C's input %s -> C's output %s -> D's input %s -> D's output %s -> "
                  .formatted(
                      c.inputNames().get(from),
                      c.outputNames().get(output),
                      d.inputNames().get(inner),
                      d.outputNames().get(back.get(to)));
          search.passes.get(from).add(new Pass(to, signals));
        }
      }
    }
    for (int input = 0; input < back.size(); input++) {
      search.follow(input, new LinkedHashMap<>(), c.inputNames());
    }
  }

  private void follow(int input, Map<Integer, String> path, List<String> names) {
    if (path.containsKey(input)) {
      StringBuilder loop = new StringBuilder();
      path.keySet().stream().dropWhile(i -> i != input).forEach(i -> loop.append(path.get(i)));
      throw new InputException(
          ("the connection has an algebraic loop, which passes through no state: %sC's input %s."
                  + " Put a lag in it, such as tf(1/(0.001*s + 1)), or solve for that signal.")
              .formatted(loop, names.get(input)));
    }
    if (cleared.add(input)) {
      for (Pass pass : passes.get(input)) {
        path.put(input, pass.signals);
        follow(pass.to, path, names);
      }
      path.remove(input);
    }
  }

  /** A dead time has no state either. */
  private static List<Integer> directInputs(Equations model, int output) {
    List<Integer> roots = new ArrayList<>(List.of(model.outputs().get(output)));
    for (int k = model.delays().size() - 1; k >= 0; k--) {
      if (model.leaves(Op.DELAYED, roots).contains(k)) {
        roots.addAll(List.of(model.delays().get(k).signal(), model.delays().get(k).lag()));
      }
    }
    return model.leaves(Op.INPUT, roots);
  }
}
