package org.fliess.evaluation.internal.program;

import java.util.ArrayList;
import java.util.List;
import org.fliess.evaluation.internal.expansion.Expansion.Monomial;
import org.fliess.evaluation.internal.program.Factoring.Node;
import org.fliess.evaluation.internal.program.RowProgram.Absolute;
import org.fliess.evaluation.internal.program.RowProgram.Assignment;

/** Turns an expansion's polynomials into a program with about one multiply-add for each term. */
public final class Horner {
  /** Fewer terms with a common factor cost less as shared products than as a sum of their own. */
  private static final int LEAST_TERMS = 8;

  /** The most rows for products and sums, for each integral, so that memory stays in proportion. */
  private static final int MOST_ROWS = 6;

  /** The sums in the order in which they run, for the adjoint. */
  final List<Assignment> assignments = new ArrayList<>();

  public final RowProgram program;

  /** The first row that the program does not use. */
  public int end;

  private final RowProgram.Builder builder = new RowProgram.Builder();

  /** Unless it is {@code quick}, the program is the plain Horner form, with a row for each sum. */
  public Horner(List<List<Monomial>> outputs, RowLayout layout, boolean quick) {
    Channels channels = layout.channels();
    List<List<Monomial>> polynomials = new ArrayList<>();
    for (List<Monomial> output : outputs) {
      int first = polynomials.size();
      for (int channel = 0; channel < channels.perOutput(); channel++) {
        polynomials.add(new ArrayList<>());
      }
      for (Monomial term : output) {
        polynomials.get(first + (channels.parts() == 1 ? 0 : term.degree())).add(term);
        if (channels.estimated()) {
          Monomial size = new Monomial(term.factors(), Math.abs(term.coefficient()), term.degree());
          polynomials.get(first + channels.parts()).add(size);
        }
      }
    }
    Factoring factoring = new Factoring(polynomials, layout, quick ? LEAST_TERMS : 1);
    boolean nested =
        quick && factoring.sharedRows() + factoring.innerSums() > MOST_ROWS * layout.kept();
    if (nested) {
      factoring = new Factoring(polynomials, layout, 1);
    }
    int free = layout.firstScratch() + factoring.sharedRows();
    end = free;
    builder.add(factoring.products());
    for (int pass = 0; pass < (channels.estimated() ? 2 : 1); pass++) {
      if (pass == 1) {
        builder.add(new Absolute(layout.firstKept(), layout.kept()));
        builder.add(new Absolute(layout.firstScratch(), factoring.sharedRows()));
      }
      assignments.clear();
      int next = free;
      for (int channel = 0; channel < channels.count(); channel++) {
        if (channel % channels.perOutput() / channels.parts() == pass) {
          next =
              assign(factoring.roots.get(channel), layout.firstChannel() + channel, next, nested);
        }
      }
      if (quick && !nested) {
        builder.sums(assignments);
      } else {
        assignments.forEach(assignment -> builder.sum(assignment.target(), assignment.sum()));
      }
    }
    program = builder.build();
  }

  /** Lists a node's sums, and gives the next free row. Those of {@code nested} sums are reused. */
  private int assign(Node node, int target, int free, boolean nested) {
    int next = free;
    for (int i = 0; i < node.inner().size(); i++) {
      node.sum().plusProduct(node.factors().get(i), next);
      next = assign(node.inner().get(i), next, next + 1, nested);
    }
    end = Math.max(end, next);
    assignments.add(new Assignment(target, node.sum()));
    return nested ? free : next;
  }
}
