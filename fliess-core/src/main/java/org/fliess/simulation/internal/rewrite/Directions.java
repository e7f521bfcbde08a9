package org.fliess.simulation.internal.rewrite;

import java.util.Map;
import java.util.Set;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Brings each way of writing a direction to one form, so that a run knows its switch: v/abs(v)
 * becomes sign(v), and k·vx/speed becomes k·(vx/speed). Signs and powers of c·|e|^p·sign(e) are
 * written in e itself, so that the nested switches of a sliding-mode differentiator are seen to be
 * one.
 */
final class Directions {
  /** coefficient·|base|^power, times the sign of the base if it is odd. */
  private record SignedPower(int coefficient, int base, double power, boolean odd) {}

  private final Folding folding;
  private final Tape tape;

  Directions(Folding folding) {
    this.folding = folding;
    tape = folding.tape;
  }

  /** For a node whose arguments have been rewritten. */
  int function(int index) {
    Tape.Node node = tape.get(index);
    Span span = node.span();
    double exponent = exponent(node);
    if (Math.abs(exponent) == 0.5) {
      int root = folding.apply(Op.SQRT, node.a(), span);
      Norm norm = Norm.of(folding, root);
      if (norm != null) {
        return raised(norm.weights().size() == 1 ? absolute(norm, span) : root, 2 * exponent, span);
      }
    }
    boolean takesSign = node.op() == Op.SIGN || node.op() == Op.STEP || node.op() == Op.ABS;
    SignedPower term = takesSign || exponent > 0 ? signedPower(node.a()) : null;
    if (term == null || takesSign != term.odd) {
      return index;
    } else if (node.op() == Op.SIGN) {
      return times(
          folding.apply(Op.SIGN, term.coefficient, span),
          folding.apply(Op.SIGN, term.base, span),
          span);
    } else if (node.op() == Op.STEP) {
      return folding.apply(Op.STEP, times(term.coefficient, term.base, span), node.b(), span);
    }
    int size = folding.apply(Op.ABS, term.base, span);
    return takesSign
        ? times(folding.apply(Op.ABS, term.coefficient, span), raised(size, term.power, span), span)
        : times(
            raised(term.coefficient, exponent, span),
            raised(size, term.power * exponent, span),
            span);
  }

  /** For a product that is no part of a longer one. */
  int product(int index) {
    Product product = Product.of(folding, index);
    boolean changed = false;
    for (int size : product.moving()) {
      Tape.Node node = tape.get(size);
      int power = product.power(size);
      if (node.op() == Op.ABS && Math.abs(power) == 1 && power * product.power(node.a()) < 0) {
        product.times(size, -power).times(node.a(), power);
        product.times(folding.apply(Op.SIGN, node.a(), tape.get(index).span()), 1);
        changed = true;
      } else if (power == -1) {
        changed |= separateDirection(product, size, tape.get(index).span());
      }
    }
    return changed ? product.write() : index;
  }

  /** Joins a divisor that is a norm with a factor that is a multiple of one of its parts. */
  private boolean separateDirection(Product product, int divisor, Span span) {
    Norm norm = Norm.of(folding, divisor);
    for (int part : norm == null ? Set.<Integer>of() : norm.weights().keySet()) {
      Sum wanted = Sum.of(folding, part);
      for (int factor : product.moving()) {
        Sum found = Sum.of(folding, factor);
        double ratio = found.ratioTo(wanted, tape);
        Sum rest = found.plus(-ratio, wanted);
        if (product.power(factor) > 0 && rest.terms().isEmpty() && rest.number() == 0) {
          product.times(factor, -1).times(divisor, 1).times(folding.number(ratio, span), 1);
          product.times(folding.apply(Op.DIVIDE, part, divisor, span), 1);
          return true;
        }
      }
    }
    return false;
  }

  private int absolute(Norm single, Span span) {
    Map.Entry<Integer, Double> part = single.weights().entrySet().iterator().next();
    return times(
        folding.number(Math.sqrt(part.getValue()), span),
        folding.apply(Op.ABS, part.getKey(), span),
        span);
  }

  private @Nullable SignedPower signedPower(int index) {
    Sum sum = Sum.of(folding, index);
    if (sum.terms().size() != 1 || sum.number() != 0 || !sum.isFinite()) {
      return null;
    }
    Product product = Product.of(folding, sum.write(folding, tape.get(index).span()));
    int base = -1;
    double power = 0;
    boolean odd = false;
    for (int factor : product.moving()) {
      Tape.Node node = tape.get(factor);
      double exponent = exponent(node);
      Tape.Node inner = exponent > 0 ? tape.get(node.a()) : node;
      if ((node.op() != Op.SIGN && inner.op() != Op.ABS)
          || product.power(factor) != 1
          || (base >= 0 && base != inner.a())) {
        return null;
      }
      base = inner.a();
      odd ^= node.op() == Op.SIGN;
      power += node.op() == Op.SIGN ? 0 : exponent > 0 ? exponent : 1;
      product.times(factor, -1);
    }
    return power > 0 ? new SignedPower(product.write(), base, power, odd) : null;
  }

  /** The exponent of a root or of a power that is not whole; otherwise NaN. */
  private double exponent(Tape.Node node) {
    return switch (node.op()) {
      case SQRT -> 0.5;
      case CBRT -> tape.get(node.a()).op() == Op.ABS ? 1.0 / 3 : Double.NaN;
      case POWER -> Product.isProduct(folding, node) ? Double.NaN : folding.value(node.b());
      default -> Double.NaN;
    };
  }

  private int raised(int base, double exponent, Span span) {
    return exponent == 0.5
        ? folding.apply(Op.SQRT, base, span)
        : folding.apply(Op.POWER, base, folding.number(exponent, span), span);
  }

  private int times(int a, int b, Span span) {
    return folding.apply(Op.MULTIPLY, a, b, span);
  }
}
