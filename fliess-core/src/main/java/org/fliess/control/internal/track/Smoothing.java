package org.fliess.control.internal.track;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fliess.control.internal.invert.TapeStatements;
import org.fliess.model.internal.linear.SymbolicModel;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/**
 * A model with its kinks and jumps rounded off: |a| becomes √(a² + w²), and the others follow from
 * that. Each width w is a share of how far its argument typically moves.
 */
final class Smoothing {
  /** More switches than these, as in a long table, are each too slight to be worth rounding. */
  private static final int MOST_SWITCHES = 200;

  private final Equations exact;
  private final SymbolicModel model;
  private final int[] roots;

  /** By node, how far the argument of a switch moves; 0 for any other. */
  private final double[] spans;

  /** The sizes are those of the entries of the point, which has the inputs at its end. */
  Smoothing(Shooting problem, double[] point, double[] sizes) {
    exact = problem.shown;
    model = SymbolicModel.withUnknowns(exact);
    roots = Arrays.copyOf(model.outputs, problem.task.weights.length);
    boolean[] needed = model.tape.needed(model.rates, roots);
    spans = new double[needed.length];
    int[] switches =
        IntStream.range(0, needed.length)
            .filter(i -> needed[i] && isRounded(model.tape.get(i)))
            .toArray();
    if (switches.length > MOST_SWITCHES || !exact.implicit().isEmpty()) {
      return;
    }
    double[] here = values(point);
    for (int j = 0; j < point.length && switches.length > 0; j++) {
      for (int sign = -1; sign <= 1; sign += 2) {
        double[] moved = point.clone();
        moved[j] += sign * sizes[j];
        double[] there = values(moved);
        for (int i : switches) {
          double change = Math.abs(argument(i, there) - argument(i, here));
          spans[i] = change > spans[i] && Double.isFinite(change) ? change : spans[i];
        }
      }
    }
  }

  static boolean isRounded(Tape.Node node) {
    return switch (node.op()) {
      case ABS, SIGN, STEP, MIN, MAX -> node.uses(Op.STATE) || node.uses(Op.INPUT);
      default -> false;
    };
  }

  boolean changesAnything() {
    return Arrays.stream(spans).anyMatch(span -> span > 0);
  }

  private double[] values(double[] point) {
    double[] inputs = Arrays.copyOfRange(point, point.length - model.inputs, point.length);
    return model.at(model.startTime, point, inputs).values();
  }

  private double argument(int i, double[] values) {
    Tape.Node node = model.tape.get(i);
    return values[node.a()] - (node.op() == Op.MIN || node.op() == Op.MAX ? values[node.b()] : 0);
  }

  /** The model with widths of this share. The formulas of its constraints stay as they are. */
  Equations rounded(double share) {
    boolean[] needed = Arrays.copyOf(model.tape.needed(model.rates, roots), spans.length);
    int[] copies = new int[needed.length];
    for (int i = 0; i < needed.length; i++) {
      Tape.Node node = model.tape.get(i);
      copies[i] = needed[i] && !node.op().isLeaf() ? rounded(node, copies, share * spans[i]) : i;
    }
    int[] outputs = model.outputs.clone();
    System.arraycopy(Tape.select(copies, roots), 0, outputs, 0, roots.length);
    ModelBuilder builder = new ModelBuilder(exact.source);
    builder.startAt(exact.startTime);
    new TapeStatements(model.tape, exact.stateNames(), exact.inputNames())
        .addTo(builder, model.initial, Tape.select(copies, model.rates), outputs);
    return Equations.of(builder);
  }

  private int rounded(Tape.Node node, int[] copies, double width) {
    Folding f = model.folding;
    Span at = node.span();
    int a = copies[node.a()];
    int b = copies[node.b()];
    int c = copies[node.c()];
    if (node.op() == Op.IF && a != node.a()) {
      return f.apply(Op.ADD, c, f.apply(Op.MULTIPLY, a, f.apply(Op.SUBTRACT, b, c, at), at), at);
    } else if (width == 0) {
      return f.copy(node, a, b, c);
    }
    int x = node.op() == Op.MIN || node.op() == Op.MAX ? f.apply(Op.SUBTRACT, a, b, at) : a;
    int squares = f.apply(Op.ADD, f.apply(Op.MULTIPLY, x, x, at), f.number(width * width, at), at);
    int size = f.apply(Op.SQRT, squares, at);
    int sign = f.apply(Op.DIVIDE, x, size, at);
    int twice =
        node.op() == Op.STEP
            ? f.apply(Op.ADD, model.one, sign, at)
            : f.apply(
                node.op() == Op.MAX ? Op.ADD : Op.SUBTRACT, f.apply(Op.ADD, a, b, at), size, at);
    return switch (node.op()) {
      case ABS -> size;
      case SIGN -> sign;
      default -> f.apply(Op.MULTIPLY, f.number(0.5, at), twice, at);
    };
  }
}
