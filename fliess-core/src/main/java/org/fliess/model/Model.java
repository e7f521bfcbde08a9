package org.fliess.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.internal.Derived;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Names;
import org.fliess.model.internal.system.AffineForm;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Variant;
import org.fliess.model.internal.taylor.GeneratingSeries;
import org.fliess.model.internal.taylor.SwitchSeries;
import org.fliess.model.internal.transfer.TextSources;

/**
 * State equations, with an initial state and outputs. Immutable and thread-safe. The text has one
 * statement a line, in any order:
 *
 * <pre>
 * input u1, u2                  # become x1, x2
 * param k = 0.4
 * state level = 2               # the initial value
 * let outflow = k*sqrt(level)
 * level' = u1 - u2*outflow
 * output y = level
 * </pre>
 */
public final class Model {
  static {
    Models.MODEL.define(Model::equations, Model::new);
    Models.VARIANT.define(model -> model.variant, Model::new);
  }

  /** The default depth has at most this many words of its greatest length. */
  private static final int DEFAULT_WORDS = 1024;

  private final Variant variant;

  private Model(Equations equations) {
    this(Variant.of(equations));
  }

  private Model(Variant variant) {
    this.variant = variant;
  }

  private Equations equations() {
    return variant.equations();
  }

  /**
   * Reads a model. The text cannot name files.
   *
   * @throws InputException with the line and column, if the text is not a model
   */
  public static Model parse(String text) {
    return parse(text, "the model");
  }

  /** As {@link #parse(String)}, with a name for the text in messages, such as its file's. */
  public static Model parse(String text, String sourceName) {
    return parse(text, sourceName, Map.of());
  }

  /** As {@link #parse(String, String)}, with a model for each line {@code part NAME}. */
  public static Model parse(String text, String sourceName, Map<String, Model> parts) {
    Map<String, Equations> given = new LinkedHashMap<>();
    parts.forEach((name, part) -> given.put(Names.typed(name), part.equations()));
    return new Model(TextSources.parse(text, sourceName, given));
  }

  /** This model with another value for a param, or another initial value for a state. */
  public Model with(String name, Real value) {
    return with(name, value.toString());
  }

  /**
   * As {@link #with(String, Real)}, for a formula such as {@code pi/4}, or a list such as {@code
   * [1, 2]}. It may use params.
   */
  public Model with(String name, String formula) {
    return new Model(variant.with(name, formula));
  }

  /** This model with its initial state at another time than 0. That matters only if it uses t. */
  public Model startingAt(Real time) {
    return new Model(equations().startingAt(time));
  }

  /**
   * For a model that uses t, the one time from which its series and plans hold: 0, or that of
   * {@link #startingAt}. Empty for any other model, since that may start at any time.
   */
  public OptionalDouble startTime() {
    return equations().start();
  }

  /** The number of inputs, which may be 0. */
  public int inputs() {
    return inputNames().size();
  }

  /** The number of outputs. */
  public int outputs() {
    return outputNames().size();
  }

  /** The names of the inputs, in the order of the letters x1, x2, …. */
  public List<String> inputNames() {
    return variant.original.inputNames();
  }

  /** The names of the outputs, in the order declared. */
  public List<String> outputNames() {
    return variant.original.outputNames();
  }

  /** The names of the declared states, in order. */
  public List<String> stateNames() {
    return variant.original.stateNames();
  }

  /** The value of each param, in the order declared. */
  public Map<String, Double> parameters() {
    return equations().values(Role.PARAM);
  }

  /** The initial value of each state, in the order declared. */
  public Map<String, Double> initial() {
    return equations().values(Role.STATE);
  }

  /**
   * The generating series to a depth, with this model's names. It is a whole polynomial only where
   * the form of the equations proves that no longer word occurs, as for a chain of integrators. It
   * keeps the {@link #startTime}, and enough of each switching term for an error estimate to tell
   * when that switches.
   *
   * @throws InputException if an equation is not affine in the inputs, an output uses an input, a
   *     term is not analytic at the initial state, or, before any work, if the series could be past
   *     a {@link org.fliess.Limit}
   */
  public Series series(int depth) {
    Series series = GeneratingSeries.of(equations(), depth);
    if (SwitchSeries.exist(equations())) {
      series = Derived.withSwitches(series, () -> SwitchSeries.of(equations(), depth));
    }
    return startTime().isPresent() ? series.withStartTime(startTime().getAsDouble()) : series;
  }

  /**
   * A depth that is quick to compute: 12 with no input, 9 with one, 6 with two, 5 with three, and
   * so on down to 2. It is lower if the model is too large for that.
   *
   * @throws InputException if the model has no {@link #series}
   */
  public int defaultDepth() {
    int depth = inputs() == 0 ? 12 : 9;
    while (depth > 2 && Math.pow(inputs() + 1, depth) > DEFAULT_WORDS) {
      depth--;
    }
    return GeneratingSeries.fittingDepth(equations(), depth);
  }

  /**
   * Sentences for users about terms such as {@code abs(z)} or {@code step(t - 1)}: a series knows
   * only the smooth piece that holds at the start, and is wrong once the term has switched. Empty
   * for a smooth model.
   */
  public List<String> warnings() {
    return AffineForm.switchWarnings(equations());
  }

  /** Text that {@link #parse(String)} reads back to the same model. */
  @Override
  public String toString() {
    return equations().toString();
  }
}
