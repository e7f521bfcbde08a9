package org.fliess.model.internal.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.model.internal.tape.Branches;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/**
 * A model as a series needs it: z' = g0(z) + Σ gi(z) ui, y = h(z). Each param is replaced by its
 * formula, so that what is exact in that formula stays exact.
 */
public final class AffineForm {
  /** In place of a node: identically zero. */
  public static final int ZERO = -1;

  public final Tape tape = new Tape();
  public final int[] initial;
  public final int[] outputs;

  /** fields[letter][state]: the components of g0, g1, …. */
  public final int[][] fields;

  /** Refuses a model that is not affine in its inputs, or has an output that uses one. */
  public AffineForm(Equations model) {
    model.require(
        "the model has no series. Use it whole: simulate and combine --format model take it, without --depth.",
        Feature.UNKNOWNS);
    ExplicitForm form = new ExplicitForm(model);
    int[] copies = Branches.copy(form.tape, tape, form.roots(), form.initial, model.startTime);
    initial = Tape.select(copies, form.initial);
    outputs = Tape.select(copies, form.outputs);
    int[] rates = Tape.select(copies, form.rates);
    boolean[] needed = tape.needed(rates);
    fields = new int[model.inputNames().size() + 1][];
    Arrays.setAll(fields, letter -> Tape.select(parts(needed, letter), rates));
  }

  /** The nodes of all the fields. */
  public IntStream components() {
    return Arrays.stream(fields).flatMapToInt(Arrays::stream);
  }

  /** Whether the fields are affine in the states, and the outputs polynomials in them. */
  public boolean isBilinear() {
    double[] constants = tape.constants();
    double[] degrees = new double[tape.size()];
    for (int i = 0; i < degrees.length; i++) {
      Tape.Node node = tape.get(i);
      if (node.isConstant() || node.op().isLeaf()) {
        degrees[i] = node.isConstant() ? 0 : node.op() == Op.STATE ? 1 : Double.NaN;
        continue;
      }
      double a = degrees[node.a()];
      double b = degrees[node.b()];
      double exponent = constants[node.b()];
      degrees[i] =
          switch (node.op()) {
            case ADD, SUBTRACT, NEGATE -> Math.max(a, b);
            case MULTIPLY -> a + b;
            case DIVIDE -> b == 0 ? a : Double.NaN;
            case POWER ->
                b == 0 && exponent >= 0 && exponent == Math.rint(exponent)
                    ? a * exponent
                    : Double.NaN;
            default -> Double.NaN;
          };
    }
    return components().allMatch(node -> node == ZERO || degrees[node] <= 1)
        && Arrays.stream(outputs).noneMatch(node -> Double.isNaN(degrees[node]));
  }

  /** A sentence for each term that can switch from one smooth piece to another. */
  public static List<String> switchWarnings(Equations model) {
    boolean[] needed = model.tape.needed(model.roots());
    List<String> warnings = new ArrayList<>();
    Span last = null;
    for (int i = 0; i < needed.length && warnings.size() < 5; i++) {
      Tape.Node node = model.tape.get(i);
      if (needed[i] && node.op().switches() && !node.isConstant() && !node.span().equals(last)) {
        last = node.span();
        warnings.add(
            "%s: the series follows the piece of '%s' that holds at the start, and is right only"
                    .formatted(last.place(), last.excerpt())
                + " until that term switches.");
      }
    }
    return List.copyOf(warnings);
  }

  /** The factor of one letter in each node, by the rules that keep a formula affine. */
  private int[] parts(boolean[] needed, int letter) {
    Limit.TERMS.check(tape.size(), "this model", "Use a smaller one.");
    return tape.rewrite(
        needed,
        (node, a, b, c) -> {
          if (node.uses(Op.INPUT)) {
            return part(node, letter, a, b);
          }
          return letter == 0 ? tape.copy(node, node.a(), node.b(), node.c()) : ZERO;
        });
  }

  /** The factor of one letter in a node that depends on inputs, given those in its arguments. */
  private int part(Tape.Node node, int letter, int a, int b) {
    Op op = node.op();
    Span span = node.span();
    if (op == Op.INPUT) {
      return node.a() + 1 == letter ? tape.number(Real.ONE, span) : ZERO;
    }
    if (op == Op.ADD || op == Op.SUBTRACT) {
      if (a == ZERO && b != ZERO) {
        return op == Op.ADD ? b : tape.apply(Op.NEGATE, b, b, span);
      }
      return b == ZERO ? a : tape.apply(op, a, b, span);
    } else if (op == Op.NEGATE
        || ((op == Op.MULTIPLY || op == Op.DIVIDE) && !tape.get(node.b()).uses(Op.INPUT))) {
      return a == ZERO ? ZERO : tape.apply(op, a, node.b(), span);
    } else if (op == Op.MULTIPLY && !tape.get(node.a()).uses(Op.INPUT)) {
      return b == ZERO ? ZERO : tape.apply(op, node.a(), b, span);
    }
    throw span.error(
        "the term '%s' is not affine in the inputs. An input may only be multiplied by a formula"
                .formatted(span.excerpt())
            + " without inputs. Declare the nonlinear part as an input of its own.");
  }
}
