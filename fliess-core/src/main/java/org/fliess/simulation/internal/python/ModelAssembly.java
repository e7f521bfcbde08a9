package org.fliess.simulation.internal.python;

import java.util.Set;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.ExpressionParser;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Span;

/** The model builder, for Python to declare SymPy's equations to. */
public final class ModelAssembly {
  private final ModelBuilder model = new ModelBuilder("the model");
  private final Set<String> declared;

  /** The names are all those that the formulas may use. */
  public ModelAssembly(String[] names) {
    declared = Set.of(names);
  }

  /** The role is the name of a {@link Role}. */
  public void add(String role, String name, String formula) {
    model.add(
        Role.valueOf(role), name, ExpressionParser.parse(name, formula, declared).at(Span.NOWHERE));
  }

  public Model build() {
    return Models.MODEL.wrap(Equations.of(model));
  }
}
