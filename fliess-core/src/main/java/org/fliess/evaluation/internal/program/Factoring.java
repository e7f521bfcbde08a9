package org.fliess.evaluation.internal.program;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fliess.evaluation.internal.expansion.Expansion.Monomial;
import org.fliess.evaluation.internal.program.RowProgram.Product;
import org.fliess.evaluation.internal.program.RowProgram.Products;
import org.fliess.evaluation.internal.program.RowProgram.Sum;

/**
 * Polynomials in Horner form, with short words factored out first. A short sum costs far more than
 * its terms, so a factor that few terms have stays in them. Their products get the first scratch
 * rows, which all the sums share.
 */
final class Factoring {
  /** A linear sum, plus the product of each of some rows with an inner polynomial. */
  record Node(Sum sum, List<Integer> factors, List<Node> inner) {}

  final List<Node> roots = new ArrayList<>();
  private final Map<Product, Integer> shared = new HashMap<>();
  private final RowLayout layout;
  private final int least;
  private int sums;

  /** Takes out each factor that at least so many terms have. */
  Factoring(List<List<Monomial>> polynomials, RowLayout layout, int least) {
    this.layout = layout;
    this.least = least;
    polynomials.forEach(terms -> roots.add(factored(terms, 0)));
  }

  int innerSums() {
    return sums;
  }

  int sharedRows() {
    return shared.size();
  }

  /** The operation that fills the shared rows. */
  Products products() {
    int[] triples = new int[3 * shared.size()];
    shared.forEach(
        (product, index) -> {
          triples[3 * index] = layout.firstScratch() + index;
          triples[3 * index + 1] = product.left();
          triples[3 * index + 2] = product.right();
        });
    return new Products(triples);
  }

  /** Sorted terms that share their first {@code level} factors, without those. */
  private Node factored(List<Monomial> terms, int level) {
    Node node = new Node(new Sum(), new ArrayList<>(), new ArrayList<>());
    for (int from = 0, to = 1; from < terms.size(); from = to++) {
      int[] factors = terms.get(from).factors();
      if (factors.length == level) {
        node.sum.constant = terms.get(from).coefficient();
        continue;
      }
      while (to < terms.size() && terms.get(to).factors()[level] == factors[level]) {
        to++;
      }
      List<Monomial> group = terms.subList(from, to);
      if (group.size() < least || (group.size() == 1 && factors.length == level + 1)) {
        group.forEach(term -> node.sum.plus(term.coefficient(), row(term.factors(), level)));
      } else {
        sums++;
        node.factors.add(layout.firstKept() + factors[level]);
        node.inner.add(factored(group, level + 1));
      }
    }
    return node;
  }

  /** The row for the product of the factors from {@code level} on. */
  private int row(int[] factors, int level) {
    int first = layout.firstKept() + factors[level];
    if (level == factors.length - 1) {
      return first;
    }
    Product product = new Product(first, row(factors, level + 1));
    shared.putIfAbsent(product, shared.size());
    return layout.firstScratch() + shared.getOrDefault(product, 0);
  }
}
