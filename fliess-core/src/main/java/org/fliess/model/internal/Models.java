package org.fliess.model.internal;

import org.fliess.internal.Facade;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.fliess.model.internal.system.CompiledFormula;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Variant;

/** Opens models and formulas for other packages, and makes a model from equations. */
public final class Models {
  public static final Facade<Model, Equations> MODEL = new Facade<>(Model.class);
  public static final Facade<Model, Variant> VARIANT = new Facade<>(Model.class);
  public static final Facade<Formula, CompiledFormula> FORMULA = new Facade<>(Formula.class);

  private Models() {}
}
