package org.fliess.control.internal.polynomial;

/**
 * What a sensor makes of an output's polynomial v, in scaled units. Between its two levels, which
 * are fitted, it reads about v. A level that it does not have is infinite.
 */
public record Sensor(int output, Kind kind, double low, double high) {
  public enum Kind {
    /** Stops at its levels. */
    CLIPPED,
    /** Approaches them, as tanh does. */
    SOFT,
    /** Mirrors what lies below the low level: low + |v − low|. */
    FOLDED
  }

  public double middle() {
    return (low + high) / 2;
  }

  public double halfRange() {
    return (high - low) / 2;
  }

  public int levels() {
    return (Double.isFinite(low) ? 1 : 0) + (Double.isFinite(high) ? 1 : 0);
  }

  /** The reading. Its derivatives by v and by the low and the high level go into an array. */
  public double read(double v, double[] slopes) {
    if (kind == Kind.SOFT) {
      double x = (v - middle()) / halfRange();
      double bent = 1 - 2 / (Math.exp(2 * x) + 1); // Math.tanh is far slower.
      slopes[0] = 1 - bent * bent;
      double widening = bent - x * slopes[0];
      slopes[1] = (bent * bent - widening) / 2;
      slopes[2] = (bent * bent + widening) / 2;
      return middle() + halfRange() * bent;
    }
    slopes[1] = v >= low ? 0 : kind == Kind.FOLDED ? 2 : 1;
    slopes[2] = v > high ? 1 : 0;
    slopes[0] = 1 - slopes[1] - slopes[2];
    return v > high ? high : v < low ? v + slopes[1] * (low - v) : v;
  }

  Sensor moved(double lowStep, double highStep) {
    return new Sensor(output, kind, low + lowStep, high + highStep);
  }
}
