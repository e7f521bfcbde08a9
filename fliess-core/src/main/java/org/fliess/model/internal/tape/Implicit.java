package org.fliess.model.internal.tape;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.InputException;

/**
 * Equations g = 0 that must be solved together for as many unknowns, as nodes of one tape.
 *
 * @param slopes the derivatives of g, by equation and unknown
 * @param span the first of the equations
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Implicit(
    List<String> names, int[] leaves, int[] guesses, int[] residuals, int[][] slopes, Span span) {
  /** Up to this size Cramer's rule is the shorter formula, and no choice of units can harm it. */
  private static final int MOST_FOR_CRAMER = 5;

  public int size() {
    return leaves.length;
  }

  /** The nodes of all its formulas. */
  public int[] roots() {
    return Stream.concat(Stream.of(leaves, guesses, residuals), Arrays.stream(slopes))
        .flatMapToInt(Arrays::stream)
        .toArray();
  }

  /** The same equations on another tape. */
  public Implicit map(UnaryOperator<int[]> copy) {
    return new Implicit(
        names,
        copy.apply(leaves),
        copy.apply(guesses),
        copy.apply(residuals),
        Arrays.stream(slopes).map(copy).toArray(int[][]::new),
        span);
  }

  /** The unknowns after one step of Newton's method. */
  public int[] improved(Folding f) {
    int[] step = divide(f, residuals);
    return IntStream.range(0, size())
        .map(k -> f.apply(Op.SUBTRACT, leaves[k], step[k], span))
        .toArray();
  }

  /**
   * The rates that keep g at zero.
   *
   * @param motion the rate of every other leaf, or {@link Derivatives#ZERO}
   */
  public int[] rates(Folding f, IntUnaryOperator motion) {
    int[] moving =
        f.tape.under(IntStream.of(residuals).boxed().toList(), node -> !node.isConstant());
    IntUnaryOperator drift =
        Derivatives.along(
            f.tape,
            moving,
            leaf ->
                IntStream.of(leaves).anyMatch(own -> own == leaf)
                    ? Derivatives.ZERO
                    : motion.applyAsInt(leaf));
    return divide(
        f,
        IntStream.of(residuals)
            .map(drift)
            .map(d -> d == Derivatives.ZERO ? f.number(0, span) : f.apply(Op.NEGATE, d, span))
            .toArray());
  }

  /** The x for which slopes · x = right, as formulas. */
  public int[] divide(Folding f, int[] right) {
    int n = size();
    if (n > MOST_FOR_CRAMER) {
      int[] units = IntStream.range(0, n).map(j -> unit(f, j)).toArray();
      return new LinearSolution(f, slopes, right, units, span).x;
    }
    Map<List<Integer>, Integer> minors = new HashMap<>();
    int all = (1 << n) - 1;
    int determinant = minor(f, all, all, minors);
    int[] x = new int[n];
    for (int j = 0; j < n; j++) {
      int sum = f.number(0, span);
      for (int i = 0; i < n; i++) {
        int term =
            f.apply(Op.MULTIPLY, minor(f, all - (1 << i), all - (1 << j), minors), right[i], span);
        sum = f.apply((i + j) % 2 == 0 ? Op.ADD : Op.SUBTRACT, sum, term, span);
      }
      x[j] = f.apply(Op.DIVIDE, sum, determinant, span);
    }
    return x;
  }

  /** The error for equations without a root near the last one. */
  public InputException noRoot(String when) {
    return span.error(
        "no value of %s solves this equation %s, near the last one or the first guess. The root may have vanished; if not, give a nearer guess, as in unknown %s = 1."
            .formatted(Span.list(names), when, names.get(0)));
  }

  /** The determinant of the rows and columns whose bits are set. */
  private int minor(Folding f, int rows, int columns, Map<List<Integer>, Integer> known) {
    Integer result =
        rows == 0 ? Integer.valueOf(f.number(1, span)) : known.get(List.of(rows, columns));
    if (result != null) {
      return result;
    }
    int row = Integer.numberOfTrailingZeros(rows);
    int sum = f.number(0, span);
    for (int j = 0, place = 0; j < size(); j++) {
      if ((columns >> j & 1) != 0) {
        int rest = minor(f, rows - (1 << row), columns - (1 << j), known);
        int term = f.apply(Op.MULTIPLY, slopes[row][j], rest, span);
        sum = f.apply(place++ % 2 == 0 ? Op.ADD : Op.SUBTRACT, sum, term, span);
      }
    }
    known.put(List.of(rows, columns), sum);
    return sum;
  }

  /** The size of a column's constant entries, or 1 if they are all zero. */
  private int unit(Folding f, int column) {
    int sum = f.number(0, span);
    for (int[] row : slopes) {
      if (f.tape.get(row[column]).isConstant()) {
        sum = f.apply(Op.ADD, sum, f.apply(Op.ABS, row[column], span), span);
      }
    }
    return f.apply(
        Op.ADD,
        sum,
        f.apply(Op.SUBTRACT, f.number(1, span), f.apply(Op.SIGN, sum, span), span),
        span);
  }
}
