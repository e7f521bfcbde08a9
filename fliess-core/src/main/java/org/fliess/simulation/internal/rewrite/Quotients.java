package org.fliess.simulation.internal.rewrite;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/**
 * Gives a quotient such as x/(exp(x) − 1) its limit where both of its sides vanish. Near that
 * point, where they also cancel to few digits, each side is its power series without the common
 * power of x. An ordinary switch passes from that formula to the user's own.
 */
final class Quotients {
  /** The highest order of a zero that is looked for, and the terms that are kept after it. */
  private static final int HIGHEST_ZERO = 8;

  private static final int TERMS = 12;

  /** The series is used as long as its last terms are this small beside its first. */
  private static final double LAST_TERM = 1e-15;

  /** The parts of one factor that are tried as x. */
  private static final int MOST_PARTS = 16;

  private final Folding folding;
  private final Tape tape;

  Quotients(Folding folding) {
    this.folding = folding;
    tape = folding.tape;
  }

  /** For a product that is no part of a longer one. */
  int product(int index) {
    Product product = Product.of(folding, index);
    List<Integer> divisors = product.moving().stream().filter(f -> product.power(f) < 0).toList();
    List<Integer> above = product.moving().stream().filter(f -> product.power(f) > 0).toList();
    for (int divisor : above.isEmpty() ? List.<Integer>of() : divisors) {
      Set<Integer> parts = parts(divisor);
      parts.addAll(above);
      for (int x : parts) {
        LocalSeries series = new LocalSeries(folding, x);
        if (order(series, divisor) > 0 && above.stream().anyMatch(f -> order(series, f) > 0)) {
          int mended = mend(Product.of(folding, index), series, x, tape.get(index).span());
          if (mended >= 0) {
            return product(mended);
          }
        }
      }
    }
    return index;
  }

  /** The moving nodes of a formula, from the top down. */
  private Set<Integer> parts(int root) {
    Set<Integer> parts = new LinkedHashSet<>();
    TreeSet<Integer> open = new TreeSet<>(Set.of(root));
    for (Integer last; parts.size() < MOST_PARTS && (last = open.pollLast()) != null; ) {
      Tape.Node node = tape.get(last);
      if (!node.isConstant() && parts.add(last) && !node.op().isLeaf()) {
        open.addAll(List.of(node.a(), node.b()));
      }
    }
    return parts;
  }

  /** The order of a factor's zero at x = 0, or 0 if it has none that can be seen. */
  private int order(LocalSeries series, int factor) {
    for (int k = 0; k <= HIGHEST_ZERO && series.covers(factor); k++) {
      if (folding.value(series.coefficient(factor, k)) != 0) {
        return k;
      }
    }
    return 0;
  }

  /**
   * The product with its vanishing factors joined, or -1 if they leave a pole or have no series.
   */
  private int mend(Product rest, LocalSeries series, int x, Span span) {
    Product far = new Product(folding, span);
    Product near = new Product(folding, span);
    List<Integer> radii = new ArrayList<>();
    int total = 0;
    for (int factor : rest.moving()) {
      int order = order(series, factor);
      int power = rest.power(factor);
      if (order > 0) {
        total += order * power;
        rest.times(factor, -power);
        far.times(factor, power);
        near.times(reduced(series, factor, order, x, span), power);
        addRadii(series, factor, order, span, radii);
      }
    }
    if (total < 0 || series.isSingular()) {
      return -1;
    }
    int joined = near.times(x, total).write();
    if (!radii.isEmpty()) {
      int radius = radii.stream().reduce((a, b) -> folding.apply(Op.MIN, a, b, span)).orElseThrow();
      int margin = folding.apply(Op.SUBTRACT, radius, folding.apply(Op.ABS, x, span), span);
      int inside = folding.apply(Op.STEP, margin, folding.number(1, span), span);
      joined = Rewriting.choice(folding, inside, joined, far.write(), span);
    }
    return rest.times(joined, 1).write();
  }

  /** The series of a factor over x^order, by Horner's rule. */
  private int reduced(LocalSeries series, int factor, int order, int x, Span span) {
    int sum = folding.number(0, span);
    for (int k = order + TERMS; k >= order; k--) {
      sum =
          folding.apply(
              Op.ADD,
              folding.apply(Op.MULTIPLY, sum, x, span),
              series.coefficient(factor, k),
              span);
    }
    return sum;
  }

  /** The sizes of x at which the last terms matter. A polynomial that is whole has none. */
  private void addRadii(LocalSeries series, int factor, int order, Span span, List<Integer> radii) {
    int first =
        folding.apply(
            Op.MULTIPLY, folding.number(LAST_TERM, span), series.coefficient(factor, order), span);
    boolean limited = series.isPolynomial(factor);
    for (int k = TERMS; k >= TERMS - 1 || (k > 0 && !limited); k--) {
      int last = series.coefficient(factor, order + k);
      if (folding.value(last) != 0) {
        int ratio = folding.apply(Op.ABS, folding.apply(Op.DIVIDE, first, last, span), span);
        radii.add(folding.apply(Op.POWER, ratio, folding.number(1.0 / k, span), span));
        limited = true;
      }
    }
    if (!limited) {
      // Such as sin(x^7), whose second term is beyond those that are kept.
      radii.add(folding.number(Math.pow(LAST_TERM, 1.0 / TERMS), span));
    }
  }
}
