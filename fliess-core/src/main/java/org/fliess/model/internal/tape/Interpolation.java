package org.fliess.model.internal.tape;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The polynomials between the points of a table, as formulas in those points. */
public final class Interpolation {
  private final Formulas w;
  private final int[] widths;
  private final int[] secants;

  private Interpolation(Formulas w, List<Integer> knots, List<Integer> values) {
    this.w = w;
    widths = new int[knots.size() - 1];
    secants = new int[widths.length];
    for (int k = 0; k < widths.length; k++) {
      widths[k] = minus(knots.get(k + 1), knots.get(k));
      secants[k] = over(minus(values.get(k + 1), values.get(k)), widths[k]);
    }
  }

  /**
   * By power of the distance from an interval's first knot, the entries of a {@link Lookup}. Beyond
   * each end the value is held.
   *
   * @param cubic whether to keep the shape with a smooth curve, and not with straight lines
   */
  public static List<List<Integer>> of(
      Formulas w, List<Integer> knots, List<Integer> values, boolean cubic) {
    Interpolation table = new Interpolation(w, knots, values);
    List<List<Integer>> byPower = new ArrayList<>(List.of(new ArrayList<>(values)));
    byPower.get(0).add(0, values.get(0));
    for (int[] inside : cubic && knots.size() > 2 ? table.cubics() : new int[][] {table.secants}) {
      List<Integer> entries = new ArrayList<>(IntStream.of(inside).boxed().toList());
      entries.add(0, w.number(0));
      entries.add(w.number(0));
      byPower.add(entries);
    }
    return byPower;
  }

  /** Hermite's cubics, with the slopes of Fritsch and Butland (1984). */
  private int[][] cubics() {
    int n = widths.length;
    int[][] byPower = new int[3][n];
    int left = endSlope(0, 1);
    for (int k = 0; k < n; k++) {
      int right = k == n - 1 ? endSlope(k, k - 1) : slope(k, k + 1);
      int bend = over(minus(plus(left, right), twice(secants[k])), widths[k]);
      byPower[0][k] = left;
      byPower[1][k] = minus(over(minus(secants[k], left), widths[k]), bend);
      byPower[2][k] = over(bend, widths[k]);
      left = right;
    }
    return byPower;
  }

  /** A weighted harmonic mean of two secants, or 0 if their signs differ. It never divides by 0. */
  private int slope(int before, int after) {
    int a = w.op(Op.ABS, secants[before]);
    int b = w.op(Op.ABS, secants[after]);
    int first = plus(twice(widths[after]), widths[before]);
    int second = plus(widths[after], twice(widths[before]));
    int top = times(plus(first, second), plus(times(secants[before], b), times(a, secants[after])));
    int bottom = twice(plus(times(first, b), times(second, a)));
    return over(top, plus(bottom, minus(w.number(1), w.op(Op.SIGN, bottom))));
  }

  /** That of the parabola through three points, kept between 0 and three times the secant. */
  private int endSlope(int end, int next) {
    int share = over(widths[end], plus(widths[end], widths[next]));
    int slope = plus(secants[end], times(share, minus(secants[end], secants[next])));
    int most = times(w.number(3), secants[end]);
    int zero = w.number(0);
    return w.op(Op.MIN, w.op(Op.MAX, slope, w.op(Op.MIN, most, zero)), w.op(Op.MAX, most, zero));
  }

  private int plus(int a, int b) {
    return w.op(Op.ADD, a, b);
  }

  private int minus(int a, int b) {
    return w.op(Op.SUBTRACT, a, b);
  }

  private int times(int a, int b) {
    return w.op(Op.MULTIPLY, a, b);
  }

  private int over(int a, int b) {
    return w.op(Op.DIVIDE, a, b);
  }

  private int twice(int a) {
    return plus(a, a);
  }
}
