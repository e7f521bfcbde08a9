package org.fliess.model;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.CompiledFormula;
import org.fliess.model.internal.taylor.GeneratingSeries;

/**
 * A function of the time {@code t}, such as {@code -(1 + exp(-2*t))/2} or {@code step(t - 1)}.
 * Immutable and thread-safe.
 */
public final class Formula implements DoubleUnaryOperator {
  static {
    Models.FORMULA.define(formula -> formula.compiled, Formula::new);
  }

  private final CompiledFormula compiled;

  private Formula(CompiledFormula compiled) {
    this.compiled = compiled;
  }

  /**
   * Reads a formula with {@code + - * / ^}, {@code pi}, {@code t} and the usual functions. As on
   * paper, {@code -t^2} is -(t²), {@code a^b^c} is a^(b^c), and {@code 2 pi t} is a product.
   *
   * @throws InputException with the column, if the text is not such a formula
   */
  public static Formula parse(String text) {
    return new Formula(new CompiledFormula(text));
  }

  /** The value at a time; NaN or infinite where the formula is undefined or overflows. */
  @Override
  public double applyAsDouble(double t) {
    return compiled.at(t);
  }

  /**
   * The times strictly between two others, in order, at which a term such as {@code step}, {@code
   * abs}, {@code max} or {@code mod} switches, so that the formula may jump or have a kink. A
   * formula without such a term has none, and costs nothing.
   */
  public double[] breakpoints(double from, double until) {
    if (!Double.isFinite(from) || !Double.isFinite(until) || until < from) {
      throw new InputException(
          "the time from %s to %s is not an interval. Give finite times, the earlier first."
              .formatted(from, until));
    }
    return compiled.breakpoints(from, until);
  }

  /**
   * The value and the first {@code order} derivatives at a time, exact where the data are rational.
   * Entry k is the coefficient of x0^k in the signal's series.
   *
   * @throws InputException if the formula is not analytic at that time
   */
  public List<Real> derivatives(Real time, int order) {
    return GeneratingSeries.derivatives(compiled, time, order);
  }

  /** The text that was read. */
  @Override
  public String toString() {
    return compiled.text;
  }
}
