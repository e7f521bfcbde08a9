package org.fliess.model.internal.transfer;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.model.internal.syntax.Declaration;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;

/** Reads the equations x' = f of a model as those of a discrete system, x[k + 1] = f. */
public final class Sampling {
  private Sampling() {}

  /**
   * The outputs have an update of their own, before that of the states, so that a connection can
   * put another system's between them.
   */
  public static Equations of(Equations plain, Real period) {
    plain.require(
        "its equations cannot be read as a discrete system. Give a model without updates and delays.",
        Feature.DIRECT_TERM);
    if (period.signum() <= 0) {
      throw new InputException("the period is %s. Make it more than 0.".formatted(period));
    }
    Map<String, String> names = new HashMap<>();
    plain.declarations.stream()
        .filter(d -> d.role() != Role.OUTPUT)
        .forEach(d -> names.put(d.name(), d.name()));
    Set<String> taken = new HashSet<>(names.keySet());
    taken.addAll(plain.outputNames());
    Map<String, String> held = new HashMap<>();
    Map<String, String> now = new HashMap<>();
    for (String y : plain.outputNames()) {
      held.put(y, names.containsKey(y) ? ModelBuilder.freshName(y + "_held", taken) : y);
      now.put(y, ModelBuilder.freshName(y + "_now", taken));
    }
    now.forEach(names::putIfAbsent);
    ModelBuilder model = new ModelBuilder(plain.source);
    model.startAt(plain.startTime);
    Map<String, Expression> outputs = new LinkedHashMap<>();
    Map<String, Expression> states = new LinkedHashMap<>();
    for (Declaration d : plain.declarations) {
      Expression formula = d.formula().renamed(names);
      if (d.role() == Role.EQUATION) {
        states.put(d.name(), Expression.call("pre", formula));
      } else if (d.role() == Role.OUTPUT) {
        model.add(Role.LET, now.getOrDefault(d.name(), ""), formula);
        outputs.put(
            held.getOrDefault(d.name(), ""), Expression.name(now.getOrDefault(d.name(), "")));
      } else {
        model.add(d.role(), d.name(), formula);
      }
    }
    outputs.keySet().forEach(name -> model.add(Role.STATE, name, Expression.number("0")));
    for (Map<String, Expression> update :
        states.isEmpty() ? List.of(outputs) : List.of(outputs, states)) {
      model.add(Role.EVERY, "", Expression.number(period));
      update.forEach((name, value) -> model.add(Role.ASSIGNMENT, name, value));
    }
    plain
        .outputNames()
        .forEach(y -> model.add(Role.OUTPUT, y, Expression.name(held.getOrDefault(y, y))));
    return Equations.of(model);
  }
}
