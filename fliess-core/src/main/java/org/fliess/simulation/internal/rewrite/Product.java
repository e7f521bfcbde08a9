package org.fliess.simulation.internal.rewrite;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/** A formula as whole powers of nodes that are not themselves products or quotients. */
final class Product {
  /** A higher power stays one factor, so that no exponent can overflow. */
  private static final int HIGHEST_POWER = 1000;

  /** The power of each node, which is never zero. */
  final SortedMap<Integer, Integer> powers = new TreeMap<>();

  private final Folding folding;
  private final Span span;

  /** The empty product. */
  Product(Folding folding, Span span) {
    this.folding = folding;
    this.span = span;
  }

  /** A factor that is both above and below the line is left out. */
  static Product of(Folding folding, int root) {
    Product product = new Product(folding, folding.tape.get(root).span());
    Product open = new Product(folding, product.span).times(root, 1);
    while (!open.powers.isEmpty()) {
      int index = open.powers.lastKey();
      int power = open.powers.remove(index);
      Tape.Node node = folding.tape.get(index);
      if (!isProduct(folding, node) || Math.abs(power) > HIGHEST_POWER) {
        product.times(index, power);
      } else if (node.op() == Op.NEGATE) {
        open.times(node.a(), power);
        product.times(folding.number(-1, node.span()), power);
      } else if (node.op() == Op.POWER) {
        open.times(node.a(), power * (int) folding.value(node.b()));
      } else {
        open.times(node.a(), power).times(node.b(), node.op() == Op.DIVIDE ? -power : power);
      }
    }
    return product;
  }

  static boolean isProduct(Folding folding, Tape.Node node) {
    return switch (node.op()) {
      case MULTIPLY, DIVIDE, NEGATE -> true;
      case POWER -> {
        double exponent = folding.value(node.b());
        yield exponent == Math.rint(exponent) && Math.abs(exponent) <= HIGHEST_POWER;
      }
      default -> false;
    };
  }

  int power(int node) {
    return powers.getOrDefault(node, 0);
  }

  /** The factors that are not constant. */
  List<Integer> moving() {
    return powers.keySet().stream().filter(node -> !folding.tape.get(node).isConstant()).toList();
  }

  /** Changes this product, and returns it. */
  Product times(int node, int power) {
    powers.merge(node, power, Integer::sum);
    powers.remove(node, 0);
    return this;
  }

  int write() {
    int product = folding.number(1, span);
    for (Map.Entry<Integer, Integer> factor : powers.entrySet()) {
      int exponent = folding.number(Math.abs(factor.getValue()), span);
      int raised = folding.apply(Op.POWER, factor.getKey(), exponent, span);
      product =
          folding.apply(factor.getValue() < 0 ? Op.DIVIDE : Op.MULTIPLY, product, raised, span);
    }
    return product;
  }
}
