package org.fliess.simulation.internal.python;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.fliess.algebra.Real;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;

/** A model's operations, listed for Python to make SymPy expressions of. */
public final class TapeListing {
  private final Equations equations;
  private final Map<Integer, String> params = new HashMap<>();

  public TapeListing(Model model) {
    equations = Models.MODEL.open(model);
    equations.require(
        "SymPy cannot be given this model. Leave that line out.", Feature.DIRECT_TERM);
    model.parameters().keySet().forEach(name -> params.put(equations.paramNode(name), name));
  }

  /** A line for each node: its operation, a leaf's index or the arguments, and a param's name. */
  public String operations() {
    StringJoiner lines = new StringJoiner("\n");
    for (int i = 0; i < equations.tape.size(); i++) {
      Tape.Node node = equations.tape.get(i);
      StringJoiner line = new StringJoiner(" ").add(node.op().name());
      int[] arguments = {node.a(), node.b(), node.c()};
      for (int k = 0; k < Math.max(1, node.op().arity); k++) {
        line.add(Integer.toString(arguments[k]));
      }
      if (node.op() == Op.PARAM && params.containsKey(i)) {
        line.add(params.get(i));
      }
      lines.add(line.toString());
    }
    return lines.toString();
  }

  public Real number(int node) {
    return equations.tape.get(node).number();
  }

  /** The nodes of the initial values, of the rates and of the outputs. */
  public List<List<Integer>> roots() {
    return List.of(equations.initial(), equations.rates(), equations.outputs());
  }
}
