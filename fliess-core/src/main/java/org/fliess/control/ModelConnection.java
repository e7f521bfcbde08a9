package org.fliess.control;

import java.util.List;
import org.fliess.control.internal.connect.JoinedEquations;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;

/**
 * Two models C and D connected. The result is again a model, so it holds for all time, and its
 * series is that of the {@link Interconnection} of their series. Signals are paired as they are
 * there. Transfer functions and polynomials become models through {@link Systems}. Immutable.
 *
 * <pre>{@code
 * Model open = ModelConnection.cascade(plant, Systems.transferFunction("2 + 1/s")).model();
 * Model loop = ModelConnection.negativeFeedback(open, Systems.transferFunction("1")).model();
 * }</pre>
 *
 * <p>The result has C's output names, and the params and states of both. A name that is taken gets
 * the ending _2, or _3 and so on. Updates that are due together act in the order in which the
 * signals flow.
 */
public final class ModelConnection {

  private final Model model;
  private final List<String> warnings;

  private ModelConnection(JoinedEquations joined) {
    model = Models.MODEL.wrap(joined.build());
    warnings = joined.warnings();
  }

  /** Both get the same inputs, and their outputs are added. */
  public static ModelConnection sum(Model c, Model d) {
    return new ModelConnection(join(c, d).parallel("sum", "+"));
  }

  /** Both get the same inputs, and their outputs are multiplied. */
  public static ModelConnection product(Model c, Model d) {
    return new ModelConnection(join(c, d).parallel("product", "*"));
  }

  /** D's outputs are C's inputs. The result has D's inputs. */
  public static ModelConnection cascade(Model c, Model d) {
    return new ModelConnection(join(c, d).cascade());
  }

  /**
   * The loop y = C[v + D[y]], from v to y. The result has C's inputs.
   *
   * @throws org.fliess.InputException if a loop through no state has no solution, or has a dead
   *     time
   */
  public static ModelConnection feedback(Model c, Model d) {
    return new ModelConnection(join(c, d).feedback(false));
  }

  /** As {@link #feedback}, for y = C[v − D[y]]. */
  public static ModelConnection negativeFeedback(Model c, Model d) {
    return new ModelConnection(join(c, d).feedback(true));
  }

  /** The joined state equations. */
  public Model model() {
    return model;
  }

  /** Sentences for users on signals paired in spite of their names, and on renamed params. */
  public List<String> warnings() {
    return warnings;
  }

  /** The model file, with comments that say where each part came from. */
  @Override
  public String toString() {
    return Models.MODEL.open(model).text();
  }

  private static JoinedEquations join(Model c, Model d) {
    return new JoinedEquations(Models.MODEL.open(c), Models.MODEL.open(d));
  }
}
