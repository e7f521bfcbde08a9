package org.fliess.control.internal.calibrate;

import org.fliess.InputException;
import org.fliess.internal.Decimals;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.syntax.Lexer;
import org.fliess.model.internal.system.Equations;
import org.hipparchus.util.FastMath;

/**
 * A number to be fitted. The optimiser sees its position asinh(value / scale), which is like a
 * logarithm about the guess, so that 1e-9 and 1e10 are alike, and yet lets the sign change.
 *
 * @param recording the one whose initial value this is; −1 for a param, which all share
 */
public record Unknown(String name, int recording, double guess, double low, double high) {
  /** A param, or the first recording's initial value, with the model's value as the guess. */
  public static Unknown of(Model model, String name, double low, double high) {
    Equations equations = Models.MODEL.open(model);
    double value = equations.tape.constants()[equations.settable(name)];
    String own = Lexer.normalized(name.strip());
    if (!(low < high)) {
      throw new InputException(
          "%s cannot lie between %s and %s. Give the lower bound first, and a higher one after it."
              .formatted(own, Decimals.brief(low), Decimals.brief(high)));
    }
    if (!Double.isFinite(value)) {
      throw new InputException(own + " has no finite value to start from. Give it one.");
    }
    int recording = model.stateNames().contains(own) ? 0 : -1;
    return new Unknown(own, recording, Math.max(low, Math.min(high, value)), low, high);
  }

  /** What the user calls it. */
  public String label() {
    return recording > 0 ? name + " in recording " + (recording + 1) : name;
  }

  /** The same, with bounds that leave it only one value. */
  Unknown heldAt(double value) {
    return new Unknown(name, recording, 10 * scale(), value, value);
  }

  boolean actsIn(int run) {
    return recording < 0 || recording == run;
  }

  private double scale() {
    double size = guess != 0 ? Math.abs(guess) : Math.min(10, high - low);
    return size / 10;
  }

  double position(double value) {
    return Double.isInfinite(value) ? value : FastMath.asinh(value / scale());
  }

  double value(double position) {
    return position <= position(low)
        ? low
        : position >= position(high) ? high : scale() * Math.sinh(position);
  }

  /** The derivative of the value by the position. */
  double slope(double position) {
    return scale() * Math.cosh(position);
  }

  boolean isAtBound(double position) {
    return value(position) == low || value(position) == high;
  }

  double bounded(double position) {
    return Math.max(position(low), Math.min(position(high), position));
  }
}
